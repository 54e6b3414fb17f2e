//! Rare corners of IMITATOR's language and of the questions, each with its right value.

use pta::prelude::*;
use pta::{Ending, Error};

use crate::stopping::Endless;
use crate::{Outcome, assert_fails, assert_set};

/// A model whose automaton `a` has these edges from `l`, and a location `m`.
fn text(declarations: &str, edges: &str, start: &str) -> String {
    format!(
        "var x : clock; {declarations} automaton a actions: ; loc l: invariant True {edges} \
         loc m: invariant True end init := {{ discrete = loc[a] := l {start}; continuous = x = 0; }} end"
    )
}

fn reaches(model: &str, target: &str) -> Result<bool, Error> {
    Ok(!Model::from_imi(model, None)?.reach(target).quiet().run()?.constraint().is_empty())
}

#[test]
fn a_converted_property_compares_booleans_as_before() -> Outcome {
    let model =
        text("b, c : bool;", "when True do {b := True} goto m;", ", b := False, c := False");
    for (comparison, holds) in
        [("<", false), ("<=", false), (">", true), (">=", true), ("<>", true), ("=", false)]
    {
        let property = format!("property := #synth EF(loc[a] = m & b {comparison} c);");
        let files = Model::from_imi(&model, Some(&property))?.to_imi()?;
        let answer = Model::from_imi(files.model(), files.property())?.property().run()?;
        assert_eq!(!answer.constraint().is_empty(), holds, "{comparison}");
    }
    Ok(())
}

#[test]
fn an_unread_variable_takes_a_clock_and_keeps_side_effects() -> Outcome {
    assert!(reaches(&text("r : rational;", "when True do {r := x} goto m;", ", r := 0"), "a::m")?);
    let counting = "r : rational; n : int; fn f() : rational begin n := n + 1; return 1 end";
    let model = text(counting, "when True do {r := x + f()} goto m;", ", r := 0, n := 0");
    assert!(reaches(&model, "n == 1")?);
    Ok(())
}

#[test]
fn a_guard_may_start_with_a_binary_word() -> Outcome {
    assert!(reaches(&text("w : binary(2);", "when w = 0b01 goto m;", ", w := 0b01"), "a::m")?);
    Ok(())
}

#[test]
fn a_comment_alone_does_not_settle_the_dialect_in_silence() -> Outcome {
    let model = "var x : clock; i, j : int; automaton a synclabs: ; -- remark
        loc l: invariant True when not(i = 5) && j = 0 do {i := 1; j := i} goto m; loc m: invariant True end
        init := loc[a] = l & x = 0 & i = 0 & j = 0;";
    assert!(
        Model::from_imi(model, None)?
            .warnings()
            .iter()
            .any(|warning| warning.contains("--dialect"))
    );
    Ok(())
}

#[test]
fn a_local_does_not_capture_the_argument_of_a_template() {
    let model = "var x : clock; k, n : int; template t(v : int) actions: ;
        loc l: invariant True when True do {var k : int = 5; n := v} goto m; loc m: invariant True end
        instantiate a := t(k); init := {discrete = loc[a] := l, k := 1, n := 0; continuous = x = 0;}";
    assert_fails(reaches(model, "n == 5"), "a local hides");
}

#[test]
fn an_int_stays_an_int_in_functions_and_containers() {
    let power = text(
        "n : int; fn f() : int begin return pow(2, n) end",
        "when f() > 0 goto m;",
        ", n := -1",
    );
    assert_fails(reaches(&power, "a::m"), "gives 1/2");
    let arrays = |update, first| {
        let edge = format!("when True do {{ {update} }} goto m;");
        text(
            "i : int array(1); r : rational array(1);",
            &edge,
            &format!(", i := [{first}], r := [0]"),
        )
    };
    assert_fails(reaches(&arrays("r := i; r[0] := 1/2", 0), "a::m"), "cannot hold 1/2");
    assert_fails(reaches(&arrays("i[0] := i[0] + 1", i32::MAX), "a::m"), "cannot hold 2147483648");
}

#[test]
fn a_long_sum_of_varying_weights_stays_shallow() -> Outcome {
    let guard = format!("when {} >= 1 goto m;", vec!["n*x"; 30_000].join(" + "));
    assert!(reaches(&text("n : rational;", &guard, ", n := 1"), "a::m")?);
    Ok(())
}

#[test]
fn a_test_shields_what_follows_it_in_brackets_and_in_a_trigger() -> Outcome {
    let model = text("n : rational;", "when (n = 0 | x > 1) | x < 6/n goto m;", ", n := 0");
    assert!(reaches(&model, "a::m")?);
    let model = Model::from_imi(&model, None)?;
    model.leads_to("a::l && (n == 0 || x < 6/n)", "a::m").eager().run()?.assert_everywhere();
    assert_fails(model.leads_to("6/n > 1", "a::m").run(), "division by zero, in the trigger");
    assert_fails(model.max_value("a::m", "6/n").run(), "division by zero, in the term");
    Ok(())
}

#[test]
fn the_search_for_a_loop_ends_where_no_run_repeats_its_steps() -> Outcome {
    // The first edge is taken once more in each round.
    let model = "var x, y, z : clock; automaton a actions: ; loc l: invariant x <= 1 stop {y}
        when x = 1 & z <= y do {x := 0} goto l; when x = 1 & z > y do {x := 0, z := 0, y := y + 1} goto l; end
        init := { discrete = loc[a] := l; continuous = x = 0 & y >= 0 & z >= 0; }";
    let endless = Model::from_imi(model, None)?.cycle().run()?;
    endless.assert_everywhere();
    assert!(matches!(endless.witness(), Err(Error::NoLoop)));
    let plain = Model::from_imi(&model.replace("y := y + 1", "y := 3"), None)?.cycle().run()?;
    assert_eq!(plain.witness()?.unwrap().ending(), Ending::Loop);
    Ok(())
}

#[test]
fn a_trigger_with_too_many_shielded_cases_is_refused() -> Outcome {
    let model = Model::from_imi(&text("n : rational;", "", ", n := 1"), None)?;
    let trigger = |cases| vec!["n == 0 || x < 6/n"; cases].join(" || ");
    model.leads_to(trigger(20).as_str(), "a::l").run()?.assert_everywhere();
    assert_fails(model.leads_to(trigger(2_000).as_str(), "a::l").run(), "trigger is too large");
    Ok(())
}

#[test]
fn a_converted_property_reads_back_though_it_names_a_reserved_word() -> Outcome {
    let model = "var x : clock; step : parameter; automaton a actions: ; loc l: invariant x <= 2
        when x >= step goto m; loc m: invariant True end
        init := { discrete = loc[a] := l; continuous = x = 0 & step >= 0; } end";
    let model = Model::from_imi(model, None)?;
    let written = model.same_behaviour([("step", 1)]).to_imi()?;
    assert!(written.property().unwrap().contains("IM(step_ = 1)"), "{written:?}");
    let back = Model::from_imi(written.model(), written.property())?.property().run()?;
    assert_set(back.constraint(), "0 <= step_ && step_ <= 2");
    Ok(())
}

#[test]
fn a_loop_that_never_ends_is_not_written_as_a_missing_edge() -> Outcome {
    let spin = "b : bool; fn spin() : void begin while b do b := True done end";
    let model = text(spin, "when True do {spin()} goto m;", ", b := False");
    let written = Model::from_imi(&model, None)?.to_imi()?;
    assert!(written.model().contains("while b do b := True done"), "{written:?}");
    assert!(written.model().contains("when True do {spin()} goto m;"), "{written:?}");
    Ok(())
}

#[test]
fn a_block_tells_what_it_leaves_out_of_the_property() -> Outcome {
    let model = text("p : parameter;", "when x >= p sync go goto m;", "").replace(": ;", ": go;");
    for (property, note) in [("IM(p = 1)", "the point"), ("pattern(go within 2)", "the pattern")] {
        let written = Model::from_imi(&model, Some(&format!("#synth {property}")))?.to_rust()?;
        let note = format!("{note} is left out");
        assert!(written.notes().iter().any(|own| own.starts_with(&note)), "{written:?}");
    }
    Ok(())
}

#[test]
fn the_same_behaviour_counts_the_memory_of_its_own_store() {
    let endless = Endless::new().same_behaviour([("p", 1_000)]);
    let stats =
        |states| *endless.clone().max_states(states).run().unwrap_err().stopped().unwrap().stats();
    let (few, many) = (stats(10), stats(200));
    assert!(few.waiting > 0 && many.memory > 10 * few.memory, "{few:?} {many:?}");
}
