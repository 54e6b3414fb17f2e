//! The cone of influence: the variables and clocks on which an answer can depend.
//!
//! One that no guard, invariant, clock update or question reads, not even through other variables,
//! is left out of the state. An endless counter then does not make the search endless. It goes with
//! active clocks, and preserves what they do.

use std::cell::LazyCell;

use super::Observed;
use crate::analysis::{Interval, Ranges};
use crate::network::{Arithmetic, ClockId, Effects, Expr, IdVec, Network, VarId, VarType, Write};
use crate::semantics::Space;

/// An `int` that starts within this of 0, and only ever moves by no more, is taken for a counter
/// that has no bound.
const SMALL: i64 = 1 << 20;

pub fn relevant_variables(network: &Network, observed: &Observed) -> IdVec<VarId, bool> {
    let mut relevant = network.vars.map(|_| false);
    if relevant.is_empty() {
        return relevant;
    }
    let mut read = Vec::new();
    let mut assigned = network.vars.map(|_| Vec::new());
    let asked = observed.expressions();
    for expr in network.conditions().flat_map(|condition| condition.expressions()).chain(&asked) {
        expr.each_variable(|var| read.push(var));
    }
    for Effects { writes, steering, .. } in network.edges().map(|edge| Effects::of(&edge.updates)) {
        steering.iter().for_each(|expr| expr.each_variable(|var| read.push(var)));
        for write in writes {
            let Write::Var(var, value) = write else { continue };
            assigned[var].push(value);
            // To leave this one out would leave out what its value changes.
            let effects = Effects::of_expr(value);
            if effects.changes_state() || !effects.writes.is_empty() {
                read.push(var);
            }
        }
    }
    let include = |mut read: Vec<VarId>, relevant: &mut IdVec<VarId, bool>| {
        while let Some(var) = read.pop() {
            if !std::mem::replace(&mut relevant[var], true) {
                assigned[var].iter().for_each(|value| value.each_variable(|var| read.push(var)));
            }
        }
    };
    include(read, &mut relevant);
    // To leave out an assignment that may be an error of the model would hide the error.
    let ranges = LazyCell::new(|| Ranges::inferred(network));
    let may_fail = |var: &VarId| {
        let (values, declared) = (&assigned[*var], &network.vars[*var]);
        let fits = |value: &&Expr| Interval::of_type(declared.ty).includes(&ranges.values(value));
        let counts = || declared.ty == VarType::Int && is_counter(network, *var, values, &ranges);
        values.iter().any(|value| value.may_fail()) || !(values.iter().all(fits) || counts())
    };
    let risky = network.vars.ids().filter(|var| !relevant[*var]).filter(may_fail).collect();
    include(risky, &mut relevant);
    relevant
}

/// The clocks that a guard, an invariant or the question reads, perhaps through other clocks. One
/// that only its own updates read, as in `cost = cost + 1`, is not among them.
pub fn relevant_clocks(
    network: &Network,
    space: &Space,
    observed: &Observed,
) -> IdVec<ClockId, bool> {
    let mut sources = network.clocks.map(|_| Vec::new());
    for (clock, term) in network.clock_writes() {
        sources[clock].extend(term.clocks());
    }
    if sources.iter().all(Vec::is_empty) {
        return network.clocks.map(|_| true);
    }
    let asked: Vec<_> = observed.observations.iter().map(|own| own.states.leaves()).collect();
    let atoms = network.conditions().chain(&asked).flat_map(|condition| &condition.atoms);
    let mut read: Vec<ClockId> = atoms.flat_map(|atom| atom.term.clocks()).collect();
    for (dim, _) in observed.observations.iter().flat_map(|own| &own.measured) {
        read.extend(network.clocks.ids().filter(|clock| space.clock(*clock) == *dim));
    }
    let mut relevant = network.clocks.map(|_| false);
    while let Some(clock) = read.pop() {
        if !std::mem::replace(&mut relevant[clock], true) {
            read.append(&mut sources[clock]);
        }
    }
    relevant
}

/// Whether each of the `values` given to a variable is small, or its old value and a small step.
pub fn is_counter(network: &Network, var: VarId, values: &[&Expr], ranges: &Ranges) -> bool {
    let small = Interval::between((-SMALL).into(), SMALL.into());
    let is_small = |expr: &Expr| small.includes(&ranges.values(expr));
    is_small(&Expr::Number(network.vars[var].initial.clone()))
        && values
            .iter()
            .all(|value| is_small(&step_of(var, value).unwrap_or_else(|| Expr::clone(value))))
}

/// What a value adds to a variable, if it is a sum that starts from the variable.
pub fn step_of(var: VarId, value: &Expr) -> Option<Expr> {
    match value {
        Expr::Var(own) if *own == var => Some(Expr::Number(0.into())),
        Expr::Arithmetic(sign @ (Arithmetic::Add | Arithmetic::Sub), sides) => {
            let [left, right] = &**sides;
            let from_right = || step_of(var, right).filter(|_| *sign == Arithmetic::Add);
            let sides = match step_of(var, left) {
                Some(step) => [step, right.clone()],
                None => [left.clone(), from_right()?],
            };
            Some(Expr::Arithmetic(*sign, sides.into()))
        }
        _ => None,
    }
}
