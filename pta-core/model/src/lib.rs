//! The models, properties and file formats behind the `pta` crate: all that its macros need.
//!
//! Depend on `pta`. This is a crate apart from the engine so that a test build need not optimise
//! it. What the engine calls for every state is therefore `#[inline]`, and is compiled there.
//!
//! ```text
//! syntax, formats ─> draft ─> check ─> network ─> analysis, simulation, the engine
//!                                         └─> lower ─> a writer
//! ```

pub mod analysis;
pub mod check;
pub mod draft;
pub mod formats;
pub mod interrupt;
mod listed;
pub mod lower;
pub mod network;
pub mod number;
mod packing;
pub mod property;
pub mod simulation;
pub mod syntax;
