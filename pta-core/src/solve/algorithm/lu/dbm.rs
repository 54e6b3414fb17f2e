//! Difference-bound matrices over integers of any size.

use std::cmp::Ordering;

use crate::interrupt::checkpoint;
use crate::number::Int;

/// An upper bound on a difference of clocks: `2c` for `< c`, `2c + 1` for `<= c`, or none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound(Option<Int>);

impl Bound {
    pub const NONE: Bound = Bound(None);
    const ZERO: Bound = Bound(Some(Int::ONE));

    pub fn new(value: &Int, strict: bool) -> Bound {
        Bound(Some(value + value + Int::from(i64::from(!strict))))
    }

    /// The value, and whether it is left out.
    pub fn parts(&self) -> Option<(Int, bool)> {
        let code = self.0.as_ref()?;
        let strict = is_even(code);
        Some(((code - &Int::from(i64::from(!strict))) / Int::from(2), strict))
    }

    #[inline]
    fn plus(&self, other: &Bound) -> Bound {
        let (Some(a), Some(b)) = (&self.0, &other.0) else { return Bound::NONE };
        Bound(Some(a + b - Int::from(i64::from(!(is_even(a) && is_even(b))))))
    }
}

#[inline]
fn is_even(value: &Int) -> bool {
    value.to_i64().map_or_else(|| !value.to_big().bit(0), |small| small & 1 == 0)
}

impl Ord for Bound {
    #[inline]
    fn cmp(&self, other: &Bound) -> Ordering {
        match (&self.0, &other.0) {
            (Some(a), Some(b)) => a.cmp(b),
            (a, b) => a.is_none().cmp(&b.is_none()),
        }
    }
}

impl PartialOrd for Bound {
    #[inline]
    fn partial_cmp(&self, other: &Bound) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The greatest constants that a clock may yet be compared with; `None` if it will not be.
#[derive(Clone, Debug, Default)]
pub struct ClockBounds {
    /// Among constraints such as `x >= c`.
    pub lower: Option<Int>,
    /// Among constraints such as `x <= c`.
    pub upper: Option<Int>,
}

/// A zone that is not empty, with every bound as tight as the others imply. Entry `(i, j)`
/// bounds axis `i` minus axis `j`. Axis 0 is always 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Dbm {
    axes: usize,
    bounds: Box<[Bound]>,
}

impl Dbm {
    /// The point where every axis is 0.
    pub fn origin(axes: usize) -> Dbm {
        Dbm { axes, bounds: vec![Bound::ZERO; axes * axes].into() }
    }

    #[inline]
    pub fn get(&self, i: usize, j: usize) -> &Bound {
        &self.bounds[i * self.axes + j]
    }

    #[inline]
    fn set(&mut self, i: usize, j: usize, bound: Bound) {
        self.bounds[i * self.axes + j] = bound;
    }

    /// Keeps the points within one more bound. If there are none, it says so and changes nothing.
    #[must_use]
    pub fn constrain(&mut self, i: usize, j: usize, bound: &Bound) -> bool {
        if bound >= self.get(i, j) {
            return true;
        }
        if bound.plus(self.get(j, i)) < Bound::ZERO {
            return false;
        }
        self.set(i, j, bound.clone());
        self.tighten_through(i);
        self.tighten_through(j);
        true
    }

    fn tighten_through(&mut self, middle: usize) {
        checkpoint(1 + self.bounds.len() / 16);
        for i in (0..self.axes).filter(|i| *i != middle) {
            let first = self.get(i, middle).clone();
            if first == Bound::NONE {
                continue;
            }
            for j in 0..self.axes {
                let detour = first.plus(self.get(middle, j));
                if detour < *self.get(i, j) {
                    self.set(i, j, detour);
                }
            }
        }
    }

    pub fn assign(&mut self, axis: usize, value: &Int) {
        let (above, below) = (Bound::new(value, false), Bound::new(&-value, false));
        for other in (0..self.axes).filter(|other| *other != axis) {
            self.set(axis, other, above.plus(self.get(0, other)));
            self.set(other, axis, self.get(other, 0).plus(&below));
        }
    }

    pub fn elapse(&mut self) {
        (1..self.axes).for_each(|axis| self.set(axis, 0, Bound::NONE));
    }

    /// Adds the points that lie higher on one axis.
    pub fn open_upwards(&mut self, axis: usize) {
        let others = (0..self.axes).filter(|other| *other != axis);
        others.for_each(|other| self.set(axis, other, Bound::NONE));
    }

    /// Extra⁺LU (Behrmann, Bouyer, Larsen and Pelánek, 2006): adds only points that can do
    /// nothing that some point of the zone cannot. `lu_bounds` starts at axis 1. An axis beyond
    /// its end keeps its lower bounds, as if it were compared with every `x <= c`.
    pub fn extrapolate(&mut self, lu_bounds: &[ClockBounds]) {
        let is_past = |zone: &Dbm, axis: usize, limit: &Option<Int>| {
            limit.as_ref().is_none_or(|limit| *zone.get(0, axis) < Bound::new(&-limit, true))
        };
        let before = self.clone();
        for (axis, ClockBounds { lower, upper }) in (1..).zip(lu_bounds) {
            let kept = lower.as_ref().filter(|_| !is_past(&before, axis, lower));
            let kept = kept.map(|lower| Bound::new(lower, false));
            let past_upper = is_past(&before, axis, upper);
            for other in (0..self.axes).filter(|other| *other != axis) {
                if kept.as_ref().is_none_or(|kept| before.get(axis, other) > kept) {
                    self.set(axis, other, Bound::NONE);
                }
                if past_upper {
                    self.set(other, axis, Bound::NONE);
                }
            }
            if past_upper {
                self.set(
                    0,
                    axis,
                    upper.as_ref().map_or(Bound::ZERO, |upper| Bound::new(&-upper, true)),
                );
            }
        }
        if *self != before {
            (0..self.axes).for_each(|middle| self.tighten_through(middle));
        }
    }

    pub fn includes(&self, other: &Dbm) -> bool {
        self.bounds.iter().zip(&other.bounds).all(|(own, other)| own >= other)
    }

    pub fn heap_size(&self) -> usize {
        size_of_val(&*self.bounds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_is_strict_if_a_part_is_at_any_size() {
        let huge = Int::from(i64::MAX) * Int::from(5);
        for value in [Int::from(-3), Int::from(4), huge.clone(), -&huge] {
            for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
                let sum = Bound::new(&value, a).plus(&Bound::new(&Int::ONE, b));
                assert_eq!(sum.parts(), Some((&value + &Int::ONE, a || b)));
            }
        }
    }

    #[test]
    fn extrapolation_only_adds_points_and_leaves_the_bounds_tight() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut widened = 0;
        for _ in 0..300 {
            let mut zone = Dbm::origin(4);
            for _ in 0..6 {
                zone.assign(rng.usize(1..4), &Int::ZERO);
                zone.elapse();
                let (i, j) = (rng.usize(0..4), rng.usize(1..4));
                _ = zone.constrain(i, (i + j) % 4, &Bound::new(&rng.i64(-6..7).into(), rng.bool()));
            }
            let mut limit = || (rng.u8(..5) > 0).then(|| rng.i64(0..6).into());
            let bounds = [(); 3].map(|()| ClockBounds { lower: limit(), upper: limit() });
            let mut wider = zone.clone();
            wider.extrapolate(&bounds);
            let mut tight = wider.clone();
            (0..4).for_each(|middle| tight.tighten_through(middle));
            assert!(wider.includes(&zone) && wider == tight, "{zone:?} {bounds:?}");
            widened += usize::from(wider != zone);
        }
        assert!(widened > 100);
    }
}
