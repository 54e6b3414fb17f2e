//! Freedom from deadlocks and time-locks (André, *Parametric Deadlock-Freeness Checking Timed
//! Automata*, ICTAC 2016).
//!
//! ```text
//! for each zone reached before the target:
//!     stuck = the zone, less the past of the points at which a step is enabled
//!     bad ∪= the projection of stuck
//! answer = the domain, less bad
//! ```

use super::Problem;
use super::plan::Plan;
use super::safe::no_run;
use super::setting::Task;
use crate::explore::{Sought, Stuck};
use crate::reduce::Preserved;

pub(super) fn plan(Problem { network, property, .. }: &Problem, stuck: Stuck) -> Plan {
    let task = Task {
        network: network.clone(),
        sought: Sought { end: property.target().clone(), stuck: Some(stuck), ..Sought::NOTHING },
        objective: None,
        needs: Preserved::REACHABILITY.and(Preserved::DEADLOCKS),
    };
    Plan { task, algorithm: no_run }
}
