//! Properties: a file of 3.x, the tail of a 2.10 model, or a bare target.

use super::temporal::OPERATORS;
use super::written::WrittenProperty;
use super::{Context, Parsed, Parser};
use crate::draft::Diagnostic;
use crate::draft::{Path, Term, TermKind};
use crate::formats::imi::lexer::Kind;
use crate::formats::imi::warning;
use crate::network::Comparison;
use crate::property::{Mode, Question};

/// What follows the name of a property.
#[derive(Clone, Copy)]
enum Operands {
    Nothing,
    /// Nothing, and the target is `accepting`.
    Accepting,
    Predicate,
    Predicates,
    PredicateAndParam,
    Pattern,
    /// A value for each parameter.
    Point,
}

/// The properties that are answered, but for the temporal operators.
const KINDS: [(&str, Question, Operands); 20] = [
    ("Valid", Question::Valid, Operands::Nothing),
    ("pattern", Question::Satisfies, Operands::Pattern),
    ("IM", Question::SameBehaviour, Operands::Point),
    ("InverseMethod", Question::SameBehaviour, Operands::Point),
    ("TracePreservation", Question::SameBehaviour, Operands::Point),
    ("IMconvex", Question::SameBehaviour, Operands::Point),
    ("AGnot", Question::Safe, Operands::Predicate),
    ("EFtmin", Question::MinTime, Operands::Predicate),
    ("EFpmin", Question::MinParam, Operands::PredicateAndParam),
    ("EFpmax", Question::MaxParam, Operands::PredicateAndParam),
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
pub(in crate::formats::imi) fn is_question(word: &str) -> bool {
    KINDS.iter().any(|(name, ..)| *name == word)
        || OPERATORS.contains(&word)
        || refusal(word).is_some()
}

impl Parser<'_> {
    /// A text that is one predicate.
    pub(in crate::formats::imi) fn target(&mut self) -> Parsed<Term> {
        self.context = Context::Target;
        let target = self.term()?;
        self.expect(Kind::Eof, "an operator or the end of the target")?;
        Ok(target)
    }

    /// A text that is a property file.
    pub(in crate::formats::imi) fn property_file(&mut self) -> Parsed<WrittenProperty> {
        self.context = Context::Property;
        let mut written = WrittenProperty { site: self.token.site, ..WrittenProperty::default() };
        let is_named = self.eat_word("property");
        if is_named {
            self.expect_assign()?;
        }
        written.asked.mode = match self.text() {
            "#synth" => Mode::All,
            "#witness" | "#exhibit" => Mode::First,
            "#exemplify" | "#exemplification" => Mode::Example,
            _ if is_named => return Err(self.unexpected("`#synth`, `#witness` or `#exemplify`")),
            _ => return Err(self.unexpected("`property`, `#synth` or `#witness`")),
        };
        self.advance();
        self.question(&mut written)?;
        self.eat(Kind::Semicolon);
        let site = self.token.site;
        written.projection = self.projection()?;
        let ignores_it = ignores_projection(written.asked.question);
        if written.projection.take_if(|_| ignores_it).is_some() {
            let text = "as in IMITATOR, `projectresult` has no effect on this property";
            self.warnings.push(warning(site, text));
        }
        self.expect(Kind::Eof, "`projectresult` or the end of the file")?;
        Ok(written)
    }

    fn question(&mut self, written: &mut WrittenProperty) -> Parsed<()> {
        let word = self.text();
        if OPERATORS.contains(&word) {
            return self.formula(written);
        }
        let Some(&(_, question, operands)) = KINDS.iter().find(|(name, ..)| *name == word) else {
            return Err(match refusal(word) {
        Some(help) => self.unsupported(&format!("the property `{word}`")).with_help(help).into(),
        None => self.unexpected("`EF`, `AGnot`, `EFtmin`, `EFpmin`, `EFpmax`, `AF`, `DeadlockFree`, `Cycle`, `pattern`, `IM` or another property"),
    });
        };
        let WrittenProperty { asked, targets, param, pattern, around, .. } = written;
        (asked.question, asked.non_zeno) = (question, word == "NZCycle");
        if word == "IMconvex" {
            asked.mode = Mode::First;
        }
        self.advance();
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
            Operands::Pattern => *pattern = Some(self.bracketed(Self::pattern)?),
            Operands::Point => *around = self.bracketed(Self::point)?,
        }
        Ok(())
    }

    /// `p = 1 & q = 3/2`. A comma, or nothing, will do for `&`, and a semicolon may end it.
    fn point(&mut self) -> Parsed<Vec<(Path, Term)>> {
        let mut point = Vec::new();
        loop {
            _ = self.eat(Kind::And) || self.eat(Kind::Comma);
            if !self.at(Kind::Name) || self.at_tail() {
                self.eat(Kind::Semicolon);
                return Ok(point);
            }
            let param = self.reference("a parameter")?;
            self.expect(Kind::Compare(Comparison::Eq), "`=`")?;
            point.push((param, self.sum()?));
        }
    }

    /// A predicate; an empty one is false.
    pub(super) fn predicate(&mut self) -> Parsed<Term> {
        if self.at(Kind::OpenParen) && self.peek() == Kind::CloseParen {
            self.advance();
            self.advance();
        } else if !matches!(self.token.kind, Kind::Semicolon | Kind::Comma | Kind::Eof) {
            return self.term();
        }
        self.warnings.push(warning(self.last, "the predicate is empty, and so false"));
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
    fn predicate_and_param(&mut self) -> Parsed<(Term, Path)> {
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
        let param = self.reference("a parameter")?;
        if bracketed {
            self.expect(Kind::CloseParen, "`)`")?;
        }
        Ok((target, param))
    }

    fn projection(&mut self) -> Parsed<Option<Vec<Path>>> {
        if !self.eat_word("projectresult") {
            return Ok(None);
        }
        self.argument(|parser| parser.list(|parser| parser.reference("a parameter"))).map(Some)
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
    pub(super) fn tail(&mut self) -> Parsed<Option<WrittenProperty>> {
        if !self.at_tail() {
            return Ok(None);
        }
        self.context = Context::Tail;
        self.signs.old_form = true;
        let mut written = WrittenProperty { site: self.token.site, ..WrittenProperty::default() };
        if self.eat_word("property") {
            self.signs.surely_old = true;
            self.expect(Kind::Assign, "`:=`")?;
            self.own_property(&mut written)?;
            self.eat(Kind::Semicolon);
        }
        written.projection = self.projection()?;
        if self.eat_word("minimize") || self.eat_word("maximize") {
            written.param = Some(self.argument(|parser| parser.reference("a parameter"))?);
        }
        if self.at_word("carto") {
            return Err(self.unsupported("`carto`").with_help(CARTOGRAPHY).into());
        }
        if self.at_tail() {
            let fault =
                Diagnostic::error(self.token.site, format!("`{}` is out of place", self.text()));
            let order = "the order is `property`, `projectresult`, then `minimize` or `maximize`";
            return Err(fault.with_help(order).into());
        }
        Ok(Some(written))
    }

    fn own_property(&mut self, written: &mut WrittenProperty) -> Parsed<()> {
        if self.eat_word("unreachable") {
            written.targets.push(self.term()?);
            return Ok(());
        }
        if matches!(self.text(), "if" | "everytime" | "always" | "sequence")
            || self.is_before("within")
        {
            (written.asked.question, written.pattern) =
                (Question::Satisfies, Some(self.pattern()?));
            return Ok(());
        }
        let mut fault = self.unexpected("`unreachable`");
        if self.at(Kind::Directive) {
            fault.help = Some("a property of IMITATOR 3 goes in a file of its own".into());
        }
        Err(fault)
    }
}

const CARTOGRAPHY: &str = "`EF` and `AGnot` divide all valuations exactly, and `--assume` keeps them to a box; \
    `IM` gives the tile around one point";

/// For a property that we do not answer, what does its job.
fn refusal(word: &str) -> Option<&'static str> {
    Some(match word {
        "IMK" | "IMunion" => {
            "its result depends on a random choice; `IM` gives exactly the valuations with the same behaviour"
        }
        "PRP" => {
            "`EF` gives exactly the valuations that reach the predicate, and `AGnot` the others"
        }
        "BCcover" | "BClearn" | "BCshuffle" | "BCborder" | "BCrandom" | "BCrandomseq" | "PRPC" => {
            CARTOGRAPHY
        }
        "Win" => {
            "no question of ours plays a game; `EF` is the answer if every edge is controllable, and `AF` comes near if none is"
        }
        _ => return None,
    })
}

/// Whether IMITATOR pays no heed to `projectresult` after a property.
fn ignores_projection(question: Question) -> bool {
    use Question::*;
    match question {
        Cycle | DeadlockFree | SameBehaviour => true,
        Reach | Safe | MinTime | MinParam | MaxParam | Arrival | TimelockFree | Inevitable
        | LeadsTo | MaxTime | WorstTime | MinWorstTime | MinValue | MaxValue | Satisfies
        | Temporal | Valid => false,
    }
}
