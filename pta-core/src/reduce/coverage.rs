//! Coverage: the valuations known to reach the target, and the states that they make needless.
//!
//! Parameters never change, and the time only grows. So a point whose valuation, with its time, is
//! among those found leads only to such points, and can be dropped. This is IMITATOR's cumulative
//! pruning, carried over to parts of zones.

use std::sync::OnceLock;

use super::Guarantee;
use crate::geometry::{
    Antichain, BLOCK_OVERHEAD, Dim, Insertion, LinearConstraint, Region, Subsumption, Zone,
};

/// Coverage drops only what cannot change the answer.
pub(super) fn preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Deadlocks | Cycles | Paths => true,
        Traces => false,
    }
}

/// A union of target zones: valuations, and in a timed graph the times by which they arrive.
pub struct TargetZones {
    /// Each piece with its constraints, once a state has been tested against it.
    pieces: Antichain<OnceLock<Vec<LinearConstraint>>>,
    bytes: usize,
    insertions: u64,
}

/// How many cuts a test for coverage by several pieces may make.
const MAX_CUTS: usize = 64;

/// The answer will hold each piece again, as a zone, as constraints and as text. That is counted
/// from the start, so that the report of a stopped search stays within the memory limit.
const COPIES: usize = 5;

impl TargetZones {
    /// The empty set, in a space of so many axes.
    pub fn new(axes: usize) -> TargetZones {
        TargetZones { pieces: Antichain::new(&Dim::first(axes)), bytes: 0, insertions: 0 }
    }

    /// Adds a target zone.
    pub fn insert(&mut self, zone: Zone) {
        let size = |zone: &Zone| COPIES * (zone.heap_size() + BLOCK_OVERHEAD);
        let on_subsumed = |old: Zone, _| self.bytes -= size(&old);
        if let Insertion::Added { .. } =
            self.pieces.insert(zone, OnceLock::new(), Subsumption::Merging, on_subsumed)
        {
            self.insertions += 1;
            self.bytes += self.pieces.entries().last().map_or(0, |(zone, _)| size(zone));
        }
    }

    /// How often the set has been given a zone that no piece included.
    pub fn insertions(&self) -> u64 {
        self.insertions
    }

    /// The convex pieces, of which none includes another.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = &Zone> {
        self.pieces.entries().iter().map(|(zone, _)| zone)
    }

    /// The set, in a space of so many axes. It must be free on any others.
    pub fn region(&self, axes: usize) -> Region {
        if axes == self.pieces.dims().len() {
            Region::of_list(&self.pieces)
        } else {
            Region::unreduced(axes, self.pieces().cloned())
        }
    }

    /// The constraints of the pieces that may meet a zone.
    pub fn near(&self, zone: &Zone) -> Vec<&[LinearConstraint]> {
        let near = self.pieces.near(zone).into_iter();
        near.map(|(piece, constraints)| {
            constraints.get_or_init(|| piece.constraints().into_owned()).as_slice()
        })
        .collect()
    }

    /// Whether one piece covers a zone; `None` if none does but several together may.
    pub(crate) fn covers_plainly(&self, zone: &Zone) -> Option<bool> {
        let mut around_centre = self.near(zone);
        around_centre.retain(|piece| zone.probe(piece));
        let is_covered = around_centre.iter().any(|piece| zone.satisfies(piece));
        let may_be_covered_jointly = !around_centre.is_empty() && self.pieces().len() > 1;
        if !is_covered && may_be_covered_jointly { None } else { Some(is_covered) }
    }

    /// Whether the pieces together cover a zone, as far as a bounded effort shows.
    pub(crate) fn covers_jointly(&self, zone: &Zone) -> bool {
        let near = self.near(zone);
        zone.remainder(&near).enumerate().all(|(cuts, rest)| cuts < MAX_CUTS && rest.is_none())
    }

    /// Zones that hold the points outside the set, if a bounded effort finds at most `most`.
    pub(crate) fn outside(&self, zone: &Zone, most: usize) -> Option<Vec<Zone>> {
        let near = self.near(zone);
        let mut outside = Vec::new();
        for (cuts, part) in zone.remainder(&near).enumerate() {
            outside.extend(part);
            if cuts >= MAX_CUTS || outside.len() > most {
                return None;
            }
        }
        Some(outside)
    }

    pub(crate) fn heap_size(&self) -> usize {
        self.bytes + self.pieces.heap_size()
    }
}
