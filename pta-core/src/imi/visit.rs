//! The names that a term reads.

use crate::model::Name;
use crate::model::draft::{Site, Term, TermKind};

pub(super) fn names_in<'a>(term: &'a Term, visit: &mut impl FnMut(&'a Name, Site)) {
    match &term.kind {
        TermKind::Name(name) => visit(name, term.site),
        TermKind::Neg(operand) | TermKind::Not(operand) => names_in(operand, visit),
        TermKind::All(parts) | TermKind::Any(parts) => {
            parts.iter().for_each(|part| names_in(part, visit));
        }
        TermKind::Compare(_, sides) => sides.iter().for_each(|side| names_in(side, visit)),
        TermKind::Chain(first, rest) => {
            names_in(first, visit);
            rest.iter().for_each(|(_, operand)| names_in(operand, visit));
        }
        _ => {}
    }
}

pub(super) fn replace_names(term: &mut Term, replace: &impl Fn(&Name) -> Option<TermKind>) {
    match &mut term.kind {
        TermKind::Name(name) => {
            if let Some(new) = replace(name) {
                term.kind = new;
            }
        }
        TermKind::Neg(operand) | TermKind::Not(operand) => replace_names(operand, replace),
        TermKind::All(parts) | TermKind::Any(parts) => {
            parts.iter_mut().for_each(|part| replace_names(part, replace));
        }
        TermKind::Compare(_, sides) => {
            sides.iter_mut().for_each(|side| replace_names(side, replace))
        }
        TermKind::Chain(first, rest) => {
            replace_names(first, replace);
            rest.iter_mut().for_each(|(_, operand)| replace_names(operand, replace));
        }
        _ => {}
    }
}
