//! Endless runs, and among them those whose time diverges.
//!
//! In a run whose time diverges, time passes again and again, and a clock that is bounded from
//! above again and again is also assigned again and again. In a plain timed automaton the converse
//! holds: the steps of such a run can be stretched (Alur and Dill, 1994; Herbreteau, Srivathsan and
//! Walukiewicz, 2012). Under each valuation a component is such an automaton, unless it has
//! stopwatches, rates, or constraints or updates between clocks.
//!
//! There the criterion is only necessary. It is sufficient that some delay ε comes again and again,
//! for an ε that may depend on the valuation. For what lies between the two, one unit of time must
//! pass again and again. That is exact, but takes 1/p rounds on a loop of length p.
//!
//! ```text
//! keep the points from which, again and again,
//!     each bounded clock is assigned, some time passes, and each Büchi set is met
//! if the component is not plain:
//!     record those of them that can do so with delays of at least some ε > 0
//!     of the other valuations, keep the points from which a whole unit passes again and again
//! ```

use std::cmp::Ordering;

use super::fixpoint::{Allowance, Fixpoint, Spent, rates};
use crate::geometry::{Dim, LinearConstraint, Operation, Region, Relation, Zone};
use crate::number::{Int, Number};

/// What must happen again and again for time to count as passing.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// A delay that is not 0.
    Any,
    /// A delay of at least the spare parameter.
    AtLeastEpsilon,
    /// One unit of time, over any number of steps.
    Tick,
}

/// Narrows a fixpoint to the points that have an endless run, and shows them to `record`, perhaps
/// in several parts. If the allowance runs out, what it has shown still holds.
pub(super) fn recur<'a>(
    fixpoint: &mut Fixpoint<'a>,
    non_zeno: bool,
    allowance: &mut Allowance,
    record: &mut dyn FnMut(&Fixpoint<'a>),
) -> Result<(), Spent> {
    if !non_zeno && fixpoint.component.buchi_sets.is_empty() {
        fixpoint.trim(allowance)?;
    } else if !non_zeno {
        while fixpoint.meet_buchi_sets(allowance)? {}
    } else if is_plain(fixpoint) {
        converge(fixpoint, Progress::Any, allowance)?;
    } else {
        let third = allowance.left() / 3;
        allowance.lend(third, |part| rule_out_convergence(fixpoint, part));
        let mut sure = fixpoint.clone();
        let epsilon = fixpoint.semantics.space().spare_param();
        let positive =
            LinearConstraint::at_least(epsilon, &Number::ZERO).with_relation(Relation::Positive);
        for exit in sure.exits.iter_mut().flatten() {
            *exit = exit.keep([&positive]).expect("nothing bounds the spare parameter");
        }
        if allowance.lend(third, |part| converge(&mut sure, Progress::AtLeastEpsilon, part)).is_ok()
        {
            sure.forget(epsilon);
            record(&sure);
            let space = fixpoint.semantics.space();
            let valuations = Region::of(space.param_count(), sure.valuations());
            for exits in &mut fixpoint.exits {
                *exits = exits.iter().flat_map(|exit| exit.without(valuations.pieces())).collect();
            }
        }
        converge(fixpoint, Progress::Tick, allowance)?;
    }
    record(fixpoint);
    Ok(())
}

/// Drops points from which time cannot diverge. However far it gets, it loses no other.
pub(super) fn rule_out_convergence(fixpoint: &mut Fixpoint<'_>, allowance: &mut Allowance) {
    _ = converge(fixpoint, Progress::Any, allowance);
}

fn converge(
    fixpoint: &mut Fixpoint<'_>,
    progress: Progress,
    allowance: &mut Allowance,
) -> Result<(), Spent> {
    let mut moving = Vec::new();
    for clock in fixpoint.semantics.space().clock_dims() {
        let is_always = |sign: &Ordering| rates(&fixpoint.places, clock).all(|own| own == *sign);
        let direction = [Ordering::Greater, Ordering::Less].into_iter().find(is_always);
        moving.extend(direction.map(|direction| (clock, direction)));
    }
    let mut has_shrunk = true;
    while std::mem::take(&mut has_shrunk) && !fixpoint.is_empty() {
        for &(clock, direction) in &moving {
            has_shrunk |= unblock(fixpoint, clock, direction, allowance)?;
        }
        has_shrunk |= advance(fixpoint, progress, allowance)?;
        has_shrunk |= fixpoint.meet_buchi_sets(allowance)?;
    }
    Ok(())
}

/// After a link that bounds a clock in the direction in which it always moves, a link that assigns
/// it must follow.
fn unblock(
    fixpoint: &mut Fixpoint<'_>,
    clock: Dim,
    direction: Ordering,
    allowance: &mut Allowance,
) -> Result<bool, Spent> {
    let space = fixpoint.semantics.space();
    let is_in_the_way = |constraint: &LinearConstraint| {
        let falls =
            |weight: &Int| weight.sign() != direction || constraint.relation() == Relation::Zero;
        constraint.weights().get(clock).is_some_and(falls)
            && constraint.weights().dims().all(|dim| dim == clock || space.is_param(dim))
    };
    let blocks = |step: &crate::semantics::Step<'_>| {
        !step.assigns(clock)
            && step
                .guard
                .iter()
                .chain(&step.dynamics.invariant)
                .any(|constraint| is_in_the_way(constraint))
    };
    let blocking: Vec<bool> = fixpoint.steps.iter().map(blocks).collect();
    if !blocking.iter().zip(&fixpoint.exits).any(|(blocks, exits)| *blocks && !exits.is_empty()) {
        return Ok(false);
    }
    let resets = fixpoint
        .before_exits(|link, exit| fixpoint.steps[link].assigns(clock).then(|| exit.clone()));
    let entries = fixpoint.leading_to(resets, &[], allowance)?;
    fixpoint.restrict(&entries, |link| blocking[link], allowance)
}

/// After every link, progress must follow. The stopwatch measures it from 0.
fn advance(
    fixpoint: &mut Fixpoint<'_>,
    progress: Progress,
    allowance: &mut Allowance,
) -> Result<bool, Spent> {
    let space = fixpoint.semantics.space();
    let stopwatch = space.stopwatch();
    let enough = match progress {
        Progress::Any => {
            LinearConstraint::at_least(stopwatch, &Number::ZERO).with_relation(Relation::Positive)
        }
        Progress::AtLeastEpsilon => LinearConstraint::equating(stopwatch, space.spare_param())
            .with_relation(Relation::NonNegative),
        Progress::Tick => LinearConstraint::at_least(stopwatch, space.scale()),
    };
    let from_zero =
        [LinearConstraint::fixing(stopwatch, &Number::ZERO).into(), Operation::Forget(stopwatch)];
    let started = |entries: Vec<Vec<Zone>>| -> Vec<Vec<Zone>> {
        entries
            .iter()
            .map(|zones| zones.iter().filter_map(|zone| zone.apply(&from_zero)).collect())
            .collect()
    };
    let goals = fixpoint.before_exits(|_, exit| exit.keep([&enough]));
    let entries = match progress {
        Progress::Any | Progress::AtLeastEpsilon => {
            fixpoint.leading_to(started(goals), &[], allowance)?
        }
        Progress::Tick => started(fixpoint.leading_to(
            goals,
            &[LinearConstraint::at_least(stopwatch, &Number::ZERO)],
            allowance,
        )?),
    };
    fixpoint.restrict(&entries, |_| true, allowance)
}

/// Whether a clock runs at the rate of the time throughout the component.
fn is_steady(fixpoint: &Fixpoint<'_>, clock: Dim) -> bool {
    let time = fixpoint.semantics.space().time();
    let mut rates = fixpoint.places.iter().filter_map(|place| place.dynamics.rates());
    rates.all(|rates| rates.get(clock) == rates.get(time))
}

/// Whether the component has a region graph under each valuation.
pub(super) fn has_regions(fixpoint: &Fixpoint<'_>) -> bool {
    let is_simple = |constraint: &LinearConstraint| clocks_in(fixpoint, constraint) <= 1;
    fixpoint.semantics.space().clock_dims().all(|dim| is_steady(fixpoint, dim))
        && observed(fixpoint).all(is_simple)
        && fixpoint.steps.iter().all(|step| {
            step.guard
                .iter()
                .chain(&step.dynamics.invariant)
                .all(|constraint| is_simple(constraint))
                && !step.reads_a_clock()
        })
}

/// Whether it also has no Büchi set or end that reads a clock, and so is a plain timed automaton.
fn is_plain(fixpoint: &Fixpoint<'_>) -> bool {
    has_regions(fixpoint)
        && observed(fixpoint).all(|constraint| clocks_in(fixpoint, constraint) == 0)
}

/// The constraints of all Büchi sets and ends.
fn observed<'a>(fixpoint: &'a Fixpoint<'_>) -> impl Iterator<Item = &'a LinearConstraint> {
    let places = fixpoint.places.iter();
    places.flat_map(|place| place.buchi_sets.iter().flatten().chain(&place.ends)).flatten()
}

fn clocks_in(fixpoint: &Fixpoint<'_>, constraint: &LinearConstraint) -> usize {
    constraint.weights().dims().filter(|dim| !fixpoint.semantics.space().is_param(*dim)).count()
}
