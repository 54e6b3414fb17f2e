//! Location tests, which IMITATOR allows only in a property, turned into tests of a variable
//! that follows the automaton.

use std::collections::{BTreeMap, BTreeSet};

use crate::network::{
    ActionId, AutomatonId, Comparison, Conjunction, Edge, Expr, Id, LocationId, Network, Update,
    Var, VarId, VarType,
};

/// Which location of an automaton a variable holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tracked {
    Current,
    /// The one that it is leaving, for an update that runs after its own in a joint step.
    Left,
}

/// The variables made so far.
struct Trackers<'a> {
    network: &'a Network,
    vars: BTreeMap<(AutomatonId, Tracked), VarId>,
    /// The automata and actions on which [`Tracked::Left`] is read.
    left_on: BTreeSet<(AutomatonId, ActionId)>,
}

/// No function of the network may test a location.
pub(crate) fn track_locations(network: &Network, notes: &mut Vec<String>) -> Network {
    let mut tracked = network.clone();
    let mut trackers = Trackers { network, vars: BTreeMap::new(), left_on: BTreeSet::new() };
    for owner in network.automata.ids() {
        let automaton = &mut tracked.automata[owner];
        for location in automaton.locations.iter_mut() {
            location.invariant.expressions_mut().for_each(|expr| trackers.replace(expr, None));
        }
        for Edge { guard, updates, action, .. } in automaton.edges.iter_mut() {
            guard
                .iter_mut()
                .flat_map(Conjunction::expressions_mut)
                .for_each(|expr| trackers.replace(expr, None));
            let step = action.map(|action| (owner, action));
            trackers.replace_in_block(updates, step);
        }
    }
    let mut made: Vec<_> = trackers.vars.into_iter().collect();
    made.sort_by_key(|(_, var)| *var);
    for ((id, which), var) in made {
        let automaton = &mut tracked.automata[id];
        let suffix = if which == Tracked::Current { "at" } else { "left" };
        let name = format!("{}_{suffix}", automaton.name).into();
        tracked.vars.push(Var { name, ty: VarType::Int, initial: number(automaton.initial) });
        for edge in automaton.edges.iter_mut() {
            let is_read =
                edge.action.is_some_and(|action| trackers.left_on.contains(&(id, action)));
            let location = match which {
                Tracked::Current if edge.from != edge.to => edge.to,
                Tracked::Left if is_read => edge.from,
                _ => continue,
            };
            edge.updates.push(Update::Var(var, Expr::Number(number(location))));
        }
        let owner = automaton.name.escape_debug();
        notes.push(format!("the locations of `{owner}` are tested through `{owner}_{suffix}`, which counts them from 0"));
    }
    tracked
}

impl Trackers<'_> {
    fn replace_in_block(&mut self, block: &mut [Update], step: Option<(AutomatonId, ActionId)>) {
        for update in block {
            update.expressions_mut().into_iter().for_each(|expr| self.replace(expr, step));
            update.blocks_mut().iter_mut().for_each(|inner| self.replace_in_block(inner, step));
        }
    }

    /// `step` is the automaton and action whose update `expr` is, if it is one.
    fn replace(&mut self, expr: &mut Expr, step: Option<(AutomatonId, ActionId)>) {
        let Expr::At(automaton, location) = *expr else {
            return expr.parts_mut().into_iter().for_each(|operand| self.replace(operand, step));
        };
        let alphabet = &self.network.automata[automaton].alphabet;
        let moved = step.filter(|(reader, action)| {
            automaton < *reader && alphabet.binary_search(action).is_ok()
        });
        self.left_on.extend(moved.map(|(_, action)| (automaton, action)));
        let which = if moved.is_some() { Tracked::Left } else { Tracked::Current };
        let next = VarId::new(self.network.vars.len() + self.vars.len());
        let var = *self.vars.entry((automaton, which)).or_insert(next);
        *expr = Expr::Compare(
            Comparison::Eq,
            Box::new([Expr::Var(var), Expr::Number(number(location))]),
        );
    }
}

fn number(location: LocationId) -> crate::number::Number {
    (location.index() as i64).into()
}
