//! Projection at a cost that follows the result, by outer approximation (Benson, 1998).
//!
//! ```text
//! outer = a simple set around the shadow
//! while some corner or direction of outer is not under the lifted set:
//!     cut it off with the row by which the simplex proves that
//! ```

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::corners::Corners;
use crate::geometry::point::Point;
use crate::geometry::polyhedron::Tableau;
use crate::geometry::{Dim, LinearConstraint, Relation, Representation, Vector, Zone};
use crate::number::{Int, Number};

/// A strict row must hold by a margin, which is one more axis. Any positive bound on that gives the
/// same shadow, and a small one gives few sides.
const MARGINS_PER_UNIT: i64 = 1 << 10;

/// A set around the shadow, whose generators are at hand as long as they are few.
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

impl Approximation for Corners {
    fn universe(dims: &[Dim]) -> Corners {
        Corners::new(dims)
    }

    fn generators(&self) -> Option<Vec<Point>> {
        Some(Corners::generators(self))
    }

    fn keep(self, constraints: &[LinearConstraint]) -> Option<Corners> {
        constraints.iter().try_fold(self, Corners::cut)
    }
}

/// Rows that, with the `sides`, describe the shadow of the `lifted` inequalities; `None` if it has
/// too many corners.
pub(super) fn shadow<A: Approximation>(
    lifted: &[LinearConstraint],
    sides: &[LinearConstraint],
    hidden: &Range<usize>,
) -> Option<Vec<LinearConstraint>> {
    let is_visible = |dim: Dim| !hidden.contains(&dim.index());
    let margin = Dim::new(hidden.end);
    let mut start: Vec<LinearConstraint> =
        sides.iter().flat_map(LinearConstraint::halves).map(|it| it.closed()).collect();
    start.retain(|side| can_hide_a_cut(side, lifted));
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

/// False for a side that only stops an axis from going where every lifted row gets easier. To leave
/// it out of the first approximation costs no further cut, and may halve the corners.
fn can_hide_a_cut(side: &LinearConstraint, lifted: &[LinearConstraint]) -> bool {
    side.weights().entries().iter().all(|(dim, weight)| {
        lifted.iter().any(|constraint| {
            constraint.weights().get(*dim).is_some_and(|it| it.sign() == weight.sign())
        })
    })
}

/// The rows that cut `outer` down to the shadow.
fn cuts(mut outer: impl Approximation, mut lifted: Tableau) -> Option<Vec<LinearConstraint>> {
    let (mut cuts, mut inside) = (Vec::<LinearConstraint>::new(), FxHashSet::default());
    loop {
        let known = cuts.len();
        for generator in outer.generators()? {
            if !inside.contains(&generator)
                && cuts[known..].iter().all(|it| generator.satisfies(it))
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
