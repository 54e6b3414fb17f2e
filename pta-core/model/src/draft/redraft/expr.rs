//! Expressions, written so that the check gives each division the meaning that it has.

use super::{Redraft, plain};
use crate::draft::{Call, Callee, Ident, Operator, Step, Term, TermKind};
use crate::network::value::Value;
use crate::network::{Arithmetic, Builtin, Expr, Function, Label, Queue, Selection, VarType};
use crate::number::Number;

/// How a fraction is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fractions {
    /// `1/2`, where no division of literals rounds.
    Plain,
    /// `0.5`, since among integers `1/2` is 0.
    Decimal,
}

pub(super) fn chain(first: Term, operator: Arithmetic, operand: Term) -> Term {
    TermKind::Chain(first.into(), vec![(operator, operand)]).into()
}

pub(super) fn number(value: &Number, fractions: Fractions) -> Term {
    let literal = |value: Number| Term::from(TermKind::Number(value));
    let scale = Number::from(10_i64.pow(18));
    if value.is_integer() || (fractions == Fractions::Decimal && (value * &scale).is_integer()) {
        return literal(value.clone());
    }
    // Halved, one of the two is no integer, which makes the division exact anywhere.
    let divisor = Number::from(if fractions == Fractions::Plain { 1 } else { 2 });
    let [above, below] =
        [value.numer(), value.denom()].map(|part| literal(Number::from(part.clone()) / &divisor));
    chain(above, Arithmetic::Div, below)
}

/// A product or a single factor with a minus sign before it.
pub(super) fn negated(term: Term) -> Term {
    match term.kind {
        TermKind::Number(value) if value.sign().is_gt() => TermKind::Number(-value).into(),
        TermKind::Chain(first, rest)
            if rest.first().is_some_and(|(operator, _)| {
                !matches!(operator, Arithmetic::Add | Arithmetic::Sub)
            }) =>
        {
            TermKind::Chain(negated(*first).into(), rest).into()
        }
        _ => TermKind::Neg(term.into()).into(),
    }
}

impl Redraft<'_> {
    /// A test or a value that stands alone.
    pub fn expr(&self, expr: &Expr) -> Term {
        self.operand(expr, None, Fractions::Plain)
    }

    /// A value for something of a type.
    pub(super) fn value_for(&self, expr: &Expr, ty: Option<VarType>) -> Term {
        let fractions = if ty.is_none() { Fractions::Decimal } else { Fractions::Plain };
        self.operand(expr, ty, fractions)
    }

    /// A value as a variable of a type holds it.
    pub fn stored(&self, value: &Number, ty: VarType) -> Term {
        match ty {
            VarType::Bool => TermKind::Bool(!value.is_zero()).into(),
            VarType::Enum(id, _) => {
                let declared = &self.network.enums[id];
                let mut path = plain(&declared.name);
                let variant = &declared.variants[value.to_i64().unwrap_or(0) as usize];
                path.steps.push(Step::Inner(Ident::unplaced(variant.clone())));
                path.into()
            }
            VarType::Container(container) => {
                let items = Value::Scalar(value.clone()).into_items();
                let items: Vec<_> =
                    items.borrow().iter().flat_map(|item| item.clone().into_number()).collect();
                let ty = container.item().unwrap_or(VarType::Int);
                TermKind::List(items.iter().map(|item| self.stored(item, ty)).collect()).into()
            }
            VarType::Bounded { .. } | VarType::Int | VarType::Rational | VarType::Binary(_) => {
                number(value, Fractions::Plain)
            }
        }
    }

    /// `wanted` tells a value of an enum from a number.
    pub(super) fn operand(
        &self,
        expr: &Expr,
        wanted: Option<VarType>,
        fractions: Fractions,
    ) -> Term {
        let each = |operands: &[Expr]| operands.iter().map(|operand| self.expr(operand)).collect();
        match expr {
            Expr::Number(value) if let Some(ty @ VarType::Enum(..)) = wanted => {
                self.stored(value, ty)
            }
            Expr::Number(value) => number(value, fractions),
            Expr::Bool(value) => TermKind::Bool(*value).into(),
            Expr::Var(var) => self.path(&self.network.vars[*var].name).into(),
            Expr::Local(local) => plain(&local.name.0).into(),
            Expr::At(automaton, location) => {
                let automaton = &self.network.automata[*automaton];
                TermKind::At(
                    [&automaton.name, &automaton.locations[*location].name].map(plain).into(),
                )
                .into()
            }
            Expr::Not(operand) => TermKind::Not(self.expr(operand).into()).into(),
            Expr::All(operands) => TermKind::All(each(operands)).into(),
            Expr::Any(operands) => TermKind::Any(each(operands)).into(),
            Expr::Compare(comparison, sides) => {
                let is_exact = sides.iter().any(|side| self.has_a_rational_variable(side));
                let fractions = if is_exact { Fractions::Plain } else { Fractions::Decimal };
                let wanted = sides.iter().find_map(|side| self.type_of(side));
                let sides = sides.each_ref().map(|side| self.operand(side, wanted, fractions));
                TermKind::Compare(*comparison, sides.into()).into()
            }
            Expr::Arithmetic(operator, sides) => self.arithmetic(*operator, sides, fractions),
            Expr::Call(function, arguments) => {
                let callee = match self.method(function) {
                    Some((queue, method)) => Callee::Method(self.path(&queue.name), method),
                    None => Callee::Function(function.name.0.clone()),
                };
                self.call(callee, function, arguments)
            }
            Expr::Builtin(call, arguments) => self.built_in(call, each(arguments)),
            Expr::Select(choice) => self.selection(choice, wanted, fractions),
        }
    }

    fn selection(
        &self,
        choice: &Selection<Expr>,
        wanted: Option<VarType>,
        fractions: Fractions,
    ) -> Term {
        if let Some((condition, then, otherwise)) = choice.as_branching() {
            let [then, otherwise] =
                [then, otherwise].map(|branch| self.operand(branch, wanted, fractions));
            return TermKind::If([self.expr(condition), then, otherwise].into()).into();
        }
        self.picked(choice, fractions).unwrap_or_else(|| {
            self.operand(
                &choice.as_branches(&|inner| Expr::Select(inner.into())),
                wanted,
                fractions,
            )
        })
    }

    /// The queue and the name of the method, if a function is one.
    pub(super) fn method(&self, function: &Function) -> Option<(&Queue, Ident)> {
        self.network.queues.iter().find_map(|queue| {
            let mut methods = self.network.functions[queue.methods..].iter().zip(Queue::METHODS);
            let (_, name) = methods.find(|(own, _)| own.name.0 == function.name.0)?;
            Some((queue, Ident::unplaced(name)))
        })
    }

    pub(super) fn call(&self, callee: Callee, function: &Function, arguments: &[Expr]) -> Term {
        let typed = arguments.iter().zip(&function.params);
        let arguments = typed.map(|(argument, ty)| self.value_for(argument, Some(*ty))).collect();
        TermKind::Call(Call { callee, arguments }.into()).into()
    }

    fn built_in(&self, (builtin, Label(name)): &(Builtin, Label), arguments: Vec<Term>) -> Term {
        let operator = match builtin {
            Builtin::Open => return plain(name).into(),
            Builtin::New => Operator::Array,
            Builtin::Item => Operator::Item,
            Builtin::Set | Builtin::SetLocal => Operator::Set,
            _ => return TermKind::call(name, arguments).into(),
        };
        TermKind::operation(operator, arguments).into()
    }

    fn arithmetic(&self, operator: Arithmetic, sides: &[Expr; 2], fractions: Fractions) -> Term {
        let [left, right] = sides.each_ref().map(|side| self.operand(side, None, fractions));
        let types = sides.each_ref().map(|side| self.type_of(side));
        let halved = |term| {
            chain(
                term,
                Arithmetic::Mul,
                number(&(Number::ONE / Number::from(2)), Fractions::Decimal),
            )
        };
        match operator {
            Arithmetic::Sub if sides[0].as_number().is_some_and(Number::is_zero) => {
                TermKind::Chain(negated(right).into(), Vec::new()).into()
            }
            // Between integers `/` would round.
            Arithmetic::Div if !types.contains(&Some(VarType::Rational)) => {
                chain(halved(left), operator, halved(right))
            }
            // Between plain numbers it might not.
            Arithmetic::Quotient if types == [None, None] => {
                let remainder = chain(left.clone(), Arithmetic::Remainder, right.clone());
                chain(chain(left, Arithmetic::Sub, remainder), Arithmetic::Div, right)
            }
            Arithmetic::Quotient => chain(left, Arithmetic::Div, right),
            _ => chain(left, operator, right),
        }
    }

    /// The type that the check gives to what is written for a number; `None` if that takes its type
    /// from its place.
    pub(super) fn type_of(&self, expr: &Expr) -> Option<VarType> {
        let widest = |operands: &[Expr]| {
            operands
                .iter()
                .filter_map(|operand| self.type_of(operand))
                .reduce(|a, b| a.joined(b).unwrap_or(a))
        };
        match expr {
            Expr::Number(value) => (!value.is_integer()).then_some(VarType::Rational),
            Expr::Var(var) => Some(self.network.vars[*var].ty),
            Expr::Local(local) => {
                Some(self.locals.get(local.slot).copied().flatten().unwrap_or(VarType::Int))
            }
            Expr::Call(function, _) => function.result,
            Expr::Builtin(..) => Some(VarType::Int),
            Expr::Arithmetic(Arithmetic::Div, _) => Some(VarType::Rational),
            Expr::Arithmetic(_, sides) => widest(&**sides),
            Expr::Select(choice) => self.type_of_table(choice).or_else(|| widest(&choice.options)),
            Expr::Bool(_)
            | Expr::At(..)
            | Expr::Not(_)
            | Expr::All(_)
            | Expr::Any(_)
            | Expr::Compare(..) => Some(VarType::Bool),
        }
    }

    fn has_a_rational_variable(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Var(var) => self.network.vars[*var].ty == VarType::Rational,
            Expr::Arithmetic(_, sides) => {
                sides.iter().any(|side| self.has_a_rational_variable(side))
            }
            _ => false,
        }
    }
}
