//! One ring of steps that can be taken again and again, picked from a fixpoint.

use super::component::Component;
use super::divergence::{is_plain, recur};
use super::fixpoint::{Allowance, Fixpoint};
use crate::geometry::Zone;
use crate::model::Discrete;
use crate::semantics::{Direction, Move};
use crate::sorting;

/// The operations that the test of a ring may take for each of its edges, at first.
const WORK_PER_EDGE: u64 = 512;
/// How many of the shortest rings are tried, and how many steps the first walk takes.
const SHORT_RINGS: usize = 32;
const FIRST_WALK: usize = 16;
const LAST_WALK: usize = 64;

/// There is an endless run, but none was found that repeats the same steps.
pub(in crate::solve) struct NoLoop;

/// The loop of an endless run.
pub(in crate::solve) struct Lasso {
    /// The discrete state in which it starts and ends.
    pub state: Discrete,
    /// The points at which its first step can be taken so that it can go on for ever.
    pub exits: Vec<Zone>,
    pub moves: Vec<Move>,
    /// Whether it is known that time converges however the loop is repeated.
    pub is_zeno: bool,
}

impl Lasso {
    /// A loop within a fixpoint that has converged and has been reached.
    ///
    /// Where no short ring will do, runs are followed at random until one closes a ring that does. In
    /// a plain timed automaton one does in the end. Elsewhere there may be no ring at all, so the
    /// walks end at some length.
    pub(super) fn within(fixpoint: &Fixpoint<'_>) -> Result<Lasso, NoLoop> {
        let component = fixpoint.component;
        let usable = |link: usize| !fixpoint.exits[link].is_empty();
        let firsts = (0..component.links.len()).filter(|link| usable(*link)).take(SHORT_RINGS);
        let mut rounds: Vec<_> =
            firsts.filter_map(|first| component.round(first, usable)).collect();
        let (mut steps, mut work) = (FIRST_WALK, WORK_PER_EDGE);
        loop {
            sorting::sort_by_key(&mut rounds, Vec::len);
            let lassos =
                rounds.iter().filter_map(|path| Lasso::of(fixpoint, &component.along(path), work));
            let mut lassos = lassos.peekable();
            if lassos.peek().is_some() {
                let mut few: Vec<Lasso> = lassos.take(4).collect();
                return Ok(
                    few.swap_remove(few.iter().position(|lasso| !lasso.is_zeno).unwrap_or(0))
                );
            }
            if steps > LAST_WALK && !is_plain(fixpoint) {
                return Err(NoLoop);
            }
            rounds = walk(fixpoint, steps);
            (steps, work) = (2 * steps, work + WORK_PER_EDGE);
        }
    }

    fn of(whole: &Fixpoint<'_>, ring: &Component, work: u64) -> Option<Lasso> {
        let space = whole.semantics.space();
        let exits = |non_zeno: bool, is_confined: bool| {
            let start = |(_, zone): &(_, Zone)| {
                vec![zone.project(|dim| is_confined || space.is_param(dim))]
            };
            let starts = ring.nodes.iter().map(start).collect();
            let mut fixpoint = Fixpoint::new(whole.semantics, whole.sought, ring, starts);
            let (mut exits, allowance) =
                (Vec::new(), &mut Allowance::new(work * ring.links.len() as u64));
            let outcome = recur(&mut fixpoint, non_zeno, allowance, &mut |part| {
                let reached = |exit: &&Zone| exit.intersection(&ring.nodes[0].1).is_some();
                exits.extend(part.exits[0].iter().filter(reached).cloned());
            });
            (outcome.is_ok() || !exits.is_empty()).then_some(exits)
        };
        // Beyond the stored zones, the set also has the real points that an extrapolated one stands
        // for. But there the fixpoint converges less readily.
        let points = |non_zeno| {
            let confined = exits(non_zeno, true)?;
            Some(if confined.is_empty() {
                confined
            } else {
                exits(non_zeno, false).unwrap_or(confined)
            })
        };
        let must_diverge = whole.sought.cycles.as_ref().is_some_and(|cycles| cycles.non_zeno);
        let (exits, is_zeno) = match points(true) {
            Some(exits) if must_diverge || !exits.is_empty() => (exits, false),
            _ if must_diverge => return None,
            divergent => (points(false)?, divergent.is_some()),
        };
        let moves = ring.links.iter().map(|link| link.parts.clone()).collect();
        (!exits.is_empty()).then(|| Lasso { state: ring.nodes[0].0.clone(), exits, moves, is_zeno })
    }
}

/// The closed paths at the end of a run of so many steps through the fixpoint.
fn walk(fixpoint: &Fixpoint<'_>, steps: usize) -> Vec<Vec<usize>> {
    let Component { nodes, links, .. } = fixpoint.component;
    let mut seed = steps as u64;
    let (mut path, mut choices) = (Vec::new(), Vec::new());
    for (index, (link, exits)) in links.iter().zip(&fixpoint.exits).enumerate() {
        choices.extend(
            exits.iter().filter_map(|exit| Some((index, exit.intersection(&nodes[link.from].1)?))),
        );
    }
    while path.len() < steps && !choices.is_empty() {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let (link, exit) = choices.swap_remove((seed >> 33) as usize % choices.len());
        path.push(link);
        choices.clear();
        let (node, entry) = (links[link].to, fixpoint.steps[link].enter(&exit));
        let place = &fixpoint.places[node];
        for stay in entry
            .iter()
            .flat_map(|it| place.stay.delay_avoiding(it, &place.ends, Direction::Future))
        {
            for link in fixpoint.component.leaving(node) {
                choices.extend(
                    fixpoint.exits[link]
                        .iter()
                        .filter_map(|it| Some((link, it.intersection(&stay)?))),
                );
            }
        }
    }
    let end = path.last().map(|link| links[*link].to);
    let starts: Vec<usize> =
        (0..path.len()).rev().filter(|at| Some(links[path[*at]].from) == end).collect();
    // Each of the shortest, and then ever fewer.
    let picked =
        starts.into_iter().zip(1_usize..).filter(|(_, laps)| *laps <= 8 || laps.is_power_of_two());
    picked.map(|(start, _)| path[start..].to_vec()).collect()
}
