//! Exploring a zone graph: the waiting states, the store of those seen, limits and threads.
//!
//! States are expanded in batches. What goes into a batch depends only on what came before, and
//! results are taken in the batch's order, so the number of threads changes nothing but the speed.

mod explorer;
mod found;
mod horizon;
mod limits;
mod memory;
mod store;
mod waiting;
mod workers;

pub use explorer::Search;
pub use found::Found;
pub use horizon::{Horizon, Order};
pub use limits::{Cancel, Halt, Limits, Stats, StopReason, Watch};
