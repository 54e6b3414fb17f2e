//! The worst time under each valuation: the least bound within which the target is inevitable.
//!
//! ```text
//! add a parameter d >= 0
//! good = the answer to `inevitable` within d, which is closed upward in d
//! answer = the floor of good
//! ```

use super::avoidance::missing_any_bound;
use crate::solve::Problem;
use crate::solve::algorithm::function::bounds_met;
use crate::solve::plan::Plan;

pub(super) fn plan(problem: &Problem) -> Plan {
    missing_any_bound(problem, bounds_met)
}
