//! Minimal-time synthesis: Algorithm 2 of the paper, and MinTimeReach with `first`.
//!
//! It differs in two ways. A strict bound is kept as such, with no ε. And some states are taken
//! out of turn, so an arrival is only known to be the earliest once no waiting state is earlier.

use super::Options;
use super::incumbent::Incumbent;
use super::synthesis::{Algorithm, Run, at_most};
use super::undecided::Partial;
use crate::explore::{Cutoff, Halt, Order, Search};
use crate::geometry::{Dim, Infimum, Region, Row, Vector, Zone};
use crate::number::Number;
use crate::semantics::Space;

pub(super) struct MinTime {
    time: Dim,
    earliest: Incumbent,
    /// One unit of the model's time.
    unit: Number,
}

impl Algorithm for MinTime {
    fn order(&self) -> Order {
        Order::BestFirst(self.earliest.sum.clone())
    }

    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        // The frontier is the head of the queue, until that is later than the optimum.
        while run.search.frontier().is_some() {
            run.explore(self.earliest.best().cloned(), |target, found, cutoff| {
                if self.earliest.is_beaten_by(&target) {
                    *cutoff = self.cutoff();
                }
                found.insert(target);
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
        let pieces = search.found.pieces().filter_map(in_time);
        Region::of(self.time.index(), pieces.map(|piece| piece.project(|dim| dim != self.time)))
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let fastest = self.answer(search);
        Partial::of_optimum(search, &self.earliest, fastest)
    }

    fn incumbent(&self) -> Option<&Incumbent> {
        Some(&self.earliest)
    }
}

impl MinTime {
    pub fn new(space: &Space, options: &Options, cutoff: &Cutoff) -> MinTime {
        let earliest = Incumbent::new(Vector::unit(space.time()), space, options, cutoff);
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
        at_most(&self.earliest.sum, time)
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
