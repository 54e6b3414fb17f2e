//! What a swap makes of guards, updates and the target.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::swap::Swap;
use crate::network::{
    ActionId, Atom, Comparison, Conjunction, Edge, Effects, Expr, Function, Index, Linear,
    Location, LocationId, Name, Predicate, Real, Selection, Side, Update, VarId,
};
use crate::number::Number;
use crate::sorting;

/// An edge without the location that it enters.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Exit {
    from: LocationId,
    action: Option<ActionId>,
    side: Side,
    guard: Vec<Conjunction>,
    updates: Vec<Update>,
}

/// The parts of a network under a swap, in a form that does not depend on the order of conjuncts.
/// `None` where a variable's exchanged values are used as more than names.
#[derive(Clone, Copy)]
pub(super) struct Image<'a>(pub &'a Swap);

impl Image<'_> {
    pub fn exit(self, edge: &Edge, from: LocationId) -> Option<Exit> {
        let Edge { from: _, to: _, site: _, action, side, guard, updates } = edge;
        Some(Exit {
            from,
            action: action.map(|action| self.0.actions.of(&action)),
            guard: unordered(guard.iter().map(|case| self.condition(case)))?,
            side: *side,
            updates: self.block(updates)?,
        })
    }

    /// Without its name, and without `accepting`, which targets have spelt out.
    pub fn location(self, location: &Location) -> Option<Location> {
        let Location { name: _, accepting: _, site: _, urgent, invariant, rates } = location;
        let rates = rates.iter().map(|(clock, rate)| Some((self.0.clocks.of(clock), rate.clone())));
        Some(Location {
            name: Name::default(),
            accepting: false,
            site: Default::default(),
            urgent: *urgent,
            invariant: self.condition(invariant)?,
            rates: unordered(rates)?,
        })
    }

    fn update(self, update: &Update) -> Option<Update> {
        Some(match update {
            Update::Clock(clock, term) => {
                Update::Clock(self.0.clocks.of(clock), self.linear(term)?)
            }
            Update::Var(var, value) if self.0.values.contains_key(var) => {
                Update::Var(*var, Expr::Number(self.0.value(*var, value.as_number()?)))
            }
            Update::Var(var, value) => Update::Var(self.0.vars.of(var), self.expr(value)?),
            Update::Let(local, ty, value) => Update::Let(local.clone(), *ty, self.expr(value)?),
            Update::Local(local, value) => Update::Local(local.clone(), self.expr(value)?),
            Update::Select(choice) => {
                Update::Select(self.selection(choice, |block| self.block(block))?.into())
            }
            Update::For(counter, ends, body) => Update::For(
                counter.clone(),
                [self.expr(&ends[0])?, self.expr(&ends[1])?].into(),
                self.block(body)?,
            ),
            Update::While(condition, body) => {
                Update::While(self.expr(condition)?, self.block(body)?)
            }
            Update::Do(call) => Update::Do(self.expr(call)?),
            Update::Fail(_) => update.clone(),
        })
    }

    fn block(self, updates: &[Update]) -> Option<Vec<Update>> {
        updates.iter().map(|update| self.update(update)).collect()
    }

    /// Where the one index is a variable whose values are exchanged, so are the options.
    fn selection<T>(
        self,
        choice: &Selection<T>,
        image: impl Fn(&T) -> Option<T>,
    ) -> Option<Selection<T>> {
        let mut new = choice.among(choice.options.iter().map(image).collect::<Option<_>>()?);
        if let [Index { value: Expr::Var(var), first, last, .. }] = &choice.indices[..]
            && let Some(values) = self.0.values.get(var)
        {
            let position = |value: &Number| {
                Some(
                    (value.to_i64().filter(|whole| (first..=last).contains(&whole))? - first)
                        as usize,
                )
            };
            for [a, b] in values.moved() {
                new.options.swap(position(a)?, position(b)?);
            }
            return Some(new);
        }
        for index in &mut new.indices {
            index.value = self.expr(&index.value)?;
        }
        Some(new)
    }

    fn condition(self, Conjunction { tests, atoms }: &Conjunction) -> Option<Conjunction> {
        Some(Conjunction {
            tests: unordered(tests.iter().map(|test| self.expr(test)))?,
            atoms: self.atoms(atoms)?,
        })
    }

    pub fn atoms(self, atoms: &[Atom]) -> Option<Vec<Atom>> {
        unordered(atoms.iter().map(|atom| self.atom(atom)))
    }

    fn atom(self, Atom { term, comparison }: &Atom) -> Option<Atom> {
        Some(Atom { term: self.linear(term)?, comparison: *comparison })
    }

    fn linear(self, Linear { weights, varying, offset }: &Linear) -> Option<Linear> {
        let image = |real: &Real| match real {
            Real::Clock(clock) => Real::Clock(self.0.clocks.of(clock)),
            Real::Param(_) => *real,
        };
        let mut weights: Vec<_> =
            weights.iter().map(|(real, weight)| (image(real), weight.clone())).collect();
        let varying = varying.iter().map(|(real, weight)| Some((image(real), self.expr(weight)?)));
        let mut varying: Vec<_> = varying.collect::<Option<_>>()?;
        sorting::sort(&mut weights);
        sorting::sort_by_key(&mut varying, |(real, _)| *real);
        Some(Linear { weights, varying, offset: self.expr(offset)? })
    }

    pub fn predicate(self, predicate: &Predicate) -> Option<Predicate> {
        let each = |operands: &[Predicate]| {
            unordered(operands.iter().map(|operand| self.predicate(operand)))
        };
        Some(match predicate {
            Predicate::Test(test) => Predicate::Test(self.expr(test)?),
            Predicate::Atom(atom) => Predicate::Atom(self.atom(atom)?),
            Predicate::All(operands) => Predicate::All(each(operands)?),
            Predicate::Any(operands) => Predicate::Any(each(operands)?),
        })
    }

    fn expr(self, expr: &Expr) -> Option<Expr> {
        let both = |[a, b]: &[Expr; 2]| Some(Box::new([self.expr(a)?, self.expr(b)?]));
        // The order of operands may guard a division, or decide which of them changes the state.
        let is_ordered = || expr.may_fail() || Effects::of_expr(expr).changes_state();
        let all = |operands: &[Expr]| {
            if is_ordered() {
                operands.iter().map(|operand| self.expr(operand)).collect()
            } else {
                unordered(operands.iter().map(|operand| self.expr(operand)))
            }
        };
        Some(match expr {
            Expr::Number(_) | Expr::Bool(_) | Expr::Local(_) => expr.clone(),
            Expr::Select(choice) => {
                Expr::Select(self.selection(choice, |option| self.expr(option))?.into())
            }
            Expr::Call(function, arguments) => {
                let Function { name, params, result, body } = &**function;
                let function = Function {
                    name: name.clone(),
                    params: params.clone(),
                    result: *result,
                    body: self.block(body)?,
                };
                Expr::Call(
                    function.into(),
                    arguments.iter().map(|argument| self.expr(argument)).collect::<Option<_>>()?,
                )
            }
            Expr::Builtin(call, arguments) => Expr::Builtin(
                call.clone(),
                arguments.iter().map(|argument| self.expr(argument)).collect::<Option<_>>()?,
            ),
            Expr::Var(var) if self.0.values.contains_key(var) => return None,
            Expr::Var(var) => Expr::Var(self.0.vars.of(var)),
            Expr::At(automaton, location) => {
                Expr::At(self.0.automata.of(automaton), self.0.location(*automaton, *location))
            }
            Expr::Not(operand) => Expr::Not(Box::new(self.expr(operand)?)),
            Expr::All(operands) => Expr::All(all(operands)?),
            Expr::Any(operands) => Expr::Any(all(operands)?),
            Expr::Arithmetic(operator, sides) => Expr::Arithmetic(*operator, both(sides)?),
            Expr::Compare(comparison, sides) => match &**sides {
                [Expr::Var(var), Expr::Number(number)] if self.0.values.contains_key(var) => {
                    let number = self.compared(*var, *comparison, number)?;
                    Expr::Compare(*comparison, Box::new([Expr::Var(*var), Expr::Number(number)]))
                }
                sides => Expr::Compare(*comparison, both(sides)?),
            },
        })
    }

    /// The number to compare a variable with, once some of its values are exchanged.
    fn compared(self, var: VarId, comparison: Comparison, number: &Number) -> Option<Number> {
        if matches!(comparison, Comparison::Eq | Comparison::Ne) {
            return Some(self.0.value(var, number));
        }
        let alike = |[a, b]: [&Number; 2]| {
            comparison.accepts(a.cmp(number)) == comparison.accepts(b.cmp(number))
        };
        self.0.values[&var].moved().all(alike).then(|| number.clone())
    }
}

/// Sorted by hash. A collision can only make equal sets look different.
fn unordered<T: Hash>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    let mut items: Vec<T> = items.collect::<Option<_>>()?;
    items.sort_by_cached_key(|item| FxBuildHasher.hash_one(item));
    Some(items)
}
