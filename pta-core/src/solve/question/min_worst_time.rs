//! The least worst time, and the valuations that have it: Algorithm 2 of the paper, for guarantees.
//!
//! The bound is one more parameter. A state is *due* at the least time to which runs in it can
//! wait.
//!
//! ```text
//! best = ∞
//! while a waiting state is due no later than best:
//!     expand the one that is due first; note the valuations and bounds that a run misses
//!     now and then: best = the least bound that is not missed, and that no waiting state bears on
//! answer = the valuations under which best is not missed
//! ```

use super::avoidance::missing_any_bound;
use crate::solve::Problem;
use crate::solve::algorithm::guarantee::least_bound;
use crate::solve::plan::Plan;

pub(super) fn plan(problem: &Problem) -> Plan {
    missing_any_bound(problem, least_bound)
}
