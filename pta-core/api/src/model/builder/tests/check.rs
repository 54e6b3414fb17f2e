//! The check of a draft.

use crate::check::{MAX_DIMENSIONS, check_target};
use crate::draft::DiagnosticKind::{self, *};
use crate::draft::{Lint, Site, Term, TermKind};
use crate::formats::read_text;
use crate::model::builder::{Builder, new_builder};
use crate::network::Network;
use crate::syntax::Printer;

/// The kind of each diagnostic, and the text that it points at.
fn found(model: &Builder) -> Vec<(DiagnosticKind, &str)> {
    model.diagnostics().iter().map(|fault| (fault.kind, model.text_at(fault.site))).collect()
}

fn guard_in(network: &Network) -> String {
    Printer(network).guard(&network.automata.last().unwrap().edges.last().unwrap().guard)
}

fn guard(text: &str) -> String {
    guard_in(&Builder::sample().hop("true", text, "").network())
}

#[test]
fn a_mistake_in_a_guard_is_reported_once_where_it_stands() {
    for (text, kind, place) in [
        ("2 * z + 1 < p", UnknownName, "z"),
        ("z == b", UnknownName, "z"),
        ("B::S", UnknownName, "B"),
        ("A::U", UnknownName, "U"),
        ("x[0] < 1", FamilyIndex, "x[0]"),
        ("1 + p * x < 2", NotLinear, "p * x"),
        ("n * x * p < 2", NotLinear, "n * x * p"),
        ("n / x < 2", NotLinear, "n / x"),
        ("1 / p < 2", NotLinear, "1 / p"),
        ("x < n / (N - 7)", DivisionByZero, "(N - 7)"),
        ("x % 2 < 1", Type, "x % 2"),
        ("b + 1 < 2", Type, "b"),
        ("b == 1", Type, "1"),
        ("n && b", Type, "n"),
        ("b == (x < 1)", NotDiscrete, "x"),
    ] {
        assert_eq!(found(Builder::sample().hop("true", text, "")), [(kind, place)], "{text}");
    }
}

#[test]
fn a_mistake_in_an_update_is_reported_once_where_it_stands() {
    for (text, kind, place) in [
        ("p = 1", NotAssignable, "p"),
        ("N += 1", NotAssignable, "N"),
        ("z += 1", UnknownName, "z"),
        ("n = x", NotDiscrete, "x"),
        ("n = r", Type, "r"),
        ("n = 2.5", Type, "2.5"),
        ("b = n", Type, "n"),
        ("x = true", Type, "true"),
    ] {
        assert_eq!(found(Builder::sample().hop("true", "true", text)), [(kind, place)], "{text}");
    }
}

#[test]
fn an_invariant_is_convex_once_constants_are_known() {
    for choice in ["(x < 1 || y < 1)", "(x != p)", "(b || x < 1)", "!(x > 1 && y > 1)"] {
        let text = format!("x < 9 && {choice}");
        assert_eq!(found(Builder::sample().hop(&text, "true", "")), [(NotConvex, choice)]);
    }
    let text = "(b || n != 2) && (N < 3 || x <= 5) && !(y > 1 || y > p)";
    let network = Builder::sample().hop(text, "true", "").network();
    let invariant = &network.automata.first().unwrap().locations.first().unwrap().invariant;
    assert_eq!(
        Printer(&network).conjunction(invariant),
        "(b || n != 2) && x <= 5 && y <= 1 && y <= p"
    );
}

#[test]
fn faulty_declarations_cause_no_errors_where_they_are_used() {
    let mut model = new_builder("M");
    model.constant("A", "B + 1").constant("B", "1/0").clock("x").bool_var("x", true);
    model.var("n", 2..2, 2).var("m", 0..3, 3).param_in("p", "A".."x").param_in("q", 1..1);
    model.var("v", "0"..="q", 0).goal("G", "q > 1").goal("H", "G").assume("B > 9");
    model.hop("x < A", "x && n < B && H", "x = n; m = v");
    let expected = [
        (UnknownName, "B"),
        (DivisionByZero, "0"),
        (Duplicate, "x"),
        (Empty, "2..2"),
        (OutOfRange, "3"),
        (Empty, "1..1"),
        (NotConstant, "q"),
    ];
    assert_eq!(found(&model), expected);
}

#[test]
fn automata_need_one_start_and_their_own_actions() {
    let mut model = new_builder("M");
    model.action("a").action("b").clock("x[0]").clock("x[1]").assume("1 > 2");
    model.automaton("A", |a| {
        a.actions(["a"]).loc("S").stop("x[0]").rate("x[0]", 2).invariant("x[2] < 1");
        a.loc("S");
        a.edge("S", "S").on("b");
    });
    model.automaton("B", |a| {
        a.loc("S").initial();
        a.loc("T").initial();
    });
    let expected = [
        (Empty, "1 > 2"),
        (InitialLocation, "A"),
        (Duplicate, "x[0]"),
        (FamilyIndex, "2"),
        (Duplicate, "S"),
        (UnlistedAction, "b"),
        (InitialLocation, "T"),
    ];
    assert_eq!(found(&model), expected);
}

#[test]
fn suspect_items_get_warnings() {
    let mut model = new_builder("M");
    model.clock("x").clock("y").param("p").param_in("q", ..).param_in("tied", ..).int_var("n", 0);
    model.assume("p <= 3 && tied >= x - 1").action("idle").action("blocked").automaton("A", |a| {
        a.actions(["blocked"]).loc("S").initial().invariant("x <= q + tied");
        a.loc("Island");
        a.edge("Island", "Island").update("y = 0");
    });
    let expected = [
        (Lint::UnusedClock, "y"),
        (Lint::UnusedParam, "p"),
        (Lint::UnboundedStart, "q"),
        (Lint::UnusedVar, "n"),
        (Lint::UnusedAction, "idle"),
        (Lint::BlockedAction, "blocked"),
        (Lint::UnreachableLocation, "Island"),
    ];
    assert_eq!(found(&model), expected.map(|(lint, place)| (Warning(lint), place)));
}

#[test]
fn guards_become_convex_cases() {
    assert_eq!(guard("x != p && (b || n > 2)"), "(b || n > 2) && x < p || (b || n > 2) && x > p");
    assert_eq!(guard("!(b && x >= 2*(p + 1))"), "!b || x < 2*p + 2");
    assert_eq!(guard("x - x + n * k < 3"), "n * k < 3");
    assert_eq!(guard("N < 3 && x < 1"), "false");
    assert_eq!(guard("n == 0 || x < 6 / n"), "n == 0 || n != 0 && x < 6 / n");
}

#[test]
fn division_rounds_only_among_integers() {
    assert_eq!(guard("n == 7 / 2"), "n == 3");
    assert_eq!(guard("-N / 2 < k"), "-3 < k");
    assert_eq!(guard("r == 7 / 2"), "r == 7/2");
    assert_eq!(guard("n < THIRD + 1/6"), "n < 0.5");
    assert_eq!(guard("x <= n + 7 / 2"), "x <= n + 7/2");
    assert_eq!(guard("7 / 2 == 3"), "false");
    let mut model = Builder::sample();
    model.int_constant("I", "7 / 2").constant("J", "I / 2").hop("true", "x <= I / 2 + J / 2", "");
    assert_eq!(guard_in(&model.network()), "x <= 1");
}

#[test]
fn targets_use_goals_constants_and_accepting() {
    let network = Builder::sample().goal("Full", "n == N").hop("true", "true", "").network();
    let target = |text| read_text(&network, text, |term| check_target(&network, term));
    assert_eq!(
        Printer(&network).predicate(&target("Full && !accepting || k > N").unwrap()),
        "n == 7 && !A::T || k > 7"
    );
    assert_eq!(
        Printer(&network).predicate(&target("Full && !(x < 1)").unwrap()),
        "n == 7 && x >= 1"
    );
    assert_eq!(
        target("T").unwrap_err()[0].help.as_deref(),
        Some("`T` is a location of `A`: name the automaton with it")
    );
}

#[test]
fn long_flat_terms_stay_shallow() {
    let sum = "n + k - ".repeat(50_000) + "r";
    let network = Builder::sample().goal("G", format!("{sum} == -99996.5")).network();
    assert_eq!(network.goals[0].predicate.discrete_part().holds(&network.start()), Ok(false));
    let network = Builder::sample().goal("G", format!("{sum} == 50001.5")).network();
    assert_eq!(network.goals[0].predicate.discrete_part().holds(&network.start()), Ok(true));
}

#[test]
fn limits_are_named() {
    let limit = |model: &Builder| match &model.diagnostics()[..] {
        [only] if only.kind == Limit => only.message.clone(),
        others => panic!("{others:?}"),
    };
    let choices = (0..13).map(|at| format!("x != {at}")).collect::<Vec<_>>().join(" && ");
    assert!(limit(Builder::sample().hop("true", &choices, "")).contains("4096 cases"));
    let product = "n * ".repeat(10_000) + "n > 0";
    assert!(limit(Builder::sample().hop("true", &product, "")).contains("256 levels"));

    let mut wide = new_builder("M");
    for at in 0..2 * MAX_DIMENSIONS {
        wide.clock(format!("x{at}"));
    }
    assert!(limit(&wide).contains("1000 clocks and parameters"));

    let mut doubling = Builder::sample();
    doubling.goal("G0", "b");
    for at in 0..60 {
        doubling.goal(format!("G{}", at + 1), format!("G{at} != G{at}"));
    }
    assert!(limit(&doubling).contains("2000000 operands"));

    let term = |kind| Term { kind, site: Site::default() };
    let deep =
        (0..2_000).fold(term(TermKind::Bool(true)), |inner, _| term(TermKind::Not(inner.into())));
    assert_eq!(check_target(&Network::default(), &deep).unwrap_err()[0].kind, Limit);
}
