//! The types that IMITATOR gives to what is written. It never mixes `int` with `rational`.

use super::syntax::Syntax;
use crate::network::{Arithmetic, Builtin, Constant, Container, Expr, Layer, VarType};

/// IMITATOR's type for a declared one.
pub(super) fn of_var(ty: VarType) -> VarType {
    match ty {
        VarType::Bounded { .. } | VarType::Enum(..) => VarType::Int,
        VarType::Bool
        | VarType::Int
        | VarType::Rational
        | VarType::Binary(_)
        | VarType::Container(_) => ty,
    }
}

pub(super) fn of_constant(Constant { ty, value, .. }: &Constant) -> VarType {
    match (ty, value.as_number()) {
        (_, None) => VarType::Bool,
        (Some(ty @ (VarType::Rational | VarType::Container(_))), _) => *ty,
        (_, Some(value)) if VarType::Int.admits(value) => VarType::Int,
        _ => VarType::Rational,
    }
}

pub(super) fn item_of(ty: Option<VarType>) -> Option<VarType> {
    if let Some(VarType::Container(container)) = ty { container.item() } else { None }
}

impl Syntax<'_> {
    /// The type of an expression; `None` if it is made of whole numbers, which take either type.
    pub(super) fn type_of(&self, expr: &Expr) -> Option<VarType> {
        match expr {
            Expr::Number(value) => (!VarType::Int.admits(value)).then_some(VarType::Rational),
            Expr::Var(var) => Some(self.type_of_var(*var)),
            Expr::Local(local) => Some(self.locals[local.slot].1),
            Expr::Call(function, _) => function.result.map(of_var),
            Expr::Arithmetic(Arithmetic::Div, _) => Some(VarType::Rational),
            Expr::Arithmetic(Arithmetic::Quotient | Arithmetic::Remainder, _) => Some(VarType::Int),
            Expr::Arithmetic(_, sides) => self.common_type(&**sides),
            Expr::Select(choice) => match self.arrays.picked(choice, Expr::eq) {
                Some((array, _)) => Some(array.ty),
                None => self.common_type(&choice.options),
            },
            Expr::Builtin(call, arguments) => self.type_of_built_in(call.0, &call.1.0, arguments),
            Expr::Bool(_)
            | Expr::At(..)
            | Expr::Not(_)
            | Expr::All(_)
            | Expr::Any(_)
            | Expr::Compare(..) => Some(VarType::Bool),
        }
    }

    pub(super) fn type_of_var(&self, var: crate::network::VarId) -> VarType {
        if self.rationals.contains(&var) {
            VarType::Rational
        } else {
            of_var(self.network.vars[var].ty)
        }
    }

    /// The type to which all of some expressions can be brought.
    pub(super) fn common_type(&self, exprs: &[Expr]) -> Option<VarType> {
        exprs.iter().filter_map(|expr| self.type_of(expr)).reduce(|a, b| a.joined(b).unwrap_or(a))
    }

    fn type_of_built_in(
        &self,
        builtin: Builtin,
        name: &str,
        arguments: &[Expr],
    ) -> Option<VarType> {
        let of = |position: usize| self.type_of(&arguments[position]);
        let holding = |layer, item| Container::of(layer, item).map(VarType::Container);
        match builtin {
            Builtin::Open if let Expr::Var(_) = arguments[0] => of(0),
            Builtin::Open => {
                self.network
                    .constants
                    .iter()
                    .find(|constant| constant.name == self.names.of(name))?
                    .ty
            }
            Builtin::New => match name {
                "stack" => holding(Layer::Stack, None),
                "queue" => holding(Layer::Queue, None),
                _ => holding(Layer::Array(arguments.len() as u16), self.common_type(arguments)),
            },
            Builtin::Copy if name == "list" => holding(Layer::List, item_of(of(0))),
            Builtin::Copy | Builtin::Reverse | Builtin::Tail | Builtin::Append => of(0),
            Builtin::Cons => holding(Layer::List, item_of(of(1)).or(of(0))),
            Builtin::Item
            | Builtin::First
            | Builtin::Last
            | Builtin::PopFirst
            | Builtin::PopLast => item_of(of(0)),
            Builtin::Length | Builtin::WholePower | Builtin::Order(_) => Some(VarType::Int),
            Builtin::IsEmpty | Builtin::Contains => Some(VarType::Bool),
            Builtin::Power => of(0).map(|_| VarType::Rational),
            Builtin::Set | Builtin::SetLocal | Builtin::Push | Builtin::Clear => None,
            Builtin::ShiftLeft(_)
            | Builtin::ShiftRight(_)
            | Builtin::And
            | Builtin::Or
            | Builtin::Xor
            | Builtin::Not(_) => {
                unreachable!("binary words have been lowered")
            }
        }
    }
}
