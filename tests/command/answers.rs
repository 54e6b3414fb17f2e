//! Answers that a reduction or the printed form could get wrong, and `--confirm`.

use crate::{Scratch, printed, pta};

#[test]
fn a_worst_time_is_the_least_of_its_bounds() {
    let worst =
        |model| format!("synth faults/{model}.imi --query worst-time --target a::done --confirm");
    assert_eq!(
        printed(&worst("least-of-two")),
        "worst time:\np when 0 <= p && p <= q\nq when 0 <= q && q < p\n"
    );
    let json = pta(&format!("{} --format json", worst("least-worst"))).exiting(0).json();
    assert_eq!(json["optimum"], serde_json::json!({"value": "1", "attained": true}));
}

#[test]
fn a_worst_time_that_was_right_in_a_release_keeps_its_pieces() {
    let text = printed("synth faults/joined-floors.imi --query worst-time --target 'loc[a1] = l1'");
    let pieces = [
        "p when 1 <= p && p <= 2 && q <= 6 && p < q",
        "2 when 2 < p && 1 <= q && q <= 6",
        "2 when p <= 2 && 1 <= q && q <= p",
    ];
    assert_eq!(text, format!("worst time:\n{}\n", pieces.join("\n")));
}

#[test]
fn automata_that_change_one_container_in_turn_are_not_exchanged() {
    let stack = include_str!("models/faults/symmetric-stack.imi");
    let with_put = |declared: &str, put: &str| {
        let function = format!("{declared}\nfn put(v : int) : void begin {put} end\nautomaton A");
        stack
            .replace("automaton A", &function)
            .replace("stack_push(v1, s)", "put(v1)")
            .replace("stack_push(v2, s)", "put(v2)")
    };
    // The last to write decides, here through a local that shares the variable's array.
    let array = with_put("last : int array(1);", "var own : int array(1) = last; own[0] := v;")
        .replace("k := stack_pop(s); k := 10 * k + stack_pop(s)", "k := 10 * last[0] + v1 + v2")
        .replace("k := 0,", "k := 0, last := [0],");
    let scratch = Scratch::new();
    for model in [stack.to_owned(), with_put("", "stack_push(v, s);"), array] {
        // Whichever of the two the reduction would keep, the other must be found too.
        for (target, value) in [("k = 1 &", "k = 1 &"), ("k = 1 &", "k = 10 &")] {
            let value =
                if model.contains("last[0]") { value.replace("10", "11") } else { value.into() };
            let file = scratch.write("model.imi", &model.replace(target, &value));
            let text = printed(&format!("synth {file} --query reach --target C::bad"));
            assert_eq!(text, "reachable when:\n0 <= p\n", "{model}");
        }
    }
}

#[test]
fn a_long_loop_of_assignments_to_a_clock_adds_up() {
    let text = printed(
        "synth faults/memory-loop.imi --query min-value --term x --target accepting --max-memory 20M",
    );
    assert!(text.starts_with("minimal x: 900001\n"), "{text}");
}

#[test]
fn confirm_tells_how_many_valuations_it_has_checked() {
    let question = "synth faults/least-of-two.imi --query reach --target a::done --confirm";
    let checked = pta(&format!("{question} --format json")).exiting(0).json()["confirmed"].clone();
    assert!(checked["checked"].as_u64() > Some(4) && checked["unchecked"] == 0, "{checked}");
    let ran = pta(question)
        .exiting(0)
        .saying(&format!("confirmed at {} valuations\n", checked["checked"]));
    assert_eq!(ran.stdout, "reachable when:\n0 <= p && 0 <= q\n");
    pta("synth endless.imi --target accepting --max-states 5 --confirm")
        .exiting(3)
        .saying("only an exact answer is confirmed");
}
