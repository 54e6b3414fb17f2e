//! The questions, one to a file, and what answers them.
//!
//! "The paper" is André, Bloemen, Petrucci and van de Pol, *Minimal-Time Synthesis for Parametric
//! Timed Automata*, TACAS 2019.

mod arrival;
mod cycle;
mod cycles;
mod deadlock;
mod finder;
mod incumbent;
mod inevitable;
mod leads_to;
mod lu;
mod max_time;
mod min_param;
mod min_time;
mod min_worst_time;
mod optimum;
mod plan;
mod problem;
mod projection;
mod questions;
mod reach;
mod refuter;
mod reporter;
mod safe;
mod same_behaviour;
mod scout;
mod setting;
mod synthesis;
mod temporal;
mod undecided;
mod value;
mod warnings;
mod witness;
mod worst_time;

pub use lu::is_decided_as_lu;
pub use problem::{Bounds, Outcome, Problem, Progress, Stopped};
pub use questions::domain;
pub use same_behaviour::reference_point;
pub use setting::Setting;
pub use synthesis::Synthesis;
pub use witness::{Blocked, Ending, NoTrace, Trace, find_trace, trace_to_fault};

pub use crate::explore::{Cancel, Fault, Halt, Limits, Stats, StopReason};
pub use crate::reduce::{Technique, Techniques};
