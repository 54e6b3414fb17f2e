//! Reachability synthesis, the paper's EFSynth: the union of the target zones' projections.
//!
//! ```text
//! while a state waits:
//!     for each successor of it:
//!         if it is a target: answer ∪= its projection on the parameters
//!         else if no stored zone includes it: it waits
//! ```

use super::Problem;
use super::finder::Finder;
use super::plan::{Algorithm, Plan, Run};
use super::projection::Projection;
use super::setting::{Setting, Task};
use super::undecided::{Partial, less};
use crate::explore::{Halt, Keeping, Order, Search, Sought};
use crate::geometry::Region;
use crate::property::Property;
use crate::reduce::Preserved;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let task = Task {
        network: network.clone(),
        sought: Sought::reaching(property.target()),
        objective: None,
        needs: Preserved::REACHABILITY,
    };
    Plan { task, algorithm: some_run }
}

/// The valuations under which some run is one of those sought.
pub(super) fn some_run(setting: &Setting, property: &Property) -> Box<dyn Algorithm> {
    let finder = Finder::new(setting, Projection::of(setting.space(), property));
    Box::new(SomeRun { finder, first: property.is_content_with_a_part() })
}

struct SomeRun {
    finder: Finder,
    first: bool,
}

impl Algorithm for SomeRun {
    fn order(&self) -> (Order, Keeping) {
        self.finder.order()
    }

    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        while !(self.first && run.search.targets.pieces().len() > 0) && self.finder.advance(run)? {}
        Ok(())
    }

    fn answer(&self, search: &Search) -> Region {
        self.finder.found(search)
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let (open, proven) = (self.finder.open(search), self.answer(search));
        Partial { undecided: less(&open, &proven), proven }
    }

    fn at_hand(&self, search: &mut Search) -> Option<Region> {
        Some(self.answer(search))
    }
}
