//! Expressions: guards, values and predicates.

use super::{Context, Parsed, Parser};
use crate::imi::lexer::{Keyword, Kind};
use crate::imi::limits::MAX_NESTING;
use crate::imi::message::Remark;
use crate::model::draft::{Ident, Term, TermKind};
use crate::model::{Arithmetic, Comparison};
use crate::number::Number;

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

    fn comparison(&mut self) -> Parsed<Term> {
        let left = self.sum()?;
        let comparison = match self.token.kind {
            Kind::Compare(comparison) => comparison,
            Kind::RustCompare(comparison) if self.context == Context::Target => comparison,
            Kind::Keyword(Keyword::In) if self.in_predicate() => return self.interval(left),
            _ => return Ok(left),
        };
        self.advance();
        let term = compared(left, comparison, self.sum()?);
        if let Kind::Compare(_) = self.token.kind {
            let fault = Remark::error(self.token.site, "comparisons cannot be chained");
            return Err(fault.help("write `a < b & b < c`").into());
        }
        Ok(term)
    }

    /// `value in [low, high]`.
    fn interval(&mut self, value: Term) -> Parsed<Term> {
        let start = value.site;
        // The value is copied, so nested intervals would double at each level.
        if !is_arithmetic(&value) {
            return Err(Remark::error(start, "only a number can lie in an interval").into());
        }
        self.advance();
        self.expect(Kind::OpenBracket, "`[`")?;
        let low = compared(value.clone(), Comparison::Ge, self.sum()?);
        if !self.eat(Kind::DotDot) {
            self.expect(Kind::Comma, "`,` or `..`")?;
        }
        let high = compared(value, Comparison::Le, self.sum()?);
        self.expect(Kind::CloseBracket, "`]`")?;
        Ok(Term { kind: TermKind::All(vec![low, high]), site: start.to(self.last) })
    }

    #[inline]
    fn sum(&mut self) -> Parsed<Term> {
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
                        let fault = Remark::error(self.token.site, "this product is ambiguous");
                        return Err(fault.help("write `a / (2 * b)` or `a / 2 * b`").into());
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
            "and" | "or" => true,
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
            && crate::model::nearest(self.text(), clauses).is_some()
    }

    #[inline]
    fn operand(&mut self) -> Parsed<Term> {
        let start = self.token.site;
        if !self.at(Kind::Name) {
            self.count_part()?;
        }
        let kind = match self.token.kind {
            Kind::Name => self.named()?,
            Kind::Number => TermKind::Number(self.number()?),
            Kind::Keyword(word @ (Keyword::True | Keyword::False)) => {
                self.advance();
                TermKind::Bool(word == Keyword::True)
            }
            _ => self.compound()?,
        };
        Ok(Term { kind, site: start.to(self.last) })
    }

    #[inline]
    fn number(&mut self) -> Parsed<Number> {
        let text = self.text();
        let site = self.advance();
        if text == "0" && self.token.site.start == site.end && is_binary_word(self.text()) {
            return Err(self.unsupported("a binary word"));
        }
        text.parse::<Number>().map_err(|error| Remark::error(site, error.to_string()).into())
    }

    #[inline]
    fn named(&mut self) -> Parsed<TermKind> {
        let ident = self.ident("a name")?;
        self.refuse_call_or_index(&ident)?;
        match self.context {
            Context::Model => Ok(TermKind::Name(ident.name)),
            _ => self.named_in_predicate(ident),
        }
    }

    #[inline]
    pub(super) fn refuse_call_or_index(&self, ident: &Ident) -> Parsed<()> {
        let construct = match self.token.kind {
            Kind::OpenParen => "a call of the function",
            Kind::OpenBracket => "an index into the array",
            _ => return Ok(()),
        };
        Err(self.unsupported(&format!("{construct} `{}`", ident.name)).at(ident.site).into())
    }

    fn named_in_predicate(&mut self, ident: Ident) -> Parsed<TermKind> {
        let in_target = self.context == Context::Target;
        if in_target && self.eat(Kind::DoubleColon) {
            return Ok(TermKind::At(Box::new([ident, self.ident("a location")?])));
        }
        if self.eat_word("is") {
            let is_negated = self.eat(Keyword::Not);
            if is_negated {
                let text = "IMITATOR 3.4 reads `is not in` as `is in`; here it means what it says";
                self.warnings.push(Remark::warning(self.last, text).help("write `loc[a] <> l`"));
            }
            self.expect(Keyword::In, "`in`")?;
            return self.location_test(ident, is_negated);
        }
        Ok(match ident.name.as_str() {
            "accepting" if in_target || self.context == Context::Property => TermKind::Accepting,
            "true" | "false" if in_target => TermKind::Bool(ident.name == "true"),
            _ => TermKind::Name(ident.name),
        })
    }

    fn location_test(&mut self, automaton: Ident, is_negated: bool) -> Parsed<TermKind> {
        let location = self.ident("a location")?;
        let site = automaton.site.to(location.site);
        let kind = TermKind::At(Box::new([automaton, location]));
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
                .map_err(|fault| fault.related(open, "the bracket opens here"))?;
            inner.kind
        } else if self.eat(Kind::Minus) {
            TermKind::Neg(Box::new(self.operand()?))
        } else if self.eat(Keyword::Not) || (in_target && self.eat(Kind::Bang)) {
            // `not(a) = b` is read as `not(a = b)`, which is the same for Booleans.
            self.signs.new_form = true;
            TermKind::Not(Box::new(self.comparison()?))
        } else if self.context != Context::Model && self.at(Keyword::Loc) {
            let automaton = self.location_of()?;
            let is_negated = match self.token.kind {
                Kind::Compare(sign @ (Comparison::Eq | Comparison::Ne))
                | Kind::RustCompare(sign) => sign == Comparison::Ne,
                _ => return Err(self.unexpected("`=` or `<>`")),
            };
            self.advance();
            self.location_test(automaton, is_negated)?
        } else if self.at(Kind::OpenBracket) {
            return Err(self.unsupported("an array"));
        } else {
            return Err(self.unexpected("an expression"));
        };
        self.depth -= 1;
        Ok(kind)
    }

    /// The automaton in `loc[automaton]`.
    pub(super) fn location_of(&mut self) -> Parsed<Ident> {
        self.expect(Keyword::Loc, "`loc`")?;
        self.expect(Kind::OpenBracket, "`[`")?;
        let automaton = self.ident("an automaton")?;
        self.expect(Kind::CloseBracket, "`]`")?;
        Ok(automaton)
    }

    fn descend(&mut self) -> Parsed<()> {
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

fn is_binary_word(name: &str) -> bool {
    name.strip_prefix('b')
        .is_some_and(|bits| !bits.is_empty() && bits.bytes().all(|bit| b"01".contains(&bit)))
}

fn is_literal(term: &Term) -> bool {
    match &term.kind {
        TermKind::Neg(operand) => is_literal(operand),
        kind => matches!(kind, TermKind::Number(_)),
    }
}

fn is_arithmetic(term: &Term) -> bool {
    match &term.kind {
        TermKind::Neg(operand) => is_arithmetic(operand),
        TermKind::Chain(first, rest) => {
            is_arithmetic(first) && rest.iter().all(|(_, operand)| is_arithmetic(operand))
        }
        kind => matches!(kind, TermKind::Number(_) | TermKind::Name(_)),
    }
}

fn negated(term: Term) -> Term {
    Term { site: term.site, kind: TermKind::Not(Box::new(term)) }
}

#[inline]
pub(super) fn compared(left: Term, comparison: Comparison, right: Term) -> Term {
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
