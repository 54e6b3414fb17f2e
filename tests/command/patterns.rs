//! Patterns from property files.

use crate::{Scratch, printed, pta};

#[test]
fn an_action_is_never_its_own_cause_or_reply() {
    let scratch = Scratch::new();
    // If p is at most 9, `a` comes at the time p, again after p more, and then every 2 p.
    let model = scratch.write(
        "beat.imi",
        "var x : clock; p : parameter; automaton m actions: a;
        loc first: invariant True when x = p & p <= 9 sync a do {x := 0} goto second;
        loc second: invariant x <= p when x = p sync a do {x := 0} goto later;
        loc later: invariant x <= 2 p when x = 2 p sync a do {x := 0} goto later;
        end init := {discrete = loc[m] := first; continuous = x = 0 & p >= 1}",
    );
    for (pattern, safe) in [
        ("if a then eventually a within 6", "1 <= p && p <= 6\n|| 9 < p"),
        ("everytime a then eventually a within 6", "1 <= p && p <= 3\n|| 9 < p"),
        ("everytime a then eventually a within 6 once before next", "9 < p"),
        ("if a then a has happened before", "9 < p"),
        ("everytime a then a has happened once within 6 before", "9 < p"),
    ] {
        let property = scratch.write("twice.imiprop", &format!("#synth pattern({pattern})"));
        let ran = pta(&format!("synth {model} {property} --timeout 60")).exiting(0);
        assert_eq!(
            ran.saying("names `a` twice").stdout,
            format!("safe when:\n{safe}\n"),
            "{pattern}"
        );
    }
}

#[test]
fn a_long_sequence_has_a_small_observer_with_the_same_answers() {
    let scratch = Scratch::new();
    for length in [6, 2_000] {
        // The first action comes again at the end. If p > 1 the model may skip the second action
        // in its second round, and if p > 2 also in its first.
        let action = |place: usize| format!("a{}", place % (length - 1));
        let sequence: Vec<_> = (0..length).map(action).collect();
        let mut text = format!(
            "var p : parameter; late : bool; automaton m actions: {};\n",
            sequence[1..].join(", ")
        );
        for (place, action) in sequence.iter().enumerate() {
            let next = (place + 1) % length;
            let update = if next == 0 { "late := True" } else { "" };
            text += &format!(
                "loc l{place}: True when True sync {action} do {{{update}}} goto l{next};\n"
            );
            if place == 1 {
                text += "when p > 2 goto l2; when late & p > 1 goto l2;\n";
            }
        }
        text += "end init := {discrete = loc[m] := l0, late := False; continuous = p >= 0}";
        let model = scratch.write("ring.imi", &text);
        for (form, most) in [("sequence", 2), ("always sequence", 1)] {
            let pattern = format!("#synth pattern({form} {})", sequence.join(", "));
            let files = format!("{model} {}", scratch.write("ring.imiprop", &pattern));
            let expected = format!("safe when:\n0 <= p && p <= {most}\n");
            assert_eq!(printed(&format!("synth {files} --timeout 100")), expected);

            let property = scratch.path("observed.imiprop");
            let observed = printed(&format!("convert {files} --to imi --property-out {property}"));
            assert!(observed.matches("goto").count() < 12 * length);
            let observed = scratch.write("observed.imi", &observed);
            assert_eq!(printed(&format!("synth {observed} {property} --timeout 100")), expected);
        }
    }
}
