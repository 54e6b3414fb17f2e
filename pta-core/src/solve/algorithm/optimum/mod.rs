//! The least value of an objective over the points sought: the loop of the paper's Algorithm 2.
//!
//! Target zones have the objective on the axis of the time. If it only grows along runs, the states
//! are taken by its least value, until that is worse than the best. If not, the search must run out
//! of states, and two shorter searches beside it look for a reason to end sooner: a loop that
//! lowers the objective without bound, or a proof that no waiting state leads to anything as good.

mod pumping;
mod remainder;

use self::pumping::Pump;
use self::remainder::can_matter;
use super::incumbent::Incumbent;
use super::undecided::Partial;
use super::{Algorithm, Review};
use crate::explore::{Budget, Cutoff, Halt, Objective, Order, RootedGraph, Search};
use crate::geometry::{Dim, Infimum, LinearConstraint, Region, Vector, Zone};
use crate::number::Number;
use crate::property::Property;

pub(in crate::solve) fn optimise(rooted: &RootedGraph, property: &Property) -> Box<dyn Algorithm> {
    let space = rooted.space();
    Box::new(Optimum {
        objective: rooted.graph.spec().objective.clone().expect("the plan has an objective"),
        value: space.time(),
        least: Incumbent::new(Vector::unit(space.time()), rooted, property),
        unit: space.scale().clone(),
        pump: Pump::new(rooted),
    })
}

struct Optimum {
    objective: Objective,
    /// The axis on which target zones have it.
    value: Dim,
    least: Incumbent,
    /// One unit of the model's time.
    unit: Number,
    pump: Pump,
}

impl Algorithm for Optimum {
    fn order(&self) -> Order {
        match self.objective {
            Objective::Earliest => Order::BestFirst(self.least.sum.clone()),
            _ if self.objective.only_grows() => Order::CheapestFirst,
            _ => Order::Fair,
        }
    }

    /// The frontier is the head of the queue, until that is worse than the optimum.
    fn is_decided(&self, search: &mut Search) -> bool {
        search.frontier().is_none() || self.least.best() == Some(&Infimum::Unbounded)
    }

    fn explore(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        search.explore(budget, |target, targets, cutoff| {
            self.least.note(target);
            *cutoff = self.cutoff();
            // A worse zone serves only to cover states.
            if self.objective.only_grows()
                || target.minimum(&self.least.sum).value() <= self.least.tolerated().as_ref()
            {
                targets.insert(target.clone());
            }
        })
    }

    fn wanted_review(&self) -> Option<Review> {
        (!self.objective.only_grows()).then_some(Review::Convergence)
    }

    fn review(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        if self.least.best().is_some() && self.pump.finds_a_loop(search, budget)? {
            self.least.note_value(Infimum::Unbounded);
        } else if !self.has_more_to_find(search, budget)? {
            search.abandon();
        }
        Ok(())
    }

    /// The valuations found that are as good as the best.
    fn answer(&self, search: &Search) -> Region {
        let is_good = |target: &Zone| match self.limit() {
            Some(limit) => target.approaching(self.value, limit),
            None => target.keep([&self.at_most(&self.least.tolerated()?)]),
        };
        let pieces = search.targets.pieces().filter_map(is_good);
        Region::of(self.value.index(), pieces.map(|piece| piece.project(|dim| dim != self.value)))
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let best = self.answer(search);
        self.least.partial(search, best)
    }

    fn incumbent(&self) -> Option<&Incumbent> {
        Some(&self.least)
    }
}

impl Optimum {
    /// The value that no run attains, if the answer is the valuations that come arbitrarily close.
    fn limit(&self) -> Option<&Number> {
        match self.least.best()? {
            Infimum::Approached(limit) if self.least.slack.is_none() => Some(limit),
            _ => None,
        }
    }

    fn at_most(&self, value: &Number) -> LinearConstraint {
        LinearConstraint::at_most(&self.least.sum, value)
    }

    /// No worse value can add to the answer. Runs that approach a limit lie above it, so any room
    /// will do, but there must be some.
    fn last_of_interest(&self) -> Option<Number> {
        self.limit().map(|limit| limit + &self.unit).or_else(|| self.least.tolerated())
    }

    fn cutoff(&self) -> Cutoff {
        let given = self.least.cut_by(None, None);
        let cutoff = match self.limit() {
            Some(limit) if !self.least.first => Cutoff {
                approaching: Some((self.value, limit.clone())),
                ..self.least.cut_by(self.last_of_interest().map(|last| self.at_most(&last)), None)
            },
            _ => self.least.cutoff(),
        };
        match self.objective {
            Objective::Earliest => cutoff,
            // A state's zone has the time on that axis, and not the objective.
            _ if self.objective.only_grows() => Cutoff { bounds: given.bounds, ..cutoff },
            _ => given,
        }
    }

    fn has_more_to_find(&self, search: &Search, budget: &Budget<'_>) -> Result<bool, Halt> {
        let nothing = Region::empty(self.value.index());
        let (Objective::Least { .. }, Some(best)) = (&self.objective, self.least.best()) else {
            return can_matter(search, None, &nothing, budget);
        };
        let better = best.value().map(|value| (value.clone(), !best.is_attained()));
        let as_good = self.last_of_interest().map(|last| (last, true));
        Ok(can_matter(search, better, &nothing, budget)?
            || (!self.least.first && can_matter(search, as_good, &self.answer(search), budget)?))
    }
}
