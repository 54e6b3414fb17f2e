//! Forged answers, each wrong in one way.

use crate::answer::Answer;
use crate::error::Error;
use crate::geometry::{Infimum, Region};
use crate::model::Model;
use crate::query::Query;
use crate::report::Constraint;
use crate::solve::Outcome;

/// It arrives at any time from `p` to `q`, and at 4 at the latest.
fn model() -> Model {
    let mut model = Model::builder("Window");
    model.clock("x").param_in("p", 1..=6).param_in("q", 2..).automaton("A", |automaton| {
        automaton.loc("Open").initial().invariant("x <= q && x <= 4");
        automaton.loc("Done");
        automaton.edge("Open", "Done").when("x >= p");
    });
    model.build().unwrap()
}

const DONE: &str = "A::Done";
const REACHED: &str = "1 <= p && p <= 4 && 2 <= q && p <= q";

fn region(answer: &Answer, text: &str) -> Region {
    let mut axes = vec!["p", "q"];
    if answer.arrival.is_some() {
        axes.push("time");
    }
    text.parse::<Constraint>().unwrap().over(&axes).region().clone()
}

/// Why `confirm` refutes the answer to a question, once that has this optimum and this set.
#[track_caller]
fn refutation(query: Query<'_>, optimum: Option<Infimum>, set: &str) -> String {
    let answer = query.quiet().run().unwrap();
    assert_eq!(answer.confirm().unwrap().unchecked, 0);
    let (stopped, example, warnings, stats) = Default::default();
    let region = region(&answer, set);
    let forged = Outcome { optimum, region, stopped, example, warnings, stats };
    match Answer::<()>::new(&answer.problem, forged, &answer.limits).confirm() {
        Err(Error::Refuted(cause)) => cause,
        other => panic!("`{set}` gives {other:?}"),
    }
}

fn at(value: i64) -> Option<Infimum> {
    Some(Infimum::Attained(value.into()))
}

#[test]
fn a_boundary_that_is_strict_moved_or_missing_is_found() {
    for (wrong, should_hold) in [
        (REACHED.replace("p <= q", "p < q"), true),
        (REACHED.replace("p <= 4", "p <= 39/10"), true),
        (REACHED.replace("p <= 4", "p <= 401/100"), false),
        (REACHED.replace("&& p <= q", ""), false),
        (REACHED.replace("1 <= p", "0 <= p"), false),
        (format!("{REACHED} && p != 2"), true),
        ("false".into(), true),
    ] {
        let cause = refutation(model().reach(DONE), None, &wrong);
        assert_eq!(cause.ends_with("should hold, but does not"), should_hold, "{wrong}: {cause}");
    }
}

#[test]
fn a_part_must_be_right_and_not_empty() {
    let first = || model().safe(DONE).first();
    assert!(refutation(first(), None, "false").ends_with("but does not"));
    assert_eq!(
        refutation(first(), None, "p == 2 && q == 3"),
        "with p = 2, q = 3, the constraint holds, but should not"
    );
}

#[test]
fn an_optimum_is_neither_beaten_nor_out_of_reach() {
    let fastest = || model().min_time(DONE);
    assert!(refutation(fastest(), at(2), "p == 2 && 2 <= q").ends_with("the optimum is 2"));
    assert!(refutation(fastest(), None, "false").ends_with("the optimum is none"));
    assert_eq!(refutation(fastest(), at(0), "false"), "no valuation bears out the optimum 0");
    let slack = fastest().slack(1);
    assert!(refutation(slack, at(1), "1 <= p && p < 2 && 2 <= q").ends_with("but does not"));

    let greatest = || model().max_param(DONE, "p");
    let unbounded = refutation(greatest(), Some(Infimum::Unbounded), "false");
    assert_eq!(unbounded, "no valuation bears out the optimum unbounded");
    let approached = refutation(greatest(), Some(Infimum::Approached((-5).into())), "false");
    assert_eq!(approached, "no valuation bears out the optimum < 5");
    assert_eq!(model().max_param(DONE, "q").run().unwrap().confirm().unwrap().unchecked, 0);
}

#[test]
fn a_function_has_the_right_time_in_each_piece() {
    let worst = refutation(model().worst_time(DONE), None, &format!("{REACHED} && time >= q"));
    assert!(worst.ends_with("but the plain search 4"), "{worst}");
    let arrival = refutation(model().arrival(DONE), None, &format!("{REACHED} && time > p"));
    assert!(arrival.contains("> "), "{arrival}");
}

#[test]
fn the_same_behaviour_is_checked_against_its_point() {
    let same = || model().same_behaviour([("p", 2), ("q", 3)]);
    assert!(refutation(same(), None, "p == 2 && q == 3").ends_with("but does not"));
    assert!(refutation(same(), None, "1 <= p && p <= 6 && 2 <= q").ends_with("but should not"));
}
