//! A search that ended before it had the whole answer.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use super::Answer;
use crate::interrupt::Alarm;
use crate::model::names::Shared;
use crate::query::OptimumBounds;
use crate::query::advice::{Advice, Spelling, Stop};
use crate::report::{ArrivalTime, Constraint, Length, Optimum};
use crate::solve::{Limits, Stats, StopReason, Synthesis};

/// What a stopped search has proven, what it leaves open, and the means to go on.
///
/// The true constraint holds all of [`proven`](Stopped::proven), and lies within that and
/// [`undecided`](Stopped::undecided) together. It displays as this partial answer.
///
/// ```
#[doc = kettle!()]
/// let error = kettle.reach(Water::Served).max_states(1).run().unwrap_err();
/// let stopped = error.stopped().unwrap();
/// assert!(stopped.proven().is_empty() && !stopped.undecided().is_empty());
/// assert!(!stopped.resume().run()?.constraint().is_empty());
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone)]
pub struct Stopped {
    /// Never handed out, since it is not exact.
    pub(crate) partial: Answer,
    pub(crate) reason: StopReason,
    pub(crate) undecided: Constraint,
    pub(crate) bounds: OptimumBounds,
    pub(crate) shared: Arc<Shared>,
    pub(crate) limits: Limits,
    pub(crate) paused: Paused,
    /// Kept, since each display of the error shows it.
    pub(crate) advice: OnceLock<String>,
}

/// A search that can be resumed once. Whoever comes second starts afresh.
#[derive(Clone, Default)]
pub(crate) struct Paused(Arc<Mutex<Option<Synthesis>>>);

impl Paused {
    pub fn new(synthesis: Synthesis) -> Paused {
        Paused(Arc::new(Mutex::new(Some(synthesis))))
    }

    pub fn take(self) -> Option<Synthesis> {
        self.0.lock().ok()?.take()
    }
}

impl Stopped {
    /// Why the search stopped.
    pub fn reason(&self) -> StopReason {
        self.reason
    }

    /// The valuations proven to be in the answer. For an optimum, none until that is proven.
    pub fn proven(&self) -> &Constraint {
        self.partial.constraint()
    }

    /// The valuations that may yet turn out to be in the answer.
    pub fn undecided(&self) -> &Constraint {
        &self.undecided
    }

    /// The optimum, if it is proven and only the constraint is incomplete.
    pub fn proven_optimum(&self) -> Option<&Optimum> {
        self.partial.optimum()
    }

    /// Between what the optimum lies.
    pub fn bounds(&self) -> &OptimumBounds {
        &self.bounds
    }

    /// What may let the search end, fitted to the model: which parameter to bound or to fix, and
    /// whether the search is sure to end. The text is for people, and may change.
    pub fn advice(&self) -> String {
        self.advice.get_or_init(|| self.advice_in(Spelling::Rust, &Advice::patience())).clone()
    }

    /// The advice, with options spelt for a front end. Once `alarm` has rung, it says less.
    #[doc(hidden)]
    pub fn advice_in(&self, spelling: Spelling, alarm: &Alarm) -> String {
        let stop = Stop { reason: self.reason, proven: self.proven(), undecided: &self.undecided };
        Advice::new(&self.partial.problem, Some(stop), alarm).text(spelling)
    }

    /// The work that the search has done.
    pub fn stats(&self) -> &Stats {
        self.partial.stats()
    }

    /// The least time under the [`proven`](Stopped::proven) valuations, if the question was
    /// `arrival`.
    pub fn proven_arrival_time(&self) -> Option<&ArrivalTime> {
        self.partial.arrival_time()
    }

    /// For the question `worst_time`, the part of the function that is proven.
    pub fn proven_worst_time(&self) -> Option<&ArrivalTime> {
        self.partial.worst_time()
    }
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, Length::Whole)
    }
}

impl Stopped {
    /// The text for a screen, if the whole is too long for one.
    #[doc(hidden)]
    pub fn abridged(&self) -> Option<String> {
        let is_long =
            self.partial.is_long() || Length::Abridged.cuts(self.undecided.pieces().len());
        is_long.then(|| fmt::from_fn(|f| self.write(f, Length::Abridged)).to_string())
    }

    pub(crate) fn write(&self, f: &mut fmt::Formatter<'_>, length: Length) -> fmt::Result {
        writeln!(f, "partial answer: {}", self.reason)?;
        match (self.partial.objective(), self.proven_optimum()) {
            (None, _) => {}
            (Some(objective), Some(optimum)) => writeln!(f, "{objective}: {optimum}")?,
            (Some(objective), None) => writeln!(f, "{objective}: undecided; {}", self.bounds)?,
        }
        match &self.partial.arrival {
            Some(time) if self.proven().is_empty() => {
                writeln!(f, "{}: none is proven", time.measure())?
            }
            Some(time) => {
                writeln!(f, "{}, where it is proven:\n{}", time.measure(), time.text(length))?
            }
            None => writeln!(
                f,
                "{} at least when:\n{}",
                self.partial.meaning(),
                self.proven().text(length)
            )?,
        }
        write!(f, "undecided when:\n{}", self.undecided.text(length))
    }
}

impl fmt::Debug for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
