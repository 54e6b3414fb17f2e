//! The bounds of clock constraints, for a format in which they can only be sums of names.
//!
//! Any other bound is held in a new variable, which each edge that changes what the bound reads
//! sets anew. So it is a function of the state, and adds no states. A bound that has parameters is
//! held in a clock that never runs.

use std::mem::{replace, take};

use super::ConvertError;
use crate::draft::Site;
use crate::network::{
    Arithmetic, Atom, Builtin, Cell, Comparison, Conjunction, Effects, Expr, Linear, Network, Real,
    Selection, Update, Var, VarType,
};
use crate::number::Number;
use crate::syntax::Printer;

/// Rewrites each constraint that has a varying weight, or an offset that is not `is_sum_of_names`.
pub(crate) fn hold_bounds(
    network: &mut Network,
    is_sum_of_names: &dyn Fn(&Expr) -> bool,
    notes: &mut Vec<String>,
) -> Result<(), ConvertError> {
    let mut automata = network.automata.clone();
    let mut holder = Holder { network, is_sum_of_names, held: Vec::new(), notes };
    for automaton in automata.iter_mut() {
        for location in automaton.locations.iter_mut() {
            holder.condition(&mut location.invariant, location.site.0)?;
        }
        for edge in automaton.edges.iter_mut() {
            edge.guard.iter_mut().try_for_each(|case| holder.condition(case, edge.site.0))?;
        }
    }
    for (bound, holder) in holder.held {
        let reads: Vec<Cell> =
            bound.expressions().flat_map(|expr| Effects::of_expr(expr).reads).collect();
        let renewal = renewal(&bound, holder);
        for edge in automata.iter_mut().flat_map(|automaton| automaton.edges.iter_mut()) {
            if Effects::of(&edge.updates).writes.iter().any(|write| reads.contains(&write.cell())) {
                edge.updates.extend_from_slice(&renewal);
            }
        }
        if let (Cell::Real(Real::Clock(clock)), Some(first)) = (holder, automata.first_mut()) {
            first
                .locations
                .iter_mut()
                .for_each(|location| location.rates.push((clock, Number::ZERO)));
        }
    }
    network.automata = automata;
    Ok(())
}

struct Holder<'a> {
    network: &'a mut Network,
    is_sum_of_names: &'a dyn Fn(&Expr) -> bool,
    /// Each bound, with the variable or the clock that holds it.
    held: Vec<(Linear, Cell)>,
    notes: &'a mut Vec<String>,
}

impl Holder<'_> {
    fn condition(&mut self, case: &mut Conjunction, site: Site) -> Result<(), ConvertError> {
        for atom in &mut case.atoms {
            if atom.term.varying.iter().any(|(real, _)| matches!(real, Real::Clock(_))) {
                let atom = Printer(self.network).atom(atom);
                let cause = format!(
                    "the invariant `{atom}` cannot be written, since a variable picks or scales its clock"
                );
                return Err(ConvertError::at(self.network, site, cause));
            }
            let term = &mut atom.term;
            if term.varying.is_empty() && (self.is_sum_of_names)(&term.offset) {
                continue;
            }
            let varying = take(&mut term.varying)
                .into_iter()
                .map(|(param, weight)| (param, opposite(weight)))
                .collect();
            let offset = opposite(replace(&mut term.offset, zero()));
            match self.holder_of(Linear { weights: Vec::new(), varying, offset }) {
                Cell::Var(var) => term.offset = opposite(Expr::Var(var)),
                Cell::Real(clock) => *term = term.minus(&Linear::of(clock)),
                Cell::Location(_) => unreachable!("a location holds no bound"),
            }
        }
        Ok(())
    }

    fn holder_of(&mut self, bound: Linear) -> Cell {
        if let Some((_, holder)) = self.held.iter().find(|(known, _)| *known == bound) {
            return *holder;
        }
        let network = &mut *self.network;
        let name = format!("bound_{}", self.held.len() + 1);
        let mut note = format!("`{name}` holds the bound `{}`", Printer(network).linear(&bound));
        let may_fail = |part: &Expr| matches!(part, Expr::Call(function, _) if function.body.iter().any(Update::may_fail));
        if bound.expressions().any(|expr| expr.has(&may_fail)) {
            note += ", which is now computed in every state and must not fail in any";
        }
        self.notes.push(note);

        let start = network.start();
        let first = bound.at(&start).map_or(Linear::constant(Number::ZERO), |value| {
            let mut weights = value.weights.into_owned();
            weights.sort();
            Linear::plain(weights, Expr::Number(value.offset))
        });
        let holder = if bound.varying.is_empty() {
            let initial = first.as_fixed().cloned().unwrap_or(Number::ZERO);
            Cell::Var(network.vars.push(Var { name: name.into(), ty: VarType::Rational, initial }))
        } else {
            let clock = Real::Clock(network.clocks.push(name.into()));
            network
                .initial
                .push(Atom { term: Linear::of(clock).minus(&first), comparison: Comparison::Eq });
            Cell::Real(clock)
        };
        self.held.push((bound, holder));
        holder
    }
}

fn zero() -> Expr {
    Expr::Number(Number::ZERO)
}

fn opposite(expr: Expr) -> Expr {
    match &expr {
        Expr::Number(value) => Expr::Number(-value),
        Expr::Arithmetic(Arithmetic::Sub, sides) if sides[0] == zero() => sides[1].clone(),
        Expr::Arithmetic(Arithmetic::Sub, sides)
            if let Expr::Arithmetic(Arithmetic::Sub, inner) = &sides[0]
                && inner[0] == zero() =>
        {
            Expr::Arithmetic(Arithmetic::Add, [inner[1].clone(), sides[1].clone()].into())
        }
        Expr::Arithmetic(Arithmetic::Mul, sides) if sides[1] == Expr::Number(-Number::ONE) => {
            sides[0].clone()
        }
        Expr::Select(choice)
            if choice.options.iter().all(|option| option.as_number().is_some()) =>
        {
            Expr::Select(
                choice.among(choice.options.iter().cloned().map(opposite).collect()).into(),
            )
        }
        _ => Expr::Arithmetic(Arithmetic::Sub, [zero(), expr].into()),
    }
}

/// The updates that give a holder the value of its bound. Where the bound has none, no run reads it
/// without an error, and the holder is 0.
fn renewal(bound: &Linear, holder: Cell) -> Vec<Update> {
    let assignment = |value: &Linear| match holder {
        Cell::Var(var) => Update::Var(var, value.offset.clone()),
        Cell::Real(Real::Clock(clock)) => Update::Clock(clock, value.clone()),
        Cell::Real(Real::Param(_)) | Cell::Location(_) => {
            unreachable!("a variable or a clock holds a bound")
        }
    };
    let tests: Vec<_> = bound.expressions().flat_map(has_a_value).collect();
    let cleared = (!tests.is_empty()).then(|| assignment(&Linear::constant(Number::ZERO)));
    let guarded =
        |inner, test| Update::Select(Selection::branching(test, [vec![inner], Vec::new()]).into());
    cleared.into_iter().chain([tests.into_iter().rev().fold(assignment(bound), guarded)]).collect()
}

/// Tests, to be made in order, that all hold just if no index or divisor of an expression is at
/// fault. What goes on within a function is not looked at.
fn has_a_value(expr: &Expr) -> Vec<Expr> {
    let compare = |left: &Expr, comparison, right: Expr| {
        Expr::Compare(comparison, [left.clone(), right].into())
    };
    let mut tests = Vec::new();
    match expr {
        Expr::Select(choice) => {
            for index in &choice.indices {
                tests.extend(has_a_value(&index.value));
                if !index.fits {
                    tests.push(compare(
                        &index.value,
                        Comparison::Ge,
                        Expr::Number(index.first.into()),
                    ));
                    tests.push(compare(
                        &index.value,
                        Comparison::Le,
                        Expr::Number(index.last.into()),
                    ));
                }
            }
            let options: Vec<_> = choice.options.iter().map(has_a_value).collect();
            if options.iter().any(|own| !own.is_empty()) {
                tests.push(Expr::Select(
                    choice.among(options.into_iter().map(Expr::All).collect()).into(),
                ));
            }
        }
        Expr::All(operands) | Expr::Any(operands) => {
            // An operand is evaluated only if none before it has decided.
            let decides = |operand: &Expr| {
                if matches!(expr, Expr::All(_)) {
                    operand.clone().negated()
                } else {
                    operand.clone()
                }
            };
            for (position, operand) in operands.iter().enumerate() {
                let earlier = || operands[..position].iter().map(decides);
                tests.extend(
                    has_a_value(operand)
                        .into_iter()
                        .map(|test| Expr::Any(earlier().chain([test]).collect())),
                );
            }
        }
        _ => tests.extend(expr.parts().flat_map(has_a_value)),
    }
    match expr {
        Expr::Arithmetic(Arithmetic::Div | Arithmetic::Quotient | Arithmetic::Remainder, sides)
            if sides[1].as_number().is_none() =>
        {
            tests.push(compare(&sides[1], Comparison::Ne, zero()));
        }
        Expr::Builtin(call, arguments) if call.0 == Builtin::Item => {
            let length = Expr::builtin(Builtin::Length, "length", [arguments[0].clone()]);
            tests.extend([
                compare(&arguments[1], Comparison::Ge, zero()),
                compare(&arguments[1], Comparison::Lt, length),
            ]);
        }
        _ => {}
    }
    tests
}
