//! The questions, one to a file, and what answers them.

mod arrival;
mod incumbent;
mod lu;
mod min_param;
mod min_time;
mod path;
mod problem;
mod reach;
mod reporter;
mod safe;
mod synthesis;
mod undecided;
mod witness;

pub use path::find_path;
pub use problem::{Bounds, Options, Outcome, Problem, Progress, Question, Stopped};
pub use synthesis::Synthesis;
pub(crate) use synthesis::at_most;
pub use witness::{NoTrace, Trace, find_trace};

pub use crate::explore::{Cancel, Halt, Limits, Stats, StopReason};
pub use crate::reduce::{Technique, Techniques};
pub use crate::semantics::RunError;
