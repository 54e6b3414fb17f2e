//! Functions and their calls. A function is checked when it is first needed, so any may call any
//! other, and one that is needed again before its check has ended is recursive.

use std::mem::take;
use std::sync::Arc;

use super::Checker;
use super::numeric::Context;
use super::scope::{Callee, LocalName, Reads, Symbol};
use crate::draft::{self, DiagnosticKind, Ident, Site, Term, Type};
use crate::network::{Discrete, Expr, Function, Label, Name, VarType};

/// The deepest that calls may nest.
const MAX_CALLS: usize = 16;

type Call = (Name, Vec<Term>);

impl<'a> Checker<'a> {
    /// The type of what a function gives, if that can be told without a check.
    pub(super) fn result_type(&self, (name, arguments): &Call) -> Option<VarType> {
        if self.is_built_in(name) {
            return self.glance(name, arguments).map(|glance| glance.ty);
        }
        match &self.scope.functions[self.scope.function(name)?] {
            Callee::Checked { function, .. } => function.result,
            Callee::Unchecked(_, function) => match function.result.as_ref()? {
                Type::Bool => Some(VarType::Bool),
                Type::Int | Type::Bounded(_) => Some(VarType::Int),
                Type::Rational => Some(VarType::Rational),
                Type::Library(ty) => Some(*ty),
                Type::Named(ident) => match self.scope.symbol(&ident.name)? {
                    Symbol::Enum(ty) => Some(ty),
                    _ => None,
                },
            },
            Callee::InCheck | Callee::Faulty => None,
        }
    }

    /// The function, checked unless it is at fault or in its check.
    pub(super) fn callee(&mut self, at: usize) -> Callee<'a> {
        if let Callee::Unchecked(ident, function) = self.scope.functions[at] {
            self.scope.functions[at] = Callee::InCheck;
            let outer = (
                take(&mut self.scope.locals),
                self.scope.owner.take(),
                take(&mut self.scope.call_depth),
            );
            let checked = self.nested(ident.site, |this| this.function(ident, function));
            self.scope.functions[at] = checked
                .map_or(Callee::Faulty, |it| Callee::of(Arc::new(it), self.scope.call_depth));
            (self.scope.locals, self.scope.owner, self.scope.call_depth) = outer;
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
            self.fail(DiagnosticKind::Type, site, format!("`{}` gives no value", call.0), help)
        })?;
        Some((value, ty))
    }

    pub(super) fn call(
        &mut self,
        (name, arguments): &Call,
        site: Site,
        context: Context,
    ) -> Option<(Expr, Option<VarType>)> {
        let reads = context.reads;
        let may_change = take(&mut self.may_change);
        if self.is_built_in(name) {
            return self.built_in(name, arguments, site, context, may_change);
        }
        let at = self.function_named(name, site)?;
        let (function, size, depth, reads_state, changes_state) = match self.callee(at) {
            Callee::Checked { function, size, depth, reads_state, changes_state } => {
                (function, size, depth, reads_state, changes_state)
            }
            Callee::InCheck => {
                let help = "a function may not lead back to itself; use a `for` loop";
                return self.fail(
                    DiagnosticKind::Recursion,
                    site,
                    format!("this call of `{name}` is recursive"),
                    help,
                );
            }
            Callee::Unchecked(..) | Callee::Faulty => return self.skip(),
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
        let (values, result) = (values?, function.result);
        // In a file, a call that fails or takes long need not be one that any run makes.
        let is_constant = !self.scope.is_imitator
            && !reads_state
            && !changes_state
            && values.iter().all(|it| matches!(it, Expr::Number(_) | Expr::Bool(_)));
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

    fn function_named(&mut self, name: &str, site: Site) -> Option<usize> {
        let (owner, method) = name.rsplit_once('.').unzip();
        if let Some(entry) = owner.and_then(|queue| self.scope.used(queue)) {
            entry.read = true;
        }
        let (message, help) =
            match (self.scope.symbol(name), owner.map(|it| (it, self.scope.symbol(it)))) {
                _ if let Some(at) = self.scope.function(name) => return Some(at),
                (Some(Symbol::Faulty), _) | (_, Some((_, Some(Symbol::Faulty)))) => {
                    return self.skip();
                }
                (None, Some((_, Some(Symbol::Queue)))) => (
                    format!("a queue has no method `{}`", method?),
                    "it has `push(item)`, `pop()`, `front()`, `len()` and `is_empty()`",
                ),
                (None, Some((owner, Some(symbol)))) => {
                    (format!("the {} `{owner}` has no methods", symbol.noun()), "only a queue has")
                }
                (None, Some((owner, None))) => return self.unknown_value(owner, site),
                (None, None) => return self.unknown_value(name, site),
                (Some(symbol), _) => (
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
            Symbol::Queue => format!("use a method, as in `{name}.len()`"),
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
