//! The values that expressions can take.

use crate::analysis::Ranges;
use crate::model::builder::new_builder;
use crate::network::{Id, VarId};

/// The inferred range of `n`, where each edge is in an automaton of its own, on one action.
fn range(edges: &[(&str, &str)]) -> String {
    let mut model = new_builder("M");
    model.int_var("n", 0).int_var("m", 5).action("go");
    for (index, (guard, update)) in edges.iter().enumerate() {
        model.automaton(format!("A{index}"), |a| {
            a.loc("L").initial();
            a.edge("L", "L").on("go").when(guard).update(update);
        });
    }
    let ranges = Ranges::inferred(&model.network());
    let (low, high) = ranges.of(VarId::new(0)).ends().unwrap();
    format!("{low}..={high}")
}

#[test]
fn guards_and_remainders_bound_a_counter() {
    assert_eq!(range(&[("n < 100", "n += 1")]), "0..=100");
    assert_eq!(range(&[("!(n <= -m)", "n -= 2")]), "-6..=0");
    assert_eq!(range(&[("true", "n = (n + 1) % 7")]), "0..=6");
    assert_eq!(range(&[("true", "n = m * m")]), "0..=25");
    assert_eq!(range(&[("true", "n += 1")]), "0..=2147483647");
}

#[test]
fn a_guard_says_nothing_of_what_an_earlier_automaton_assigns() {
    assert_eq!(range(&[("n < 3", "n += 10"), ("true", "n = 50")]), "0..=50");
    assert_eq!(range(&[("true", "n = 50"), ("n < 3", "n += 10")]), "0..=2147483647");
}
