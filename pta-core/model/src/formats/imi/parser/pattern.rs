//! Observer patterns.

use super::{Context, Parsed, Parser};
use crate::draft::{Path, Term};
use crate::formats::imi::lexer::{Keyword, Kind};
use crate::property::{Form, Occurrences, Pattern};

impl Parser<'_> {
    pub(super) fn pattern(&mut self) -> Parsed<Pattern<Path, Term>> {
        let action = |parser: &mut Self| parser.reference("an action");
        let is_always = self.eat_word("always");
        if is_always || (self.at_word("sequence") && !self.is_before("within")) {
            self.expect_word("sequence")?;
            let actions = self.bracketed(|parser| parser.list(action))?;
            let occurrences = if is_always { Occurrences::Every } else { Occurrences::First };
            return Ok(Pattern { form: Form::Sequence, actions, bound: None, occurrences });
        }
        let is_first = self.eat(Keyword::If);
        if !is_first && !self.eat_word("everytime") {
            let actions =
                vec![self.reference("`if`, `everytime`, `sequence`, `always` or an action")?];
            let bound = Some(self.within()?);
            return Ok(Pattern {
                form: Form::Deadline,
                actions,
                bound,
                occurrences: Occurrences::First,
            });
        }
        let trigger = action(self)?;
        self.expect(Keyword::Then, "`then`")?;
        let (form, actions, bound, is_once) = if self.eat_word("eventually") {
            let reply = action(self)?;
            let bound = self.within()?;
            let is_once = self.eat_word("once");
            ["before", "next"]
                .iter()
                .filter(|_| is_once)
                .try_for_each(|word| self.expect_word(word))?;
            (Form::Response, vec![trigger, reply], Some(bound), is_once)
        } else {
            let cause = action(self)?;
            ["has", "happened"].iter().try_for_each(|word| self.expect_word(word))?;
            let is_once = !is_first && self.eat_word("once");
            let bound = self.at_word("within").then(|| self.within()).transpose()?;
            self.expect_word("before")?;
            (Form::Precedence, vec![cause, trigger], bound, is_once)
        };
        let occurrences = match (is_once, is_first) {
            (true, _) => Occurrences::Alternating,
            (false, true) => Occurrences::First,
            (false, false) => Occurrences::Every,
        };
        Ok(Pattern { form, actions, bound, occurrences })
    }

    fn within(&mut self) -> Parsed<Term> {
        self.expect_word("within")?;
        self.bound()
    }

    /// A sum of numbers and parameters, in which `2 p` is a product.
    pub(super) fn bound(&mut self) -> Parsed<Term> {
        let outer = std::mem::replace(&mut self.context, Context::Model);
        let bound = self.closed_by(&["before", "once"], Self::sum);
        self.context = outer;
        bound
    }

    /// Whether the next token is a word.
    pub(super) fn is_before(&self, word: &str) -> bool {
        self.lexer.text(self.lexer.clone().next().site) == word
    }

    /// A part that may stand in brackets.
    pub(super) fn bracketed<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let is_bracketed = self.eat(Kind::OpenParen);
        let part = inner(self)?;
        if is_bracketed {
            self.expect(Kind::CloseParen, "`)`")?;
        }
        Ok(part)
    }
}
