//! Terms, with Rust's precedence, and the ranges and loops that are made of them.

use super::cursor::{Parsed, Parser};
use crate::draft::{
    Binder, Call, Callee, Diagnostic, Dimension, Loop, Path, Quantifier, Range, Site, Step, Term,
    TermKind,
};
use crate::network::{Arithmetic, Comparison};
use crate::syntax::Bracket::{Curly, Round, Square};
use crate::syntax::TokenKind;
use crate::syntax::literal::literal;

/// The most indices of one loop, or dimensions of one family.
pub(super) const MAX_BINDERS: usize = 8;

impl Parser<'_> {
    /// An expression where `=`, `&` and `|` can only be slips.
    pub(super) fn condition(&mut self) -> Parsed<Term> {
        let term = self.term()?;
        let (slip, purpose) = match self.text(0) {
            slip @ "=" => (slip, "compare"),
            slip @ ("&" | "|") => (slip, "join conditions"),
            _ => return Ok(term),
        };
        let help = format!("write `{slip}{slip}` to {purpose}");
        Err(self.error_with_help(self.here(), format!("unexpected `{slip}`"), help))
    }

    pub(super) fn term(&mut self) -> Parsed<Term> {
        self.joined("||", TermKind::Any, |parser| {
            parser.joined("&&", TermKind::All, Self::comparison)
        })
    }

    fn joined(
        &mut self,
        mark: &str,
        join: fn(Vec<Term>) -> TermKind,
        operand: fn(&mut Self) -> Parsed<Term>,
    ) -> Parsed<Term> {
        let start = self.here();
        let first = operand(self)?;
        if self.text(0) != mark {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat(mark) {
            operands.push(operand(self)?);
        }
        Ok(self.node(start, join(operands)))
    }

    fn comparison(&mut self) -> Parsed<Term> {
        let start = self.here();
        let left = self.sum()?;
        let Some(comparison) = comparison(self.text(0)) else { return Ok(left) };
        self.bump();
        let right = self.sum()?;
        if self::comparison(self.text(0)).is_some() {
            let help = "join two of them with `&&`";
            return Err(self.error_with_help(self.here(), "comparisons cannot be chained", help));
        }
        Ok(self.node(start, TermKind::Compare(comparison, Box::new([left, right]))))
    }

    pub(super) fn sum(&mut self) -> Parsed<Term> {
        self.chain(&["+", "-"], |parser| parser.chain(&["*", "/", "%"], Self::signed))
    }

    fn chain(&mut self, marks: &[&str], operand: fn(&mut Self) -> Parsed<Term>) -> Parsed<Term> {
        let start = self.here();
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = arithmetic(self.text(0))
            && marks.contains(&self.text(0))
        {
            self.bump();
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.node(start, TermKind::Chain(first.into(), rest))
        })
    }

    fn signed(&mut self) -> Parsed<Term> {
        if self.depth >= self.max_nesting + usize::from(self.is_fragment) {
            return Err(self.too_deep());
        }
        let start = self.here();
        self.depth += 1;
        let kind = if self.eat("-") {
            self.signed().map(|operand| TermKind::Neg(operand.into()))
        } else if self.eat("!") {
            self.signed().map(|operand| TermKind::Not(operand.into()))
        } else {
            self.atom()
        };
        self.depth -= 1;
        Ok(self.node(start, kind?))
    }

    fn atom(&mut self) -> Parsed<TermKind> {
        match self.kind(0) {
            Some(TokenKind::Literal(text)) => Ok(self.token_as(|parser, site| {
                if text.starts_with('.') && !parser.is_fragment {
                    return Err(Diagnostic::error(site, "a decimal point needs a digit before it"));
                }
                literal(text, site)
            })),
            Some(TokenKind::Open(Curly, _)) => {
                Ok(self
                    .token_as(|parser, site| (parser.host)(site).map(|()| TermKind::Given(site))))
            }
            _ if self.text(0) == "if" && self.starts_condition(1) => self.conditional(),
            Some(TokenKind::Open(Round, _)) => Ok(self.within(Round, Self::condition)?.kind),
            Some(TokenKind::Open(Square, _)) => {
                self.within(Square, |parser| parser.list(Self::term)).map(TermKind::List)
            }
            _ if matches!(self.text(0), "all" | "any" | "sum")
                && self.opens(1, Round)
                && self.text(3) == "in" =>
            {
                self.quantified()
            }
            _ if self.is_name(0) && self.opens(1, Round) => {
                let name = self.ident("a function")?.name;
                self.call(Callee::Function(name))
            }
            _ if self.eat("true") => Ok(TermKind::Bool(true)),
            _ if self.eat("false") => Ok(TermKind::Bool(false)),
            _ => {
                // A target is written by someone who may not know what else an expression can be.
                let what =
                    if self.is_fragment { "a name, a number or `(`" } else { "an expression" };
                let path = self.qualified_path(what)?;
                if !self.eat(".") {
                    return Ok(TermKind::Path(path));
                }
                let method = self.ident("a method, as in `len()`")?;
                if !self.opens(0, Round) {
                    let help =
                        "a location is written `Automaton::Location`, and a method `queue.len()`";
                    return Err(self.error_with_help(method.site, "expected `(` after this", help));
                }
                self.call(Callee::Method(path, method))
            }
        }
    }

    /// Steps over a token or a group, and gives what `read` makes of it. An error there spoils
    /// nothing else.
    fn token_as(
        &mut self,
        read: impl FnOnce(&Self, Site) -> Result<TermKind, Diagnostic>,
    ) -> TermKind {
        let start = self.here();
        self.bump();
        read(self, self.since(start)).unwrap_or_else(|error| {
            self.faults.add(error);
            TermKind::Faulty
        })
    }

    /// Whether what follows an `if` makes that a keyword, and not a name.
    fn starts_condition(&self, offset: usize) -> bool {
        let is_clause =
            matches!(self.text(offset), "do" | "on" | "when" | "stop" | "rate" | "while" | "if");
        (self.is_name(offset) && (self.is_fragment || !is_clause))
            || self.text(offset) == "!"
            || self.opens(offset, Round)
            || matches!(self.kind(offset), Some(TokenKind::Literal(_)))
    }

    /// `if a { b } else { c }`
    fn conditional(&mut self) -> Parsed<TermKind> {
        self.bump();
        let (condition, then) = (self.condition()?, self.within(Curly, Self::condition)?);
        self.expect("else")?;
        let otherwise = if self.text(0) == "if" {
            self.signed()?
        } else {
            self.within(Curly, Self::condition)?
        };
        Ok(TermKind::If([condition, then, otherwise].into()))
    }

    fn call(&mut self, callee: Callee) -> Parsed<TermKind> {
        let arguments = self.within(Round, |parser| parser.any_number(Self::condition))?;
        Ok(TermKind::Call(Call { callee, arguments }.into()))
    }

    fn quantified(&mut self) -> Parsed<TermKind> {
        let quantifier = match self.text(0) {
            "all" => Quantifier::All,
            "any" => Quantifier::Any,
            _ => Quantifier::Sum,
        };
        self.bump();
        self.within(Round, |parser| {
            let head = parser.loop_head()?;
            parser.expect(":")?;
            Ok(TermKind::Quantified(quantifier, Box::new((head, parser.condition()?))))
        })
    }

    /// A name with its indices.
    pub(super) fn path(&mut self, what: &str) -> Parsed<Path> {
        let mut path = Path::from(self.ident(what)?);
        while self.opens(0, Square) {
            path.steps.push(Step::Index(self.within(Square, Self::term)?));
        }
        path.head.site = self.since(path.head.site);
        Ok(path)
    }

    /// A path, and perhaps `::` and another.
    pub(super) fn qualified_path(&mut self, what: &str) -> Parsed<Path> {
        let mut path = self.path(what)?;
        if self.eat("::") {
            let inner = self.path("a location")?;
            path.steps.push(Step::Inner(inner.head));
            path.steps.extend(inner.steps);
        }
        Ok(path)
    }

    /// `i in 0..N, j in 0..N if i != j`
    pub(super) fn loop_head(&mut self) -> Parsed<Loop> {
        let binders = self.list(Self::binder)?;
        if binders.len() > MAX_BINDERS {
            let message = format!("a loop may have at most {MAX_BINDERS} indices");
            return Err(self.error(binders[MAX_BINDERS].range.site, message));
        }
        Ok(Loop { binders, filter: self.introduced("if", Self::condition)? })
    }

    fn binder(&mut self) -> Parsed<Binder> {
        let ident = self.ident("an index, as in `i in 0..N`")?;
        self.expect("in")?;
        Ok(Binder { ident, range: self.range()? })
    }

    /// What stands in the brackets of a family's declaration: `N`, `1..=N` or `i in 0..N`.
    pub(super) fn dimension(&mut self) -> Parsed<Dimension> {
        if self.is_name(0) && self.text(1) == "in" {
            return self
                .binder()
                .map(|Binder { ident, range }| Dimension::Range(Some(ident), range));
        }
        let first = self.sum()?;
        let site = first.site;
        let range =
            if self.at_end() { Range::below(first) } else { self.range_from(Some(first), site)? };
        Ok(Dimension::Range(None, range))
    }

    pub(super) fn range(&mut self) -> Parsed<Range> {
        let site = self.here();
        let start = (!self.text(0).starts_with("..")).then(|| self.sum()).transpose()?;
        self.range_from(start, site)
    }

    fn range_from(&mut self, start: Option<Term>, site: Site) -> Parsed<Range> {
        let inclusive = self.eat("..=");
        if !inclusive && !self.eat("..") {
            return Err(self.expected("`..` or `..=`"));
        }
        let open = !inclusive && (self.at_end() || matches!(self.text(0), ";" | "," | "=" | ":"));
        let end = (!open).then(|| self.sum()).transpose()?;
        Ok(Range { start, end, inclusive, site: self.since(site) })
    }

    pub(super) fn node(&self, start: Site, kind: TermKind) -> Term {
        Term { kind, site: self.since(start) }
    }
}

fn comparison(mark: &str) -> Option<Comparison> {
    Some(match mark {
        "<" => Comparison::Lt,
        "<=" => Comparison::Le,
        "==" => Comparison::Eq,
        "!=" => Comparison::Ne,
        ">=" => Comparison::Ge,
        ">" => Comparison::Gt,
        _ => return None,
    })
}

pub(super) fn arithmetic(mark: &str) -> Option<Arithmetic> {
    Some(match mark {
        "+" => Arithmetic::Add,
        "-" => Arithmetic::Sub,
        "*" => Arithmetic::Mul,
        "/" => Arithmetic::Div,
        "%" => Arithmetic::Remainder,
        _ => return None,
    })
}
