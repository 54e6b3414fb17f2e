//! The convex pieces of a constraint, and their rows.

use std::fmt;

use super::text::write_joined;
use crate::geometry::{LinearConstraint, Relation, faces_up};
use crate::network::Name;
use crate::number::{Int, Number, Rational};
use crate::syntax::Sum;

/// One convex piece of a [`Constraint`](super::Constraint): conditions that must all hold.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub(super) params: &'a [Name],
    pub(super) rows: &'a [LinearConstraint],
}

impl<'a> Piece<'a> {
    /// The conditions, in the order of the text. None follows from the others.
    pub fn conditions(self) -> impl ExactSizeIterator<Item = Condition<'a>> + Clone {
        self.rows.iter().map(move |row| Condition { params: self.params, row })
    }
}

impl fmt::Display for Piece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_joined(f, self.conditions(), " && ", "true")
    }
}

impl fmt::Debug for Piece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Piece({self})")
    }
}

/// A weighted sum of parameters, compared with a number. The weights and the number are whole
/// and have no common divisor, and the first weight is positive.
#[derive(Clone, Copy)]
pub struct Condition<'a> {
    params: &'a [Name],
    row: &'a LinearConstraint,
}

/// How the sum of a [`Condition`] compares with its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `==`
    Eq,
    /// `>=`
    Ge,
    /// `>`
    Gt,
}

impl<'a> Condition<'a> {
    /// The parameters with their weights, in declared order. No weight is zero.
    pub fn terms(self) -> impl ExactSizeIterator<Item = (&'a str, Rational)> + Clone {
        self.whole_terms().map(|(name, weight)| (name, Number::from(weight).to_rational()))
    }

    /// The comparison.
    pub fn op(self) -> Op {
        match (self.row.relation(), faces_up(self.row)) {
            (Relation::Zero, _) => Op::Eq,
            (Relation::NonNegative, true) => Op::Ge,
            (Relation::NonNegative, false) => Op::Le,
            (Relation::Positive, true) => Op::Gt,
            (Relation::Positive, false) => Op::Lt,
        }
    }

    /// The number on the right.
    pub fn rhs(self) -> Rational {
        Number::from(self.whole_rhs()).to_rational()
    }

    pub(super) fn whole_terms(self) -> impl ExactSizeIterator<Item = (&'a str, Int)> + Clone {
        let entries = self.row.weights().entries().iter();
        entries.map(move |(dim, weight)| (self.params[dim.index()].as_str(), self.oriented(weight)))
    }

    pub(super) fn whole_rhs(self) -> Int {
        -self.oriented(self.row.constant())
    }

    fn oriented(self, value: &Int) -> Int {
        if faces_up(self.row) { value.clone() } else { -value }
    }
}

/// The lesser side stands on the left, and no parameter has a minus sign.
impl fmt::Display for Condition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.row.weights().entries();
        let (mut lesser, mut greater) = (Sum::default(), Sum::default());
        for (dim, weight) in entries {
            let side = if weight.sign().is_gt() { &mut greater } else { &mut lesser };
            side.push_weighted(&weight.abs().into(), &self.params[dim.index()]);
        }
        let constant = Number::from(self.row.constant().clone());
        let all_are = |sign| entries.iter().all(|(_, weight)| weight.sign().is_gt() == sign);
        if all_are(false) || (!all_are(true) && constant.sign().is_gt()) {
            greater.push_number(&constant);
        } else {
            lesser.push_number(&-constant);
        }
        let (lesser, greater) = (lesser.finish(), greater.finish());
        match self.row.relation() {
            Relation::Zero => write!(f, "{greater} == {lesser}"),
            Relation::NonNegative => write!(f, "{lesser} <= {greater}"),
            Relation::Positive => write!(f, "{lesser} < {greater}"),
        }
    }
}

impl fmt::Debug for Condition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Condition({self})")
    }
}
