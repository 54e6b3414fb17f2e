//! The exact engine behind the `pta` crate.
//!
//! Depend on `pta`. Only what it re-exports is stable; the rest is public here for `pta-api`, the
//! command and the benchmarks. Each module below knows only those listed before it.

pub use pta_model::{imi, interrupt, model, number, property};

mod sorting;

pub mod geometry;

pub mod semantics;

pub mod reduce;

pub mod explore;

pub mod solve;
