//! The one list of constraints that stands for a convex set.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::slice::from_ref;

use crate::geometry::{Dim, LinearConstraint, Relation, Vector, Zone};
use crate::interrupt::checkpoint;
use crate::number::Int;
use crate::sorting;

impl Zone {
    /// Constraints that depend on the set alone, sorted by `constraint_order`: the equalities in
    /// reduced form, the facets reduced by them, and a constraint for each other face that is left
    /// out.
    pub fn canonical_constraints(&self) -> Vec<LinearConstraint> {
        let own = self.constraints().into_owned();
        let flat = Flat::of_constraints(&own);
        let mut constraints = flat.inequalities(own);
        if self.may_lack_lesser_faces() {
            let closure = self.closure();
            let facets = flat.facets(&closure);
            for constraint in
                constraints.iter_mut().filter(|constraint| !facets.contains(&constraint.closed()))
            {
                let face = closure.keep([&constraint.with_relation(Relation::Zero)]);
                let face = face.expect("a row that is not redundant touches the closure");
                *constraint = leaving_out(&face, &facets).expect("a proper face lies on a facet");
            }
        }
        constraints.extend(flat.0);
        sorting::sort_by(&mut constraints, constraint_order);
        constraints
    }
}

/// The strict constraint that leaves out the least face around `part`: the sum of the `facets`
/// through it. There is none if `part` reaches the interior.
pub(super) fn leaving_out(part: &Zone, facets: &[LinearConstraint]) -> Option<LinearConstraint> {
    let lies_on =
        |facet: &&LinearConstraint| part.satisfies(from_ref(&facet.with_relation(Relation::Zero)));
    let through: Vec<&LinearConstraint> = facets.iter().filter(lies_on).collect();
    let weights = through.iter().flat_map(|facet| facet.weights().entries()).cloned().collect();
    let constant = through.iter().map(|facet| facet.constant().clone()).sum();
    (!through.is_empty())
        .then(|| LinearConstraint::of_integers(weights, constant, Relation::Positive))
}

/// An affine subspace, as equalities in reduced form: the last axis of each is in no other, and
/// its first weight is positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Flat(Vec<LinearConstraint>);

impl Flat {
    /// The least flat around a zone.
    pub fn around(zone: &Zone) -> Flat {
        Flat::of_constraints(&zone.constraints())
    }

    /// The first of the flats that have the most dimensions.
    pub(super) fn widest<F: Borrow<Flat>>(flats: impl IntoIterator<Item = F>) -> Option<F> {
        flats.into_iter().min_by(|a, b| {
            let (a, b) = (a.borrow().constraints(), b.borrow().constraints());
            a.len().cmp(&b.len()).then_with(|| a.cmp(b))
        })
    }

    fn of_constraints(constraints: &[LinearConstraint]) -> Flat {
        let mut flat = Flat(Vec::new());
        for constraint in
            constraints.iter().filter(|constraint| constraint.relation() == Relation::Zero)
        {
            let constraint = flat.reduce(constraint.clone());
            let Some(pivot) = pivot(&constraint).map(Vector::unit) else { continue };
            flat.0.iter_mut().for_each(|earlier| *earlier = earlier.cancelled(&constraint, &pivot));
            flat.0.push(constraint);
        }
        for constraint in flat.0.iter_mut().filter(|constraint| !faces_up(constraint)) {
            *constraint = constraint.flipped(Relation::Zero);
        }
        sorting::sort_by(&mut flat.0, constraint_order);
        flat
    }

    /// The equalities. Each takes one dimension away.
    pub fn constraints(&self) -> &[LinearConstraint] {
        &self.0
    }

    /// The constraint that says the same within the flat, and mentions none of the axes it
    /// determines.
    pub(super) fn reduce(&self, mut constraint: LinearConstraint) -> LinearConstraint {
        for equality in &self.0 {
            if let Some(dim) =
                pivot(equality).filter(|dim| constraint.weights().get(*dim).is_some())
            {
                constraint = constraint.cancelled(equality, &Vector::unit(dim));
            }
        }
        constraint
    }

    /// The reduced inequalities of a zone that fills part of the flat.
    pub(super) fn facets(&self, zone: &Zone) -> Vec<LinearConstraint> {
        self.inequalities(zone.constraints().into_owned())
    }

    fn inequalities(&self, constraints: Vec<LinearConstraint>) -> Vec<LinearConstraint> {
        let inequalities =
            constraints.into_iter().filter(|constraint| constraint.relation() != Relation::Zero);
        inequalities.map(|constraint| self.reduce(constraint)).collect()
    }
}

/// The axis that an equality determines.
fn pivot(constraint: &LinearConstraint) -> Option<Dim> {
    constraint.weights().entries().last().map(|(dim, _)| *dim)
}

/// Whether the first weight is positive, so that the constraint bounds its first axis from below.
pub fn faces_up(constraint: &LinearConstraint) -> bool {
    constraint.weights().entries().first().is_none_or(|(_, weight)| weight.sign().is_gt())
}

/// The order in which constraints are read: bounds on one axis before those on several, then by
/// axes, lower bounds before upper ones, and lesser bounds first.
pub fn constraint_order(a: &LinearConstraint, b: &LinearConstraint) -> Ordering {
    let (left, right) = (a.weights().entries(), b.weights().entries());
    let dims = |constraint| LinearConstraint::weights(constraint).dims();
    let is_upper = |constraint| !faces_up(constraint);
    // Constraints compare as if divided by their first weight.
    let lead = |entries: &[(Dim, Int)]| entries.first().map_or(Int::ONE, |(_, lead)| lead.clone());
    let (lead_a, lead_b) = (lead(left), lead(right));
    let ratio = |x: &Int, y: &Int| {
        let order = (x * &lead_b).cmp(&(y * &lead_a));
        if lead_a.sign() == lead_b.sign() { order } else { order.reverse() }
    };
    (left.len().cmp(&right.len()))
        .then_with(|| dims(a).cmp(dims(b)))
        .then_with(|| {
            let mut orders = left.iter().zip(right).map(|((_, x), (_, y))| ratio(x, y));
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        })
        .then_with(|| is_upper(a).cmp(&is_upper(b)))
        .then_with(|| ratio(a.constant(), b.constant()).reverse())
        .then_with(|| {
            if is_upper(a) {
                b.relation().cmp(&a.relation())
            } else {
                a.relation().cmp(&b.relation())
            }
        })
}

/// The order in which convex pieces are read, each given by its sorted constraints.
pub fn piece_order(a: &[LinearConstraint], b: &[LinearConstraint]) -> Ordering {
    checkpoint(1);
    let differing = a.iter().zip(b).find(|(a, b)| a != b);
    differing.map_or(a.len().cmp(&b.len()), |(a, b)| constraint_order(a, b))
}
