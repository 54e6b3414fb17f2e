//! The one list of rows that stands for a convex set.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::slice::from_ref;

use crate::geometry::{Dim, Relation, Row, Vector, Zone};
use crate::interrupt::checkpoint;
use crate::number::Int;
use crate::sorting;

impl Zone {
    /// Rows that depend on the set alone, sorted by `row_order`: the equalities in reduced
    /// form, the facets reduced by them, and a row for each other face that is left out.
    pub fn canonical_rows(&self) -> Vec<Row> {
        let own = self.rows().into_owned();
        let flat = Flat::of_rows(&own);
        let mut rows = flat.inequalities(own);
        if self.may_lack_lesser_faces() {
            let closure = self.closure();
            let facets = flat.sides(&closure);
            for row in rows.iter_mut().filter(|row| !facets.contains(&row.closed())) {
                let face = closure.keep([&row.with_relation(Relation::Zero)]);
                let face = face.expect("a row that is not redundant touches the closure");
                *row = leaving_out(&face, &facets).expect("a proper face lies on a facet");
            }
        }
        rows.extend(flat.0);
        sorting::sort_by(&mut rows, row_order);
        rows
    }
}

/// The strict row that leaves out the least face around `part`: the sum of the `facets` through
/// it. There is none if `part` reaches the interior.
pub(super) fn leaving_out(part: &Zone, facets: &[Row]) -> Option<Row> {
    let lies_on = |facet: &&Row| part.satisfies(from_ref(&facet.with_relation(Relation::Zero)));
    let through: Vec<&Row> = facets.iter().filter(lies_on).collect();
    let weights = through.iter().flat_map(|facet| facet.weights().entries()).cloned().collect();
    let constant = through.iter().map(|facet| facet.constant().clone()).sum();
    (!through.is_empty()).then(|| Row::of_integers(weights, constant, Relation::Positive))
}

/// An affine subspace, as equalities in reduced form: the last axis of each is in no other, and
/// its first weight is positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Flat(Vec<Row>);

impl Flat {
    /// The least flat around a zone.
    pub fn around(zone: &Zone) -> Flat {
        Flat::of_rows(&zone.rows())
    }

    /// The first of the flats that have the most dimensions.
    pub(super) fn widest<F: Borrow<Flat>>(flats: impl IntoIterator<Item = F>) -> Option<F> {
        flats.into_iter().min_by(|a, b| {
            let (a, b) = (a.borrow().rows(), b.borrow().rows());
            a.len().cmp(&b.len()).then_with(|| a.cmp(b))
        })
    }

    fn of_rows(rows: &[Row]) -> Flat {
        let mut flat = Flat(Vec::new());
        for row in rows.iter().filter(|row| row.relation() == Relation::Zero) {
            let row = flat.reduce(row.clone());
            let Some(pivot) = pivot(&row).map(Vector::unit) else { continue };
            flat.0.iter_mut().for_each(|earlier| *earlier = earlier.cancelled(&row, &pivot));
            flat.0.push(row);
        }
        for row in flat.0.iter_mut().filter(|row| !faces_up(row)) {
            *row = row.flipped(Relation::Zero);
        }
        sorting::sort_by(&mut flat.0, row_order);
        flat
    }

    /// The equalities. Each takes one dimension away.
    pub fn rows(&self) -> &[Row] {
        &self.0
    }

    /// The row that says the same within the flat, and mentions none of the axes it determines.
    pub(super) fn reduce(&self, mut row: Row) -> Row {
        for equality in &self.0 {
            if let Some(dim) = pivot(equality).filter(|dim| row.weights().get(*dim).is_some()) {
                row = row.cancelled(equality, &Vector::unit(dim));
            }
        }
        row
    }

    /// The reduced inequalities of a zone that fills part of the flat.
    pub(super) fn sides(&self, zone: &Zone) -> Vec<Row> {
        self.inequalities(zone.rows().into_owned())
    }

    fn inequalities(&self, rows: Vec<Row>) -> Vec<Row> {
        let inequalities = rows.into_iter().filter(|row| row.relation() != Relation::Zero);
        inequalities.map(|row| self.reduce(row)).collect()
    }
}

/// The axis that an equality determines.
fn pivot(row: &Row) -> Option<Dim> {
    row.weights().entries().last().map(|(dim, _)| *dim)
}

/// Whether the first weight is positive, so that the row bounds its first axis from below.
pub fn faces_up(row: &Row) -> bool {
    row.weights().entries().first().is_none_or(|(_, weight)| weight.sign().is_gt())
}

/// The order in which rows are read: bounds on one axis before those on several, then by axes,
/// lower bounds before upper ones, and lesser bounds first.
pub fn row_order(a: &Row, b: &Row) -> Ordering {
    let (left, right) = (a.weights().entries(), b.weights().entries());
    let dims = |row| Row::weights(row).dims();
    let is_upper = |row| !faces_up(row);
    // Rows compare as if divided by their first weight.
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
        .then_with(|| match is_upper(a) {
            true => b.relation().cmp(&a.relation()),
            false => a.relation().cmp(&b.relation()),
        })
}

/// The order in which convex pieces are read, each given by its sorted rows.
pub fn piece_order(a: &[Row], b: &[Row]) -> Ordering {
    checkpoint(1);
    let differing = a.iter().zip(b).find(|(a, b)| a != b);
    differing.map_or(a.len().cmp(&b.len()), |(a, b)| row_order(a, b))
}
