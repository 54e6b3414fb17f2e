//! A zone graph with the points at which a search of it starts, and the bounds at which it ends.

use super::{Cutoff, Fault, Keeping, Order, Search, ZoneGraph};
use crate::geometry::Zone;
use crate::semantics::Space;

/// A zone graph, and where a problem starts and ends in it.
pub struct RootedGraph {
    /// The graph.
    pub graph: ZoneGraph,
    /// The initial points, under the fixed values and the assumptions.
    pub origins: Vec<Zone>,
    /// The deadline.
    pub cutoff: Cutoff,
}

impl RootedGraph {
    pub(crate) fn space(&self) -> &Space {
        self.graph.space()
    }

    /// The valuations under which there is an initial state, in convex pieces.
    pub(crate) fn domain(&self) -> Vec<Zone> {
        self.origins.iter().map(|origin| origin.project(|dim| self.space().is_param(dim))).collect()
    }

    pub(crate) fn into_search(self, order: (Order, Keeping)) -> Result<Search, Box<Fault>> {
        Search::new(self.graph, &self.origins, order, self.cutoff)
    }
}
