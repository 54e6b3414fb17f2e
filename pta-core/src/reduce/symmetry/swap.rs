//! An exchange of two automata and of all that belongs to them.

use std::collections::BTreeMap;

use crate::network::{ActionId, AutomatonId, ClockId, Discrete, LocationId, VarId};
use crate::number::Number;

/// A map that is its own inverse. It leaves alone whatever it does not list.
#[derive(Clone, Debug)]
pub(super) struct Pairs<T>(BTreeMap<T, T>);

impl<T> Default for Pairs<T> {
    fn default() -> Self {
        Pairs(BTreeMap::new())
    }
}

impl<T: Ord + Clone> Pairs<T> {
    pub fn known(&self, item: &T) -> Option<&T> {
        self.0.get(item)
    }

    pub fn of(&self, item: &T) -> T {
        self.known(item).unwrap_or(item).clone()
    }

    /// Whether `a` and `b` can be each other's image.
    pub fn allows(&self, a: &T, b: &T) -> bool {
        self.known(a).map_or(self.known(b).is_none(), |image| image == b)
    }

    /// Makes them so, unless either has another.
    pub fn pair(&mut self, a: &T, b: &T) -> Option<()> {
        self.allows(a, b).then(|| self.0.extend([(a.clone(), b.clone()), (b.clone(), a.clone())]))
    }

    /// Each exchanged pair once, the lesser first.
    pub fn moved(&self) -> impl Iterator<Item = [&T; 2]> {
        self.0.iter().filter(|(a, b)| a < b).map(|(a, b)| [a, b])
    }
}

/// The default exchanges nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Swap {
    pub automata: Pairs<AutomatonId>,
    pub clocks: Pairs<ClockId>,
    pub vars: Pairs<VarId>,
    pub actions: Pairs<ActionId>,
    /// For a shared variable, the values that stand for the two automata.
    pub values: BTreeMap<VarId, Pairs<Number>>,
    /// For a shared automaton, the locations that stand for them.
    pub locations: BTreeMap<AutomatonId, Pairs<LocationId>>,
}

impl Swap {
    pub fn location(&self, automaton: AutomatonId, location: LocationId) -> LocationId {
        self.locations.get(&automaton).map_or(location, |pairs| pairs.of(&location))
    }

    pub fn value(&self, var: VarId, value: &Number) -> Number {
        self.values.get(&var).map_or_else(|| value.clone(), |pairs| pairs.of(value))
    }

    pub fn clock_pairs(&self) -> impl Iterator<Item = [ClockId; 2]> {
        self.clocks.moved().map(|pair| pair.map(|clock| *clock))
    }

    /// Writes the image of `state` over `image`.
    pub fn apply(&self, state: &Discrete, image: &mut Discrete) {
        image.locations.copy_from_slice(&state.locations);
        image.values.clone_from_slice(&state.values);
        for [&a, &b] in self.automata.moved() {
            (image.locations[a], image.locations[b]) = (state.locations[b], state.locations[a]);
        }
        for [&a, &b] in self.vars.moved() {
            (image.values[a], image.values[b]) = (state.values[b].clone(), state.values[a].clone());
        }
        for (&automaton, pairs) in &self.locations {
            image.locations[automaton] = pairs.of(&state.locations[automaton]);
        }
        for (&var, pairs) in &self.values {
            image.values[var] = pairs.of(&state.values[var]);
        }
    }
}
