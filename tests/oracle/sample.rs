//! Valuations worth a look: inside an answer, on its borders, and just off them.

use fastrand::Rng;
use pta_api::report::{Condition, Constraint, Op, Piece};

use crate::numbers::{Fraction, fraction};
use crate::render::Style;

pub type Point = Vec<Fraction>;

/// A small multiple of 1/2, now and then negative.
pub fn value(rng: &mut Rng) -> Fraction {
    let most = if rng.bool() { 6 } else { 14 };
    Fraction::new(rng.i128(-1..=most), 2)
}

pub fn anywhere(rng: &mut Rng, params: usize) -> Point {
    (0..params).map(|_| value(rng)).collect()
}

/// Some of each kind.
pub fn several(rng: &mut Rng, constraint: &Constraint, params: usize) -> Vec<Point> {
    let mut points = around(rng, constraint, params);
    points.extend(inside(constraint, params));
    points.extend((0..2).map(|_| anywhere(rng, params)));
    points
}

/// A point of `constraint`, unless it is empty.
pub fn inside(constraint: &Constraint, params: usize) -> Option<Point> {
    let sample = constraint.sample()?;
    Some(
        (0..params)
            .map(|index| sample.get(Style::PLAIN.param(index)).map_or(0.into(), fraction))
            .collect(),
    )
}

/// Points on one face of one piece of `constraint`, and a little to each side.
pub fn around(rng: &mut Rng, constraint: &Constraint, params: usize) -> Vec<Point> {
    let Some(piece) = rng.choice(constraint.pieces()) else { return Vec::new() };
    let Some(face) = rng.choice(piece.conditions()) else { return Vec::new() };
    let on_face = format!("{} && {}", closure(piece), text(face, "=="));
    // A sample is a corner where it can be, so a cut moves it along the face.
    let moved =
        format!("{on_face} && {} >= {}", Style::PLAIN.param(rng.usize(0..params)), value(rng));
    let point = [moved, on_face].iter().find_map(|text| inside(&text.parse().unwrap(), params));
    let point = point.expect("no condition of a piece is redundant");

    let (name, _) = rng.choice(face.terms()).unwrap();
    let axis = (0..params).find(|index| Style::PLAIN.param(*index) == name).unwrap();
    let nudged = |step| {
        let mut point = point.clone();
        point[axis] += Fraction::new(step, 8);
        point
    };
    [0, -1, 1].map(nudged).into()
}

fn closure(piece: Piece<'_>) -> String {
    let closed = piece.conditions().map(|condition| match condition.op() {
        Op::Lt | Op::Le => text(condition, "<="),
        Op::Eq => text(condition, "=="),
        Op::Ge | Op::Gt => text(condition, ">="),
    });
    closed.collect::<Vec<_>>().join(" && ")
}

fn text(condition: Condition<'_>, op: &str) -> String {
    let terms: Vec<_> =
        condition.terms().map(|(name, weight)| format!("{weight} * {name}")).collect();
    format!("{} {op} {}", terms.join(" + "), condition.rhs())
}
