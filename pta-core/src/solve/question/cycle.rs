//! Cycle synthesis: the valuations under which some run has endlessly many steps.
//!
//! ```text
//! explore, keeping the edges; now and then, and at the end:
//!     for each strongly connected component:
//!         answer ∪= the projection of its points that can stay in it for ever
//!     drop the states whose valuations are in the answer
//! ```
//!
//! `algorithm::buchi` finds those points.

use crate::explore::{Acceptance, Cycles};
use crate::solve::Problem;
use crate::solve::algorithm::existential::some_run;
use crate::solve::plan::Plan;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let cycles = Cycles { through: property.targets.clone(), non_zeno: property.non_zeno };
    Plan::new(network.clone(), Acceptance { cycles: Some(cycles), ..Acceptance::NOTHING }, some_run)
}
