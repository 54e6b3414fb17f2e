//! Arrival time: reachability synthesis that keeps, beside each valuation, the times by which it
//! reaches the target.
//!
//! ```text
//! for each target zone:
//!     reached ∪= its projection on the parameters and the time, closed upward in the time
//! answer = the floor of reached
//! ```

use crate::explore::Objective;
use crate::solve::Problem;
use crate::solve::algorithm::function::arrival_times;
use crate::solve::plan::Plan;

pub(super) fn plan(problem: &Problem) -> Plan {
    Plan::reaching(problem, arrival_times).minimising(Objective::Earliest)
}
