//! Minimal-parameter synthesis: Algorithm 1 of the paper, and MinParamReach with `first`.
//!
//! Unlike the paper's, the answer is cut to the optimum, and states that cannot match the best
//! value so far are not explored. A maximum is the minimum of the opposite.

use super::Options;
use super::incumbent::Incumbent;
use super::synthesis::{Algorithm, Run, at_most};
use super::undecided::Partial;
use crate::explore::{Cutoff, Halt, Order, Search};
use crate::geometry::{Infimum, Region, Vector};
use crate::semantics::Space;

pub(super) struct MinParam {
    params: usize,
    least: Incumbent,
}

impl Algorithm for MinParam {
    fn order(&self) -> Order {
        Order::BestFirst(self.least.sum.clone())
    }

    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        while run.search.frontier().is_some() && self.least.best() != Some(&Infimum::Unbounded) {
            run.explore(self.least.best().cloned(), |target, found, cutoff| {
                if self.least.is_beaten_by(&target) {
                    *cutoff = self.least.cutoff();
                }
                found.insert(target.project(|dim| dim.index() < self.params));
            })?;
        }
        Ok(())
    }

    /// The valuations found that are as good as the best.
    fn answer(&self, search: &Search) -> Region {
        let good = self.least.tolerated().map(|value| at_most(&self.least.sum, &value));
        Region::of(
            self.params,
            search.found.pieces().filter_map(|piece| piece.keep([good.as_ref()?])),
        )
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let best = self.answer(search);
        Partial::of_optimum(search, &self.least, best)
    }

    fn incumbent(&self) -> Option<&Incumbent> {
        Some(&self.least)
    }
}

impl MinParam {
    /// `sum` is the parameter, or its opposite for a maximum.
    pub fn new(sum: Vector, space: &Space, options: &Options, cutoff: &Cutoff) -> MinParam {
        MinParam { params: space.param_count(), least: Incumbent::new(sum, space, options, cutoff) }
    }
}
