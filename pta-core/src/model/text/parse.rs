//! Tokens as terms. Operators bind as in Rust.

use super::lex::{Kind, Lexer, Token};
use crate::model::draft::{Ident, Site, Term, TermKind};
use crate::model::{Arithmetic, Comparison, Diagnostic, DiagnosticKind};
use crate::number::{Number, ParseNumberError};

/// The deepest that brackets and prefix operators may nest in a text.
pub const MAX_BRACKETS: usize = 100;

const COMPARISONS: [Comparison; 6] = {
    use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
    [Lt, Le, Eq, Ne, Ge, Gt]
};
const SUMS: [Arithmetic; 2] = [Arithmetic::Add, Arithmetic::Sub];
const PRODUCTS: [Arithmetic; 3] = [Arithmetic::Mul, Arithmetic::Div, Arithmetic::Remainder];

/// Boxed, so that the frames of the recursion stay small.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Reads a guard, a target or a number. Sites count the bytes of `text`.
pub fn parse_term(text: &str) -> Result<Term, Diagnostic> {
    parse_term_at(text, 0)
}

/// Like [`parse_term`], for a text that starts at byte `origin` of a longer one.
pub fn parse_term_at(text: &str, origin: usize) -> Result<Term, Diagnostic> {
    whole(text, origin, "an operator", Parser::disjunction)
}

/// Reads assignments such as `x = 0; n += 1`, which start at byte `origin` of a longer text.
pub fn parse_updates_at(text: &str, origin: usize) -> Result<Vec<(Ident, Term)>, Diagnostic> {
    whole(text, origin, "an operator or `;`", |parser| {
        let mut updates = Vec::new();
        while parser.token.kind != Kind::End {
            updates.push(parser.update()?);
            if !parser.eat(";") {
                break;
            }
        }
        Ok(updates)
    })
}

/// Reads one name, such as `x` or `x[0]`, which starts at byte `origin` of a longer text.
pub fn parse_name(text: &str, origin: usize) -> Result<Ident, Diagnostic> {
    whole(text, origin, "the end of the name", Parser::name)
}

fn whole<'a, T>(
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

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The next token.
    token: Token<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Token<'a> {
        std::mem::replace(&mut self.token, self.lexer.next())
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let found = self.token.text == symbol;
        if found {
            self.advance();
        }
        found
    }

    fn close(&mut self, bracket: &str) -> Parsed<Site> {
        let site = self.token.site;
        if self.eat(bracket) { Ok(site) } else { Err(self.expected(&format!("`{bracket}`"))) }
    }

    fn expected(&self, wanted: &str) -> Box<Diagnostic> {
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

    fn update(&mut self) -> Parsed<(Ident, Term)> {
        let target = self.name()?;
        let written = self.token.text.strip_suffix('=');
        let operator = SUMS.into_iter().chain(PRODUCTS).find(|it| Some(it.symbol()) == written);
        if operator.is_none() && written != Some("") {
            return Err(self.expected("`=`, `+=` or `-=`"));
        }
        self.advance();
        let value = self.disjunction()?;
        let Some(operator) = operator else { return Ok((target, value)) };
        let old = Term { kind: TermKind::Name(target.name.clone()), site: target.site };
        let site = target.site.to(value.site);
        Ok((target, Term { kind: TermKind::Chain(Box::new(old), vec![(operator, value)]), site }))
    }

    fn disjunction(&mut self) -> Parsed<Term> {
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
        let sum = |this: &mut Self| this.chain(&SUMS, |this| this.chain(&PRODUCTS, Self::unary));
        let next = |this: &Self| COMPARISONS.into_iter().find(|it| it.symbol() == this.token.text);
        let left = sum(self)?;
        let Some(comparison) = next(self) else { return Ok(left) };
        self.advance();
        let right = sum(self)?;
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

    fn unary(&mut self) -> Parsed<Term> {
        if !matches!(self.token.text, "(" | "-" | "!") {
            return self.primary();
        }
        let Token { text, site, .. } = self.advance();
        if self.depth == MAX_BRACKETS {
            let message =
                format!("this expression nests deeper than the limit of {MAX_BRACKETS} levels");
            let error = Diagnostic::new(DiagnosticKind::Limit, site, message);
            return Err(error.with_help("write it with fewer levels").into());
        }
        self.depth += 1;
        let inner = if text == "(" { self.disjunction() } else { self.unary() }?;
        self.depth -= 1;
        Ok(match text {
            "(" => Term { site: site.to(self.close(")")?), kind: inner.kind },
            "-" => Term { site: site.to(inner.site), kind: TermKind::Neg(Box::new(inner)) },
            _ => Term { site: site.to(inner.site), kind: TermKind::Not(Box::new(inner)) },
        })
    }

    fn primary(&mut self) -> Parsed<Term> {
        let Token { kind, text, site } = self.token;
        match kind {
            Kind::Number => Ok(Term { kind: TermKind::Number(self.number()?), site }),
            Kind::Word if self.eat("true") || self.eat("false") => {
                Ok(Term { kind: TermKind::Bool(text == "true"), site })
            }
            Kind::Word => {
                let first = self.name()?;
                if !self.eat("::") {
                    return Ok(Term { kind: TermKind::Name(first.name), site: first.site });
                }
                let location = self.name()?;
                Ok(Term {
                    site: site.to(location.site),
                    kind: TermKind::At(Box::new([first, location])),
                })
            }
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

    fn name(&mut self) -> Parsed<Ident> {
        if self.token.kind != Kind::Word {
            return Err(self.expected("a name"));
        }
        let Token { text, mut site, .. } = self.advance();
        let word = text.strip_prefix("r#").unwrap_or(text);
        if self.token.text != "[" {
            return Ok(Ident { name: word.into(), site });
        }
        let mut name = word.to_owned();
        while self.eat("[") {
            let negative = self.eat("-");
            if self.token.kind != Kind::Number || self.token.text.contains('.') {
                return Err(self.expected("a whole number as the index"));
            }
            let index = self.number()?;
            name += &format!("[{}]", if negative { -index } else { index });
            site = site.to(self.close("]")?);
        }
        Ok(Ident { name: name.into(), site })
    }
}
