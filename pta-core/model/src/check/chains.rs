//! Chains of comparisons, which IMITATOR's syntax groups to the right: `a < b = c` is
//! `a < (b = c)`.
//!
//! That fits only if `a` is a Boolean. Where it is not, as in `i < j = b`, the one grouping that
//! can make sense is taken.

use super::Checker;
use super::formula::Condition;
use super::scope::Reads;
use crate::draft::{DiagnosticKind, Term, TermKind};
use crate::network::Comparison;

impl Term {
    /// The second comparison of a chain without brackets, and its sides.
    fn second_link(&self) -> Option<(Comparison, &[Term; 2])> {
        let TermKind::Compare(_, sides) = &self.kind else { return None };
        let TermKind::Compare(second, rest) = &sides[1].kind else { return None };
        // The site of a bracketed term starts at the bracket.
        (sides[1].site.start == rest[0].site.start).then_some((*second, rest))
    }

    /// A chain of comparisons with the first of them in brackets.
    pub fn grouped_left(&self) -> Option<Term> {
        let (second, [middle, last]) = self.second_link()?;
        let TermKind::Compare(first, sides) = &self.kind else { return None };
        let left = Term {
            kind: TermKind::Compare(*first, [sides[0].clone(), middle.clone()].into()),
            site: sides[0].site.to(middle.site),
        };
        Some(Term { kind: TermKind::Compare(second, [left, last.clone()].into()), site: self.site })
    }
}

impl Checker<'_> {
    /// Whether a comparison is a chain that starts with something other than a Boolean.
    pub(super) fn groups_left(&self, term: &Term, first: &Term) -> bool {
        self.scope.language.chains_comparisons
            && term.second_link().is_some()
            && self.is_boolean(first) == Some(false)
    }

    pub(super) fn left_chain(&mut self, term: &Term, reads: Reads) -> Option<Condition> {
        let (_, [_, last]) = term.second_link()?;
        if self.is_boolean(last) == Some(false) {
            let message = "comparisons cannot be chained";
            let help = "write `a < b & b < c`";
            return self.fail(DiagnosticKind::Type, term.site, message, help);
        }
        self.grouped_left.insert(term.site);
        self.formula(&term.grouped_left()?, reads)
    }
}
