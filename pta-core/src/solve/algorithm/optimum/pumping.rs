//! Proving an objective unbounded by a loop that can be repeated, on a path to the target.
//!
//! Let a loop lead from a point `x` to `x + δ`. Its constraints are linear, so it also leads from
//! there to `x + 2δ`, and so on, if the same constraints without their constants let it lead from
//! `δ` to `δ`. If the rest of the path can follow `δ` likewise and the objective falls by it, each
//! round lowers the objective by as much. This is a geometric non-termination argument (Leike and
//! Heizmann, 2018). It is exact at any rates and updates.
//!
//! ```text
//! for each path that improves the objective, and each loop on it:
//!     shifts = the δ that the loop keeps, that the rest can follow, and that lower the objective
//!     if one round moves a reachable point by one of the shifts, and the rest then reaches the target:
//!         the objective is unbounded
//! ```

use std::borrow::Cow;

use crate::explore::{
    Budget, GraphSpec, Halt, Keeping, Order, Path, RootedGraph, Search, States, ZoneGraph,
};
use crate::geometry::{Dim, Infimum, LinearConstraint, Operation, Relation, Vector, Zone};
use crate::network::Discrete;
use crate::number::{Int, Number};
use crate::reduce::Guarantee;
use crate::semantics::{Direction, Space, Step};
use crate::sorting;

/// How many paths a turn examines, and how many loops on each.
const MAX_PATHS: usize = 3;
const MAX_LOOPS: usize = 16;

/// A search that keeps paths, and looks at those that improve on all before them.
pub(super) struct Pump {
    origins: Vec<Zone>,
    search: Option<Search>,
    best: Option<Infimum>,
}

impl Pump {
    pub fn new(rooted: &RootedGraph) -> Pump {
        Pump { origins: rooted.origins.clone(), search: None, best: None }
    }

    /// Searches on as far as the budget allows.
    pub fn finds_a_loop(&mut self, main: &Search, budget: &Budget<'_>) -> Result<bool, Halt> {
        let Pump { origins, search, best } = self;
        let search = match search {
            Some(search) => search,
            None => {
                let techniques = main.graph.spec().techniques.also_preserving(Guarantee::Paths);
                let graph =
                    main.graph.with_spec(GraphSpec { techniques, ..main.graph.spec().clone() });
                search.insert(Search::new(
                    graph,
                    origins,
                    (Order::Fair, Keeping::Paths),
                    main.cutoff.clone(),
                )?)
            }
        };
        let value = Vector::unit(main.graph.space().time());
        let mut paths = Vec::new();
        while search.frontier().is_some() {
            let explored = search.explore(budget, |target, targets, _| {
                let least = target.minimum(&value);
                if best.as_ref().is_none_or(|best| least < *best) {
                    targets.insert(target.clone());
                    *best = Some(least);
                }
            });
            match explored {
                Ok(()) => paths.extend(search.take_path()),
                Err(halt) => {
                    halt.of_side_search()?;
                    break;
                }
            }
        }
        let bounds = &main.cutoff.bounds;
        let mut latest = paths.iter().rev().take(MAX_PATHS);
        Ok(latest
            .any(|path| origins.iter().any(|origin| can_pump(&main.graph, origin, path, bounds))))
    }
}

/// A step and the stay after it.
struct Stage<'a> {
    state: Discrete,
    jump: Vec<Operation<'a>>,
    delay: Vec<Operation<'a>>,
    /// What must hold at both ends of the stay.
    bounds: Vec<LinearConstraint>,
}

fn operations<'a>(stages: &'a [Stage<'a>]) -> impl Iterator<Item = Operation<'a>> {
    stages.iter().flat_map(|Stage { jump, delay, bounds, .. }| {
        let bounds = bounds.iter().map(Operation::from);
        jump.iter().cloned().chain(bounds.clone()).chain(delay.iter().cloned()).chain(bounds)
    })
}

fn through(zone: &Zone, stages: &[Stage<'_>]) -> Option<Zone> {
    stages
        .chunks(1)
        .try_fold(zone.clone(), |zone, stage| zone.apply(&operations(stage).collect::<Vec<_>>()))
}

fn can_pump(graph: &ZoneGraph, origin: &Zone, path: &Path, bounds: &[LinearConstraint]) -> bool {
    let Some(stages) = stages(graph, origin, path, bounds) else { return false };
    let acceptance = &graph.spec().acceptance;
    let last = &stages[stages.len() - 1];
    let targets = graph.semantics().cases(acceptance.target(), &last.state).unwrap_or_default();
    // The last stay is left to the end of the path.
    let is_loop = |(from, to): &(usize, usize)| stages[*from].state == stages[*to].state;
    let pairs =
        (1..stages.len() - 1).rev().flat_map(|to| (0..to).rev().map(move |from| (from, to)));
    let mut loops: Vec<_> = pairs.filter(is_loop).take(MAX_LOOPS * MAX_LOOPS).collect();
    sorting::sort_by_key(&mut loops, |(from, to)| to - from);
    loops.iter().take(MAX_LOOPS).any(|(from, to)| {
        let (before, rest) = stages.split_at(from + 1);
        let (round, after) = rest.split_at(to - from);
        targets.iter().any(|target| {
            let shifts = shifts(graph, round, after, target);
            shifts
                .and_then(|shifts| {
                    let once = shifted(graph.space(), &through(origin, before)?, round, &shifts)?;
                    through(&once, after)?.keep(target)
                })
                .is_some()
        })
    })
}

/// The stages of a path. Where a run could end on the way, each stay is kept to one side of that.
fn stages<'a>(
    graph: &'a ZoneGraph,
    origin: &Zone,
    path: &Path,
    bounds: &[LinearConstraint],
) -> Option<Vec<Stage<'a>>> {
    let stage = |step: Step<'a>| {
        let (mut jump, mut delay) = (Vec::new(), Vec::new());
        step.push_jump(|_| true, &mut jump);
        step.dynamics.push_delay(Direction::Future, &mut delay);
        Stage { state: step.to, jump, delay, bounds: bounds.to_vec() }
    };
    let semantics = graph.semantics();
    let mut stages = vec![stage(semantics.start()?)];
    for parts in path {
        stages.push(stage(semantics.step(&stages[stages.len() - 1].state, parts)?));
    }
    for at in 0..path.len() {
        for end in semantics.cases(&graph.spec().acceptance.end, &stages[at].state).ok()? {
            end.iter().flat_map(LinearConstraint::halves).find(|side| {
                stages[at].bounds.push(side.complement());
                through(origin, &stages).is_some() || stages[at].bounds.pop().is_none()
            })?;
        }
    }
    Some(stages)
}

/// An axis that keeps a clock's earlier value.
fn copy(space: &Space, clock: Dim) -> Dim {
    Dim::new(space.unused().index() + clock.index())
}

fn copying(space: &Space) -> Vec<LinearConstraint> {
    space.clock_dims().map(|clock| LinearConstraint::equating(clock, copy(space, clock))).collect()
}

/// The shifts, on the axes of the copies, that a round keeps and that lower the objective.
fn shifts(
    graph: &ZoneGraph,
    round: &[Stage<'_>],
    after: &[Stage<'_>],
    target: &[LinearConstraint],
) -> Option<Zone> {
    let (space, GraphSpec { acceptance, objective, .. }) = (graph.space(), graph.spec());
    let directions = |constraint: &LinearConstraint| {
        let weights =
            constraint.weights().entries().iter().filter(|(dim, _)| !space.is_param(*dim));
        LinearConstraint::of_integers(
            weights.cloned().collect(),
            Int::ZERO,
            constraint.closed().relation(),
        )
    };
    let follow = |zone: Zone, operations: Vec<Operation<'_>>| {
        let unanchored = operations.into_iter().map(|operation| match operation {
            Operation::Keep(constraint) => Operation::Keep(Cow::Owned(directions(&constraint))),
            other => other,
        });
        zone.apply(&unanchored.collect::<Vec<_>>())
    };
    let mut weights = objective.as_ref()?.weights(space);
    weights.retain(|(dim, _)| !space.is_param(*dim));
    let falls = LinearConstraint::new(&weights, &Number::ZERO, Relation::Positive)
        .flipped(Relation::Positive);

    let same = copying(space);
    let kept =
        follow(Zone::of_constraints(&[], &same)?, operations(round).collect())?.keep(&same)?;
    let (last, on_the_way) = after.split_last()?;
    let mut entered =
        follow(kept, operations(on_the_way).chain(last.jump.iter().cloned()).collect())?;
    // Where runs end at the target, waiting longer there gains nothing.
    if let States::Ending = acceptance.states {
        entered = entered.keep([&falls])?;
    }
    let arriving = last.bounds.iter().chain(target).map(Operation::from);
    let arrived =
        follow(entered, last.delay.iter().cloned().chain(arriving).collect())?.keep([&falls])?;
    Some(arrived.project(|dim| dim >= space.unused()))
}

/// The points to which a round leads from `zone` by one of the `shifts`.
fn shifted(space: &Space, zone: &Zone, round: &[Stage<'_>], shifts: &Zone) -> Option<Zone> {
    let difference = |constraint: &LinearConstraint| {
        let clocks = space
            .clock_dims()
            .filter_map(|dim| Some((dim, constraint.weights().get(copy(space, dim))?)));
        let both =
            clocks.flat_map(|(dim, weight)| [(dim, weight.clone()), (copy(space, dim), -weight)]);
        let weights: Vec<_> = both.map(|(dim, weight)| (dim, Number::from(weight))).collect();
        LinearConstraint::new(&weights, &Number::ZERO, constraint.relation())
    };
    let differences: Vec<_> = shifts.constraints().iter().map(difference).collect();
    let once = through(&zone.keep(&copying(space))?, round)?.keep(&differences)?;
    Some(once.project(|dim| dim < space.spare()))
}
