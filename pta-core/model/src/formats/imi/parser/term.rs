//! Expressions: guards, values and predicates.

use super::{Context, Parsed, Parser};
use crate::draft::Diagnostic;
use crate::draft::allowance::spend_on_parts;
use crate::draft::{Ident, Operator, Path, Step, Term, TermKind};
use crate::formats::imi::lexer::{Keyword, Kind};
use crate::formats::imi::limits::MAX_NESTING;
use crate::formats::imi::warning;
use crate::network::{Arithmetic, Comparison};
use crate::number::{Int, Number};

impl Parser<'_> {
    /// An expression of any type.
    pub(super) fn term(&mut self) -> Parsed<Term> {
        let mut term = self.disjunction(None)?;
        let depth = self.depth;
        while self.eat(Kind::Implies) {
            self.descend()?;
            self.signs.new_form = true;
            // A model binds `|` tighter than `=>`; a property groups the two from the left.
            let then =
                if self.in_predicate() { self.conjunction() } else { self.disjunction(None) };
            let implication = joined(TermKind::Any, vec![negated(term), then?]);
            term = self.disjunction(Some(implication))?;
        }
        self.depth = depth;
        Ok(term)
    }

    fn in_predicate(&self) -> bool {
        !matches!(self.context, Context::Model | Context::Init)
    }

    #[inline]
    fn at_connective(&self, mark: Kind, word: &str) -> bool {
        self.at(mark) || (self.in_predicate() && self.at_word(word))
    }

    #[inline]
    fn disjunction(&mut self, first: Option<Term>) -> Parsed<Term> {
        let first = first.map_or_else(|| self.conjunction(), Ok)?;
        if !self.at_connective(Kind::Or, "or") {
            return Ok(first);
        }
        self.signs.new_form |= !self.in_predicate();
        let mut cases = vec![first];
        while self.at_connective(Kind::Or, "or") {
            self.advance();
            cases.push(self.conjunction()?);
        }
        Ok(joined(TermKind::Any, cases))
    }

    #[inline]
    fn conjunction(&mut self) -> Parsed<Term> {
        let first = self.comparison()?;
        if !self.at_connective(Kind::And, "and") {
            return Ok(first);
        }
        let mut parts = Vec::with_capacity(2);
        parts.push(first);
        while self.at_connective(Kind::And, "and") {
            self.signs.new_form |= self.text() == "&&";
            self.advance();
            if self.context == Context::Init && self.at_end_of_init() {
                break;
            }
            parts.push(self.comparison()?);
        }
        Ok(joined(TermKind::All, parts))
    }

    pub(super) fn comparison(&mut self) -> Parsed<Term> {
        let left = self.sum()?;
        self.compared_with(left)
    }

    /// As in IMITATOR, `a < b = c` is `a < (b = c)`.
    fn compared_with(&mut self, mut left: Term) -> Parsed<Term> {
        if self.at_interval() {
            left = self.interval(left)?;
        }
        let comparison = match self.token.kind {
            Kind::Compare(comparison) => comparison,
            Kind::RustCompare(comparison) if self.context == Context::Target => comparison,
            _ => return Ok(left),
        };
        self.advance();
        let mut right = self.sum()?;
        if matches!(self.token.kind, Kind::Compare(_)) || self.at_interval() {
            self.descend()?;
            right = self.compared_with(right)?;
            self.depth -= 1;
        }
        Ok(compared(left, comparison, right))
    }

    #[inline]
    fn at_interval(&self) -> bool {
        self.at_inside() || (self.at(Keyword::In) && self.in_predicate())
    }

    fn at_inside(&self) -> bool {
        self.at_word("inside") && self.peek() == Kind::OpenBracket
    }

    /// `[low, high]`
    pub(super) fn bounds(&mut self) -> Parsed<[Term; 2]> {
        self.expect(Kind::OpenBracket, "`[`")?;
        let low = self.sum()?;
        if !self.eat(Kind::DotDot) && !self.eat(Kind::Semicolon) {
            self.expect(Kind::Comma, "`,` or `..`")?;
        }
        let high = self.sum()?;
        self.expect(Kind::CloseBracket, "`]`").map(|()| [low, high])
    }

    /// `value in [low, high]`, or the same with `inside`.
    fn interval(&mut self, value: Term) -> Parsed<Term> {
        let start = value.site;
        // The value is copied, so nested intervals double at each level.
        let copied = value.size();
        self.usage.parts += copied;
        self.count_part()?;
        // A copy of a short value takes no more than the text around it does.
        spend_on_parts(copied.saturating_sub(8), start)?;
        self.descend()?;
        self.advance();
        let [low, high] = self.bounds()?;
        self.depth -= 1;
        let (low, high) =
            (compared(value.clone(), Comparison::Ge, low), compared(value, Comparison::Le, high));
        Ok(Term { kind: TermKind::All(vec![low, high]), site: start.to(self.last) })
    }

    #[inline]
    pub(super) fn sum(&mut self) -> Parsed<Term> {
        let first = self.operand()?;
        let is_number = matches!(first.kind, TermKind::Number(_));
        match self.token.kind {
            Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash | Kind::Percent => {
                self.chain(first)
            }
            Kind::Name if is_number || matches!(first.kind, TermKind::Neg(_)) => self.chain(first),
            _ => Ok(first),
        }
    }

    /// The rest of a sum that has more than one operand.
    fn chain(&mut self, first: Term) -> Parsed<Term> {
        let first = self.product(first)?;
        let mut rest = Vec::new();
        loop {
            let operator = match self.token.kind {
                Kind::Plus => Arithmetic::Add,
                Kind::Minus => Arithmetic::Sub,
                _ => return Ok(chained(first, rest)),
            };
            self.advance();
            let operand = self.operand()?;
            push_snugly(&mut rest, (operator, self.product(operand)?));
        }
    }

    fn product(&mut self, first: Term) -> Parsed<Term> {
        let mut rest: Vec<(Arithmetic, Term)> = Vec::new();
        loop {
            let operator = match self.token.kind {
                Kind::Star => Arithmetic::Mul,
                Kind::Slash => Arithmetic::Div,
                Kind::Percent if self.context == Context::Target => Arithmetic::Remainder,
                Kind::Name if self.at_implicit_factor() => {
                    if let Some((Arithmetic::Div, _)) = rest.last()
                        && !(is_literal(&first) && rest.iter().all(|(_, term)| is_literal(term)))
                    {
                        let fault = Diagnostic::error(self.token.site, "this product is ambiguous");
                        return Err(fault.with_help("write `a / (2 * b)` or `a / 2 * b`").into());
                    }
                    push_snugly(&mut rest, (Arithmetic::Mul, self.operand()?));
                    continue;
                }
                _ => return Ok(chained(first, rest)),
            };
            self.advance();
            push_snugly(&mut rest, (operator, self.operand()?));
        }
    }

    /// Whether the current name multiplies a number just before it, as in `2 x`.
    pub(super) fn at_implicit_factor(&self) -> bool {
        let after_number =
            matches!(self.lexer.text(self.last).as_bytes(), [b'0'..=b'9' | b'.', ..]);
        let starts_clause = || match self.text() {
            "flow" => self.peek() == Kind::OpenBrace,
            "accepting" => self.at_location(),
            "and" | "or" => !self.names_a_connective,
            "inside" => self.at_inside(),
            word if self.closers.contains(&word) => true,
            // Left alone, it is reported as a misspelt keyword and not as the word after it.
            _ if self.is_misspelt_clause() => true,
            _ => self.at_tail(),
        };
        after_number && !self.in_predicate() && !starts_clause()
    }

    fn is_misspelt_clause(&self) -> bool {
        let clauses = ["sync", "goto", "when", "loc"];
        let is_followed = || {
            let next = self.lexer.clone().next();
            next.kind == Kind::Name && !matches!(self.lexer.text(next.site), "flow" | "accepting")
        };
        (3..=5).contains(&self.text().len())
            && is_followed()
            && crate::draft::nearest(self.text(), clauses).is_some()
    }

    #[inline]
    fn operand(&mut self) -> Parsed<Term> {
        let start = self.token.site;
        if !self.at(Kind::Name) {
            self.count_part()?;
        }
        let kind = match self.token.kind {
            Kind::Name => self.named()?,
            Kind::Number => self.number()?,
            Kind::Keyword(word @ (Keyword::True | Keyword::False)) => {
                self.advance();
                TermKind::Bool(word == Keyword::True)
            }
            _ => self.compound()?,
        };
        let operand = Term { kind, site: start.to(self.last) };
        if self.at(Kind::OpenBracket) { self.items(operand) } else { Ok(operand) }
    }

    /// The indices that follow an operand.
    pub(super) fn items(&mut self, mut term: Term) -> Parsed<Term> {
        let depth = self.depth;
        while self.at(Kind::OpenBracket) {
            self.descend()?;
            let start = term.site;
            let index = self.index()?;
            term.site = start.to(self.last);
            // Only expansion can tell the member of a family from the item of an array.
            if let TermKind::Path(path) = &mut term.kind {
                path.head.site = term.site;
                path.steps.push(Step::Index(index));
            } else {
                term = Term {
                    site: term.site,
                    kind: TermKind::operation(Operator::Item, vec![term, index]),
                };
            }
        }
        self.depth = depth;
        Ok(term)
    }

    /// Terms with commas between them, up to a closing bracket.
    pub(super) fn arguments(&mut self, close: Kind, expected: &str) -> Parsed<Vec<Term>> {
        self.note_rich();
        self.descend()?;
        let mut arguments = Vec::new();
        while !self.at(close) && (arguments.is_empty() || self.eat(Kind::Comma)) && !self.at(close)
        {
            arguments.push(self.term()?);
        }
        self.depth -= 1;
        self.expect(close, expected).map(|()| arguments)
    }

    /// The digits of a binary word, after its `0`. Any but 0 counts as 1.
    fn word(&mut self) -> Parsed<TermKind> {
        self.note_rich();
        let digits: Vec<u8> =
            self.text().bytes().skip(1).map(|digit| u8::from(digit != b'0')).collect();
        let value = num_bigint::BigInt::from_radix_be(num_bigint::Sign::Plus, &digits, 2);
        let site = self.advance();
        let parts =
            [Int::from(value.unwrap_or_default()).into(), Number::from(digits.len() as i64)];
        Ok(TermKind::operation(
            Operator::Word,
            parts.map(|part| Term { kind: TermKind::Number(part), site }).into(),
        ))
    }

    #[inline]
    fn number(&mut self) -> Parsed<TermKind> {
        let text = self.text();
        let site = self.advance();
        if text == "0" && self.token.site.start == site.end && is_binary_word(self.text()) {
            return self.word();
        }
        text.parse()
            .map(TermKind::Number)
            .map_err(|error| Diagnostic::error(site, error.to_string()).into())
    }

    #[inline]
    fn named(&mut self) -> Parsed<TermKind> {
        if self.context != Context::Model && self.at_quantifier() {
            return self.quantified();
        }
        let ident = self.ident("a name")?;
        if self.eat(Kind::OpenParen) {
            return Ok(TermKind::call(
                &ident.name,
                self.arguments(Kind::CloseParen, "`,` or `)`")?,
            ));
        }
        match self.context {
            Context::Model => Ok(TermKind::Path(ident.into())),
            _ => self.named_in_predicate(ident),
        }
    }

    fn named_in_predicate(&mut self, ident: Ident) -> Parsed<TermKind> {
        let in_target = self.context == Context::Target;
        if in_target && self.eat(Kind::DoubleColon) {
            return Ok(TermKind::At([ident, self.ident("a location")?].map(Path::from).into()));
        }
        if self.eat_word("is") {
            let is_negated = self.eat(Keyword::Not);
            if is_negated {
                let text = "IMITATOR 3.4 reads `is not in` as `is in`; here it means what it says";
                self.warnings.push(warning(self.last, text).with_help("write `loc[a] <> l`"));
            }
            self.expect(Keyword::In, "`in`")?;
            return self.location_test(ident.into(), is_negated);
        }
        Ok(match ident.name.as_str() {
            "accepting" if in_target || self.context == Context::Property => TermKind::Accepting,
            "true" | "false" if in_target => TermKind::Bool(ident.name == "true"),
            _ => TermKind::Path(ident.into()),
        })
    }

    fn location_test(&mut self, automaton: Path, is_negated: bool) -> Parsed<TermKind> {
        let location = self.ident("a location")?;
        let site = automaton.site().to(location.site);
        let kind = TermKind::At(Box::new([automaton, location.into()]));
        Ok(if is_negated { negated(Term { kind, site }).kind } else { kind })
    }

    /// An operand that starts with a bracket, a prefix operator or `loc`.
    fn compound(&mut self) -> Parsed<TermKind> {
        self.descend()?;
        let in_target = self.context == Context::Target;
        let kind = if self.eat(Kind::OpenParen) {
            let open = self.last;
            let inner = self.term()?;
            self.expect(Kind::CloseParen, "`)`")
                .map_err(|fault| fault.with_related(open, "the bracket opens here"))?;
            inner.kind
        } else if self.eat(Kind::Minus) {
            TermKind::Neg(Box::new(self.operand()?))
        } else if self.eat(Keyword::Not) || (in_target && self.eat(Kind::Bang)) {
            self.signs.new_form = true;
            self.negation()?
        } else if self.context != Context::Model && self.at(Keyword::Loc) {
            let automaton = self.location_of()?;
            let is_negated = match self.token.kind {
                Kind::Compare(sign @ (Comparison::Eq | Comparison::Ne))
                | Kind::RustCompare(sign) => sign == Comparison::Ne,
                _ => return Err(self.unexpected("`=` or `<>`")),
            };
            self.advance();
            self.location_test(automaton, is_negated)?
        } else if self.eat(Kind::OpenBracket) {
            TermKind::operation(Operator::Array, self.arguments(Kind::CloseBracket, "`,` or `]`")?)
        } else {
            return Err(self.unexpected("an expression"));
        };
        self.depth -= 1;
        Ok(kind)
    }

    /// What follows `not`. A comparison is negated whole, unless it orders Booleans: `not(a) < b`.
    fn negation(&mut self) -> Parsed<TermKind> {
        let is_bracketed = self.at(Kind::OpenParen);
        let operand = self.sum()?;
        let orders = matches!(self.token.kind, Kind::Compare(it) if it != Comparison::Eq && it != Comparison::Ne);
        let is_whole = is_bracketed && orders && !matches!(operand.kind, TermKind::Chain(..));
        Ok(TermKind::Not(Box::new(if is_whole { operand } else { self.compared_with(operand)? })))
    }

    /// The automaton in `loc[automaton]`.
    pub(super) fn location_of(&mut self) -> Parsed<Path> {
        self.expect(Keyword::Loc, "`loc`")?;
        self.expect(Kind::OpenBracket, "`[`")?;
        let automaton = self.reference("an automaton")?;
        self.expect(Kind::CloseBracket, "`]`")?;
        Ok(automaton)
    }

    pub(super) fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let subject = "the expression is nested deeper";
            return Err(self.past_limit(subject, MAX_NESTING, "levels"));
        }
        Ok(())
    }
}

/// Most lists hold one item, for which `push` alone would reserve four.
#[inline]
pub(super) fn push_snugly<T>(items: &mut Vec<T>, item: T) {
    if items.is_empty() {
        items.reserve_exact(1);
    }
    items.push(item);
}

pub(super) fn is_binary_word(name: &str) -> bool {
    name.strip_prefix('b')
        .is_some_and(|bits| !bits.is_empty() && bits.bytes().all(|bit| bit.is_ascii_digit()))
}

fn is_literal(term: &Term) -> bool {
    match &term.kind {
        TermKind::Neg(operand) => is_literal(operand),
        kind => matches!(kind, TermKind::Number(_)),
    }
}

pub(super) fn negated(term: Term) -> Term {
    Term { site: term.site, kind: TermKind::Not(Box::new(term)) }
}

#[inline]
pub(in crate::formats::imi) fn compared(left: Term, comparison: Comparison, right: Term) -> Term {
    let site = left.site.to(right.site);
    Term { kind: TermKind::Compare(comparison, Box::new([left, right])), site }
}

fn joined(connective: fn(Vec<Term>) -> TermKind, parts: Vec<Term>) -> Term {
    Term { site: parts[0].site.to(parts[parts.len() - 1].site), kind: connective(parts) }
}

pub(super) fn chained(first: Term, rest: Vec<(Arithmetic, Term)>) -> Term {
    let Some((_, last)) = rest.last() else { return first };
    Term { site: first.site.to(last.site), kind: TermKind::Chain(Box::new(first), rest) }
}
