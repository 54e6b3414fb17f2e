//! The least or greatest value of a term over the states of the target.
//!
//! ```text
//! explore all runs, the cheapest first if the term only grows
//! best = the least value at a point of the target; unbounded if a loop on the way lowers it
//! answer = the valuations under which such a point has the value best
//! ```
//!
//! A maximum is the minimum of the opposite. A variable that only keeps count becomes a stopped
//! clock, so that zones hold it as they do a cost (Behrmann and others, *Minimum-Cost Reachability
//! for Priced Timed Automata*, 2001).

use std::sync::Arc;

use crate::analysis::Ranges;
use crate::explore::{Acceptance, Objective, States};
use crate::network::{
    Arithmetic, Atom, Cell, ClockId, Effects, Expr, Linear, Network, Real, Update, VarId, VarType,
    Write,
};
use crate::number::Number;
use crate::reduce::relevance::{is_counter, step_of};
use crate::solve::Problem;
use crate::solve::algorithm::optimum::optimise;
use crate::solve::plan::Plan;
use crate::sorting;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let mut network = Arc::clone(network);
    let target = property.target();
    let mut term = property.term.clone().expect("the property is checked");
    if property.question.maximises() {
        term = Linear::constant(Number::ZERO).minus(&term);
    }
    let ranges = Ranges::inferred(&network);
    let tested = target.leaves();
    for var in network.vars.ids() {
        if let Some((weight, rest)) =
            split(&term.offset, var).filter(|(weight, _)| !weight.is_zero())
            && only_counts(&network, var, tested.expressions(), &ranges)
        {
            term.weights.push((Real::Clock(make_clock(Arc::make_mut(&mut network), var)), weight));
            sorting::sort(&mut term.weights);
            term.offset = rest;
        }
    }
    let objective = Objective::Least { only_grows: only_grows(&network, &term, &ranges), term };
    let acceptance = Acceptance { states: States::Passing(target.clone()), ..Acceptance::NOTHING };
    Plan::new(network, acceptance, optimise).minimising(objective)
}

/// The weight of a variable in an expression that is linear in it, and the rest.
fn split(expr: &Expr, var: VarId) -> Option<(Number, Expr)> {
    let Expr::Arithmetic(operator, sides) = expr else {
        return match expr {
            Expr::Var(own) if *own == var => Some((Number::ONE, Expr::Number(Number::ZERO))),
            _ => (!reads(expr, var)).then(|| (Number::ZERO, expr.clone())),
        };
    };
    let ((a, left), (b, right)) = (split(&sides[0], var)?, split(&sides[1], var)?);
    let weight = match operator {
        _ if a.is_zero() && b.is_zero() => Number::ZERO,
        Arithmetic::Add | Arithmetic::Sub => operator.apply(&a, &b).ok()?,
        Arithmetic::Mul if a.is_zero() => left.as_number()? * &b,
        Arithmetic::Mul | Arithmetic::Div if b.is_zero() => {
            operator.apply(&a, right.as_number()?).ok()?
        }
        _ => return None,
    };
    let folded =
        left.as_number().zip(right.as_number()).and_then(|(l, r)| operator.apply(l, r).ok());
    Some((
        weight,
        folded.map_or_else(|| Expr::Arithmetic(*operator, [left, right].into()), Expr::Number),
    ))
}

fn reads(expr: &Expr, var: VarId) -> bool {
    let mut is_read = false;
    expr.each_variable(|own| is_read |= own == var);
    is_read
}

/// The values that updates give to a variable.
fn assigned(network: &Network, var: VarId) -> impl Iterator<Item = &Expr> {
    network.writes().filter_map(move |write| match write {
        Write::Var(own, value) if own == var => Some(value),
        Write::Var(..) | Write::Clock(..) | Write::InPlace(_) => None,
    })
}

/// Whether a variable has no range, and nothing but its own steps reads it.
fn only_counts<'a>(
    network: &'a Network,
    var: VarId,
    tested: impl Iterator<Item = &'a Expr>,
    ranges: &Ranges,
) -> bool {
    let values: Vec<_> = assigned(network, var).collect();
    let is_unbounded = match network.vars[var].ty {
        VarType::Int => is_counter(network, var, &values, ranges),
        VarType::Rational => true,
        VarType::Bool
        | VarType::Bounded { .. }
        | VarType::Enum(..)
        | VarType::Binary(_)
        | VarType::Container(_) => false,
    };
    let is_read = |Effects { writes, steering, .. }: Effects<'_>| {
        let by_value = |write: &Write<'_>| match *write {
            Write::Var(own, value) if own == var => {
                reads(step_of(var, value).as_ref().unwrap_or(value), var)
            }
            Write::Var(_, value) => reads(value, var),
            Write::Clock(..) | Write::InPlace(_) => false,
        };
        writes.iter().any(by_value) || steering.iter().any(|expr| reads(expr, var))
    };
    let in_a_function = network
        .functions
        .iter()
        .flat_map(|function| Effects::of(&function.body).writes)
        .any(|write| write.cell() == Cell::Var(var));
    is_unbounded
        && !in_a_function
        && !network
            .conditions()
            .flat_map(|condition| condition.expressions())
            .chain(tested)
            .any(|expr| reads(expr, var))
        && !network.edges().map(|edge| Effects::of(&edge.updates)).any(is_read)
}

/// Hands the updates of such a variable over to a new clock that never runs.
fn make_clock(network: &mut Network, var: VarId) -> ClockId {
    let clock = network.clocks.push(format!("({})", network.vars[var].name).as_str().into());
    network.initial.push(Atom::fixing(Real::Clock(clock), &network.vars[var].initial));
    for location in
        network.automata.iter_mut().take(1).flat_map(|automaton| automaton.locations.iter_mut())
    {
        location.rates.push((clock, Number::ZERO));
    }
    let edges = network.automata.iter_mut().flat_map(|automaton| automaton.edges.iter_mut());
    let mut pending: Vec<&mut Update> = edges.flat_map(|edge| &mut edge.updates).collect();
    while let Some(update) = pending.pop() {
        match update {
            Update::Var(own, value) if *own == var => {
                let term = match step_of(var, value) {
                    Some(offset) => Linear { offset, ..Linear::of(Real::Clock(clock)) },
                    None => Linear::plain(Vec::new(), value.clone()),
                };
                *update = Update::Clock(clock, term);
            }
            _ => pending.extend(update.blocks_mut().iter_mut().flatten()),
        }
    }
    clock
}

/// Whether no delay and no update can lower a term.
fn only_grows(network: &Network, term: &Linear, ranges: &Ranges) -> bool {
    let has_sign = |step: &Expr, weight: &Number| {
        let change =
            Expr::Arithmetic(Arithmetic::Mul, [step.clone(), Expr::Number(weight.clone())].into());
        ranges.values(&change).low.is_some_and(|low| low.sign().is_ge())
    };
    let is_positive = |real: Real| {
        let starts_so = |atom: &Atom| match (&atom.term.weights[..], atom.term.offset.as_number()) {
            ([(own, weight)], Some(offset)) => {
                *own == real && atom.bounds(weight).0 && (offset / weight).sign().is_le()
            }
            _ => false,
        };
        matches!(real, Real::Param(_)) && network.initial.iter().any(starts_so)
    };
    let real_grows = |(real, weight): &(Real, Number)| {
        let Real::Clock(clock) = *real else { return true };
        let mut rates = network
            .automata
            .iter()
            .flat_map(|automaton| &automaton.locations)
            .flat_map(|location| &location.rates);
        let adds = |value: &Linear| {
            let step = value.minus(&Linear::of(*real));
            value.varying.is_empty()
                && has_sign(&step.offset, weight)
                && step.weights.iter().all(|(real, rate)| rate.sign().is_gt() && is_positive(*real))
        };
        weight.sign().is_gt()
            && rates.all(|(own, rate)| *own != clock || rate.sign().is_ge())
            && network.clock_writes().all(|(own, value)| own != clock || adds(value))
    };
    let var_grows = |var: VarId| {
        split(&term.offset, var).is_some_and(|(weight, _)| {
            weight.is_zero()
                || assigned(network, var)
                    .all(|value| step_of(var, value).is_some_and(|step| has_sign(&step, &weight)))
        })
    };
    let mut tests_a_location = false;
    term.offset.walk(&mut |part| tests_a_location |= matches!(part, Expr::At(..)));
    !tests_a_location && term.weights.iter().all(real_grows) && network.vars.ids().all(var_grows)
}
