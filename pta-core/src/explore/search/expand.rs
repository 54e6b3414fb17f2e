//! The work on one state. It only reads the search, so threads can share it.

use std::ops::{ControlFlow, Range};

use super::successors::Successors;
use super::{Keeping, Search};
use crate::explore::waiting::Entry;
use crate::explore::{GraphSpec, Halt, Objective, Reached, State, StopReason};
use crate::geometry::Zone;
use crate::network::Discrete;
use crate::reduce::deferral::MAX_REVISITS;
use crate::reduce::{Extrapolation, Technique};
use crate::semantics::{Move, Part};

/// An expansion looks at the memory after this many successors of a small zone, or fewer of a large
/// one.
const SUCCESSORS_PER_CHECK: usize = 256;
/// Extrapolation pays only in a discrete state that keeps getting new zones, and splitting only
/// where that alone does not stop them.
const EXTRAPOLATE_AFTER: u32 = 8;
const SPLIT_AFTER: u32 = 128;
/// After so many zones in a discrete state, the decided valuations are cut out of a new one, if
/// that leaves at most `MAX_PARTS` parts.
const SUBTRACT_AFTER: u32 = 16;
const MAX_PARTS: usize = 4;
/// With more pieces found, even the plain test for coverage has to earn its keep.
const FEW_PIECES: usize = 16;

/// The points of a state from which its steps are taken.
pub(super) struct Departure {
    pub state: Discrete,
    zones: Zones,
    depth: u32,
    /// Whether the successors are compared with the store at once.
    preview: bool,
}

impl Search {
    /// Where the steps of a state start, and the runs that are stuck in it, unless it can add
    /// nothing to what has been found.
    pub(super) fn departure(
        &self,
        entry: &Entry,
        thorough: bool,
        preview: bool,
    ) -> Option<(Departure, Successors)> {
        let (graph, bounds) = (&self.graph, &self.cutoff.bounds);
        let state = entry.state.discrete.unpack(graph.network());
        let mut zones = self.undecided(entry, &state, thorough);
        if zones.is_empty() {
            return None;
        }
        let mut successors = Successors::default();
        let stuck = zones.iter().flat_map(|zone| graph.stuck(&state, zone, bounds));
        successors.targets.extend(stuck.map(|zone| (Move::new(), zone)));

        let extrapolation = graph.spec().techniques.forced().or(match entry.earlier {
            ..EXTRAPOLATE_AFTER => None,
            EXTRAPOLATE_AFTER..SPLIT_AFTER => Some(Extrapolation::Convex),
            SPLIT_AFTER.. => Some(Extrapolation::Split),
        });
        if let Some(how) = extrapolation.filter(|_| graph.has(Technique::Extrapolation)) {
            zones = zones.iter().flat_map(|zone| graph.extrapolate(&state, zone, how)).collect();
        }
        for zone in &mut zones {
            if self.defers(entry, zone) {
                *zone = zone.deferring(graph.space().unused());
            } else if zone.is_deferred() {
                *zone = zone.explicit();
            }
        }
        Some((Departure { state, zones, depth: entry.depth, preview }, successors))
    }

    /// Adds the successors by some of the steps. `check` is told their bytes.
    pub(super) fn follow(
        &self,
        Departure { state, zones, depth, preview }: &Departure,
        steps: Range<usize>,
        mut successors: Successors,
        check: &dyn Fn(u64) -> Result<(), StopReason>,
    ) -> Result<Successors, Halt> {
        let cost = zones[0].test_cost();
        let mut work = 0;
        let mut bytes = 0;
        let visit = |parts: &[Part], reached: Reached| {
            let step = if self.keeping == Keeping::Nothing { Move::new() } else { parts.into() };
            bytes += (reached.heap_size() + 2 * size_of::<Entry>()) as u64;
            successors.add(step, reached, depth + 1, &self.store, *preview);
            work += cost;
            if work < SUCCESSORS_PER_CHECK {
                return ControlFlow::Continue(());
            }
            work = 0;
            check(bytes).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        match self.graph.successors((state, steps), zones, &self.cutoff.bounds, visit)? {
            ControlFlow::Continue(()) => Ok(successors),
            ControlFlow::Break(reason) => Err(reason.into()),
        }
    }

    /// Whether the successors of a zone are likely to be costly, and never to be compared.
    fn defers(&self, entry: &Entry, zone: &Zone) -> bool {
        let GraphSpec { acceptance, techniques, .. } = self.graph.spec();
        let needs_sides = self.keeping == Keeping::Edges || acceptance.stuck.is_some();
        let pays = || self.revisits < MAX_REVISITS && entry.earlier == 0 && zone.is_intricate();
        techniques.has(Technique::Deferral)
            && !needs_sides
            && (techniques.are_immediate() || pays())
    }

    /// Zones that hold all the points of a state that can still change the answer.
    fn undecided(&self, entry: &Entry, state: &Discrete, thorough: bool) -> Zones {
        let Some(zone) = self.narrowed(state, &entry.state.zone) else { return Zones::new() };
        let targets = &self.targets;
        let objective = &self.graph.spec().objective;
        let pieces = targets.pieces().len();
        if !self.graph.has(Technique::Coverage)
            || pieces == 0
            || zone.is_deferred()
            || (pieces > FEW_PIECES && !thorough)
            || objective.as_ref().is_some_and(|objective| !objective.only_grows())
        {
            return [zone].into();
        }
        // Only without an objective, or with the time, does a zone have the axes of the targets.
        let is_comparable = matches!(objective, None | Some(Objective::Earliest));
        let is_covered = is_comparable.then(|| targets.covers_plainly(&zone)).flatten();
        let is_covered = is_covered.unwrap_or_else(|| {
            let projection = || self.graph.projection(state, &zone, &self.cutoff.bounds);
            thorough && projection().is_none_or(|projection| targets.covers_jointly(&projection))
        });
        if is_covered {
            return Zones::new();
        }
        let is_crowded = is_comparable && thorough && entry.earlier >= SUBTRACT_AFTER;
        let parts = is_crowded.then(|| targets.outside(&zone, MAX_PARTS)).flatten();
        parts.map_or_else(|| [zone].into(), Zones::from)
    }

    /// The zone without the valuations that cannot approach the cutoff's limit.
    fn narrowed(&self, state: &Discrete, zone: &Zone) -> Option<Zone> {
        let Some((dim, limit)) = &self.cutoff.approaching else { return Some(zone.clone()) };
        let valuations = self.graph.projection(state, zone, &[])?.approached_by(*dim, limit)?;
        let constraints = valuations.constraints();
        if zone.satisfies(&constraints) { Some(zone.clone()) } else { zone.keep(&*constraints) }
    }

    /// The projection of the part of a state that lies within the cutoff.
    pub fn prospects(&self, State { discrete, zone, .. }: &State) -> Option<Zone> {
        let state = discrete.unpack(self.graph.network());
        self.graph.projection(&state, &self.narrowed(&state, zone)?, &self.cutoff.bounds)
    }
}

type Zones = smallvec::SmallVec<[Zone; 1]>;
