//! Constraints through their text.

use std::ops::Bound::{Excluded, Included, Unbounded};

use super::*;
use crate::geometry::Infimum;
use crate::number::Rational;

fn set(text: &str) -> Constraint {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

#[test]
fn convex_sets_print_in_one_form() {
    for (written, shown) in [
        ("1 < 2", "true"),
        ("p < p", "false"),
        ("p > 1 && p < 1", "false"),
        ("p >= 0 && p <= 5/2 && p < 7", "0 <= p && 2*p <= 5"),
        ("p + 3 >= 0 && p + 1 < 0", "-3 <= p && p < -1"),
        ("a + b == 3 && a - b == 1", "a == 2 && b == 1"),
        ("a <= b && b <= a && b > 0.5", "1 < 2*a && a == b"),
        ("a - b <= 2 && b - a < -1", "b + 1 < a && a <= b + 2"),
        ("-a - b >= 3", "a + b <= -3"),
        ("a >= 0 && b >= 0 && 7*a + 2*b > 0", "0 <= a && 0 <= b && 0 < a + b"),
        ("r#true == x[0] + 1", "r#true == x[0] + 1"),
    ] {
        assert_eq!(set(written).to_string(), shown, "{written}");
        assert_eq!(set(written), set(shown));
    }
}

#[test]
fn a_union_prints_a_piece_to_a_line() {
    let text = "p1 == 2 && 1 < p2 && p2 < 2 && 0 <= p3\n|| p1 == 2 && 1 < p2 && p3 == 2";
    let written = "p1 == 2 && p2 > 1 && (p3 == p1 || p2 < p1 && p3 >= 0)";
    assert_eq!(set(written).to_string(), text);
}

#[test]
fn operations_go_by_name() {
    let own = set("a < 2 && b >= 0");
    let other = set("c == b && a > 1");
    assert_eq!(own, set("0 <= b && a < 2 && z == z"));
    assert_ne!(own, set("b < 2 && a >= 0"));
    assert_eq!(own.intersection(&other).to_string(), "1 < a && a < 2 && 0 <= b && b == c");
    assert_eq!(own.union(&other), set("a > 1 && b == c || b >= 0 && a < 2"));
    assert_eq!(own.difference(&other), set("b >= 0 && (a <= 1 || a < 2 && b != c)"));
    assert!(own.implies(&set("a < 3")) && !set("a < 3").implies(&own));
    let shadow = own.intersection(&other).project(["c", "unknown"]);
    assert_eq!((shadow.to_string().as_str(), shadow.params().len()), ("0 <= c", 1));
}

#[test]
fn points_and_bounds() {
    let own = set("1 < a && a < 2 && b >= a || a == 3 && b == 0");
    assert_eq!(own.sample().unwrap().to_string(), "a = 3/2, b = 3/2");
    assert!(own.contains([("b", 0), ("a", 3), ("other", 9)]));
    assert!(!own.contains([("a", 2), ("b", 5)]) && !own.contains([("a", 3)]));
    assert_eq!(own.bounds("a"), Some((Excluded(number("1")), Included(number("3")))));
    assert_eq!(own.bounds("b"), Some((Included(number("0")), Unbounded)));
    assert_eq!((set("false").bounds("a"), set("false").sample()), (None, None));
}

#[test]
fn bad_text_is_refused_with_its_place() {
    let many: Vec<_> = (0..1001).map(|i| format!("p{i} > 0")).collect();
    for (text, cause) in [
        ("", "line 1, column 1: expected a name"),
        ("a < 1\n|| é = 2", "line 2, column 6: unexpected `=`; write `==` to compare"),
        ("a * b < 1", "column 1"),
        ("a < 1/0", "zero"),
        ("a + 1", "expected a condition"),
        ("Train::Far", "not of locations"),
        (&("(".repeat(100_000) + &")".repeat(100_000)), "at most 100 deep"),
        (&many.join(" && "), "limit of 1000 parameters"),
        (&["a != 1"; 40].join(" && "), "limit of 4096 cases"),
        (&["a < 1"; 2001].join(" && "), "limit of 2000 terms"),
    ] {
        let error = text.parse::<Constraint>().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_flat_piece_is_widened_as_far_as_the_set_allows() {
    let written = "a >= 0 && (b > 0 && a <= 2 || b < 0 && a <= 3 || b == 0 && a <= 1)";
    assert_eq!(
        set(written).to_string(),
        "0 <= a && a <= 1\n|| 0 <= a && a <= 2 && 0 < b\n|| 0 <= a && a <= 3 && b < 0"
    );
}

#[test]
fn optima_print_with_their_side() {
    let approached = |text: &str| Infimum::Approached(text.parse().unwrap());
    assert_eq!(Optimum::minimum(&approached("5/2")).to_string(), "> 5/2");
    assert_eq!(Optimum::maximum(&approached("-7")).to_string(), "< 7");
    assert_eq!(Optimum::maximum(&Infimum::Attained(4.into())).to_string(), "-4");
    assert_eq!(Optimum::maximum(&Infimum::Unbounded).to_string(), "unbounded");
}

#[cfg(feature = "serde")]
#[test]
fn json_has_exact_numbers() {
    use serde_json::{json, to_value};
    let rows = json!([[
        {"terms": {"a": "2"}, "op": "=", "rhs": "5"},
        {"terms": {"b": "1", "c": "-3"}, "op": "<", "rhs": "-1"},
    ]]);
    assert_eq!(to_value(set("a == 2.5 && b + 1 < 3*c")).unwrap(), rows);
    assert_eq!(to_value([set("false"), set("true")]).unwrap(), json!([[], [[]]]));
    let optima = to_value([Optimum::Above(number("5/2")), Optimum::Unbounded]).unwrap();
    assert_eq!(optima, json!([{"value": "5/2", "attained": false}, "unbounded"]));
}
