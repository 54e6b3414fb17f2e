//! The parts of a plain network.

use crate::network::{ClockId, Conjunction, Expr, Linear, Update, VarId};

/// An update of a plain network.
pub enum Assignment<'a> {
    Var(VarId, &'a Expr),
    Clock(ClockId, &'a Linear),
}

impl Assignment<'_> {
    pub fn of(update: &Update) -> Assignment<'_> {
        match update {
            Update::Var(var, value) => Assignment::Var(*var, value),
            Update::Clock(clock, term) => Assignment::Clock(*clock, term),
            Update::Let(..)
            | Update::Local(..)
            | Update::Select(_)
            | Update::For(..)
            | Update::While(..)
            | Update::Do(_)
            | Update::Fail(_) => unreachable!("the network is lowered"),
        }
    }
}

/// The tests of a condition, and the offsets of its constraints.
pub fn parts(case: &mut Conjunction) -> impl Iterator<Item = &mut Expr> {
    case.tests.iter_mut().chain(case.atoms.iter_mut().map(|atom| &mut atom.term.offset))
}

pub fn value_of(update: &mut Update) -> &mut Expr {
    match update {
        Update::Var(_, value) => value,
        Update::Clock(_, term) => &mut term.offset,
        _ => unreachable!("the network is lowered"),
    }
}

pub fn operands(expr: &mut Expr) -> &mut [Expr] {
    match expr {
        Expr::Number(_) | Expr::Bool(_) | Expr::Var(_) | Expr::At(..) => &mut [],
        Expr::Not(operand) => std::slice::from_mut(operand),
        Expr::All(operands) | Expr::Any(operands) => operands,
        Expr::Compare(_, sides) | Expr::Arithmetic(_, sides) => &mut **sides,
        Expr::Local(_) | Expr::Select(_) | Expr::Call(..) | Expr::Builtin(..) => {
            unreachable!("the network is lowered")
        }
    }
}
