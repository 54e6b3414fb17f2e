//! The domain: the valuations under which there is an initial state. No run rules one out.

use crate::explore::Acceptance;
use crate::solve::Problem;
use crate::solve::algorithm::universal::no_run;
use crate::solve::plan::Plan;

pub(super) fn plan(Problem { network, .. }: &Problem) -> Plan {
    Plan::new(network.clone(), Acceptance::NOTHING, no_run)
}
