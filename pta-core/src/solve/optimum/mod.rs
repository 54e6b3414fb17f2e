//! The least value of an objective over the points sought: the loop of the paper's Algorithm 2.
//!
//! Target zones have the objective on the axis of the time. If it only grows along runs, the states
//! are taken by its least value, until that is worse than the best. If not, the search must run out
//! of states, and two shorter searches beside it look for a reason to end sooner: a loop that lowers
//! the objective without bound, or a proof that no waiting state leads to anything as good.

mod pumping;
mod remainder;

use self::pumping::Pump;
use self::remainder::can_matter;
use super::incumbent::Incumbent;
use super::plan::{Algorithm, Run};
use super::setting::Setting;
use super::undecided::Partial;
use crate::explore::{Cutoff, Halt, Keeping, Objective, Order, Search};
use crate::geometry::{Dim, Infimum, Region, Row, Vector, Zone};
use crate::number::Number;
use crate::property::Property;

/// The states after which the searches beside the main one first get a turn.
const FIRST_TURN: u64 = 24;

pub(super) fn optimise(setting: &Setting, property: &Property) -> Box<dyn Algorithm> {
    let space = setting.space();
    Box::new(Optimum {
        objective: setting.graph.purpose().objective.clone().expect("the task has an objective"),
        value: space.time(),
        least: Incumbent::new(Vector::unit(space.time()), setting, property),
        unit: space.scale().clone(),
        pump: Pump::new(setting),
        next_turn: FIRST_TURN,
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
    next_turn: u64,
}

impl Algorithm for Optimum {
    fn order(&self) -> (Order, Keeping) {
        let order = match self.objective {
            Objective::Earliest => Order::BestFirst(self.least.sum.clone()),
            _ if self.objective.only_grows() => Order::CheapestFirst,
            _ => Order::Fair,
        };
        (order, Keeping::Nothing)
    }

    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        // The frontier is the head of the queue, until that is worse than the optimum.
        while run.search.frontier().is_some() && self.least.best() != Some(&Infimum::Unbounded) {
            if !self.objective.only_grows() && run.search.stats().states >= self.next_turn {
                self.look_aside(run)?;
                continue;
            }
            run.explore(self.least.best().cloned(), |target, targets, cutoff| {
                self.least.note(target);
                *cutoff = self.cutoff();
                // A worse zone serves only to cover states.
                if self.objective.only_grows()
                    || target.minimum(&self.least.sum).value() <= self.least.tolerated().as_ref()
                {
                    targets.insert(target.clone());
                }
            })?;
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

    fn at_most(&self, value: &Number) -> Row {
        Row::at_most(&self.least.sum, value)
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
            _ if self.objective.only_grows() => Cutoff { cuts: given.cuts, ..cutoff },
            _ => given,
        }
    }

    fn look_aside(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        let states = run.search.stats().states;
        let budget = run.budget.for_turn(states / 2, run.search.stats());
        if self.least.best().is_some() && self.pump.finds_a_loop(run.search, &budget)? {
            self.least.note_value(Infimum::Unbounded);
        } else if !self.has_more_to_find(run.search, &budget)? {
            run.search.abandon();
        }
        self.next_turn = 2 * states;
        Ok(())
    }

    fn has_more_to_find(
        &self,
        search: &Search,
        budget: &crate::explore::Budget<'_>,
    ) -> Result<bool, Halt> {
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
