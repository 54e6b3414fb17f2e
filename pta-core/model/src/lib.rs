//! The models, properties and file formats behind the `pta` crate: all that its macros need.
//!
//! Depend on `pta`. This is a crate apart from the engine so that a test build need not optimise
//! it. What the engine calls for every state is therefore `#[inline]`, and is compiled there. Each
//! module below knows only those listed before it.

mod listed;

pub mod interrupt;

pub mod number;

pub mod model;

pub mod property;

pub mod imi;
