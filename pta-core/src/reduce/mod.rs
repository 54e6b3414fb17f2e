//! The reductions that make a zone graph smaller, one to a file.
//!
//! Each says which [`Guarantee`]s it preserves, and each question has its [`Needs`]. A zone graph
//! takes only [`SoundTechniques`], and those can be had only by naming the needs.

pub(crate) mod active;
pub(crate) mod coverage;
pub(crate) mod dead_ends;
pub(crate) mod deferral;
pub(crate) mod extrapolation;
mod guarantee;
pub(crate) mod lookahead;
pub(crate) mod monotonicity;
mod observation;
pub(crate) mod relaxation;
pub(crate) mod relevance;
pub(crate) mod subsumption;
pub(crate) mod symmetry;
mod techniques;
pub(crate) mod time_left;
mod widening;

pub use coverage::TargetZones;
pub use extrapolation::Extrapolation;
pub use guarantee::{Guarantee, Needs};
pub(crate) use observation::{Observation, Observed, OneSided, Reads};
pub use techniques::{SoundTechniques, Technique, Techniques};
pub use widening::Widening;
