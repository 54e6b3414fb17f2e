//! Convex sets by Fourier–Motzkin elimination and nothing else.

use crate::network::MAX_CLOCKS;
use crate::numbers::Fraction;

/// The axes are the clocks, then the time, then one for a delay or a new value.
pub const TIME: usize = MAX_CLOCKS;
const SPARE: usize = TIME + 1;
const CONSTANT: usize = SPARE + 1;

/// A weight for each axis, and a constant, all over one denominator.
#[derive(Clone, Copy, Debug)]
pub struct Form {
    parts: [i128; CONSTANT + 1],
    denominator: i128,
}

impl Form {
    pub fn constant(value: Fraction) -> Form {
        let mut parts = [0; CONSTANT + 1];
        parts[CONSTANT] = *value.numer();
        Form { parts, denominator: *value.denom() }
    }

    pub fn axis(axis: usize) -> Form {
        Form { parts: std::array::from_fn(|at| i128::from(at == axis)), denominator: 1 }
    }

    /// `self + weight * other`
    pub fn plus(self, weight: i64, other: Form) -> Form {
        let parts = combine(
            other.denominator,
            &self.parts,
            i128::from(weight) * self.denominator,
            &other.parts,
        );
        Form { parts, denominator: self.denominator.strict_mul(other.denominator) }
    }
}

fn combine<const N: usize>(a: i128, first: &[i128; N], b: i128, second: &[i128; N]) -> [i128; N] {
    std::array::from_fn(|at| a.strict_mul(first[at]).strict_add(b.strict_mul(second[at])))
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// A form is above 0, or at least 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Face {
    parts: [i128; CONSTANT + 1],
    strict: bool,
}

impl Face {
    /// `left > right` if `strict`, else `left >= right`.
    pub fn above(left: Form, right: Form, strict: bool) -> Face {
        Face { parts: left.plus(-1, right).parts, strict }
    }

    fn opposite(self) -> Face {
        Face { parts: self.parts.map(|part| -part), strict: !self.strict }
    }

    /// Whether the two differ only in their constants, and this one asks at least as much.
    fn plainly_implies(&self, other: &Face) -> bool {
        let Some(lead) = self.parts[..CONSTANT].iter().position(|weight| *weight != 0) else {
            return false;
        };
        let (a, b) = (self.parts[lead], other.parts[lead]);
        if a.signum() != b.signum() {
            return false;
        }
        let slack = combine(a.abs(), &other.parts, -b.abs(), &self.parts);
        slack[..CONSTANT].iter().all(|weight| *weight == 0)
            && (slack[CONSTANT], self.strict) >= (0, other.strict)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Polyhedron {
    faces: Vec<Face>,
    contradictory: bool,
}

impl Polyhedron {
    /// Whether the numbers have grown so large that elimination might overflow.
    pub fn is_unwieldy(&self) -> bool {
        let bits = |at| if at == CONSTANT { 48 } else { 18 };
        let mut parts = self.faces.iter().flat_map(|face| face.parts.iter().enumerate());
        parts.any(|(at, part)| part.abs() >> bits(at) != 0)
    }

    pub fn cut(&mut self, mut face: Face) {
        if face.parts[..CONSTANT].iter().all(|weight| *weight == 0) {
            self.contradictory |= face.parts[CONSTANT] < i128::from(face.strict);
        } else if !self.faces.iter().any(|old| old.plainly_implies(&face)) {
            let divisor = face.parts.into_iter().fold(0, gcd);
            face.parts = face.parts.map(|part| part / divisor);
            self.faces.retain(|old| !face.plainly_implies(old));
            self.faces.push(face);
        }
    }

    pub fn equate(&mut self, left: Form, right: Form) {
        self.cut(Face::above(left, right, false));
        self.cut(Face::above(right, left, false));
    }

    fn eliminate(&mut self, axis: usize) {
        let (bounds, others): (Vec<_>, _) =
            self.faces.iter().partition(|face: &&Face| face.parts[axis] != 0);
        self.faces = others;
        for lower in bounds.iter().filter(|face| face.parts[axis] > 0) {
            for upper in bounds.iter().filter(|face| face.parts[axis] < 0) {
                let parts =
                    combine(-upper.parts[axis], &lower.parts, lower.parts[axis], &upper.parts);
                self.cut(Face { parts, strict: lower.strict || upper.strict });
            }
        }
    }

    fn shadow(&self, hidden: std::ops::Range<usize>) -> Polyhedron {
        let mut shadow = self.clone();
        hidden.for_each(|axis| shadow.eliminate(axis));
        shadow
    }

    pub fn is_empty(&self) -> bool {
        self.shadow(0..SPARE).contradictory
    }

    fn implies(&self, face: &Face) -> bool {
        self.faces.iter().any(|own| own.plainly_implies(face)) || {
            let mut outside = self.clone();
            outside.cut(face.opposite());
            outside.is_empty()
        }
    }

    pub fn includes(&self, other: &Polyhedron) -> bool {
        self.faces.iter().all(|face| other.implies(face))
    }

    /// Drops the faces that the others imply.
    pub fn tidy(&mut self) {
        for at in (0..self.faces.len()).rev() {
            let face = self.faces.remove(at);
            if !self.implies(&face) {
                self.faces.insert(at, face);
            }
        }
    }

    pub fn assign(&mut self, axis: usize, value: Form) {
        self.equate(Form::axis(SPARE), value);
        self.eliminate(axis);
        self.faces.iter_mut().for_each(|face| face.parts.swap(axis, SPARE));
    }

    /// Adds every point that lies ahead of one, when each axis moves at its rate.
    pub fn elapse(&mut self, rates: [i64; SPARE]) {
        for Face { parts, .. } in &mut self.faces {
            parts[SPARE] =
                -(0..SPARE).map(|axis| parts[axis] * i128::from(rates[axis])).sum::<i128>();
        }
        self.cut(Face { parts: Form::axis(SPARE).parts, strict: false });
        self.eliminate(SPARE);
    }

    /// The infimum of the time, and whether it is left out.
    pub fn earliest(&self) -> (Fraction, bool) {
        let bounds = self.shadow(0..TIME).faces.into_iter().filter(|face| face.parts[TIME] > 0);
        let bounds = bounds
            .map(|face| (Fraction::new(-face.parts[CONSTANT], face.parts[TIME]), face.strict));
        bounds.max().expect("time starts at 0")
    }
}
