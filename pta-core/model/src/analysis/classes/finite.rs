//! The variables that can take only finitely many values. IMITATOR's files declare no ranges, so
//! there it must follow from the updates.

use std::cell::LazyCell;

use crate::analysis::{Interval, Ranges};
use crate::network::{
    Arithmetic, Automaton, Cell, Effects, Expr, IdVec, Network, Update, VarId, VarType, Write,
};
use crate::number::Number;

pub(super) fn finite_variables(network: &Network) -> IdVec<VarId, bool> {
    let is_number = |ty| matches!(ty, VarType::Int | VarType::Rational);
    let mut finite = network.vars.map(|var| !is_number(var.ty) && var.ty.is_scalar());
    if !network.language.infers_ranges || !network.vars.iter().any(|var| is_number(var.ty)) {
        return finite;
    }
    let mut assigned = network.vars.map(|_| Vec::new());
    for write in network.writes() {
        if let Write::Var(var, value) = write {
            assigned[var].push(value);
        }
    }
    let whole = whole_variables(network, &assigned);
    let ranges = LazyCell::new(|| Ranges::inferred(network));
    let inside_an_int =
        Interval::between((i64::from(i32::MIN) + 1).into(), (i64::from(i32::MAX) - 1).into());
    for var in network.vars.ids().filter(|var| is_number(network.vars[*var].ty)) {
        finite[var] = assigned[var].iter().all(|value| value.as_number().is_some())
            || (whole[var] && inside_an_int.includes(ranges.of(var)))
            || network.automata.iter().all(|automaton| is_balanced(automaton, var));
    }
    finite
}

/// The variables that only ever hold integers.
fn whole_variables(network: &Network, assigned: &IdVec<VarId, Vec<&Expr>>) -> IdVec<VarId, bool> {
    let mut whole = network.vars.map(|var| var.initial.is_integer());
    loop {
        let is_lost = |var: &VarId| {
            whole[*var]
                && network.vars[*var].ty == VarType::Rational
                && !assigned[*var].iter().all(|value| value.is_whole(&|var| whole[var]))
        };
        let lost: Vec<_> = network.vars.ids().filter(is_lost).collect();
        if lost.is_empty() {
            return whole;
        }
        lost.into_iter().for_each(|var| whole[var] = false);
    }
}

/// Whether an automaton's location tells how much it has added to a variable, as with the number of
/// processes in a critical section.
fn is_balanced(automaton: &Automaton, var: VarId) -> bool {
    let mut neighbours = automaton.locations.map(|_| Vec::new());
    for edge in &automaton.edges {
        let Some(step) = edge
            .updates
            .iter()
            .try_fold(Number::ZERO, |sum, update| Some(sum + step_of(update, var)?))
        else {
            return false;
        };
        neighbours[edge.from].push((edge.to, step));
    }
    let mut added = automaton.locations.map(|_| None);
    let mut open = vec![(automaton.initial, Number::ZERO)];
    while let Some((location, sum)) = open.pop() {
        match added[location].replace(sum.clone()) {
            None => open.extend(neighbours[location].iter().map(|(to, step)| (*to, &sum + step))),
            Some(earlier) if earlier == sum => {}
            Some(_) => return false,
        }
    }
    true
}

/// The constant that a statement adds to a variable, if that is all that it does to it.
fn step_of(update: &Update, var: VarId) -> Option<Number> {
    let writes = Effects::of(std::slice::from_ref(update)).writes;
    match update {
        _ if writes.iter().all(|write| write.cell() != Cell::Var(var)) => Some(Number::ZERO),
        Update::Var(own, Expr::Arithmetic(sign @ (Arithmetic::Add | Arithmetic::Sub), sides))
            if *own == var && sides[0] == Expr::Var(var) =>
        {
            sign.apply(&Number::ZERO, sides[1].as_number()?).ok()
        }
        _ => None,
    }
}
