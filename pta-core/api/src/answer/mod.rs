//! What a user gets: an exact answer, and its stable text.

mod assertions;
mod confirm;
#[cfg(feature = "serde")]
mod json;
mod margins;
mod pictures;
pub(crate) mod stopped;
mod witness;

pub use self::confirm::Confirmation;
pub use self::stopped::Stopped;
use std::fmt;
use std::marker::PhantomData;

use crate::geometry::{Infimum, Region};
use crate::model::{Dynamic, Vocabulary};
use crate::number::Number;
use crate::property::{Property, Question, Shape};
use crate::report::{ArrivalTime, Constraint, Length, Measure, Optimum};
use crate::solve::{Limits, Outcome, Problem, Stats, domain};
use crate::syntax::Printer;

/// The exact answer to a question about the model `M`.
///
/// It displays as text for a snapshot, which holds no timing and no count. Two answers are equal
/// if their optima are equal and their constraints are the same set.
///
/// ```
#[doc = kettle!()]
/// let fastest = kettle.min_time(Water::Served).run()?;
/// assert_eq!(fastest.to_string(), "minimal time: 3\nattained when:\nheat == 3 && 3 <= cutoff && cutoff <= 20");
/// assert_eq!(fastest.point().unwrap().heat, 3);
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone)]
pub struct Answer<M = Dynamic> {
    pub(crate) problem: Problem,
    optimum: Option<Optimum>,
    pub(crate) constraint: Constraint,
    pub(crate) arrival: Option<ArrivalTime>,
    /// For the search for a witness.
    pub(crate) limits: Limits,
    /// A valuation under which there is a witness, if the search has noted one.
    pub(crate) example: Option<Vec<Number>>,
    /// Whether the search for a witness gives no notice.
    pub(crate) is_quiet: bool,
    warnings: Vec<String>,
    stats: Stats,
    vocabulary: PhantomData<fn() -> M>,
}

impl<M> Answer<M> {
    pub(crate) fn new(problem: &Problem, outcome: Outcome, limits: &Limits) -> Self {
        let Outcome { optimum: infimum, region, stopped, example, warnings, stats } = outcome;
        let question = problem.property.question;
        let measure = match question.signature().result {
            Shape::ArrivalTime => Some(Measure::Arrival),
            Shape::WorstTime => Some(Measure::Worst),
            Shape::Set | Shape::Minimum | Shape::Maximum => None,
        };
        let params = &problem.network.params;
        let arrival =
            measure.map(|measure| ArrivalTime::measuring(measure, params, region.clone()));
        let least_time =
            arrival.as_ref().filter(|_| stopped.is_none()).and_then(ArrivalTime::optimum);
        Answer {
            problem: problem.clone(),
            optimum: infimum.map(|infimum| optimum(question, &infimum)).or(least_time),
            constraint: constraint(problem, region),
            limits: limits.clone(),
            is_quiet: true,
            vocabulary: PhantomData,
            arrival,
            example,
            warnings,
            stats,
        }
    }

    pub(crate) fn worked_out_if(self, is_wanted: bool) -> Self {
        if is_wanted { Answer { constraint: self.constraint.worked_out(), ..self } } else { self }
    }

    /// The least or greatest time or value. `None` if the target is unreachable or never
    /// guaranteed, and for a question that has no optimum.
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

    /// The valuation of [`sample`](Answer::sample), with values that compare with numbers:
    /// `point.p == 1` or, for a model made at run time, `point["p"] == 1`.
    pub fn point(&self) -> Option<M::Point>
    where
        M: Vocabulary,
    {
        self.constraint.sample().map(M::point)
    }

    /// The valuations that the question was about: those of the model, under its `fix` and
    /// `assume`.
    pub(crate) fn domain(&self) -> Constraint {
        let whole = Constraint::from_region(&self.problem.network.params, domain(&self.problem));
        whole.project(self.constraint.params())
    }

    /// The least time under each valuation, if the question was `arrival`.
    pub fn arrival_time(&self) -> Option<&ArrivalTime> {
        self.arrival.as_ref().filter(|function| function.measure() == Measure::Arrival)
    }

    /// The time by which every run has arrived under each valuation, if the question was
    /// `worst_time`.
    pub fn worst_time(&self) -> Option<&ArrivalTime> {
        self.arrival.as_ref().filter(|function| function.measure() == Measure::Worst)
    }

    /// What makes the answer suspect, one message for each: a model that cannot start, a fixed
    /// value outside its range, a target that can never hold, a time-lock under a safe valuation.
    /// They are no part of its text, and `run` has written them to standard error unless it was
    /// `quiet`.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The work that the search did.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// What is optimised, if anything is: `minimal time`, `maximal p`.
    pub(crate) fn objective(&self) -> Option<String> {
        let Property { question, param, term, .. } = &self.problem.property;
        let term = || {
            term.as_ref()
                .map(|term| Printer(&self.problem.network).linear(term))
                .unwrap_or_default()
        };
        let param = || param.map_or("", |param| &self.problem.network.params[param]);
        match question {
            Question::MinTime => Some("minimal time".into()),
            Question::MinParam => Some(format!("minimal {}", param())),
            Question::MaxParam => Some(format!("maximal {}", param())),
            Question::MaxTime => Some("maximal time".into()),
            Question::MinWorstTime => Some("minimal worst time".into()),
            Question::MinValue => Some(format!("minimal {}", term())),
            Question::MaxValue => Some(format!("maximal {}", term())),
            Question::Reach
            | Question::Safe
            | Question::WorstTime
            | Question::Arrival
            | Question::DeadlockFree
            | Question::TimelockFree
            | Question::Cycle
            | Question::Inevitable
            | Question::LeadsTo
            | Question::SameBehaviour
            | Question::Satisfies
            | Question::Temporal
            | Question::Valid => None,
        }
    }

    /// What holds under the valuations of the constraint.
    pub(crate) fn meaning(&self) -> String {
        let Property { question, slack, within, .. } = &self.problem.property;
        let within = within
            .as_ref()
            .map(|bound| format!(" within {}", Printer(&self.problem.network).linear(bound)));
        let best = |open: &str| match (slack, &self.optimum) {
            (Some(slack), _) => format!("within {slack} of it"),
            (None, Some(Optimum::Above(_) | Optimum::Below(_))) => open.into(),
            (None, _) => "attained".into(),
        };
        match question {
            Question::Reach | Question::Arrival => "reachable".into(),
            Question::Safe | Question::Satisfies => "safe".into(),
            Question::SameBehaviour => "the same behaviour".into(),
            Question::Temporal => "the formula holds".into(),
            Question::Valid => "the model can start".into(),
            Question::WorstTime => "guaranteed".into(),
            Question::MinTime | Question::MaxTime | Question::MinValue | Question::MaxValue => {
                best("approached")
            }
            Question::MinParam | Question::MaxParam | Question::MinWorstTime => best("attained"),
            Question::DeadlockFree => "deadlock-free".into(),
            Question::TimelockFree => "timelock-free".into(),
            Question::Cycle => "a cycle exists".into(),
            Question::Inevitable => format!("inevitable{}", within.unwrap_or_default()),
            Question::LeadsTo => format!("the target follows{}", within.unwrap_or_default()),
        }
    }
}

/// The optimum of a question, from the engine's bound.
pub(crate) fn optimum(question: Question, infimum: &Infimum) -> Optimum {
    if question.maximises() { Optimum::maximum(infimum) } else { Optimum::minimum(infimum) }
}

/// A region of the engine's over the names of the parameters that the answer keeps.
pub(crate) fn constraint(problem: &Problem, region: Region) -> Constraint {
    let params = &problem.network.params;
    if problem.property.question.is_a_function() {
        return ArrivalTime::valuations(params, region);
    }
    let whole = Constraint::from_region(params, region);
    match &problem.property.projection {
        Some(kept) => whole.project(kept.iter().map(|param| &params[*param])),
        None => whole,
    }
}

impl<M> fmt::Display for Answer<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, Length::Whole)
    }
}

impl<M> Answer<M> {
    /// The text for a screen, if the whole is too long for one.
    #[doc(hidden)]
    pub fn abridged(&self) -> Option<String> {
        self.is_long().then(|| fmt::from_fn(|f| self.write(f, Length::Abridged)).to_string())
    }

    pub(crate) fn is_long(&self) -> bool {
        let pieces = self.arrival.as_ref().map(|time| time.pieces().len());
        Length::Abridged.cuts(pieces.unwrap_or_else(|| self.constraint.pieces().len()))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, length: Length) -> fmt::Result {
        if let Some(arrival) = &self.arrival {
            return write!(f, "{}:\n{}", arrival.measure(), arrival.text(length));
        }
        match (self.objective(), &self.optimum) {
            (None, _) => {}
            (Some(objective), None) if !self.problem.property.is_existential() => {
                return write!(f, "{objective}: none, no valuation guarantees the target");
            }
            (Some(objective), None) => {
                return write!(f, "{objective}: none, the target is unreachable");
            }
            (Some(objective), Some(Optimum::Unbounded)) => {
                return write!(f, "{objective}: unbounded");
            }
            (Some(objective), Some(optimum)) => writeln!(f, "{objective}: {optimum}")?,
        }
        let options = &self.problem.property;
        let part =
            if options.is_witness_mode() && !self.constraint.is_empty() { " at least" } else { "" };
        write!(f, "{}{part} when:\n{}", self.meaning(), self.constraint.text(length))?;
        if self.optimum.as_ref().is_some_and(|optimum| !optimum.is_attained())
            && options.slack.is_none()
        {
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
