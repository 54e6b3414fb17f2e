//! Random L/U networks are compared with the general search in the oracle's tests.

use std::sync::Arc;

use crate::explore::Limits;
use crate::geometry::{Dim, Infimum};
use crate::number::Number;
use crate::property::{Mode, Property, Question};
use crate::reduce::{Technique, Techniques};
use crate::solve::{Outcome, Problem, Synthesis};
use pta_api::model::builder::{Builder, check_builder, new_builder};

fn problem(model: &Builder, question: Question, options: Property) -> Problem {
    let network = check_builder(model).unwrap().0;
    let targets = vec![network.goals[0].predicate.clone()];
    Problem::new(Arc::new(network), Property { question, targets, ..options })
}

fn run(problem: &Problem) -> Outcome {
    let limits = Limits { max_states: Some(300), ..Limits::default() };
    Synthesis::new(problem).run(&limits, &mut |_| {}).unwrap()
}

fn decide(model: &Builder, question: Question, options: Property) -> Outcome {
    let outcome = run(&problem(model, question, Property { mode: Mode::First, ..options }));
    assert!(outcome.stopped.is_none());
    outcome
}

fn min_time(model: &Builder) -> Outcome {
    decide(model, Question::MinTime, Property::default())
}

fn sample(outcome: &Outcome) -> Vec<String> {
    let piece = outcome.region.pieces().next().unwrap();
    piece.sample(&[Dim::new(0), Dim::new(1)]).iter().map(Number::to_string).collect()
}

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

/// A location with a loop, which `exit` leaves for the target.
fn looping(invariant: &str, (guard, updates): (&str, &str), exit: &str) -> Builder {
    let mut model = new_builder("M");
    model.clock("x").clock("y").param("low").param("high").var("n", 0..=5, 0).goal("G", "A::Done");
    model.automaton("A", |a| {
        a.loc("Loop").initial().invariant(invariant);
        a.loc("Done");
        a.edge("Loop", "Loop").when(guard).update(updates);
        a.edge("Loop", "Done").when(exit);
    });
    model
}

#[test]
fn it_ends_where_the_general_search_does_not() {
    // Each turn of the loop allows smaller values of `high`, and the cycle may take no time.
    let model = looping("x <= high", ("x >= low", "x = 0"), "y >= 3");
    let techniques = Techniques::default().with(Technique::Merging, false);
    let plain = Problem { techniques, ..problem(&model, Question::MinTime, Property::default()) };
    assert!(run(&plain).stopped.is_some());
    let outcome = min_time(&model);
    assert_eq!(outcome.optimum, Some(Infimum::Attained(3.into())));
    assert_eq!(sample(&outcome), ["0", "3"]);
}

#[test]
fn an_unreachable_target_is_proven_so_whether_or_not_cycles_take_time() {
    for guard in ["x >= low", "x >= low + 1", "x == 1", "true"] {
        let model = looping("x <= high", (guard, "x = 0"), "y < 2 + high && y < 2 && x >= 2 + low");
        for question in [Question::Reach, Question::MinTime] {
            let outcome = decide(&model, question, Property::default());
            assert!(outcome.region.is_empty() && outcome.optimum.is_none(), "{guard}");
        }
    }
}

#[test]
fn upper_parameters_are_large_enough_for_every_dropped_constraint() {
    for (invariant, least) in
        [("x < high", "6"), ("x <= high - 3", "8"), ("2*x <= high", "10"), ("x <= 2*high", "5/2")]
    {
        assert_eq!(
            sample(&min_time(&looping(invariant, ("false", ""), "x >= 5 + low"))),
            ["0", least]
        );
    }
}

#[test]
fn upper_parameters_leave_room_above_a_time_that_is_only_approached() {
    assert_eq!(sample(&min_time(&looping("x <= high", ("false", ""), "x > 5"))), ["0", "6"]);
}

#[test]
fn a_time_that_is_only_approached_is_flagged() {
    let model = looping("x <= high", ("x > 1/3 && n < 3", "x = 0; n += 1"), "n == 3");
    let outcome = min_time(&model);
    assert_eq!(outcome.optimum, Some(Infimum::Approached(1.into())));
    assert!(!outcome.region.is_empty());

    let within = |slack| Property { slack: Some(number(slack)), ..Property::default() };
    assert!(decide(&model, Question::MinTime, within("0")).region.is_empty());
    assert!(!decide(&model, Question::MinTime, within("0.01")).region.is_empty());
    let by = |deadline| Property { deadline: Some(number(deadline)), ..Property::default() };
    assert!(decide(&model, Question::Reach, by("1")).region.is_empty());
    assert!(!decide(&model, Question::Reach, by("1.01")).region.is_empty());
}

#[test]
fn constants_that_variables_give_are_exact() {
    let model =
        looping("true", ("n < 5 && x >= 10 * n + 1.5 / (n + 1)", "x = 0; n += 1"), "n == 5");
    assert_eq!(min_time(&model).optimum, Some(Infimum::Attained(number("103.425"))));
}

#[test]
fn constants_may_outgrow_a_machine_word() {
    let guard = "n < 5 && x >= 4000000000000000000.5";
    let outcome = min_time(&looping("x <= high", (guard, "x = 0; n += 1"), "n == 5"));
    assert_eq!(outcome.optimum, Some(Infimum::Attained(number("20000000000000000002.5"))));
}

#[test]
fn a_variable_out_of_range_is_an_error() {
    let model = looping("true", ("x >= 1", "x = 0; n += 1"), "y >= 9");
    let problem =
        problem(&model, Question::MinTime, Property { mode: Mode::First, ..Property::default() });
    let error = Synthesis::new(&problem).run(&Limits::default(), &mut |_| {}).unwrap_err();
    assert!(error.error.to_string().starts_with("`n` would be 6"), "{error:?}");
}
