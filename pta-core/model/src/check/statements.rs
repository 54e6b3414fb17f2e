//! Statements: assignments, locals, branches and loops.

use super::Checker;
use super::indexed::is_picked;
use super::numeric::Context;
use super::scope::{LocalName, Reads, Symbol};
use super::sum::Sort;
use crate::draft::{Binder, Binding, Diagnostic, DiagnosticKind, Ident, Statement, Term, TermKind};
use crate::network::{
    Arithmetic, Expr, Label, Local, Name, Real, Selection, Update, VarType, Wording,
};
use crate::number::Number;

/// A function, the slot of its result, and the type of that.
type Outcome<'a> = (&'a Ident, usize, VarType);

const IN_A_LOCAL: Reads = Reads::Discrete("the value of a local");

impl Checker<'_> {
    /// One update for each statement.
    pub(super) fn block(&mut self, statements: &[Statement]) -> Option<Vec<Update>> {
        self.scoped(statements, None)
    }

    /// A block that ends in the result of a function, whichever way it runs.
    pub(super) fn block_with_result(
        &mut self,
        statements: &[Statement],
        outcome: Outcome<'_>,
    ) -> Option<Vec<Update>> {
        let updates = self.scoped(statements, Some(outcome));
        if matches!(statements.last(), Some(Statement::Result(_) | Statement::If(..))) {
            return updates;
        }
        let message = format!("`{}` can end without a value", outcome.0.name);
        let help = "end it, and each branch of a last `if`, with the value and no `;`";
        self.fail(DiagnosticKind::Type, outcome.0.site, message, help)
    }

    fn scoped(
        &mut self,
        statements: &[Statement],
        outcome: Option<Outcome<'_>>,
    ) -> Option<Vec<Update>> {
        let outer = self.scope.locals.len();
        let mut updates = Vec::with_capacity(statements.len());
        for (at, statement) in statements.iter().enumerate() {
            self.may_change = true;
            updates
                .extend(self.statement(statement, outcome.filter(|_| at + 1 == statements.len())));
        }
        self.may_change = false;
        self.scope.locals.truncate(outer);
        (updates.len() == statements.len()).then_some(updates)
    }

    fn statement(&mut self, statement: &Statement, outcome: Option<Outcome<'_>>) -> Option<Update> {
        match (statement, outcome) {
            (Statement::Assign(target, value), _) if target.steps.is_empty() => {
                self.update(&target.head, value)
            }
            (Statement::Assign(target, value), _) => {
                let (choice, mut options) =
                    self.members(target, Reads::Anything, |this, mut values| {
                        Some(vec![this.update(&this.member_of(target, &mut values), value)?])
                    })?;
                match choice {
                    Some(choice) => Some(Update::Select(choice.among(options).into())),
                    None => options.pop()?.pop(),
                }
            }
            (Statement::Let(binding, value), _) => self.binding(binding, value),
            // A front end writes a block that only limits its locals like this.
            (Statement::If(Term { kind: TermKind::Bool(true), site }, blocks), Some(outcome)) => {
                self.nested(*site, |this| {
                    let block = this.block_with_result(&blocks[0], outcome)?;
                    Some(Update::Select(
                        Selection::branching(Expr::Bool(true), [block, Vec::new()]).into(),
                    ))
                })
            }
            (Statement::If(condition, blocks), _) => self.nested(condition.site, |this| {
                let condition = this.test(condition, Reads::Discrete("the condition of an `if`"));
                let [then, otherwise] = blocks.each_ref().map(|block| match outcome {
                    Some(outcome) => this.block_with_result(block, outcome),
                    None => this.block(block),
                });
                Some(Update::Select(Selection::branching(condition?, [then?, otherwise?]).into()))
            }),
            (Statement::While(condition, body), _) => self.nested(condition.site, |this| {
                let condition = this.test(condition, Reads::Discrete("the condition of a loop"));
                let body = this.block(body);
                Some(Update::While(condition?, body?))
            }),
            (Statement::For(head, body), _) => {
                self.nested(statement.site(), |this| this.repetition(&head.binders[0], body))
            }
            (Statement::Result(value), Some((function, slot, ty))) => {
                let value = self.value_for(
                    (&format!("{}(…)", function.name), ty),
                    value,
                    Reads::Discrete("the result of a function"),
                );
                Some(Update::Local(Local::result(slot), value?))
            }
            (Statement::Do(call) | Statement::Result(call), _) => self.effect(call).map(Update::Do),
        }
    }

    /// A call that stands alone.
    fn effect(&mut self, term: &Term) -> Option<Expr> {
        match &term.kind {
            TermKind::Call(call) if !is_picked(term) => {
                Some(self.call(call, term.site, Context::alone(Reads::Anything))?.0)
            }
            TermKind::Call(_) => {
                let (choice, mut calls) = self.picked(term, Reads::Anything, Self::effect)?;
                match choice {
                    Some(choice) => Some(Expr::Select(choice.among(calls).into())),
                    None => calls.pop(),
                }
            }
            TermKind::Faulty => self.skip(),
            _ => self.fail(
                DiagnosticKind::Type,
                term.site,
                "this value is not used",
                "a statement is an assignment, a call, a `let`, an `if` or a `for`",
            ),
        }
    }

    /// Brings a local into scope. Without a type it is at fault.
    pub(super) fn bind(&mut self, name: &Name, ty: Option<VarType>, is_mutable: bool) -> Local {
        let slot = self.scope.locals.len();
        let symbol = ty.map_or(Symbol::Faulty, |ty| Symbol::Local(slot, ty));
        self.scope.locals.push(LocalName { name: name.clone(), symbol, is_mutable });
        Local { slot, name: Label(name.clone()) }
    }

    fn binding(
        &mut self,
        Binding { ident, is_mutable, ty }: &Binding,
        term: &Term,
    ) -> Option<Update> {
        let checked = match ty {
            Some(ty) => self
                .var_type(ident, ty)
                .and_then(|ty| Some((self.value_for((&ident.name, ty), term, IN_A_LOCAL)?, ty))),
            None => self.typed(term, Context::alone(IN_A_LOCAL)),
        };
        let (value, ty) = checked.unzip();
        let local = self.bind(&ident.name, ty, *is_mutable);
        Some(Update::Let(local, ty?, value?))
    }

    fn repetition(
        &mut self,
        Binder { ident: counter, range }: &Binder,
        body: &[Statement],
    ) -> Option<Update> {
        let [first, last] = [&range.start, &range.end].map(|end| match end {
            Some(end) => self.value_for(
                (&counter.name, VarType::Int),
                end,
                Reads::Discrete("the range of a loop"),
            ),
            None => self.fail(
                DiagnosticKind::Type,
                range.site,
                "a loop needs both ends",
                "write it as in `0..n`",
            ),
        });
        let local = self.bind(&counter.name, Some(VarType::Int), false);
        let body = self.block(body);
        self.scope.locals.pop();
        let last = match last? {
            last if range.inclusive => last,
            end => Expr::Arithmetic(Arithmetic::Sub, [end, Expr::Number(Number::ONE)].into()),
        };
        Some(Update::For(local, [first?, last].into(), body?))
    }

    fn update(&mut self, ident: &Ident, term: &Term) -> Option<Update> {
        if let Some(local) = self.scope.locals.iter().rfind(|local| local.name == ident.name) {
            let (Symbol::Local(slot, ty), is_mutable) = (local.symbol, local.is_mutable) else {
                return self.skip();
            };
            if !is_mutable {
                let message = format!("cannot assign to `{}`", ident.name);
                let help = match self.scope.language.wording {
                    Wording::Imitator => {
                        "an argument cannot be assigned; copy it into a `var`".into()
                    }
                    Wording::Pta => format!("declare it with `let mut {}`", ident.name),
                };
                return self.fail(DiagnosticKind::NotAssignable, ident.site, message, help);
            }
            let value = self.value_for((&ident.name, ty), term, IN_A_LOCAL)?;
            return Some(Update::Local(Local { slot, name: Label(ident.name.clone()) }, value));
        }
        let entry = self.write(ident);
        match entry.map(|entry| entry.symbol) {
            Some(Symbol::Real(Real::Clock(clock))) => {
                return Some(Update::Clock(
                    clock,
                    self.exact(term, Reads::Anything)?.into_linear(),
                ));
            }
            Some(Symbol::Var(var, ty)) => {
                let reads = Reads::Discrete("the value of a variable");
                return Some(Update::Var(var, self.value_for((&ident.name, ty), term, reads)?));
            }
            Some(other) => {
                let message = format!("cannot assign to the {} `{}`", other.noun(), ident.name);
                let mut error = Diagnostic::new(DiagnosticKind::NotAssignable, ident.site, message);
                error.related.extend(
                    entry.and_then(|entry| entry.site).map(|site| (site, "declared here".into())),
                );
                self.report(
                    error.with_help("only clocks and variables change; declare it as one of those"),
                );
            }
            None => {}
        }
        // The value may have faults of its own. In `n += 1` it repeats the name, and its error.
        if self.is_boolean(term) == Some(true) {
            self.formula(term, Reads::Anything);
        } else {
            self.scalar(term, self.context(&[], Sort::Literal, Reads::Anything));
        }
        None
    }
}
