//! Symmetry (Hendriks, Behrmann, Larsen, Niebert and Vaandrager, 2003): of the states that differ
//! only in which of some like automata plays which role, one is enough.
//!
//! A swap of two automata, with their clocks, variables, actions and identifying numbers, is
//! guessed from their text. It is used only if it is then verified to map the whole network and
//! the question onto themselves, leaving the parameters alone. It then maps runs to runs with the
//! same delays, at any rates and under any constraints.

mod guess;
mod image;
mod swap;
mod verify;

use std::cmp::Ordering;

use self::swap::Swap;
use self::verify::Verifier;
use super::{Guarantee, Observed};
use crate::geometry::{Dim, Zone};
use crate::network::{AutomatonId, Discrete, Network, Predicate};
use crate::semantics::Space;

/// An edge leads to the image of its successor, in which no run goes on.
pub(super) fn preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Deadlocks => true,
        Cycles | Paths | Traces => false,
    }
}

/// The search for swaps ends after reading this many edges and locations.
const MAX_WORK: usize = 1 << 22;

pub(crate) struct Symmetry {
    /// Each with the pairs of axes that it exchanges.
    swaps: Vec<(Swap, Vec<[Dim; 2]>)>,
    axes: usize,
}

impl Symmetry {
    /// Finds swaps that link each automaton to the last one like it.
    pub fn new(network: &Network, space: &Space, observed: &Observed) -> Symmetry {
        let size: usize = network.automata.iter().map(|a| a.locations.len() + a.edges.len()).sum();
        let states = observed.observations.iter().map(|observation| observation.states.clone());
        let asked: Vec<_> =
            states.chain(observed.values.iter().cloned().map(Predicate::Test)).collect();
        let measured =
            || observed.observations.iter().flat_map(|observation| &observation.measured);
        let mut swaps = Vec::new();
        let mut work = 0;
        let mut verifier = None;
        let mut latest: Vec<AutomatonId> = Vec::new();
        for id in network.automata.ids() {
            let like = latest.iter().enumerate().rev().find_map(|(index, &other)| {
                work += 1;
                let swap = (work < MAX_WORK).then(|| guess::swap(network, other, id))??;
                work += size;
                let verifier = verifier.get_or_insert_with(|| Verifier::new(network, &asked));
                let mut moved = swap.clock_pairs().flatten().map(|clock| space.clock(clock));
                let moves_a_measure = moved.any(|dim| measured().any(|(own, _)| *own == dim));
                drop(moved);
                Some((index, verifier.as_ref().filter(|_| !moves_a_measure)?.complete(swap)?))
            });
            if let Some((index, swap)) = like {
                latest.remove(index);
                let axes = swap.clock_pairs().map(|pair| pair.map(|clock| space.clock(clock)));
                let axes = axes.filter(|[a, b]| a != b).collect();
                swaps.push((swap, axes));
            }
            latest.push(id);
        }
        Symmetry { swaps, axes: space.spare().index() }
    }

    pub fn is_trivial(&self) -> bool {
        self.swaps.is_empty()
    }

    /// Swaps for as long as that makes the state smaller: first by locations and variables, then
    /// by the clocks at the zone's centre. Gives the zone, if it has changed.
    pub fn normalise(&self, state: &mut Discrete, zone: &Zone) -> Option<Zone> {
        // The axis of `zone` whose values each axis has by now.
        let mut sources: Vec<_> = (0..self.axes).map(Dim::new).collect();
        let mut swapped = state.clone();
        let mut settled = 0;
        for (swap, axes) in self.swaps.iter().rev().cycle() {
            swap.apply(state, &mut swapped);
            let discrete =
                (&*swapped.locations, &*swapped.values).cmp(&(&*state.locations, &*state.values));
            let by_clock =
                |[a, b]: &[Dim; 2]| zone.order_at_centre(sources[b.index()], sources[a.index()]);
            let clocks =
                || axes.iter().map(by_clock).find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
            settled += 1;
            if discrete.then_with(clocks).is_lt() {
                std::mem::swap(state, &mut swapped);
                axes.iter().for_each(|[a, b]| sources.swap(a.index(), b.index()));
                settled = 1;
            }
            if settled == self.swaps.len() {
                break;
            }
        }
        let mut images = sources.clone();
        sources
            .iter()
            .enumerate()
            .for_each(|(index, source)| images[source.index()] = Dim::new(index));
        (!images.is_sorted()).then(|| zone.renamed(|dim| images[dim.index()]))
    }
}
