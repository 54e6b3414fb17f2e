//! The reductions that make a zone graph smaller.

pub(crate) mod active;
pub(crate) mod extrapolation;
pub(crate) mod lookahead;
pub(crate) mod relevance;
pub(crate) mod symmetry;
mod techniques;

pub use extrapolation::Extrapolation;
pub use techniques::{Technique, Techniques};
