//! `pta synth`: questions, options and the forms of the answer.

use serde_json::json;

use crate::{Scratch, printed, pta};

const OPEN: &str = "synth window.imi --target 'loc[door] = open'";

#[test]
fn the_property_file_gives_the_question() {
    let ran = pta("synth least.imi least.imiprop").exiting(0);
    assert!(ran.stdout.starts_with("minimal p1: 2\n"), "{}", ran.stdout);
    assert_eq!(ran.stderr, "");
}

#[test]
fn json_has_the_promised_keys() {
    let answer =
        pta(&format!("{OPEN} --query min-param --param p --fix q=7/2 --format json")).json();
    let equals = |name: &str, weight, rhs| json!({"terms": {name: weight}, "op": "=", "rhs": rhs});
    assert_eq!(
        answer,
        json!({
            "status": "exact",
            "optimum": {"value": "1", "attained": true},
            "constraint": [[equals("p", "1", "1"), equals("q", "2", "7")]],
        })
    );
    let answer = pta(&format!("{OPEN} --query max-param --param q --format json")).json();
    assert_eq!((&answer["optimum"], &answer["constraint"]), (&json!("unbounded"), &json!([])));
}

#[test]
fn an_old_model_brings_its_target_parameter_and_projection() {
    assert_eq!(printed("synth swap.imi"), "safe when:\n0 <= p && p < 3\n");
    assert_eq!(printed("synth swap.imi --query reach"), "reachable when:\n3 <= p\n");
    let least = printed("synth swap.imi --query min-param");
    assert_eq!(least, "minimal p: 3\nattained when:\np == 3 && unread == 1\n");
    assert_eq!(printed("synth swap.imi --query reach --target A::to"), "reachable when:\n1 <= p\n");
}

#[test]
fn the_dialect_can_be_chosen() {
    let scratch = Scratch::new();
    let text = include_str!("models/swap.imi").replace("' =", " :=");
    let text = &text[text.find("var x").unwrap()..text.find("property").unwrap()];
    let question = format!(
        "synth {} --query min-param --param p --target A::done",
        scratch.write("m.imi", text)
    );
    assert!(pta(&question).exiting(0).saying("--dialect").stdout.starts_with("minimal p: 4\n"));
    assert!(printed(&format!("{question} --dialect 2.10")).starts_with("minimal p: 3\n"));
}

#[test]
fn witness_mode_means_first_unless_the_query_is_given() {
    let scratch = Scratch::new();
    let question =
        format!("synth endless.imi {}", scratch.write("p.imiprop", "#witness EF(accepting)"));
    assert!(printed(&question).starts_with("reachable at least when:"));
    pta(&format!("{question} --query reach --max-states 50")).exiting(3);
}

#[test]
fn an_optimum_that_is_not_attained_brings_a_hint() {
    let ran = pta(&format!("{OPEN} --query min-time")).exiting(0).saying("--slack");
    assert!(ran.stdout.starts_with("minimal time: > 1\n"), "{}", ran.stdout);
    let empty = pta(&format!("{OPEN} --query min-param --param q")).exiting(0);
    assert!(empty.saying("is no failure").stdout.contains("attained when:\nfalse"));
    let near = pta(&format!("{OPEN} --query min-time --slack 0.5 --fix q=9")).exiting(0);
    assert!(near.stdout.contains("2*p < 3") && near.stderr.is_empty(), "{near:?}");
}

#[test]
fn a_deadline_narrows_the_answer() {
    let reach = |options| printed(&format!("{OPEN} --query reach --fix q=9 {options}"));
    assert!(reach("--deadline 4").contains("p < 4"));
    assert!(reach("--no-reductions --threads 2").contains("p < 9"));
}

#[test]
fn each_limit_gives_a_partial_answer_and_advice() {
    let limits = [("--max-states", "20"), ("--timeout", "0.05"), ("--max-memory", "1k")];
    for (option, value) in limits {
        let question = format!(
            "synth endless.imi --query reach --target accepting --format json {option} {value}"
        );
        let answer = pta(&question).exiting(3).saying(option).saying("--deadline").json();
        assert_eq!(
            (&answer["status"], &answer["reason"]),
            (&json!("partial"), &json!(option[2..]))
        );
    }
    let ran = pta("synth endless.imi --query reach --target accepting --max-states 20").exiting(3);
    assert!(ran.stdout.contains("|| 2*p == 1") && ran.stdout.contains("undecided"), "{ran:?}");
}

#[test]
fn stats_go_to_standard_error() {
    let ran =
        pta(&format!("{OPEN} --stats")).saying("states:").saying("merges:").saying("search time:");
    assert_eq!(ran.saying("inclusions:").stdout, printed(OPEN));
}

#[test]
fn a_witness_breaks_safety_under_the_valuation_given() {
    let question = |q| {
        format!(
            "synth window.imi --target door::jammed --fix p=1 --fix q={q} --witness --format json"
        )
    };
    let run = &pta(&question(4)).exiting(0).json()["witness"];
    assert_eq!(run["valuation"], json!({"p": "1", "q": "4"}));
    assert_eq!(run["steps"][0]["locations"]["door"], "jammed");
    let safe = pta(&question(10)).exiting(0).json();
    assert_eq!(safe.get("witness"), Some(&json!(null)));
    assert!(printed("synth swap.imi --query min-time --witness").contains("to -> done"));
}

#[test]
fn arrival_time_is_a_function_of_the_parameters() {
    let answer = pta(&format!("{OPEN} --query arrival --format json")).exiting(0).json();
    let piece = &answer["arrival"][0];
    assert_eq!((&piece["terms"], &piece["attained"]), (&json!({"p": "1"}), &json!(false)));
}

#[test]
fn pictures_are_written() {
    let scratch = Scratch::new();
    let [plot, turned, timeline, zones] =
        ["a.svg", "b.svg", "c.svg", "d.dot"].map(|name| scratch.path(name));
    printed(&format!(
        "{OPEN} --query reach --plot {plot} --timeline {timeline} --zone-graph {zones}"
    ));
    printed(&format!("{OPEN} --query reach --plot {turned} --axes q,p"));
    assert!(
        scratch.read("a.svg").contains("<svg") && scratch.read("a.svg") != scratch.read("b.svg")
    );
    assert!(scratch.read("c.svg").contains("door") && scratch.read("d.dot").starts_with("digraph"));
    pta(&format!("synth endless.imi --target accepting --max-states 9 --plot {plot}")).exiting(3);
    assert!(scratch.read("a.svg").contains("undecided"));
}

#[test]
fn a_file_that_cannot_be_written_does_not_cost_the_answer() {
    for option in ["--plot", "--timeline", "--zone-graph"] {
        let ran =
            pta(&format!("{OPEN} {option} no/such/folder")).exiting(1).saying("cannot write `no/");
        assert!(ran.stdout.starts_with("safe when:"), "{ran:?}");
    }
}

#[test]
fn bad_usage_exits_with_2() {
    let cases = [
        ("--query min-param", "--param"),
        ("--query soonest", "min-time"),
        ("--fix p", "p=1/2"),
        ("--fix p=1 --fix p=2", "two values"),
        ("--slack -1", "negative"),
        ("--deadline 1/0", "division by zero"),
        ("--threads 0", "--threads"),
        ("--timeout nan", "seconds"),
        ("--axes p,q", "--plot"),
        ("--plot x.svg --axes p,p", "different"),
        ("--plot x.svg --axes p --fix p=1", "cannot be an axis"),
    ];
    for (options, remark) in cases {
        assert_eq!(pta(&format!("{OPEN} {options}")).exiting(2).saying(remark).stdout, "");
    }
    pta("synth window.imi").exiting(2).saying("there is no target");
    pta("synth least.imiprop least.imi").exiting(2).saying("the model comes first");
}

#[test]
fn bad_input_exits_with_1() {
    let scratch = Scratch::new();
    let broken = include_str!("models/window.imi").replace("goto open", "goto opne");
    let dividing = include_str!("models/swap.imi").replace("i' = j", "i' = j / (i - 1)");
    let cases = [
        ("absent.imi".to_owned(), "cannot read `absent.imi`"),
        (scratch.write("broken.imi", &broken), "broken.imi:6:30"),
        (scratch.write("dividing.imi", &dividing), "from -> to"),
        (
            format!("window.imi {}", scratch.write("p.imiprop", "#synth Win accepting")),
            "is not supported",
        ),
        ("window.imi --target door::ajar".into(), "--target:1:7"),
        ("swap.imi --fix pp=1".into(), "did you mean `p`?"),
        ("features.imi features.imiprop --fix STEP=1".into(), "is a constant"),
    ];
    for (arguments, remark) in cases {
        assert_eq!(pta(&format!("synth {arguments}")).exiting(1).saying(remark).stdout, "");
    }
}

#[test]
fn an_input_that_stands_for_too_much_is_refused_under_the_memory_limit() {
    let scratch = Scratch::new();
    let params = Vec::from_iter((0..50).map(|index| format!("p{index}")));
    let text = format!(
        "var {} : parameter; automaton a actions: ; accepting loc l: True end init := {{discrete = loc[a] := l}}",
        params.join(", ")
    );
    let synth = format!(
        "synth {} --query reach --max-memory 100M --timeout 60",
        scratch.write("wide.imi", &text)
    );
    let unequal = params[..12].join(" != 1 && ") + " != 1";
    for (options, place) in [
        (format!("--target accepting --assume '{unequal}'"), "--> --assume"),
        ("--target 'exists i in [0, 500000]: p0 = i'".into(), "--> --target"),
    ] {
        pta(&format!("{synth} {options}"))
            .exiting(1)
            .saying("under the memory limit")
            .saying(place);
    }
}
