//! `.pta` and `.rs` files, and the options that use their settings and units.

use crate::{Scratch, printed, pta};

const WATCHDOG: &str = "../../../examples/pta/watchdog.pta";

/// The constraint under which the watchdog never resets the board.
#[track_caller]
fn safe(options: &str) -> String {
    let answer = printed(&format!("synth {WATCHDOG} --target Dog::Reset {options}"));
    answer.strip_prefix("safe when:\n").unwrap().trim_end().to_owned()
}

#[test]
fn settings_fix_all_parameters_but_the_free_ones() {
    assert_eq!(safe("--at-settings"), "period == 50 && jitter == 5 && timeout == 150");
    assert_eq!(
        safe("--free timeout"),
        "period == 50 && jitter == 5 && 55 < timeout && timeout <= 1000"
    );
    assert_eq!(safe("--free timeout --free period"), safe("--fix jitter=5"));
    assert_eq!(safe("--free timeout,period"), safe("--fix jitter=5"));
    assert_eq!(safe("--at-settings --fix timeout=55"), "false");
    pta(&format!("synth {WATCHDOG} --target Dog::Reset --free timeuot"))
        .exiting(1)
        .saying("did you mean `timeout`?");
}

#[test]
fn a_family_is_freed_whole_or_by_member() {
    let scratch = Scratch::new();
    let file = scratch.write(
        "legs.pta",
        "model Legs { clock x; param leg[2] in 1..=9 = [2, 3];
            automaton A { initial loc S while x <= 6; loc T; S -> T when x >= leg[0] + leg[1]; } }",
    );
    let reach = |free| printed(&format!("synth {file} --query reach --target A::T --free {free}"));
    assert!(reach("leg[1]").ends_with("leg[0] == 2 && 1 <= leg[1] && leg[1] <= 4\n"));
    assert_eq!(reach("leg"), reach("leg[0] --free leg[1]"));
}

#[test]
fn a_number_in_an_option_may_carry_its_unit() {
    assert_eq!(safe("--free timeout --fix period=0.1s"), safe("--free timeout --fix period=100"));
    assert_eq!(safe("--assume 'timeout < 0.2s'"), safe("--assume 'timeout < 200'"));
    assert_eq!(safe("--deadline 20000us --timeout 2min"), safe("--deadline 20"));
    pta("synth features.imi features.imiprop --deadline 5ms").exiting(1).saying("`unit ms;`");
}

#[test]
fn a_target_has_the_syntax_of_goals_or_that_of_imitator() {
    let scratch = Scratch::new();
    let own = scratch.write(
        "count.pta",
        "model Count { var n in 0..=2_000 = 999;
            automaton a { initial loc l; loc m; l -> m do { n += 1; } } }",
    );
    let imitator = scratch.write("count.imi", &printed(&format!("convert {own} --to imi")));
    for file in [own, imitator] {
        let reach = |target| printed(&format!("synth {file} --query reach --target '{target}'"));
        assert!(reach("a::l && n < 1_000").ends_with("true\n"));
        assert!(reach("a::m && n < 1_000").ends_with("false\n"));
        assert!(reach("loc[a] = m & n = 1000").ends_with("true\n"));
    }
}

const PROGRAM: &str = r####"
//! Neither pta! { model InAComment { } } nor a string is a block.
const TEXT: &str = r#"pta! { model InAString { "} }"#;
fn first<'a>(text: &'a str) -> bool { text.starts_with('{') || text.ends_with('\'') }
/* A /* nested */ pta! { */

pta::pta! {
    template Timer(after) { clock x; initial loc Wait; loc Rung; Wait -> Rung when x >= after; }
    pub model Egg { automaton T = Timer(4); }
    model Tea { automaton T = Timer(3); }
}

fn main() {
    pta!(model Roast { const MINUTES = { config::ROAST }; automaton T { initial loc Wait; } });
}
"####;

#[test]
fn the_models_of_a_rust_file_are_found_and_picked_by_name() {
    let scratch = Scratch::new();
    let file = scratch.write("main.rs", PROGRAM);
    let soonest = |model| pta(&format!("synth {file} --query min-time --target T::Rung {model}"));
    assert!(soonest("--model Egg").exiting(0).stdout.starts_with("minimal time: 4\n"));
    assert!(soonest("--model Tea").exiting(0).stdout.starts_with("minimal time: 3\n"));
    soonest("").exiting(1).saying("`Egg`, `Tea`, `Roast`").saying("--model NAME");
    soonest("--model Eg").exiting(1).saying("did you mean `Egg`?");
    soonest("--model Roast").exiting(1).saying("a value from Rust").saying("main.rs:14:");
    assert_eq!(pta(&format!("check {file} --model Tea --format json")).json()["model"], "Tea");
}

#[test]
fn a_file_without_a_model_is_told_so() {
    let scratch = Scratch::new();
    for (name, text) in [("main.rs", "fn main() {}"), ("empty.pta", "// nothing\n")] {
        pta(&format!("check {}", scratch.write(name, text))).exiting(1).saying("no model here");
    }
    pta(&format!("check {WATCHDOG} features.imiprop")).exiting(2).saying("only with an .imi file");
    pta("check features.imi --model M").exiting(2).saying("only with a .pta or an .rs file");
}

#[test]
fn mistakes_and_warnings_are_drawn_in_the_file() {
    let scratch = Scratch::new();
    let model = "model M<LU> {\nclock x;\nparam p;\nautomaton A {\ninitial loc S;\nS -> S when GUARD;\n}\n}";
    let check =
        |guard| pta(&format!("check {}", scratch.write("m.pta", &model.replace("GUARD", guard))));
    check("x < q").exiting(1).saying("unknown name `q`").saying("m.pta:6:17");
    check("x == p").exiting(1).saying("m.pta:6:18");
    check("x < (1").exiting(1).saying("expected `)`");
    check("\u{1b}[1mx < p").exiting(1).saying("control character U+001B");
    check("x < 1").exiting(0).saying("warning").saying("m.pta:3:7");
}

#[test]
fn an_error_of_a_run_and_a_refusal_to_convert_give_their_line() {
    let scratch = Scratch::new();
    let file = scratch.write(
        "m.pta",
        "model M {\nclock x;\nvar n in 0..=1;\nautomaton A {\ninitial loc S while x <= 3 - n % 2;\n\
         S -> S do { n += 1; }\n}\n}",
    );
    pta(&format!("synth {file} --target 'n > 5 || x > 9'")).exiting(1).saying("m.pta:6");
    pta(&format!("convert {file} --to imi")).exiting(1).saying("m.pta:5");
}

#[test]
fn functions_and_tables_survive_a_conversion_for_imitator() {
    let scratch = Scratch::new();
    let own = scratch.write(
        "steps.pta",
        "model Steps {
            const LIMIT[3] = [2, 4, 8];
            clock x;
            param p in 0..=20;
            var n: int = 0;
            fn inc(k: int) -> int { k + 1 }
            automaton A {
                initial loc S while x <= LIMIT[n] + 1;
                S -> S when n < 2 && x >= p do { n = inc(n); }
            }
        }",
    );
    let written = printed(&format!("convert {own} --to imi"));
    assert!(written.contains("fn inc(") && written.contains("int array(3)"), "{written}");
    let imitator = scratch.write("steps.imi", &written);
    let again = scratch.write("again.imi", &printed(&format!("convert {imitator} --to imi")));
    let back = scratch.write("back.rs", &printed(&format!("convert {again} --to rust")));
    for file in [own, imitator, again, back] {
        let answer = printed(&format!("synth {file} --query reach --target 'n == 2'"));
        assert!(answer.ends_with("\n0 <= p && p <= 3\n"), "{file}: {answer}");
    }
}

#[test]
fn a_pta_file_becomes_a_block_with_its_comments() {
    let block = printed(&format!("convert {WATCHDOG} --to rust"));
    assert!(block.starts_with("pta::pta! {\n    // A task kicks a watchdog"), "{block}");
    let scratch = Scratch::new();
    let file = scratch.write("block.rs", &block);
    assert!(printed(&format!("synth {file} --target Dog::Reset")).contains(&safe("")));
}
