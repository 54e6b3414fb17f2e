//! The valuations at which a wrong answer would show.

use std::collections::BTreeSet;

use super::printed::Printed;
use crate::geometry::{Dim, Infimum, LinearConstraint, Region, Relation, Vector, Zone};
use crate::number::Number;

/// A valuation beside a boundary is at most one part in so many of a unit away from it, and of the
/// way to the middle of its piece. Finer fractions make the searches longer.
const NEARNESS: i64 = 16;
/// How far out a valuation is taken where a parameter has no upper bound.
const FAR: i64 = 10;
/// The cuts that may go into finding the parts of the domain that no piece holds, and how many of
/// those parts are looked at.
const MAX_CUTS: usize = 1_000;
const MAX_GAPS: usize = 16;

pub(super) type Point = Vec<Number>;

/// Distinct valuations, in the order in which they are to be checked.
#[derive(Default)]
pub(super) struct Samples {
    pub points: Vec<Point>,
    known: BTreeSet<Point>,
}

impl Samples {
    /// Adds valuations all over the domain, then within each piece, and then at each boundary.
    pub fn gather(&mut self, printed: &Printed, domain: &Region) {
        let dims = &printed.dims[..];
        let times = printed.function.iter().flatten().map(|piece| &piece.rows);
        let pieces: Vec<&Vec<LinearConstraint>> = printed.pieces.iter().chain(times).collect();
        let mut add = |point: Point| {
            // Nothing is asked or claimed of any other.
            let matters = domain.contains(&point)
                || pieces.iter().any(|rows| rows.iter().all(|row| row.holds_at(&point)));
            if matters && self.known.insert(point.clone()) {
                self.points.push(point);
            }
        };
        for part in domain.pieces() {
            let gaps = part.remainder(&printed.pieces).take(MAX_CUTS).flatten().take(MAX_GAPS);
            for zone in gaps.chain([part.clone()]) {
                spread(&zone, dims).into_iter().for_each(&mut add);
            }
        }
        let zones: Vec<_> = pieces
            .iter()
            .filter_map(|rows| Some((rows, Zone::of_constraints(dims, rows)?)))
            .collect();
        for (_, zone) in &zones {
            spread(zone, dims).into_iter().for_each(&mut add);
        }
        for (rows, zone) in &zones {
            let (closure, middle) = (zone.closure(), zone.ordinary_sample(dims));
            for row in rows.iter() {
                let Some(face) = closure.keep([&row.with_relation(Relation::Zero)]) else {
                    continue;
                };
                across(face.ordinary_sample(dims), &middle, row).into_iter().for_each(&mut add);
            }
        }
    }
}

/// A point within a zone, its lowest corner, and one at the other end.
fn spread(zone: &Zone, dims: &[Dim]) -> [Point; 3] {
    let mut highest = zone.clone();
    for &dim in dims {
        let value = match highest.minimum(&Vector::unit(dim).negated()) {
            Infimum::Attained(opposite) => -opposite,
            Infimum::Approached(_) => continue,
            Infimum::Unbounded => highest.sample(&[dim]).remove(0) + Number::from(FAR),
        };
        highest =
            highest.keep([&LinearConstraint::fixing(dim, &value)]).expect("the value is in range");
    }
    [zone.ordinary_sample(dims), zone.sample(dims), highest.ordinary_sample(dims)]
}

/// A point on the boundary that a row makes, and one just to each side. They lie on the line to the
/// `middle` of the piece, which keeps the piece's equalities, unless the row is one of those.
fn across(border: Point, middle: &[Number], row: &LinearConstraint) -> [Point; 3] {
    let mut way: Point = middle.iter().zip(&border).map(|(middle, own)| middle - own).collect();
    if row.relation() == Relation::Zero {
        way.fill(Number::ZERO);
        row.weights().dims().take(1).for_each(|dim| way[dim.index()] = Number::ONE);
    }
    let longest = way.iter().map(|step| step.clone().max(-step)).fold(Number::ONE, Number::max);
    let length = Number::from(-(-longest).floor()) * Number::from(NEARNESS);
    let moved = |sign: i64| {
        let share = Number::from(sign) / &length;
        border.iter().zip(&way).map(|(own, step)| step * &share + own).collect()
    };
    [0, -1, 1].map(moved)
}
