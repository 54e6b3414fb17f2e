//! Minimal-parameter synthesis: Algorithm 1 of the paper, and MinParamReach with `first`.
//!
//! ```text
//! best = ∞
//! while a waiting state has a value of the parameter that is no greater than best:
//!     for each successor of it:
//!         if it is a target: best = min(best, its least value); keep its projection
//!         else if no stored zone includes it: it waits
//! answer = the valuations kept in which the parameter is best
//! ```
//!
//! Unlike the paper's, the answer is cut to the optimum, and states that cannot match the best
//! value so far are not explored. A maximum is the minimum of the opposite.

use super::incumbent::Incumbent;
use super::plan::{Algorithm, Plan, Run};
use super::setting::{Setting, Task};
use super::undecided::Partial;
use super::{Problem, reach};
use crate::explore::{Halt, Keeping, Order, Search};
use crate::geometry::{Infimum, Region, Row, Vector};
use crate::property::Property;
use crate::reduce::Preserved;
use crate::semantics::Space;

pub(super) fn plan(problem: &Problem) -> Plan {
    Plan {
        task: Task { needs: Preserved::REACHABILITY, ..reach::plan(problem).task },
        algorithm: |setting, property| Box::new(MinParam::new(setting, property)),
    }
}

pub(super) struct MinParam {
    params: usize,
    least: Incumbent,
}

impl Algorithm for MinParam {
    fn order(&self) -> (Order, Keeping) {
        (Order::BestFirst(self.least.sum.clone()), Keeping::Nothing)
    }

    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        while run.search.frontier().is_some() && self.least.best() != Some(&Infimum::Unbounded) {
            run.explore(self.least.best().cloned(), |target, targets, cutoff| {
                self.least.note(target);
                *cutoff = self.least.cutoff();
                targets.insert(target.project(|dim| dim.index() < self.params));
            })?;
        }
        Ok(())
    }

    /// The valuations found that are as good as the best.
    fn answer(&self, search: &Search) -> Region {
        let good = self.least.tolerated().map(|value| Row::at_most(&self.least.sum, &value));
        Region::of(
            self.params,
            search.targets.pieces().filter_map(|piece| piece.keep([good.as_ref()?])),
        )
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let best = self.answer(search);
        self.least.partial(search, best)
    }

    fn incumbent(&self) -> Option<&Incumbent> {
        Some(&self.least)
    }
}

impl MinParam {
    fn new(setting: &Setting, property: &Property) -> MinParam {
        let up = Vector::unit(Space::param(property.param.expect("the property is checked")));
        let sum = if property.question.maximises() { up.negated() } else { up };
        MinParam {
            params: setting.space().param_count(),
            least: Incumbent::new(sum, setting, property),
        }
    }
}
