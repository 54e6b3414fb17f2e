//! Finding the valuations under which a run goes on for ever.
//!
//! Such a run stays in one strongly connected component of the zone graph. The components are
//! examined whenever the search has doubled, so that the valuations found can be dropped from it.
//! In each, a few short cycles of edges are tried first: one of them often decides every valuation,
//! and at little cost. The fixpoint over the whole component then finds the rest, or proves that
//! there is none.

mod component;
mod divergence;
mod fixpoint;
mod lasso;
mod tour;
mod zeno;

use self::component::{Component, components};
use self::divergence::recur;
use self::fixpoint::{Allowance, Extent, Fixpoint};
pub(in crate::solve) use self::lasso::{Lasso, NoLoop};
use super::projection::Projection;
use crate::explore::{Acceptance, Budget, Halt, Search};
use crate::geometry::Zone;
use crate::reduce::TargetZones;
use crate::semantics::Semantics;
use crate::sorting;

/// The operations on zones that an examination may take: some in any case, and more for each state
/// of the search. A fixpoint need not converge, so one that runs out is tried again with more.
const LEAST_WORK: u64 = 1024;
const WORK_PER_STATE: u64 = 16;
/// The operations that the search for cycles may take for each state, once nothing is left to
/// explore.
const FINAL_WORK_PER_STATE: u64 = 128;
/// Cycles are given up after so many in a row have found nothing.
const MAX_MISSES: usize = 3;
/// To find a cycle walks the component, and so many of its links cost as much as one operation on
/// zones.
const LINKS_PER_OPERATION: u64 = 64;
/// A prime, which spreads the cycles that are tried over the links.
const STRIDE: usize = 7_919;
/// The operations that a cycle may take for each of its edges.
const WORK_PER_EDGE: u64 = 64;
/// A zone is cut into at most so many parts to leave out the valuations that are decided.
const MAX_PARTS: usize = 4;
/// About what a fixpoint holds for each edge, beside a zone.
const BYTES_PER_EDGE: usize = 1024;

/// Finds the valuations that have an endless run which meets each Büchi set again and again: Büchi
/// emptiness by strongly connected components (Tarjan, 1972) and fixpoints (Emerson and Lei, 1986).
pub(in crate::solve) struct Detector {
    /// The axes on which it records them.
    projection: Projection,
    /// Whether the whole graph has been examined to the end.
    pub is_done: bool,
    /// Whether to stop at the first endless run, and keep it.
    pub wants_lasso: bool,
    pub lasso: Option<Result<Lasso, NoLoop>>,
}

impl Detector {
    pub fn new(projection: Projection) -> Detector {
        Detector { projection, is_done: false, wants_lasso: false, lasso: None }
    }

    /// Examines the graph as it stands, and adds what it finds to the search's targets.
    pub fn look(
        &mut self,
        search: &mut Search,
        budget: &Budget<'_>,
        is_exploring: bool,
    ) -> Result<(), Halt> {
        let stats = search.stats();
        let components = components(&search.graph, search.edges.nodes());
        let size = |own: &Component| own.heap_size() + own.links.len() * BYTES_PER_EDGE;
        if let Some(largest) = components.iter().map(size).max() {
            budget.check(stats.memory + largest as u64)?;
        }
        let rate = if is_exploring { WORK_PER_STATE } else { FINAL_WORK_PER_STATE };
        let work = LEAST_WORK + rate * stats.states;
        let mut examination = Examination::new(search, &self.projection, work);
        examination.lasso = self.wants_lasso.then_some(&mut self.lasso);
        let mut open = examination.unsettled(components, Extent::Onward);
        if !is_exploring {
            examination.allowance = Allowance::new(work);
            open = examination.unsettled(open, Extent::Stored);
        }
        let is_settled = open.is_empty();
        self.is_done = is_settled && !is_exploring;
        if !is_settled && !is_exploring {
            search.charge(work / rate, budget)?;
        }
        Ok(())
    }

    /// The zones in which a brief examination cannot rule an endless run out.
    pub fn unsettled(search: &mut Search, projection: &Projection) -> Vec<Zone> {
        let components = components(&search.graph, search.edges.nodes());
        let open =
            Examination::new(search, projection, LEAST_WORK).unsettled(components, Extent::Onward);
        open.into_iter().flat_map(|component| component.nodes).map(|(_, zone)| zone).collect()
    }
}

struct Examination<'a> {
    semantics: &'a Semantics,
    acceptance: &'a Acceptance,
    decided: &'a mut TargetZones,
    projection: &'a Projection,
    /// What each component may take, and what all may.
    share: u64,
    allowance: Allowance,
    lasso: Option<&'a mut Option<Result<Lasso, NoLoop>>>,
}

impl<'a> Examination<'a> {
    fn new(search: &'a mut Search, projection: &'a Projection, work: u64) -> Examination<'a> {
        Examination {
            semantics: search.graph.semantics(),
            acceptance: &search.graph.spec().acceptance,
            decided: &mut search.targets,
            projection,
            share: work / 2,
            allowance: Allowance::new(work),
            lasso: None,
        }
    }

    /// Examines each component, and gives back those that need more work.
    fn unsettled(&mut self, mut components: Vec<Component>, extent: Extent) -> Vec<Component> {
        // One that never converges must not keep the small ones from their turn.
        sorting::sort_by_key(&mut components, |component| component.links.len());
        components.retain(|component| {
            if extent == Extent::Onward {
                self.try_cycles(component);
            }
            !self.has_its_lasso() && !self.solve(component, extent, self.share)
        });
        components
    }

    fn has_its_lasso(&self) -> bool {
        self.lasso.as_ref().is_some_and(|lasso| lasso.is_some())
    }

    fn try_cycles(&mut self, component: &Component) {
        let mut misses = 0;
        let links = component.links.len();
        // Each examination has another allowance, and so tries other cycles.
        let firsts = (0..links).map(|turn| (turn * STRIDE + self.share as usize) % links);
        let firsts: Vec<usize> = firsts.take_while(|_| !component.is_ring()).collect();
        for first in firsts {
            if misses == MAX_MISSES || self.allowance.is_spent() || self.has_its_lasso() {
                break;
            }
            if self.undecided(&component.nodes[component.links[first].from].1).is_empty() {
                continue;
            }
            let cycle = component.cycle(first);
            let before = self.decided.insertions();
            self.allowance.skip(links as u64 / LINKS_PER_OPERATION);
            self.solve(&cycle, Extent::Onward, WORK_PER_EDGE * cycle.links.len() as u64);
            misses = if self.decided.insertions() > before { 0 } else { misses + 1 };
        }
    }

    fn undecided(&self, zone: &Zone) -> Vec<Zone> {
        self.decided.outside(zone, MAX_PARTS).unwrap_or_else(|| vec![zone.clone()])
    }

    /// Tells whether all the valuations with a run in the component are now decided.
    fn solve(&mut self, component: &Component, extent: Extent, most: u64) -> bool {
        if self.allowance.is_spent() {
            return false;
        }
        let starts = component.nodes.iter().map(|(_, zone)| self.undecided(zone)).collect();
        let mut fixpoint =
            Fixpoint::new(self.semantics, self.acceptance, component, starts, extent);
        let Examination { decided, projection, lasso, allowance, acceptance, .. } = self;
        let mut record = |fixpoint: &Fixpoint<'_>| {
            let mut is_inhabited = false;
            for points in fixpoint.reached() {
                decided.insert(points.project(|dim| projection.has(dim)));
                is_inhabited = true;
            }
            if let Some(lasso @ None) = lasso.as_deref_mut().filter(|_| is_inhabited) {
                *lasso = Some(Lasso::within(fixpoint));
            }
        };
        let non_zeno = acceptance.cycles.as_ref().is_some_and(|cycles| cycles.non_zeno);
        allowance.lend(most, |allowance| {
            // A fixpoint comes to this extent only when it has failed to converge in the other.
            if extent == Extent::Stored && !non_zeno {
                let half = allowance.left() / 2;
                allowance.lend(half, |part| zeno::keep_possible_valuations(&mut fixpoint, part));
            }
            recur(&mut fixpoint, non_zeno, allowance, &mut record).is_ok()
        })
    }
}
