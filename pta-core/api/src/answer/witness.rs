//! From an answer to a run that shows it.

use std::sync::Arc;
use std::time::Duration;

use super::{Answer, optimum};
use crate::error::{Error, run_error};
use crate::model::names::param_id;
use crate::number::Number;
use crate::property::{Mode, Property, Question};
use crate::query::notice::PendingNotice;
use crate::report::{Constraint, Optimum, Valuation, Witness};
use crate::simulation::SimulationError;
use crate::solve::{Halt, Limits, NoTrace, Outcome, Problem, Synthesis, find_trace};

/// How close a run comes to an optimum that is not attained, if no slack is given.
const DEFAULT_SLACK: Number = Number::ONE;

impl<M> Answer<M> {
    /// A valuation and a run under it that shows the answer, unless there is none.
    ///
    /// For `reach` and the optima, the run reaches the target under the constraint's
    /// [`sample`](Answer::sample). It attains the optimum or comes within the slack; where that is
    /// not attained and there is no slack, within 1. For `cycle` it has a loop. For `safe` and the
    /// other questions about all runs it is a counter-example, under a valuation outside the
    /// constraint. For the worst times it is a slowest run under the best valuation or, if no
    /// valuation guarantees the target, one that never arrives. `same_behaviour` has none.
    ///
    /// # Errors
    ///
    /// [`Error::WitnessStopped`] if the further search that this takes reaches one of the
    /// question's limits.
    pub fn witness(&self) -> Result<Option<Witness>, Error> {
        let mut search = self.witness_search();
        let property = &self.problem.property;
        let valuation = match (property.question, self.optimum()) {
            (Question::WorstTime | Question::MinWorstTime, optimum) => {
                return self.witness_at(self.best_design(optimum)?);
            }
            (Question::SameBehaviour | Question::Valid, _) => None,
            (Question::Safe | Question::Satisfies, _) | (_, Some(Optimum::Unbounded)) => {
                Some(Valuation::new())
            }
            (Question::MaxTime | Question::MinValue | Question::MaxValue, Some(optimum)) => {
                let limit = tolerated(property, optimum, property.slack.clone());
                let valuation = self.best_design(Some(optimum))?;
                return search.fixing(&valuation)?.run(limit);
            }
            (Question::MinTime, Some(optimum)) => {
                hurry(&mut search.problem.property, optimum, property.slack.clone());
                Some(self.constraint().sample().unwrap_or_default())
            }
            (Question::Arrival, Some(optimum)) => {
                hurry(&mut search.problem.property, optimum, None);
                Some(Valuation::new())
            }
            (Question::MinParam | Question::MaxParam, Some(optimum))
                if property.slack.is_none() =>
            {
                Some(self.best_design(Some(optimum))?)
            }
            (
                Question::Reach
                | Question::MinTime
                | Question::Arrival
                | Question::MinParam
                | Question::MaxParam
                | Question::MaxTime
                | Question::MinValue
                | Question::MaxValue,
                _,
            ) => self.constraint().sample(),
            (
                Question::DeadlockFree
                | Question::TimelockFree
                | Question::Cycle
                | Question::Inevitable
                | Question::LeadsTo
                | Question::Temporal,
                _,
            ) => self.example(),
        };
        valuation.map_or(Ok(None), |valuation| search.fixing(&valuation)?.run(None))
    }

    /// A run under `valuation` of the kind that [`Answer::witness`] gives, unless there is none.
    /// For `min_time` and `arrival` it is a fastest one, and likewise the best for the other times
    /// and values; for the worst times, one that never arrives if there is one. Parameters that the
    /// valuation leaves out get values that allow a run.
    ///
    /// # Errors
    ///
    /// [`Error::Question`] for a name that is no parameter, and else as for [`Answer::witness`].
    pub fn witness_at(&self, valuation: impl Into<Valuation>) -> Result<Option<Witness>, Error> {
        self.witness_by(self.witness_search(), &valuation.into())
    }

    /// A witness that is sought without a notice, and for no more than so much time.
    pub(crate) fn witness_within(
        &self,
        valuation: &Valuation,
        time: Duration,
    ) -> Result<Option<Witness>, Error> {
        let timeout = self.limits.timeout.into_iter().chain([time]).min();
        let limits = Limits { timeout, ..self.limits.clone() }.started();
        self.witness_by(
            WitnessSearch { problem: self.problem.clone(), limits, _notice: None },
            valuation,
        )
    }

    fn witness_by(
        &self,
        search: WitnessSearch,
        valuation: &Valuation,
    ) -> Result<Option<Witness>, Error> {
        let mut search = search.fixing(valuation)?;
        if self.rules_out(valuation) {
            return Ok(None);
        }
        // A deadline keeps a run to the least time, and any other optimum needs a limit of its own.
        let (optimised, takes_a_deadline) = match self.problem.property.question {
            Question::MinTime | Question::Arrival => (Question::MinTime, true),
            own @ (Question::MaxTime | Question::MinValue | Question::MaxValue) => (own, false),
            Question::WorstTime | Question::MinWorstTime => {
                if let Some(run) = search.clone().run(None)? {
                    return Ok(Some(run));
                }
                (Question::MaxTime, false)
            }
            Question::Reach
            | Question::Safe
            | Question::MinParam
            | Question::MaxParam
            | Question::DeadlockFree
            | Question::TimelockFree
            | Question::Cycle
            | Question::Inevitable
            | Question::LeadsTo
            | Question::Satisfies
            | Question::Temporal => return search.run(None),
            Question::SameBehaviour | Question::Valid => return Ok(None),
        };
        search.problem.property.question = optimised;
        let Some(least) = search.some_part(|property| property.slack = None)?.optimum else {
            return Ok(None);
        };
        let best = optimum(optimised, &least);
        let slack = self.problem.property.slack.clone().filter(|_| !least.is_attained());
        if takes_a_deadline {
            hurry(&mut search.problem.property, &best, slack);
            return search.run(None);
        }
        let limit = tolerated(&search.problem.property, &best, slack.clone());
        let good = search.some_part(|property| property.slack = Some(room(&best, slack)))?.region;
        let rest = Constraint::from_region(&self.problem.network.params, good)
            .sample()
            .unwrap_or_default();
        search.fixing(&rest)?.run(limit)
    }

    /// A valuation that has the optimum or comes near it; an empty one if there is no optimum.
    fn best_design(&self, optimum: Option<&Optimum>) -> Result<Valuation, Error> {
        let Some((optimum, value)) = optimum.and_then(|optimum| Some((optimum, optimum.value()?)))
        else {
            return Ok(Valuation::new());
        };
        let good = match &self.arrival {
            Some(time) => time.by(value + room(optimum, None).to_rational()),
            None if !self.constraint().is_empty() => self.constraint().clone(),
            None => {
                let near = self
                    .witness_search()
                    .some_part(|property| property.slack = Some(DEFAULT_SLACK))?
                    .region;
                Constraint::from_region(&self.problem.network.params, near)
            }
        };
        Ok(good.sample().unwrap_or_default())
    }

    fn witness_search(&self) -> WitnessSearch {
        let _notice = PendingNotice::start(
            "the search for a witness to",
            &self.problem,
            &self.limits,
            self.is_quiet,
        );
        WitnessSearch { problem: self.problem.clone(), limits: self.limits.started(), _notice }
    }

    /// A valuation under which there is a run: an empty one if that is still to be found out.
    fn example(&self) -> Option<Valuation> {
        let (params, property) = (&self.problem.network.params, &self.problem.property);
        match &self.example {
            Some(values) => {
                Some(params.iter().zip(values.iter().map(Number::to_rational)).collect())
            }
            None if property.is_existential() => self.constraint().sample(),
            None => property.is_witness_mode().then(Valuation::new),
        }
    }

    /// Whether the answer itself says that there is no run, which a search might never show.
    fn rules_out(&self, valuation: &Valuation) -> bool {
        let property = &self.problem.property;
        match property.question {
            Question::Temporal if property.is_existential() => {
                self.constraint().is_empty()
                    || (!property.is_witness_mode()
                        && self.constraint().fixed(valuation).is_empty())
            }
            Question::SameBehaviour | Question::Valid => true,
            Question::Temporal
            | Question::Satisfies
            | Question::Safe
            | Question::DeadlockFree
            | Question::TimelockFree
            | Question::Inevitable
            | Question::LeadsTo => {
                property.projection.is_none() && self.constraint().contains(valuation)
            }
            Question::Reach | Question::Cycle if property.is_witness_mode() => {
                self.constraint().is_empty()
            }
            Question::Reach | Question::Cycle | Question::Arrival => {
                self.constraint().fixed(valuation).is_empty()
            }
            Question::MinTime
            | Question::MinParam
            | Question::MaxParam
            | Question::MaxTime
            | Question::MinValue
            | Question::MaxValue => self.optimum().is_none(),
            Question::WorstTime | Question::MinWorstTime => false,
        }
    }
}

/// The searches for one witness, which share the question's limit on time.
#[derive(Clone)]
struct WitnessSearch {
    problem: Problem,
    limits: Limits,
    _notice: Option<Arc<PendingNotice>>,
}

impl WitnessSearch {
    fn fixing(mut self, valuation: &Valuation) -> Result<WitnessSearch, Error> {
        for (name, value) in valuation.iter() {
            self.problem
                .property
                .fixed
                .push((param_id(&self.problem.network, name)?, value.into()));
        }
        Ok(self)
    }

    /// Some part of the answer to a like question.
    fn some_part(&self, change: impl FnOnce(&mut Property)) -> Result<Outcome, Error> {
        let problem = self.problem.asking(change).asking(|property| property.mode = Mode::First);
        let outcome = Synthesis::new(&problem).run(&self.limits, &mut |_| {});
        let outcome = outcome.map_err(|fault| run_error(&problem, &self.limits, fault))?;
        match &outcome.stopped {
            Some(stopped) => Err(Error::WitnessStopped(stopped.reason)),
            None => Ok(outcome),
        }
    }

    /// A run of those sought, whose objective is at most `limit`.
    fn run(self, limit: Option<Number>) -> Result<Option<Witness>, Error> {
        let WitnessSearch { mut problem, limits, _notice } = self;
        let question = &mut problem.property.question;
        *question = match *question {
            Question::Reach
            | Question::Safe
            | Question::MinTime
            | Question::Arrival
            | Question::MinParam
            | Question::MaxParam => Question::Reach,
            Question::WorstTime | Question::MinWorstTime => Question::Inevitable,
            own @ (Question::MaxTime
            | Question::MinValue
            | Question::MaxValue
            | Question::DeadlockFree
            | Question::TimelockFree
            | Question::Cycle
            | Question::Inevitable
            | Question::LeadsTo
            | Question::SameBehaviour
            | Question::Satisfies
            | Question::Temporal
            | Question::Valid) => own,
        };
        match find_trace(&problem, limit.as_ref(), &limits) {
            Ok(trace) => Ok(trace.map(|trace| {
                Witness::new(problem.network, trace).bounded_by(problem.property.within.as_ref())
            })),
            Err(NoTrace::Halt(Halt::Fault(fault))) => Err(run_error(&problem, &limits, fault)),
            Err(NoTrace::Halt(Halt::Stopped(reason))) => Err(Error::WitnessStopped(reason)),
            Err(NoTrace::Refused(error @ SimulationError::Model { .. })) => {
                Err(Error::Run(error.to_string()))
            }
            Err(NoTrace::Refused(error)) => Err(Error::Replay(error.to_string())),
            Err(NoTrace::NoLoop) => Err(Error::NoLoop),
            Err(NoTrace::Spurious) => {
                Err(Error::Replay("its path does not end as it should".into()))
            }
        }
    }
}

/// How far from an optimum a run may be.
fn room(optimum: &Optimum, slack: Option<Number>) -> Number {
    slack.unwrap_or(if optimum.is_attained() { Number::ZERO } else { DEFAULT_SLACK })
}

/// The greatest value that the engine's objective may then have, unless the optimum is unbounded.
fn tolerated(property: &Property, optimum: &Optimum, slack: Option<Number>) -> Option<Number> {
    let value = Number::from(optimum.value()?);
    Some(if property.question.maximises() { -value } else { value } + room(optimum, slack))
}

/// Admits only the runs that attain the least time, or come within the slack of it.
fn hurry(property: &mut Property, least: &Optimum, slack: Option<Number>) {
    let latest = tolerated(property, least, slack);
    property.deadline = property.deadline.take().into_iter().chain(latest).min();
}
