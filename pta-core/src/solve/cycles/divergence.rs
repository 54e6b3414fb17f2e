//! Endless runs, and among them those whose time diverges.
//!
//! In a run whose time diverges, time passes again and again, and a clock that is bounded from above
//! again and again is also assigned again and again. In a plain timed automaton the converse holds:
//! the steps of such a run can be stretched (Alur and Dill, 1994; Herbreteau, Srivathsan and
//! Walukiewicz, 2012). Under each valuation a component is such an automaton, unless it has
//! stopwatches, rates, or constraints or updates between clocks.
//!
//! There the criterion is only necessary. It is sufficient that some delay ε comes again and again,
//! for an ε that may depend on the valuation. For what lies between the two, one unit of time must
//! pass again and again. That is exact, but takes 1/p rounds on a loop of length p.
//!
//! ```text
//! keep the points from which, again and again,
//!     each bounded clock is assigned, some time passes, and each mark is met
//! if the component is not plain:
//!     record those of them that can do so with delays of at least some ε > 0
//!     of the other valuations, keep the points from which a whole unit passes again and again
//! ```

use super::fixpoint::{Allowance, Fixpoint, Spent};
use crate::geometry::{Dim, Operation, Relation, Row, Zone};
use crate::number::Number;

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

/// Narrows a fixpoint to the points that have an endless run, and shows them to `record`, perhaps in
/// several parts. If the allowance runs out, what it has shown still holds.
pub(super) fn recur<'a>(
    fixpoint: &mut Fixpoint<'a>,
    non_zeno: bool,
    allowance: &mut Allowance,
    record: &mut dyn FnMut(&Fixpoint<'a>),
) -> Result<(), Spent> {
    if !non_zeno && fixpoint.component.marks.is_empty() {
        fixpoint.trim(allowance)?;
    } else if !non_zeno {
        while fixpoint.meet_marks(allowance)? {}
    } else if is_plain(fixpoint) {
        converge(fixpoint, Progress::Any, allowance)?;
    } else {
        let third = allowance.left() / 3;
        // However far this gets, it loses no point that is sought.
        _ = allowance.lend(third, |part| converge(fixpoint, Progress::Any, part));
        let (mut sure, epsilon) = (fixpoint.clone(), fixpoint.semantics.space().spare_param());
        let positive = Row::at_least(epsilon, &Number::ZERO).with_relation(Relation::Positive);
        for exit in sure.exits.iter_mut().flatten() {
            *exit = exit.keep([&positive]).expect("nothing bounds the spare parameter");
        }
        if allowance.lend(third, |part| converge(&mut sure, Progress::AtLeastEpsilon, part)).is_ok()
        {
            sure.forget(epsilon);
            record(&sure);
            let space = fixpoint.semantics.space();
            let valuations = sure.reached().map(|points| points.project(|dim| space.is_param(dim)));
            let valuations: Vec<Zone> = valuations.collect();
            let valuations = crate::geometry::Region::of(space.param_count(), valuations);
            for exits in &mut fixpoint.exits {
                *exits = exits.iter().flat_map(|exit| exit.without(valuations.pieces())).collect();
            }
        }
        converge(fixpoint, Progress::Tick, allowance)?;
    }
    record(fixpoint);
    Ok(())
}

fn converge(
    fixpoint: &mut Fixpoint<'_>,
    progress: Progress,
    allowance: &mut Allowance,
) -> Result<(), Spent> {
    let steady: Vec<Dim> =
        fixpoint.semantics.space().clock_dims().filter(|dim| is_steady(fixpoint, *dim)).collect();
    let mut has_shrunk = true;
    while std::mem::take(&mut has_shrunk) && !fixpoint.is_empty() {
        for &clock in &steady {
            has_shrunk |= unblock(fixpoint, clock, allowance)?;
        }
        has_shrunk |= advance(fixpoint, progress, allowance)?;
        has_shrunk |= fixpoint.meet_marks(allowance)?;
    }
    Ok(())
}

/// After a link that bounds a clock from above, a link that assigns it must follow.
fn unblock(
    fixpoint: &mut Fixpoint<'_>,
    clock: Dim,
    allowance: &mut Allowance,
) -> Result<bool, Spent> {
    let space = fixpoint.semantics.space();
    let is_upper_bound = |row: &Row| {
        let falls =
            |weight: &crate::number::Int| weight.sign().is_lt() || row.relation() == Relation::Zero;
        row.weights().get(clock).is_some_and(falls)
            && row.weights().dims().all(|dim| dim == clock || space.is_param(dim))
    };
    let blocks = |step: &crate::semantics::Step<'_>| {
        !step.assigns(clock)
            && step.guard.iter().chain(&step.stay.invariant).any(|row| is_upper_bound(row))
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
        Progress::Any => Row::at_least(stopwatch, &Number::ZERO).with_relation(Relation::Positive),
        Progress::AtLeastEpsilon => {
            Row::equating(stopwatch, space.spare_param()).with_relation(Relation::NonNegative)
        }
        Progress::Tick => Row::at_least(stopwatch, space.scale()),
    };
    let from_zero = [Row::fixing(stopwatch, &Number::ZERO).into(), Operation::Forget(stopwatch)];
    let started = |entries: Vec<Vec<Zone>>| -> Vec<Vec<Zone>> {
        entries
            .iter()
            .map(|zones| zones.iter().filter_map(|it| it.apply(&from_zero)).collect())
            .collect()
    };
    let goals = fixpoint.before_exits(|_, exit| exit.keep([&enough]));
    let entries = match progress {
        Progress::Any | Progress::AtLeastEpsilon => {
            fixpoint.leading_to(started(goals), &[], allowance)?
        }
        Progress::Tick => started(fixpoint.leading_to(
            goals,
            &[Row::at_least(stopwatch, &Number::ZERO)],
            allowance,
        )?),
    };
    fixpoint.restrict(&entries, |_| true, allowance)
}

/// Whether a clock runs at the rate of the time throughout the component.
fn is_steady(fixpoint: &Fixpoint<'_>, clock: Dim) -> bool {
    let time = fixpoint.semantics.space().time();
    let mut rates = fixpoint.places.iter().filter_map(|place| place.stay.rates());
    rates.all(|rates| rates.get(clock) == rates.get(time))
}

/// Whether the component is a plain timed automaton under each valuation.
pub(super) fn is_plain(fixpoint: &Fixpoint<'_>) -> bool {
    let space = fixpoint.semantics.space();
    let clocks = |row: &Row| row.weights().dims().filter(|dim| !space.is_param(*dim)).count();
    let mut observed =
        fixpoint.places.iter().flat_map(|place| place.marks.iter().flatten().chain(&place.ends));
    space.clock_dims().all(|dim| is_steady(fixpoint, dim))
        && observed.all(|case| case.iter().all(|row| clocks(row) == 0))
        && fixpoint.steps.iter().all(|step| {
            step.guard.iter().chain(&step.stay.invariant).all(|row| clocks(row) <= 1)
                && step.updates.iter().all(|update| {
                    update.value.weights.iter().all(|(real, _)| space.is_param(space.real(*real)))
                })
        })
}
