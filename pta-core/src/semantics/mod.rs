//! What a step of a network does to a zone. It knows no target and no question.

mod compiled;
mod error;
mod moves;
mod packed;
mod space;

pub(crate) use compiled::Compiled;
pub use error::RunError;
pub use moves::{Move, Moves, Part};
pub use packed::Packed;
pub use space::Space;
pub(crate) use space::comparison_row;
