//! A network compiled for speed: its discrete moves, its zone graph, and the static analyses that
//! make that graph smaller.

mod adjacency;
mod compiled;
mod error;
mod extrapolation;
mod liveness;
mod moves;
mod outlook;
mod packed;
mod relevance;
mod space;
mod symmetry;
mod techniques;
mod zone_graph;

pub(crate) use adjacency::Adjacency;
pub use error::RunError;
pub use extrapolation::Widening;
pub use moves::{Move, Moves, Part};
pub use packed::Packed;
pub use space::Space;
pub(crate) use space::comparison_row;
pub use techniques::{Technique, Techniques};
pub use zone_graph::{DeadEnds, Purpose, Reached, State, ZoneGraph};
