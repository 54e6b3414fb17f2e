//! The points of a component from which a run can stay in it for ever: a greatest fixpoint of exact
//! predecessors, in the manner of Emerson and Lei (1986).
//!
//! ```text
//! each edge starts with all the points at which it can be taken
//! until nothing changes, for each thing that must happen again and again:
//!     keep the points from which a run through the points kept comes to do it
//! ```
//!
//! The edges only say which steps to try, so an edge to a larger zone does no harm. Each round
//! loses no point that has such a run. The sets are exact once a round changes nothing, which may
//! be never.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::VecDeque;

use super::component::Component;
use crate::explore::Acceptance;
use crate::geometry::{Antichain, Dim, LinearConstraint, Operation, Subsumption, Vector, Zone};
use crate::interrupt::checkpoint;
use crate::semantics::{Cases, Direction, Dynamics, Semantics, Step};

/// Most comparisons of two zones end at their outlines, so several count as one operation.
const COMPARISONS_PER_OPERATION: usize = 4;

/// The allowance has run out.
pub(super) struct Spent;

/// How many more operations on zones may be done. It is counted and never timed, so equal searches
/// give equal results.
pub(super) struct Allowance(u64);

impl Allowance {
    pub fn new(operations: u64) -> Allowance {
        Allowance(operations)
    }

    pub fn left(&self) -> u64 {
        self.0
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    /// Counts work that has been done.
    pub fn skip(&mut self, operations: u64) {
        self.0 = self.0.saturating_sub(operations);
    }

    pub fn spend(&mut self, operations: usize) -> Result<(), Spent> {
        self.skip(operations as u64);
        if self.is_spent() { Err(Spent) } else { Ok(()) }
    }

    /// Lets `work` use at most so much of it.
    pub fn lend<T>(&mut self, most: u64, work: impl FnOnce(&mut Allowance) -> T) -> T {
        let lent = most.min(self.0);
        let mut part = Allowance(lent);
        let result = work(&mut part);
        self.skip(lent - part.0);
        result
    }
}

/// A node, as a run sees it between two steps.
#[derive(Clone)]
pub(super) struct Place<'a> {
    pub dynamics: Dynamics<'a>,
    /// Where a run would end.
    pub ends: Cases,
    /// Each set that a run must meet again and again.
    pub buchi_sets: Vec<Cases>,
    incoming: Vec<usize>,
}

/// The sign of a clock's rate in each of the places where time passes.
pub(super) fn rates(places: &[Place<'_>], clock: Dim) -> impl Iterator<Item = Ordering> {
    let running = places.iter().filter_map(|place| place.dynamics.rates());
    running.map(move |rates| rates.get(clock).map_or(Ordering::Equal, |rate| rate.sign()))
}

/// Which points a fixpoint starts from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    /// The points of the stored zones. They hold every run once the search has ended.
    Stored,
    /// Also the values that lie ahead of each clock that no link assigns. Such a clock moves on
    /// from round to round, past the zones that are stored so far. [`Fixpoint::reached`] leaves
    /// them out.
    Onward,
}

/// For each node, some of the points at which a run can enter it.
pub(super) type Entries = Vec<Vec<Zone>>;

#[derive(Clone)]
pub(super) struct Fixpoint<'a> {
    pub semantics: &'a Semantics,
    pub acceptance: &'a Acceptance,
    pub component: &'a Component,
    pub places: Vec<Place<'a>>,
    pub steps: Vec<Step<'a>>,
    /// For each link, the points at which it can be taken and that are not yet ruled out.
    pub exits: Vec<Vec<Zone>>,
}

impl<'a> Fixpoint<'a> {
    /// Starts from some points of each node, and from those that the `extent` adds.
    pub fn new(
        semantics: &'a Semantics,
        acceptance: &'a Acceptance,
        component: &'a Component,
        starts: Vec<Vec<Zone>>,
        extent: Extent,
    ) -> Fixpoint<'a> {
        let Component { nodes, links, .. } = component;
        let (mut places, mut steps) = (Vec::new(), Vec::new());
        for (node, (state, _)) in nodes.iter().enumerate() {
            checkpoint(1);
            let state = state.unpack(semantics.network());
            let cases = |states| semantics.cases(states, &state).unwrap_or_default();
            let buchi_sets = acceptance.cycles.iter().flat_map(|cycles| &cycles.through);
            places.push(Place {
                dynamics: semantics.dynamics(&state),
                ends: cases(&acceptance.end),
                buchi_sets: buchi_sets.map(cases).collect(),
                incoming: Vec::new(),
            });
            for link in &links[component.leaving(node)] {
                let mut step =
                    semantics.step(&state, &link.parts).expect("the search has taken it");
                // The link tells where it leads, and a discrete state may be large.
                step.to = Default::default();
                steps.push(step);
            }
        }
        links.iter().enumerate().for_each(|(index, link)| places[link.to].incoming.push(index));

        let mut onward = Vec::new();
        for clock in semantics.space().clock_dims() {
            if extent == Extent::Stored || steps.iter().any(|step| step.assigns(clock)) {
                continue;
            }
            let has_rate = |sign| rates(&places, clock).any(|own| own == sign);
            let direction = match (has_rate(Ordering::Greater), has_rate(Ordering::Less)) {
                (true, false) => Vector::unit(clock),
                (false, true) => Vector::unit(clock).negated(),
                _ => continue,
            };
            onward.push(Operation::Sweep(Cow::Owned(direction)));
        }
        let exits = links.iter().zip(&steps).map(|(link, step)| {
            let mut operations = onward.clone();
            places[link.from].dynamics.push_invariant(&mut operations);
            operations.extend(step.enabling().into_iter().map(Operation::from));
            starts[link.from].iter().filter_map(|zone| zone.apply(&operations)).collect()
        });
        Fixpoint { exits: exits.collect(), semantics, acceptance, component, places, steps }
    }

    pub fn is_empty(&self) -> bool {
        self.exits.iter().all(Vec::is_empty)
    }

    /// The points that are left and that the search has reached.
    pub fn reached(&self) -> impl Iterator<Item = Zone> {
        let links = self.component.links.iter().zip(&self.exits);
        links.flat_map(|(link, exits)| {
            exits.iter().filter_map(|exit| self.component.nodes[link.from].1.intersection(exit))
        })
    }

    /// The valuations under which some point is left.
    pub fn valuations(&self) -> impl Iterator<Item = Zone> {
        let space = self.semantics.space();
        self.reached().map(|points| points.project(|dim| space.is_param(dim)))
    }

    /// The points from which a delay in a node leads to `zone`.
    pub fn past(&self, node: usize, zone: &Zone) -> Vec<Zone> {
        let Place { dynamics, ends, .. } = &self.places[node];
        dynamics.delay_avoiding(zone, ends, Direction::Past)
    }

    /// For each node, the points from which a delay leads to those exits of the links that `pick`
    /// makes something of.
    pub fn before_exits(&self, pick: impl Fn(usize, &Zone) -> Option<Zone>) -> Entries {
        let before = |node: usize| {
            let exits = self
                .component
                .leaving(node)
                .flat_map(|link| self.exits[link].iter().map(move |exit| (link, exit)));
            Zone::merged_all(
                exits
                    .filter_map(|(link, exit)| pick(link, exit))
                    .flat_map(|zone| self.past(node, &zone)),
            )
        };
        (0..self.places.len()).map(before).collect()
    }

    /// Keeps the points that have a next step, and a next, for ever.
    pub fn trim(&mut self, allowance: &mut Allowance) -> Result<(), Spent> {
        let mut pending: VecDeque<usize> = (0..self.places.len()).rev().collect();
        let mut is_pending = vec![true; self.places.len()];
        while let Some(node) = pending.pop_front() {
            is_pending[node] = false;
            let exits = self.component.leaving(node).flat_map(|link| &self.exits[link]);
            allowance.spend(exits.clone().count())?;
            let entries = Zone::merged_all(exits.flat_map(|exit| self.past(node, exit)));
            for link in self.places[node].incoming.clone() {
                let from = self.component.links[link].from;
                if self.narrow(link, &entries, allowance)?
                    && !std::mem::replace(&mut is_pending[from], true)
                {
                    pending.push_back(from);
                }
            }
        }
        Ok(())
    }

    /// The points from which a run through the exits comes to one of `goals`: a least fixpoint. All
    /// points on the way satisfy `bounds`.
    pub fn leading_to(
        &self,
        goals: Entries,
        bounds: &[LinearConstraint],
        allowance: &mut Allowance,
    ) -> Result<Entries, Spent> {
        let mut found: Vec<_> =
            self.component.nodes.iter().map(|(_, zone)| Antichain::new(&zone.dims())).collect();
        let goals = goals.into_iter().enumerate();
        let mut pending: VecDeque<_> = goals
            .flat_map(|(node, zones)| zones.into_iter().map(move |zone| (node, zone)))
            .collect();
        while let Some((node, zone)) = pending.pop_front() {
            let known: &mut Antichain<()> = &mut found[node];
            allowance.spend(1 + known.entries().len() / COMPARISONS_PER_OPERATION)?;
            let Some(zone) = zone.keep(bounds) else { continue };
            let near = known.near(&zone).into_iter().map(|(near, ())| near);
            if near.clone().any(|near| near.includes(&zone)) || zone.is_covered_by(near) {
                continue;
            }
            let constraints = zone.constraints().into_owned();
            known.insert(zone, (), Subsumption::Merging, |_, ()| {});
            for &link in &self.places[node].incoming {
                allowance.spend(self.exits[link].len())?;
                let from = self.component.links[link].from;
                let before = self.steps[link].preimage(&constraints);
                let exits = self.exits[link].iter().filter_map(|exit| exit.keep(&before));
                pending
                    .extend(exits.flat_map(|exit| self.past(from, &exit)).map(|zone| (from, zone)));
            }
        }
        Ok(found.iter().map(Antichain::zones).collect())
    }

    /// Keeps those exits of the `chosen` links that lead into `entries`. Tells whether any is lost.
    pub fn restrict(
        &mut self,
        entries: &Entries,
        chosen: impl Fn(usize) -> bool,
        allowance: &mut Allowance,
    ) -> Result<bool, Spent> {
        let mut has_shrunk = false;
        for link in (0..self.exits.len()).filter(|link| chosen(*link)) {
            has_shrunk |= self.narrow(link, &entries[self.component.links[link].to], allowance)?;
        }
        Ok(has_shrunk)
    }

    /// One round for each set that must be met again and again. Tells whether any point is lost.
    pub fn meet_buchi_sets(&mut self, allowance: &mut Allowance) -> Result<bool, Spent> {
        let mut has_shrunk = false;
        for set in 0..self.component.buchi_sets.len() {
            let is_marked =
                |link: usize| self.component.buchi_sets[set][self.component.links[link].from];
            let mut goals = self.before_exits(|link, exit| is_marked(link).then(|| exit.clone()));
            for (node, entries) in goals.iter_mut().enumerate() {
                let cases = &self.places[node].buchi_sets[set];
                let met = entries
                    .iter()
                    .flat_map(|entry| cases.iter().filter_map(|case| entry.keep(case)));
                *entries = met.flat_map(|met| self.past(node, &met)).collect();
            }
            let entries = self.leading_to(goals, &[], allowance)?;
            has_shrunk |= self.restrict(&entries, |_| true, allowance)?;
        }
        Ok(has_shrunk)
    }

    /// Frees every exit on an axis.
    pub fn forget(&mut self, dim: Dim) {
        for exit in self.exits.iter_mut().flatten() {
            *exit = exit.project(|own| own != dim);
        }
    }

    fn narrow(
        &mut self,
        link: usize,
        entries: &[Zone],
        allowance: &mut Allowance,
    ) -> Result<bool, Spent> {
        let exits = &self.exits[link];
        if exits.is_empty() {
            return Ok(false);
        }
        allowance.spend(exits.len() * entries.len())?;
        let before: Cases =
            entries.iter().map(|entry| self.steps[link].preimage(&entry.constraints())).collect();
        let mut kept = Vec::new();
        let mut has_shrunk = false;
        for exit in exits {
            // An exit that loses nothing stays in one piece.
            if before.iter().any(|constraints| exit.satisfies(constraints))
                || (before.len() > 1 && exit.remainder(&before).flatten().next().is_none())
            {
                kept.push(exit.clone());
            } else {
                kept.extend(before.iter().filter_map(|constraints| exit.keep(constraints)));
                has_shrunk = true;
            }
        }
        if has_shrunk {
            self.exits[link] = Zone::merged_all(kept);
        }
        Ok(has_shrunk)
    }
}
