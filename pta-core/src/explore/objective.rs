//! What a search minimises where it finds its target.

use std::borrow::Cow;

use crate::geometry::{Dim, Infimum, LinearConstraint, Operation, Relation, Vector, Zone};
use crate::network::{Discrete, EvalError, Expr, Linear};
use crate::number::Number;
use crate::reduce::Reads;
use crate::semantics::Space;

/// What a search minimises. A maximum is the minimum of the opposite.
#[derive(Clone, Debug)]
pub enum Objective {
    /// The time.
    Earliest,
    /// The opposite of the time.
    Latest,
    /// A term, and whether no step and no delay lowers it.
    Least {
        /// The term.
        term: Linear,
        /// Whether it only grows along runs.
        only_grows: bool,
    },
}

impl Objective {
    /// Whether a state's own value is a lower bound for all that follows it.
    pub fn only_grows(&self) -> bool {
        matches!(self, Objective::Earliest | Objective::Least { only_grows: true, .. })
    }

    /// The weights of its clocks and parameters.
    pub fn weights(&self, space: &Space) -> Vec<(Dim, Number)> {
        match self {
            Objective::Earliest => vec![(space.time(), Number::ONE)],
            Objective::Latest => vec![(space.time(), -Number::ONE)],
            Objective::Least { term, .. } => term
                .weights
                .iter()
                .map(|(real, weight)| (space.real(*real), weight.clone()))
                .collect(),
        }
    }

    /// The part of it that the discrete state decides.
    pub fn offset(&self) -> Option<&Expr> {
        match self {
            Objective::Earliest | Objective::Latest => None,
            Objective::Least { term, .. } => Some(&term.offset),
        }
    }

    /// Each clock in it, as bounded from the side on which it gets worse.
    pub(super) fn reads(&self, space: &Space) -> Vec<(Dim, Reads)> {
        let clocks = self.weights(space).into_iter().filter(|(dim, _)| !space.is_param(*dim));
        let sides = |up: bool| Reads { from_below: !up, from_above: up };
        clocks.map(|(dim, weight)| (dim, sides(weight.sign().is_gt()))).collect()
    }

    /// The constraint that puts the spare axis at or above its value in a discrete state.
    pub fn below_spare(
        &self,
        space: &Space,
        state: &Discrete,
    ) -> Result<LinearConstraint, EvalError> {
        let offset = self.offset().map_or(Ok(Number::ZERO), |offset| offset.value(state))?;
        let mut weights = self.weights(space);
        weights.push((space.spare(), -Number::ONE));
        let excess = LinearConstraint::new(&weights, &(offset * space.scale()), Relation::Zero);
        Ok(excess.flipped(Relation::NonNegative))
    }

    /// The points of some zones at which it is at most `limit`, in the model's unit.
    pub fn at_most(
        &self,
        space: &Space,
        state: &Discrete,
        zones: &[Zone],
        limit: &Number,
    ) -> Vec<Zone> {
        let level = LinearConstraint::fixing(space.spare(), &(limit * space.scale()));
        let constraint = self
            .below_spare(space, state)
            .map(|constraint| constraint.cancelled(&level, &Vector::unit(space.spare())));
        zones.iter().filter_map(|zone| zone.keep([constraint.as_ref().ok()?])).collect()
    }

    /// Its infimum over a zone in a discrete state.
    pub fn least(&self, space: &Space, state: &Discrete, zone: &Zone) -> Infimum {
        let valued =
            self.below_spare(space, state).ok().and_then(|constraint| zone.keep([&constraint]));
        valued.map_or(Infimum::Unbounded, |zone| zone.minimum(&Vector::unit(space.spare())))
    }

    /// Appends the operations that leave the valuations, and on the axis of the time the
    /// objective's value and all greater ones.
    pub(super) fn push_projection(
        &self,
        space: &Space,
        state: &Discrete,
        operations: &mut Vec<Operation<'_>>,
    ) -> Result<(), EvalError> {
        let (time, spare) = (space.time(), space.spare());
        let others = space.clock_dims().rev().filter(|dim| *dim != time).map(Operation::Forget);
        if let Objective::Earliest = self {
            operations.extend(others.chain([Operation::Sweep(Cow::Owned(Vector::unit(time)))]));
        } else {
            operations.push(self.below_spare(space, state)?.into());
            operations.extend(others.chain([Operation::Forget(time)]));
            operations
                .extend([LinearConstraint::equating(time, spare).into(), Operation::Forget(spare)]);
        }
        Ok(())
    }
}
