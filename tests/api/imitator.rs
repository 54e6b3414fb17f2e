//! IMITATOR's properties, patterns and the inverse method, from files and in the typed API.

use std::time::Duration;

use insta::assert_snapshot;
use pta::Pattern;
use pta::prelude::*;

use crate::{Outcome, assert_set};

/// A model whose location `a` has an invariant and edges, and whose `g` has neither.
fn read(body: &str, property: &str) -> Result<Model, pta::Error> {
    let stack = if body.contains("stack") { "s : int stack;" } else { "" };
    let model = format!(
        "var x : clock; p : parameter; n : int; {stack} automaton m actions: go, back; \
         loc a: invariant {body} loc g: invariant True loc h: invariant False when True sync go goto h; when True sync back goto h; end \
         init := {{discrete = loc[m] := a; continuous = x = 0 & p >= 0}}"
    );
    Model::from_imi(&model, Some(&format!("#synth {}", property.replace('@', "loc[m] = "))))
}

const ANY: &str = "p >= 0";

#[test]
fn each_property_has_its_meaning_and_is_written_back() -> Outcome {
    let (by_p, at_p, from_p) =
        ("x <= p when True goto g;", "x <= p when x = p goto g;", "True when x >= p goto g;");
    let circling = "x <= 2 when x >= p do {x := 0} goto a;";
    for (body, property, expected) in [
        ("p <= 4", "Valid", "0 <= p && p <= 4"),
        (circling, "AG @a", ANY),
        (circling, "EG @a", ANY),
        (circling, "E @a W False", "0 <= p && p <= 2"),
        (circling, "E False R @a", "0 <= p && p <= 2"),
        (circling, "A @a W False", "0 <= p && p <= 2"),
        (circling, "A @a U @g", "false"),
        (at_p, "E False U @g", "false"),
        (at_p, "A @g R n = 0", ANY),
        (at_p, "EF_(1, 2 p - 3] @g", "p >= 3"),
        (at_p, "E @a U_[5, 5] @g", "0 <= p && p <= 5"),
        // IMITATOR gets these wrong.
        (
            "True when x = 1 & n = 0 do {n := 2; x := x / n} goto u; urgent loc u: True when x = p goto g;",
            "EF @g",
            "2*p == 1",
        ),
        (by_p, "AF_[0, 3] @g", "0 <= p && p <= 3"),
        (by_p, "A @a U_[0, 3) @g", "0 <= p && p < 3"),
        (at_p, "A False R_[0, 3] @a", "p > 3"),
        (at_p, "A @a W_[0, 3] False", "p > 3"),
        (from_p, "AF_[0, 3] @g", "false"),
        (from_p, "AF_[0, inf) @g", ANY),
        ("x <= p when x >= 2 goto g; when x >= 4 goto g;", "IM(p = 3)", "2 <= p && p < 4"),
        ("x <= 4 when x = p & x = 2 goto g;", "IM(p = 3)", "0 <= p && p < 2 || p > 2"),
        ("x <= 4 when x = p & x = 2 goto g;", "IMconvex(p = 3)", "p > 2"),
        ("x <= p when True sync go goto g;", "pattern(go within 3)", "0 <= p && p <= 3"),
        (
            "x <= 1 when x >= p sync back goto g;",
            "pattern(if back then go has happened before)",
            "p > 1",
        ),
    ] {
        let model = read(body, property)?;
        let answer = model.property().run()?;
        assert_eq!(*answer.constraint(), expected.parse()?, "{property}");
        answer.witness()?;
        let files = model.to_imi()?;
        assert_eq!(
            Model::from_imi(files.model(), files.property())?.property().run()?,
            answer,
            "{property}"
        );
    }
    Ok(())
}

#[test]
fn a_point_must_be_whole_and_in_the_domain() -> Outcome {
    let error = |property| {
        read("x <= p & p <= 5", property).unwrap().property().run().unwrap_err().to_string()
    };
    assert_eq!(
        error("IM(p = 9)"),
        "the point lies outside the domain: there is no initial state with p = 9"
    );
    assert_eq!(error("IM()"), "the point gives no value to the parameter `p`");
    Ok(())
}

#[test]
fn endless_loops_and_containers_meet_the_limits() -> Outcome {
    let growing = read(
        "True when True do {stack_push(n, s)} goto a; when stack_length(s) < 0 goto g;",
        "EF @g",
    )?;
    assert!(growing.property().max_states(200).run().unwrap_err().stopped().is_some());
    let spinning = read("True when True do {while n = 0 do done} goto g;", "EF @g")?;
    assert!(
        spinning
            .property()
            .timeout(Duration::from_millis(10))
            .run()
            .unwrap_err()
            .stopped()
            .is_some()
    );
    let emptied = read(
        "True when n = 0 do {stack_push(7, s); n := 1} goto a; when n = 1 do {stack_pop(s)} goto a; when n = 2 goto g;",
        "DeadlockFree",
    )?;
    assert_snapshot!(emptied.property().run().unwrap_err());
    Ok(())
}

pta! {
    model Service {
        clock x;
        param work in 1..=10;
        #[allow(unused_param)]
        param bound;
        channel request, reply;

        automaton Client {
            initial loc Idle;
            loc Waiting;
            Idle -> Waiting on request!;
            Waiting -> Idle on reply?;
        }

        automaton Server {
            initial loc Free;
            loc Busy while x <= work;
            loc Cleaning while x <= work + 1;
            Free -> Busy on request? do { x = 0; }
            Busy -> Cleaning when x >= 3;
            Busy | Cleaning -> Free on reply!;
        }
    }
}

#[test]
fn a_pattern_needs_no_observer_by_hand() -> Outcome {
    use service::{Action, Param};
    let answer = Service::new()
        .satisfies(Pattern::response(Action::request, Action::reply, Param::bound))
        .run()?;
    assert_set(
        answer.constraint(),
        "1 <= work && work < 3 && work <= bound || 3 <= work && work <= 10 && work + 1 <= bound",
    );
    assert_snapshot!(answer.witness_at([("work", 4), ("bound", 4)])?.unwrap());
    Ok(())
}

#[test]
fn the_same_behaviour_tells_how_far_a_parameter_may_drift() -> Outcome {
    let answer = Service::new().same_behaviour([("work", 2)]).run()?;
    assert_eq!(answer.to_string(), "the same behaviour when:\n1 <= work && work < 3 && 0 <= bound");
    Ok(())
}

#[test]
fn the_dialect_of_a_file_can_be_given() -> Outcome {
    // Nothing shows the dialect. In 2.10 the updates are simultaneous, so `b` gets the old `a`.
    let folder = tempfile::tempdir()?;
    let [model, property] = ["copy.imi", "copy.imiprop"].map(|name| folder.path().join(name));
    let text = "var a, b : discrete; automaton m loc l: invariant True when True do {a := 1, b := a} goto k; \
                loc k: invariant True end init := loc[m] = l & a = 0 & b = 0;";
    std::fs::write(&model, text)?;
    std::fs::write(&property, "property := #synth EF(b = 1);")?;
    let old = Model::from_imi_files_in(pta::Dialect::V2, &model, None)?;
    old.reach("b == 1").run()?.assert_nowhere();
    let new = Model::from_imi_files_in(pta::Dialect::V3, &model, Some(&property))?;
    new.property().run()?.assert_everywhere();
    Ok(())
}
