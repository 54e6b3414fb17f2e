//! The decision procedure for L/U models: reachability and minimal time, sure to end.
//!
//! One valuation, perhaps at infinity, allows every run of every other. Under it the network is a
//! plain timed automaton, whose zones are finitely many once extrapolated. The time is not
//! extrapolated, but a zone is only ever bounded in it from below, by whole numbers: so among
//! endlessly many zones one would be included in an earlier one (Dickson's lemma).

mod dbm;
mod exploration;
mod lu_bounds;
mod plain;
mod valuations;

use self::exploration::{Exploration, Interruption};
use self::plain::{Plain, Precision};
use super::reporter::Reporter;
use super::{Bounds, Outcome, Problem, Progress, Question};
use crate::explore::{Budget, Halt, Stats};
use crate::geometry::{Infimum, Region};
use crate::model::best_valuation;
use crate::number::Number;
use crate::reduce::Technique;

/// A question that the procedure answers, and the state of its search.
pub(super) struct Decision {
    problem: Problem,
    exploration: Exploration,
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
        Some(Decision { problem: problem.clone(), exploration })
    }

    pub fn stats(&self) -> Stats {
        self.exploration.stats()
    }

    /// The outcome of a search that has ended.
    pub fn outcome(&self) -> Outcome {
        let (optimum, region) = self.answer();
        Outcome { optimum, region, stopped: None, stats: self.stats() }
    }

    /// Searches until the answer is known. After a stop it may be called again.
    pub fn search(&mut self, budget: &Budget<'_>, reporter: &mut Reporter<'_>) -> Result<(), Halt> {
        loop {
            reporter.offer(budget, || Progress { stats: self.stats(), bounds: self.bounds() });
            match self.exploration.advance(budget) {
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

    pub fn bounds(&self) -> Bounds {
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
