//! `pta!` models, with all that IMITATOR lacks, written for it through the API.

use pta::prelude::*;

use crate::convert::answers;

pta! {
    model Awkward {
        clock x[2], global_time;
        param p in 0..=6;
        param q in 1..4;
        var turn in 0..=2 = 0;
        var laps in 0..=9 = 0;
        var größe in -3..=3 = -1;
        var flag: bool = false;
        action p, sync;

        automaton A {
            initial loc init while x[0] <= 4 + turn;
            loc end;

            init -> init on sync when x[0] >= p && laps < 2 do {
                turn = (turn + 1) % 3;
                x[0] = turn;
                laps += 1;
                global_time = 0;
            }
            init -> end on p when (x[1] != q || B::Late) && x[0] > turn * turn && global_time < 3;
        }

        automaton B {
            initial loc Early;
            loc Late while x[1] <= 12;

            Early -> Early on sync;
            Early -> Late when x[1] > 2 * (q + 1) && laps == 1 do { größe = (größe - 4) % 3; }
            Late -> Late on p do { flag = A::init; }
        }

        goal Done = A::end && flag == (größe == -2) && flag;
    }

    model Squares {
        clock x;
        var n in 0..=9 = 1;
        automaton A {
            initial loc L;
            L -> L when x >= n * n && n < 2 do { n += 1; n = n * n; }
        }
    }

    model Unsayable {
        clock x;
        var n in 0..=3 = 0;
        automaton A {
            initial loc L while x <= n % 2;
            L -> L do { n = 1; }
        }
    }
}

#[test]
fn what_imitator_lacks_is_written_another_way() {
    let model = Awkward::new();
    let written = model.min_time(awkward::Goal::Done).to_imi().unwrap();
    let text = written.model();
    let property = written.property().unwrap();
    insta::assert_snapshot!(format!("{}\n\n{text}\n{property}", written.notes().join("\n")));

    let back = Model::from_imi(text, Some(property)).unwrap();
    let expected = answers(&model.to_dynamic(), &Target::text("Done"));
    assert!(!expected[0].constraint().is_empty() && !expected[1].constraint().is_empty());
    assert_eq!(answers(&back, &back.property_target()), expected);
}

#[test]
fn the_options_of_a_question_carry_over_or_are_refused() {
    let model = Awkward::new();
    let question =
        || model.min_param(awkward::Goal::Done, awkward::Param::q).fix(awkward::Param::p, 3);
    let written = question().to_imi().unwrap();
    let back = Model::from_imi(written.model(), written.property()).unwrap();
    assert_eq!(back.property().quiet().run().unwrap(), question().quiet().run().unwrap());
    assert!(question().first().to_imi().unwrap().property().unwrap().contains("#witness EFpmin"));
    assert!(question().deadline(9).to_imi().unwrap_err().to_string().contains("no deadline"));
    assert_eq!(model.to_imi().unwrap().property(), None);
}

#[test]
fn only_the_unsayable_use_of_an_expression_gets_its_value() {
    let written = Squares::new().to_imi().unwrap();
    assert!(written.model().contains("when n = 1 & n < 2 & x >= 1 do {n := n + 1, n := n * n}"));
}

#[test]
fn what_cannot_be_written_is_named() {
    let error = Unsayable::new().to_imi().unwrap_err().to_string();
    assert!(error.contains("`n % 2`") && error.contains("invariant"), "{error}");
}

#[test]
fn a_model_without_its_source_is_written_as_a_block() {
    insta::assert_snapshot!(Awkward::new().to_rust().unwrap().model());
}
