//! What the steps of a network do to zones. It knows no target and no question.
//!
//! A [`Step`] is a guard, updates and the [`Dynamics`] that follows: an invariant and rates. The
//! search, the procedure for L/U models, the fixpoints, witnesses and drawings all get their steps
//! from [`Semantics`].

mod assignments;
mod compiled;
mod dynamics;
mod error;
mod moves;
mod packed;
mod space;
mod step;
mod steps;

pub use dynamics::{Cases, Direction, Dynamics, Flow};
pub use error::RunError;
pub use moves::{Move, Moves, Part};
pub use packed::Packed;
pub use space::Space;
pub use space::comparison_constraint;
pub use step::{Assignment, Step};
pub use steps::Semantics;
