//! Short sequences of assignments to clocks, in place of the long ones that a loop makes.
//!
//! Any affine map of `n` values can be carried out in place by fewer than `2n` assignments.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::{Assignment, Space};
use crate::interrupt::checkpoint;
use crate::network::{Affine, ClockId, Real};
use crate::number::Number;

/// A step may have this many assignments, beside those that its clocks need, before they are
/// condensed. No model that is written by hand comes near it without a loop.
const MAX_SPARE: usize = 1_024;
/// Twice what condensing leaves for each clock, so that it at least halves the list.
const PER_CLOCK: usize = 4;

/// Appends an assignment to those of a step.
#[inline]
pub(super) fn append<'a>(space: &Space, all: &mut Vec<Assignment<'a>>, next: Assignment<'a>) {
    all.push(next);
    if all.len() >= MAX_SPARE + PER_CLOCK * space.spare().index() {
        *all = condensed(space, all);
    }
}

/// At most two assignments for each clock, which together do the same.
fn condensed(space: &Space, assignments: &[Assignment<'_>]) -> Vec<Assignment<'static>> {
    // The last value of each clock, in terms of the values before the step.
    let mut pending = BTreeMap::<ClockId, Form>::new();
    for Assignment { dim, value } in assignments {
        checkpoint(1 + value.weights.len());
        let mut form = Form { weights: BTreeMap::new(), offset: value.offset.clone() };
        for (real, weight) in value.weights.iter() {
            match real {
                Real::Clock(clock) if let Some(known) = pending.get(clock) => {
                    form.add(weight, known);
                }
                _ => form.add(weight, &Form::of(*real)),
            }
        }
        pending.insert(space.clock_on(*dim), form);
    }

    let (mut sequence, mut corrections) = (Vec::new(), Vec::new());
    while let Some((clock, mut value)) = pending.pop_first() {
        checkpoint(1 + pending.len());
        let own = Real::Clock(clock);
        // The old value must not be lost while a later clock needs it. So the clock first gets the
        // difference to that one, and the rest at the end.
        if !value.reads(own)
            && let Some((reader, other)) = pending.iter().find(|(_, form)| form.reads(own))
        {
            value.add(&-Number::ONE, other);
            let mut sum = Form::of(own);
            sum.add(&Number::ONE, &Form::of(Real::Clock(*reader)));
            corrections.push((clock, sum));
        }
        if let Some(weight) = value.weights.get(&own) {
            // The old value, less the new one, in terms of the new one.
            let mut change = Form::of(own);
            change.add(&-Number::ONE, &value);
            for form in pending.values_mut() {
                if let Some(share) = form.weights.get(&own) {
                    form.add(&(share / weight), &change);
                }
            }
        }
        sequence.push((clock, value));
    }
    let assignment = |(clock, Form { weights, offset }): (ClockId, Form)| Assignment {
        dim: space.clock(clock),
        value: Affine { weights: Cow::Owned(weights.into_iter().collect()), offset },
    };
    sequence.into_iter().chain(corrections.into_iter().rev()).map(assignment).collect()
}

/// A weighted sum and a constant. No weight is zero.
struct Form {
    weights: BTreeMap<Real, Number>,
    offset: Number,
}

impl Form {
    fn of(real: Real) -> Form {
        Form { weights: [(real, Number::ONE)].into(), offset: Number::ZERO }
    }

    fn reads(&self, real: Real) -> bool {
        self.weights.contains_key(&real)
    }

    fn add(&mut self, factor: &Number, other: &Form) {
        for (real, weight) in &other.weights {
            let sum = factor * weight + self.weights.remove(real).unwrap_or(Number::ZERO);
            if !sum.is_zero() {
                self.weights.insert(*real, sum);
            }
        }
        self.offset = factor * &other.offset + &self.offset;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::{Id, Network};

    #[test]
    fn condensed_assignments_give_the_same_values() {
        const CLOCKS: usize = 4;
        let clocks = (0..CLOCKS).map(|index| format!("x{index}").as_str().into()).collect();
        let space = Space::new(&Network { clocks, ..Network::default() });
        let run = |assignments: &[Assignment<'_>], mut values: [Number; CLOCKS]| {
            for Assignment { dim, value } in assignments {
                let term = |(real, weight): &(Real, Number)| match real {
                    Real::Clock(clock) => weight * &values[clock.index()],
                    Real::Param(_) => unreachable!(),
                };
                let sum = value.weights.iter().map(term).sum::<Number>() + &value.offset;
                values[space.clock_on(*dim).index()] = sum;
            }
            values
        };
        let mut rng = fastrand::Rng::with_seed(1);
        let mut corrected = 0;
        for _ in 0..500 {
            let mut assignments = Vec::new();
            for _ in 0..rng.usize(1..12) {
                let weights = (0..CLOCKS).filter_map(|clock| {
                    let weight = rng.choice([0, 0, 0, 0, 0, 1, 1, -2]).filter(|own| *own != 0)?;
                    Some((Real::Clock(ClockId::new(clock)), Number::from(weight)))
                });
                let value = Affine { weights: weights.collect(), offset: rng.i64(0..3).into() };
                let dim = space.clock(ClockId::new(rng.usize(0..CLOCKS)));
                assignments.push(Assignment { dim, value });
            }
            let short = condensed(&space, &assignments);
            let start = [(); CLOCKS].map(|()| Number::from(rng.i64(0..1_000)));
            assert_eq!(run(&short, start.clone()), run(&assignments, start));
            assert!(short.len() < 2 * CLOCKS);
            corrected += usize::from(short.len() > CLOCKS);
        }
        assert!(corrected > 20);
    }
}
