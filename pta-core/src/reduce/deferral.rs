//! Deferral: leaving a zone's facets uncomputed for as long as nothing compares it.
//!
//! A zone is compared only with others of its discrete state. So this pays in the models that
//! seldom meet one twice, such as a chain of steps with a parameter in each guard.

use super::Guarantee;

/// Deferral changes no set.
pub(super) fn preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Deadlocks | Cycles | Paths | Traces => true,
    }
}

/// A search that has met discrete states again so often would only do its work twice.
pub const MAX_REVISITS: u64 = 24;
