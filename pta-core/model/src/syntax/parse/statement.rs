//! Statements, and the functions that are made of them.

use super::cursor::{Parsed, Parser};
use super::term::arithmetic;
use crate::draft::{Binding, Declaration, Function, Item, Statement, TermKind};
use crate::syntax::Bracket::{Curly, Round};

impl Parser<'_> {
    /// `next(i: int) -> int { … }`
    pub(super) fn function(&mut self) -> Parsed<Declaration> {
        let ident = self.ident("the function's name")?;
        let param = |parser: &mut Self| {
            let name = parser.ident("the name of an argument")?;
            parser.expect(":")?;
            Ok((name, parser.type_name()?))
        };
        let params = self.within(Round, |parser| parser.any_number(param))?;
        let result = self.introduced("->", Self::type_name)?;
        let function = Function { params, result, body: self.block()? };
        Ok(Declaration::new(ident, Item::Function(function.into())))
    }

    pub(super) fn block(&mut self) -> Parsed<Vec<Statement>> {
        self.within(Curly, |parser| Ok(parser.block_inside()))
    }

    /// The statements up to the end of the group. One that is at fault may have been the result.
    pub(super) fn block_inside(&mut self) -> Vec<Statement> {
        let mut all = Vec::new();
        self.statements(|parser| {
            let start = parser.here();
            let outcome = parser.attributed(|parser| parser.statement().map(|new| all.push(new)));
            if outcome.is_err() {
                all.push(Statement::Result(parser.node(start, TermKind::Faulty)));
            }
            outcome
        });
        all
    }

    fn statement(&mut self) -> Parsed<Statement> {
        if self.starts_loop() {
            return if self.eat("for") {
                Ok(Statement::For(self.loop_head()?.into(), self.block()?))
            } else {
                self.branching(0)
            };
        }
        if matches!(self.text(0), "while" | "return" | "loop" | "match")
            && (self.is_name(1) || self.opens(1, Curly))
        {
            let help = "there are `let`, `if` and `for`, and a function ends with its value";
            return Err(self.error_with_help(
                self.here(),
                format!("a model has no `{}`", self.text(0)),
                help,
            ));
        }
        let statement = if self.is_name(1) && self.eat("let") {
            let is_mutable = self.is_name(1) && self.eat("mut");
            let ident = self.ident("a name")?;
            let ty = self.introduced(":", Self::type_name)?;
            self.expect("=")?;
            Statement::Let(Binding { ident, is_mutable, ty }.into(), self.condition()?)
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
        if depth == self.max_nesting {
            return Err(self.too_deep());
        }
        self.bump();
        let condition = self.condition()?;
        let then = self.block()?;
        let has_else = (self.text(1) == "if" || self.opens(1, Curly)) && self.eat("else");
        let otherwise = if !has_else {
            Vec::new()
        } else if self.text(0) == "if" {
            vec![self.branching(depth + 1)?]
        } else {
            self.block()?
        };
        Ok(Statement::If(condition, [then, otherwise].into()))
    }

    /// An assignment, a call, or the value that ends a block.
    fn assignment(&mut self) -> Parsed<Statement> {
        let target = self.term()?;
        let operator = self.text(0).strip_suffix('=').and_then(arithmetic);
        match self.text(0) {
            _ if self.at_end() => return Ok(Statement::Result(target)),
            ";" if matches!(target.kind, TermKind::Compare(..)) => {
                return Err(self.error_with_help(
                    target.site,
                    "this comparison is not used",
                    "write `=` to assign",
                ));
            }
            ";" => return Ok(Statement::Do(target)),
            mark if operator.is_none() && mark != "=" => {
                return Err(self.expected("`=`, `+=` or `-=`"));
            }
            _ => {}
        }
        let TermKind::Path(path) = target.kind.clone() else {
            return Err(self.error(target.site, "expected a clock or a variable to assign"));
        };
        self.bump();
        let mut value = self.condition()?;
        if let Some(operator) = operator {
            value = self.node(target.site, TermKind::Chain(target.into(), vec![(operator, value)]));
        }
        Ok(Statement::Assign(path, value))
    }
}
