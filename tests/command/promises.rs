//! What docs/guarantees.md promises, on models aimed at it.

use pta::Constraint;

use crate::{Scratch, printed, pta};

/// The constraint that ends an exact answer's text.
#[track_caller]
fn constraint(arguments: &str) -> Constraint {
    printed(&format!("synth faults/{arguments}")).split_once("when:\n").unwrap().1.parse().unwrap()
}

#[test]
fn a_state_that_keeps_being_replaced_gets_its_turn() {
    for question in ["reach", "min-time", "min-param --param p"] {
        let arguments = format!("starved.imi --target hit --query {question} --first");
        let text = printed(&format!("synth faults/{arguments} --max-states 500 --witness"));
        assert!(text.contains("\nwitness:\nwith"), "{text}");
    }
}

#[test]
fn lower_upper_questions_end_under_every_option() {
    for (model, options) in [("lu-plain", "--no-reductions"), ("lu-fixed", "--fix w=3")] {
        let arguments =
            format!("{model}.imi --query reach --target a::l1 --first {options} --max-states 9000");
        assert!(constraint(&arguments).is_empty());
    }
}

#[test]
fn a_time_limit_stops_every_part_of_the_work() {
    let scratch = Scratch::new();
    let pictures =
        format!("--plot {} --zone-graph {}", scratch.path("p.svg"), scratch.path("g.dot"));
    for arguments in [
        "slow-arrival.imi --query arrival --target a::g",
        "slow-drawing.imi --query reach --target A0::m",
        "slow-report.imi --query reach --target m::out --max-states 3",
    ] {
        // Without the limit none of these would be seen to end.
        let ran = pta(&format!("synth faults/{arguments} --timeout 0.2 {pictures} --format json"));
        assert!(
            matches!(ran.status, Some(0 | 3)) && ran.json()["constraint"].is_array(),
            "{ran:?}"
        );
        assert!(scratch.read("p.svg").contains("</svg>") && scratch.read("g.dot").ends_with("}\n"));
    }
}

#[test]
fn an_error_counts_just_where_a_run_meets_it() {
    assert!(!constraint("unentered-rates.imi --query reach --target a::l1").is_empty());
    pta("synth faults/unread-overflow.imi --query reach --target A::l2")
        .exiting(1)
        .saying("`b` would be 4000000000")
        .saying("this step fails: A l0 -> l1");
}

#[test]
fn a_tie_that_first_drops_stays_undecided() {
    let ran =
        pta("synth faults/tie-undecided.imi --query min-time --first --max-states 3 --target a::g");
    let text = ran.exiting(3).stdout;
    let undecided: Constraint = text.split_once("undecided when:\n").unwrap().1.parse().unwrap();
    assert!(undecided.contains([("p", 2)]), "{text}");
}

#[test]
fn nothing_is_misread_in_silence() {
    assert_eq!(
        constraint("flow-int-constant.imi faults/flow-int-constant.imiprop"),
        "2*p == 3".parse().unwrap()
    );
    pta("check faults/fraction-into-int.imi").exiting(0).saying("7/2 is rounded to 3");
    let scratch = Scratch::new();
    let model = scratch.write(
        "m.imi",
        "var x : clock; p : parameter; automaton a actions: ;
        loc l: invariant True when x >= 1 do {x := p} goto l; end
        init := {discrete = loc[a] := l; continuous = x = 0 & p >= 0;} end",
    );
    assert_eq!(pta(&format!("check {model} --format json")).json()["partition"]["both"][0], "p");
}

#[test]
fn a_model_that_cannot_start_says_so() {
    pta("check faults/no-start.imi").exiting(0).saying("no valuation has an initial state");
    let ran = pta("synth faults/no-start.imi --query reach --target m::out --format json");
    let json = ran.exiting(0).saying("no initial state").json();
    assert!(json["warnings"][0].as_str().unwrap().contains("no initial state"));
}
