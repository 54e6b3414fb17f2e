//! The work on one state. It only reads the search, so threads can share it.

use std::ops::ControlFlow;

use super::Search;
use crate::explore::store::{Offer, Store};
use crate::explore::waiting::{Entry, StateId};
use crate::explore::{Reached, State, StopReason};
use crate::geometry::Zone;
use crate::reduce::{Extrapolation, Technique};
use crate::semantics::{Move, Part, RunError};

/// An expansion looks at the limits after this many moves on a small zone, or fewer on a large one.
const MOVES_PER_CHECK: usize = 256;
/// Extrapolation pays only in a discrete state that keeps getting new zones, and splitting only
/// where that alone does not stop them.
const EXTRAPOLATE_AFTER: u32 = 8;
const SPLIT_AFTER: u32 = 128;
/// With more pieces found, even the plain test for coverage has to earn its keep.
const FEW_PIECES: usize = 16;

/// What expanding one state gave.
pub(super) enum Expansion {
    Covered,
    Interrupted(Box<Entry>, StopReason),
    Faulty(RunError),
    Done(StateId, Successors),
}

/// Where the moves of one state lead. A move is empty unless paths are kept.
#[derive(Default)]
pub(super) struct Successors {
    pub states: Vec<(Move, Offer)>,
    pub targets: Vec<(Move, Zone)>,
    /// How many more states there were, which the store covers.
    pub included: u64,
}

impl Successors {
    pub fn add(&mut self, step: Move, reached: Reached, depth: u32, store: &Store, preview: bool) {
        match reached {
            Reached::Target(zone) => self.targets.push((step, zone)),
            Reached::State(state) => match store.offer(state, depth, preview) {
                Some(offer) => self.states.push((step, offer)),
                None => self.included += 1,
            },
        }
    }
}

impl Search {
    pub(super) fn expand(
        &self,
        entry: Box<Entry>,
        thorough: bool,
        preview: bool,
        check: impl Fn(u64) -> Result<(), StopReason>,
    ) -> Expansion {
        if let Err(reason) = check(0) {
            return Expansion::Interrupted(entry, reason);
        }
        let Some(zone) =
            self.narrowed(&entry.state.zone).filter(|zone| !self.is_covered(zone, thorough))
        else {
            return Expansion::Covered;
        };
        let state = &State { zone, ..entry.state.clone() };
        let extrapolation = self.graph.purpose().techniques.forced().or(match entry.earlier {
            ..EXTRAPOLATE_AFTER => None,
            EXTRAPOLATE_AFTER..SPLIT_AFTER => Some(Extrapolation::Convex),
            SPLIT_AFTER.. => Some(Extrapolation::Split),
        });
        let extrapolated =
            extrapolation.map(|extrapolation| self.graph.extrapolate(state, extrapolation));
        let (mut successors, mut moves, mut bytes, mut stopped) =
            (Successors::default(), 0, 0, Ok(()));
        let cost = state.zone.test_cost();
        let mut visit = |parts: &[Part], reached: Option<Reached>| {
            if let Some(reached) = reached {
                let step = if self.parents.is_some() { parts.into() } else { Move::new() };
                bytes += (reached.zone().heap_size() + 2 * size_of::<Entry>()) as u64;
                successors.add(step, reached, entry.depth + 1, &self.store, preview);
            }
            moves += cost;
            if moves >= MOVES_PER_CHECK {
                (moves, stopped) = (0, check(bytes));
            }
            if stopped.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let zones = extrapolated.as_deref().unwrap_or(std::slice::from_ref(&state.zone));
        let outcome = self.graph.successors(&state.discrete, zones, &self.cutoff.cuts, &mut visit);
        match (outcome, stopped) {
            (Err(error), _) => Expansion::Faulty(error),
            (_, Err(reason)) => Expansion::Interrupted(entry, reason),
            _ => Expansion::Done(entry.id, successors),
        }
    }

    /// Whether a zone can add nothing to what has been found.
    fn is_covered(&self, zone: &Zone, thorough: bool) -> bool {
        let pieces = self.found.pieces().len();
        let wanted = self.graph.purpose().techniques.has(Technique::Coverage);
        if !wanted || pieces == 0 || (pieces > FEW_PIECES && !thorough) {
            return false;
        }
        self.found.covers_plainly(zone).unwrap_or_else(|| {
            let is_covered = |shadow: Zone| self.found.covers_jointly(&shadow);
            thorough && self.graph.shadow(zone, &self.cutoff.cuts).is_none_or(is_covered)
        })
    }

    /// The zone without the valuations that cannot approach the cutoff's limit.
    fn narrowed(&self, zone: &Zone) -> Option<Zone> {
        match &self.cutoff.approaching {
            Some((dim, limit)) => {
                let valuations = self.graph.shadow(zone, &[])?.approached_by(*dim, limit)?;
                let rows = valuations.rows();
                if zone.satisfies(&rows) { Some(zone.clone()) } else { zone.keep(&*rows) }
            }
            None => Some(zone.clone()),
        }
    }

    /// The shadow of the part of a zone that lies within the cutoff.
    pub fn prospects(&self, zone: &Zone) -> Option<Zone> {
        self.graph.shadow(&self.narrowed(zone)?, &self.cutoff.cuts)
    }
}
