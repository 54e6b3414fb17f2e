//! The variables on which an answer can depend.
//!
//! One that no guard, invariant, clock update or target reads, not even through other variables,
//! is left out of the state. An endless counter then does not make the search endless.

use crate::model::{Arithmetic, Conjunction, Expr, IdVec, Network, Update, Var, VarId, VarType};
use crate::number::Number;

pub(crate) fn relevant_variables(network: &Network, target: &Expr) -> IdVec<VarId, bool> {
    let mut relevant = network.vars.map(|_| false);
    if relevant.is_empty() {
        return relevant;
    }
    let mut read = Vec::new();
    let mut assigned = network.vars.map(|_| Vec::new());
    each_variable(target, |var| read.push(var));
    for automaton in &network.automata {
        let guards = automaton.edges.iter().flat_map(|edge| &edge.guard);
        for condition in automaton.locations.iter().map(|l| &l.invariant).chain(guards) {
            expressions(condition).for_each(|expr| each_variable(expr, |var| read.push(var)));
        }
        for update in automaton.edges.iter().flat_map(|edge| &edge.updates) {
            match update {
                Update::Clock(_, term) => each_variable(&term.offset, |var| read.push(var)),
                Update::Var(var, value) => {
                    assigned[*var].push(value);
                    read.extend(may_fail(*var, &network.vars[*var], value).then_some(*var));
                }
            }
        }
    }
    while let Some(var) = read.pop() {
        if !std::mem::replace(&mut relevant[var], true) {
            assigned[var].iter().for_each(|value| each_variable(value, |var| read.push(var)));
        }
    }
    relevant
}

/// The discrete expressions of a condition.
pub(crate) fn expressions(condition: &Conjunction) -> impl Iterator<Item = &Expr> {
    condition.tests.iter().chain(condition.atoms.iter().map(|atom| &atom.term.offset))
}

pub(crate) fn each_variable(expr: &Expr, mut visit: impl FnMut(VarId)) {
    expr.walk(&mut |part| {
        if let Expr::Var(var) = part {
            visit(*var);
        }
    });
}

/// Whether an assignment may be an error of the model, which leaving it out would hide. An `int`
/// that only counts in small steps is taken for an unbounded counter.
fn may_fail(id: VarId, var: &Var, value: &Expr) -> bool {
    let is_large = |number: &Number| number.numer().bits() > 20;
    if let Some(constant) = value.as_number() {
        return !var.ty.admits(constant) || (var.ty == VarType::Int && is_large(constant));
    }
    let (mut own_uses, mut grows_fast) = (0, is_large(&var.initial));
    value.walk(&mut |part| match part {
        Expr::Var(other) => own_uses += usize::from(*other == id),
        Expr::Number(number) => grows_fast |= is_large(number),
        Expr::Arithmetic(operator, _) => grows_fast |= *operator == Arithmetic::Mul,
        _ => {}
    });
    value.may_divide_by_zero()
        || match var.ty {
            VarType::Bool | VarType::Rational => false,
            VarType::Bounded { .. } => true,
            VarType::Int => grows_fast || own_uses > 1,
        }
}
