//! The valuations that can have an endless run at all, for a fixpoint that does not converge.
//!
//! A loop that takes at least `p` can be repeated `5 / p` times before a deadline of 5. So each
//! round of the fixpoint rules out more values of `p`, and none rules out all but 0.
//!
//! But the time of an endless run either diverges or converges. In the second case the delays tend
//! to 0, and so each clock tends to the value that it was last given, or to a limit. Those values
//! make an endless run that has no delays at all, and meets each constraint or its border.
//!
//! ```text
//! possible = the valuations under which time may diverge
//!          ∪ those with an endless run without delays, where no constraint is strict
//! keep only the points of the possible valuations
//! ```

use std::borrow::Cow;

use super::divergence::{recur, rule_out_convergence};
use super::fixpoint::{Allowance, Fixpoint};
use crate::geometry::{LinearConstraint, Region, Zone};
use crate::semantics::Flow;

/// Drops valuations that have no endless run. However far it gets, it loses no other.
pub(super) fn keep_possible_valuations(fixpoint: &mut Fixpoint<'_>, allowance: &mut Allowance) {
    let Some(mut limit) = without_delays(fixpoint) else { return };
    let mut diverging = fixpoint.clone();
    let half = allowance.left() / 2;
    allowance.lend(half, |part| rule_out_convergence(&mut diverging, part));
    _ = recur(&mut limit, false, allowance, &mut |_| {});

    let space = fixpoint.semantics.space();
    // A limit may lie on the border of a stored zone, and so is not cut to that zone.
    let limits = limit.exits.iter().flatten().map(|exit| exit.project(|dim| space.is_param(dim)));
    let possible = Region::of(space.param_count(), limits.chain(diverging.valuations()));
    for exits in &mut fixpoint.exits {
        let cut = |exit: &Zone| -> Vec<Zone> {
            possible.pieces().filter_map(|piece| exit.intersection(piece)).collect()
        };
        *exits = exits.iter().flat_map(cut).collect();
    }
}

/// The fixpoint in which the limits of Zeno runs lie, unless an update reads a clock: such a clock
/// need not have a limit.
fn without_delays<'a>(fixpoint: &Fixpoint<'a>) -> Option<Fixpoint<'a>> {
    if fixpoint.steps.iter().any(|step| step.reads_a_clock()) {
        return None;
    }
    let close = |constraints: &mut [Cow<'_, LinearConstraint>]| {
        constraints.iter_mut().for_each(|constraint| *constraint = Cow::Owned(constraint.closed()));
    };
    let mut limit = fixpoint.clone();
    for place in &mut limit.places {
        place.dynamics.flow = Flow::Urgent;
        close(&mut place.dynamics.invariant);
        place.ends.clear();
        place
            .buchi_sets
            .iter_mut()
            .flatten()
            .flatten()
            .for_each(|constraint| *constraint = constraint.closed());
    }
    for step in &mut limit.steps {
        close(&mut step.guard);
        close(&mut step.dynamics.invariant);
    }
    limit.exits.iter_mut().flatten().for_each(|exit| *exit = exit.closure());
    Some(limit)
}
