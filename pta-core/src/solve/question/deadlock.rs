//! Freedom from deadlocks and time-locks (André, *Parametric Deadlock-Freeness Checking Timed
//! Automata*, ICTAC 2016).
//!
//! ```text
//! for each zone reached before the target:
//!     stuck = the zone, less the past of the points at which a step is enabled
//!     bad ∪= the projection of stuck
//! answer = the domain, less bad
//! ```

use crate::explore::{Acceptance, Stuck};
use crate::solve::Problem;
use crate::solve::algorithm::universal::no_run;
use crate::solve::plan::Plan;

pub(in crate::solve) fn plan(Problem { network, property, .. }: &Problem, stuck: Stuck) -> Plan {
    let acceptance =
        Acceptance { end: property.target().clone(), stuck: Some(stuck), ..Acceptance::NOTHING };
    Plan::new(network.clone(), acceptance, no_run)
}
