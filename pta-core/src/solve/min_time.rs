//! Minimal-time synthesis: Algorithm 2 of the paper (MinTimeSynth), and MinTimeReach with `first`.
//!
//! ```text
//! best = ∞
//! while the earliest waiting state is no later than best:
//!     for each successor of it:
//!         if it is a target: best = min(best, its least time); keep it
//!         else if no stored zone includes it: it waits
//! answer = the valuations under which a target zone has the time best
//! ```
//!
//! It differs from the paper's in two ways. A strict bound is kept as such, with no ε. And some
//! states are taken out of turn, so an arrival is only known to be the earliest once no waiting
//! state is earlier.

use super::incumbent::Incumbent;
use super::plan::{Algorithm, Plan, Run};
use super::setting::{Setting, Task};
use super::undecided::Partial;
use super::{Problem, reach};
use crate::explore::{Cutoff, Halt, Keeping, Objective, Order, Search};
use crate::geometry::{Dim, Infimum, Region, Row, Vector, Zone};
use crate::number::Number;
use crate::property::Property;
use crate::reduce::Preserved;

pub(super) fn plan(problem: &Problem) -> Plan {
    let (objective, needs) = (Some(Objective::Earliest), Preserved::REACHABILITY);
    Plan {
        task: Task { objective, needs, ..reach::plan(problem).task },
        algorithm: |setting, property| Box::new(MinTime::new(setting, property)),
    }
}

pub(super) struct MinTime {
    time: Dim,
    earliest: Incumbent,
    /// One unit of the model's time.
    unit: Number,
}

impl Algorithm for MinTime {
    fn order(&self) -> (Order, Keeping) {
        (Order::BestFirst(self.earliest.sum.clone()), Keeping::Nothing)
    }

    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        // The frontier is the head of the queue, until that is later than the optimum.
        while run.search.frontier().is_some() {
            run.explore(self.earliest.best().cloned(), |target, targets, cutoff| {
                self.earliest.note(target);
                *cutoff = self.cutoff();
                targets.insert(target.clone());
            })?;
        }
        Ok(())
    }

    /// The valuations found that are as fast as the earliest arrival.
    fn answer(&self, search: &Search) -> Region {
        let in_time = |target: &Zone| match self.limit() {
            Some(limit) => target.intersection(&target.approached_by(self.time, limit)?),
            None => target.keep([&self.by(&self.earliest.tolerated()?)]),
        };
        let pieces = search.targets.pieces().filter_map(in_time);
        Region::of(self.time.index(), pieces.map(|piece| piece.project(|dim| dim != self.time)))
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let fastest = self.answer(search);
        self.earliest.partial(search, fastest)
    }

    fn incumbent(&self) -> Option<&Incumbent> {
        Some(&self.earliest)
    }
}

impl MinTime {
    pub fn new(setting: &Setting, property: &Property) -> MinTime {
        let space = setting.space();
        let earliest = Incumbent::new(Vector::unit(space.time()), setting, property);
        MinTime { time: space.time(), earliest, unit: space.scale().clone() }
    }

    /// The time that no run attains, if the answer is the valuations that come arbitrarily close.
    fn limit(&self) -> Option<&Number> {
        match self.earliest.best()? {
            Infimum::Approached(limit) if self.earliest.slack.is_none() => Some(limit),
            _ => None,
        }
    }

    fn by(&self, time: &Number) -> Row {
        Row::at_most(&self.earliest.sum, time)
    }

    fn cutoff(&self) -> Cutoff {
        match self.limit() {
            // Runs that approach the limit lie above it, so any room will do, but there must be some.
            Some(limit) if !self.earliest.first => Cutoff {
                approaching: Some((self.time, limit.clone())),
                ..self.earliest.cut_by(Some(self.by(&(limit + &self.unit))), None)
            },
            _ => self.earliest.cutoff(),
        }
    }
}
