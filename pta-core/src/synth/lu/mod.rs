//! The decision procedure for L/U models: reachability and minimal time, sure to end.
//!
//! One valuation, perhaps at infinity, allows every run of every other. Under it the network is a
//! plain timed automaton, whose zones are finitely many once extrapolated. The time is not
//! extrapolated, but a zone is only ever bounded in it from below, by whole numbers: so among
//! endlessly many zones one would be included in an earlier one (Dickson's lemma).

mod dbm;
mod exploration;
mod horizons;
mod plain;
mod valuations;

use std::time::Duration;

use self::exploration::{Exploration, Interruption};
use self::plain::{Plain, Precision};
use super::synthesis::PROGRESS_INTERVAL;
use super::{Bounds, Outcome, Problem, Progress, Question, Stopped};
use crate::geometry::{Infimum, Region};
use crate::graph::{RunError, Technique};
use crate::model::best_valuation;
use crate::number::Number;
use crate::search::{Halt, Limits, Stats, Watch};

/// A question that the procedure answers, and the state of its search.
pub(super) struct Decision {
    problem: Problem,
    exploration: Exploration,
    elapsed: Duration,
}

impl Decision {
    /// The procedure, if it answers `problem`. It gives only a part of the constraint, and rests
    /// on inclusion and extrapolation.
    pub fn new(problem: &Problem) -> Option<Decision> {
        let Problem { network, question, options, .. } = problem;
        let needed = [Technique::Inclusion, Technique::Extrapolation];
        let applies = options.first
            && matches!(question, Question::Reach | Question::MinTime)
            && needed.into_iter().all(|technique| options.techniques.has(technique));
        let best = applies.then(|| best_valuation(network, &options.fixed))??;
        // A parameter may have been fixed at two different values.
        valuations::domain(problem)?;
        let plain = Plain::new(network.clone(), best, Precision::default());
        let exploration = Exploration::new(plain, problem, Stats::default());
        Some(Decision { problem: problem.clone(), exploration, elapsed: Duration::ZERO })
    }

    /// Like [`Synthesis::run`](super::Synthesis::run).
    pub fn run(
        &mut self,
        limits: &Limits,
        progress: &mut dyn FnMut(&Progress),
    ) -> Result<Outcome, RunError> {
        let watch = Watch::start(limits);
        let stopped = match self.search(&watch, progress) {
            Ok(()) => None,
            Err(Halt::Fault(error)) => return Err(error),
            Err(Halt::Stopped(reason)) => {
                let undecided = valuations::shown(&self.problem, valuations::domain(&self.problem));
                Some(Stopped { reason, undecided, bounds: self.bounds() })
            }
        };
        let (optimum, region) = match stopped {
            None => self.answer(),
            Some(_) => (None, valuations::shown(&self.problem, None)),
        };
        self.elapsed += watch.elapsed();
        let stats = Stats { elapsed: self.elapsed, ..self.exploration.stats() };
        Ok(Outcome { optimum, region, stopped, stats })
    }

    fn search(
        &mut self,
        watch: &Watch<'_>,
        progress: &mut dyn FnMut(&Progress),
    ) -> Result<(), Halt> {
        let mut due = Duration::ZERO;
        loop {
            let now = watch.elapsed();
            if now >= due {
                due = now + PROGRESS_INTERVAL;
                let stats = Stats { elapsed: self.elapsed + now, ..self.exploration.stats() };
                progress(&Progress { stats, bounds: self.bounds() });
            }
            match self.exploration.advance(watch) {
                Ok(true) => {}
                Ok(false) => return Ok(()),
                Err(Interruption::Halt(halt)) => return Err(halt),
                // Variables take finitely many values, so this happens finitely often.
                Err(Interruption::Unforeseen(constant)) => {
                    let plain = self.exploration.plain().admitting(&constant);
                    self.exploration =
                        Exploration::new(plain, &self.problem, self.exploration.stats());
                }
            }
        }
    }

    fn bounds(&self) -> Bounds {
        if self.problem.question == Question::MinTime {
            self.exploration.bounds()
        } else {
            Bounds::default()
        }
    }

    fn answer(&self) -> (Option<Infimum>, Region) {
        let Problem { question, options, .. } = &self.problem;
        let Some(path) = self.exploration.path() else {
            return (None, valuations::shown(&self.problem, None));
        };
        let (arrival, zone) = valuations::along(self.exploration.plain(), &self.problem, &path);
        let optimum = (*question == Question::MinTime).then_some(arrival);
        let is_missed =
            matches!(optimum, Some(Infimum::Approached(_))) && options.slack == Some(Number::ZERO);
        (optimum, valuations::shown(&self.problem, (!is_missed).then_some(zone)))
    }
}

#[cfg(test)]
mod tests;
