//! What users of the `pta` crate call, and the answers as they see them.
//!
//! Depend on `pta`. Only what it re-exports is stable; the rest is public here for its command and
//! its tests. Nothing here runs for every state, so a user's test build leaves it unoptimised.

use pta_core::{
    explore, geometry, imi, interrupt, model, number, property, reduce, semantics, solve,
};

pub mod report;

pub mod api;
