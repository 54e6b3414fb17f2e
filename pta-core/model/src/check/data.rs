//! Enums, queues, and values that the program has yet to give.

use std::sync::Arc;

use super::Checker;
use super::scope::{Definition, Symbol};
use super::sum::{Sort, Sum};
use crate::draft::{DiagnosticKind, Ident, Term, Type};
use crate::network::{
    Arithmetic, Comparison, Constant, Enum, Expr, Function, Id, Index, Label, Local, Network, Part,
    Picking, Queue, Selection, Update, Var, VarId, VarType, own_name,
};
use crate::number::Number;

/// The most items that a queue may hold.
const MAX_CAPACITY: i64 = 256;

fn number(value: i64) -> Expr {
    Expr::Number(value.into())
}

impl<'a> Checker<'a> {
    /// Declares the variants as constants, and gives the symbol of the enum.
    pub(super) fn enumeration(&mut self, ident: &Ident, variants: &[Ident]) -> Symbol {
        if variants.is_empty() {
            self.fail::<()>(
                DiagnosticKind::Empty,
                ident.site,
                format!("the enum `{}` has no variant", ident.name),
                "give it one at least",
            );
            return Symbol::Faulty;
        }
        let names = variants.iter().map(|variant| variant.name.clone()).collect();
        let ty = VarType::Enum(
            self.scope.enums.push(Enum { name: ident.name.clone(), variants: names }),
            variants.len(),
        );
        for (variant, position) in variants.iter().zip(0..) {
            let name = own_name(&ident.name, &variant.name);
            self.declare_value(
                name.to_string().into(),
                variant.site,
                Symbol::Constant(self.scope.constants.len()),
            );
            self.scope.constants.push(Constant { name, ty: Some(ty), value: number(position) });
        }
        Symbol::Enum(ty)
    }

    /// Adds the variables that hold a queue, and its methods as functions over them.
    pub(super) fn queue(
        &mut self,
        ident: &Ident,
        ty: &Type,
        capacity: &Term,
        network: &mut Network,
    ) -> Option<Symbol> {
        let ty = self.var_type(ident, ty);
        let most = self.constant_number(capacity, "the capacity of a queue");
        let ty = ty?;
        let most = most?;
        let Some(most) = most.to_i64().filter(|most| (1..=MAX_CAPACITY).contains(most)) else {
            let message = format!("a queue holds from 1 to {MAX_CAPACITY} items, not {most}");
            return self.fail(
                DiagnosticKind::Limit,
                capacity.site,
                message,
                "give it a capacity within that",
            );
        };
        self.expand(4 * most as usize, capacity.site)?;
        let name = &ident.name;
        let unused = ty.range().map_or(0, |(min, max)| 0.clamp(min, max));
        let mut var = |name: String, ty, initial: i64| {
            network.vars.push(Var { name: name.into(), ty, initial: initial.into() })
        };
        let length = var(format!("{name}.len"), VarType::Bounded { min: 0, max: most }, 0);
        let slots: Vec<_> = (0..most).map(|at| var(format!("{name}[{at}]"), ty, unused)).collect();

        let local = |slot| Local { slot, name: Label::default() };
        let has_length =
            |value| Expr::Compare(Comparison::Eq, [Expr::Var(length), number(value)].into());
        let failing_at = |value, cause: &str| {
            let failure =
                vec![Update::Fail(Label(format!("the queue `{name}` is {cause}").into()))];
            Update::Select(Selection::branching(has_length(value), [failure, Vec::new()]).into())
        };
        let step = |sign| {
            Update::Var(length, Expr::Arithmetic(sign, [Expr::Var(length), number(1)].into()))
        };
        let store = Selection {
            picking: Label(Some(Picking { name: name.clone(), parts: vec![Part::Chosen] }.into())),
            indices: vec![Index { value: Expr::Var(length), first: 0, last: most - 1, fits: true }],
            options: slots
                .iter()
                .map(|slot| vec![Update::Var(*slot, Expr::Local(local(0)))])
                .collect(),
        };
        let front = [failing_at(0, "empty"), Update::Local(local(0), Expr::Var(slots[0]))];
        let behind = slots[1..].iter().map(|slot| Expr::Var(*slot)).chain([number(unused)]);
        let shift = slots.iter().zip(behind).map(|(slot, value)| Update::Var(*slot, value));
        let methods: [_; Queue::METHODS.len()] = [
            (
                vec![ty],
                None,
                vec![failing_at(most, "full"), Update::Select(store.into()), step(Arithmetic::Add)],
            ),
            (
                vec![],
                Some(ty),
                front.iter().cloned().chain(shift).chain([step(Arithmetic::Sub)]).collect(),
            ),
            (vec![], Some(ty), front.into()),
            (
                vec![],
                Some(network.vars[length].ty),
                vec![Update::Local(local(0), Expr::Var(length))],
            ),
            (vec![], Some(VarType::Bool), vec![Update::Local(local(0), has_length(0))]),
        ];
        let first = self.scope.functions.len();
        for (method, (params, result, body)) in Queue::METHODS.into_iter().zip(methods) {
            let name = Label(format!("{name}.{method}").into());
            self.scope
                .functions
                .push(Definition::of(Arc::new(Function { name, params, result, body }), 0));
        }
        network.queues.push(Queue { name: name.clone(), length, slots, methods: first });
        Some(Symbol::Queue(first))
    }

    /// A value that the program has yet to give. To the check it is a variable, so that nothing is
    /// concluded from it.
    pub(super) fn unknown_number(&mut self) -> Sum {
        Sum::discrete(
            Expr::Var(*self.scope.unknown.insert(VarId::new(self.scope.var_count))),
            0,
            Sort::Literal,
        )
    }

    pub(super) fn is_unknown(&self, expr: &Expr) -> bool {
        let mut is_unknown = false;
        expr.each_variable(|var| is_unknown |= Some(var) == self.scope.unknown);
        is_unknown
    }

    /// Declares that variable, if it is used.
    pub(super) fn add_unknown(&mut self, network: &mut Network) {
        if self.scope.unknown.is_some() {
            let ty = VarType::Bounded { min: i64::MIN, max: i64::MAX };
            network.vars.push(Var { name: "{…}".into(), ty, initial: Number::ZERO });
        }
    }
}
