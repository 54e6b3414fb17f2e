//! For each location, the greatest constants that a clock may meet before it is next assigned.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::dbm::ClockBounds;
use crate::geometry::Dim;
use crate::interrupt::checkpoint;
use crate::network::{
    Adjacency, Atom, Automaton, AutomatonId, Cell, Discrete, Edge, Effects, IdVec, LocationId,
    Network,
};
use crate::number::Int;
use crate::semantics::Space;
use crate::sorting;

/// Each clock that an atom may bound, whether from below and whether from above, and by what
/// constant.
type Reading = Vec<(Dim, [bool; 2], Int)>;

/// One automaton's bounds on one side of one clock.
struct Column {
    /// Counted from the first clock's axis.
    clock: usize,
    is_lower: bool,
    constants: IdVec<LocationId, Option<Int>>,
}

pub struct LuBounds {
    none: Vec<ClockBounds>,
    columns: IdVec<AutomatonId, Vec<Column>>,
}

impl LuBounds {
    pub fn new(network: &Network, space: &Space, read: impl Fn(&Atom) -> Reading) -> LuBounds {
        let columns = network.automata.map(|automaton| columns(automaton, space, &read));
        LuBounds { none: space.clock_dims().map(|_| ClockBounds::default()).collect(), columns }
    }

    pub fn at(&self, state: &Discrete) -> Vec<ClockBounds> {
        let mut lu_bounds = self.none.clone();
        for (columns, &location) in self.columns.iter().zip(&state.locations) {
            for Column { clock, is_lower, constants } in columns {
                let ClockBounds { lower, upper } = &mut lu_bounds[*clock];
                let greatest = if *is_lower { lower } else { upper };
                if constants[location] > *greatest {
                    greatest.clone_from(&constants[location]);
                }
            }
        }
        lu_bounds
    }
}

fn columns(automaton: &Automaton, space: &Space, read: impl Fn(&Atom) -> Reading) -> Vec<Column> {
    let invariants = automaton.locations.entries().map(|(at, location)| (at, &location.invariant));
    let guards =
        automaton.edges.iter().flat_map(|edge| edge.guard.iter().map(|case| (edge.from, case)));
    let mut uses = BTreeMap::<_, Vec<_>>::new();
    for (location, condition) in invariants.chain(guards) {
        // A comparison with a negative constant comes out the same for every value of the clock.
        let readings =
            condition.atoms.iter().flat_map(&read).filter(|reading| reading.2.sign().is_ge());
        for (clock, sides, constant) in readings {
            for (is_lower, _) in [true, false].into_iter().zip(sides).filter(|(_, bounds)| *bounds)
            {
                uses.entry((clock, is_lower))
                    .or_default()
                    .push((Reverse(constant.clone()), location));
            }
        }
    }
    let incoming = Adjacency::new(automaton, |edge| edge.to);
    let column = |((clock, is_lower), mut uses): ((Dim, _), Vec<_>)| {
        checkpoint(automaton.edges.len());
        let keeps = |edge: &&Edge| {
            !Effects::of(&edge.updates)
                .overwrites
                .iter()
                .any(|overwrite| matches!(overwrite, Cell::Real(own) if space.real(*own) == clock))
        };
        let mut constants = automaton.locations.map(|_| None);
        // With the greatest constant first, each location is settled when it is first met.
        sorting::sort(&mut uses);
        for (Reverse::<Int>(constant), location) in uses {
            let mut open = vec![location];
            while let Some(location) = open.pop() {
                if constants[location].is_none() {
                    constants[location] = Some(constant.clone());
                    let edges = incoming.at(location).iter().map(|edge| &automaton.edges[*edge]);
                    open.extend(edges.filter(keeps).map(|edge| edge.from));
                }
            }
        }
        Column { clock: clock.index() - space.time().index(), is_lower, constants }
    };
    uses.into_iter().map(column).collect()
}
