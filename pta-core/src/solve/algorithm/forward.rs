//! The forward search: collecting the valuations under which some run is one of those sought.

use super::buchi::Detector;
use super::projection::Projection;
use super::undecided::unexplored;
use crate::explore::{Budget, Halt, Order, RootedGraph, Search};
use crate::geometry::Region;

/// Puts the valuations of the finite runs into the search's targets. A [`Detector`] adds those of
/// the endless ones.
pub(super) struct Collector {
    pub projection: Projection,
    seeks_cycles: bool,
}

impl Collector {
    pub fn new(rooted: &RootedGraph, projection: Projection) -> Collector {
        Collector { projection, seeks_cycles: rooted.graph.spec().acceptance.cycles.is_some() }
    }

    pub fn order(&self) -> Order {
        // A cycle is closed sooner by going deep.
        if self.seeks_cycles { Order::DepthFirst } else { Order::Fair }
    }

    pub fn explore(&self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        search.explore(budget, |target, targets, _| {
            targets.insert(target.project(|dim| self.projection.has(dim)));
        })
    }

    /// The valuations found so far.
    pub fn found(&self, search: &Search) -> Region {
        search.targets.region(self.projection.axes())
    }

    /// A set that holds all that may yet be found. It may find some.
    pub fn open(&self, search: &mut Search) -> Region {
        let circling = self.seeks_cycles.then(|| Detector::unsettled(search, &self.projection));
        let open = unexplored(search, self.projection.axes(), circling.unwrap_or_default());
        self.projection.apply(open)
    }
}
