//! The valuations under which some run is one of those sought.

use super::Algorithm;
use super::forward::Collector;
use super::projection::Projection;
use super::undecided::{Partial, less};
use crate::explore::{Budget, Halt, Order, RootedGraph, Search};
use crate::geometry::Region;
use crate::property::Property;

pub(in crate::solve) fn some_run(rooted: &RootedGraph, property: &Property) -> Box<dyn Algorithm> {
    let collector = Collector::new(rooted, Projection::of(rooted.space(), property));
    Box::new(SomeRun { collector, first: property.is_witness_mode() })
}

/// Stops at the first run, and keeps all parameters.
pub(in crate::solve) fn any_run(rooted: &RootedGraph, _: &Property) -> Box<dyn Algorithm> {
    let collector = Collector::new(rooted, Projection::whole(rooted.space().param_count()));
    Box::new(SomeRun { collector, first: true })
}

struct SomeRun {
    collector: Collector,
    first: bool,
}

impl Algorithm for SomeRun {
    fn order(&self) -> Order {
        self.collector.order()
    }

    fn projection(&self) -> Option<&Projection> {
        Some(&self.collector.projection)
    }

    fn explore(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        self.collector.explore(search, budget)
    }

    fn is_decided(&self, search: &mut Search) -> bool {
        self.first && search.targets.pieces().len() > 0
    }

    fn answer(&self, search: &Search) -> Region {
        self.collector.found(search)
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let (open, proven) = (self.collector.open(search), self.answer(search));
        Partial { undecided: less(&open, &proven), proven }
    }

    fn at_hand(&self, search: &mut Search) -> Option<Region> {
        Some(self.answer(search))
    }
}
