//! Expressions, with Rust's precedence, and the ranges and loops that are made of them.

use proc_macro2::Delimiter::{Bracket, Parenthesis};
use pta_core::model::draft::Site;
use pta_core::model::{Arithmetic, Comparison};
use pta_core::number::Number;

use super::cursor::{Parsed, Parser};
use crate::syntax::{Binder, Expr, ExprKind, Fold, Loop, Path, Range};
use crate::tokens::{Kind, MAX_NESTING};

/// The most indices of one loop, or dimensions of one family.
pub const MAX_BINDERS: usize = 8;

impl Parser<'_> {
    /// An expression where `=`, `&` and `|` can only be slips.
    pub fn condition(&mut self) -> Parsed<Expr> {
        let expr = self.expr()?;
        let (slip, purpose) = match self.text(0) {
            slip @ "=" => (slip, "compare"),
            slip @ ("&" | "|") => (slip, "join conditions"),
            _ => return Ok(expr),
        };
        let message = format!("unexpected `{slip}`\nhelp: write `{slip}{slip}` to {purpose}");
        Err(self.error(self.here(), message))
    }

    pub fn expr(&mut self) -> Parsed<Expr> {
        self.joined("||", ExprKind::Any, |parser| {
            parser.joined("&&", ExprKind::All, Self::comparison)
        })
    }

    fn joined(
        &mut self,
        mark: &str,
        join: fn(Vec<Expr>) -> ExprKind,
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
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

    fn comparison(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let left = self.sum()?;
        let Some(comparison) = comparison(self.text(0)) else { return Ok(left) };
        self.bump();
        let right = self.sum()?;
        if self::comparison(self.text(0)).is_some() {
            let message = "comparisons cannot be chained\nhelp: join two of them with `&&`";
            return Err(self.error(self.here(), message));
        }
        Ok(self.node(start, ExprKind::Compare(comparison, Box::new([left, right]))))
    }

    pub fn sum(&mut self) -> Parsed<Expr> {
        self.chain(&["+", "-"], |parser| parser.chain(&["*", "/", "%"], Self::signed))
    }

    fn chain(&mut self, marks: &[&str], operand: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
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
            self.node(start, ExprKind::Chain(first.into(), rest))
        })
    }

    fn signed(&mut self) -> Parsed<Expr> {
        if self.depth >= MAX_NESTING {
            return Err(self.too_deep());
        }
        let start = self.here();
        self.depth += 1;
        let kind = if self.eat("-") {
            self.signed().map(|operand| ExprKind::Neg(operand.into()))
        } else if self.eat("!") {
            self.signed().map(|operand| ExprKind::Not(operand.into()))
        } else {
            self.atom()
        };
        self.depth -= 1;
        Ok(self.node(start, kind?))
    }

    fn atom(&mut self) -> Parsed<ExprKind> {
        match self.kind(0) {
            Some(Kind::Literal(text)) => {
                let site = self.here();
                self.bump();
                Ok(number(text).map(ExprKind::Number).unwrap_or_else(|message| {
                    self.error(site, message);
                    ExprKind::Faulty
                }))
            }
            Some(Kind::Open(Parenthesis, _)) => Ok(self.within(Parenthesis, Self::condition)?.kind),
            Some(Kind::Open(Bracket, _)) => {
                self.within(Bracket, |parser| parser.list(Self::expr)).map(ExprKind::Table)
            }
            _ if self.is_name(0) && self.opens(1, Parenthesis) => self.fold(),
            _ if self.eat("true") => Ok(ExprKind::Bool(true)),
            _ if self.eat("false") => Ok(ExprKind::Bool(false)),
            _ => {
                let path = self.path("an expression")?;
                Ok(match self.introduced("::", |parser| parser.path("a location"))? {
                    Some(location) => ExprKind::At(Box::new([path, location])),
                    None => ExprKind::Path(path),
                })
            }
        }
    }

    fn fold(&mut self) -> Parsed<ExprKind> {
        let fold = match self.text(0) {
            "all" => Fold::All,
            "any" => Fold::Any,
            "sum" => Fold::Sum,
            _ => {
                let message = "only `all`, `any` and `sum` take parentheses\n\
                               help: write `x[i]` for a member of a family, `a * (b)` for a product";
                return Err(self.error(self.here(), message));
            }
        };
        self.bump();
        self.within(Parenthesis, |parser| {
            let head = parser.loop_head()?;
            parser.expect(":")?;
            Ok(ExprKind::Fold(fold, Box::new((head, parser.condition()?))))
        })
    }

    pub fn path(&mut self, what: &str) -> Parsed<Path> {
        let ident = self.ident(what)?;
        let mut indices = Vec::new();
        while self.opens(0, Bracket) {
            indices.push(self.within(Bracket, Self::expr)?);
        }
        Ok(Path { site: self.since(ident.site), ident, indices })
    }

    /// `i in 0..N, j in 0..N if i != j`
    pub fn loop_head(&mut self) -> Parsed<Loop> {
        let binders = self.list(Self::binder)?;
        if binders.len() > MAX_BINDERS {
            let message = format!("a loop may have at most {MAX_BINDERS} indices");
            return Err(self.error(binders[MAX_BINDERS].range.site, message));
        }
        Ok(Loop { binders, filter: self.introduced("if", Self::condition)? })
    }

    fn binder(&mut self) -> Parsed<Binder> {
        let name = self.ident("an index, as in `i in 0..N`")?;
        self.expect("in")?;
        Ok(Binder { name: Some(name), range: self.range()? })
    }

    /// What stands in the brackets of a family's declaration: `N`, `1..=N` or `i in 0..N`.
    pub fn dimension(&mut self) -> Parsed<Binder> {
        if self.is_name(0) && self.text(1) == "in" {
            return self.binder();
        }
        let first = self.sum()?;
        let site = first.site;
        let range = if self.at_end() {
            let zero = Expr { kind: ExprKind::Number(Number::ZERO), site };
            Range { start: Some(zero), end: Some(first), inclusive: false, site }
        } else {
            self.range_from(Some(first), site)?
        };
        Ok(Binder { name: None, range })
    }

    pub fn range(&mut self) -> Parsed<Range> {
        let site = self.here();
        let start = (!self.text(0).starts_with("..")).then(|| self.sum()).transpose()?;
        self.range_from(start, site)
    }

    fn range_from(&mut self, start: Option<Expr>, site: Site) -> Parsed<Range> {
        let inclusive = self.eat("..=");
        if !inclusive && !self.eat("..") {
            return Err(self.expected("`..` or `..=`"));
        }
        let open = !inclusive && (self.at_end() || matches!(self.text(0), ";" | "," | "=" | ":"));
        let end = (!open).then(|| self.sum()).transpose()?;
        Ok(Range { start, end, inclusive, site: self.since(site) })
    }

    pub fn node(&self, start: Site, kind: ExprKind) -> Expr {
        Expr { kind, site: self.since(start) }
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

pub fn arithmetic(mark: &str) -> Option<Arithmetic> {
    Some(match mark {
        "+" => Arithmetic::Add,
        "-" => Arithmetic::Sub,
        "*" => Arithmetic::Mul,
        "/" => Arithmetic::Div,
        "%" => Arithmetic::Remainder,
        _ => return None,
    })
}

/// The exact value of a decimal literal.
fn number(literal: &str) -> Result<Number, String> {
    let text = literal.replace('_', "");
    if text.starts_with(|first: char| first.is_ascii_digit()) && text.contains(char::is_alphabetic)
    {
        return Err("a number is written in decimal digits, with no suffix or exponent\n\
                    help: for a multiple of a name, write `2 * x`"
            .to_owned());
    }
    text.strip_suffix('.').unwrap_or(&text).parse().map_err(|error| format!("{error}"))
}
