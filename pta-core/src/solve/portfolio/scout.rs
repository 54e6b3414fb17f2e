//! A cheap search for one real arrival, sent ahead of a costly search that has found none.
//!
//! What it finds is recorded like any other target zone, and so lets the main search drop states.
//! For the least time, it searches under one valuation. Otherwise it goes deep first, which in a
//! schedule does one job after the other, and so arrives under many valuations at once.

use super::schedule::Schedule;
use super::tuning;
use crate::explore::{Budget, Halt, Keeping, Objective, Order, RootedGraph, Search};
use crate::geometry::{Dim, Infimum, LinearConstraint, Vector, Zone};
use crate::reduce::Technique;
use crate::solve::Problem;

pub(super) struct Scout {
    origins: Vec<Zone>,
    search: Option<Search>,
    schedule: Schedule,
    is_done: bool,
}

impl Scout {
    /// `None` with `first`, where its arrival would change which part of the answer is given.
    pub fn new(problem: &Problem, rooted: &RootedGraph) -> Option<Scout> {
        let spec = rooted.graph.spec();
        let applies = spec.techniques.has(Technique::Scouting)
            && spec.is_plain_reachability()
            && !problem.property.is_witness_mode();
        let schedule = if spec.techniques.are_immediate() {
            tuning::SCOUT.starting_at(0)
        } else {
            tuning::SCOUT
        };
        let origins = applies.then(|| rooted.origins.clone())?;
        Some(Scout { origins, search: None, schedule, is_done: false })
    }

    /// Whether it is its turn.
    pub fn takes_turn(&mut self, main: &Search) -> bool {
        !self.is_done
            && main.targets.insertions() == 0
            && !main.has_backlog()
            && self.schedule.take_turn(main)
    }

    /// Takes one turn, and hands over what it finds.
    pub fn look(&mut self, main: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        let is_immediate = main.graph.spec().techniques.are_immediate();
        let allowed = if is_immediate { u64::MAX } else { main.work() / tuning::SCOUT_RATIO };
        let outcome =
            self.advance(main, allowed, &budget.for_turn(tuning::SCOUT_STATES, main.stats()));
        match outcome {
            Ok(false) => return Ok(()),
            Ok(true) => {}
            Err(halt) => halt.of_side_search()?,
        }
        self.is_done = true;
        self.search
            .take()
            .iter()
            .flat_map(|search| search.targets.pieces())
            .for_each(|zone| main.learn(zone.clone()));
        Ok(())
    }

    /// Tells whether it has nothing more to do.
    fn advance(&mut self, main: &Search, allowed: u64, budget: &Budget<'_>) -> Result<bool, Halt> {
        let search = match &mut self.search {
            Some(search) => search,
            None => self.search.insert(start(main, &self.origins)?),
        };
        let is_timed = main.graph.spec().objective.is_some();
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
    let (space, spec) = (main.graph.space(), main.graph.spec());
    let at_a_corner = |origin: &Zone| {
        let params = Dim::first(space.param_count());
        let values = params.iter().zip(origin.sample(&params));
        origin.keep(
            &values.map(|(dim, value)| LinearConstraint::fixing(*dim, &value)).collect::<Vec<_>>(),
        )
    };
    let (origins, order) = match spec.objective {
        Some(Objective::Earliest) => (
            origins.iter().filter_map(at_a_corner).collect(),
            Order::BestFirst(Vector::unit(space.time())),
        ),
        _ => (origins.to_vec(), Order::Dive),
    };
    let graph = main.graph.with_spec(spec.clone());
    Ok(Search::new(graph, &origins, (order, Keeping::Nothing), main.cutoff.clone())?)
}
