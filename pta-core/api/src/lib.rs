//! What users of the `pta` crate call, and the answers as they see them.
//!
//! Depend on `pta`. Only what it re-exports is stable; the rest is public here for its command and
//! its tests. Nothing here runs for every state, so a user's test build leaves it unoptimised.

use pta_core::{
    analysis, check, draft, explore, formats, geometry, interrupt, lower, network, number,
    property, reduce, semantics, simulation, solve, syntax,
};

/// The hidden start of an example: the model that [`model::Model`] shows, as `kettle`.
macro_rules! kettle {
    () => {
        "# pta::pta! { model Kettle { clock x; param heat in 3..=10, cutoff in 1..=20; action press, pour;
# automaton Water { initial loc Cold while x <= 0; loc Heating while x <= heat;
# loc Boiled while x <= cutoff; loc Dry, Served; Cold -> Heating on press;
# Heating -> Boiled when x == heat; Boiled -> Dry when x > 8; Boiled -> Served on pour; } } }
# use kettle::{Action, Param, Water};
# let kettle = Kettle::new();"
    };
}

pub mod answer;
pub mod error;
pub mod model;
pub mod query;
pub mod report;
