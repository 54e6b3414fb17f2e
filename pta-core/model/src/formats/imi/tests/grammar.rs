//! What well-formed files mean.

use super::{NEW, OLD, edges, read, read_target, warnings, with_edge};
use crate::formats::imi::{Dialect, Options, read_str};
use crate::network::{Id, Network, ParamId};
use crate::property::{Mode, Question};
use crate::syntax::Printer;

fn start(network: &Network) -> Vec<String> {
    let atoms = network.initial.iter().map(|atom| Printer(network).atom(atom));
    network.vars.iter().map(|var| format!("{} = {}", var.name, var.initial)).chain(atoms).collect()
}

#[test]
fn a_new_model_is_read() {
    let loaded = read(NEW);
    let network = &loaded.network;
    assert_eq!(
        (super::dialect_of(&loaded), warnings(&loaded)),
        (Dialect::V3, vec!["beside an `int`, 7/2 is rounded to 3"])
    );
    assert_eq!(*network.params, ["p", "q"]);
    assert_eq!(
        edges(network),
        [
            "l0 -> l1 on go when n != 1 && !b && x >= 2*p do { x = 0; n += 1; }",
            "l1 -> l0 when (b || n > 2) && y == 1/2*q do { b = !b; r = r / 2; y = p + r; }",
        ]
    );
    let [l0, l1] = &*network.automata.first().unwrap().locations else { panic!("two locations") };
    assert!(l0.urgent && !l0.accepting && l1.accepting && !l1.urgent);
    assert_eq!(Printer(network).conjunction(&l1.invariant), "x <= r + 5/2");
    assert_eq!(format!("{:?}", l1.rates), "[(ClockId(1), 0), (ClockId(0), -1/2)]");
    assert_eq!(
        start(network),
        ["n = 3", "b = 0", "r = 7/2", "x == 0", "y >= 0", "p >= 0", "1/2*p <= q"]
    );
}

#[test]
fn an_old_model_is_read_with_its_tail() {
    let loaded = read(OLD);
    let (network, property) = (&loaded.network, &loaded.property);
    assert_eq!(super::dialect_of(&loaded), Dialect::V2);
    assert_eq!(warnings(&loaded), ["`initially` has no effect, here or in IMITATOR"]);
    assert_eq!(edges(network), ["l0 -> l1 on go when y >= 1 do { x = 0; i += 1; }"]);
    assert_eq!(network.start().locations.first().unwrap().index(), 0);
    assert_eq!(start(network), ["i = 2", "x == 0", "y == 0", "p >= 0"]);
    let target = Printer(network).predicate(property.target());
    assert_eq!(target, "a::l1 && i >= 1 && i <= 3 || i == 7");
    assert_eq!((property.question, property.param), (Question::Safe, Some(ParamId::new(0))));
    assert_eq!(property.projection, Some(vec![ParamId::new(0)]));
}

#[test]
fn a_plain_guard_means_what_it_does_in_brackets() {
    for right in ["0", "2.50", "p", "y", "x", "3 p", "3 * y", "0 p", "2 x", "i", "2 i", "1/2 p"] {
        for sign in ["<", "<=", "=", "<>", ">=", ">"] {
            let network =
                |guard: String| read(&with_edge(&format!("when {guard} goto l;"))).network;
            for left in ["x", "p", "i"] {
                let general = network(format!("({left} + 0 {sign} {right})"));
                assert_eq!(
                    network(format!("{left} {sign} {right}")),
                    general,
                    "{left} {sign} {right}"
                );
            }
        }
    }
}

#[test]
fn a_word_of_one_dialect_is_a_name_elsewhere() {
    let model = "var flow, accepting, property, A : parameter; x : clock;
        automaton E synclabs: actions, next;
        loc from: x <= 2 flow when x >= 3 accepting sync actions goto int;
        loc int: x <= 2 flow {x' = 2} when x = 4 property sync next goto list;
        loc list: x <= 5 accepting loc done: x <= A end
        init := loc[E] = from & x = 0 & flow = accepting & property >= 1 A;";
    let network = read(model).network;
    assert_eq!(edges(&network)[0], "from -> int on actions when x >= 3*accepting");
    let locations = network.automata.first().unwrap().locations.iter();
    let seen = locations
        .map(|location| (Printer(&network).conjunction(&location.invariant), location.accepting));
    let expected = [("x <= 2*flow", false), ("x <= 2", false), ("x <= 5", false), ("x <= A", true)];
    assert!(seen.eq(expected.map(|(text, accepting)| (text.to_owned(), accepting))));
}

#[test]
fn properties_give_their_question() {
    use Mode::*;
    use Question::*;
    let cases = [
        ("property := #synth EF(accepting);", Reach, All, "a::l1", None),
        ("#witness AGnot loc[a] <> l0 and not b", Safe, First, "!a::l0 && !b", None),
        ("#exhibit EFtmin(n in [1, D])", MinTime, First, "n >= 1 && n <= 2.5", None),
        ("#synth EFpmin(a is in l1, q);", MinParam, All, "a::l1", Some(1)),
        ("#synth EFpmax (b) or n in [0, 1], p", MaxParam, All, "b || n >= 0 && n <= 1", Some(0)),
        ("#exemplify EF(b => n = 1 | n = 2)", Reach, Example, "!b || n == 1 || n == 2", None),
        ("#exemplification EF(b)", Reach, Example, "b", None),
        ("#synth EF(a is not in l0)", Reach, All, "!a::l0", None),
        ("#synth EF(not (n + 1) * 2 > 4)", Reach, All, "(n + 1) * 2 <= 4", None),
        ("#synth EF();", Reach, All, "false", None),
        ("#synth AF(b)", Inevitable, All, "b", None),
        ("#synth DeadlockFree", DeadlockFree, All, "false", None),
        ("#witness Cycle", Cycle, First, "false", None),
        ("#synth CycleThrough(b)", Cycle, All, "b", None),
        ("#synth AccCycle", Cycle, All, "a::l1", None),
    ];
    for (text, question, mode, target, param) in cases {
        let loaded = read_str(NEW, Some(text), Options::default()).unwrap();
        let property = &loaded.property;
        assert_eq!((property.question, property.mode), (question, mode), "{text}");
        assert_eq!(Printer(&loaded.network).predicate(property.target()), target);
        assert_eq!(property.param, param.map(ParamId::new), "{text}");
    }
}

#[test]
fn a_point_may_end_in_a_semicolon() {
    for text in ["IM(p = 1 & q = 2;)", "IM(& p = 1 & q = 2 & ;);", "IM p = 1 & q = 2;"] {
        let loaded = read_str(NEW, Some(&format!("#synth {text}")), Options::default()).unwrap();
        let point = [(ParamId::new(0), 1.into()), (ParamId::new(1), 2.into())];
        assert_eq!(loaded.property.around, point, "{text}");
    }
}

#[test]
fn a_property_file_replaces_the_tail_but_for_its_parameter() {
    let loaded = read_str(OLD, Some("#synth EF(i = 0)"), Options::default()).unwrap();
    assert_eq!(Printer(&loaded.network).predicate(loaded.property.target()), "i == 0");
    assert_eq!((loaded.property.param, loaded.property.projection), (Some(ParamId::new(0)), None));
}

#[test]
fn a_target_may_be_in_either_syntax() {
    let network = read(NEW).network;
    let target = |text| read_target(&network, "--target", text).unwrap();
    assert_eq!(target("loc[a] = l1 & n <> 1 or not b"), target("a::l1 && n != 1 || !b"));
    assert_eq!(Printer(&network).predicate(&target("n % 2 == 0 && true")), "n % 2 == 0");
}

#[test]
fn surprising_rules_are_warned_of() {
    let model = "var x : clock; p : parameter; n : int;
        automaton a actions: go; loc l: x <= p when n = 0 goto l; end
        init := { discrete = loc[a] := l; }";
    assert_eq!(
        warnings(&read(model)),
        [
            "`init` leaves the clock `x` free: it may be any number, even a negative one",
            "`init` leaves the parameter `p` free: it may be any number, even a negative one",
            "`init` gives `n` no value, so it starts at 0",
            "automaton `a` lists the action `go` but has no edge on it, so `go` never fires",
        ]
    );
}
