//! One problem on its way to an answer: set up, run under limits, report, perhaps run again.

use std::time::Duration;

use super::lu::Decision;
use super::plan::{Algorithm, Run, SideSearches};
use super::questions::plan;
use super::refuter::Refuter;
use super::reporter::Reporter;
use super::scout::Scout;
use super::setting::Setting;
use super::undecided::Partial;
use super::{Bounds, Outcome, Problem, Progress, Stopped, warnings};
use crate::explore::{Budget, Fault, Halt, Limits, Search, Stats, StopReason};
use crate::geometry::{Dim, Infimum, Region, Zone};
use crate::interrupt::{Alarm, grace};
use crate::number::Number;

/// The states of the first turn of the procedure for L/U models, and how many it gets for each one
/// of the general search, which are that much dearer.
const FIRST_TURN: u64 = 1024;
const TURN_RATIO: u64 = 4;
const SLOW_TO_FREE: u64 = 16 << 20;
/// How many target zones are looked at for an example.
const MAX_EXAMPLES: usize = 16;

/// A problem and the state of its search.
pub struct Synthesis {
    problem: Problem,
    /// `None` until there has been time to set it up.
    work: Option<Work>,
    elapsed: Duration,
}

struct Work {
    search: Search,
    algorithm: Box<dyn Algorithm>,
    origins: Vec<Zone>,
    /// The procedure for L/U models, where it applies.
    decision: Option<Decision>,
    side_searches: SideSearches,
}

impl Synthesis {
    /// A search that has not begun.
    pub fn new(problem: &Problem) -> Synthesis {
        Synthesis { problem: problem.clone(), work: None, elapsed: Duration::ZERO }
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
        let (problem, briefly) = (&self.problem, budget.alarm().with_grace(grace::AT_THE_ENDS));
        let work = match &mut self.work {
            Some(work) => work,
            None => self.work.insert(briefly.run(|| Work::new(problem))??),
        };
        let is_decided = budget.alarm().run(|| work.take_turns(budget, reporter))??;
        let mut outcome = briefly.run(|| work.exact(problem, is_decided))?;
        // These are not worth the loss of an exact answer.
        let warnings = briefly.run(|| warnings::of(problem, &work.origins, &work.search, budget));
        outcome.warnings = warnings.unwrap_or_default();
        Ok(outcome)
    }

    fn stats(&self) -> Stats {
        let work = self.work.as_ref();
        let decision = work.and_then(|work| work.decision.as_ref()).map(Decision::stats);
        let own = work.map(|work| work.search.stats()).unwrap_or_default();
        own.with(decision.unwrap_or_default(), self.elapsed)
    }

    /// What is proven so far. The less time `alarm` leaves, the more is called undecided.
    pub fn stopped(&mut self, reason: StopReason, alarm: &Alarm) -> Outcome {
        let has_times = self.problem.property.question.is_a_function();
        let axes = self.problem.network.params.len() + usize::from(has_times);
        let mut stopped =
            Stopped { reason, undecided: Region::universe(axes), bounds: Bounds::default() };
        let (mut optimum, mut region) = (None, Region::empty(axes));
        if let Some(work) = &mut self.work {
            (optimum, stopped.bounds) = (work.optimum(), work.bounds());
            let (unit, Work { search, algorithm, origins, .. }) = (Unit::of(&work.search), work);
            let whole = || {
                let Partial { proven, undecided } = algorithm.partial(search);
                (unit.region(proven), unit.region(undecided))
            };
            if let Ok(partial) = alarm.with_grace(grace::PARTIAL_ANSWER).run(whole) {
                (region, stopped.undecided) = partial;
            } else {
                _ = alarm.with_grace(grace::COARSE_ANSWER).run(|| {
                    let params = self.problem.network.params.len();
                    let domain = origins.iter().map(|it| it.project(|dim| dim.index() < params));
                    stopped.undecided = unit.region(Region::unreduced(axes, domain));
                    region =
                        algorithm.at_hand(search).map_or(Region::empty(axes), |it| unit.region(it));
                });
            }
        }
        let (stopped, stats) = (Some(stopped), self.stats());
        Outcome { optimum, region, stopped, example: None, warnings: Vec::new(), stats }
    }

    /// Frees the search. If it is large, one more thread does that while the caller goes on.
    pub fn discard(self) {
        if self.stats().memory > SLOW_TO_FREE
            && self.work.as_ref().is_some_and(|it| it.search.threads() > 1)
        {
            // If the thread does not start, the search is dropped here.
            drop(std::thread::Builder::new().spawn(move || drop(self)));
        }
    }
}

impl Work {
    fn new(problem: &Problem) -> Result<Work, Box<Fault>> {
        let plan = plan(problem);
        let setting = Setting::new(problem, &plan.task);
        let algorithm = (plan.algorithm)(&setting, &problem.property);
        let (decision, origins) = (Decision::new(problem, &setting), setting.origins.clone());
        let side_searches = SideSearches {
            scout: Scout::new(problem, &setting),
            refuter: Refuter::new(problem, &setting),
        };
        Ok(Work {
            search: setting.into_search(algorithm.order())?,
            algorithm,
            origins,
            decision,
            side_searches,
        })
    }

    /// The procedure for L/U models is sure to end, but the general search knows more ways to
    /// save work. Each gets ever longer turns. Tells whether the procedure has won.
    fn take_turns(
        &mut self,
        budget: &Budget<'_>,
        reporter: &mut Reporter<'_>,
    ) -> Result<bool, Halt> {
        let mut turn = FIRST_TURN;
        while let Some(decision) = &mut self.decision {
            reporter.others = self.search.stats();
            match decision.search(&budget.for_turn(turn, reporter.others), reporter) {
                Err(Halt::Stopped(StopReason::MaxStates)) if decision.stats().states >= turn => {}
                result => return result.map(|()| true),
            }
            reporter.others = decision.stats();
            let general = turn / TURN_RATIO;
            match self.search_under(&budget.for_turn(general, reporter.others), reporter) {
                Err(Halt::Stopped(StopReason::MaxStates))
                    if self.search.stats().states >= general => {}
                result => return result.map(|()| false),
            }
            turn *= 2;
        }
        self.search_under(budget, reporter).map(|()| false)
    }

    fn search_under(
        &mut self,
        budget: &Budget<'_>,
        reporter: &mut Reporter<'_>,
    ) -> Result<(), Halt> {
        let unit = Unit::of(&self.search);
        let report = &mut |search: &mut Search, bounds: &dyn Fn(&mut Search) -> Bounds| {
            reporter.offer(budget, || Progress {
                stats: search.stats(),
                bounds: unit.bounds(bounds(search)),
            });
        };
        self.algorithm.run(&mut Run {
            search: &mut self.search,
            budget,
            report,
            side_searches: &mut self.side_searches,
        })
    }

    fn optimum(&mut self) -> Option<Infimum> {
        let best = self.algorithm.optimum(&mut self.search)?;
        Some(Unit::of(&self.search).value(&best))
    }

    fn bounds(&mut self) -> Bounds {
        let own = Unit::of(&self.search).bounds(self.algorithm.bounds(&mut self.search));
        own.within(self.decision.as_ref().map(Decision::bounds).unwrap_or_default())
    }

    /// The outcome of a search that has ended, but for its warnings and its work.
    fn exact(&mut self, problem: &Problem, is_decided: bool) -> Outcome {
        let unit = Unit::of(&self.search);
        let (optimum, region) = match self.decision.as_ref().filter(|_| is_decided) {
            Some(decision) => decision.answer(),
            None => (self.optimum(), self.algorithm.answer(&self.search)),
        };
        // Only the witnesses of whole runs take their valuation from here.
        let sought = &self.search.graph.purpose().sought;
        let is_wanted = sought.stuck.is_some() || sought.cycles.is_some();
        let is_whole = problem.property.projection.is_none() || !problem.property.holds_by_a_run();
        let pieces =
            self.search.targets.pieces().take(MAX_EXAMPLES).filter(|_| is_wanted && is_whole);
        let example = pieces.min_by_key(|piece| piece.equalities()).map(|piece| {
            piece.scaled(&unit.length).ordinary_sample(&Dim::first(problem.network.params.len()))
        });
        let (warnings, stats) = Default::default();
        Outcome { optimum, region: unit.region(region), stopped: None, example, warnings, stats }
    }
}

impl std::fmt::Debug for Synthesis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Synthesis").field("stats", &self.stats()).finish_non_exhaustive()
    }
}

/// Turns the search's numbers back into the model's.
struct Unit {
    length: Number,
    threads: usize,
}

impl Unit {
    fn of(search: &Search) -> Unit {
        Unit { length: search.graph.space().unit(), threads: search.threads() }
    }

    fn value(&self, bound: &Infimum) -> Infimum {
        bound.map(|value| value * &self.length)
    }

    fn region(&self, region: Region) -> Region {
        let region = region.with_threads(self.threads);
        if self.length == Number::ONE { region } else { region.scaled(&self.length) }
    }

    fn bounds(&self, Bounds { best_possible, best_found }: Bounds) -> Bounds {
        let [best_possible, best_found] =
            [best_possible, best_found].map(|it| it.map(|it| self.value(&it)));
        Bounds { best_possible, best_found }
    }
}
