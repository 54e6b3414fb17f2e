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

pub(super) fn rename_in(term: &mut Term, rename: &impl Fn(&Name) -> Option<Name>) {
    match &mut term.kind {
        TermKind::Name(name) => {
            if let Some(new) = rename(name) {
                *name = new;
            }
        }
        TermKind::Neg(operand) | TermKind::Not(operand) => rename_in(operand, rename),
        TermKind::All(parts) | TermKind::Any(parts) => {
            parts.iter_mut().for_each(|part| rename_in(part, rename));
        }
        TermKind::Compare(_, sides) => sides.iter_mut().for_each(|side| rename_in(side, rename)),
        TermKind::Chain(first, rest) => {
            rename_in(first, rename);
            rest.iter_mut().for_each(|(_, operand)| rename_in(operand, rename));
        }
        _ => {}
    }
}
