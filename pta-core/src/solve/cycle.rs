//! Cycle synthesis: the valuations under which some run has endlessly many steps.
//!
//! ```text
//! explore, keeping the edges; now and then, and at the end:
//!     for each strongly connected component:
//!         answer ∪= the projection of its points that can stay in it for ever
//!     drop the states whose valuations are in the answer
//! ```
//!
//! `cycles` finds those points.

use super::Problem;
use super::plan::Plan;
use super::reach::some_run;
use super::setting::Task;
use crate::explore::{Cycles, Sought};
use crate::reduce::Preserved;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let cycles = Cycles { through: property.targets.clone(), non_zeno: property.non_zeno };
    let task = Task {
        network: network.clone(),
        sought: Sought { cycles: Some(cycles), ..Sought::NOTHING },
        objective: None,
        needs: Preserved::REACHABILITY.and(Preserved::CYCLES),
    };
    Plan { task, algorithm: some_run }
}
