//! From a path under the best valuation to real valuations that allow it.

use rustc_hash::FxHashSet;

use super::plain::{Abort, Plain, Residue};
use crate::analysis::Best;
use crate::geometry::{Dim, Infimum, LinearConstraint, Zone};
use crate::number::Number;
use crate::semantics::Move;

/// The earliest arrival along a path that the search has taken, and valuations of the domain that
/// allow it. Only the arrival is in the model's unit.
///
/// No clock gets past the time of arrival plus the greatest value assigned. So it is enough that
/// each dropped constraint holds with its clock at 0 and at that sum.
pub fn along(plain: &Plain, domain: &Zone, path: &[Move]) -> (Infimum, Zone) {
    let mut dropped = FxHashSet::default();
    let mut assigned = Number::ZERO;
    let (mut step, mut zone) = retraced(plain.start(true));
    for parts in path.iter().map(Some).chain([None]) {
        let constraints = step.guard.iter().chain(&step.dynamics.invariant);
        dropped.extend(
            constraints
                .filter(|constraint| {
                    matches!(Residue::of(constraint, &plain.best), Residue::Dropped)
                })
                .cloned(),
        );
        assigned = step
            .updates
            .iter()
            .map(|update| update.value.offset.clone())
            .fold(assigned, Number::max);
        let Some(parts) = parts else { break };
        step = plain.semantics.step(&step.to, parts).expect("the search has taken it");
        zone = retraced(plain.successor(&step, &zone));
    }

    let arrival = plain.earliest(&zone);
    let space = plain.semantics.space();
    // Runs that only approach the arrival lie above it, so they need some room.
    let room = Number::from(i64::from(!arrival.is_attained()));
    let longest = (assigned + room + arrival.value().expect("time starts at 0")) * space.scale();
    let with_clock_at = |constraint: &LinearConstraint, value: &Number| match constraint
        .weights()
        .dims()
        .find(|dim| !space.is_param(*dim))
    {
        Some(clock) => constraint.cancelled(
            &LinearConstraint::fixing(clock, value),
            &crate::geometry::Vector::unit(clock),
        ),
        None => constraint.clone(),
    };
    let ends = [Number::ZERO, longest];
    let loosened =
        dropped.iter().flat_map(|constraint| ends.iter().map(|end| with_clock_at(constraint, end)));
    let finite = plain.best.iter().enumerate().filter_map(|(param, best)| match best {
        Best::Value(value) => Some(LinearConstraint::fixing(Dim::new(param), value)),
        Best::PlusInfinity | Best::MinusInfinity => None,
    });
    let constraints: Vec<_> = finite.chain(loosened).collect();
    (arrival, domain.keep(&constraints).expect("values large enough satisfy every row"))
}

fn retraced<T>(step: Result<Option<T>, Abort>) -> T {
    step.ok().flatten().expect("extrapolation adds no path")
}
