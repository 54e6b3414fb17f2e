//! One cycle of steps that can be taken again and again, picked from a fixpoint.

use std::collections::BTreeSet;

use super::component::Component;
use super::divergence::{has_regions, recur};
use super::fixpoint::{Allowance, Extent, Fixpoint};
use super::tour::Tour;
use crate::geometry::Zone;
use crate::network::Discrete;
use crate::semantics::Move;
use crate::sorting;

/// The operations that the test of a cycle may take for each of its edges, at first.
const WORK_PER_EDGE: u64 = 512;
/// How many of the shortest cycles are tried.
const SHORT_RINGS: usize = 32;
/// Among so many loops, one in which time diverges is preferred.
const CANDIDATES: usize = 4;
/// The laps that a tour adds in its first turn, and in its last if there may be no cycle.
const FIRST_LAPS: usize = 4;
const LAST_LAPS: usize = 32;

/// There is an endless run, but none was found that repeats the same steps.
pub(in crate::solve) struct NoLoop;

/// The loop of an endless run.
pub(in crate::solve) struct Lasso {
    /// The discrete state in which it starts and ends.
    pub state: Discrete,
    /// The exits of the lasso's first move that meet the zone of the search.
    pub starts: Vec<Zone>,
    pub moves: Vec<Move>,
    /// For each move, the points at which it can be taken so that the loop can go on for ever.
    pub exits: Vec<Vec<Zone>>,
    /// Whether it is known that time converges however the loop is repeated.
    pub is_zeno: bool,
}

impl Lasso {
    /// A loop within a fixpoint that has converged and has been reached.
    ///
    /// Where no short cycle will do, a tour goes on until it closes one that does. In a timed
    /// automaton with regions it does in the end. Elsewhere there may be no cycle at all, so it
    /// ends at some length.
    pub(super) fn within(fixpoint: &Fixpoint<'_>) -> Result<Lasso, NoLoop> {
        let component = fixpoint.component;
        let usable = |link: usize| !fixpoint.exits[link].is_empty();
        let firsts = (0..component.links.len()).filter(|link| usable(*link)).take(SHORT_RINGS);
        let mut rounds: Vec<_> =
            firsts.filter_map(|first| component.round(first, usable)).collect();
        let mut tour = Tour::new(fixpoint).ok_or(NoLoop)?;
        let mut laps = FIRST_LAPS;
        let mut work = WORK_PER_EDGE;
        let mut closed = BTreeSet::new();
        loop {
            sorting::sort_by_key(&mut rounds, Vec::len);
            let lassos =
                rounds.iter().filter_map(|path| Lasso::of(fixpoint, &component.along(path), work));
            let mut few: Vec<Lasso> = lassos.take(CANDIDATES).collect();
            if !few.is_empty() {
                let best = few.iter().position(|lasso| !lasso.is_zeno).unwrap_or(0);
                return Ok(few.swap_remove(best));
            }
            if laps > LAST_LAPS && !has_regions(fixpoint) {
                return Err(NoLoop);
            }
            for _ in 0..laps {
                closed.extend(tour.lap().ok_or(NoLoop)?.into_iter().map(shortest_period));
            }
            rounds = closed.iter().cloned().collect();
            (laps, work) = (2 * laps, work + WORK_PER_EDGE);
        }
    }

    fn of(whole: &Fixpoint<'_>, cycle: &Component, work: u64) -> Option<Lasso> {
        let space = whole.semantics.space();
        let exits = |non_zeno: bool, is_confined: bool| {
            let start = |(_, zone): &(_, Zone)| {
                vec![zone.project(|dim| is_confined || space.is_param(dim))]
            };
            let starts = cycle.nodes.iter().map(start).collect();
            let mut fixpoint =
                Fixpoint::new(whole.semantics, whole.acceptance, cycle, starts, Extent::Onward);
            let allowance = &mut Allowance::new(work * cycle.links.len() as u64);
            let mut starts = Vec::new();
            let mut exits = vec![Vec::new(); cycle.links.len()];
            let outcome = recur(&mut fixpoint, non_zeno, allowance, &mut |part| {
                let reached = |exit: &&Zone| exit.intersection(&cycle.nodes[0].1).is_some();
                starts.extend(part.exits[0].iter().filter(reached).cloned());
                exits.iter_mut().zip(&part.exits).for_each(|(all, own)| all.extend_from_slice(own));
            });
            (outcome.is_ok() || !starts.is_empty()).then_some((starts, exits))
        };
        // Beyond the stored zones, the set also has the real points that an extrapolated one stands
        // for. But there the fixpoint converges less readily.
        let points = |non_zeno| {
            let confined = exits(non_zeno, true)?;
            Some(if confined.0.is_empty() {
                confined
            } else {
                exits(non_zeno, false).unwrap_or(confined)
            })
        };
        let must_diverge = whole.acceptance.cycles.as_ref().is_some_and(|cycles| cycles.non_zeno);
        let ((starts, exits), is_zeno) = match points(true) {
            Some(points) if must_diverge || !points.0.is_empty() => (points, false),
            _ if must_diverge => return None,
            divergent => (points(false)?, divergent.is_some()),
        };
        let moves = cycle.links.iter().map(|link| link.parts.clone()).collect();
        let state = cycle.nodes[0].0.unpack(whole.semantics.network());
        (!starts.is_empty()).then_some(Lasso { state, starts, moves, exits, is_zeno })
    }
}

/// The shortest path of which a closed path is a repetition. Both make the same endless run.
fn shortest_period(path: &[usize]) -> Vec<usize> {
    let is_period = |length: &usize| path.chunks(*length).all(|chunk| *chunk == path[..*length]);
    path[..(1..path.len()).find(is_period).unwrap_or(path.len())].to_vec()
}
