//! What users call: models, the questions that they take, and the answers. `pta` re-exports it.

mod answer;
mod arrival;
mod convert;
mod decide;
mod error;
pub mod generated;
#[cfg(feature = "serde")]
mod json;
mod model;
mod pictures;
mod progress;
mod query;
mod simulator;
mod stopped;
mod target;
mod typed;
mod witness;

pub use answer::Answer;
pub use decide::{LU, OneClock};
pub use error::Error;
pub use model::{Dynamic, Model, Vocabulary};
pub use progress::{OptimumBounds, Progress};
pub use query::Query;
pub use simulator::{Simulator, Transition};
pub use stopped::Stopped;
pub use target::{IntoParam, IntoTarget, Target};
pub use typed::TypedModel;
