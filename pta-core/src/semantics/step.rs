//! One step out of a discrete state: its successor, its predecessor, and where it is enabled.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Dynamics, RunError, Space};
use crate::geometry::{Dim, LinearConstraint, Operation, Vector, Zone};
use crate::network::{Affine, Discrete, Real};

/// A step, with all that the discrete state decides worked out. A constraint is borrowed unless it
/// depends on a variable.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    pub(super) space: &'a Space,
    /// What must hold of the clocks and parameters before it.
    pub guard: Vec<Cow<'a, LinearConstraint>>,
    /// What it does to the clocks, in order.
    pub updates: Vec<Assignment<'a>>,
    /// The discrete state that it enters.
    pub to: Discrete,
    /// What holds there.
    pub dynamics: Dynamics<'a>,
    /// An error of the model. The other fields then hold what could be worked out, and the error
    /// is real only where [`Step::enter`] leaves a point.
    pub fault: Option<RunError>,
}

/// A new value for a clock.
#[derive(Clone, Debug)]
pub struct Assignment<'a> {
    /// The clock's axis.
    pub dim: Dim,
    /// The value, in the model's unit.
    pub value: Affine<'a>,
}

impl<'a> Step<'a> {
    /// Appends the operations of the guard and the updates. Only the clocks that are `kept` need
    /// get their values.
    pub fn push_jump(&self, kept: impl Fn(Dim) -> bool, operations: &mut Vec<Operation<'a>>) {
        let space = self.space;
        let reads = |update: &Assignment<'_>, dim: Dim| {
            update.value.weights.iter().any(|(real, _)| space.real(*real) == dim)
        };
        operations.extend(self.guard.iter().cloned().map(Operation::Keep));
        let mut passing = SmallVec::<[Dim; 4]>::new();
        for (index, update @ &Assignment { dim, ref value }) in self.updates.iter().enumerate() {
            if !kept(dim) {
                if !self.updates[index + 1..].iter().any(|later| reads(later, dim)) {
                    continue;
                }
                passing.push(dim);
            }
            if reads(update, dim) {
                let spare = space.spare();
                operations.extend([
                    space.equation(spare, value).into(),
                    Operation::Forget(dim),
                    LinearConstraint::equating(dim, spare).into(),
                    Operation::Forget(spare),
                ]);
            } else {
                operations.extend([Operation::Forget(dim), space.equation(dim, value).into()]);
            }
        }
        operations.extend(passing.into_iter().map(Operation::Forget));
    }

    /// The points to which the step leads from `zone`, before any time passes.
    pub fn enter(&self, zone: &Zone) -> Option<Zone> {
        let mut operations = Vec::new();
        self.push_jump(|_| true, &mut operations);
        self.dynamics.push_invariant(&mut operations);
        zone.apply(&operations)
    }

    /// The constraints of the points from which the step leads at once to where `constraints` hold.
    /// Updates are affine, so this is a substitution.
    pub fn preimage(&self, constraints: &[LinearConstraint]) -> Vec<LinearConstraint> {
        let invariant = self.dynamics.invariant.iter().map(|constraint| &**constraint);
        let mut constraints: Vec<LinearConstraint> =
            constraints.iter().chain(invariant).cloned().collect();
        let spare = self.space.spare();
        for Assignment { dim, value } in self.updates.iter().rev() {
            let value = self.space.equation(spare, value);
            let along = Vector::unit(spare);
            for constraint in
                constraints.iter_mut().filter(|constraint| constraint.weights().get(*dim).is_some())
            {
                *constraint = constraint
                    .renamed(|own| if own == *dim { spare } else { own })
                    .cancelled(&value, &along);
            }
        }
        constraints.extend(self.guard.iter().map(|constraint| LinearConstraint::clone(constraint)));
        constraints
    }

    /// The constraints of the points at which the step can be taken: the guard holds, and the
    /// invariant will.
    pub fn enabling(&self) -> Vec<LinearConstraint> {
        self.preimage(&[])
    }

    /// Whether the new value of some clock depends on a clock.
    pub fn reads_a_clock(&self) -> bool {
        let mut read = self.updates.iter().flat_map(|update| update.value.weights.iter());
        read.any(|(real, _)| matches!(real, Real::Clock(_)))
    }

    /// Whether the step gives a clock a new value.
    pub fn assigns(&self, dim: Dim) -> bool {
        self.updates.iter().any(|update| update.dim == dim)
    }
}
