//! Maximal time: the latest moment at which a run first reaches the target.
//!
//! ```text
//! explore the runs up to the target, with the time
//! best = the greatest time of a point at which one ends; unbounded if a loop on the way gains time
//! answer = the valuations under which such a point has the time best
//! ```

use crate::explore::{Acceptance, Objective, States};
use crate::solve::Problem;
use crate::solve::algorithm::optimum::optimise;
use crate::solve::plan::Plan;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let acceptance = Acceptance {
        end: property.target().clone(),
        states: States::Ending,
        ..Acceptance::NOTHING
    };
    Plan::new(network.clone(), acceptance, optimise).minimising(Objective::Latest)
}
