//! Safety synthesis: the domain, less the valuations that reach the target.
//!
//! ```text
//! bad = the answer to `reach`, over all parameters
//! answer = the domain \ bad, projected
//! ```

use crate::solve::Problem;
use crate::solve::algorithm::universal::no_run;
use crate::solve::plan::Plan;

pub(super) fn plan(problem: &Problem) -> Plan {
    Plan { warns_of_time_locks: true, ..Plan::reaching(problem, no_run) }
}
