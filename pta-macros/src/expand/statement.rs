//! Statements, with each `if` and `for` written out that the constants decide.

use pta_model::draft::{self, Binding, Ident, Site, Term, TermKind};

use super::Expander;
use crate::syntax::{Binder, Expr, Loop, Statement, Type};

impl Expander<'_> {
    pub(super) fn function(
        &mut self,
        params: &[(Ident, Type)],
        result: Option<&Type>,
        body: &[Statement],
    ) -> draft::Function {
        self.locals = params.iter().map(|(param, _)| param.name.clone()).collect();
        let body = self.block(body);
        self.locals.clear();
        let params = params.iter().map(|(param, ty)| (param.clone(), self.ty(ty))).collect();
        draft::Function { params, result: result.map(|ty| self.ty(ty)), body }
    }

    pub(super) fn block(&mut self, statements: &[Statement]) -> Vec<draft::Statement> {
        let (outer, mut all) = (self.locals.len(), Vec::new());
        for statement in statements {
            if self.budget > 0 {
                self.statement(statement, &mut all);
            }
        }
        self.locals.truncate(outer);
        all
    }

    fn statement(&mut self, statement: &Statement, all: &mut Vec<draft::Statement>) {
        let new = match statement {
            Statement::Assign(target, value) => self.assignment(target, value),
            Statement::Let { ident, is_mutable, ty, value } => {
                let binding = Binding {
                    ident: ident.clone(),
                    is_mutable: *is_mutable,
                    ty: ty.as_ref().map(|ty| self.ty(ty)),
                };
                let value = self.term(value);
                self.locals.push(ident.name.clone());
                draft::Statement::Let(binding.into(), value)
            }
            Statement::If(condition, blocks) if self.varies(condition, true) => {
                draft::Statement::If(
                    self.term(condition),
                    blocks.each_ref().map(|it| self.block(it)).into(),
                )
            }
            Statement::If(condition, [then, otherwise]) => {
                let chosen = if self.holds(condition) { then } else { otherwise };
                return all.extend(inlined(self.block(chosen), condition.site));
            }
            Statement::For(head, body) => return self.repetition(&head.binders, head, body, all),
            Statement::Do(call) => draft::Statement::Do(self.term(call)),
            Statement::Result(value) => draft::Statement::Result(self.term(value)),
        };
        all.push(new);
    }

    fn assignment(&mut self, target: &Expr, value: &Expr) -> draft::Statement {
        let (target, value) = (self.term(target), self.term(value));
        let (named, indices) = match target.kind {
            TermKind::Indexed(pattern, indices) => (pattern.kind, indices),
            plain => (plain, Vec::new()),
        };
        let name = match named {
            TermKind::Name(name) => name,
            TermKind::At(names) => format!("{}::{}", names[0].name, names[1].name).into(),
            other => {
                if other != TermKind::Faulty {
                    self.faults.error(
                        target.site,
                        "cannot assign to a constant\nhelp: only clocks and variables change",
                    );
                }
                return draft::Statement::Do(Term { kind: TermKind::Faulty, site: target.site });
            }
        };
        let ident = Ident { name, site: target.site };
        if indices.is_empty() {
            draft::Statement::Assign(ident, value)
        } else {
            draft::Statement::AssignAt(ident, indices, value)
        }
    }

    /// The loops over the remaining `binders` of a head.
    fn repetition(
        &mut self,
        binders: &[Binder],
        head: &Loop,
        body: &[Statement],
        all: &mut Vec<draft::Statement>,
    ) {
        let [binder, inner @ ..] = binders else {
            return match &head.filter {
                Some(filter) => {
                    self.statement(&Statement::If(filter.clone(), [body.to_vec(), Vec::new()]), all)
                }
                None => all.extend(inlined(self.block(body), head.binders[0].range.site)),
            };
        };
        let ends = [&binder.range.start, &binder.range.end];
        let Some(counter) = binder
            .name
            .as_ref()
            .filter(|_| ends.into_iter().flatten().any(|end| self.varies(end, true)))
        else {
            let one = Loop { binders: vec![binder.clone()], filter: None };
            return self.rounds(&one, &mut |this| this.repetition(inner, head, body, all));
        };
        let (range, mut round) = (self.range(&binder.range), Vec::new());
        self.locals.push(counter.name.clone());
        self.repetition(inner, head, body, &mut round);
        self.locals.pop();
        all.push(draft::Statement::For((counter.clone(), range).into(), round));
    }
}

/// A block's statements, to stand among others. If it has locals, it must stay a block.
fn inlined(block: Vec<draft::Statement>, site: Site) -> Vec<draft::Statement> {
    if !block.iter().any(|statement| matches!(statement, draft::Statement::Let(..))) {
        return block;
    }
    vec![draft::Statement::If(
        Term { kind: TermKind::Bool(true), site },
        [block, Vec::new()].into(),
    )]
}
