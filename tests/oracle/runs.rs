//! The questions about whole runs: decided on regions, and held against the product's answers.

use fastrand::Rng;
use pta_core::solve::{Halt, NoTrace};

use crate::harness::{Tally, ensure};
use crate::network::{Condition, Network};
use crate::numbers::Fraction;
use crate::product::{Product, Reply, valuation};
use crate::query::{Query, Question};
use crate::regions::{Graph, Label, Region, Regions, TIMER, Verdict};
use crate::{sample, temporal};

/// `None` if the region graph is too large.
pub fn judge(network: &Network, point: &[Fraction], query: Query) -> Option<Verdict> {
    if let Question::Temporal { operator, interval } = query.question {
        return temporal::judge(network, point, (operator, interval))
            .map(|verdict| if query.allows(point) { verdict } else { Verdict::OutsideTheDomain });
    }
    let bound = query.within.map(|bound| bound.at(point));
    let regions = Regions::new(network, point, bound.map(|bound| (TIMER, bound)), query.non_zeno);
    let starts = regions.starts();
    let target = &network.target;
    if starts.is_empty() || !query.allows(point) {
        return Some(Verdict::OutsideTheDomain);
    }
    let is_endless = |region: &Region| regions.later(region).as_ref() == Some(region);
    let is_dead =
        |region: &Region| regions.future(region).all(|later| regions.successors(&later).is_empty());
    let labels = &[Label::Step, Label::Tick][..1 + usize::from(query.non_zeno)];
    let avoids = |starts: Vec<Region>| {
        if !starts.is_empty() && bound.is_some_and(|bound| bound < 0.into()) {
            return Some(true);
        }
        let graph = regions
            .graph(starts.iter().map(|start| regions.timed(start)).collect(), Some(target))?;
        let is_bad = |region: &Region| {
            let last = || {
                regions.future(region).try_fold(None, |_, later| {
                    (!regions.holds(target, &later)).then_some(Some(later))
                })
            };
            bound.is_some_and(|bound| regions.clock(TIMER, region) > bound)
                || last()
                    .flatten()
                    .is_some_and(|last| is_dead(&last) || (!query.eager && is_endless(&last)))
        };
        Some(graph.regions.iter().any(is_bad) || graph.recurs(labels, &[]))
    };
    let members = |graph: &Graph, states: &Condition| -> Vec<bool> {
        graph.regions.iter().map(|region| regions.holds(states, region)).collect()
    };
    let has_run = match query.question {
        Question::DeadlockFree { until } => {
            regions.graph(starts, until.then_some(target))?.regions.iter().any(is_dead)
        }
        Question::TimelockFree { until } => {
            let is_locked = |region: &Region| {
                is_dead(region) && !regions.future(region).any(|later| is_endless(&later))
            };
            regions.graph(starts, until.then_some(target))?.regions.iter().any(is_locked)
        }
        Question::Cycle { through } => {
            let graph = regions.graph(starts, None)?;
            graph.recurs(
                labels,
                &[target, &network.trigger].map(|states| members(&graph, states))[..through],
            )
        }
        Question::Inevitable => avoids(starts)?,
        Question::LeadsTo => {
            let mut triggered = regions.graph(starts, None)?.regions;
            triggered.retain(|region| regions.holds(&network.trigger, region));
            avoids(triggered)?
        }
        other => unreachable!("{other:?} is not about whole runs"),
    };
    Some(if has_run { Verdict::SomeRun } else { Verdict::NoRun })
}

/// Holds a reply, and the witnesses for its query, against the oracle at some valuations.
pub fn examine(
    (network, product): (&Network, &Product),
    (query, reply): (Query, &Reply),
    (rng, tally): (&mut Rng, &Tally),
) -> Result<(), String> {
    let points = sample::several(rng, &reply.constraint, network.params.len());

    tally.count(if reply.partial.is_none() { "exact answers" } else { "partial answers" });
    let wanted = if matches!(query.question, Question::Cycle { .. })
        || matches!(query.question, Question::Temporal { operator, .. } if operator.is_existential())
    {
        Verdict::SomeRun
    } else {
        Verdict::NoRun
    };
    for point in points {
        let Some(verdict) = judge(network, &point, query) else {
            tally.count("valuations undecided");
            continue;
        };
        let at = valuation(&point);
        let fault = |what: &str| format!("{what} at {at}: {verdict:?}\n{query:?}\n{reply:#?}");
        let expected = verdict == wanted;
        let claimed = reply.constraint.contains(&at);
        tally.count(if expected { "valuations inside" } else { "valuations outside" });
        ensure(expected || !claimed, || fault("the answer wrongly holds the valuation"))?;
        let is_excused = match &reply.partial {
            Some(partial) => partial.undecided.contains(&at),
            None => query.first && !reply.constraint.is_empty(),
        };
        ensure(!expected || claimed || is_excused, || fault("the answer lacks the valuation"))?;
        if verdict != Verdict::OutsideTheDomain {
            match product.witness(query.at(&point), None) {
                Err(NoTrace::Halt(Halt::Stopped(_))) => tally.count("witnesses given up"),
                Ok(run) if run.is_some() == (verdict == Verdict::SomeRun) => {
                    tally.count("witnesses")
                }
                other => return Err(fault(&format!("the witness is {other:?}"))),
            }
        }
    }
    Ok(())
}
