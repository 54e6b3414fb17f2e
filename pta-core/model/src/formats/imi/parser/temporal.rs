//! Temporal operators and their intervals.

use super::term::negated;
use super::{Parsed, Parser, WrittenProperty};
use crate::draft::Diagnostic;
use crate::draft::{Term, TermKind};
use crate::formats::imi::lexer::Kind;
use crate::network::Comparison;
use crate::property::{Argument, Formula, Operator, Question};

type Interval = [Option<(Comparison, Term)>; 2];

/// The words that start a formula.
pub(super) const OPERATORS: [&str; 10] =
    ["EF", "EF_", "AF", "AF_", "AG", "AG_", "EG", "EG_", "E", "A"];

impl Parser<'_> {
    /// A formula. It becomes a question of ours where that asks just the same.
    pub(super) fn formula(&mut self, written: &mut WrittenProperty) -> Parsed<()> {
        let first = self.text().trim_end_matches('_');
        let mut site = self.token.site;
        let mut holding = Term { kind: TermKind::Bool(true), site };
        let mut second = "";
        if matches!(first, "E" | "A") {
            self.advance();
            holding = self.term()?;
            (second, site) = (self.text().trim_end_matches('_'), self.token.site);
            if !matches!(second, "U" | "W" | "R") {
                return Err(self.unexpected("`U`, `W` or `R`"));
            }
        }
        let (interval, mut target) = (self.operator()?, self.predicate()?);
        let is_timed = interval.iter().any(Option::is_some);
        let mut plain = |question: Question, target| {
            (written.asked.question, written.asked.eager) =
                (question, question.signature().uses(Argument::Eager));
            written.targets.push(target);
            Ok(())
        };
        let operator = match (first, second, is_timed) {
            ("EF", _, false) => return plain(Question::Reach, target),
            ("AF", _, false) => return plain(Question::Inevitable, target),
            ("AG", _, false) => return plain(Question::Safe, negated(target)),
            ("EG", _, false) => {
                target = negated(target);
                Operator::SomeNever
            }
            ("EF", ..) | ("E", "U", _) => Operator::SomeUntil,
            ("E", "W", false) => Operator::SomeWeakUntil,
            ("E", "R", false) => {
                let both =
                    Term { site: target.site, kind: TermKind::All(vec![holding, target.clone()]) };
                (holding, target) = (target, both);
                Operator::SomeWeakUntil
            }
            ("AF", ..) | ("A", "U", _) => Operator::AllUntil,
            ("A", "W", _) => Operator::AllWeakUntil,
            ("A", ..) => Operator::AllRelease,
            _ => {
                let name =
                    if second.is_empty() { first.into() } else { format!("{first} … {second}") };
                return Err(Diagnostic::error(
                    site,
                    format!("`{name}` takes no interval, here or in IMITATOR"),
                )
                .into());
            }
        };
        (written.asked.question, written.formula) =
            (Question::Temporal, Some(Formula { operator, holding, interval }));
        written.targets.push(target);
        Ok(())
    }

    /// Passes the word of an operator, and reads the interval that may follow it.
    fn operator(&mut self) -> Parsed<Interval> {
        let has_mark = self.text().ends_with('_');
        self.advance();
        if !has_mark && (self.text() != "_" || !self.eat(Kind::Stray)) {
            return Ok([None, None]);
        }
        let is_closed = self.eat(Kind::OpenBracket);
        if !is_closed {
            self.expect(Kind::OpenParen, "`[` or `(`")?;
        }
        let start = self.bound()?;
        let is_at_once = is_closed && matches!(&start.kind, TermKind::Number(it) if it.is_zero());
        if !self.eat(Kind::Semicolon) {
            self.expect(Kind::Comma, "`,`")?;
        }
        let end = (!self.eat_word("inf") && !self.eat_word("infinity"))
            .then(|| self.bound())
            .transpose()?;
        let below = if self.eat(Kind::CloseBracket) {
            Comparison::Le
        } else {
            self.expect(Kind::CloseParen, "`]` or `)`").map(|()| Comparison::Lt)?
        };
        let above = if is_closed { Comparison::Ge } else { Comparison::Gt };
        Ok([(!is_at_once).then_some((above, start)), end.map(|end| (below, end))])
    }
}
