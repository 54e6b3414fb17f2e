//! The exact engine behind the `pta` crate.
//!
//! Depend on `pta`. Only what it re-exports is stable; the rest is public here for its command and
//! its benchmarks. Each module below knows only those listed before it.

pub use pta_model::{imi, interrupt, model, number, property};

pub mod geometry;

pub mod semantics;

pub mod reduce;

pub mod explore;

pub mod solve;

pub mod report;

pub mod api;
