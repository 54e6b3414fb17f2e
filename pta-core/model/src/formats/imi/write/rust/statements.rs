//! Statements and functions in the syntax of `pta!`.

use super::terms::Speller;
use crate::draft::{Function, Statement, Term, TermKind, operator};
use crate::network::Arithmetic;

impl Speller {
    /// What follows a function's name.
    pub(super) fn function(&self, Function { params, result, body }: &Function) -> String {
        let params: Vec<_> = params
            .iter()
            .map(|(ident, ty)| format!("{}{}", self.value(&ident.name), self.ty(ty)))
            .collect();
        let result =
            result.as_ref().map(|ty| self.ty(ty).replacen(':', " ->", 1)).unwrap_or_default();
        let lines: String =
            body.iter().map(|it| format!("            {}\n", self.statement(it))).collect();
        format!("({}){result} {{\n{lines}        }}", params.join(", "))
    }

    pub(super) fn block(&self, block: &[Statement]) -> String {
        block.iter().fold("{".to_owned(), |text, it| format!("{text} {}", self.statement(it)))
            + " }"
    }

    fn statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Assign(target, value) => {
                let (sign, value) = match &value.kind {
                    TermKind::Chain(first, rest)
                        if first.kind == TermKind::Name(target.name.clone()) =>
                    {
                        match &rest[..] {
                            [(sign @ (Arithmetic::Add | Arithmetic::Sub), step)] => {
                                (sign.symbol(), step)
                            }
                            _ => ("", value),
                        }
                    }
                    _ => ("", value),
                };
                format!("{} {sign}= {};", self.value(&target.name), self.term(value))
            }
            Statement::Let(binding, value) => {
                let ty = binding.ty.as_ref().map(|ty| self.ty(ty)).unwrap_or_default();
                let mutable = if binding.is_mutable { "mut " } else { "" };
                format!(
                    "let {mutable}{}{ty} = {};",
                    self.value(&binding.ident.name),
                    self.term(value)
                )
            }
            Statement::If(condition, blocks) => {
                let otherwise = if blocks[1].is_empty() {
                    String::new()
                } else {
                    format!(" else {}", self.block(&blocks[1]))
                };
                format!("if {} {}{otherwise}", self.term(condition), self.block(&blocks[0]))
            }
            Statement::For(head, body) => format!(
                "for {}{} {}",
                self.value(&head.0.name),
                self.range(&head.1),
                self.block(body)
            ),
            Statement::Do(call) => match call.as_call() {
                Some((operator::SET, [array, index, value])) => {
                    format!("{} = {};", self.item(array, index), self.term(value))
                }
                Some((operator::ITEM, _)) => format!("let _value = {};", self.term(call)),
                _ => format!("{};", self.term(call)),
            },
            Statement::Result(value) => self.term(value),
            Statement::While(..) | Statement::AssignAt(..) => {
                unreachable!("a draft that is fit to be written has none")
            }
        }
    }

    pub(super) fn item(&self, array: &Term, index: &Term) -> String {
        format!("{}[{}]", self.term(array), self.term(index))
    }
}
