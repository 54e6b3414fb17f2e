//! Short inputs that would take much memory.

use super::language::{after, with};
use super::{read, refusal};
use crate::check::check_assumption;
use crate::draft::allowance;
use crate::formats::imi::{Options, read_str};
use crate::formats::read_text;

fn names(prefix: &str, count: usize, value: &str) -> String {
    Vec::from_iter((0..count).map(|index| format!("{prefix}{index}{value}"))).join(", ")
}

#[test]
fn the_items_of_all_variables_and_constants_have_one_limit() {
    let arrays = |count| with(&format!("{} : int array(50000);", names("s", count, "")), "");
    assert_eq!(read(&arrays(40)).network.vars.len(), 40);
    let error = refusal(&arrays(400), None);
    assert!(
        error.contains(
            "with `s40`, the variables and constants hold more than the limit of 2000000"
        )
    );
    assert_eq!(error.matches("error:").count(), 1);

    let row = format!("R = [{}] : int array(1000);", ["1"; 1000].join(", "));
    let table = format!("T = [{}] : int array(1000) array(50);", ["R"; 50].join(", "));
    let both = format!("{row} {table} {} : int array(50000);", names("s", 39, ""));
    assert!(refusal(&with(&both, ""), None).contains("with `s38`"));

    // Each of these numbers counts for 235 items.
    let large =
        format!("B = pow(2, 60000) : rat; R = [{}] : rat array(5000);", ["B"; 5000].join(", "));
    assert!(refusal(&with(&large, ""), None).contains("limit of 1000000 items"));
}

#[test]
fn the_containers_that_a_step_has_in_use_have_one_limit() {
    let ran = |body: &str| {
        let start = "var a : rat array(1) = [pow(2, 60000)]; var s : rat array(1) stack = stack();";
        after("n : int;", &format!("{start} while n < 20000 do n := n + 1; {body} done"), 1)
    };
    assert_eq!(
        ran("stack_push(array_copy(a), s)"),
        "the containers in use grew past the limit of 3000000 items together"
    );
    // What is shared counts once, and what is given up no longer counts.
    assert_eq!(ran("stack_push(a, s)"), "20000");
    assert_eq!(ran("stack_push(array_copy(a), s); stack_pop(s)"), "20000");
    assert_eq!(ran("stack_push(array_copy(a), s); stack_clear(s); a[0] := a[0]"), "20000");
}

fn model(declarations: &str, edges: &str, start: &str) -> String {
    format!(
        "var x : clock; n : int; {declarations}
        automaton a actions: ; loc l: True {edges} end
        init := {{discrete = loc[a] := l; continuous = x = 0 {start}}}"
    )
}

fn under_100_mib<T>(read: impl FnOnce() -> T) -> T {
    allowance::within(|bytes| bytes <= 100 << 20, read)
}

#[test]
fn what_an_input_stands_for_must_fit_the_memory_limit() {
    let unequal =
        |count| Vec::from_iter((0..count).map(|bound| format!("x <> {bound}"))).join(" & ");
    let edges = |guard: &str, count| format!("when {guard} goto l; ").repeat(count);
    let table = format!("T = [{}] : int array(9000);", ["1000"; 9000].join(", "));
    let instances = |count: usize| {
        let template = format!("template t() actions: ; loc l: True {} end", edges("x > 1", 50));
        let all = format!("forall i in [1, {count}]:");
        format!(
            "var x : clock; {template} {all} instantiate m[i] := t(); init := {{discrete = {all} loc[m[i]] := l}}"
        )
    };
    type Text<'a> = &'a dyn Fn(usize) -> String;
    let cases: [(&str, usize, Text); 9] = [
        ("arrays", 30, &|count| {
            model(&format!("{} : int array(60000);", names("s", count, "")), "", "")
        }),
        ("guards", 400, &|count| model("", &edges(&unequal(8), count), "")),
        ("quantifier", 100_000, &|count| {
            model("", "", &format!("& forall i in [0, {count}]: x <= i"))
        }),
        ("template", 2_000, &instances),
        ("constant", 1_000, &|count| model(&table, &edges("T[n] = 1", count), "")),
        ("constant in cases", 10, &|count| {
            model(&table, &edges(&format!("T[n] = 1 & {}", unequal(count)), 1), "")
        }),
        ("power", 10_000, &|count| model("B = pow(2, 60000) : rat;", &edges("x < B", count), "")),
        ("interval", 19, &|count| {
            let nested = format!("{}n{} = 1", "f(".repeat(count), " inside [0, 1])".repeat(count));
            model("fn f(b : bool) : int begin return 1 end", &edges(&nested, 1), "")
        }),
        ("name", 2_000, &|count| {
            let actions = format!("actions: forall i in [0, {count}]: {}[i]", "g".repeat(10_000));
            model("", "", "").replace("actions:", &actions)
        }),
    ];
    for (case, too_many, text) in cases {
        let read =
            |count| under_100_mib(|| read_str(&text(count), None, Options::default()).map(drop));
        assert!(read(2).is_ok(), "{case}");
        let error = read(too_many).expect_err(case).to_string();
        assert!(
            error.contains("too much under the memory limit\n --> <model>:"),
            "{case}: {error}"
        );
        assert_eq!(error.matches("error:").count(), 1, "{case}");
    }
}

#[test]
fn the_cases_of_all_assumptions_count_together() {
    let network = read(&model(&format!("{} : parameter;", names("p", 50, "")), "", "")).network;
    let assume = |earlier: &[_], count| {
        let text = names("p", count, " != 1").replace(',', " &&");
        read_text(&network, &text, |term| check_assumption(&network, earlier, term))
            .map_err(|faults| faults[0].message.clone())
    };
    assert!(under_100_mib(|| assume(&[], 8)).is_ok());
    let error = under_100_mib(|| assume(&[], 12)).unwrap_err();
    assert!(
        error.contains("4096 cases over 51 clocks and parameters")
            && error.contains("memory limit")
    );
    let first = assume(&[], 12).unwrap();
    let error = assume(&[first], 12).unwrap_err();
    assert!(error.contains("16777216 cases") && error.contains("limit of 1024 MiB"), "{error}");
}

#[test]
fn the_observer_of_a_sequence_counts() {
    let model = model("", "when True sync go goto l;", "").replace("actions:", "actions: go");
    let read = |length| {
        let property = format!("#synth pattern(sequence {})", "go, ".repeat(length));
        under_100_mib(|| read_str(&model, Some(&property), Options::default()).map(drop))
    };
    assert!(read(2_000).is_ok());
    assert!(read(100_000).unwrap_err().to_string().contains("memory limit\n --> <property>:1:"));
}
