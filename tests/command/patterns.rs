//! Patterns from property files.

use crate::{Scratch, pta};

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
