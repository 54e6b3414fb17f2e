//! One problem on its way to an answer: set up, run under limits, report, perhaps run again.

use std::time::Duration;

use super::incumbent::Incumbent;
use super::lu::Decision;
use super::min_param::MinParam;
use super::min_time::MinTime;
use super::reach::Reach;
use super::reporter::Reporter;
use super::safe::Safe;
use super::undecided::Partial;
use super::{Bounds, Options, Outcome, Problem, Progress, Question, Stopped};
use crate::explore::{
    Budget, Cutoff, Halt, Limits, Order, Purpose, Search, StopReason, TargetZones, ZoneGraph,
};
use crate::geometry::{Infimum, Region, Relation, Row, Vector, Zone};
use crate::number::Number;
use crate::semantics::{RunError, Space};

/// The way to answer one kind of question. It works in the unit of the search's zones.
pub(super) trait Algorithm: Send {
    /// The order in which it wants the states.
    fn order(&self) -> Order {
        Order::Fair
    }

    /// Searches until the answer is known. After a stop it may be called again.
    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt>;

    /// The valuations of the answer, once the search has ended.
    fn answer(&self, search: &Search) -> Region;

    /// What is known of them before that.
    fn partial(&self, search: &mut Search) -> Partial;

    /// The best value so far, if the question has an optimum.
    fn incumbent(&self) -> Option<&Incumbent> {
        None
    }
}

/// A search under the limits of one run.
pub(super) struct Run<'a> {
    pub search: &'a mut Search,
    pub budget: &'a Budget<'a>,
    report: &'a mut dyn FnMut(&mut Search, Option<&Infimum>),
}

impl Run<'_> {
    /// Expands the next few states, and hands the target zones that they lead to over to `record`.
    /// `best` is for whoever watches the progress.
    pub fn explore(
        &mut self,
        best: Option<Infimum>,
        record: impl FnMut(Zone, &mut TargetZones, &mut Cutoff),
    ) -> Result<(), Halt> {
        (self.report)(self.search, best.as_ref());
        self.search.explore(self.budget, record)
    }
}

/// A problem and the state of its search.
pub struct Synthesis {
    search: Search,
    algorithm: Box<dyn Algorithm + Sync>,
    elapsed: Duration,
    /// The procedure for L/U models, where it applies.
    decision: Option<Decision>,
}

/// The states of the first turn of the procedure for L/U models, and how many it gets for each one
/// of the general search, which are that much dearer.
const FIRST_TURN: u64 = 1024;
const TURN_RATIO: u64 = 4;
const SLOW_TO_FREE: u64 = 16 << 20;

impl Synthesis {
    /// Prepares the search.
    pub fn new(problem: &Problem) -> Result<Synthesis, RunError> {
        let Problem { network, target, question, options } = problem;
        let Options { deadline, fixed, techniques, .. } = options;
        let timed = deadline.is_some() || matches!(question, Question::MinTime | Question::Arrival);
        let purpose = Purpose { target: target.clone(), timed, techniques: *techniques };
        let graph = ZoneGraph::new(network.clone(), purpose);

        let space = graph.space();
        let fixing = |(param, value): &(_, Number)| {
            Row::fixing(Space::param(*param), &(value * space.scale()))
        };
        let origin = graph.origin(&fixed.iter().map(fixing).collect::<Vec<_>>())?;
        let by_deadline =
            deadline.iter().map(|d| at_most(&Vector::unit(space.time()), &(d * space.scale())));
        let cutoff = Cutoff { cuts: by_deadline.collect(), ..Cutoff::default() };

        let algorithm: Box<dyn Algorithm + Sync> = match *question {
            Question::Reach => Box::new(Reach::valuations(space, options)),
            Question::Arrival => Box::new(Reach::with_times(space)),
            Question::Safe => Box::new(Safe::new(space, options, origin.as_ref())),
            Question::MinTime => Box::new(MinTime::new(space, options, &cutoff)),
            Question::MinParam(param) | Question::MaxParam(param) => {
                let up = Vector::unit(Space::param(param));
                let sum = if *question == Question::MinParam(param) { up } else { up.negated() };
                Box::new(MinParam::new(sum, space, options, &cutoff))
            }
        };
        let search = Search::new(graph, origin.as_ref(), algorithm.order(), cutoff)?;
        Ok(Synthesis {
            search,
            algorithm,
            elapsed: Duration::ZERO,
            decision: Decision::new(problem),
        })
    }

    /// Searches until the answer is exact or a limit is reached. Called again, it goes on from
    /// there. `progress` is called at the start, and then about ten times a second.
    pub fn run(
        &mut self,
        limits: &Limits,
        progress: &mut dyn FnMut(&Progress),
    ) -> Result<Outcome, RunError> {
        let budget = Budget::start(limits);
        let reporter = &mut Reporter::new(progress, self.elapsed);
        let outcome = match self.take_turns(&budget, reporter) {
            Ok(Some(decided)) => decided,
            Ok(None) => self.outcome(None),
            Err(Halt::Stopped(reason)) => self.outcome(Some(reason)),
            Err(Halt::Fault(error)) => return Err(error),
        };
        self.elapsed += budget.elapsed();
        let decision = self.decision.as_ref().map(Decision::stats).unwrap_or_default();
        Ok(Outcome { stats: self.search.stats().with(decision, self.elapsed), ..outcome })
    }

    /// The procedure for L/U models is sure to end, but the general search knows more ways to
    /// save work. Each gets ever longer turns. Gives the procedure's outcome if it wins.
    fn take_turns(
        &mut self,
        budget: &Budget<'_>,
        reporter: &mut Reporter<'_>,
    ) -> Result<Option<Outcome>, Halt> {
        let mut turn = FIRST_TURN;
        while let Some(decision) = &mut self.decision {
            reporter.others = self.search.stats();
            match decision.search(&budget.for_turn(turn, reporter.others), reporter) {
                Err(Halt::Stopped(StopReason::MaxStates)) if decision.stats().states >= turn => {}
                result => return result.map(|()| Some(decision.outcome())),
            }
            reporter.others = decision.stats();
            let general = turn / TURN_RATIO;
            match self.search_under(&budget.for_turn(general, reporter.others), reporter) {
                Err(Halt::Stopped(StopReason::MaxStates))
                    if self.search.stats().states >= general => {}
                result => return result.map(|()| None),
            }
            turn *= 2;
        }
        self.search_under(budget, reporter).map(|()| None)
    }

    pub(super) fn search_under(
        &mut self,
        budget: &Budget<'_>,
        reporter: &mut Reporter<'_>,
    ) -> Result<(), Halt> {
        let unit = Unit::of(&self.search);
        let report = &mut |search: &mut Search, best: Option<&Infimum>| {
            reporter.offer(budget, || Progress {
                stats: search.stats(),
                bounds: unit.bounds(search, best),
            });
        };
        self.algorithm.run(&mut Run { search: &mut self.search, budget, report })
    }

    /// What the general search has proven.
    fn outcome(&mut self, stop: Option<StopReason>) -> Outcome {
        let (unit, search) = (Unit::of(&self.search), &mut self.search);
        let incumbent = self.algorithm.incumbent();
        let (proven, stopped) = match stop {
            None => (self.algorithm.answer(search), None),
            Some(reason) => {
                let Partial { proven, undecided } = self.algorithm.partial(search);
                let decided = self.decision.as_ref().map(Decision::bounds).unwrap_or_default();
                let bounds =
                    unit.bounds(search, incumbent.and_then(Incumbent::best)).within(decided);
                (proven, Some(Stopped { reason, undecided: unit.region(undecided), bounds }))
            }
        };
        let optimum =
            incumbent.and_then(|incumbent| incumbent.proven(search)).map(|best| unit.value(best));
        Outcome { optimum, region: unit.region(proven), stopped, stats: search.stats() }
    }

    /// Frees the search. If it is large and had threads, one more does that while the caller goes on.
    pub fn discard(self) {
        if self.search.threads() > 1 && self.search.stats().memory > SLOW_TO_FREE {
            // If the thread does not start, the search is dropped here.
            drop(std::thread::Builder::new().spawn(move || drop(self)));
        }
    }

    pub(super) fn search(&mut self) -> &mut Search {
        &mut self.search
    }
}

impl std::fmt::Debug for Synthesis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Synthesis").field("stats", &self.search.stats()).finish_non_exhaustive()
    }
}

/// The row `sum <= value`.
pub(crate) fn at_most(sum: &Vector, value: &Number) -> Row {
    Row::comparing(&sum.negated(), &-value, Relation::NonNegative)
}

/// Turns the search's numbers back into the model's.
struct Unit {
    length: Number,
    threads: usize,
}

impl Unit {
    fn of(search: &Search) -> Unit {
        Unit { length: &Number::ONE / search.graph().space().scale(), threads: search.threads() }
    }

    fn value(&self, bound: &Infimum) -> Infimum {
        bound.map(|value| value * &self.length)
    }

    fn region(&self, region: Region) -> Region {
        let region = region.with_threads(self.threads);
        if self.length == Number::ONE { region } else { region.scaled(&self.length) }
    }

    fn bounds(&self, search: &mut Search, best: Option<&Infimum>) -> Bounds {
        let possible = search.frontier().into_iter().chain(best.cloned()).min();
        Bounds {
            best_possible: possible.filter(|bound| bound.value().is_some()).map(|b| self.value(&b)),
            best_found: best.map(|best| self.value(best)),
        }
    }
}
