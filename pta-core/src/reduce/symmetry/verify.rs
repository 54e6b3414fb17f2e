//! The proof that a swap maps a network and its target onto themselves.

use rustc_hash::{FxHashMap, FxHashSet};

use super::image::{Exit, Image};
use super::swap::{Pairs, Swap};
use crate::interrupt::checkpoint;
use crate::network::{
    ActionId, ActionKind, Adjacency, Automaton, AutomatonId, Cell, Effects, Expr, IdVec,
    LocationId, Network, Predicate, Side, Var,
};
use crate::sorting;

pub(super) struct Verifier<'a> {
    network: &'a Network,
    asked: &'a [Predicate],
    /// Where each exit can lead.
    exits: IdVec<AutomatonId, FxHashMap<Exit, Vec<LocationId>>>,
    /// For each action whose updates depend on their order, the automata that have any.
    ordered: FxHashMap<ActionId, Vec<AutomatonId>>,
}

impl<'a> Verifier<'a> {
    /// `None` if a test may fail, since comparing tests as sets would lose their order.
    pub fn new(network: &'a Network, asked: &'a [Predicate]) -> Option<Verifier<'a>> {
        let leaves: Vec<_> = asked.iter().map(Predicate::leaves).collect();
        let mut expressions =
            network.conditions().chain(&leaves).flat_map(|condition| condition.expressions());
        if expressions.any(Expr::may_fail) {
            return None;
        }
        let mut exits = IdVec::default();
        for automaton in &network.automata {
            let mut own = FxHashMap::<_, Vec<_>>::default();
            for edge in &automaton.edges {
                checkpoint(1);
                own.entry(Image(&Swap::default()).exit(edge, edge.from)?)
                    .or_default()
                    .push(edge.to);
            }
            exits.push(own);
        }
        Some(Verifier { network, asked, exits, ordered: ordered_actions(network) })
    }

    /// The swap, with the locations of the other automata filled in, if it then is a symmetry.
    pub fn complete(&self, mut swap: Swap) -> Option<Swap> {
        for (id, automaton) in self.network.automata.entries() {
            if swap.automata.known(&id).is_none() {
                let pairs = self.match_locations(&swap, id, automaton);
                if pairs.moved().next().is_some() {
                    swap.locations.insert(id, pairs);
                }
            }
        }
        self.holds(&swap).is_some_and(|holds| holds).then_some(swap)
    }

    /// Follows each edge and its image from the initial location.
    fn match_locations(
        &self,
        swap: &Swap,
        id: AutomatonId,
        automaton: &Automaton,
    ) -> Pairs<LocationId> {
        let outgoing = Adjacency::new(automaton, |edge| edge.from);
        let mut pairs = Pairs::default();
        pairs.pair(&automaton.initial, &automaton.initial);
        let mut pending = vec![automaton.initial];
        while let Some(location) = pending.pop() {
            for edge in outgoing.at(location).iter().map(|&edge| &automaton.edges[edge]) {
                let image = || self.exits[id].get(&Image(swap).exit(edge, pairs.of(&location))?);
                let ends =
                    pairs.known(&edge.to).is_none().then(image).flatten().into_iter().flatten();
                let free = ends.filter(|end| pairs.allows(&edge.to, end));
                if let Some(&end) = free.min_by_key(|&&end| end != edge.to) {
                    pairs.pair(&edge.to, &end);
                    pending.extend([edge.to, end]);
                }
            }
        }
        pairs
    }

    fn holds(&self, swap: &Swap) -> Option<bool> {
        // Every field is named, so that a new one cannot be overlooked. Names play no part, and
        // expressions hold the constants and functions that they use.
        let Network {
            automata,
            vars,
            action_kinds,
            initial,
            timer,
            name: _,
            clocks: _,
            params: _,
            actions: _,
            goals: _,
            constants: _,
            enums: _,
            queues: _,
            functions: _,
            unit: _,
            settings: _,
            families: _,
            language: _,
            sources: _,
        } = self.network;
        let unchanged = Swap::default();
        let (image, same) = (Image(swap), Image(&unchanged));
        let mut holds = image.atoms(initial)? == same.atoms(initial)?
            && timer.is_none_or(|timer| swap.clocks.of(&timer) == timer);
        for predicate in self.asked {
            holds &= image.predicate(predicate)? == same.predicate(predicate)?;
        }
        for (id, Var { name: _, ty, initial }) in vars.entries() {
            let other = &vars[swap.vars.of(&id)];
            let mut values = swap.values.get(&id).into_iter().flat_map(Pairs::moved).flatten();
            holds &= *ty == other.ty
                && swap.value(id, initial) == other.initial
                && values.all(|value| ty.admits(value));
        }
        holds &= swap.actions.moved().all(|[a, b]| action_kinds[*a] == action_kinds[*b]);
        for (action, automata) in &self.ordered {
            let images = automata.iter().map(|automaton| swap.automata.of(automaton));
            holds &= images.eq(self.ordered.get(&swap.actions.of(action))?.iter().copied());
        }
        for (id, Automaton { name: _, alphabet, locations, initial, edges }) in automata.entries() {
            let other_id = swap.automata.of(&id);
            let place = |location| swap.location(id, location);
            let other = &automata[other_id];
            let mut alphabet: Vec<_> = alphabet.iter().map(|a| swap.actions.of(a)).collect();
            sorting::sort(&mut alphabet);
            holds &= alphabet == other.alphabet && place(*initial) == other.initial;
            checkpoint(edges.len());
            for (location, own) in locations.entries() {
                holds = holds
                    && image.location(own)? == same.location(&other.locations[place(location)])?;
            }
            for edge in edges {
                holds = holds
                    && self.exits[other_id]
                        .get(&image.exit(edge, place(edge.from))?)?
                        .contains(&place(edge.to));
            }
        }
        Some(holds)
    }
}

/// The actions on which one automaton writes what another reads or writes, each with the automata
/// that update anything on it.
fn ordered_actions(network: &Network) -> FxHashMap<ActionId, Vec<AutomatonId>> {
    let mut updating = FxHashMap::<ActionId, Vec<AutomatonId>>::default();
    let mut users = FxHashMap::<(ActionId, Cell), (bool, FxHashSet<AutomatonId>)>::default();
    for (id, automaton) in network.automata.entries() {
        for edge in automaton.edges.iter().filter(|edge| !edge.updates.is_empty()) {
            // A sender comes first wherever it is declared, and a channel has one receiver.
            let is_ordered = |action: &ActionId| {
                edge.side != Side::Sends && network.action_kinds[*action] != ActionKind::Channel
            };
            let Some(action) = edge.action.filter(is_ordered) else { continue };
            let automata = updating.entry(action).or_default();
            if automata.last() != Some(&id) {
                automata.push(id);
            }
            let Effects { reads, writes, .. } = Effects::of(&edge.updates);
            for (cell, writes) in reads
                .iter()
                .map(|read| (*read, false))
                .chain(writes.iter().map(|write| (write.cell(), true)))
            {
                let (written, automata) = users.entry((action, cell)).or_default();
                *written |= writes;
                automata.insert(id);
            }
        }
    }
    let contested = users.iter().filter(|(_, (written, automata))| *written && automata.len() > 1);
    contested.filter_map(|((action, _), _)| updating.remove_entry(action)).collect()
}
