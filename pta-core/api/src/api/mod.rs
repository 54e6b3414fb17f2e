//! What users call: models, the questions that they take, and the answers. `pta` re-exports it.

mod advice;
mod answer;
mod assertions;
pub mod builder;
mod confirm;
mod convert;
mod decide;
pub mod environment;
mod error;
pub mod generated;
#[cfg(feature = "serde")]
mod json;
mod margins;
mod model;
mod names;
mod notice;
mod pattern;
mod pictures;
mod progress;
mod query;
mod questions;
mod run;
mod simulator;
mod stopped;
mod target;
mod typed;
mod vocabulary;
mod witness;

pub use advice::Spelling;
pub use answer::Answer;
pub use confirm::Confirmation;
pub use decide::{LU, OneClock};
pub use error::Error;
pub use model::Model;
pub use pattern::{IntoAction, Pattern};
pub use progress::{OptimumBounds, Progress};
pub use query::Query;
pub use simulator::{Simulator, Transition};
pub use stopped::Stopped;
pub use target::{IntoParam, IntoTarget, IntoTerm, Target};
pub use typed::TypedModel;
pub use vocabulary::{Dynamic, Vocabulary};
