//! An exact answer, and its stable text.

use std::fmt;
use std::marker::PhantomData;

use super::{Dynamic, Vocabulary};
use crate::geometry::{Infimum, Region};
use crate::report::{ArrivalTime, Constraint, Optimum};
use crate::solve::{Limits, Outcome, Problem, Question, Stats};

/// The exact answer to a question about the model `M`.
///
/// It displays as text for a snapshot, which holds no timing and no count. Two answers are equal
/// if their optima are equal and their constraints are the same set.
#[derive(Clone)]
pub struct Answer<M = Dynamic> {
    pub(super) problem: Problem,
    optimum: Option<Optimum>,
    constraint: Constraint,
    pub(super) arrival: Option<ArrivalTime>,
    /// For the search for a witness.
    pub(super) limits: Limits,
    stats: Stats,
    vocabulary: PhantomData<fn() -> M>,
}

impl<M> Answer<M> {
    pub(super) fn new(problem: Problem, outcome: Outcome, limits: Limits) -> Self {
        let is_exact = outcome.stopped.is_none();
        let optimum = outcome.optimum.map(|infimum| optimum(problem.question, &infimum));
        let arrival = (problem.question == Question::Arrival)
            .then(|| ArrivalTime::from_region(&problem.network.params, outcome.region.clone()));
        let constraint = constraint(&problem, outcome.region);
        let least_time = arrival.as_ref().filter(|_| is_exact).and_then(ArrivalTime::optimum);
        let (optimum, stats) = (optimum.or(least_time), outcome.stats);
        Answer { problem, optimum, constraint, arrival, limits, stats, vocabulary: PhantomData }
    }

    /// The least time, or the least or greatest value of the parameter. `None` if the target is
    /// unreachable, and for `reach` and `safe`.
    pub fn optimum(&self) -> Option<&Optimum> {
        self.optimum.as_ref()
    }

    /// The valuations asked for. It includes the parameters' own ranges.
    pub fn constraint(&self) -> &Constraint {
        &self.constraint
    }

    /// One valuation of the constraint, unless that is empty.
    pub fn sample(&self) -> Option<M::Valuation>
    where
        M: Vocabulary,
    {
        self.constraint.sample().map(M::valuation)
    }

    /// The work that the search did.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// What is optimised, if anything is: `minimal time`, `maximal p`.
    pub(super) fn objective(&self) -> Option<String> {
        let params = &self.problem.network.params;
        match self.problem.question {
            Question::Reach | Question::Safe | Question::Arrival => None,
            Question::MinTime => Some("minimal time".into()),
            Question::MinParam(param) => Some(format!("minimal {}", params[param])),
            Question::MaxParam(param) => Some(format!("maximal {}", params[param])),
        }
    }

    /// What holds under the valuations of the constraint.
    pub(super) fn meaning(&self) -> String {
        match (self.problem.question, &self.problem.options.slack, &self.optimum) {
            (Question::Reach | Question::Arrival, ..) => "reachable".into(),
            (Question::Safe, ..) => "safe".into(),
            (_, Some(slack), _) => format!("within {slack} of it"),
            (Question::MinTime, _, Some(Optimum::Above(_))) => "approached".into(),
            _ => "attained".into(),
        }
    }
}

/// The optimum of a question, from the engine's bound.
pub(super) fn optimum(question: Question, infimum: &Infimum) -> Optimum {
    match question {
        Question::MaxParam(_) => Optimum::maximum(infimum),
        _ => Optimum::minimum(infimum),
    }
}

/// A region of the engine's over the names of the parameters that the answer keeps.
pub(super) fn constraint(problem: &Problem, region: Region) -> Constraint {
    let params = &problem.network.params;
    if problem.question == Question::Arrival {
        return ArrivalTime::valuations(params, region);
    }
    let whole = Constraint::from_region(params, region);
    match &problem.options.projection {
        Some(kept) => whole.project(kept.iter().map(|param| &params[*param])),
        None => whole,
    }
}

impl<M> fmt::Display for Answer<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(arrival) = &self.arrival {
            return write!(f, "arrival time:\n{arrival}");
        }
        match (self.objective(), &self.optimum) {
            (None, _) => {}
            (Some(objective), None) => {
                return write!(f, "{objective}: none, the target is unreachable");
            }
            (Some(objective), Some(Optimum::Unbounded)) => {
                return write!(f, "{objective}: unbounded");
            }
            (Some(objective), Some(optimum)) => writeln!(f, "{objective}: {optimum}")?,
        }
        let options = &self.problem.options;
        let part = if options.first && !self.constraint.is_empty() { " at least" } else { "" };
        write!(f, "{}{part} when:\n{}", self.meaning(), self.constraint)?;
        if self.optimum.as_ref().is_some_and(|it| !it.is_attained()) && options.slack.is_none() {
            f.write_str(
                "\nnote: no run attains this bound; ask with a slack for those that come close",
            )?;
        }
        Ok(())
    }
}

impl<M> fmt::Debug for Answer<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Answer { optimum, constraint, .. } = self;
        f.debug_struct("Answer").field("optimum", optimum).field("constraint", constraint).finish()
    }
}

impl<M, N> PartialEq<Answer<N>> for Answer<M> {
    fn eq(&self, other: &Answer<N>) -> bool {
        self.optimum == other.optimum
            && self.constraint == other.constraint
            && self.arrival == other.arrival
    }
}

impl<M> Eq for Answer<M> {}
