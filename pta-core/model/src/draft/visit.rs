//! Walks over a draft.

use super::{Draft, Item, Site, Statement, Term, TermKind};
use crate::network::Name;

pub(crate) fn names_in<'a>(term: &'a Term, visit: &mut impl FnMut(&'a Name, Site)) {
    match &term.kind {
        TermKind::Name(name) => visit(name, term.site),
        _ => term.operands().into_iter().for_each(|operand| names_in(operand, visit)),
    }
}

pub(crate) fn replace_names(term: &mut Term, replace: &impl Fn(&Name) -> Option<TermKind>) {
    match &term.kind {
        TermKind::Name(name) => term.kind = replace(name).unwrap_or_else(|| term.kind.clone()),
        _ => term.operands_mut().into_iter().for_each(|operand| replace_names(operand, replace)),
    }
}

/// The statements of every edge and function.
pub(crate) fn blocks(draft: &mut Draft) -> impl Iterator<Item = &mut Vec<Statement>> {
    let edges = draft.automata.iter_mut().flat_map(|automaton| &mut automaton.edges);
    let bodies =
        draft.declarations.iter_mut().filter_map(|declaration| match &mut declaration.item {
            Item::Function(function) => Some(&mut function.body),
            _ => None,
        });
    edges.map(|edge| &mut edge.updates).chain(bodies)
}

/// Calls `visit` on each statement of a block, and on those inside them.
pub(crate) fn statements(block: &mut [Statement], visit: &mut impl FnMut(&mut Statement)) {
    for statement in block {
        visit(statement);
        statement.parts_mut().1.iter_mut().for_each(|inner| statements(inner, visit));
    }
}

/// Every guard and invariant.
pub(crate) fn conditions(draft: &mut Draft) -> impl Iterator<Item = &mut Term> {
    draft.automata.iter_mut().flat_map(|automaton| {
        let guards = automaton.edges.iter_mut().flat_map(|edge| &mut edge.guard);
        automaton.locations.iter_mut().flat_map(|location| &mut location.invariant).chain(guards)
    })
}

/// Calls `visit` on each condition, each value and each assumption.
pub(crate) fn terms(draft: &mut Draft, visit: &mut impl FnMut(&mut Term)) {
    conditions(draft).for_each(&mut *visit);
    for block in blocks(draft) {
        statements(block, &mut |statement| {
            statement.parts_mut().0.into_iter().for_each(&mut *visit)
        });
    }
    for declaration in &mut draft.declarations {
        if let Item::Const(_, value) | Item::Var(_, Some(value)) = &mut declaration.item {
            visit(value);
        }
    }
    draft.assumptions.iter_mut().for_each(visit);
}
