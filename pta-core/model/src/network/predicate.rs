//! Sets of states: conditions on locations, variables, clocks and parameters together.

use std::cmp::Ordering;

use super::{Arithmetic, ClockId, Comparison, Discrete, EvalError, Expr, Linear, Real};
use crate::number::Number;

/// A convex condition.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Conjunction {
    /// Boolean expressions that must all hold. They are evaluated first, in order.
    pub tests: Vec<Expr>,
    /// Constraints on clocks and parameters that must all hold.
    pub atoms: Vec<Atom>,
}

impl Conjunction {
    /// Its discrete expressions: the tests, and the discrete parts of the atoms.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.tests.iter().chain(self.atoms.iter().flat_map(|atom| atom.term.expressions()))
    }

    /// Its discrete expressions, to be changed.
    pub fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.tests
            .iter_mut()
            .chain(self.atoms.iter_mut().flat_map(|atom| atom.term.expressions_mut()))
    }
}

/// The constraint `term ⋈ 0`. It has a clock or a parameter, and is never `!=`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    /// The left side.
    pub term: Linear,
    /// How it compares with zero.
    pub comparison: Comparison,
}

impl Atom {
    /// `real == value`
    pub fn fixing(real: Real, value: &Number) -> Atom {
        let term = Linear { offset: Expr::Number(-value), ..Linear::of(real) };
        Atom { term, comparison: Comparison::Eq }
    }

    /// Each quantity, with whether the atom may bound it from below, and whether from above.
    pub fn sides(&self) -> impl Iterator<Item = (Real, (bool, bool))> {
        let fixed = self.term.weights.iter().map(|(real, weight)| (*real, self.bounds(weight)));
        fixed.chain(self.term.varying.iter().map(|(real, _)| (*real, (true, true))))
    }

    /// Whether the atom bounds a quantity of this weight from below, and whether from above.
    pub fn bounds(&self, weight: &Number) -> (bool, bool) {
        let seen = if weight.sign().is_lt() { self.comparison.mirrored() } else { self.comparison };
        (!seen.accepts(Ordering::Less), !seen.accepts(Ordering::Greater))
    }
}

impl Linear {
    /// A clock or a parameter alone.
    pub fn of(real: Real) -> Linear {
        Linear::plain(vec![(real, Number::ONE)], Expr::Number(Number::ZERO))
    }

    /// A number alone.
    pub fn constant(value: Number) -> Linear {
        Linear::plain(Vec::new(), Expr::Number(value))
    }

    /// A term whose weights are all constant.
    pub fn plain(weights: Vec<(Real, Number)>, offset: Expr) -> Linear {
        Linear { weights, varying: Vec::new(), offset }
    }

    /// Its offset, if no part of it depends on the discrete state.
    #[inline]
    pub fn as_fixed(&self) -> Option<&Number> {
        self.offset.as_number().filter(|_| self.varying.is_empty())
    }

    /// The clocks and parameters that it may read.
    pub fn reals(&self) -> impl Iterator<Item = Real> {
        self.weights.iter().map(|(real, _)| *real).chain(self.varying.iter().map(|(real, _)| *real))
    }

    /// This term less another whose weights are constant and, where this one's vary, 0.
    #[must_use]
    pub fn minus(&self, other: &Linear) -> Linear {
        let mut weights: std::collections::BTreeMap<_, _> = self.weights.iter().cloned().collect();
        for (real, weight) in &other.weights {
            let own = weights.entry(*real).or_insert(Number::ZERO);
            *own = &*own - weight;
        }
        let offset = match (&self.offset, &other.offset) {
            (Expr::Number(own), Expr::Number(other)) => Expr::Number(own - other),
            (own, other) => Expr::Arithmetic(Arithmetic::Sub, [own.clone(), other.clone()].into()),
        };
        let weights = weights.into_iter().filter(|(_, weight)| !weight.is_zero()).collect();
        Linear { weights, varying: self.varying.clone(), offset }
    }

    pub(crate) fn size(&self) -> usize {
        self.weights.len() + self.expressions().map(Expr::size).sum::<usize>()
    }

    /// The clocks that it may read.
    pub fn clocks(&self) -> impl Iterator<Item = ClockId> {
        self.reals().filter_map(|real| match real {
            Real::Clock(clock) => Some(clock),
            Real::Param(_) => None,
        })
    }
}

/// A set of states, such as a target. Negations stand only inside tests, and a part without
/// clocks and parameters is always one test.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Predicate {
    /// A condition on the discrete state.
    Test(Expr),
    /// A constraint on clocks and parameters.
    Atom(Atom),
    /// Conjunction.
    All(Vec<Predicate>),
    /// Disjunction.
    Any(Vec<Predicate>),
}

impl Predicate {
    /// No state.
    pub const NEVER: Predicate = Predicate::Test(Expr::Bool(false));
    /// Every state.
    pub const ALWAYS: Predicate = Predicate::Test(Expr::Bool(true));

    /// The states in which `term` compares so with zero.
    pub fn comparing(term: Linear, comparison: Comparison) -> Predicate {
        if let ([], Some(value)) = (&term.weights[..], term.as_fixed()) {
            return Predicate::Test(Expr::Bool(comparison.accepts(value.sign())));
        }
        if term.reals().next().is_none() {
            let sides = Box::new([term.offset, Expr::Number(Number::ZERO)]);
            return Predicate::Test(Expr::Compare(comparison, sides));
        }
        let atom = |comparison| Predicate::Atom(Atom { term: term.clone(), comparison });
        match comparison {
            Comparison::Ne => Predicate::Any(vec![atom(Comparison::Lt), atom(Comparison::Gt)]),
            _ => atom(comparison),
        }
    }

    /// The states that are in all of the operands.
    pub fn all(operands: Vec<Predicate>) -> Predicate {
        Predicate::joined(operands, Expr::All, Predicate::All)
    }

    /// The states that are in any of the operands.
    pub fn any(operands: Vec<Predicate>) -> Predicate {
        Predicate::joined(operands, Expr::Any, Predicate::Any)
    }

    fn joined(
        operands: Vec<Predicate>,
        tests: fn(Vec<Expr>) -> Expr,
        mixed: fn(Vec<Predicate>) -> Predicate,
    ) -> Predicate {
        match operands.iter().map(|operand| operand.as_test().cloned()).collect() {
            Some(all) => Predicate::Test(tests(all)),
            None => mixed(operands),
        }
    }

    /// All other states.
    #[must_use]
    pub fn negated(self) -> Predicate {
        let each = |operands: Vec<Predicate>| operands.into_iter().map(Self::negated).collect();
        match self {
            Predicate::Test(test) => Predicate::Test(test.negated()),
            Predicate::Atom(atom) => Predicate::comparing(atom.term, atom.comparison.negated()),
            Predicate::All(operands) => Predicate::Any(each(operands)),
            Predicate::Any(operands) => Predicate::All(each(operands)),
        }
    }

    /// The test that it is, unless it has a clock or a parameter.
    pub fn as_test(&self) -> Option<&Expr> {
        match self {
            Predicate::Test(test) => Some(test),
            _ => None,
        }
    }

    /// A test that holds wherever the predicate does, for some values of clocks and parameters.
    pub fn discrete_part(&self) -> Expr {
        let each = |operands: &[Predicate]| operands.iter().map(Self::discrete_part).collect();
        match self {
            Predicate::Test(test) => test.clone(),
            Predicate::Atom(_) => Expr::Bool(true),
            Predicate::All(operands) => Expr::All(each(operands)),
            Predicate::Any(operands) => Expr::Any(each(operands)),
        }
    }

    /// All its tests and atoms, as if they had to hold together.
    pub fn leaves(&self) -> Conjunction {
        let mut leaves = Conjunction::default();
        let mut pending = vec![self];
        while let Some(part) = pending.pop() {
            match part {
                Predicate::Test(test) => leaves.tests.push(test.clone()),
                Predicate::Atom(atom) => leaves.atoms.push(atom.clone()),
                Predicate::All(operands) | Predicate::Any(operands) => pending.extend(operands),
            }
        }
        leaves
    }

    /// The most [`cases`](Predicate::cases) that it can have.
    pub fn case_count(&self) -> usize {
        match self {
            Predicate::Test(_) | Predicate::Atom(_) => 1,
            Predicate::All(all) => all.iter().map(Self::case_count).fold(1, usize::saturating_mul),
            Predicate::Any(any) => any.iter().map(Self::case_count).fold(0, usize::saturating_add),
        }
    }

    /// What is left of it in a discrete state: lists of atoms, one of which must hold whole. Where
    /// the discrete state alone makes it true, that is one empty list.
    #[inline]
    pub fn cases(&self, state: &Discrete) -> Result<Vec<Vec<&Atom>>, EvalError> {
        let mut cases = Vec::new();
        match self {
            Predicate::Test(test) => cases.extend(test.holds(state)?.then(Vec::new)),
            Predicate::Atom(atom) => cases.push(vec![atom]),
            Predicate::All(operands) => {
                cases.push(Vec::new());
                for operand in operands {
                    let own = operand.cases(state)?;
                    let pairs = cases.iter().flat_map(|a| own.iter().map(move |b| [&a[..], b]));
                    cases = pairs.map(|pair| pair.concat()).collect();
                    if cases.is_empty() {
                        break;
                    }
                }
            }
            Predicate::Any(operands) => {
                for operand in operands {
                    let own = operand.cases(state)?;
                    if own.iter().any(Vec::is_empty) {
                        return Ok(own);
                    }
                    cases.extend(own);
                }
            }
        }
        Ok(cases)
    }

    /// How many operands it has, and how deep they nest.
    pub(crate) fn extent(&self) -> (usize, usize) {
        match self {
            Predicate::Test(test) => (test.size(), test.depth()),
            Predicate::Atom(Atom { term, .. }) => {
                (term.size(), term.expressions().map(Expr::depth).max().unwrap_or(0))
            }
            Predicate::All(operands) | Predicate::Any(operands) => {
                let extents = operands.iter().map(Predicate::extent);
                extents.fold((1, 0), |(size, depth), own| (size + own.0, depth.max(own.1 + 1)))
            }
        }
    }
}
