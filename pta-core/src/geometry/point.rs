//! Single points, which refute most false claims about a zone at little cost.

use super::{Dim, LinearConstraint, Relation};
use crate::number::{Int, Number};

/// The steps in one unit to which extents are rounded.
pub(super) const GRID: i64 = 1 << 12;

/// A rational point, as numerators by axis over one denominator. The other coordinates are 0.
/// With the denominator 0 it is a direction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Point {
    numers: Vec<Int>,
    denom: Int,
}

impl Point {
    pub fn new(coordinates: impl Iterator<Item = (Dim, Int)>, denom: Int) -> Point {
        let mut numers = Vec::new();
        for (dim, numer) in coordinates {
            numers.resize(numers.len().max(dim.index() + 1), Int::ZERO);
            numers[dim.index()] = numer;
        }
        Point { numers, denom }
    }

    pub fn of_fractions(coordinates: &[(Dim, Number)]) -> Point {
        let denom = coordinates.iter().fold(Int::ONE, |all, (_, value)| all.lcm(value.denom()));
        let numers =
            coordinates.iter().map(|(dim, value)| (*dim, &denom / value.denom() * value.numer()));
        Point::new(numers, denom.clone())
    }

    pub fn denom(&self) -> &Int {
        &self.denom
    }

    pub fn numer(&self, dim: Dim) -> &Int {
        self.numers.get(dim.index()).unwrap_or(const { &Int::ZERO })
    }

    /// A constraint's value, times the denominator.
    pub fn value(&self, constraint: &LinearConstraint) -> Int {
        let terms = constraint.weights().entries().iter();
        let sum: Int = terms.map(|(dim, weight)| weight * self.numer(*dim)).sum();
        sum + constraint.constant() * &self.denom
    }

    /// The opposite direction.
    pub fn opposite(&self) -> Point {
        Point { numers: self.numers.iter().map(|numer| -numer).collect(), denom: -&self.denom }
    }

    /// The generator on a constraint's border that this makes with another, on which the constraint
    /// is positive.
    pub fn moved_onto(&self, constraint: &LinearConstraint, other: &Point) -> Point {
        let (own, factor) = (other.value(constraint), -self.value(constraint));
        let sum = |a: &Int, b: &Int| a * &own + b * &factor;
        let dims = (0..self.numers.len().max(other.numers.len())).map(Dim::new);
        let numers: Vec<Int> = dims.map(|dim| sum(self.numer(dim), other.numer(dim))).collect();
        let denom = sum(&self.denom, &other.denom);
        let divisor = numers.iter().fold(denom.abs(), |all, numer| all.gcd(numer));
        Point {
            numers: numers.iter().map(|value| value / &divisor).collect(),
            denom: &denom / &divisor,
        }
    }

    pub fn satisfies(&self, constraint: &LinearConstraint) -> bool {
        constraint.relation().accepts(self.value(constraint).sign())
    }

    /// How much of the way to `goal` lies within the closure of `constraints`, which hold here;
    /// `None` if all of it does.
    pub fn exit(&self, goal: &Point, constraints: &[LinearConstraint]) -> Option<Number> {
        let crossing = |constraint: &LinearConstraint| {
            let there = goal.value(constraint);
            if there.is_zero() || (there.sign().is_gt() && constraint.relation() != Relation::Zero)
            {
                return None;
            }
            let here = self.value(constraint) * &goal.denom;
            Some(Number::new(here.clone(), here - there * &self.denom))
        };
        constraints.iter().filter_map(crossing).min()
    }
}
