//! An answer read back from the terms and numbers that its text and its JSON are written from.

use crate::answer::Answer;
use crate::geometry::{Dim, Infimum, LinearConstraint, Zone};
use crate::network::Comparison;
use crate::number::{Number, Rational};
use crate::report::{Op, Optimum, Piece};
use crate::semantics::comparison_constraint;

/// Axis `i` is parameter `i` of the answer's constraint.
pub(super) struct Printed {
    pub dims: Vec<Dim>,
    /// The optimum; of a maximum, the infimum of the opposite.
    pub optimum: Option<Infimum>,
    /// The pieces of the constraint.
    pub pieces: Vec<Vec<LinearConstraint>>,
    /// The pieces of the function, if the answer is one.
    pub function: Option<Vec<TimePiece>>,
}

/// A linear time over a convex set of valuations.
pub(super) struct TimePiece {
    pub rows: Vec<LinearConstraint>,
    weights: Vec<(Dim, Number)>,
    constant: Number,
    is_attained: bool,
}

impl Printed {
    pub fn of<M>(answer: &Answer<M>) -> Printed {
        let names: Vec<&str> = answer.constraint.params().collect();
        let weight = |(name, weight): (&str, Rational)| {
            let axis = names.iter().position(|own| *own == name);
            (Dim::new(axis.expect("an answer names only its parameters")), Number::from(&weight))
        };
        let rows = |piece: Piece<'_>| -> Vec<LinearConstraint> {
            let conditions = piece.conditions().map(|condition| {
                let weights: Vec<_> = condition.terms().map(weight).collect();
                comparison_constraint(
                    &weights,
                    &-Number::from(&condition.rhs()),
                    comparison(condition.op()),
                )
            });
            conditions.collect()
        };
        let function = answer.arrival.as_ref().map(|function| {
            let pieces = function.pieces().map(|piece| TimePiece {
                rows: rows(piece.valuations()),
                weights: piece.terms().map(weight).collect(),
                constant: Number::from(&piece.constant()),
                is_attained: piece.is_attained(),
            });
            pieces.collect()
        });
        let sign = Number::from(if answer.problem.property.question.maximises() { -1 } else { 1 });
        let optimum = answer.optimum().map(|optimum| match optimum {
            Optimum::Attained(value) => Infimum::Attained(Number::from(value) * &sign),
            Optimum::Above(value) | Optimum::Below(value) => {
                Infimum::Approached(Number::from(value) * &sign)
            }
            Optimum::Unbounded => Infimum::Unbounded,
        });
        let pieces = answer.constraint.pieces().map(rows).collect();
        Printed { dims: Dim::first(names.len()), optimum, pieces, function }
    }

    /// Whether the constraint holds a valuation.
    pub fn holds(&self, point: &[Number]) -> bool {
        self.pieces.iter().any(|rows| rows.iter().all(|row| row.holds_at(point)))
    }
}

impl TimePiece {
    /// The time under a valuation, if the piece holds that.
    pub fn at(&self, point: &[Number]) -> Option<Infimum> {
        let terms = self.weights.iter().map(|(dim, weight)| weight * &point[dim.index()]);
        let time = terms.sum::<Number>() + &self.constant;
        let bound = if self.is_attained { Infimum::Attained } else { Infimum::Approached };
        self.rows.iter().all(|row| row.holds_at(point)).then(|| bound(time))
    }

    /// The valuations under which it has a run that takes at most `time`.
    pub fn by(&self, dims: &[Dim], time: &Number) -> Option<Zone> {
        let comparison = if self.is_attained { Comparison::Le } else { Comparison::Lt };
        let in_time = comparison_constraint(&self.weights, &(&self.constant - time), comparison);
        Zone::of_constraints(dims, &self.rows)?.keep([&in_time])
    }
}

fn comparison(op: Op) -> Comparison {
    match op {
        Op::Lt => Comparison::Lt,
        Op::Le => Comparison::Le,
        Op::Eq => Comparison::Eq,
        Op::Ge => Comparison::Ge,
        Op::Gt => Comparison::Gt,
    }
}
