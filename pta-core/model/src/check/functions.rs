//! Functions and their calls. A function is checked when it is first needed, so any may call any
//! other, and one that is needed again before its check has ended is recursive.

use std::mem::take;
use std::sync::Arc;

use super::Checker;
use super::numeric::Context;
use super::scope::{Definition, LocalName, Reads, Symbol};
use crate::draft::{self, Call, Callee, DiagnosticKind, Ident, Site, Type};
use crate::network::{Discrete, Expr, Function, Label, Name, VarType};

/// The deepest that calls may nest.
const MAX_CALLS: usize = 16;

impl<'a> Checker<'a> {
    /// The type of what a function gives, if that can be told without a check.
    pub(super) fn result_type(&self, call: &Call) -> Option<VarType> {
        if self.is_built_in(&call.callee) {
            return self.glance(call).map(|glance| glance.ty);
        }
        match &self.scope.functions[self.scope.function(&call.callee)?] {
            Definition::Checked { function, .. } => function.result,
            Definition::Unchecked(_, function) => match function.result.as_ref()? {
                Type::Bool => Some(VarType::Bool),
                Type::Int | Type::Bounded(_) => Some(VarType::Int),
                Type::Rational => Some(VarType::Rational),
                Type::Library(ty) => Some(*ty),
                Type::Named(ident) => match self.scope.symbol(&ident.name)? {
                    Symbol::Enum(ty) => Some(ty),
                    _ => None,
                },
            },
            Definition::InCheck | Definition::Faulty => None,
        }
    }

    /// The function, checked unless it is at fault or in its check.
    pub(super) fn definition(&mut self, at: usize) -> Definition<'a> {
        if let Definition::Unchecked(ident, function) = self.scope.functions[at] {
            self.scope.functions[at] = Definition::InCheck;
            let outer = (take(&mut self.scope.locals), take(&mut self.scope.call_depth));
            let checked = self.nested(ident.site, |this| this.function(ident, function));
            self.scope.functions[at] = checked.map_or(Definition::Faulty, |function| {
                Definition::of(Arc::new(function), self.scope.call_depth)
            });
            (self.scope.locals, self.scope.call_depth) = outer;
        }
        self.scope.functions[at].clone()
    }

    fn function(&mut self, ident: &Ident, draft: &draft::Function) -> Option<Function> {
        let params: Vec<_> =
            draft.params.iter().map(|(name, ty)| self.var_type(name, ty)).collect();
        let result = draft.result.as_ref().map(|ty| self.var_type(ident, ty));
        for ((param, _), ty) in draft.params.iter().zip(&params) {
            self.bind(&param.name, *ty, false);
        }
        self.scope.locals.push(LocalName {
            name: Name::default(),
            symbol: Symbol::Faulty,
            is_mutable: false,
        });
        let result = result.map_or(Some(None), |ty| ty.map(Some))?;
        let body = match result {
            Some(ty) => self.block_with_result(&draft.body, (ident, draft.params.len(), ty)),
            None => self.block(&draft.body),
        };
        Some(Function {
            name: Label(ident.name.clone()),
            params: params.into_iter().collect::<Option<_>>()?,
            result,
            body: body?,
        })
    }

    /// A call whose result is used, and the type of that.
    pub(super) fn call_for_value(
        &mut self,
        call: &Call,
        site: Site,
        context: Context,
    ) -> Option<(Expr, VarType)> {
        let (value, result) = self.call(call, site, context)?;
        let help = "call it as a statement, or give it a result with `-> int`";
        let ty = result.or_else(|| {
            self.fail(
                DiagnosticKind::Type,
                site,
                format!("`{}` gives no value", call.callee.name()),
                help,
            )
        })?;
        Some((value, ty))
    }

    pub(super) fn call(
        &mut self,
        call @ Call { callee, arguments }: &Call,
        site: Site,
        context: Context,
    ) -> Option<(Expr, Option<VarType>)> {
        let reads = context.reads;
        let may_change = take(&mut self.may_change);
        if self.is_built_in(callee) {
            return self.built_in(call, site, context, may_change);
        }
        let at = self.called(callee, site)?;
        let name = &callee.name();
        let (function, size, depth, reads_state, changes_state) = match self.definition(at) {
            Definition::Checked { function, size, depth, reads_state, changes_state } => {
                (function, size, depth, reads_state, changes_state)
            }
            Definition::InCheck => {
                let help = "a function may not lead back to itself; use a `for` loop";
                return self.fail(
                    DiagnosticKind::Recursion,
                    site,
                    format!("this call of `{name}` is recursive"),
                    help,
                );
            }
            Definition::Unchecked(..) | Definition::Faulty => return self.skip(),
        };
        if depth >= MAX_CALLS {
            let message = format!("calls nest deeper than the limit of {MAX_CALLS} levels");
            return self.fail(
                DiagnosticKind::Limit,
                site,
                message,
                "write it with fewer functions",
            );
        }
        self.scope.call_depth = self.scope.call_depth.max(depth + 1);
        if changes_state && !may_change {
            return self.changes_too_much(name, site);
        }
        if let (true, Reads::Constants(what) | Reads::Params(what) | Reads::Given(what)) =
            (reads_state, reads)
        {
            let message = format!("{what} cannot depend on `{name}`, which reads the state");
            return self.fail(
                DiagnosticKind::NotConstant,
                site,
                message,
                "use only numbers and constants here",
            );
        }
        self.count_arguments(name, function.params.len(), arguments.len(), site)?;
        self.count_operands(size, site)?;
        let owner = format!("an argument of {name}");
        let values = self.nested(site, |this| {
            let values = arguments.iter().zip(&function.params).map(|(argument, ty)| {
                this.may_change = may_change;
                this.value_for((&owner, *ty), argument, reads.discrete("an argument"))
            });
            values.collect::<Vec<_>>().into_iter().collect::<Option<Box<[_]>>>()
        });
        self.may_change = false;
        let values = values?;
        let result = function.result;
        let is_constant = self.scope.language.folds_calls
            && !reads_state
            && !changes_state
            && values.iter().all(|value| matches!(value, Expr::Number(_) | Expr::Bool(_)));
        let call = Expr::Call(function, values);
        Some(match result.filter(|_| is_constant) {
            Some(VarType::Bool) => {
                (Expr::Bool(self.computed(call.holds(&Discrete::default()), site)?), result)
            }
            Some(_) => {
                (Expr::Number(self.computed(call.value(&Discrete::default()), site)?), result)
            }
            None => (call, result),
        })
    }

    pub(super) fn changes_too_much<T>(&mut self, name: &str, site: Site) -> Option<T> {
        let message = format!("`{name}` changes the state, which is not allowed here");
        let help = "a condition must change nothing; in an update, call it alone and keep its result in a local";
        self.fail(DiagnosticKind::SideEffect, site, message, help)
    }

    pub(super) fn count_arguments(
        &mut self,
        name: &str,
        wanted: usize,
        found: usize,
        site: Site,
    ) -> Option<()> {
        if wanted == found {
            return Some(());
        }
        let message = format!("`{name}` takes {wanted} argument(s), but has {found}");
        self.fail(DiagnosticKind::Type, site, message, "give one for each that it declares")
    }

    /// The position of what is called.
    fn called(&mut self, callee: &Callee, site: Site) -> Option<usize> {
        let (name, method) = match callee {
            Callee::Method(queue, method) => (queue.head.name.clone(), Some(&method.name)),
            Callee::Function(_) | Callee::Operator(_) => (callee.name(), None),
        };
        if let Some(entry) = self.scope.values.get_mut(name.as_str()).filter(|_| method.is_some()) {
            entry.read = true;
        }
        let (message, help) = match (self.scope.symbol(&name), method) {
            _ if let Some(position) = self.scope.function(callee) => return Some(position),
            (None, _) => return self.unknown_value(&name, site),
            (Some(Symbol::Faulty), _) => return self.skip(),
            (Some(Symbol::Queue(_)), Some(method)) => (
                format!("a queue has no method `{method}`"),
                "it has `push(item)`, `pop()`, `front()`, `len()` and `is_empty()`",
            ),
            (Some(symbol), Some(_)) => {
                (format!("the {} `{name}` has no methods", symbol.noun()), "only a queue has")
            }
            (Some(symbol), None) => (
                format!("`{name}` is a {}, not a function", symbol.noun()),
                "write `x[i]` for a member of a family, and `a * (b)` for a product",
            ),
        };
        self.fail(DiagnosticKind::Type, site, message, help)
    }

    /// The error for a name that stands where a value should.
    pub(super) fn no_value<T>(&mut self, name: &str, symbol: Symbol, site: Site) -> Option<T> {
        let help = match symbol {
            Symbol::Function(_) => format!("call it, as in `{name}(…)`"),
            Symbol::Queue(_) => format!("use a method, as in `{name}.len()`"),
            _ => format!("name a variant, as in `{name}::…`"),
        };
        self.fail(
            DiagnosticKind::Type,
            site,
            format!("the {} `{name}` is no value", symbol.noun()),
            help,
        )
    }
}
