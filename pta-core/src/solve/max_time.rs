//! Maximal time: the latest moment at which a run first reaches the target.
//!
//! ```text
//! explore the runs up to the target, with the time
//! best = the greatest time of a point at which one ends; unbounded if a loop on the way gains time
//! answer = the valuations under which such a point has the time best
//! ```

use super::Problem;
use super::optimum::optimise;
use super::plan::Plan;
use super::setting::Task;
use crate::explore::{Objective, Sought, States};
use crate::reduce::Preserved;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let task = Task {
        network: network.clone(),
        sought: Sought {
            end: property.target().clone(),
            states: States::Ending,
            ..Sought::NOTHING
        },
        objective: Some(Objective::Latest),
        needs: Preserved::REACHABILITY,
    };
    Plan { task, algorithm: optimise }
}
