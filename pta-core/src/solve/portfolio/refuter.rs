//! Ending a search whose answer is complete, though its zones are not.
//!
//! ```text
//! now and then, for each convex set of points that could still join the answer:
//!     search an easier network, or with widened zones, within that set alone
//!     if that ends: only the points that it has found are still open
//! if none is open: the waiting states do not matter
//! ```
//!
//! The main search goes on as it would have, so this changes no answer. A point is a valuation with
//! a time of arrival.

use std::sync::Arc;

use super::schedule::Schedule;
use super::tuning;
use crate::explore::{Budget, Cutoff, Halt, Keeping, Order, RootedGraph, Search, ZoneGraph};
use crate::geometry::{Dim, LinearConstraint, Operation, Region, Zone};
use crate::number::Number;
use crate::reduce::relaxation::Relaxation;
use crate::reduce::{Technique, Widening};
use crate::solve::Problem;

/// The zones that a discrete state may have before it is widened. Every other round doubles that.
const FIRST_WIDENING_DELAY: u32 = 4;
/// The widening delay doubles at most so often, which keeps it within its type.
const MAX_DOUBLINGS: u32 = 16;
/// With more open sets, or more cuts to find them, the answer is far from complete.
const MAX_SETS: usize = 24;
const MAX_CUTS: usize = 1_000;
/// To set a search up costs about one state for so many edges.
const EDGES_PER_STATE: u64 = 16;
/// A set gets no search unless it could set up each of the attempts on it.
const ATTEMPTS: u64 = 3;

pub(super) struct Refuter {
    /// Every point of the answer that has not been found lies in one of these. Until the first
    /// round, which most searches never have, they are the origins.
    open: Vec<Zone>,
    schedule: Schedule,
    rounds: u32,
    /// The insertions into the targets at the last round.
    found: u64,
    ratio: u64,
    has_begun: bool,
}

impl Refuter {
    /// The refuter, if the question is plain reachability, with or without the time.
    pub fn new(problem: &Problem, rooted: &RootedGraph) -> Option<Refuter> {
        let spec = rooted.graph.spec();
        // `safe` with `first` stops at the first safe valuations, and this would change which those
        // are.
        let stops_early = !problem.property.is_existential() && problem.property.is_witness_mode();
        let applies = (spec.techniques.has(Technique::Relaxation)
            || spec.techniques.has(Technique::Widening))
            && spec.is_plain_reachability()
            && !stops_early;
        let schedule = if spec.techniques.are_immediate() {
            tuning::REFUTER.starting_at(1)
        } else {
            tuning::REFUTER
        };
        let open = applies.then(|| rooted.origins.clone())?;
        Some(Refuter {
            open,
            schedule,
            rounds: 0,
            found: 0,
            ratio: tuning::REFUTER_RATIO,
            has_begun: false,
        })
    }

    /// Whether it is its turn.
    pub fn takes_turn(&mut self, search: &Search) -> bool {
        (is_immediate(search) || search.max_zones_per_state() >= tuning::REFUTER_MIN_ZONES)
            && !search.has_backlog()
            && self.schedule.take_turn(search)
    }

    /// Plays one round, and abandons the search if nothing is left open.
    pub fn look(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        let states = search.stats().states;
        let found = search.targets.insertions();
        let is_growing = std::mem::replace(&mut self.found, found) != found;
        if !self.has_begun {
            let space = search.graph.space();
            let started = LinearConstraint::at_least(space.time(), &Number::ZERO);
            let valuations = self.open.iter().map(|zone| zone.project(|dim| space.is_param(dim)));
            self.open = valuations.filter_map(|valuation| valuation.keep([&started])).collect();
            self.has_begun = true;
        }
        let Some(sets) = self.not_found(search) else { return Ok(()) };
        let mut left = match (is_immediate(search), is_growing) {
            (true, _) => tuning::REFUTER_IMMEDIATE_ROUND,
            (false, true) => states / self.ratio.max(tuning::REFUTER_RATIO_WHILE_GROWING),
            (false, false) => states / self.ratio,
        };
        let delay = if is_immediate(search) { 1 } else { FIRST_WIDENING_DELAY }
            << (self.rounds / 2).min(MAX_DOUBLINGS);
        self.rounds += 1;
        let mut open = Vec::new();
        let mut has_ended = false;
        for (index, set) in sets.iter().enumerate() {
            let mut allowed = left / (sets.len() - index) as u64;
            left -= allowed;
            let reached = narrowed(search, set, delay, &mut allowed, budget)?;
            has_ended |= reached.is_some();
            open.extend(reached.unwrap_or_else(|| vec![set.clone()]));
            left += allowed;
        }
        let is_stuck = states >= tuning::REFUTER_PATIENCE && !has_ended;
        self.ratio = if is_stuck {
            (2 * self.ratio).min(tuning::REFUTER_MAX_RATIO)
        } else {
            tuning::REFUTER_RATIO
        };
        self.open = open;
        if self.open.is_empty() {
            search.abandon();
        }
        Ok(())
    }

    /// The open points that lie within the cutoff and have not been found, unless that is
    /// intricate.
    fn not_found(&self, search: &Search) -> Option<Vec<Zone>> {
        let mut rest = Region::empty(search.graph.space().time().index() + 1);
        let mut cuts = 0..MAX_CUTS;
        if search.targets.pieces().len() > MAX_CUTS {
            return None;
        }
        // An arrival that stays away from the limit settles nothing, and would only split the sets.
        let counts = |target: &&Zone| match &search.cutoff.approaching {
            Some((dim, limit)) => target.approaching(*dim, limit).is_some(),
            None => true,
        };
        let found: Vec<_> = search.targets.pieces().filter(counts).map(Zone::constraints).collect();
        for set in self.open.iter().filter_map(|set| set.keep(&search.cutoff.bounds)) {
            for part in set.remainder(&found) {
                rest.extend(part);
                cuts.next().filter(|_| rest.pieces().len() <= MAX_SETS)?;
            }
        }
        Some(rest.pieces().cloned().collect())
    }
}

fn is_immediate(search: &Search) -> bool {
    search.graph.spec().techniques.are_immediate()
}

/// Zones that hold the points of a set that some run reaches, if any search for them ends. They may
/// spend the `allowed` states.
fn narrowed(
    main: &Search,
    set: &Zone,
    delay: u32,
    allowed: &mut u64,
    budget: &Budget<'_>,
) -> Result<Option<Vec<Zone>>, Halt> {
    let graph = &main.graph;
    let setup = graph.network().edges().count() as u64 / EDGES_PER_STATE;
    let mut open = vec![set.clone()];
    let mut has_ended = false;
    if *allowed <= ATTEMPTS * setup {
        return Ok(None);
    }
    let real = Relaxation::none(set);
    let relax =
        || Relaxation::new(graph.network(), graph.space(), graph.spec().acceptance.target(), set);
    let easier = graph.has(Technique::Relaxation).then(relax).flatten();
    let mut attempts = Vec::from_iter(easier.iter().map(|easier| (easier, None)));
    if graph.has(Technique::Widening) {
        attempts.extend(easier.iter().chain([&real]).map(|network| (network, Some(delay))));
    }
    for (index, &(relaxation, delay)) in attempts.iter().enumerate() {
        let turn = *allowed / (attempts.len() - index) as u64;
        let (reached, states) =
            search(main, relaxation, delay, &budget.for_turn(turn, main.stats()))?;
        *allowed = allowed.saturating_sub(states + setup);
        if let Some(reached) = reached {
            has_ended = true;
            let both = open
                .iter()
                .flat_map(|zone| reached.iter().filter_map(|other| zone.intersection(other)));
            let both = Region::of(graph.space().time().index() + 1, both);
            if both.pieces().len() <= MAX_SETS {
                open = both.pieces().cloned().collect();
            }
        }
        if let Some((dim, limit)) = &main.cutoff.approaching {
            open = open.iter().filter_map(|zone| zone.approaching(*dim, limit)).collect();
        }
        if open.is_empty() {
            break;
        }
    }
    Ok((has_ended || open.is_empty()).then_some(open))
}

/// What a relaxation reaches if its search ends, and the states that this took. With a `delay` of
/// zones for each discrete state, the others are widened.
fn search(
    main: &Search,
    Relaxation { network, face, moved }: &Relaxation,
    delay: Option<u32>,
    budget: &Budget<'_>,
) -> Result<(Option<Vec<Zone>>, u64), Halt> {
    let spec = main.graph.spec().clone();
    let graph = match network {
        Some(network) => ZoneGraph::new(Arc::new(network.clone()), spec),
        None => main.graph.with_spec(spec),
    };
    // Without some constraints, a coarser unit may make the constants whole.
    let time = graph.space().time();
    let factor = graph.space().scale() / main.graph.space().scale();
    let face = face.scaled(&factor);
    let mut constraints = face.project(|dim| dim < time).constraints().into_owned();
    let origins = Vec::from_iter(graph.origin(&constraints));
    let expires = |constraint: &LinearConstraint| graph.space().is_deadline(constraint);
    let bounds: Vec<LinearConstraint> =
        face.constraints().iter().flat_map(LinearConstraint::halves).filter(expires).collect();
    constraints.extend(bounds.iter().cloned());
    let widening = delay.and_then(|delay| {
        Widening::new(
            (graph.network(), graph.space()),
            graph.spec().techniques,
            &constraints,
            delay,
        )
    });
    let approaching = main.cutoff.approaching.as_ref().map(|(dim, limit)| (*dim, limit * &factor));
    let cutoff = Cutoff { bounds, approaching, beyond: None };
    let Ok(mut search) = Search::new(graph, &origins, (Order::Fair, Keeping::Nothing), cutoff)
    else {
        return Ok((None, 0));
    };
    widening.into_iter().for_each(|widening| search.widen(widening));
    while search.frontier().is_some() {
        if let Err(halt) = search.explore(budget, |zone, targets, _| targets.insert(zone.clone())) {
            return halt.of_side_search().map(|()| (None, search.stats().states));
        }
    }
    let freeing: Vec<_> = moved.iter().map(|dim: &Dim| Operation::Forget(*dim)).collect();
    let back = |piece: &Zone| Some(piece.apply(&freeing)?.scaled(&(&Number::ONE / &factor)));
    Ok((Some(search.targets.pieces().filter_map(back).collect()), search.stats().states))
}
