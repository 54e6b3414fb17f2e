//! One problem on its way to an answer: set up, run under limits, report, perhaps run again.

use std::time::Duration;

use super::algorithm::undecided::Partial;
use super::portfolio::{Portfolio, Reporter, Winner};
use super::{Bounds, Outcome, Problem, Progress, Stopped, question, warnings};
use crate::explore::{Budget, Fault, Halt, Limits, Search, Stats, StopReason};
use crate::geometry::{Dim, Region};
use crate::interrupt::{Alarm, grace};
use crate::number::Number;

/// To free a search of more bytes than this takes long enough to be worth a thread.
const SLOW_TO_FREE: u64 = 16 << 20;
/// How many target zones are looked at for an example.
const MAX_EXAMPLES: usize = 16;

/// A problem and the state of its search.
pub struct Synthesis {
    problem: Problem,
    /// `None` until there has been time to set it up.
    portfolio: Option<Portfolio>,
    warns_of_time_locks: bool,
    elapsed: Duration,
}

impl Synthesis {
    /// A search that has not begun.
    pub fn new(problem: &Problem) -> Synthesis {
        Synthesis {
            problem: problem.clone(),
            portfolio: None,
            warns_of_time_locks: false,
            elapsed: Duration::ZERO,
        }
    }

    /// Searches until the answer is exact or a limit is reached. Called again, it goes on from
    /// there. `progress` is called at the start, and then about ten times a second.
    pub fn run(
        &mut self,
        limits: &Limits,
        progress: &mut dyn FnMut(&Progress),
    ) -> Result<Outcome, Box<Fault>> {
        let budget = Budget::start(limits);
        let ended = self.search(&budget, &mut Reporter::new(progress, self.elapsed));
        self.elapsed += budget.elapsed();
        match ended {
            Ok(outcome) => Ok(Outcome { stats: self.stats(), ..outcome }),
            Err(Halt::Stopped(reason)) => Ok(self.stopped(reason, budget.alarm())),
            Err(Halt::Fault(fault)) => Err(fault),
        }
    }

    fn search(
        &mut self,
        budget: &Budget<'_>,
        reporter: &mut Reporter<'_>,
    ) -> Result<Outcome, Halt> {
        let problem = &self.problem;
        let briefly = budget.alarm().with_grace(grace::AT_THE_ENDS);
        let portfolio = match &mut self.portfolio {
            Some(portfolio) => portfolio,
            None => {
                let plan = briefly.run(|| question::plan(problem))?;
                self.warns_of_time_locks = plan.warns_of_time_locks && problem.looks_for_time_locks;
                self.portfolio.insert(briefly.run(|| Portfolio::new(problem, &plan))??)
            }
        };
        let winner = budget.alarm().run(|| portfolio.run(budget, reporter))??;
        let mut outcome = briefly.run(|| exact(problem, portfolio, winner))?;
        // These are not worth the loss of an exact answer.
        let warnings = briefly.run(|| {
            let mut warnings = warnings::of(problem, &portfolio.origins);
            if self.warns_of_time_locks {
                let Portfolio { origins, search, .. } = portfolio;
                warnings.extend(warnings::of_a_time_lock(problem, origins, search, budget));
            }
            warnings
        });
        outcome.warnings = warnings.unwrap_or_default();
        Ok(outcome)
    }

    fn stats(&self) -> Stats {
        let stats = self.portfolio.as_ref().map(Portfolio::stats).unwrap_or_default();
        Stats { elapsed: self.elapsed, ..stats }
    }

    /// What is proven so far. The less time `alarm` leaves, the more is called undecided.
    pub fn stopped(&mut self, reason: StopReason, alarm: &Alarm) -> Outcome {
        let has_times = self.problem.property.question.is_a_function();
        let axes = self.problem.network.params.len() + usize::from(has_times);
        let mut stopped =
            Stopped { reason, undecided: Region::universe(axes), bounds: Bounds::default() };
        let mut optimum = None;
        let mut region = Region::empty(axes);
        if let Some(portfolio) = &mut self.portfolio {
            (optimum, stopped.bounds) = (portfolio.optimum(), portfolio.bounds());
            let Portfolio { search, algorithm, origins, .. } = portfolio;
            let whole = || {
                let Partial { proven, undecided } = algorithm.partial(search);
                (in_model_unit(search, proven), in_model_unit(search, undecided))
            };
            if let Ok(partial) = alarm.with_grace(grace::PARTIAL_ANSWER).run(whole) {
                (region, stopped.undecided) = partial;
            } else {
                _ = alarm.with_grace(grace::COARSE_ANSWER).run(|| {
                    let params = self.problem.network.params.len();
                    let domain =
                        origins.iter().map(|origin| origin.project(|dim| dim.index() < params));
                    stopped.undecided = in_model_unit(search, Region::unreduced(axes, domain));
                    if let Some(proven) = algorithm.at_hand(search) {
                        region = in_model_unit(search, proven);
                    }
                });
            }
        }
        let stopped = Some(stopped);
        let stats = self.stats();
        Outcome { optimum, region, stopped, example: None, warnings: Vec::new(), stats }
    }

    /// Frees the search. If it is large, one more thread does that while the caller goes on.
    pub fn discard(self) {
        if self.stats().memory > SLOW_TO_FREE
            && self.portfolio.as_ref().is_some_and(|portfolio| portfolio.search.threads() > 1)
        {
            // If the thread does not start, the search is dropped here.
            drop(std::thread::Builder::new().spawn(move || drop(self)));
        }
    }
}

/// The outcome of a search that has ended, but for its warnings and its work.
fn exact(problem: &Problem, portfolio: &mut Portfolio, winner: Winner) -> Outcome {
    let (optimum, region) = portfolio.answer(winner);
    let search = &portfolio.search;
    // Only the witnesses of whole runs take their valuation from here.
    let acceptance = &search.graph.spec().acceptance;
    let is_wanted = acceptance.stuck.is_some() || acceptance.cycles.is_some();
    let is_whole = problem.property.projection.is_none() || !problem.property.is_existential();
    let pieces = search.targets.pieces().take(MAX_EXAMPLES).filter(|_| is_wanted && is_whole);
    let example = pieces.min_by_key(|piece| piece.equalities()).map(|piece| {
        let params = Dim::first(problem.network.params.len());
        piece.scaled(&search.graph.space().unit()).ordinary_sample(&params)
    });
    Outcome {
        optimum,
        region: in_model_unit(search, region),
        stopped: None,
        example,
        warnings: Vec::new(),
        stats: Stats::default(),
    }
}

fn in_model_unit(search: &Search, region: Region) -> Region {
    let region = region.with_threads(search.threads());
    let unit = search.graph.space().unit();
    if unit == Number::ONE { region } else { region.scaled(&unit) }
}

impl std::fmt::Debug for Synthesis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Synthesis").field("stats", &self.stats()).finish_non_exhaustive()
    }
}
