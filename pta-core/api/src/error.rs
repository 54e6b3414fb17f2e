//! Why there is no exact answer.

use std::fmt;

use crate::answer::Stopped;
use crate::model::names::Mistake;
use crate::report::{Length, ParseConstraintError, Valuation, Witness};
use crate::solve::{Fault, Limits, Problem, StopReason, trace_to_fault};

/// Why there is no model, or no exact answer. The texts are for people, and may change.
///
/// ```
#[doc = kettle!()]
/// let error = kettle.reach(Water::Served).slack(-1).run().unwrap_err();
/// assert!(matches!(error, pta::Error::Question(_)));
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A model could not be read, is not well-formed, or is broken by a value from Rust.
    #[error("{0}")]
    Model(String),
    /// A question names what its model lacks, or has an option that makes no sense.
    #[error("{0}")]
    Question(String),
    /// A `decide_…` question was put to a model outside its class.
    #[error("{0}")]
    Class(String),
    /// A run of the model does what has no meaning, such as taking a variable out of its range.
    /// The text has a valuation and the steps that lead there.
    #[error("{0}")]
    Run(String),
    /// A valuation lies outside an answer. The text tells which inequality it breaks, and the
    /// nearest value of each parameter that would do.
    #[error("{0}")]
    Outside(String),
    /// The search for a witness reached a limit or was cancelled. The answer itself stands.
    #[error("the search for a witness stopped: {0}")]
    WitnessStopped(StopReason),
    /// The answer stands, but its endless runs may never repeat their steps, and no witness was
    /// found.
    #[error("no loop of steps was found that an endless run can repeat")]
    NoLoop,
    /// The simulator refused a run that the engine found. This is a bug in `pta`.
    #[error("the run that was found does not replay, which is a bug in pta: {0}")]
    Replay(String),
    /// [`Answer::confirm`](crate::answer::Answer::confirm) found that a plain search contradicts
    /// the answer. This is a bug in `pta`.
    #[error("the answer is not confirmed, which is a bug in pta: {0}")]
    Refuted(String),
    /// The search reached a limit or was cancelled. The text has [advice](Stopped::advice).
    #[error("the search stopped before it had the whole answer: {}\n{}", .0.reason(), .0.advice())]
    Stopped(Box<Stopped>),
}

impl Error {
    /// What is proven so far, if a search was stopped.
    pub fn stopped(&self) -> Option<&Stopped> {
        match self {
            Error::Stopped(stopped) => Some(stopped),
            _ => None,
        }
    }
}

impl From<Mistake> for Error {
    fn from(Mistake(text): Mistake) -> Error {
        Error::Question(text)
    }
}

/// An error of the model, with a run that meets it if the limits allow one to be found.
pub(crate) fn run_error(problem: &Problem, limits: &Limits, fault: Box<Fault>) -> Error {
    let (fault, trace) = trace_to_fault(problem, limits, fault);
    let params = problem.network.params.iter();
    let values = params
        .zip(fault.valuation.iter().flatten())
        .map(|(name, value)| (name, value.to_rational()));
    Error::Run(match (trace, values.collect::<Valuation>()) {
        (Some(trace), _) => {
            format!("{}\n{}", fault.error, Witness::new(problem.network.clone(), trace))
        }
        (None, valuation) if valuation.iter().len() > 0 => {
            format!("{}\nwith {valuation}", fault.error)
        }
        (None, _) => fault.error.to_string(),
    })
}

/// So that one test can use `?` on both its questions and the constraints that it expects.
impl From<ParseConstraintError> for Error {
    fn from(error: ParseConstraintError) -> Error {
        Error::Question(error.to_string())
    }
}

/// This is what `unwrap` and `main` show, so it reads as the message does.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Stopped(stopped) => {
                stopped.write(f, Length::Abridged)?;
                write!(f, "\n{}", stopped.advice())
            }
            _ => fmt::Display::fmt(self, f),
        }
    }
}
