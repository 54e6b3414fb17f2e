//! Tokens as terms. Operators bind as in Rust.

use super::lex::{Kind, Lexer, Token};
use crate::draft::{Diagnostic, DiagnosticKind, Ident, Site, Term, TermKind};
use crate::network::{Arithmetic, Comparison, Unit};
use crate::number::{Number, ParseNumberError};

/// The deepest that brackets and prefix operators may nest in a text.
pub const MAX_BRACKETS: usize = 100;

const COMPARISONS: [Comparison; 6] = {
    use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
    [Lt, Le, Eq, Ne, Ge, Gt]
};
pub(super) const SUMS: [Arithmetic; 2] = [Arithmetic::Add, Arithmetic::Sub];
pub(super) const PRODUCTS: [Arithmetic; 3] =
    [Arithmetic::Mul, Arithmetic::Div, Arithmetic::Remainder];

/// Boxed, so that the frames of the recursion stay small.
pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Reads a guard, a target or a number. Sites count the bytes of `text`.
pub fn parse_term(text: &str) -> Result<Term, Diagnostic> {
    parse_term_at(text, 0)
}

/// Like [`parse_term`], for a text that starts at byte `origin` of a longer one.
pub fn parse_term_at(text: &str, origin: usize) -> Result<Term, Diagnostic> {
    whole(text, origin, "an operator", Parser::disjunction)
}

/// Reads one name, such as `x`, `x[0]` or `Node::x`, which starts at byte `origin` of a longer text.
pub fn parse_name(text: &str, origin: usize) -> Result<Ident, Diagnostic> {
    whole(text, origin, "the end of the name", |parser| {
        let (name, indices) = parser.path()?;
        let Some(index) = indices.first() else { return Ok(name) };
        Err(Diagnostic::new(
            DiagnosticKind::Syntax,
            index.site,
            "expected a whole number as the index",
        )
        .into())
    })
}

pub(super) fn whole<'a, T>(
    text: &'a str,
    origin: usize,
    continuation: &str,
    read: impl FnOnce(&mut Parser<'a>) -> Parsed<T>,
) -> Result<T, Diagnostic> {
    let mut lexer = Lexer::new(text, origin);
    let mut parser = Parser { token: lexer.next(), lexer, depth: 0 };
    let result = read(&mut parser).map_err(|error| *error)?;
    if parser.token.kind == Kind::End { Ok(result) } else { Err(*parser.expected(continuation)) }
}

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The next token.
    pub token: Token<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn advance(&mut self) -> Token<'a> {
        std::mem::replace(&mut self.token, self.lexer.next())
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.token.text == symbol;
        if found {
            self.advance();
        }
        found
    }

    pub fn close(&mut self, bracket: &str) -> Parsed<Site> {
        let site = self.token.site;
        if self.eat(bracket) { Ok(site) } else { Err(self.expected(&format!("`{bracket}`"))) }
    }

    pub fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let Token { kind, text, site } = self.token;
        let found: String = text.escape_debug().take(40).collect();
        let found =
            if kind == Kind::End { "the end of the text".into() } else { format!("`{found}`") };
        let mut error = Diagnostic::new(
            DiagnosticKind::Syntax,
            site,
            format!("expected {wanted}, found {found}"),
        );
        let hint = match text {
            "=" => Some("compare with `==`"),
            ":=" => Some("assign with `=`"),
            "<>" => Some("write `!=`"),
            "&" | "and" => Some("write `&&`"),
            "|" | "or" => Some("write `||`"),
            "=>" => Some("write `>=` to compare, or `!a || b` for an implication"),
            "." | ":" => Some("a location is written `Automaton::Location`"),
            _ if kind == Kind::Word && wanted.starts_with("an operator") => {
                Some("a product needs its `*`, as in `2*p`")
            }
            _ => None,
        };
        error.help = hint.map(String::from);
        Box::new(error)
    }

    pub fn disjunction(&mut self) -> Parsed<Term> {
        self.joined("||", TermKind::Any, |this| this.joined("&&", TermKind::All, Self::comparison))
    }

    fn joined(
        &mut self,
        symbol: &str,
        join: fn(Vec<Term>) -> TermKind,
        operand: fn(&mut Self) -> Parsed<Term>,
    ) -> Parsed<Term> {
        let first = operand(self)?;
        if self.token.text != symbol {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat(symbol) {
            operands.push(operand(self)?);
        }
        let site = operands[0].site.to(operands[operands.len() - 1].site);
        Ok(Term { kind: join(operands), site })
    }

    fn comparison(&mut self) -> Parsed<Term> {
        let next = |this: &Self| COMPARISONS.into_iter().find(|it| it.symbol() == this.token.text);
        let left = self.sum()?;
        let Some(comparison) = next(self) else { return Ok(left) };
        self.advance();
        let right = self.sum()?;
        if next(self).is_some() {
            let message = "comparisons cannot be chained";
            let error = Diagnostic::new(DiagnosticKind::Syntax, self.token.site, message);
            return Err(error.with_help("write `a < b && b < c`").into());
        }
        let site = left.site.to(right.site);
        Ok(Term { kind: TermKind::Compare(comparison, Box::new([left, right])), site })
    }

    fn chain(
        &mut self,
        operators: &[Arithmetic],
        operand: fn(&mut Self) -> Parsed<Term>,
    ) -> Parsed<Term> {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = operators.iter().find(|it| self.eat(it.symbol())) {
            rest.push((*operator, operand(self)?));
        }
        let Some((_, last)) = rest.last() else { return Ok(first) };
        Ok(Term { site: first.site.to(last.site), kind: TermKind::Chain(Box::new(first), rest) })
    }

    /// Reads what stands within the bracket or after the sign at `site`.
    pub fn nested<T>(
        &mut self,
        site: Site,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.depth == MAX_BRACKETS {
            let message =
                format!("this expression nests deeper than the limit of {MAX_BRACKETS} levels");
            let error = Diagnostic::new(DiagnosticKind::Limit, site, message);
            return Err(error.with_help("write it with fewer levels").into());
        }
        self.depth += 1;
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }

    /// Whether a word stands as a keyword, and not as a name.
    pub fn at_keyword(&self, word: &str) -> bool {
        let next = self.lexer.clone().next();
        self.token.text == word
            && (matches!(next.kind, Kind::Word | Kind::Number) || matches!(next.text, "(" | "!"))
    }

    /// Any number of items with commas between them, up to a closing bracket, whose site is given too.
    pub fn list<T>(
        &mut self,
        closing: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<(Vec<T>, Site)> {
        let mut items = Vec::new();
        while self.token.text != closing {
            items.push(self.nested(self.token.site, item)?);
            if !self.eat(",") {
                break;
            }
        }
        Ok((items, self.close(closing)?))
    }

    pub fn sum(&mut self) -> Parsed<Term> {
        self.chain(&SUMS, |this| this.chain(&PRODUCTS, Self::unary))
    }

    fn unary(&mut self) -> Parsed<Term> {
        if !matches!(self.token.text, "(" | "-" | "!") {
            return self.primary();
        }
        let Token { text, site, .. } = self.advance();
        let inner = self.nested(site, if text == "(" { Self::disjunction } else { Self::unary })?;
        Ok(match text {
            "(" => Term { site: site.to(self.close(")")?), kind: inner.kind },
            "-" => Term { site: site.to(inner.site), kind: TermKind::Neg(Box::new(inner)) },
            _ => Term { site: site.to(inner.site), kind: TermKind::Not(Box::new(inner)) },
        })
    }

    fn primary(&mut self) -> Parsed<Term> {
        let Token { kind, text, site } = self.token;
        match kind {
            Kind::Number => {
                let amount = self.number()?;
                Ok(
                    match Unit::named(self.token.text).filter(|_| self.token.site.start == site.end)
                    {
                        Some(unit) => Term {
                            kind: TermKind::Duration(amount, unit),
                            site: site.to(self.advance().site),
                        },
                        None => Term { kind: TermKind::Number(amount), site },
                    },
                )
            }
            Kind::Word if self.at_keyword("if") => self.nested(site, Self::conditional),
            Kind::Word if self.eat("true") || self.eat("false") => {
                Ok(Term { kind: TermKind::Bool(text == "true"), site })
            }
            Kind::Word => self.named(),
            Kind::Symbol | Kind::End => Err(self.expected("a name, a number or `(`")),
        }
    }

    fn number(&mut self) -> Parsed<Number> {
        let Token { text, site, .. } = self.advance();
        let read = if text.contains('_') { text.replace('_', "").parse() } else { text.parse() };
        read.map_err(|error: ParseNumberError| {
            let too_long = error == ParseNumberError::TooLong;
            let kind = if too_long { DiagnosticKind::Limit } else { DiagnosticKind::Syntax };
            Diagnostic::new(kind, site, error.to_string()).into()
        })
    }

    /// `if a { b } else { c }`
    fn conditional(&mut self) -> Parsed<Term> {
        let (start, condition) = (self.advance().site, self.disjunction()?);
        let branch = |this: &mut Self| -> Parsed<Term> {
            this.close("{")?;
            let value = this.disjunction()?;
            Ok(Term { site: value.site.to(this.close("}")?), ..value })
        };
        let then = branch(self)?;
        self.close("else")?;
        let otherwise = if self.at_keyword("if") { self.primary()? } else { branch(self)? };
        Ok(Term {
            site: start.to(otherwise.site),
            kind: TermKind::If([condition, then, otherwise].into()),
        })
    }

    /// A name, a location test or a call.
    fn named(&mut self) -> Parsed<Term> {
        let mut indices = Vec::new();
        let first = self.member(&mut indices)?;
        let second = self.eat("::").then(|| self.member(&mut indices)).transpose()?;
        let mut name = joined(&first, second.as_ref());
        let is_method = self.token.text == "." && self.at_method();
        if is_method {
            self.advance();
            name.name = format!("{}.{}", name.name, self.advance().text).into();
        }
        let term = if self.eat("(") {
            let (arguments, end) = self.list(")", Self::disjunction)?;
            Term { kind: TermKind::Call((name.name, arguments).into()), site: name.site.to(end) }
        } else {
            let kind = second
                .map_or(TermKind::Name(name.name), |second| TermKind::At([first, second].into()));
            Term { kind, site: name.site }
        };
        Ok(if indices.is_empty() {
            term
        } else {
            Term { site: term.site, kind: TermKind::Indexed(term.into(), indices) }
        })
    }

    fn at_method(&self) -> bool {
        let mut ahead = self.lexer.clone();
        ahead.next().kind == Kind::Word && ahead.next().text == "("
    }

    /// A name that may be an automaton's own, and the indices that stand in it as `#`.
    fn path(&mut self) -> Parsed<(Ident, Vec<Term>)> {
        let mut indices = Vec::new();
        let first = self.member(&mut indices)?;
        let second = self.eat("::").then(|| self.member(&mut indices)).transpose()?;
        Ok((joined(&first, second.as_ref()), indices))
    }

    pub fn word(&mut self) -> Parsed<Ident> {
        if self.token.kind != Kind::Word {
            return Err(self.expected("a name"));
        }
        let Token { text, site, .. } = self.advance();
        Ok(Ident { name: text.strip_prefix("r#").unwrap_or(text).into(), site })
    }

    /// A name with its indices. Each that is not a plain integer goes to `indices`.
    fn member(&mut self, indices: &mut Vec<Term>) -> Parsed<Ident> {
        let mut ident = self.word()?;
        while self.eat("[") {
            let index = self.nested(ident.site, Self::disjunction)?;
            let written = match &index.kind {
                TermKind::Number(value) if value.is_integer() => value.to_string(),
                TermKind::Neg(inner)
                    if let TermKind::Number(value) = &inner.kind
                        && value.is_integer() =>
                {
                    (-value).to_string()
                }
                _ => {
                    indices.push(index);
                    "#".into()
                }
            };
            ident = Ident {
                name: format!("{}[{written}]", ident.name).into(),
                site: ident.site.to(self.close("]")?),
            };
        }
        Ok(ident)
    }
}

/// `first::second`
pub(super) fn joined(first: &Ident, second: Option<&Ident>) -> Ident {
    second.map_or_else(
        || first.clone(),
        |second| Ident {
            name: format!("{}::{}", first.name, second.name).into(),
            site: first.site.to(second.site),
        },
    )
}
