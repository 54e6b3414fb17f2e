//! Properties: a file of 3.x, the tail of a 2.10 model, or a bare target.

use super::{Context, Parsed, Parser};
use crate::imi::lexer::{Keyword, Kind};
use crate::imi::message::Remark;
use crate::model::draft::{Ident, Site, Term, TermKind};
use crate::property::{Mode, Property, Question};

/// A property as written.
#[derive(Default)]
pub(in crate::imi) struct Statement {
    pub(in crate::imi) site: Site,
    /// All that needs no names.
    pub(in crate::imi) asked: Property,
    pub(in crate::imi) targets: Vec<Term>,
    pub(in crate::imi) param: Option<Ident>,
    pub(in crate::imi) projection: Option<Vec<Ident>>,
}

/// What follows the name of a property.
#[derive(Clone, Copy)]
enum Operands {
    Nothing,
    /// Nothing, and the target is `accepting`.
    Accepting,
    Predicate,
    Predicates,
    PredicateAndParam,
}

/// The properties that are answered.
const KINDS: [(&str, Question, Operands); 16] = [
    ("EF", Question::Reach, Operands::Predicate),
    ("AGnot", Question::Safe, Operands::Predicate),
    ("EFtmin", Question::MinTime, Operands::Predicate),
    ("EFpmin", Question::MinParam, Operands::PredicateAndParam),
    ("EFpmax", Question::MaxParam, Operands::PredicateAndParam),
    ("AF", Question::Inevitable, Operands::Predicate),
    ("DeadlockFree", Question::DeadlockFree, Operands::Nothing),
    ("Cycle", Question::Cycle, Operands::Nothing),
    ("Loop", Question::Cycle, Operands::Nothing),
    ("NZCycle", Question::Cycle, Operands::Nothing),
    ("CycleThrough", Question::Cycle, Operands::Predicates),
    ("LoopThrough", Question::Cycle, Operands::Predicates),
    ("AccCycle", Question::Cycle, Operands::Accepting),
    ("AcceptingCycle", Question::Cycle, Operands::Accepting),
    ("AccLoop", Question::Cycle, Operands::Accepting),
    ("AcceptingLoop", Question::Cycle, Operands::Accepting),
];

/// Whether a word names a property, answered or not.
pub(in crate::imi) fn is_question(word: &str) -> bool {
    KINDS.iter().any(|(name, ..)| *name == word) || other_question(word).is_some()
}

impl Parser<'_> {
    /// A text that is one predicate.
    pub(in crate::imi) fn target(&mut self) -> Parsed<Term> {
        self.context = Context::Target;
        let target = self.term()?;
        self.expect(Kind::Eof, "an operator or the end of the target")?;
        Ok(target)
    }

    /// A text that is a property file.
    pub(in crate::imi) fn property_file(&mut self) -> Parsed<Statement> {
        self.context = Context::Property;
        let mut statement = Statement { site: self.token.site, ..Statement::default() };
        let is_named = self.eat_word("property");
        if is_named {
            self.expect(Kind::Assign, "`:=`")?;
        }
        statement.asked.mode = match self.text() {
            "#synth" => Mode::All,
            "#witness" | "#exhibit" => Mode::First,
            "#exemplify" => Mode::Example,
            _ if is_named => return Err(self.unexpected("`#synth`, `#witness` or `#exemplify`")),
            _ => return Err(self.unexpected("`property`, `#synth` or `#witness`")),
        };
        self.advance();
        self.question(&mut statement)?;
        self.eat(Kind::Semicolon);
        let site = self.token.site;
        statement.projection = self.projection()?;
        let ignores_it =
            [Question::Cycle, Question::DeadlockFree].contains(&statement.asked.question);
        if statement.projection.take_if(|_| ignores_it).is_some() {
            let text = "as in IMITATOR, `projectresult` has no effect on this property";
            self.warnings.push(Remark::warning(site, text));
        }
        self.expect(Kind::Eof, "`projectresult` or the end of the file")?;
        Ok(statement)
    }

    fn question(&mut self, Statement { asked, targets, param, .. }: &mut Statement) -> Parsed<()> {
        let word = self.text();
        let Some(&(_, question, operands)) = KINDS.iter().find(|(name, ..)| *name == word) else {
            let known =
                "`EF`, `AGnot`, `EFtmin`, `EFpmin`, `EFpmax`, `AF`, `DeadlockFree` or a cycle";
            let Some(meaning) = other_question(word) else {
                return Err(self.unexpected(known));
            };
            let refusal = self.unsupported(&format!("the property `{word}` ({meaning})"));
            return Err(refusal.help(format!("a property can be {known}")).into());
        };
        (asked.question, asked.eager, asked.non_zeno) = (question, word == "AF", word == "NZCycle");
        self.advance();
        if self.text() == "_" {
            return Err(self.unsupported("a time interval on a property"));
        }
        match operands {
            Operands::Nothing => {}
            Operands::Accepting => {
                targets.push(Term { kind: TermKind::Accepting, site: self.last })
            }
            Operands::Predicate => targets.push(self.predicate()?),
            Operands::Predicates if self.peek() == Kind::CloseParen => {
                targets.push(self.predicate()?)
            }
            Operands::Predicates => *targets = self.argument(Self::predicates)?,
            Operands::PredicateAndParam => {
                let (target, optimised) = self.predicate_and_param()?;
                (*targets, *param) = (vec![target], Some(optimised));
            }
        }
        Ok(())
    }

    /// A predicate; an empty one is false.
    fn predicate(&mut self) -> Parsed<Term> {
        if self.at(Kind::OpenParen) && self.peek() == Kind::CloseParen {
            self.advance();
            self.advance();
        } else if !matches!(self.token.kind, Kind::Semicolon | Kind::Comma | Kind::Eof) {
            return self.term();
        }
        self.warnings.push(Remark::warning(self.last, "the predicate is empty, and so false"));
        Ok(Term { kind: TermKind::Bool(false), site: self.last })
    }

    fn predicates(&mut self) -> Parsed<Vec<Term>> {
        let mut all = vec![self.term()?];
        while self.eat(Kind::Comma) && !self.at(Kind::CloseParen) {
            all.push(self.term()?);
        }
        Ok(all)
    }

    /// `predicate, parameter`, with or without brackets around both.
    fn predicate_and_param(&mut self) -> Parsed<(Term, Ident)> {
        let mut ahead = self.lexer.clone();
        let tokens = std::iter::repeat_with(|| ahead.next().kind);
        let last = tokens
            .take_while(|kind| !matches!(kind, Kind::Semicolon | Kind::Eof))
            .scan(1, |depth, kind| {
                match kind {
                    Kind::OpenParen | Kind::OpenBracket => *depth += 1,
                    Kind::CloseParen | Kind::CloseBracket => *depth -= 1,
                    _ => {}
                }
                Some((*depth, kind))
            })
            .find(|(depth, kind)| *depth == 0 || (*depth, *kind) == (1, Kind::Comma));
        let bracketed = !matches!(last, Some((0, _))) && self.eat(Kind::OpenParen);
        let target = self.predicate()?;
        self.expect(Kind::Comma, "`,` and the parameter to optimise")?;
        let param = self.ident("a parameter")?;
        if bracketed {
            self.expect(Kind::CloseParen, "`)`")?;
        }
        Ok((target, param))
    }

    fn projection(&mut self) -> Parsed<Option<Vec<Ident>>> {
        if !self.eat_word("projectresult") {
            return Ok(None);
        }
        self.argument(|parser| parser.list(|parser| parser.ident("a parameter"))).map(Some)
    }

    /// `(argument)`, perhaps with a semicolon after it.
    fn argument<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(Kind::OpenParen, "`(`")?;
        let argument = inner(self)?;
        self.expect(Kind::CloseParen, "`)`")?;
        self.eat(Kind::Semicolon);
        Ok(argument)
    }

    pub(super) fn at_tail(&self) -> bool {
        match self.text() {
            "property" | "carto" => self.peek() == Kind::Assign,
            "projectresult" | "minimize" | "maximize" => self.peek() == Kind::OpenParen,
            _ => false,
        }
    }

    /// The property at the end of a 2.10 model.
    pub(super) fn tail(&mut self) -> Parsed<Option<Statement>> {
        if !self.at_tail() {
            return Ok(None);
        }
        self.context = Context::Tail;
        self.signs.old_form = true;
        let mut statement = Statement { site: self.token.site, ..Statement::default() };
        if self.eat_word("property") {
            self.signs.surely_old = true;
            self.expect(Kind::Assign, "`:=`")?;
            statement.targets.push(self.unreachable()?);
            self.eat(Kind::Semicolon);
        }
        statement.projection = self.projection()?;
        if self.eat_word("minimize") || self.eat_word("maximize") {
            statement.param = Some(self.argument(|parser| parser.ident("a parameter"))?);
        }
        if self.at_word("carto") {
            return Err(self.unsupported("`carto`"));
        }
        if self.at_tail() {
            let fault =
                Remark::error(self.token.site, format!("`{}` is out of place", self.text()));
            let order = "the order is `property`, `projectresult`, then `minimize` or `maximize`";
            return Err(fault.help(order).into());
        }
        Ok(Some(statement))
    }

    fn unreachable(&mut self) -> Parsed<Term> {
        if self.eat_word("unreachable") {
            return self.term();
        }
        let word = self.text();
        if self.at(Keyword::If) || matches!(word, "everytime" | "always" | "sequence") {
            return Err(self.unsupported(&format!("the observer pattern `{word} …`")));
        }
        if self.lexer.text(self.lexer.clone().next().site) == "within" {
            return Err(self.unsupported("the observer pattern `… within …`"));
        }
        let mut fault = self.unexpected("`unreachable`");
        if self.at(Kind::Directive) {
            fault.help = Some("a property of IMITATOR 3 goes in a file of its own".into());
        }
        Err(fault)
    }
}

/// What a property that we do not answer asks.
fn other_question(word: &str) -> Option<&'static str> {
    Some(match word {
        "IM" | "InverseMethod" | "TracePreservation" | "IMconvex" | "IMK" | "IMunion" | "PRP" => {
            "the same behaviour as a reference valuation"
        }
        "BCcover" | "BClearn" | "BCshuffle" | "BCborder" | "BCrandom" | "BCrandomseq" | "PRPC" => {
            "cartography"
        }
        "pattern" => "an observer pattern",
        "AG" | "EG" | "E" | "A" => "a temporal operator",
        "EF_" | "AF_" | "AG_" | "EG_" => "a temporal operator with a time interval",
        "Win" => "winning a game",
        "Valid" => "the valid valuations",
        _ => return None,
    })
}
