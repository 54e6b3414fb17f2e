//! Whether two valuations allow the same sequences of steps: the subset construction on both region
//! graphs.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use pta_core::solve::reference_point;

use crate::harness::{Tally, ensure};
use crate::network::{Edge, Network};
use crate::numbers::Fraction;
use crate::product::{MAX_STATES, Product, valuation};
use crate::query::{Query, Question};
use crate::regions::{Region, Regions};
use crate::render::Style;
use crate::sample;

/// The most regions that one comparison goes through.
const MAX_WORK: usize = 3_000;

/// `None` if that is too much work.
fn behave_alike(network: &Network, points: [&[Fraction]; 2]) -> Option<bool> {
    let graphs = points.map(|point| Regions::new(network, point, None, false));
    let mut open = vec![graphs.each_ref().map(|graph| BTreeSet::from_iter(graph.starts()))];
    let mut seen = BTreeSet::new();
    let mut work = 0;
    while let Some(pair) = open.pop() {
        if pair.iter().any(BTreeSet::is_empty) {
            return Some(false);
        }
        if !seen.insert(pair.clone()) {
            continue;
        }
        let mut next = BTreeMap::<Vec<*const Edge>, [BTreeSet<Region>; 2]>::new();
        for (side, (regions, entries)) in graphs.iter().zip(&pair).enumerate() {
            let mut waited = BTreeSet::new();
            for entry in entries {
                // Where a delay meets an earlier one, the rest of it is known.
                _ = regions.future(entry).all(|region| waited.insert(region));
            }
            work += waited.len();
            (work <= MAX_WORK).then_some(())?;
            for region in waited {
                for (step, to) in regions.labelled_successors(&region) {
                    next.entry(step.iter().map(|(_, edge)| std::ptr::from_ref(*edge)).collect())
                        .or_default()[side]
                        .insert(to);
                }
            }
        }
        open.extend(next.into_values());
    }
    Some(true)
}

/// The question around some point, if that lies in the domain.
pub fn query(product: &Product, rng: &mut Rng, params: usize) -> Option<Query> {
    let around = Question::SameBehaviour(std::array::from_fn(|_| sample::value(rng)));
    let query =
        Query { fix: Default::default(), assume: None, ..Query::random(around, rng, params) };
    reference_point(&product.problem(query)).is_ok().then_some(query)
}

pub fn examine(network: &Network, rng: &mut Rng, tally: &Tally) -> Result<(), String> {
    let product = Product::new(network, Style::PLAIN);
    let params = network.params.len();
    let Some(query @ Query { question: Question::SameBehaviour(around), .. }) =
        query(&product, rng, params)
    else {
        return Ok(());
    };
    let centre = &around[..params];
    let reply = product.ask(query, MAX_STATES);
    let fault = |what: String| format!("{what}\n{query:?}\n{reply:#?}");
    ensure(reply.constraint.contains(valuation(centre)), || fault("the point is left out".into()))?;
    ensure(!query.first || reply.constraint.pieces().count() == 1, || {
        fault("it is not convex".into())
    })?;
    let points = [(); 2].map(|()| sample::several(rng, &reply.constraint, params));
    for point in BTreeSet::from_iter(points.concat()) {
        let (Some(expected), at) = (behave_alike(network, [centre, &point]), valuation(&point))
        else {
            continue;
        };
        let is_excused = query.first
            || reply.partial.as_ref().is_some_and(|partial| partial.undecided.contains(&at));
        let claimed = reply.constraint.contains(&at);
        ensure(claimed == expected || (expected && is_excused), || {
            fault(format!("alike at {at}: {expected}"))
        })?;
        if point != centre {
            tally.count(if claimed { "other valuations inside" } else { "valuations outside" });
        }
    }
    Ok(())
}
