//! Statements and functions.

use super::{Style, joined};
use crate::draft::{Function, Path, Statement, Term, TermKind, Type};
use crate::network::Arithmetic;

impl Style<'_> {
    /// What follows a function's name, with a line for each statement.
    pub(super) fn function(
        self,
        Function { params, result, body }: &Function,
        indent: &str,
    ) -> String {
        let params = params.iter().map(|(ident, ty)| format!("{}: {}", ident.name, self.ty(ty)));
        let result = result.as_ref().map(|ty| format!(" -> {}", self.ty(ty))).unwrap_or_default();
        let lines =
            body.iter().map(|statement| format!("{indent}    {}\n", self.terminated(statement)));
        format!("({}){result} {{\n{}{indent}}}", joined(params, ", "), joined(lines, ""))
    }

    pub(super) fn ty(self, ty: &Type) -> String {
        match ty {
            Type::Bool => "bool".into(),
            Type::Int => "int".into(),
            Type::Rational => "rational".into(),
            Type::Bounded(range) => self.range(range),
            Type::Named(name) => name.name.to_string(),
            Type::Library(ty) => ty.to_string(),
        }
    }

    pub(super) fn block(self, block: &[Statement]) -> String {
        block.iter().fold("{".to_owned(), |text, statement| {
            format!("{text} {}", self.terminated(statement))
        }) + " }"
    }

    /// A statement, with a semicolon if it takes one.
    fn terminated(self, statement: &Statement) -> String {
        match statement {
            Statement::Assign(..) | Statement::Let(..) | Statement::Do(_) => {
                self.statement(statement) + ";"
            }
            Statement::If(..)
            | Statement::For(..)
            | Statement::While(..)
            | Statement::Result(_) => self.statement(statement),
        }
    }

    /// A statement, without a semicolon.
    pub fn statement(self, statement: &Statement) -> String {
        match statement {
            Statement::Assign(target, value) => match as_step(target, value) {
                Some((sign, step)) => {
                    format!("{} {}= {}", self.path(target), sign.symbol(), self.term(step))
                }
                None => format!("{} = {}", self.path(target), self.term(value)),
            },
            Statement::Let(binding, value) => {
                let ty =
                    binding.ty.as_ref().map(|ty| format!(": {}", self.ty(ty))).unwrap_or_default();
                let mutable = if binding.is_mutable { "mut " } else { "" };
                format!("let {mutable}{}{ty} = {}", binding.ident.name, self.term(value))
            }
            Statement::If(condition, blocks) => {
                let text = format!("if {} {}", self.condition(condition), self.block(&blocks[0]));
                if blocks[1].is_empty() {
                    text
                } else {
                    format!("{text} else {}", self.block(&blocks[1]))
                }
            }
            Statement::For(head, body) => {
                format!("for {} {}", self.loop_head(head), self.block(body))
            }
            Statement::While(condition, body) => {
                format!("while {} {}", self.condition(condition), self.block(body))
            }
            Statement::Do(term) | Statement::Result(term) => {
                // At the start of a statement, `if` would end with its last branch.
                let text = self.term(term);
                let is_whole = matches!(term.kind, TermKind::If(_)) || !text.starts_with("if ");
                if is_whole { text } else { format!("({text})") }
            }
        }
    }
}

/// The sign and the amount, if a value is its own target plus or minus something.
fn as_step<'a>(target: &Path, value: &'a Term) -> Option<(Arithmetic, &'a Term)> {
    let TermKind::Chain(first, rest) = &value.kind else { return None };
    let [(sign @ (Arithmetic::Add | Arithmetic::Sub), step)] = &rest[..] else { return None };
    let TermKind::Path(own) = &first.kind else { return None };
    (Style::Source.path(own) == Style::Source.path(target)).then_some((*sign, step))
}
