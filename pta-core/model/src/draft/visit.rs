//! Walks over an expanded draft.

use super::{Draft, Item, Site, Statement, Term, TermKind};
use crate::network::Name;

/// Calls `visit` on each name that stands alone.
pub(crate) fn names_in<'a>(term: &'a Term, visit: &mut impl FnMut(&'a Name, Site)) {
    match term.as_name() {
        Some(name) => visit(name, term.site),
        None => term.operands().into_iter().for_each(|operand| names_in(operand, visit)),
    }
}

/// Replaces each name that stands alone, and for which `replace` gives something.
pub(crate) fn replace_names(term: &mut Term, replace: &impl Fn(&Name, Site) -> Option<TermKind>) {
    if let Some(kind) = term.as_name().and_then(|name| replace(name, term.site)) {
        term.kind = kind;
    } else {
        term.operands_mut().into_iter().for_each(|operand| replace_names(operand, replace));
    }
}

/// Calls `visit` on each term inside a term, and then on the term itself.
pub(crate) fn bottom_up(term: &mut Term, visit: &mut impl FnMut(&mut Term)) {
    term.operands_mut().into_iter().for_each(|operand| bottom_up(operand, visit));
    visit(term);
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

/// Calls `visit` on each condition, value, rate, end of a range, assumption and goal.
pub(crate) fn terms(draft: &mut Draft, visit: &mut impl FnMut(&mut Term)) {
    conditions(draft).for_each(&mut *visit);
    for block in blocks(draft) {
        statements(block, &mut |statement| {
            statement.parts_mut().0.into_iter().for_each(&mut *visit)
        });
    }
    for declaration in &mut draft.declarations {
        match &mut declaration.item {
            Item::Const(_, value) | Item::Var(_, Some(value)) => visit(value),
            Item::Clock(Some(range)) | Item::Param(Some(range), _) => {
                range.start.iter_mut().chain(&mut range.end).for_each(&mut *visit);
            }
            _ => {}
        }
    }
    let locations = draft.automata.iter_mut().flat_map(|automaton| &mut automaton.locations);
    locations.flat_map(|location| &mut location.rates).for_each(|(_, rate)| visit(rate));
    draft.goals.iter_mut().for_each(|goal| visit(&mut goal.condition));
    draft.assumptions.iter_mut().for_each(visit);
}
