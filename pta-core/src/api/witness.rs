//! From an answer to a run that shows it.

use super::target::param_id;
use super::{Answer, Error};
use crate::geometry::Infimum;
use crate::model::simulation::SimulationError;
use crate::number::Number;
use crate::report::{Constraint, Optimum, Valuation, Witness};
use crate::solve::{Halt, NoTrace, Options, Outcome, Problem, Question, Synthesis, find_trace};

/// How close a run comes to an optimum that is not attained, if no slack is given.
const DEFAULT_SLACK: Number = Number::ONE;

impl<M> Answer<M> {
    /// A valuation and a run under it that reaches the target, unless there is none.
    ///
    /// The valuation is the constraint's [`sample`](Answer::sample), and the run attains the
    /// optimum or comes within the slack; where it is not attained and there is no slack, within
    /// 1. For `safe`, it is a run that breaks safety, under a valuation outside the constraint.
    ///
    /// # Errors
    ///
    /// [`Error::WitnessStopped`] if the further search that this takes reaches one of the
    /// question's limits.
    pub fn witness(&self) -> Result<Option<Witness>, Error> {
        let mut problem = self.problem.clone();
        let slack = problem.options.slack.clone();
        let valuation = match (problem.question, self.optimum()) {
            (Question::Safe, _) | (_, Some(Optimum::Unbounded)) => Valuation::new(),
            (Question::MinTime | Question::Arrival, Some(optimum)) => {
                let is_min_time = problem.question == Question::MinTime;
                hurry(&mut problem.options, optimum, slack.filter(|_| is_min_time));
                self.constraint().sample().filter(|_| is_min_time).unwrap_or_default()
            }
            (_, Some(Optimum::Above(_) | Optimum::Below(_))) if slack.is_none() => {
                problem.options.slack = Some(DEFAULT_SLACK);
                let near = self.some_part(&problem)?.region;
                Constraint::from_region(&problem.network.params, near).sample().unwrap_or_default()
            }
            _ => match self.constraint().sample() {
                Some(valuation) => valuation,
                None => return Ok(None),
            },
        };
        self.replayed(fixing(problem, &valuation)?)
    }

    /// A run under `valuation` that reaches the target by the question's deadline, unless there
    /// is none. For `safe` that is a run that breaks safety, and for `min_time` and `arrival` a
    /// fastest one. Parameters that the valuation leaves out get values that allow a run.
    ///
    /// # Errors
    ///
    /// [`Error::Question`] for a name that is no parameter, and else as for [`Answer::witness`].
    pub fn witness_at(&self, valuation: impl Into<Valuation>) -> Result<Option<Witness>, Error> {
        let valuation = valuation.into();
        let mut problem = fixing(self.problem.clone(), &valuation)?;
        if self.rules_out(&valuation) {
            return Ok(None);
        }
        if matches!(problem.question, Question::MinTime | Question::Arrival) {
            problem.question = Question::MinTime;
            let slack = problem.options.slack.take();
            let Some(least) = self.some_part(&problem)?.optimum else { return Ok(None) };
            let slack = slack.filter(|_| !Infimum::is_attained(&least));
            hurry(&mut problem.options, &Optimum::minimum(&least), slack);
        }
        self.replayed(problem)
    }

    /// Whether the answer itself says that there is no run, which a search might never show.
    fn rules_out(&self, valuation: &Valuation) -> bool {
        let Options { first, projection, .. } = &self.problem.options;
        match self.problem.question {
            Question::Safe => projection.is_none() && self.constraint().contains(valuation),
            Question::Reach if *first => self.constraint().is_empty(),
            Question::Reach | Question::Arrival => self.constraint().fixed(valuation).is_empty(),
            _ => self.optimum().is_none(),
        }
    }

    fn some_part(&self, problem: &Problem) -> Result<Outcome, Error> {
        let options = Options { first: true, ..problem.options.clone() };
        let mut synthesis = Synthesis::new(&Problem { options, ..problem.clone() })?;
        let outcome = synthesis.run(&self.limits, &mut |_| {})?;
        match &outcome.stopped {
            Some(stopped) => Err(Error::WitnessStopped(stopped.reason)),
            None => Ok(outcome),
        }
    }

    fn replayed(&self, problem: Problem) -> Result<Option<Witness>, Error> {
        Ok(find_trace(&problem, &self.limits)?.map(|trace| Witness::new(problem.network, trace)))
    }
}

fn fixing(mut problem: Problem, valuation: &Valuation) -> Result<Problem, Error> {
    for (name, value) in valuation.iter() {
        problem.options.fixed.push((param_id(&problem.network, name)?, value.into()));
    }
    Ok(problem)
}

/// Admits only the runs that attain the least time, or come within the slack of it.
fn hurry(options: &mut Options, least: &Optimum, slack: Option<Number>) {
    let room = slack.unwrap_or(if least.is_attained() { Number::ZERO } else { DEFAULT_SLACK });
    let latest = least.value().map(|time| Number::from(time) + room);
    options.deadline = options.deadline.take().into_iter().chain(latest).min();
}

impl From<NoTrace> for Error {
    fn from(cause: NoTrace) -> Error {
        match cause {
            NoTrace::Halt(Halt::Fault(error)) => error.into(),
            NoTrace::Halt(Halt::Stopped(reason)) => Error::WitnessStopped(reason),
            NoTrace::Refused(error @ SimulationError::Model { .. }) => {
                Error::Run(error.to_string())
            }
            NoTrace::Refused(error) => Error::Replay(error.to_string()),
            NoTrace::Spurious => {
                Error::Replay("its path does not lead to the target in time".into())
            }
        }
    }
}
