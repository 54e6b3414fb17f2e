//! The model and the exact engine behind the `pta` crate.
//!
//! Depend on `pta`. Only what it re-exports is stable; the rest is public here for its macros,
//! its command and its benchmarks. Each module below knows only those listed before it.

pub mod interrupt;

pub mod number;

pub mod model;

pub mod property;

pub mod imi;

#[cfg(feature = "engine")]
pub mod geometry;

#[cfg(feature = "engine")]
pub mod semantics;

#[cfg(feature = "engine")]
pub mod reduce;

#[cfg(feature = "engine")]
pub mod explore;

#[cfg(feature = "engine")]
pub mod solve;

#[cfg(feature = "engine")]
pub mod report;

#[cfg(feature = "engine")]
pub mod api;
