//! Arrival time: reachability synthesis that keeps, beside each valuation, the times by which it
//! reaches the target.
//!
//! ```text
//! for each target zone:
//!     reached ∪= its projection on the parameters and the time, closed upward in the time
//! answer = the floor of reached
//! ```

use super::finder::Finder;
use super::plan::{Algorithm, Plan, Run};
use super::projection::Projection;
use super::setting::Task;
use super::undecided::{Partial, less};
use super::{Problem, reach};
use crate::explore::{Halt, Keeping, Objective, Order, Search};
use crate::geometry::Region;
use crate::reduce::Preserved;

pub(super) fn plan(problem: &Problem) -> Plan {
    let (objective, needs) = (Some(Objective::Earliest), Preserved::REACHABILITY);
    Plan {
        task: Task { objective, needs, ..reach::plan(problem).task },
        algorithm: |setting, _| {
            let with_time = Projection::whole(setting.space().param_count() + 1);
            Box::new(Arrival(Finder::new(setting, with_time)))
        },
    }
}

struct Arrival(Finder);

impl Algorithm for Arrival {
    fn order(&self) -> (Order, Keeping) {
        self.0.order()
    }

    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        while self.0.advance(run)? {}
        Ok(())
    }

    fn answer(&self, search: &Search) -> Region {
        self.0.found(search)
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let (open, proven) = (self.0.open(search), self.answer(search));
        Partial { undecided: less(&open, &proven), proven }.by_valuation()
    }
}
