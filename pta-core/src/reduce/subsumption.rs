//! Inclusion and merging of the zones of one discrete state.
//!
//! A zone within another has no successor that the other lacks (Daws and Tripakis, 1998), and two
//! zones whose union is convex have just the successors of that union (André, Fribourg and Soulat,
//! 2013). Neither adds or loses a point. Both lead an edge to a larger zone than its step reaches,
//! and so can close a cycle that no run takes: cycles are found by a fixpoint within the zones.

use super::Guarantee;
use crate::geometry::{Subsumption, Zone};

/// A smaller zone may have fewer sequences of steps.
pub(super) fn inclusion_preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Deadlocks | Cycles | Paths => true,
        Traces => false,
    }
}
/// A union has the points of two paths.
pub(super) fn merging_preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Deadlocks | Cycles => true,
        Paths | Traces => false,
    }
}

/// In units of [`Zone::test_cost`]: a zone with so many facets that merging hardly ever succeeds.
const TOO_COSTLY_TO_MERGE: usize = 4_000;

/// As much of a reduction as is worth trying on a zone.
pub fn affordable(subsumption: Subsumption, zone: &Zone) -> Subsumption {
    if zone.test_cost() < TOO_COSTLY_TO_MERGE {
        subsumption
    } else {
        subsumption.min(Subsumption::Inclusion)
    }
}
