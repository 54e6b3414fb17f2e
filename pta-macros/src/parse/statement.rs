//! Statements, and the functions that are made of them.

use proc_macro2::Delimiter::{Brace, Parenthesis};
use proc_macro2::TokenStream;

use super::cursor::{Parsed, Parser};
use super::expr::arithmetic;
use crate::syntax::{Declaration, Declared, ExprKind, Item, Statement};
use crate::tokens::MAX_NESTING;

impl Parser<'_> {
    /// `next(i: int) -> int { … }`
    pub fn function(
        &mut self,
        docs: TokenStream,
        declarations: &mut Vec<Declaration>,
    ) -> Parsed<()> {
        let declared =
            Declared { docs, ident: self.ident("the function's name")?, dimensions: Vec::new() };
        let param = |parser: &mut Self| {
            let name = parser.ident("the name of an argument")?;
            parser.expect(":")?;
            Ok((name, parser.type_name()?))
        };
        let params = self.within(Parenthesis, |parser| parser.any_number(param))?;
        let result = self.introduced("->", Self::type_name)?;
        declarations
            .push(Declaration { declared, item: Item::Function(params, result, self.block()?) });
        Ok(())
    }

    pub fn block(&mut self) -> Parsed<Vec<Statement>> {
        self.within(Brace, |parser| {
            let mut all = Vec::new();
            parser.statements(|parser| {
                let (site, outcome) = (
                    parser.here(),
                    parser.attributed(|it, _| it.statement().map(|new| all.push(new))),
                );
                all.extend(
                    outcome
                        .is_err()
                        .then(|| Statement::Result(parser.node(site, ExprKind::Faulty))),
                );
                outcome
            });
            Ok(all)
        })
    }

    fn statement(&mut self) -> Parsed<Statement> {
        if self.starts_loop() {
            return if self.eat("for") {
                Ok(Statement::For(self.loop_head()?, self.block()?))
            } else {
                self.branching(0)
            };
        }
        if matches!(self.text(0), "while" | "return" | "loop" | "match")
            && (self.is_name(1) || self.opens(1, Brace))
        {
            let help = "help: there are `let`, `if` and `for`, and a function ends with its value";
            return Err(
                self.error(self.here(), format!("a model has no `{}`\n{help}", self.text(0)))
            );
        }
        let statement = if self.is_name(1) && self.eat("let") {
            let (is_mutable, ident) = (self.is_name(1) && self.eat("mut"), self.ident("a name")?);
            let ty = self.introduced(":", Self::type_name)?;
            self.expect("=")?;
            Statement::Let { ident, is_mutable, ty, value: self.condition()? }
        } else {
            self.assignment()?
        };
        if !self.at_end() {
            self.expect(";")?;
        }
        Ok(statement)
    }

    /// `if a { … } else if b { … } else { … }`, after so many `else`.
    fn branching(&mut self, depth: usize) -> Parsed<Statement> {
        if depth == MAX_NESTING {
            return Err(self.too_deep());
        }
        self.bump();
        let (condition, then) = (self.condition()?, self.block()?);
        let otherwise = match (self.text(1) == "if" || self.opens(1, Brace)) && self.eat("else") {
            false => Vec::new(),
            true if self.text(0) == "if" => vec![self.branching(depth + 1)?],
            true => self.block()?,
        };
        Ok(Statement::If(condition, [then, otherwise]))
    }

    /// An assignment, a call, or the value that ends a block.
    fn assignment(&mut self) -> Parsed<Statement> {
        let target = self.expr()?;
        let operator = self.text(0).strip_suffix('=').and_then(arithmetic);
        match self.text(0) {
            _ if self.at_end() => return Ok(Statement::Result(target)),
            ";" if matches!(target.kind, ExprKind::Compare(..)) => {
                return Err(self
                    .error(target.site, "this comparison is not used\nhelp: write `=` to assign"));
            }
            ";" => return Ok(Statement::Do(target)),
            mark if operator.is_none() && mark != "=" => {
                return Err(self.expected("`=`, `+=` or `-=`"));
            }
            _ if !matches!(target.kind, ExprKind::Path(_) | ExprKind::At(_)) => {
                return Err(self.error(target.site, "expected a clock or a variable to assign"));
            }
            _ => self.bump(),
        }
        let mut value = self.condition()?;
        if let Some(operator) = operator {
            value = self
                .node(target.site, ExprKind::Chain(target.clone().into(), vec![(operator, value)]));
        }
        Ok(Statement::Assign(target, value))
    }
}
