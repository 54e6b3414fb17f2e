//! Sets in the plane as areas, lines and points. Everything is exact up to the pixel.

use std::slice::from_ref;

use super::axis::Axis;
use super::svg::Spot;
use crate::geometry::{Dim, LinearConstraint, Region, Relation, Vector, Zone};
use crate::number::Number;

pub(super) type Corner = [Number; 2];

/// With more pieces than this, each is outlined as if it were alone.
const MAX_COMPARED: usize = 2_000;

pub(super) fn dims() -> [Dim; 2] {
    [Dim::new(0), Dim::new(1)]
}

/// The part of the plane that is shown.
pub(super) struct Window {
    pub axes: [Axis; 2],
    frame: Vec<LinearConstraint>,
}

/// What is drawn of a set's border.
#[derive(Default)]
pub(super) struct Border {
    /// Where an area ends, and holds its end.
    pub closed: Vec<[Spot; 2]>,
    /// Where an area ends or is slit, and lacks the line.
    pub open: Vec<[Spot; 2]>,
    /// Corners, ends of lines and punctures that the set lacks.
    pub lacking: Vec<Spot>,
    /// Ends of lines that the set holds.
    pub ends: Vec<Spot>,
    /// Where the set leaves the window: a spot inside, and one on the frame.
    pub exits: Vec<[Spot; 2]>,
}

impl Window {
    pub fn new(axes: [Axis; 2]) -> Window {
        let sides = |(dim, axis): (Dim, &Axis)| {
            [
                LinearConstraint::at_least(dim, &axis.low),
                LinearConstraint::at_most(&Vector::unit(dim), &axis.high),
            ]
        };
        Window { frame: dims().into_iter().zip(&axes).flat_map(sides).collect(), axes }
    }

    pub fn spot(&self, [x, y]: &Corner) -> Spot {
        Spot::new(self.axes[0].pixel(x), self.axes[1].pixel(y))
    }

    /// The corners of what is seen of a piece, in order: one for a point, two for a line.
    pub fn corners(&self, piece: &Zone) -> Vec<Corner> {
        piece.keep(&self.frame).map_or(Vec::new(), |seen| corners(&seen))
    }

    pub fn spots(&self, piece: &Zone) -> Vec<Spot> {
        self.corners(piece).iter().map(|corner| self.spot(corner)).collect()
    }

    pub fn border(&self, set: &Region) -> Border {
        let mut border = Border::default();
        for piece in set.pieces().filter(|piece| !is_tiny(&self.spots(piece))) {
            let near = near(piece, set);
            for part in distinct_parts(piece, set) {
                match &self.corners(&part)[..] {
                    [] | [_] => {}
                    [a, b] => self.line_ends(&part, [a, b], &near, &mut border),
                    _ => self.area_sides(&part, &near, &mut border),
                }
            }
        }
        border
    }

    fn line_ends(&self, line: &Zone, [a, b]: [&Corner; 2], near: &[&Zone], border: &mut Border) {
        for (end, other) in [(a, b), (b, a)] {
            if self.leaves_at(line, end) {
                border.exits.push([self.spot(other), self.spot(end)]);
            } else if near.iter().any(|piece| piece.contains(end)) {
                border.ends.push(self.spot(end));
            } else {
                border.lacking.push(self.spot(end));
            }
        }
    }

    fn leaves_at(&self, line: &Zone, point: &Corner) -> bool {
        let mut crossed = self.frame.iter().filter(|side| !line.satisfies(from_ref(side)));
        crossed.any(|side| side.with_relation(Relation::Zero).holds_at(point))
    }

    fn area_sides(&self, piece: &Zone, near: &[&Zone], border: &mut Border) {
        let closure = piece.closure();
        let on = |row: &LinearConstraint| closure.keep([&row.with_relation(Relation::Zero)]);
        for row in closure.constraints().iter() {
            let side = on(row).expect("a facet touches its set");
            let gaps = side.without(near.iter().copied());
            for gap in &gaps {
                match self.spots(gap)[..] {
                    [point] => border.lacking.push(point),
                    [a, b] => border.open.push([a, b]),
                    _ => {}
                }
            }
            let beyond = near
                .iter()
                .filter(|piece| dimension(piece) == 2 && !piece.satisfies(from_ref(row)));
            let hidden: Vec<Zone> = beyond.map(|zone| zone.closure()).chain(gaps).collect();
            for stretch in side.without(&hidden) {
                if let [a, b] = self.spots(&stretch)[..] {
                    border.closed.push([a, b]);
                }
            }
        }
        let outward = [(-1.0, 0.0), (1.0, 0.0), (0.0, 1.0), (0.0, -1.0)];
        for (row, (right, down)) in self.frame.iter().zip(outward) {
            let exit = on(row).filter(|_| !closure.satisfies(from_ref(row)));
            if let ends @ [_, _] = &exit.map_or(Vec::new(), |exit| self.spots(&exit))[..] {
                let middle = Spot::centre(ends);
                border.exits.push([middle.moved(-right, -down), middle]);
            }
        }
    }
}

/// Whether a piece with these corners is too small to see, and is drawn as a dot.
pub(super) fn is_tiny(corners: &[Spot]) -> bool {
    corners.iter().all(|corner| corner.distance(corners[0]) < 3.0)
}

fn near<'a>(piece: &'a Zone, set: &'a Region) -> Vec<&'a Zone> {
    match set.pieces().len() {
        ..=MAX_COMPARED => set.pieces_near(piece).collect(),
        _ => vec![piece],
    }
}

fn dimension(zone: &Zone) -> usize {
    2 - zone.equalities()
}

/// A piece of a set, less the stretches of a line that the set's areas and their borders show.
pub(super) fn distinct_parts(piece: &Zone, set: &Region) -> Vec<Zone> {
    if dimension(piece) != 1 {
        return vec![piece.clone()];
    }
    let areas = near(piece, set).into_iter().filter(|zone| dimension(zone) == 2);
    piece.without(&areas.map(Zone::closure).collect::<Vec<_>>())
}

/// The points of a piece that the window must show.
pub(super) fn landmarks(piece: &Zone) -> Vec<Corner> {
    let corners = corners(piece);
    if !corners.is_empty() {
        return corners;
    }
    let (closure, rows) = (piece.closure(), piece.constraints());
    let sides = rows.iter().filter_map(|row| closure.keep([&row.with_relation(Relation::Zero)]));
    let samples = sides.map(|side| side.sample(&dims()).try_into());
    samples.map(|point| point.expect("the plane has two axes")).collect()
}

/// The corners of the closure, in order around it.
fn corners(piece: &Zone) -> Vec<Corner> {
    let rows: Vec<LinearConstraint> =
        piece.constraints().iter().map(LinearConstraint::closed).collect();
    let pairs = (0..rows.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let crossings = pairs.filter_map(|(a, b)| crossing(&rows[a], &rows[b]));
    let mut corners: Vec<Corner> =
        crossings.filter(|point| rows.iter().all(|row| row.holds_at(point))).collect();
    corners.sort();
    corners.dedup();
    if let [first, rest @ ..] = &mut corners[..] {
        let towards = |[x, y]: &Corner| [x - &first[0], y - &first[1]];
        rest.sort_by(|a, b| {
            let ([ax, ay], [bx, by]) = (towards(a), towards(b));
            (ay * bx).cmp(&(by * ax))
        });
    }
    corners
}

fn crossing(first: &LinearConstraint, second: &LinearConstraint) -> Option<Corner> {
    let [[a, b, c], [d, e, f]] = [first, second].map(|row| {
        let weight = |dim| row.weights().get(dim).cloned().map_or(Number::ZERO, Number::from);
        let [x, y] = dims().map(weight);
        [x, y, row.constant().clone().into()]
    });
    let determinant = &a * &e - &b * &d;
    let solved = |numerator: Number| numerator / &determinant;
    (!determinant.is_zero()).then(|| [solved(&b * &f - &c * &e), solved(&c * &d - &a * &f)])
}
