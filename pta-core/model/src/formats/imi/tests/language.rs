//! Containers, functions, statements and templates: what they do, and how they fail.

use super::{RICH, read, read_target, refusal, warnings};
use crate::analysis::classes;
use crate::formats::imi::{Options, read_str, to_imi};
use crate::formats::pta::to_rust;
use crate::network::Executor;
use crate::syntax::Printer;

pub(super) fn with(declarations: &str, statements: &str) -> String {
    format!(
        "var {declarations} automaton a actions: ; loc l: True when True do {{{statements}}} goto l; end init := {{discrete = loc[a] := l}}"
    )
}

/// The values of the variables after the statements have run so often, or the error.
pub(super) fn after(declarations: &str, statements: &str, steps: usize) -> String {
    let network = read(&with(declarations, statements)).network;
    let mut state = network.start();
    let updates = &network.edges().next().unwrap().updates[..];
    for _ in 0..steps {
        let mut executor = Executor {
            state: &mut state,
            vars: &network.vars,
            relevant: None,
            assign: &mut |_, _| {},
        };
        if let Err((_, error)) = executor.run([updates].into_iter()) {
            return error.to_string();
        }
    }
    Vec::from_iter(Printer(&network).data(&state).into_iter().map(|(_, value)| value)).join(" ")
}

#[test]
fn built_in_functions_have_their_values() {
    for (ty, term, expected) in [
        ("int", "pow(-2, 3) + pow(5, 0)", "-7"),
        ("rat", "pow(2/3, -2) + pow(2, 3) / 16", "11/4"),
        (
            "int array(4)",
            "[int_div(-7, 2), mod(-7, 2), mod(7, -2), array_length([1, 1])]",
            "[-3, -1, 1, 2]",
        ),
        ("rat", "rational_of_int(7) / rational_of_int(2)", "7/2"),
        (
            "binary(4) array(2)",
            "[shift_left(0b1011, 1), shift_right(0b1021, 2)]",
            "[0b0110, 0b0010]",
        ),
        ("binary(4) array(2)", "[fill_left(0b01, 2), fill_right(0b10, 2)]", "[0b0100, 0b0010]"),
        (
            "binary(2) list",
            "list([logand(0b11, 0b01), logor(0b10, 0b01), logxor(0b11, 0b01), lognot(0b10)])",
            "[0b01, 0b11, 0b10, 0b01]",
        ),
        ("rat array(3)", "array_append([1], array_copy([1/2, 3]))", "[1, 1/2, 3]"),
        ("int list", "list_rev(list_cons(1, list_tl(list([7, 2, 3]))))", "[3, 2, 1]"),
        (
            "int",
            "list_hd(list([4, 5])) + list([6, 7])[1] + list_length(list([])) + [[1, 2], [3, 4]][1][0]",
            "14",
        ),
        (
            "bool array(3)",
            "[array_mem(2, [1, 2]), list_mem([2], list([[1]])), list_is_empty(list([]))]",
            "[true, false, true]",
        ),
        (
            "bool array(4)",
            "[False < True, 0b01 < 0b10, [1, 9] < [2, 0], list([1]) < list([1, 0])]",
            "[true, true, true, true]",
        ),
        (
            "bool array(3)",
            "[not(False) < True, True = 1 < 2, 3 inside [1, 2]]",
            "[false, true, false]",
        ),
    ] {
        assert_eq!(after(&format!("v : {ty};"), &format!("v := {term}"), 1), expected, "{term}");
    }
}

#[test]
fn stacks_and_queues_keep_their_order_from_step_to_step() {
    let pushes =
        "n := n + 1; stack_push(n, s); queue_push(n, q); i := stack_top(s) * 10 + queue_top(q)";
    assert_eq!(
        after("n, i : int; s : int stack; q : int queue;", pushes, 3),
        "3 31 [1, 2, 3] [1, 2, 3]"
    );
    let copies =
        "queue_push(1, q); queue_push(2, q); r := queue_copy(q); n := queue_pop(r); queue_clear(q)";
    assert_eq!(after("n : int; q, r : int queue;", copies, 1), "1 [] [2]");
}

#[test]
fn stacks_compare_from_the_top_and_queues_by_length() {
    let order = |kind: &str, left: &[i32], right: &[i32]| {
        let pushes = |name: &str, items: &[i32]| -> String {
            items.iter().map(|item| format!("{kind}_push({item}, {name}); ")).collect()
        };
        let tests = "v := [s < t, s = t, s > t]; w := [[s] < [t], list_mem(s, list([t])), list([s]) > list([t])]";
        let statements = pushes("s", left) + &pushes("t", right) + tests;
        let values = after(&format!("v, w : bool array(3); s, t : int {kind};"), &statements, 1);
        let outcomes = [
            ("<", "[true, false, false]"),
            ("=", "[false, true, false]"),
            (">", "[false, false, true]"),
        ];
        outcomes
            .into_iter()
            .find(|(_, all)| values.starts_with(&format!("{all} {all}")))
            .expect(&values)
            .0
    };
    assert_eq!(order("stack", &[1, 5], &[2]), ">");
    assert_eq!(order("stack", &[9, 1], &[0, 2]), "<");
    assert_eq!(order("stack", &[2], &[0, 2]), "<");
    assert_eq!(order("stack", &[1, 2], &[1, 2]), "=");
    assert_eq!(order("queue", &[1, 5], &[2]), ">");
    assert_eq!(order("queue", &[9], &[0, 0]), "<");
    assert_eq!(order("queue", &[1, 9], &[2, 0]), "<");
    assert_eq!(order("queue", &[], &[]), "=");
}

#[test]
fn containers_are_shared_until_the_step_ends() {
    let arrays =
        "n : int; u, v : int array(1); fn set(a : int array(1)) : void begin a[0] := a[0] + 5 end";
    let statements =
        "if n = 0 then u := v end set(v); var own : int array(1) = v; own[0] := own[0] + 1; n := 1";
    assert_eq!(after(arrays, statements, 1), "1 [6] [6]");
    assert_eq!(after(arrays, statements, 2), "1 [6] [12]");
    assert_eq!(after("m : int array(2) array(2);", "m[1][0] := 7", 1), "[[0, 0], [7, 0]]");
}

#[test]
fn expressions_with_side_effects_run_in_imitators_order() {
    let stack = "n : int; s : int stack; fn next() : int begin n := n + 1; return n end";
    let filled =
        |rest: &str| after(stack, &format!("stack_push(2, s); stack_push(8, s); {rest}"), 1);
    assert_eq!(filled("n := stack_pop(s) - stack_pop(s)"), "-6 []");
    assert_eq!(filled("n := stack_pop(s) / stack_pop(s)"), "4 []");
    assert_eq!(filled("n := pow(stack_pop(s), stack_pop(s))"), "64 []");
    assert_eq!(filled("n := next() * 10 + n"), "10 [2, 8]");
    assert_eq!(filled("while next() < 3 do stack_pop(s) done"), "3 []");
    assert_eq!(filled("if False & next() = 0 then stack_clear(s) end"), "1 [2, 8]");
}

const NEXT: &str = "fn next() : int begin n := n + 1; return n end";

#[test]
fn each_part_of_inside_runs_once() {
    let ran = |statements| after(&format!("n : int; b : bool; {NEXT}"), statements, 1);
    assert_eq!(ran("b := next() inside [1, 1]"), "1 true");
    assert_eq!(ran("b := 2 * next() + 1 inside [3, 3]"), "1 true");
    assert_eq!(ran("b := n inside [0, next() - 1]"), "1 true");
    assert_eq!(ran("b := 2 inside [next() + 1, next()]"), "2 true");
    assert_eq!(ran("while next() inside [1, 4] do b := not(b) done"), "5 false");
    assert_eq!(ran("b := next() >= 2 & next() <= 1"), "2 true");
}

#[test]
fn an_item_gets_its_value_before_its_indices() {
    let ran = |ty, statement| after(&format!("n : int; a : {ty}; {NEXT}"), statement, 1);
    assert_eq!(ran("int array(2)", "a[n] := next()"), "1 [0, 1]");
    assert_eq!(ran("int array(2)", "a[next()] := n + 7"), "1 [0, 7]");
    assert_eq!(
        ran("int array(2) array(2)", "a[next() - 2][next() - 2] := next()"),
        "3 [[0, 1], [0, 0]]"
    );
    let constant =
        with(&format!("n : int; C = [[1]] : int array(1) array(1); {NEXT}"), "C[0][0] := next()");
    assert!(refusal(&constant, None).contains("a constant cannot be changed"));
}

#[test]
fn plain_numbers_in_a_container_take_the_type_of_their_place() {
    for (ty, term, expected) in [
        ("rat", "list_hd(list([7])) / 2", "7/2"),
        ("int", "list_hd(list([7])) / 2", "3"),
        ("rat", "[[7, 9]][0][n] / 2", "7/2"),
        ("int", "[[7, 9]][0][n] / 2 * 2", "6"),
        ("rat", "list_hd(list_rev(list_tl(list_cons(1, list([7]))))) / 2", "7/2"),
        ("rat", "array_append([7], array_copy([]))[0] / 2", "7/2"),
        ("rat", "pow([7][n], -1)", "1/7"),
        ("rat", "[7, n][0] / 2", "3"),
        ("rat", "list_length(list([7])) / 2", "0"),
        ("rat array(1)", "[[7][n] / 2]", "[7/2]"),
        ("int array(1)", "[[7][n] / 2]", "[3]"),
        ("int list", "list([pow(7, n + 1) / 2])", "[3]"),
        ("int", "[pow(7, n + 1) / 2][0] * 2", "6"),
        ("bool", "[7][n] / 2 = n + 3", "true"),
        ("bool", "[7][n] / 2 = 3.5", "true"),
        ("bool", "array_mem([7][n] / 2, [n, 3])", "true"),
        ("bool", "[[7][n] / 2] = [n + 3]", "true"),
        // With a side effect, the parts of a term go through locals.
        ("rat", "pow(7, next()) / 2", "7/2"),
        ("rat", "[5, 7][next()] / 2", "7/2"),
        ("rat", "list_hd(list([7])) / 2 + rational_of_int(next())", "9/2"),
        ("int", "[5, 7][next()] / 2", "3"),
    ] {
        let values = after(&format!("n : int; v : {ty}; {NEXT}"), &format!("v := {term}"), 1);
        assert_eq!(values.split_once(' ').unwrap().1, expected, "{term}");
    }
    let deep = format!("n := {}7{}", "[".repeat(30), "][n] / 1".repeat(30));
    assert_eq!(after("n : int;", &deep, 1), "7");
}

#[test]
fn comparisons_group_to_the_right_where_their_types_allow() {
    let names = "v : bool; i = 1, j = 2 : int; t = True, f = False : bool;";
    for (chain, expected) in [
        ("t < f = f", false),
        ("f < t = t", true),
        ("t >= f <> t", true),
        ("f > f = f", false),
        ("f < f < t", true),
        ("f = i = j", true),
        ("f < i < j", true),
        ("t = i inside [0, j]", true),
        ("j inside [0, i] = f", true),
        ("(t < f) = f", true),
        ("i < j = t", true),
        ("i = j <> f", false),
        ("i < j = j < i", false),
        ("f = i < j = f", true),
    ] {
        assert_eq!(after(names, &format!("v := {chain}"), 1), expected.to_string(), "{chain}");
    }
    let refused = |chain| refusal(&with(names, &format!("v := {chain}")), None);
    assert!(refused("i < j < 3").contains("cannot be chained"));
    assert!(refused("i = j = 3").contains("cannot be chained"));
    assert!(refused("i < (j = t)").contains("expected a number"));

    let loaded = read(&with(names, "v := t < f = v; v := i < j = v"));
    let block = to_rust(&loaded.network, Some(&loaded.origin), &loaded.property, false).unwrap();
    assert!(block.model().contains("v = t < (f == v);"), "{}", block.model());
    assert!(block.model().contains("v = (i < j) == v;"), "{}", block.model());
}

#[test]
fn a_comparison_as_a_statement_assigns_nothing_and_says_so() {
    let names = format!("n : int; a : int array(1); {NEXT}");
    for (statements, expected) in [
        ("if n < 1 then n = 5 end", "0 [0]"),
        ("if n < 1 then (a[0] = 5) end", "0 [0]"),
        ("var k : int = 1; k = 5; n := k", "1 [0]"),
        ("n = next() + 5", "1 [0]"),
    ] {
        assert_eq!(after(&names, statements, 1), expected, "{statements}");
        let loaded = read(&with(&names, statements));
        let told = warnings(&loaded).into_iter().filter(|text| text.contains("assigns nothing"));
        assert_eq!(told.count(), 1, "{statements}");
    }
}

#[test]
fn loops_and_locals() {
    let digits = |head: &str| {
        after("n, k : int;", &format!("for k from {head} do n := 10n + k; k := 9 done"), 1)
    };
    assert_eq!(
        [digits("1 to 3"), digits("3 downto 1"), digits("1 to 0")],
        ["123 0", "321 0", "0 0"]
    );
    assert_eq!(
        after("n, k : int;", "n := 4; var n : int = n + 1; var n : int = 2n; n + 1; k := n", 1),
        "4 10"
    );
}

#[test]
fn what_has_no_value_is_an_error_of_the_run() {
    for (statements, error) in [
        ("n := stack_pop(s)", "`stack_pop` is given an empty container"),
        ("n := list_hd(list_tl(list([1])))", "`list_hd` is given an empty container"),
        ("n := [1, 2][n - 1]", "the index -1 is outside a container of 2 item(s)"),
        ("n := pow(n + 2, -1)", "an `int` has no power -1"),
        ("n := pow(2, 2000000000)", "a value grew past the limit of 65536 bits"),
        ("shift_left(0b1, 2)", "`shift_left` cannot move a word of 1 bits by 2"),
        ("while True do stack_push(0, s) done", "a container grew past the limit of 1000000 items"),
        (
            "var l : int list = list([]); while True do l := list_cons(0, l) done",
            "its loops and containers take more than the limit of 100000000 operations",
        ),
    ] {
        assert_eq!(after("n : int; s : int stack;", statements, 1), error);
    }
}

#[test]
fn mistakes_are_named() {
    for (good, bad, told) in [
        (
            "a := [1, 2]",
            "a := [1, 2, 3]",
            "expected a value of the type `int array(2)`, found a value of the type `int array(3)`",
        ),
        ("a := [1, 2]", "a := [1, 1/2]", "`int array(2)`, but an item here is a fraction"),
        ("w < 0b1000", "a", "expected a condition, but the variable `a` is an array"),
        ("w < 0b1000", "not(s)", "the variable `s` is a stack"),
        ("w < 0b1000", "w", "the variable `w` is a binary word"),
        ("w < 0b1000", "n", "the variable `n` is a number"),
        ("w < 0b1000", "list_tl(l)", "expected a condition, found a list"),
        ("a := [1, 2]", "a := [1, True]", "`int` does not go with `bool`"),
        ("w < 0b1000", "w < 0b100", "found a value of the type `binary(3)`"),
        ("w < 0b1000", "stack_pop(s)", "`stack_pop` changes the state"),
        ("all := all + v[k]", "v[k] := 0", "`total` changes the state"),
        ("all := all + v[k]", "v := a", "an argument cannot be assigned"),
        ("all + v[k]", "total(v)", "is recursive"),
        ("return all", "", "ends without `return`"),
        ("l := list_cons(1/2, l)", "l[0] := 1", "expected an array"),
        ("mod(n, 3)", "mod(n)", "`mod` takes 2 argument(s), but has 1"),
        ("c[me] <- 0", "c[n] <- 0", "cannot depend on the variable `n`"),
        ("c[me] <- 0", "c[me + 1] <- 0", "the index 2 is out of range for `c`"),
        ("c[me] <- 0", "me := 0", "cannot assign to a constant"),
        ("t(i, c[i])", "t(i)", "`t` takes 2 argument(s), but has 1"),
        (":= t(", ":= tt(", "unknown template `tt`"),
        ("N - 1]: go[i]", "N]: go[i]", "unknown action `go___2`"),
        ("array(N)", "array(N * 9999999)", "at most 200000 members"),
        ("[0, N - 1]: instantiate", "[0, 9999999999]: instantiate", "limit of 4000000 parts"),
        ("bool stack", "bool list list list list list list stack", "limit of 6 levels"),
        ("l : rat list", "l : rat array(9999) array(9999)", "limit of 1000000 items"),
    ] {
        let error = refusal(&RICH.replacen(good, bad, 1), None);
        assert!(error.contains(told), "{bad}: {error}");
    }
    for deep in [
        "if True then ".repeat(100_000),
        "n := ".to_owned() + &"f([".repeat(100_000),
        "n".to_owned() + &"[0]".repeat(100_000),
    ] {
        assert!(refusal(&with("n : int;", &deep), None).contains("limit of 64 levels"));
    }
}

#[test]
fn templates_and_families_are_written_out() {
    let loaded = read_str(
        RICH,
        Some("#synth EF(exists i in [0, N - 1]: loc[m[i]] = l0 & a[1] = 2)"),
        Options::default(),
    )
    .unwrap();
    let (network, printer) = (&loaded.network, Printer(&loaded.network));
    assert_eq!(*network.automata.map(|automaton| automaton.name.clone()), ["m___0", "m___1"]);
    assert_eq!([&*network.clocks, &*network.actions], [["c___0", "c___1"], ["go___0", "go___1"]]);
    assert_eq!(
        printer.conjunction(&network.automata.last().unwrap().locations.last().unwrap().invariant),
        "c___1 <= p"
    );
    assert_eq!(
        printer.predicate(loaded.property.target()),
        "(m___0::l0 || m___1::l0) && a[1] == 2"
    );
}

#[test]
fn what_imitator_passes_over_gets_a_warning() {
    let loaded =
        read(&with("x : clock; k = 1, k = 1 : constant; r : rat;", "if False then r := x end"));
    assert!(warnings(&loaded).contains(&"`k` is declared again"));
    assert!(
        warnings(&loaded).iter().any(|warning| warning.starts_with("`r` cannot hold a clock"))
            && loaded.network.vars.is_empty()
    );
    assert!(refusal(&with("k = 1, k = 2 : constant;", ""), None).contains("declared twice"));
    assert!(
        refusal(&with("x : clock; r : rat;", "if r = 0 then r := x end"), None)
            .contains("cannot depend on the clock")
    );
}

#[test]
fn a_range_is_inferred_where_the_updates_show_one() {
    let is_finite = |ty: &str, edges: &str| {
        let model = format!(
            "var n : {ty}; automaton a actions: ; loc l: True {edges} end init := {{discrete = loc[a] := l}}"
        );
        classes(&read(&model).network).is_lower_upper()
    };
    assert!(is_finite("rat", "when True do {n := 1/2} goto l;"));
    assert!(is_finite("discrete", "when n < 5 do {n := n + 1} goto l;"));
    assert!(is_finite(
        "int",
        "when True do {n := n + 1} goto m; loc m: True when True do {n := n - 1} goto l;"
    ));
    assert!(!is_finite(
        "int",
        "when True do {n := n + 2} goto m; loc m: True when True do {n := n - 1} goto l;"
    ));
    assert!(!is_finite("rat", "when n >= 0 & n <= 1 do {n := (n + 1) / 2} goto l;"));
}

#[test]
fn a_target_names_the_members_of_families() {
    let network = read(RICH).network;
    let target = |text| {
        let target = read_target(&network, "--target", text).map_err(|error| error.to_string());
        target.map(|target| Printer(&network).predicate(&target))
    };
    assert_eq!(target("c[N - 1] > 3 & a[1] = 2").unwrap(), "c___1 > 3 && a[1] == 2");
    assert_eq!(target("forall i in [0, N - 1]: c[i] > 3").unwrap(), "c___0 > 3 && c___1 > 3");
    assert!(target("c[2] > 3").unwrap_err().contains("the index 2 is out of range for `c`"));
}

#[test]
fn a_converted_file_has_no_name_that_only_a_family_may_have() {
    let model = "var c_0, a__ : clock; synt_var c : clock array(2); p : parameter array(1);
        template t() actions: go[0], a__; loc l____1: c[0] <= p[0] when c[1] >= c_0 sync go[0] goto l____1; end
        forall i in [0, 0]: instantiate m[i] := t();
        init := {discrete = loc[m___0] := l____1}";
    let property = Some("#synth EFpmin(loc[m[0]] = l____1, p[0])");
    let loaded = read_str(model, property, Options::default()).unwrap();
    let converted = to_imi(&loaded.network, &loaded.property).unwrap();
    assert!(!converted.model().contains("___"), "{}", converted.model());
    assert!(converted.notes().contains(&"`p___0` is renamed to `p_0`".into()));
    assert_eq!(converted.property(), Some("property := #synth EFpmin(loc[m_0] = l_1, p_0);\n"));
    let back = read_str(converted.model(), converted.property(), Options::default()).unwrap();
    assert_eq!(*back.network.clocks, ["c_0", "a__", "c_0_2", "c_1"]);
    assert_eq!(super::edges(&back.network), ["l_1 -> l_1 on go_0 when c_0 - c_1 <= 0"]);
}

#[test]
fn only_an_int_that_a_state_holds_must_fit() {
    let ran = |statements| after("h : int;", &format!("h := 100000; {statements}"), 1);
    assert_eq!(ran("h := mod(h * 100000, 7)"), "4");
    assert_eq!(ran("var k : int = h * h; h := mod(k, 7)"), "4");
    assert!(ran("h := h * h").contains("`h` would be 10000000000, outside its range"));
}

#[test]
fn imitators_slips_are_not_copied() {
    assert!(refusal(&with("n : int;", "m := 1"), None).contains("unknown name `m`"));

    let arrays = "C = [1] : int array(1); u, v : int array(1); fn set(a : int array(1)) : void begin a[0] := 6 end";
    assert_eq!(after(arrays, "u := C; u[0] := 5; set(C); v := C", 1), "[5] [1]");

    let model = "synt_var c : clock array(3); automaton a actions: ; loc l: True end
        init := {discrete = loc[a] := l; continuous = forall i in [1, 2]: c[i] = 3 * i}";
    let network = read(model).network;
    let start: Vec<_> = network.initial.iter().map(|atom| Printer(&network).atom(atom)).collect();
    assert_eq!(start, ["c___1 == 3", "c___2 == 6"]);
}
