//! Guards, invariants and assigned values, with short cuts for what fills a large model.

use super::term::{chained, compared};
use super::{Parsed, Parser};
use crate::draft::{Ident, Term, TermKind};
use crate::formats::imi::lexer::{Keyword, Kind};
use crate::network::Arithmetic;
use crate::number::Number;

impl Parser<'_> {
    /// A guard or an invariant; `None` for a plain `True`.
    #[inline]
    pub(super) fn guard(&mut self) -> Parsed<Option<Term>> {
        self.eat(Kind::And);
        let first = self.token;
        if let Some(guard) = self.plain_guard() {
            return Ok(guard);
        }
        self.lexer.resume_after(first.site);
        self.token = first;
        self.term().map(Some)
    }

    /// A short cut for the guards that fill generated models: `True`, `x <= 5`, `x = 3 * p`.
    /// On any other it gives `None`, and the caller reads the tokens again.
    #[inline]
    fn plain_guard(&mut self) -> Option<Option<Term>> {
        if self.eat(Keyword::True) {
            return self.at_end_of_guard().then_some(None);
        }
        let left = self.plain_name()?;
        let Kind::Compare(comparison) = self.token.kind else { return None };
        self.advance();
        let mut right = match self.token.kind {
            Kind::Number => {
                Term { kind: TermKind::Number(self.text().parse().ok()?), site: self.advance() }
            }
            _ => self.plain_name()?,
        };
        if self.at(Kind::Name) && super::term::is_binary_word(self.text()) {
            return None;
        }
        if self.eat(Kind::Star) || (self.at(Kind::Name) && self.at_implicit_factor()) {
            right = chained(right, vec![(Arithmetic::Mul, self.plain_name()?)]);
        }
        // Counted without a check: the next `count_part` reports the limit.
        let is_whole = self.at_end_of_guard();
        self.usage.parts += 2 * usize::from(is_whole);
        is_whole.then(|| Some(compared(left, comparison, right)))
    }

    /// The right side of an assignment, which is mostly a clock's `0`.
    #[inline]
    pub(super) fn value(&mut self) -> Parsed<Term> {
        let ends = |next| matches!(next, Kind::Comma | Kind::CloseBrace);
        if self.text() == "0" && ends(self.peek()) {
            self.count_part()?;
            return Ok(Term { kind: TermKind::Number(Number::ZERO), site: self.advance() });
        }
        self.term()
    }

    #[inline]
    fn plain_name(&mut self) -> Option<Term> {
        self.at(Kind::Name).then(|| Ident { name: self.name(), site: self.advance() }.into())
    }

    #[inline]
    fn at_end_of_guard(&self) -> bool {
        matches!(self.token.kind, Kind::Keyword(keyword) if keyword != Keyword::In)
    }
}
