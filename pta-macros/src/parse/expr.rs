//! Expressions, with Rust's precedence, and the ranges and loops that are made of them.

use proc_macro2::Delimiter::{Brace, Bracket, Parenthesis};
use proc_macro2::TokenTree;
use pta_model::draft::Site;
use pta_model::network::{Arithmetic, Comparison, Unit};
use pta_model::number::Number;
use quote::ToTokens;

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
            Some(kind @ (Kind::Literal(_) | Kind::Open(Brace, _))) => {
                let (start, tree) = (self.here(), &self.ahead(0).expect("it has a kind").tree);
                self.bump();
                let read = if let Kind::Literal(_) = kind { number(tree) } else { rust(tree) };
                Ok(read.unwrap_or_else(|message| {
                    self.error(self.since(start), message);
                    ExprKind::Faulty
                }))
            }
            _ if self.text(0) == "if" && self.starts_condition(1) => self.conditional(),
            Some(Kind::Open(Parenthesis, _)) => Ok(self.within(Parenthesis, Self::condition)?.kind),
            Some(Kind::Open(Bracket, _)) => {
                self.within(Bracket, |parser| parser.list(Self::expr)).map(ExprKind::Table)
            }
            _ if matches!(self.text(0), "all" | "any" | "sum")
                && self.opens(1, Parenthesis)
                && self.text(3) == "in" =>
            {
                self.fold()
            }
            _ if self.is_name(0) && self.opens(1, Parenthesis) => self.call(None),
            _ if self.eat("true") => Ok(ExprKind::Bool(true)),
            _ if self.eat("false") => Ok(ExprKind::Bool(false)),
            _ => {
                let path = self.path("an expression")?;
                let start = path.site;
                let named = match self.introduced("::", |parser| parser.path("a location"))? {
                    Some(location) => ExprKind::At(Box::new([path, location])),
                    None => ExprKind::Path(path),
                };
                if self.text(0) != "." {
                    return Ok(named);
                }
                let owner = self.node(start, named);
                self.bump();
                self.call(Some(owner.into()))
            }
        }
    }

    /// Whether what follows an `if` makes that a keyword, and not a name.
    fn starts_condition(&self, offset: usize) -> bool {
        let is_clause =
            matches!(self.text(offset), "do" | "on" | "when" | "stop" | "rate" | "while" | "if");
        (self.is_name(offset) && !is_clause)
            || self.text(offset) == "!"
            || self.opens(offset, Parenthesis)
            || matches!(self.kind(offset), Some(Kind::Literal(_)))
    }

    /// `if a { b } else { c }`
    fn conditional(&mut self) -> Parsed<ExprKind> {
        self.bump();
        let (condition, then) = (self.condition()?, self.within(Brace, Self::condition)?);
        self.expect("else")?;
        let otherwise = if self.text(0) == "if" {
            self.signed()?
        } else {
            self.within(Brace, Self::condition)?
        };
        Ok(ExprKind::If([condition, then, otherwise].into()))
    }

    fn call(&mut self, owner: Option<Box<Expr>>) -> Parsed<ExprKind> {
        let name = self.ident("a method, as in `len()`")?;
        Ok(ExprKind::Call(
            owner,
            name,
            self.within(Parenthesis, |parser| parser.any_number(Self::condition))?,
        ))
    }

    fn fold(&mut self) -> Parsed<ExprKind> {
        let fold = match self.text(0) {
            "all" => Fold::All,
            "any" => Fold::Any,
            _ => Fold::Sum,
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

/// The exact value of a literal, which may have a unit of time.
fn number(literal: &TokenTree) -> Result<ExprKind, String> {
    let (digits, suffix) = match syn::parse2(literal.clone().into()) {
        Ok(syn::Lit::Int(it)) => (it.base10_digits().to_owned(), it.suffix().to_owned()),
        Ok(syn::Lit::Float(it)) => (it.base10_digits().to_owned(), it.suffix().to_owned()),
        _ => return Err("expected a number".into()),
    };
    let unit = Unit::named(&suffix);
    if digits.contains('e') || (unit.is_none() && !suffix.is_empty()) {
        let help = "help: for a multiple of a name, write `2 * x`";
        return Err(format!("a number has no exponent, and no suffix but {}\n{help}", Unit::NAMES));
    }
    let amount: Number =
        digits.strip_suffix('.').unwrap_or(&digits).parse().map_err(|error| format!("{error}"))?;
    Ok(unit.map_or(ExprKind::Number(amount.clone()), |unit| ExprKind::Duration(amount, unit)))
}

/// The Rust expression in a pair of braces.
fn rust(braces: &TokenTree) -> Result<ExprKind, String> {
    let TokenTree::Group(group) = braces else { unreachable!("braces are a group") };
    let help = "help: here braces hold a value from Rust, as in `{ config::PERIOD }`";
    let expr: syn::Expr =
        syn::parse2(group.stream()).map_err(|error| format!("{error}\n{help}"))?;
    Ok(ExprKind::Rust(expr.into_token_stream()))
}
