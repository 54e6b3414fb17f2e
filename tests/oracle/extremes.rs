//! Worst cases and values: decided on regions, and held against the product's answers.

use fastrand::Rng;
use pta_core::solve::{Halt, NoTrace};

use crate::harness::{Tally, ensure};
use crate::network::{Network, Quantity};
use crate::numbers::{Fraction, fraction, rational};
use crate::product::{Product, Reply, Score, TIME, valuation};
use crate::query::{Query, Question};
use crate::regions::{Region, Regions, TIMER, Verdict};
use crate::runs::judge;
use crate::sample;

/// How far the oracle follows the clock that is measured.
const HORIZON: i128 = 9;
const NUDGE: Fraction = Fraction::new_raw(1, 8);

/// The best score under one valuation.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Own {
    Unreachable,
    Exactly(Score),
    /// Past the horizon, and so better than this.
    Beats(Fraction),
}

/// `None` if the region graph is too large, or the best lies past the horizon on the worse side.
fn own(network: &Network, point: &[Fraction], query: Query) -> Option<Own> {
    let (weight, clock, term) = match (query.question, &network.term[..]) {
        (Question::MaxTime, _) => (1, TIMER, Vec::new()),
        (_, [(weight, Quantity::Clock(clock)), ..]) => (*weight, *clock, network.term.clone()),
        _ => unreachable!("a term starts with its clock"),
    };
    let sign = if query.question == Question::MinValue { 1 } else { -1 };
    let measured = [(clock, HORIZON.into())]
        .into_iter()
        .chain(query.deadline.map(|deadline| (TIMER, deadline)));
    let regions = Regions::new(network, point, measured, false);
    let starts: Vec<_> = regions
        .starts()
        .iter()
        .filter(|_| query.allows(point))
        .map(|start| regions.timed(start))
        .collect();
    let is_target = |region: &Region| regions.holds(&network.target, region);
    let mut hits = starts.clone();
    if query.question == Question::MaxTime {
        hits.retain(is_target);
        for region in regions.graph(starts, Some(&network.target))?.regions {
            hits.extend(regions.successors(&region).into_iter().filter(is_target));
            // Past a strict bound, the arrival is at that bound.
            let later = regions.later(&region).filter(is_target);
            hits.extend(
                later.map(|later| if regions.is_instant(&region) { region } else { later }),
            );
        }
    } else {
        hits = regions.graph(starts, None)?.regions.into_iter().filter(is_target).collect();
    }
    hits.retain(|hit| query.deadline.is_none_or(|last| regions.clock(TIMER, hit) <= last));
    let score = |hit: &Region, value: Fraction| {
        (regions.without_clocks(&term, hit) + value * i128::from(weight)) * sign
    };
    let exact = hits.iter().filter_map(|hit| {
        let [low, high] = if weight == 0 { [0.into(); 2] } else { regions.range(clock, hit)? };
        Some((Some(score(hit, low).min(score(hit, high))), low != high))
    });
    let past = hits.iter().filter(|hit| weight != 0 && regions.range(clock, hit).is_none());
    match (exact.min(), past.map(|hit| score(hit, HORIZON.into())).min()) {
        (_, Some(bound)) if i128::from(weight) * sign < 0 => Some(Own::Beats(bound)),
        (Some(best), bound) if bound.is_none_or(|bound| best.0 <= Some(bound)) => {
            Some(Own::Exactly(best))
        }
        (None, None) => Some(Own::Unreachable),
        _ => None,
    }
}

/// Holds a reply to any of these questions against the oracle at some valuations.
pub fn examine(
    (network, product): (&Network, &Product),
    (query, reply): (Query, &Reply),
    max_states: u64,
    (rng, tally): (&mut Rng, &Tally),
) -> Result<(), String> {
    tally.count(if reply.partial.is_none() { "exact answers" } else { "partial answers" });
    if reply.partial.is_some() {
        return Ok(());
    }
    let names = (0..network.params.len()).map(|index| crate::render::Style::PLAIN.param(index));
    for point in sample::several(rng, &reply.constraint.project(names), network.params.len()) {
        let checked = match query.question {
            Question::WorstTime | Question::MinWorstTime => {
                guarantee(network, &point, (query, reply), tally)
            }
            _ => value((network, product), &point, (query, reply), max_states, tally),
        };
        checked
            .map_err(|fault| format!("{fault} at {}\n{query:?}\n{reply:#?}", valuation(&point)))?;
    }
    Ok(())
}

fn value(
    (network, product): (&Network, &Product),
    point: &[Fraction],
    (query, reply): (Query, &Reply),
    max_states: u64,
    tally: &Tally,
) -> Result<(), String> {
    let Some(own) = own(network, point, query).filter(|_| query.allows(point)) else {
        return Ok(());
    };
    let alone = product.ask(Query { slack: None, ..query.at(point) }, max_states);
    let agrees = match (own, alone.optimum) {
        _ if alone.partial.is_some() => true,
        (Own::Unreachable, None) => true,
        (Own::Exactly(own), Some(best)) => own == best,
        (Own::Beats(bound), Some((best, _))) => best < Some(bound),
        _ => false,
    };
    ensure(agrees, || format!("the oracle has {own:?}, not {alone:?}"))?;
    tally.count(match alone.optimum {
        _ if alone.partial.is_some() => "valuations that do not end",
        Some((None, _)) => "unbounded valuations",
        _ => "valuations with their own optimum",
    });
    let Some(own @ (Some(value), is_open)) = alone.optimum else {
        return ensure(
            alone.partial.is_some() || !reply.constraint.contains(valuation(point)),
            || "a wrong member".into(),
        );
    };
    ensure(reply.optimum.is_some_and(|best| best <= own), || format!("{own:?} beats the optimum"))?;
    let expected = match (reply.optimum, query.slack) {
        (Some((Some(best), _)), Some(slack)) => own <= (Some(best + slack), false),
        (best, _) => best == Some(own),
    };
    let claimed = reply.constraint.contains(valuation(point));
    ensure(claimed == expected || (query.first && expected), || {
        format!("the constraint is wrong for {own:?}")
    })?;
    match product.witness(query.at(point), Some(if is_open { value + NUDGE } else { value })) {
        Ok(Some(_)) | Err(NoTrace::Halt(Halt::Stopped(_))) => Ok(()),
        other => Err(format!("the witness is {other:?}")),
    }
}

/// The worst time is at most a bound just where the target is inevitable within it.
fn guarantee(
    network: &Network,
    point: &[Fraction],
    (query, reply): (Query, &Reply),
    tally: &Tally,
) -> Result<(), String> {
    let expect = |bound: Fraction, claimed: bool| {
        let Some(verdict) = judge(network, point, query.inevitable_within(bound)) else {
            return Ok(());
        };
        tally.count(if claimed { "bounds met" } else { "bounds missed" });
        ensure(claimed == (verdict == Verdict::NoRun), || format!("{verdict:?} within {bound}"))
    };
    let at = valuation(point);
    if query.question == Question::WorstTime {
        let own: Vec<_> = at.iter().map(|(name, value)| format!("{name} == {value}")).collect();
        let own = reply.constraint.intersection(&own.join(" && ").parse().unwrap()).sample();
        let Some(least) = own.as_ref().and_then(|point| point.get(TIME)).map(fraction) else {
            return expect(HORIZON.into(), false);
        };
        ensure(!reply.constraint.contains(at.with(TIME, rational(least - NUDGE))), || {
            "no floor".into()
        })?;
        return expect(least, true).and(expect(least - NUDGE, false));
    }
    let Some((Some(best), _)) = reply.optimum else { return expect(HORIZON.into(), false) };
    let claimed = reply.constraint.contains(at);
    expect(best - NUDGE, false)?;
    if claimed || !query.first {
        expect(best + query.slack.unwrap_or_default(), claimed)
    } else {
        Ok(())
    }
}
