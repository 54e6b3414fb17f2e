//! Expressions and constraints in the syntax of IMITATOR 3.

use super::arithmetic::{flatten, is_boolean};
use crate::lower::Assignment;
use crate::network::{
    Arithmetic, Atom, Comparison, Conjunction, Expr, Linear, Network, Real, Update,
};
use crate::number::Number;

/// Writes the parts of a network that has been made fit for IMITATOR.
#[derive(Clone, Copy)]
pub(super) struct Syntax<'a>(pub(super) &'a Network);

/// A weight, and the name that it multiplies, if any.
type Summand<'a> = (Number, Option<&'a str>);

impl<'a> Syntax<'a> {
    pub(super) fn conjunction(self, case: &Conjunction) -> String {
        let tests = case.tests.iter().map(|test| self.test(test));
        let parts: Vec<_> = tests.chain(case.atoms.iter().map(|atom| self.atom(atom))).collect();
        if parts.is_empty() { "True".into() } else { parts.join(" & ") }
    }

    /// A constraint, flat and without brackets, with its clocks on the left.
    pub(super) fn atom(self, Atom { term, comparison }: &Atom) -> String {
        let flips = term.weights[0].1.sign().is_lt();
        let mut left = self.summands(term);
        left.iter_mut().filter(|_| flips).for_each(|(weight, _)| *weight = -&*weight);
        let clocks = term.weights.iter().filter(|(real, _)| matches!(real, Real::Clock(_))).count();
        let right = left.split_off(clocks.max(1)).into_iter().map(|(weight, name)| (-weight, name));
        let comparison = if flips { comparison.mirrored() } else { *comparison };
        format!("{} {} {}", sum(left), symbol(comparison), sum(right.collect()))
    }

    pub(super) fn update(self, update: &Update) -> String {
        match Assignment::of(update) {
            Assignment::Var(var, value) => {
                format!("{} := {}", self.0.vars[var].name, self.value(value))
            }
            Assignment::Clock(clock, term) => {
                format!("{} := {}", self.0.clocks[clock], self.linear(term))
            }
        }
    }

    pub(super) fn linear(self, term: &Linear) -> String {
        sum(self.summands(term))
    }

    fn summands(self, term: &Linear) -> Vec<Summand<'a>> {
        let reals = term
            .weights
            .iter()
            .map(|(real, weight)| (weight.clone(), Some(&**self.0.real_name(*real))));
        let offset = flatten(&term.offset).expect("offsets were made linear").into_iter().rev();
        reals
            .chain(offset.map(|(var, weight)| (weight, var.map(|var| &*self.0.vars[var].name))))
            .collect()
    }

    pub(super) fn value(self, expr: &Expr) -> String {
        if is_boolean(self.0, expr) { self.test(expr) } else { self.number(expr) }
    }

    /// A condition that can stand beside `&`.
    pub(super) fn test(self, expr: &Expr) -> String {
        let each = |operands: &[Expr], separator| {
            operands.iter().map(|operand| self.test(operand)).collect::<Vec<_>>().join(separator)
        };
        match expr {
            Expr::Bool(value) => if *value { "True" } else { "False" }.into(),
            Expr::All(operands) if operands.is_empty() => "True".into(),
            Expr::Any(operands) if operands.is_empty() => "False".into(),
            Expr::At(automaton, location) => {
                let automaton = &self.0.automata[*automaton];
                format!("loc[{}] = {}", automaton.name, automaton.locations[*location].name)
            }
            Expr::Not(operand) => format!("not({})", self.test(operand)),
            Expr::All(operands) => each(operands, " & "),
            Expr::Any(operands) => format!("({})", each(operands, " | ")),
            Expr::Compare(comparison, sides) => {
                let [left, right] = sides.each_ref().map(|side| match side {
                    Expr::Var(_) | Expr::Bool(_) | Expr::Any(_) => self.value(side),
                    _ if is_boolean(self.0, side) => format!("({})", self.test(side)),
                    _ => self.number(side),
                });
                format!("{left} {} {right}", symbol(*comparison))
            }
            Expr::Var(_) | Expr::Number(_) | Expr::Arithmetic(..) => self.number(expr),
            Expr::Local(_) | Expr::Select(_) | Expr::Call(..) | Expr::Builtin(..) => {
                unreachable!("the network is lowered")
            }
        }
    }

    fn number(self, expr: &Expr) -> String {
        let (operator, [left, right]) = match expr {
            Expr::Number(value) => return value.to_string(),
            Expr::Var(var) => return self.0.vars[*var].name.to_string(),
            Expr::Arithmetic(operator, sides) => (*operator, &**sides),
            _ => return self.test(expr),
        };
        let is_sum = matches!(operator, Arithmetic::Add | Arithmetic::Sub);
        let side = |side: &Expr, is_left: bool| {
            let is_loose = match side {
                Expr::Number(value) => value.sign().is_lt() || !(value.is_integer() || is_sum),
                Expr::Arithmetic(Arithmetic::Add | Arithmetic::Sub | Arithmetic::Remainder, _) => {
                    !(is_sum && is_left)
                }
                Expr::Arithmetic(..) => !is_sum && !is_left,
                _ => false,
            };
            if is_loose { format!("({})", self.number(side)) } else { self.number(side) }
        };
        let (left, right) = (side(left, true), side(right, false));
        match operator {
            Arithmetic::Remainder => format!("{left} - {left} / {right} * {right}"),
            _ => format!("{left} {} {right}", operator.symbol()),
        }
    }
}

fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Eq => "=",
        Comparison::Ne => "<>",
        other => other.symbol(),
    }
}

fn sum(mut summands: Vec<Summand<'_>>) -> String {
    summands.retain(|(weight, _)| !weight.is_zero());
    summands.sort_by_key(|(weight, _)| weight.sign().is_lt());
    let mut text = String::new();
    for (weight, name) in summands {
        text += match (text.is_empty(), weight.sign().is_lt()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match (weight.abs(), name) {
            (size, None) => size.to_string(),
            (size, Some(name)) if size == Number::ONE => name.to_owned(),
            (size, Some(name)) => format!("{size}*{name}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}
