//! What a format has no way to say.

use crate::network::{Builtin, Expr, Function, Linear, Update, VarType};

/// The constructs that must be written value by value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lacks {
    /// Containers, binary words, built-in functions and `while`.
    Library,
    /// All but assignments and arithmetic: also calls, locals, branches, loops, indices and varying
    /// weights.
    Structure,
    /// A test of a location within a function or a branch, a varying weight in a guard, and binary
    /// words.
    NestedLocations,
}

impl Lacks {
    pub(super) fn ty(self, ty: VarType) -> bool {
        match ty {
            VarType::Binary(_) => true,
            VarType::Container(container) => {
                self != Lacks::NestedLocations || container.item().is_some_and(|item| self.ty(item))
            }
            VarType::Bool
            | VarType::Bounded { .. }
            | VarType::Int
            | VarType::Enum(..)
            | VarType::Rational => false,
        }
    }

    pub fn expr(self, expr: &Expr) -> bool {
        let tests_a_location = |expr: &Expr| expr.has(&|part| matches!(part, Expr::At(..)));
        let is_lacked = match (self, expr) {
            (_, Expr::Call(function, _)) => self.function(function),
            (Lacks::Library | Lacks::Structure, Expr::Builtin(..)) => true,
            (Lacks::Structure, Expr::Local(_) | Expr::Select(_)) => true,
            (Lacks::NestedLocations, Expr::Select(_)) => tests_a_location(expr),
            (Lacks::NestedLocations, Expr::Builtin(call, _)) => {
                use Builtin::{And, Not, Or, ShiftLeft, ShiftRight, Xor};
                matches!(call.0, ShiftLeft(_) | ShiftRight(_) | And | Or | Xor | Not(_))
            }
            _ => false,
        };
        is_lacked || expr.parts().any(|part| self.expr(part))
    }

    /// Whether a side of a constraint is lacked.
    pub fn term(self, term: &Linear) -> bool {
        (self != Lacks::Library && !term.varying.is_empty())
            || term.expressions().any(|expr| self.expr(expr))
    }

    pub fn update(self, update: &Update) -> bool {
        let is_lacked = match update {
            Update::Var(..) => false,
            Update::Clock(_, term) => self == Lacks::Structure && !term.varying.is_empty(),
            Update::Let(_, ty, _) => self == Lacks::Structure || self.ty(*ty),
            Update::While(..) => self != Lacks::NestedLocations,
            Update::Local(..)
            | Update::Select(_)
            | Update::For(..)
            | Update::Do(_)
            | Update::Fail(_) => self == Lacks::Structure,
        };
        is_lacked
            || update.expressions().into_iter().any(|expr| self.expr(expr))
            || update.blocks().iter().flatten().any(|inner| self.update(inner))
    }

    pub fn function(self, function: &Function) -> bool {
        let mut tests_a_location = false;
        function.body.iter().for_each(|update| {
            update.walk(&mut |part| tests_a_location |= matches!(part, Expr::At(..)))
        });
        self == Lacks::Structure
            || (self == Lacks::NestedLocations && tests_a_location)
            || function.params.iter().chain(&function.result).any(|ty| self.ty(*ty))
            || function.body.iter().any(|update| self.update(update))
    }
}
