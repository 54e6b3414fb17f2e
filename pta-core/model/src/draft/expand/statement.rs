//! Statements, with each `if` and `for` written out that the constants decide.

use super::Expander;
use super::names::Named;
use crate::draft::{
    Binder, Binding, Callee, Function, Ident, Loop, Operator, Path, Site, Statement, Term, TermKind,
};

impl Expander<'_> {
    pub(super) fn function(&mut self, Function { params, result, body }: &Function) -> Function {
        self.locals = params.iter().map(|(param, _)| param.name.clone()).collect();
        let body = self.block(body);
        self.locals.clear();
        let params = params.iter().map(|(param, ty)| (param.clone(), self.ty(ty))).collect();
        Function { params, result: result.as_ref().map(|ty| self.ty(ty)), body }
    }

    pub(super) fn block(&mut self, statements: &[Statement]) -> Vec<Statement> {
        let outer = self.locals.len();
        let mut all = Vec::with_capacity(statements.len());
        for statement in statements {
            if !self.is_exhausted {
                self.statement(statement, &mut all);
            }
        }
        self.locals.truncate(outer);
        all
    }

    fn statement(&mut self, statement: &Statement, all: &mut Vec<Statement>) {
        let new = match statement {
            Statement::Assign(target, value) => self.assignment(target, value),
            Statement::Let(binding, value) => {
                let ty = binding.ty.as_ref().map(|ty| self.ty(ty));
                let value = self.term(value);
                self.locals.push(binding.ident.name.clone());
                Statement::Let(
                    Binding { ident: binding.ident.clone(), ty, ..**binding }.into(),
                    value,
                )
            }
            Statement::If(condition, blocks) if self.is_left_to_the_run(condition) => {
                Statement::If(
                    self.term(condition),
                    blocks.each_ref().map(|block| self.block(block)).into(),
                )
            }
            Statement::If(condition, blocks) => {
                let chosen = &blocks[usize::from(!self.holds(condition))];
                return all.extend(inlined(self.block(chosen), condition.site));
            }
            Statement::For(head, body) => return self.repetition(&head.binders, head, body, all),
            Statement::While(condition, body) => {
                Statement::While(self.term(condition), self.block(body))
            }
            Statement::Do(call) => Statement::Do(self.term(call)),
            Statement::Result(value) => Statement::Result(self.term(value)),
        };
        all.push(new);
    }

    fn is_left_to_the_run(&self, term: &Term) -> bool {
        !self.language.unrolls_statements || self.varies(term, true)
    }

    fn assignment(&mut self, written: &Path, value: &Term) -> Statement {
        let site = written.site();
        let target = self.value(written);
        let value = self.term(value);
        match target {
            Some(TermKind::Path(Path { head, steps })) if steps.is_empty() => {
                return Statement::Assign(Ident { site, ..head }.into(), value);
            }
            Some(TermKind::Path(path)) => return Statement::Assign(path, value),
            Some(TermKind::At(paths)) => {
                return Statement::Assign(Named::Location(*paths).into_path(), value);
            }
            Some(TermKind::Call(mut item)) if item.callee == Callee::Operator(Operator::Item) => {
                let site = site.to(value.site);
                item.arguments.push(value);
                return Statement::Do(Term {
                    kind: TermKind::operation(Operator::Set, item.arguments),
                    site,
                });
            }
            None | Some(TermKind::Faulty) => {}
            Some(_) => {
                self.faults.error_with_help(
                    site,
                    "cannot assign to a constant",
                    "only clocks and variables change",
                );
            }
        }
        Statement::Do(Term { kind: TermKind::Faulty, site })
    }

    /// The loops over the remaining `binders` of a head.
    fn repetition(
        &mut self,
        binders: &[Binder],
        head: &Loop,
        body: &[Statement],
        all: &mut Vec<Statement>,
    ) {
        let [binder, inner @ ..] = binders else {
            return match &head.filter {
                Some(filter) => self.statement(
                    &Statement::If(filter.clone(), [body.to_vec(), Vec::new()].into()),
                    all,
                ),
                None if self.language.unrolls_statements => {
                    all.extend(inlined(self.block(body), head.binders[0].range.site))
                }
                None => all.extend(self.block(body)),
            };
        };
        let mut ends = binder.range.start.iter().chain(&binder.range.end);
        if !ends.any(|end| self.is_left_to_the_run(end)) {
            let one = std::slice::from_ref(binder);
            return self
                .rounds_within(one, None, &mut |this| this.repetition(inner, head, body, all));
        }
        let counter = Binder { ident: binder.ident.clone(), range: self.range(&binder.range) };
        let mut round = Vec::new();
        self.locals.push(counter.ident.name.clone());
        self.repetition(inner, head, body, &mut round);
        self.locals.pop();
        all.push(Statement::For(Loop::from(counter).into(), round));
    }
}

/// A block's statements, to stand among others. If it has locals, it must stay a block.
fn inlined(block: Vec<Statement>, site: Site) -> Vec<Statement> {
    if !block.iter().any(|statement| matches!(statement, Statement::Let(..))) {
        return block;
    }
    vec![Statement::If(Term { kind: TermKind::Bool(true), site }, [block, Vec::new()].into())]
}
