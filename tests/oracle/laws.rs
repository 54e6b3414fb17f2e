//! What must hold between answers, whatever they are.

use fastrand::Rng;
use pta_core::number::Rational;
use pta_core::reduce::Extrapolation;
use pta_core::solve::{Technique, Techniques};

use crate::harness::{Tally, ensure};
use crate::network::Network;
use crate::numbers::{Fraction, fraction};
use crate::product::{PLENTY, Product, Reply, Score, TIME};
use crate::query::{Query, Question};
use crate::render::Style;

/// The reply to `query`, which is exact, is the same however the model is written and searched.
pub fn nothing_else_matters(
    (network, product): (&Network, &Product),
    (query, reply): (Query, &Reply),
    max_states: u64,
    (rng, tally): (&mut Rng, &Tally),
) -> Result<(), String> {
    let same = |what: &'static str, other: Reply, techniques: Techniques| {
        if other.partial.is_some() {
            return Ok(());
        }
        tally.count(what);
        let holds = other.optimum == reply.optimum && other.constraint == reply.constraint;
        ensure(holds, || {
            format!("{what} changes the answer\n{query:?}\n{techniques:?}\n{reply:#?}\n{other:#?}")
        })
    };
    let scale = rng.choice([(3, 1), (1, 2), (7, 3), (1 << 40, 1), (1, 1_000_003)]).unwrap();
    for (what, style) in [
        ("scaling", Style { scale, ..Style::PLAIN }),
        ("reordering", Style { reversed: true, ..Style::PLAIN }),
    ] {
        same(what, Product::new(network, style).ask(query, max_states), query.techniques)?;
    }
    let some = some_techniques(rng);
    let forcing = |extrapolation| Techniques::default().forcing(extrapolation);
    for (what, techniques) in [
        ("no reduction", Techniques::PLAIN),
        ("some reductions", some),
        ("immediate side searches", Techniques::default().immediate()),
        ("some of them", some.immediate()),
        ("extrapolation", forcing(Extrapolation::Convex)),
        ("splitting", forcing(Extrapolation::Split)),
    ] {
        same(what, product.ask(Query { techniques, ..query }, max_states), techniques)?;
    }
    let parallel = product.ask(Query { two_threads: true, ..query }, max_states);
    let same_text = parallel.partial.is_some()
        || parallel.constraint.to_string() == reply.constraint.to_string();
    ensure(same_text, || format!("threads change the text\n{query:?}\n{reply:#?}\n{parallel:#?}"))?;
    same("a second thread", parallel, query.techniques)
}

pub fn reach_and_safe_split_the_domain(
    product: &Product,
    reach: &Reply,
    safe: &Reply,
    max_states: u64,
) -> Result<(), String> {
    let domain = product
        .without_target()
        .ask(Query { question: Question::Safe, ..Query::default() }, max_states);
    let is_exact = [reach, safe, &domain].iter().all(|reply| reply.partial.is_none());
    let holds = reach.constraint.intersection(&safe.constraint).is_empty()
        && (!is_exact || reach.constraint.union(&safe.constraint) == domain.constraint);
    ensure(holds, || {
        format!("reach and safe do not split the domain\n{reach:#?}\n{safe:#?}\n{domain:#?}")
    })
}

pub fn projecting_early_changes_nothing(
    query: Query,
    projected: &Reply,
    whole: &Reply,
) -> Result<(), String> {
    let kept = query.project.map(|param| Style::PLAIN.param(param));
    let holds = whole.partial.is_some() || {
        let expected = Reply { constraint: whole.constraint.project(kept), ..whole.clone() };
        a_partial_answer_frames_the_whole(query, projected, &expected).is_ok()
    };
    ensure(holds, || format!("this is not the projection\n{query:?}\n{projected:#?}\n{whole:#?}"))
}

/// An exact reach set fixes the optimum of each parameter.
pub fn optima_are_the_bounds_of_reach(
    reach: &Reply,
    (query, reply): (Query, &Reply),
) -> Result<(), String> {
    let (Question::MinParam(param) | Question::MaxParam(param), None, None) =
        (query.question, &reach.partial, &reply.partial)
    else {
        return Ok(());
    };
    let expected = reach.constraint.bounds(Style::PLAIN.param(param)).map(|(least, greatest)| {
        let (end, sign) =
            if query.question == Question::MinParam(param) { (least, 1) } else { (greatest, -1) };
        score(end, sign)
    });
    ensure(reply.optimum == expected, || {
        format!("the optimum is not {expected:?}\n{query:?}\n{reply:#?}\n{reach:#?}")
    })
}

/// `part`, a reply to `query` with `first`, against the exact reply without it.
pub fn first_gives_a_part(query: Query, part: &Reply, whole: &Reply) -> Result<(), String> {
    let may_be_empty = whole.constraint.is_empty()
        || (query.slack.is_none() && whole.optimum.is_some_and(|(_, open)| open));
    let holds = part.optimum == whole.optimum
        && part.constraint.implies(&whole.constraint)
        && (may_be_empty || !part.constraint.is_empty());
    ensure(holds, || {
        format!("`first` gives no part of the answer\n{query:?}\n{part:#?}\n{whole:#?}")
    })
}

/// A stopped search claims only what is true, and leaves nothing true out of account.
pub fn a_partial_answer_frames_the_whole(
    query: Query,
    early: &Reply,
    whole: &Reply,
) -> Result<(), String> {
    let holds = match &early.partial {
        None if query.first => return first_gives_a_part(query, early, whole),
        None => early.optimum == whole.optimum && early.constraint == whole.constraint,
        Some(partial) => {
            early.constraint.implies(&whole.constraint)
                && whole.constraint.implies(&early.constraint.union(&partial.undecided))
                && (early.optimum.is_none() || early.optimum == whole.optimum)
                && (!query.question.has_optimum()
                    || early.optimum.is_some()
                    || early.constraint.is_empty())
                && partial
                    .best_possible
                    .zip(whole.optimum)
                    .is_none_or(|(bound, best)| bound <= best)
                && partial
                    .best_found
                    .is_none_or(|found| whole.optimum.is_some_and(|best| best <= found))
        }
    };
    ensure(holds, || format!("a stopped search is wrong\n{query:?}\n{early:#?}\n{whole:#?}"))
}

/// A search that ends in the plain zone graph ends with any of the reductions too.
pub fn reductions_keep_an_end(
    product: &Product,
    query: Query,
    max_states: u64,
    (rng, tally): (&mut Rng, &Tally),
) -> Result<(), String> {
    if product.ask(Query { techniques: Techniques::PLAIN, ..query }, max_states).partial.is_some() {
        return Ok(());
    }
    tally.count("plain searches that end");
    [query.techniques, some_techniques(rng)].into_iter().try_for_each(|techniques| {
        let reduced = product.ask(Query { techniques, ..query }, PLENTY);
        ensure(reduced.partial.is_none(), || format!("no end\n{query:?}\n{techniques:?}"))
    })
}

fn some_techniques(rng: &mut Rng) -> Techniques {
    Technique::ALL.into_iter().fold(Techniques::default(), |set, own| set.with(own, rng.bool()))
}

/// How the times relate: the least, the worst, the least worst, and the value of a clock.
pub fn the_times_fit_together(
    product: &Product,
    query: Query,
    max_states: u64,
    tally: &Tally,
) -> Result<(), String> {
    let exact = |question, query: Query| {
        Some(product.ask(Query { question, ..query }, max_states))
            .filter(|reply| reply.partial.is_none())
    };
    let plain = Query { slack: None, deadline: None, ..query };
    if let Some((time, age)) = exact(Question::MinTime, query).zip(exact(Question::MinAge, query)) {
        tally.count("least times");
        ensure(time.optimum == age.optimum && time.constraint == age.constraint, || {
            format!("the time is no clock\n{query:?}\n{time:#?}\n{age:#?}")
        })?;
    }
    let Some(worst) = exact(Question::WorstTime, plain) else { return Ok(()) };
    // A strict bound on a clock is approached at best, and yet is the worst time.
    if let Some(arrival) = exact(Question::Arrival, plain).filter(|_| !product.has_clocked_target())
    {
        ensure(worst.constraint.implies(&arrival.constraint), || {
            format!("the worst is too early\n{plain:?}\n{worst:#?}\n{arrival:#?}")
        })?;
    }
    let params = || worst.constraint.params().filter(|name| *name != TIME);
    let by = |bound| {
        worst
            .constraint
            .intersection(&format!("{TIME} == {bound}").parse().unwrap())
            .project(params())
    };
    for bound in [2, 5].map(Fraction::from) {
        let within = exact(Question::Inevitable, plain.inevitable_within(bound));
        ensure(within.as_ref().is_none_or(|reply| reply.constraint == by(bound)), || {
            format!("not the bound {bound}\n{plain:?}\n{worst:#?}\n{within:#?}")
        })?;
    }
    let Some(least) = exact(Question::MinWorstTime, plain) else { return Ok(()) };
    let floor = worst.constraint.bounds(TIME).map(|(low, _)| score(low, 1));
    let designs = floor.and_then(|(value, _)| value).map_or("false".parse().unwrap(), by);
    tally.count(if floor.is_some() { "guarantees" } else { "no guarantee" });
    ensure(least.optimum == floor && least.constraint == designs, || {
        format!("not the least\n{plain:?}\n{worst:#?}\n{least:#?}")
    })
}

fn score(end: std::ops::Bound<Rational>, sign: i128) -> Score {
    use std::ops::Bound::{Excluded, Included, Unbounded};
    match end.map(|value| fraction(&value) * sign) {
        Included(value) => (Some(value), false),
        Excluded(value) => (Some(value), true),
        Unbounded => (None, false),
    }
}
