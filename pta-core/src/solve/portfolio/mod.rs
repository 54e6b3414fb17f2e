//! The one schedule that gives the algorithms their counted turns.
//!
//! ```text
//! until the question's algorithm has its answer:
//!     if its review is due, or else the search for cycles, the scout or the refuter: that gets a turn
//!     else if a state waits: it explores
//!     else if some cycle is unsettled: the search for cycles goes on
//!     else: it concludes
//! ```
//!
//! On an L/U model, this loop and the decision procedure take ever longer turns. The procedure is
//! sure to end, and the loop knows more ways to save work.

mod refuter;
mod reporter;
mod schedule;
mod scout;
mod tuning;

use self::refuter::Refuter;
pub(super) use self::reporter::Reporter;
use self::schedule::Schedule;
use self::scout::Scout;
use super::algorithm::Algorithm;
use super::algorithm::buchi::Detector;
use super::algorithm::lu::Decision;
use super::plan::Plan;
use super::{Bounds, Problem, Progress, question};
use crate::explore::{Budget, Fault, Halt, Keeping, RootedGraph, Search, Stats, StopReason};
use crate::geometry::{Infimum, Region, Zone};

/// The algorithms for one problem, and how far each has come.
pub(super) struct Portfolio {
    pub search: Search,
    pub algorithm: Box<dyn Algorithm>,
    pub origins: Vec<Zone>,
    review: Option<Schedule>,
    pub cycles: Option<(Detector, Schedule)>,
    scout: Option<Scout>,
    refuter: Option<Refuter>,
    /// The procedure for L/U models, where it applies.
    decision: Option<Decision>,
}

/// Which of the two searches of an L/U model has given the answer.
#[derive(Clone, Copy)]
pub(super) enum Winner {
    General,
    Decision,
}

/// Whether the procedure for L/U models answers a problem, whose search is then sure to end.
pub fn is_decided_as_lu(problem: &Problem) -> bool {
    Decision::new(problem, &question::graph(problem)).is_some()
}

impl Portfolio {
    /// Every algorithm that applies.
    pub fn new(problem: &Problem, plan: &Plan) -> Result<Portfolio, Box<Fault>> {
        let rooted = plan.graph(problem);
        let (scout, refuter) = (Scout::new(problem, &rooted), Refuter::new(problem, &rooted));
        let decision = Decision::new(problem, &rooted);
        Ok(Portfolio { scout, refuter, decision, ..Portfolio::of(problem, plan, rooted)? })
    }

    /// Only the plan's own algorithm, so that all that is found lies in its search.
    pub fn plain(problem: &Problem, plan: &Plan) -> Result<Portfolio, Box<Fault>> {
        Portfolio::of(problem, plan, plan.graph(problem))
    }

    fn of(problem: &Problem, plan: &Plan, rooted: RootedGraph) -> Result<Portfolio, Box<Fault>> {
        let algorithm = (plan.algorithm)(&rooted, &problem.property);
        let cycles = plan.acceptance.cycles.as_ref().map(|_| {
            let projection = algorithm.projection().expect("the algorithm takes endless runs");
            (Detector::new(projection.clone()), tuning::CYCLES)
        });
        let keeping = if cycles.is_some() { Keeping::Edges } else { Keeping::Nothing };
        Ok(Portfolio {
            origins: rooted.origins.clone(),
            search: rooted.into_search((algorithm.order(), keeping))?,
            review: algorithm.wanted_review().map(tuning::of_review),
            algorithm,
            cycles,
            scout: None,
            refuter: None,
            decision: None,
        })
    }

    /// Searches until the answer is known. After a stop it may be called again.
    pub fn run(
        &mut self,
        budget: &Budget<'_>,
        reporter: &mut Reporter<'_>,
    ) -> Result<Winner, Halt> {
        let mut turn = tuning::LU_FIRST_TURN;
        while let Some(decision) = &mut self.decision {
            reporter.others = self.search.stats();
            let outcome = decide(decision, &budget.for_turn(turn, reporter.others), reporter);
            if !has_used_its_turn(&outcome, decision.stats().states, turn) {
                return outcome.map(|()| Winner::Decision);
            }
            reporter.others = decision.stats();
            let general = turn / tuning::LU_RATIO;
            let outcome = self.run_general(&budget.for_turn(general, reporter.others), reporter);
            if !has_used_its_turn(&outcome, self.search.states(), general) {
                return outcome.map(|()| Winner::General);
            }
            turn *= 2;
        }
        self.run_general(budget, reporter).map(|()| Winner::General)
    }

    fn run_general(
        &mut self,
        budget: &Budget<'_>,
        reporter: &mut Reporter<'_>,
    ) -> Result<(), Halt> {
        while !self.algorithm.is_decided(&mut self.search) {
            reporter.offer(budget, || Progress {
                stats: self.search.stats(),
                bounds: self.general_bounds(),
            });
            if !self.take_turn(budget)? {
                return self.algorithm.conclude(&mut self.search, budget);
            }
        }
        Ok(())
    }

    /// Lets one algorithm work a little. False if none has work left.
    fn take_turn(&mut self, budget: &Budget<'_>) -> Result<bool, Halt> {
        let Portfolio { search, algorithm, review, cycles, scout, refuter, .. } = self;
        let has_states = algorithm.has_states(search);
        if review.as_mut().is_some_and(|schedule| schedule.take_turn(search)) {
            let turn = search.states() / tuning::REVIEW_RATIO;
            algorithm.review(search, &budget.for_turn(turn, search.stats()))?;
        } else if let Some((detector, schedule)) = cycles
            && (if has_states { schedule.take_turn(search) } else { !detector.is_done })
        {
            detector.look(search, budget, has_states)?;
        } else if !has_states {
            return Ok(false);
        } else if let Some(scout) = scout
            && scout.takes_turn(search)
        {
            scout.look(search, budget)?;
        } else if let Some(refuter) = refuter
            && refuter.takes_turn(search)
        {
            refuter.look(search, budget)?;
        } else {
            algorithm.explore(search, budget)?;
        }
        Ok(true)
    }

    /// The work of the searches that count against the limits, but for the time.
    pub fn stats(&self) -> Stats {
        let decision = self.decision.as_ref().map(Decision::stats).unwrap_or_default();
        self.search.stats().with(decision, Default::default())
    }

    /// The optimum in the model's unit, once it is proven.
    pub fn optimum(&mut self) -> Option<Infimum> {
        let best = self.algorithm.optimum(&mut self.search)?;
        Some(self.in_model_unit(&best))
    }

    /// Between what the optimum lies, in the model's unit.
    pub fn bounds(&mut self) -> Bounds {
        let decision = self.decision.as_ref().map(Decision::bounds).unwrap_or_default();
        self.general_bounds().within(decision)
    }

    fn general_bounds(&mut self) -> Bounds {
        let Bounds { best_possible, best_found } = self.algorithm.bounds(&mut self.search);
        Bounds {
            best_possible: best_possible.map(|bound| self.in_model_unit(&bound)),
            best_found: best_found.map(|bound| self.in_model_unit(&bound)),
        }
    }

    fn in_model_unit(&self, bound: &Infimum) -> Infimum {
        bound.map(|value| value / self.search.graph.space().scale())
    }

    /// The optimum in the model's unit, and the valuations in that of the zones.
    pub fn answer(&mut self, winner: Winner) -> (Option<Infimum>, Region) {
        match (winner, &self.decision) {
            (Winner::Decision, Some(decision)) => decision.answer(),
            _ => (self.optimum(), self.algorithm.answer(&self.search)),
        }
    }
}

fn decide(
    decision: &mut Decision,
    budget: &Budget<'_>,
    reporter: &mut Reporter<'_>,
) -> Result<(), Halt> {
    loop {
        reporter.offer(budget, || Progress { stats: decision.stats(), bounds: decision.bounds() });
        if !decision.advance(budget)? {
            return Ok(());
        }
    }
}

/// Whether a search that has come to so many `states` was stopped by the end of its `turn`, and not
/// by the caller's limit.
pub(super) fn has_used_its_turn<T>(outcome: &Result<T, Halt>, states: u64, turn: u64) -> bool {
    matches!(outcome, Err(Halt::Stopped(StopReason::MaxStates))) && states >= turn
}
