//! A short cut for the conditions that fill generated models: `x <= 5`, `x == 3 * p`.
//!
//! It reports nothing. Whatever it does not know takes the general way, which gives the same
//! result for what it does know.

use super::Checker;
use super::scope::Symbol;
use crate::draft::{Term, TermKind};
use crate::network::{Arithmetic, Atom, Comparison, Conjunction, Expr, Linear, Real};
use crate::number::Number;

impl Checker<'_> {
    /// The case for a term that compares a clock or a parameter with a number, or with a
    /// multiple of another.
    #[inline]
    pub(super) fn plain_case(&mut self, term: &Term) -> Option<Conjunction> {
        let TermKind::Compare(comparison, sides) = &term.kind else { return None };
        if *comparison == Comparison::Ne {
            return None;
        }
        let left = (self.plain_real(&sides[0])?, Number::ONE);
        let term = match &sides[1].kind {
            TermKind::Number(bound) => Linear::plain(vec![left], Expr::Number(-bound)),
            _ => {
                let right = self.negated_multiple(&sides[1]).filter(|right| right.0 != left.0)?;
                let weights = if left.0 < right.0 { vec![left, right] } else { vec![right, left] };
                Linear::plain(weights, Expr::Number(Number::ZERO))
            }
        };
        Some(Conjunction { tests: Vec::new(), atoms: vec![Atom { term, comparison: *comparison }] })
    }

    fn negated_multiple(&mut self, term: &Term) -> Option<(Real, Number)> {
        let TermKind::Chain(first, rest) = &term.kind else {
            return Some((self.plain_real(term)?, -Number::ONE));
        };
        match (&first.kind, rest.as_slice()) {
            (TermKind::Number(factor), [(Arithmetic::Mul, real)]) if !factor.is_zero() => {
                Some((self.plain_real(real)?, -factor))
            }
            _ => None,
        }
    }

    #[inline]
    fn plain_real(&mut self, term: &Term) -> Option<Real> {
        let entry = self.scope.values.get_mut(term.as_name()?.as_str())?;
        let Symbol::Real(real) = entry.symbol else { return None };
        entry.read = true;
        Some(real)
    }
}
