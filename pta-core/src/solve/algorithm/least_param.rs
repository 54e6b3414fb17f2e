//! The least or the greatest value of a parameter over the runs sought: the paper's Algorithm 1.

use super::Algorithm;
use super::incumbent::Incumbent;
use super::undecided::Partial;
use crate::explore::{Budget, Halt, Order, RootedGraph, Search};
use crate::geometry::{Infimum, LinearConstraint, Region, Vector};
use crate::property::Property;
use crate::semantics::Space;

pub(in crate::solve) fn least_param(
    rooted: &RootedGraph,
    property: &Property,
) -> Box<dyn Algorithm> {
    let up = Vector::unit(Space::param(property.param.expect("the property is checked")));
    let sum = if property.question.maximises() { up.negated() } else { up };
    let least = Incumbent::new(sum, rooted, property);
    Box::new(LeastParam { params: rooted.space().param_count(), least })
}

struct LeastParam {
    params: usize,
    least: Incumbent,
}

impl Algorithm for LeastParam {
    fn order(&self) -> Order {
        Order::BestFirst(self.least.sum.clone())
    }

    fn is_decided(&self, _: &mut Search) -> bool {
        self.least.best() == Some(&Infimum::Unbounded)
    }

    fn explore(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        search.explore(budget, |target, targets, cutoff| {
            self.least.note(target);
            *cutoff = self.least.cutoff();
            targets.insert(target.project(|dim| dim.index() < self.params));
        })
    }

    /// The valuations found that are as good as the best.
    fn answer(&self, search: &Search) -> Region {
        let good =
            self.least.tolerated().map(|value| LinearConstraint::at_most(&self.least.sum, &value));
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
