//! A cheap search for one real arrival, sent ahead of a costly search that has found none.
//!
//! What it finds is recorded like any other target zone, and so lets the main search drop states. For
//! the least time, it searches under one valuation. Otherwise it goes deep first, which in a schedule
//! does one job after the other, and so arrives under many valuations at once.

use super::Problem;
use super::setting::Setting;
use crate::explore::{Budget, Halt, Keeping, Objective, Order, Search};
use crate::geometry::{Dim, Infimum, Row, Vector, Zone};
use crate::reduce::Technique;

/// The [`Search::work`] after which its first turn comes. Each later one comes after twice as much.
const FIRST_TURN: u64 = 24_000;
/// The work of the main search for each unit of its own.
const RATIO: u64 = 2;
/// What has not arrived after so many states is not going to save much.
const MAX_STATES: u64 = 20_000;

pub(super) struct Scout {
    origins: Vec<Zone>,
    search: Option<Search>,
    next_turn: u64,
    is_done: bool,
}

impl Scout {
    /// `None` with `first`, where its arrival would change which part of the answer is given.
    pub fn new(problem: &Problem, setting: &Setting) -> Option<Scout> {
        let purpose = setting.graph.purpose();
        let applies = purpose.reductions.has(Technique::Scouting)
            && purpose.is_plain_reachability()
            && !problem.property.is_content_with_a_part();
        let next_turn = if purpose.reductions.are_eager() { 0 } else { FIRST_TURN };
        let origins = applies.then(|| setting.origins.clone())?;
        Some(Scout { origins, search: None, next_turn, is_done: false })
    }

    pub fn is_due(&self, main: &Search) -> bool {
        !self.is_done
            && main.work() >= self.next_turn
            && main.targets.insertions() == 0
            && !main.has_backlog()
    }

    /// Takes one turn, and hands over what it finds.
    pub fn look(&mut self, main: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        let is_eager = main.graph.purpose().reductions.are_eager();
        let allowed = if is_eager { u64::MAX } else { main.work() / RATIO };
        self.next_turn = 2 * main.work();
        let outcome = self.advance(main, allowed, &budget.for_turn(MAX_STATES, main.stats()));
        match outcome {
            Ok(false) => return Ok(()),
            Ok(true) => {}
            Err(halt) => halt.of_side_search()?,
        }
        self.is_done = true;
        self.search
            .take()
            .iter()
            .flat_map(|it| it.targets.pieces())
            .for_each(|it| main.learn(it.clone()));
        Ok(())
    }

    /// Tells whether it has nothing more to do.
    fn advance(&mut self, main: &Search, allowed: u64, budget: &Budget<'_>) -> Result<bool, Halt> {
        let search = match &mut self.search {
            Some(search) => search,
            None => self.search.insert(start(main, &self.origins)?),
        };
        let is_timed = main.graph.purpose().objective.is_some();
        let time = Vector::unit(main.graph.space().time());
        while search.frontier().is_some() && (is_timed || search.targets.insertions() == 0) {
            if search.work() >= allowed {
                return Ok(false);
            }
            search.explore(budget, |target, targets, cutoff| {
                let arrival: Option<Infimum> = is_timed.then(|| target.minimum(&time));
                cutoff.beyond = cutoff.beyond.take().into_iter().chain(arrival).min();
                targets.insert(target.clone());
            })?;
        }
        Ok(true)
    }
}

fn start(main: &Search, origins: &[Zone]) -> Result<Search, Halt> {
    let (space, purpose) = (main.graph.space(), main.graph.purpose());
    let at_a_corner = |origin: &Zone| {
        let params = Dim::first(space.param_count());
        let values = params.iter().zip(origin.sample(&params));
        origin.keep(&values.map(|(dim, value)| Row::fixing(*dim, &value)).collect::<Vec<_>>())
    };
    let (origins, order) = match purpose.objective {
        Some(Objective::Earliest) => (
            origins.iter().filter_map(at_a_corner).collect(),
            Order::BestFirst(Vector::unit(space.time())),
        ),
        _ => (origins.to_vec(), Order::Dive),
    };
    let graph = main.graph.with_purpose(purpose.clone());
    Ok(Search::new(graph, &origins, (order, Keeping::Nothing), main.cutoff.clone())?)
}
