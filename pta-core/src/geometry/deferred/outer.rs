//! Projection at a cost that follows the result, by outer approximation (Benson, 1998).
//!
//! ```text
//! outer = a simple set around the projection
//! while some vertex or direction of outer is not under the lifted set:
//!     cut it off with the constraint by which the simplex proves that
//! ```

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::generators::Generators;
use crate::geometry::point::Point;
use crate::geometry::polyhedron::Tableau;
use crate::geometry::{Dim, LinearConstraint, Relation, Representation, Vector, Zone};
use crate::number::{Int, Number};

/// A strict constraint must hold by a margin, which is one more axis. Any positive bound on that
/// gives the same projection, and a small one gives few facets.
const MARGINS_PER_UNIT: i64 = 1 << 10;

/// A set around the projection, whose generators are at hand as long as they are few.
pub(super) trait Approximation: Sized {
    fn universe(dims: &[Dim]) -> Self;
    fn generators(&self) -> Option<Vec<Point>>;
    fn keep(self, constraints: &[LinearConstraint]) -> Option<Self>;
}

impl Approximation for Zone {
    fn universe(dims: &[Dim]) -> Zone {
        Zone::universe(dims, Representation::Adaptive)
    }

    fn generators(&self) -> Option<Vec<Point>> {
        Zone::generators(self)
    }

    fn keep(self, constraints: &[LinearConstraint]) -> Option<Zone> {
        Zone::keep(&self, constraints)
    }
}

impl Approximation for Generators {
    fn universe(dims: &[Dim]) -> Generators {
        Generators::new(dims)
    }

    fn generators(&self) -> Option<Vec<Point>> {
        Some(Generators::generators(self))
    }

    fn keep(self, constraints: &[LinearConstraint]) -> Option<Generators> {
        constraints.iter().try_fold(self, Generators::cut)
    }
}

/// Constraints that, with the `given`, describe the projection of the `lifted` inequalities; `None`
/// if it has too many vertices.
pub(super) fn projection<A: Approximation>(
    lifted: &[LinearConstraint],
    given: &[LinearConstraint],
    hidden: &Range<usize>,
) -> Option<Vec<LinearConstraint>> {
    let is_visible = |dim: Dim| !hidden.contains(&dim.index());
    let margin = Dim::new(hidden.end);
    let mut start: Vec<LinearConstraint> =
        given.iter().flat_map(LinearConstraint::halves).map(|half| half.closed()).collect();
    start.retain(|facet| can_hide_a_cut(facet, lifted));
    if lifted.iter().any(|constraint| constraint.relation() == Relation::Positive) {
        let most = Number::new(Int::ONE, MARGINS_PER_UNIT.into());
        start.push(LinearConstraint::at_least(margin, &Number::ZERO));
        start.push(LinearConstraint::at_most(&Vector::unit(margin), &most));
    }
    let with_margin = |constraint: &LinearConstraint| match constraint.relation() {
        Relation::Positive => constraint.closed().plus(margin, -Int::ONE),
        _ => constraint.clone(),
    };
    let lifted: Vec<LinearConstraint> = lifted.iter().map(with_margin).collect();
    let mut dims: Vec<Dim> =
        lifted.iter().flat_map(|constraint| constraint.weights().dims()).collect();
    dims.extend(start.iter().flat_map(|constraint| constraint.weights().dims()));
    dims.retain(|dim| is_visible(*dim));
    dims.sort_unstable();
    dims.dedup();

    let cuts = cuts(A::universe(&dims).keep(&start)?, Tableau::unsolved(&lifted, is_visible))?;
    let without_margin = |cut: LinearConstraint| match cut.weights().get(margin) {
        Some(weight) => cut.plus(margin, -weight).with_relation(Relation::Positive),
        None => cut,
    };
    Some(cuts.into_iter().map(without_margin).collect())
}

/// False for a facet that only stops an axis from going where every lifted constraint gets easier.
/// To leave it out of the first approximation costs no further cut, and may halve the vertices.
fn can_hide_a_cut(facet: &LinearConstraint, lifted: &[LinearConstraint]) -> bool {
    facet.weights().entries().iter().all(|(dim, weight)| {
        lifted.iter().any(|constraint| {
            constraint.weights().get(*dim).is_some_and(|own| own.sign() == weight.sign())
        })
    })
}

/// The constraints that cut `outer` down to the projection.
fn cuts(mut outer: impl Approximation, mut lifted: Tableau) -> Option<Vec<LinearConstraint>> {
    let mut cuts = Vec::<LinearConstraint>::new();
    let mut inside = FxHashSet::default();
    loop {
        let known = cuts.len();
        for generator in outer.generators()? {
            if !inside.contains(&generator)
                && cuts[known..].iter().all(|cut| generator.satisfies(cut))
            {
                match lifted.separate(&generator) {
                    Some(cut) => cuts.push(cut),
                    None => _ = inside.insert(generator),
                }
            }
        }
        if cuts.len() == known {
            return Some(cuts);
        }
        outer = outer.keep(&cuts[known..])?;
    }
}
