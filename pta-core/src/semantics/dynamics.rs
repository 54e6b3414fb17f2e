//! Letting time pass in one discrete state, forward or backward.

use std::borrow::Cow;
use std::slice::from_ref;

use smallvec::SmallVec;

use super::RunError;
use crate::geometry::{LinearConstraint, Operation, Relation, Vector, Zone};
use crate::number::Int;

/// A union of convex sets, each given by its constraints.
pub type Cases = Vec<Vec<LinearConstraint>>;

/// What holds while a network is in one discrete state.
#[derive(Clone, Debug, Default)]
pub struct Dynamics<'a> {
    /// The invariants of all automata.
    pub invariant: Vec<Cow<'a, LinearConstraint>>,
    /// How the clocks run.
    pub flow: Flow<'a>,
}

/// How the clocks run in a discrete state.
#[derive(Clone, Debug, Default)]
pub enum Flow<'a> {
    /// Time does not pass.
    #[default]
    Urgent,
    /// In this direction.
    Along(Cow<'a, Vector>),
    /// Two locations give one clock different rates. That is an error of a run that stays here.
    Clash(Box<RunError>),
}

/// Which way time goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// To the successors.
    Future,
    /// To the predecessors.
    Past,
}

impl<'a> Dynamics<'a> {
    /// The direction in which the clocks run, if they do.
    pub fn rates(&self) -> Option<&Cow<'a, Vector>> {
        match &self.flow {
            Flow::Along(rates) => Some(rates),
            Flow::Urgent | Flow::Clash(_) => None,
        }
    }

    fn heading(&self, direction: Direction) -> Option<Cow<'a, Vector>> {
        self.rates().map(|rates| match direction {
            Direction::Future => rates.clone(),
            Direction::Past => Cow::Owned(rates.negated()),
        })
    }

    /// Whether time can pass for ever. That is the same for every point of the invariant.
    pub fn is_endless(&self) -> bool {
        let lasts = |constraint: &LinearConstraint, rates: &Vector| {
            constraint.closed().relation().accepts(constraint.weights().dot(rates).sign())
        };
        self.rates()
            .is_some_and(|rates| self.invariant.iter().all(|constraint| lasts(constraint, rates)))
    }

    /// Appends the operations that keep the points of the invariant.
    pub fn push_invariant(&self, operations: &mut Vec<Operation<'a>>) {
        operations.extend(self.invariant.iter().cloned().map(Operation::Keep));
    }

    /// Appends the operations that let time pass within the invariant. A constraint that the delay
    /// can break need only be checked after it, and any other only before.
    pub fn push_delay(&self, direction: Direction, operations: &mut Vec<Operation<'a>>) {
        let heading = self.heading(direction);
        let mut after = SmallVec::<[&Cow<'a, LinearConstraint>; 16]>::new();
        for constraint in &self.invariant {
            let slope =
                heading.as_ref().map_or(Int::ZERO, |heading| constraint.weights().dot(heading));
            let is_equality = constraint.relation() == Relation::Zero;
            if is_equality || slope.sign().is_ge() {
                operations.push(Operation::Keep(constraint.clone()));
            }
            if slope.sign().is_lt() || (is_equality && !slope.is_zero()) {
                after.push(constraint);
            }
        }
        operations.extend(heading.map(Operation::Sweep));
        operations.extend(after.into_iter().cloned().map(Operation::Keep));
    }

    /// The points to which a delay leads from those of `zone` that satisfy `constraints`.
    pub fn delay(
        &self,
        zone: &Zone,
        constraints: &[LinearConstraint],
        direction: Direction,
    ) -> Option<Zone> {
        let mut operations: Vec<_> = constraints.iter().map(Operation::from).collect();
        Dynamics::push_delay(self, direction, &mut operations);
        zone.apply(&operations)
    }

    /// The points from which a delay leads into a convex set, or to which one leads from there.
    pub fn cone(
        &self,
        constraints: &[LinearConstraint],
        direction: Direction,
    ) -> Option<Vec<LinearConstraint>> {
        Some(
            self.delay(&Zone::of_constraints(&[], constraints)?, &[], direction)?
                .constraints()
                .into_owned(),
        )
    }

    /// The points to which a delay leads from `zone` without meeting any of `holes`, not even at
    /// its ends.
    ///
    /// A line meets a convex hole in one stretch. So a point either never meets the hole, or it may
    /// go on just as long as the hole lies ahead.
    pub fn delay_avoiding(&self, zone: &Zone, holes: &Cases, direction: Direction) -> Vec<Zone> {
        if holes.is_empty() {
            return self.delay(zone, &[], direction).into_iter().collect();
        }
        let ahead = |hole: &Vec<LinearConstraint>| self.cone(hole, direction.reversed());
        let approaches: Cases = holes.iter().filter_map(ahead).collect();
        let outside = zone.remainder(holes).flatten();
        let mut parts: Vec<(Zone, Vec<&LinearConstraint>)> =
            outside.map(|part| (part, Vec::new())).collect();
        for approach in &approaches {
            for (part, bounds) in std::mem::take(&mut parts) {
                let free = part.remainder(from_ref(approach)).flatten();
                parts.extend(free.map(|free| (free, bounds.clone())));
                let bounds = bounds.into_iter().chain(approach).collect();
                parts.extend(part.keep(approach).map(|heading| (heading, bounds)));
            }
        }
        let later = parts
            .into_iter()
            .filter_map(|(part, bounds)| self.delay(&part, &[], direction)?.keep(bounds));
        later.flat_map(|later| later.remainder(holes).flatten()).collect()
    }

    /// The points that a delay approaches from within a convex set: those that have a stretch of
    /// it just behind them.
    pub fn approached(
        &self,
        constraints: &[LinearConstraint],
        direction: Direction,
    ) -> Option<Vec<LinearConstraint>> {
        let heading = self.heading(direction)?;
        let limit = |constraint: &LinearConstraint| match (
            constraint.weights().dot(&heading).sign(),
            constraint.relation(),
        ) {
            (std::cmp::Ordering::Equal, _) => Some(constraint.clone()),
            (_, Relation::Zero) => None,
            (std::cmp::Ordering::Less, _) => Some(constraint.closed()),
            (std::cmp::Ordering::Greater, _) => Some(constraint.with_relation(Relation::Positive)),
        };
        constraints.iter().map(limit).collect()
    }
}

impl Direction {
    fn reversed(self) -> Direction {
        match self {
            Direction::Future => Direction::Past,
            Direction::Past => Direction::Future,
        }
    }
}
