//! The L/U and one-clock classes.

use crate::analysis::{Best, Role, Violation, best_valuation, classes};
use crate::model::builder::{Builder, new_builder};
use crate::network::{Id, ParamId};

fn one_clock() -> Builder {
    let mut model = new_builder("M");
    model.clock("x").param("p").param("q").var("n", 0..=3, 0);
    model
}

/// The texts that the violations point at.
fn blamed<'a>(model: &'a Builder, violations: &[Violation]) -> Vec<&'a str> {
    let network = model.network();
    let uses = violations.iter().flat_map(|violation| &violation.uses);
    uses.map(|used| model.text_at(used.site(&model.draft(), &network))).collect()
}

fn not_lower_upper(model: &Builder) -> Vec<&str> {
    blamed(model, &classes(&model.network()).not_lower_upper)
}

fn not_one_clock(model: &Builder) -> Vec<&str> {
    blamed(model, &classes(&model.network()).not_one_clock)
}

#[test]
fn roles_follow_the_signs() {
    for (guard, roles) in [
        ("x >= p && 2*x < q - 3 + n", [Role::Lower, Role::Upper]),
        ("-x >= -p", [Role::Upper, Role::Unused]),
        ("x <= 5 - p || !(x > q)", [Role::Lower, Role::Upper]),
        ("p <= q", [Role::Lower, Role::Upper]),
        ("x == p && x != q", [Role::Both, Role::Both]),
    ] {
        let found = classes(&one_clock().hop("true", guard, "x = 2").network());
        assert_eq!(*found.roles, roles, "{guard}");
        assert_eq!(found.is_lower_upper(), roles[0] != Role::Both, "{guard}");
    }
}

#[test]
fn a_clash_points_at_both_uses() {
    let mut model = one_clock();
    let network = model.hop("true", "x <= 2*p && x >= p", "").network();
    let [clash] = &classes(&network).not_lower_upper[..] else { panic!() };
    let error = clash.diagnostic(&model.draft(), &network);
    assert_eq!([error.site, error.related[0].0].map(|site| model.text_at(site)), ["p", "p"]);
    assert_eq!(error.site.start, error.related[0].0.start + 10);
    let expected = "the parameter `p` is both a lower and an upper bound \
                    (`x >= p` at A::S -> T, `x <= 2*p` at A::S -> T)";
    assert_eq!(clash.describe(&network), expected);
}

#[test]
fn what_breaks_extrapolation_is_not_lower_upper() {
    assert_eq!(not_lower_upper(one_clock().clock("y").hop("x - y < 2", "true", "")), ["x - y < 2"]);
    assert_eq!(not_lower_upper(one_clock().clock_in("y", 0..=1)), ["y"]);
    assert_eq!(not_lower_upper(one_clock().int_var("k", 0)), ["k"]);
    for value in ["p", "n", "-1", "x + 1"] {
        assert_eq!(
            not_lower_upper(one_clock().hop("true", "true", &format!("x = {value}"))),
            [value]
        );
    }
}

#[test]
fn the_best_ends_must_be_allowed_together() {
    let assuming = |text: &str| one_clock().assume(text).hop("x <= q", "x >= p", "").clone();
    assert_eq!(not_lower_upper(&assuming("p > 0")), ["p"]);
    assert_eq!(not_lower_upper(&assuming("q < 9")), ["q"]);
    assert_eq!(not_lower_upper(&assuming("p + q <= 20")), ["p + q <= 20"]);
    assert_eq!(not_lower_upper(&assuming("p == q")), ["p == q"]);
    assert_eq!(not_lower_upper(&assuming("q <= 3 && p + q >= 4")), ["p + q >= 4"]);
    let best = |text| best_valuation(&assuming(text).network(), &[], &[]).unwrap().to_vec();
    assert_eq!(best("p < 5 && q > 1 && p < q"), [Best::Value(0.into()), Best::PlusInfinity]);
    assert_eq!(
        best("2*p >= 4 && q <= 3 && p + q <= 20"),
        [2, 3].map(|value| Best::Value(value.into()))
    );
}

#[test]
fn a_fixed_parameter_is_a_constant() {
    let network = one_clock().hop("true", "x == p && x < q", "").network();
    let fixing = |value: i64| best_valuation(&network, &[(ParamId::new(0), value.into())], &[]);
    assert_eq!(*fixing(4).unwrap(), [Best::Value(4.into()), Best::PlusInfinity]);
    assert_eq!(fixing(-1), None);
}

#[test]
fn one_clock_allows_any_constraint_but_no_drift() {
    assert!(
        not_one_clock(one_clock().assume("p + q < 3").hop("x <= p", "2*x == p - q", "x = p + n"))
            .is_empty()
    );
    assert_eq!(not_one_clock(one_clock().clock("y")), ["y", "x"]);
    assert_eq!(not_one_clock(one_clock().hop("true", "true", "x = x - 1")), ["x - 1"]);
    assert_eq!(not_one_clock(one_clock().rational_var("r", 0)), ["r"]);
    let mut stopped = one_clock();
    stopped.automaton("A", |a| {
        a.loc("S").initial().stop("x");
    });
    assert_eq!(not_one_clock(&stopped), ["x"]);
    assert_eq!(not_lower_upper(&stopped), ["x"]);
}
