//! A search that ended before it had the whole answer.

use std::fmt;
use std::sync::{Arc, Mutex};

use super::answer::constraint;
use super::{Answer, Error, Model, OptimumBounds, Query};
use crate::report::{Constraint, Optimum};
use crate::solve::{self, Limits, Stats, StopReason, Synthesis};

/// What a stopped search has proven, what it leaves open, and the means to go on.
///
/// The true constraint holds all of [`proven`](Stopped::proven), and lies within that and
/// [`undecided`](Stopped::undecided) together. It displays as this partial answer.
#[derive(Clone)]
pub struct Stopped {
    /// Never handed out, since it is not exact.
    pub(super) partial: Answer,
    reason: StopReason,
    undecided: Constraint,
    bounds: OptimumBounds,
    limits: Limits,
    paused: Paused,
}

/// A search that can be resumed once. Whoever comes second starts afresh.
#[derive(Clone, Default)]
pub(super) struct Paused(Arc<Mutex<Option<Synthesis>>>);

impl Paused {
    pub fn take(self) -> Option<Synthesis> {
        self.0.lock().ok()?.take()
    }
}

impl Stopped {
    pub(super) fn new(
        partial: Answer,
        open: solve::Stopped,
        limits: Limits,
        synthesis: Synthesis,
    ) -> Stopped {
        Stopped {
            reason: open.reason,
            undecided: constraint(&partial.problem, open.undecided),
            bounds: OptimumBounds::new(partial.problem.question, &open.bounds),
            partial,
            limits,
            paused: Paused(Arc::new(Mutex::new(Some(synthesis)))),
        }
    }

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

    /// The work that the search has done.
    pub fn stats(&self) -> &Stats {
        self.partial.stats()
    }

    /// The question again, to go on from where the search stopped.
    ///
    /// The limit that stopped it is lifted, and the others stay. Set new limits before `run`; any
    /// other option changes the question, and the search starts afresh. For an answer with a
    /// macro's types, use [`Model::resume`].
    pub fn resume(&self) -> Query<'static> {
        self.query()
    }

    fn query<M>(&self) -> Query<'static, M> {
        let mut limits = self.limits.clone();
        match self.reason {
            StopReason::Timeout => limits.timeout = None,
            StopReason::MaxStates => limits.max_states = None,
            StopReason::MaxMemory => limits.max_memory = None,
            StopReason::Cancelled => limits.cancel = None,
        }
        Query::resuming(Ok(self.partial.problem.clone()), limits, self.paused.clone())
    }
}

impl<M> Model<M> {
    /// Like [`Stopped::resume`], for a search of this model, with this model's types.
    pub fn resume(&self, stopped: &Stopped) -> Query<'static, M> {
        let mut query = stopped.query();
        if !Arc::ptr_eq(&self.shared.network, &stopped.partial.problem.network) {
            query.problem = Err(Error::Question("the stopped search is of another model".into()));
        }
        query
    }
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "partial answer: {}", self.reason)?;
        match (self.partial.objective(), self.proven_optimum()) {
            (None, _) => {}
            (Some(objective), Some(optimum)) => writeln!(f, "{objective}: {optimum}")?,
            (Some(objective), None) => writeln!(f, "{objective}: undecided; {}", self.bounds)?,
        }
        match self.proven_arrival_time() {
            Some(_) if self.proven().is_empty() => writeln!(f, "arrival time: none is proven")?,
            Some(arrival) => writeln!(f, "arrival time, where it is proven:\n{arrival}")?,
            None => writeln!(f, "{} at least when:\n{}", self.partial.meaning(), self.proven())?,
        }
        write!(f, "undecided when:\n{}", self.undecided)
    }
}

impl fmt::Debug for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
