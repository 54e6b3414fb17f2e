//! The exact engine behind the `pta` crate.
//!
//! Depend on `pta`. Only what it re-exports is stable; the rest is public here for `pta-api`, the
//! command and the benchmarks. Each module below knows only those listed before it.

pub use pta_model::{
    analysis, check, draft, formats, interrupt, lower, network, number, property, simulation,
    syntax,
};

mod sorting;

pub mod geometry;

pub mod semantics;

pub mod reduce;

pub mod explore;

pub mod solve;
