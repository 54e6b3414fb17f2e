//! The numbers that IMITATOR computes before it looks at types, and so in fractions.

use super::visit::replace_names;
use crate::model::draft::{Draft, Item, Term, TermKind};
use crate::model::{Arithmetic, Constants};

/// A rate `k/2` is not rounded, even if `k` is an `int`. Its constants become plain numbers, which
/// divide exactly.
pub(super) fn make_rates_exact(Draft { declarations, automata, .. }: &mut Draft) {
    let locations = automata.iter_mut().flat_map(|automaton| &mut automaton.locations);
    let rates = locations.flat_map(|location| &mut location.rates).map(|(_, rate)| rate);
    let mut quotients = rates.filter(|rate| divides(rate)).peekable();
    if quotients.peek().is_none() {
        return;
    }
    let mut constants = Constants::default();
    for declaration in declarations {
        if let Item::Const(ty, value) = &declaration.item {
            constants.define(&declaration.ident, ty.as_ref(), value);
        }
    }
    for rate in quotients {
        replace_names(rate, &|name| constants.integer(name).cloned().map(TermKind::Number));
    }
}

fn divides(term: &Term) -> bool {
    match &term.kind {
        TermKind::Neg(operand) => divides(operand),
        TermKind::Chain(first, rest) => {
            divides(first) || rest.iter().any(|(op, it)| *op == Arithmetic::Div || divides(it))
        }
        _ => false,
    }
}
