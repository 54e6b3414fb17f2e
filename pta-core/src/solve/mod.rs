//! From a problem to its answer: the questions, the algorithms that answer them, the portfolio that
//! gives those their turns, and the witnesses.
//!
//! "The paper" is André, Bloemen, Petrucci and van de Pol, *Minimal-Time Synthesis for Parametric
//! Timed Automata*, TACAS 2019.

mod algorithm;
mod plan;
mod portfolio;
mod problem;
mod question;
mod synthesis;
mod warnings;
mod witness;

pub use portfolio::is_decided_as_lu;
pub use problem::{Bounds, Outcome, Problem, Progress, Stopped};
pub use question::{domain, graph, reference_point};
pub use synthesis::Synthesis;
pub use witness::{Blocked, Ending, NoTrace, Trace, find_trace, trace_to_fault};

pub use crate::explore::{Cancel, Fault, Halt, Limits, Stats, StopReason};
pub use crate::reduce::{Technique, Techniques};
