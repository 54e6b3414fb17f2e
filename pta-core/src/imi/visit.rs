//! The names that a term reads.

use crate::model::Name;
use crate::model::draft::{Site, Term, TermKind};

pub(super) fn names_in<'a>(term: &'a Term, visit: &mut impl FnMut(&'a Name, Site)) {
    match &term.kind {
        TermKind::Name(name) => visit(name, term.site),
        _ => term.operands().into_iter().for_each(|operand| names_in(operand, visit)),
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
