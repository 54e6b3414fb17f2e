//! Answers that are a time under each valuation. Their sets have one more axis, and are closed
//! upward along it.

use super::Algorithm;
use super::forward::Collector;
use super::projection::Projection;
use super::undecided::{Partial, less};
use super::universal::NoRun;
use crate::explore::{Budget, Halt, Order, RootedGraph, Search};
use crate::geometry::Region;
use crate::property::Property;

/// The valuations, each with the times by which some run arrives.
pub(in crate::solve) fn arrival_times(rooted: &RootedGraph, _: &Property) -> Box<dyn Algorithm> {
    let with_time = Projection::whole(rooted.space().param_count() + 1);
    Box::new(Arrival(Collector::new(rooted, with_time)))
}

/// The valuations, each with the bounds that no run misses. The bound is the last parameter.
pub(in crate::solve) fn bounds_met(rooted: &RootedGraph, _: &Property) -> Box<dyn Algorithm> {
    Box::new(BoundsMet(NoRun::new(rooted, &Property::default())))
}

struct Arrival(Collector);

impl Algorithm for Arrival {
    fn order(&self) -> Order {
        self.0.order()
    }

    fn projection(&self) -> Option<&Projection> {
        Some(&self.0.projection)
    }

    fn explore(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        self.0.explore(search, budget)
    }

    fn answer(&self, search: &Search) -> Region {
        self.0.found(search)
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let (open, proven) = (self.0.open(search), self.answer(search));
        Partial { undecided: less(&open, &proven), proven }.by_valuation()
    }
}

struct BoundsMet(NoRun);

impl Algorithm for BoundsMet {
    fn order(&self) -> Order {
        self.0.collector.order()
    }

    fn projection(&self) -> Option<&Projection> {
        Some(&self.0.collector.projection)
    }

    fn explore(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        self.0.collector.explore(search, budget)
    }

    fn is_decided(&self, search: &mut Search) -> bool {
        self.0.is_decided(search)
    }

    fn conclude(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        self.0.conclude(search, budget)
    }

    fn answer(&self, search: &Search) -> Region {
        self.0.answer(search)
    }

    fn partial(&self, search: &mut Search) -> Partial {
        self.0.partial(search).by_valuation()
    }
}
