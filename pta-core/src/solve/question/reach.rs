//! Reachability synthesis, the paper's EFSynth: the union of the target zones' projections.
//!
//! ```text
//! while a state waits:
//!     for each successor of it:
//!         if it is a target: answer ∪= its projection on the parameters
//!         else if no stored zone includes it: it waits
//! ```

use crate::solve::Problem;
use crate::solve::algorithm::existential::some_run;
use crate::solve::plan::Plan;

pub(super) fn plan(problem: &Problem) -> Plan {
    Plan::reaching(problem, some_run)
}
