//! Small models whose searches end only because of one refinement each.

use crate::{Scratch, printed};

#[track_caller]
fn answer(arguments: &str) -> String {
    printed(&format!("synth {arguments} --max-states 3000")).trim_end().replace('\n', " ")
}

#[test]
fn a_clock_that_runs_down_ends_its_loop() {
    let text = answer("faults/battery.imi --query inevitable --target a::flat");
    assert_eq!(text, "inevitable when: 0 <= p && p <= 5");
}

#[test]
fn a_counter_that_only_the_term_reads_does_not_hide_an_unreachable_target() {
    let text = answer("faults/lost-counter.imi --query max-value --target a::done --term c");
    assert_eq!(text, "maximal c: none, the target is unreachable");
}

#[test]
fn the_invariant_of_the_target_bounds_the_way_there() {
    let text = answer("faults/bound-in-target.imi --query max-time --target b::done");
    assert_eq!(text, "maximal time: 5 attained when: true");
}

#[test]
fn a_global_clock_does_not_keep_the_timer_from_being_opened() {
    let text = answer("faults/global-clock.imi --query worst-time --target a::done");
    assert_eq!(text, "worst time: never");
}

#[test]
fn one_valuation_has_finitely_many_behaviours_to_compare() {
    let text = answer("faults/plain-behaviour.imi --query same-behaviour --fix p=3 --fix q=4");
    assert_eq!(text, "the same behaviour when: p == 3 && q == 4");
}

#[test]
fn endlessly_many_rounds_fit_before_a_deadline_only_if_they_need_no_time() {
    let model = include_str!("models/faults/zeno-deadline.imi");
    let scratch = Scratch::new();
    let falling = model.replace("y <= 5", "y >= -5 flow {y' = -1}");
    for (model, expected) in [
        (model.to_owned(), "p == 0"),
        (model.replace("x >= p", "x > p"), "p == 0"),
        (model.replace("x >= p", "x >= p - 2"), "0 <= p && p <= 2"),
        (model.replace("x >= p", "x > p - 2 & x < 1"), "0 <= p && p <= 2"),
        (model.replace("p >= 0", "p > 0"), "false"),
        (falling, "p == 0"),
    ] {
        let text = answer(&format!("{} --query cycle", scratch.write("model.imi", &model)));
        assert_eq!(text, format!("a cycle exists when: {expected}"), "{model}");
    }
}
