//! Exploring a zone graph: the waiting states, the store of those seen, limits and threads.
//!
//! States are expanded in batches. What goes into a batch depends only on what came before, and
//! results are taken in the batch's order, so the number of threads changes nothing but the speed.

mod cutoff;
mod limits;
mod memory;
mod search;
mod store;
mod targets;
mod waiting;
mod workers;
mod zone_graph;

pub use cutoff::{Cutoff, Order};
pub use limits::{Budget, Cancel, Halt, Limits, Stats, StopReason};
pub use search::Search;
pub use targets::TargetZones;
pub use zone_graph::{DeadEnds, Purpose, Reached, State, ZoneGraph};
