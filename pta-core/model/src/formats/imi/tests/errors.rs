//! What bad files are told.

use super::{NEW, OLD, read, read_target, refusal, with_edge};
use crate::formats::imi::limits::{MAX_DECLARED, MAX_NESTING, MAX_PARTS};

#[test]
fn an_error_marks_its_place() {
    assert_eq!(
        refusal(&with_edge("(* é *)\twhen x > 1 snyc a goto l;").replace("1 snyc", "p snyc"), None),
        "error: expected `sync`, `do` or `goto`, found `snyc`
 --> <model>:4:20
  |
4 | (* é *)    when x > p snyc a goto l;
  |                       ^^^^
  = help: did you mean `sync`?"
    );
}

#[test]
fn a_second_place_is_marked_too() {
    assert_eq!(
        refusal(&with_edge("loc l: True"), None),
        "error: the location `l` is declared twice
 --> <model>:4:5
  |
4 | loc l: True
  |     ^
 ::: <model>:3:5
  |
3 | loc l: x + y <= p + i + j
  |     - first declared here
  = help: rename or remove one of the two"
    );
}

fn assert_says(error: String, parts: &[&str]) {
    assert!(parts.iter().all(|part| error.contains(part)), "{parts:?} is not in:\n{error}");
}

#[test]
fn slips_in_an_edge_are_explained() {
    let cases: [(&str, &[&str]); 14] = [
        ("when True goto l", &["expected `;`", ":4:17"]),
        ("when x == 1 goto l;", &["found `==`", "IMITATOR writes `=`"]),
        ("when x > 1 and y > 1 goto l;", &["a model writes `&`"]),
        ("when x ≤ 1 goto l;", &["U+2264", "write `<=`"]),
        ("when 1 < x < 2 goto l;", &["cannot be chained"]),
        ("when x < 5. goto l;", &["needs a digit"]),
        ("when x < p / 2 y goto l;", &["ambiguous"]),
        ("when (x < 1 goto l;", &["expected `)`", "the bracket opens here"]),
        ("when x > 1 snyc a goto l;", &["did you mean `sync`?"]),
        ("when True do {ii := 0} goto l;", &["unknown name `ii`", "did you mean `i`?"]),
        ("when True do {p := 0} goto l;", &["cannot assign to the parameter"]),
        ("when True sync go goto l;", &["unknown action `go`", "`synclabs`"]),
        ("when True goto stop;", &["`stop` is a reserved word"]),
        ("(* (* *)", &["never closed", ":4:1"]),
    ];
    for (edge, parts) in cases {
        assert_says(refusal(&with_edge(edge), None), parts);
    }
}

#[test]
fn slips_elsewhere_are_explained() {
    let cases: [(&str, &str, &[&str]); 11] = [
        ("automaton", "automatom", &["did you mean `automaton`?"]),
        (": clock", ": clok", &["did you mean `clock`?"]),
        ("invariant &", "invarient", &["did you mean `invariant`?"]),
        ("l0: True", "l0:", &["write `invariant True`"]),
        ("n : int", "n : constant", &["the constant `n` has no value"]),
        ("a is in l0,", "", &["no initial location", "`init` must give"]),
        ("a is in l0", "loc[aa] := l0", &["unknown automaton `aa`", "did you mean `a`?"]),
        ("b := False", "b := False, b := True", &["two initial values"]),
        ("b := False", "x := 0", &["`x` is not a discrete variable"]),
        ("};\nend", "};\nend end", &["nothing after the model's last `end`"]),
        ("};\nend", "}; property := #synth EF(b)", &["a file of its own"]),
    ];
    for (good, bad, parts) in cases {
        assert_says(refusal(&NEW.replacen(good, bad, 1), None), parts);
    }
    assert_says(refusal("", None), &["holds no automaton"]);
    assert_says(
        refusal(NEW, Some("#synth EFpmin(b, qq)")),
        &["<property>:1:18", "did you mean `q`?"],
    );

    assert_says(refusal(NEW, Some("#synth EFtmim(b)")), &["did you mean `EFtmin`?"]);
    let target = read_target(&read(NEW).network, "--target", "loc[a] = l2").unwrap_err();
    assert_says(target.to_string(), &["--target:1:10", "no location `l2`"]);
}

#[test]
fn what_is_not_supported_is_named() {
    for (kind, instead) in [
        ("Win b", "game"),
        ("BCcover(p = 0..1)", "`--assume`"),
        ("PRP(b, p = 1)", "`EF`"),
        ("IMK(p = 1)", "`IM`"),
        ("IMunion(p = 1)", "`IM`"),
    ] {
        let name = kind.split(['(', ' ']).next().unwrap();
        let error = refusal(NEW, Some(&format!("property := #synth {kind};")));
        assert_says(error, &[&format!("`{name}` is not supported"), instead, "<property>:1:20"]);
    }
    assert_says(refusal(NEW, Some("#synth E b W_[1, 2] b")), &["`E … W` takes no interval"]);
    assert_says(refusal(&format!("{OLD}; carto := p;"), None), &["`carto` is not supported"]);
}

#[test]
fn limits_are_named() {
    let guard = |guard: String| with_edge(&format!("when {guard} goto l;"));
    let nested = |depth| format!("{}x > 1{}", "(".repeat(depth), ")".repeat(depth));
    read(&guard(nested(MAX_NESTING)));
    assert_says(
        refusal(&format!("var {}", "v,".repeat(MAX_DECLARED + 1)), None),
        &["limit of 200000 names"],
    );
    for deep in [
        nested(MAX_NESTING + 1),
        "-".repeat(100_000) + "\n",
        "not ".repeat(100_000),
        "True => ".repeat(100_000),
    ] {
        let model = guard(deep).replace("synclabs", "actions");
        assert_says(refusal(&model, None), &["limit of 64 levels"]);
    }
    assert_says(
        refusal(&guard(format!("x < {}", "9".repeat(10_001))), None),
        &["at most 10000 digits"],
    );
    assert_says(
        refusal(&guard("1+".repeat(MAX_PARTS)), None),
        &["limit of 4000000 names and numbers"],
    );
}

#[test]
fn a_message_stays_short_and_harmless() {
    let error = refusal(&with_edge(&"when u > 1 (* \u{1b}[2J *) goto l; ".repeat(1_000)), None);
    assert!(error.ends_with("error: at least 970 more not shown") && !error.contains('\u{1b}'));
    assert!(error.lines().all(|line| line.chars().count() < 320));
    assert!(
        refusal(&with_edge(&format!("when {} > 1 goto l;", "u".repeat(100_000))), None).len()
            < 2_000
    );
}
