//! Minimal-parameter synthesis: Algorithm 1 of the paper, and MinParamReach with `first`.
//!
//! ```text
//! best = ∞
//! while a waiting state has a value of the parameter that is no greater than best:
//!     for each successor of it:
//!         if it is a target: best = min(best, its least value); keep its projection
//!         else if no stored zone includes it: it waits
//! answer = the valuations kept in which the parameter is best
//! ```
//!
//! Unlike the paper's, the answer is cut to the optimum, and states that cannot match the best
//! value so far are not explored. A maximum is the minimum of the opposite.

use crate::solve::Problem;
use crate::solve::algorithm::least_param::least_param;
use crate::solve::plan::Plan;

pub(super) fn plan(problem: &Problem) -> Plan {
    Plan::reaching(problem, least_param)
}
