//! Exploring a zone graph: the waiting list, the store of the states seen, limits and threads.
//!
//! States are expanded in batches. What goes into a batch depends only on what came before, and
//! results are taken in the batch's order, so the number of threads changes nothing but the speed.

mod acceptance;
mod cutoff;
mod edges;
mod limits;
mod memory;
mod objective;
mod rooted;
mod search;
mod state;
mod store;
mod waiting;
mod workers;
mod zone_graph;

pub use acceptance::{Acceptance, Cycles, States, Stuck, Visit};
pub use cutoff::{Cutoff, Order};
pub use edges::{Edges, Node};
pub use limits::{Budget, Halt, Limits, Stats, StopReason};
pub use objective::Objective;
pub use rooted::RootedGraph;
pub use search::{Keeping, Path, Search};
pub use state::{Fault, Reached, State};
pub use zone_graph::{GraphSpec, ZoneGraph};

pub use crate::interrupt::Cancel;
