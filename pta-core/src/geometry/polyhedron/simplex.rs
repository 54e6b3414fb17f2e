//! An exact simplex with Bland's rule. A strict constraint must hold by an infinitesimal margin δ.

use std::cmp::Ordering;

use crate::geometry::point::Point;
use crate::geometry::{Dim, Infimum, LinearConstraint, Relation, Vector};
use crate::interrupt::checkpoint;
use crate::number::{Int, Number};

/// What a variable of the tableau may be. Variables are numbered: first the slack of each
/// constraint, then the axes.
#[derive(Clone, Copy, PartialEq)]
enum Domain {
    Zero,
    NonNegative,
    Free,
    /// An axis whose value the caller sets.
    Given,
}

/// `scale · variable = entries[0] + entries[1] · δ + Σ entries[2 + column] · nonbasic[column]`
#[derive(Clone)]
struct Equation {
    variable: usize,
    scale: Int,
    entries: Vec<Int>,
}

/// The columns of a row that hold no variable: its constant, and its multiple of δ.
const CONSTANTS: usize = 2;

impl Equation {
    fn sign(&self) -> Ordering {
        self.entries[0].sign().then(self.entries[1].sign())
    }

    fn weight(&self, column: usize) -> &Int {
        &self.entries[CONSTANTS + column]
    }

    /// Puts `solved` in place of the variable that stood in `column`.
    fn substitute(&mut self, column: usize, solved: &Equation) {
        let factor = std::mem::replace(&mut self.entries[CONSTANTS + column], Int::ZERO);
        if factor.is_zero() {
            return;
        }
        checkpoint(self.entries.len() * (1 + solved.scale.bits() as usize / 64));
        if !solved.scale.is_one() {
            let own = self.entries.iter_mut().chain([&mut self.scale]);
            own.for_each(|entry| *entry = &*entry * &solved.scale);
        }
        for (entry, other) in self.entries.iter_mut().zip(&solved.entries) {
            if !other.is_zero() {
                *entry = &*entry + &(&factor * other);
            }
        }
        self.reduce();
    }

    fn reduce(&mut self) {
        let mut divisor = self.scale.clone();
        for entry in &self.entries {
            if divisor.is_one() {
                return;
            }
            divisor = divisor.gcd(entry);
        }
        self.entries
            .iter_mut()
            .chain([&mut self.scale])
            .for_each(|entry| *entry = &*entry / &divisor);
    }
}

/// A system of constraints, at a point that satisfies them.
pub(in crate::geometry) struct Tableau {
    dims: Vec<Dim>,
    domains: Vec<Domain>,
    strict: Vec<bool>,
    nonbasic: Vec<usize>,
    equations: Vec<Equation>,
}

impl Tableau {
    /// The tableau of `rows`, unless no point satisfies them.
    pub fn new(rows: &[LinearConstraint]) -> Option<Tableau> {
        let mut tableau = Tableau::unsolved(rows, |_| false);
        (tableau.solve_equalities() && tableau.make_feasible()).then_some(tableau)
    }

    /// The tableau of `rows` at the origin. If some axes are given, it serves only to
    /// [`separate`](Tableau::separate), and the constraints must be inequalities that are not
    /// strict.
    pub fn unsolved(rows: &[LinearConstraint], is_given: impl Fn(Dim) -> bool) -> Tableau {
        let mut dims: Vec<_> = rows.iter().flat_map(|row| row.weights().dims()).collect();
        dims.sort_unstable();
        dims.dedup();
        let strict: Vec<_> = rows.iter().map(|row| row.relation() == Relation::Positive).collect();
        let equation = |(variable, row): (usize, &LinearConstraint)| {
            checkpoint(dims.len());
            let constants = [row.constant().clone(), Int::from(-i64::from(strict[variable]))];
            let zeros = std::iter::repeat_with(|| Int::ZERO).take(dims.len());
            let mut entries: Vec<Int> = constants.into_iter().chain(zeros).collect();
            for (dim, weight) in row.weights().entries() {
                entries[CONSTANTS + dims.partition_point(|other| other < dim)] = weight.clone();
            }
            Equation { variable, scale: Int::ONE, entries }
        };
        let slacks = rows.iter().map(|row| match row.relation() {
            Relation::Zero => Domain::Zero,
            _ => Domain::NonNegative,
        });
        let axes = dims.iter().map(|&dim| if is_given(dim) { Domain::Given } else { Domain::Free });
        Tableau {
            domains: slacks.chain(axes).collect(),
            nonbasic: (rows.len()..rows.len() + dims.len()).collect(),
            equations: rows.iter().enumerate().map(equation).collect(),
            strict,
            dims,
        }
    }

    /// A constraint on the given axes that follows from the system and fails at `point`, unless the
    /// other axes can be chosen to satisfy the system there (Farkas's lemma).
    pub fn separate(&mut self, point: &Point) -> Option<LinearConstraint> {
        let columns = self.nonbasic.iter().enumerate();
        let given: Vec<_> = columns
            .filter(|(_, variable)| self.domains[**variable] == Domain::Given)
            .map(|(column, variable)| (column, self.dims[variable - self.strict.len()]))
            .collect();
        let terms = given.iter().map(|&(column, dim)| (CONSTANTS + column, point.numer(dim)));
        let terms: Vec<_> =
            terms.chain([(0, point.denom())]).filter(|term| !term.1.is_zero()).collect();
        let value = |equation: &Equation| -> Int {
            terms.iter().map(|&(index, factor)| &equation.entries[index] * factor).sum()
        };
        loop {
            checkpoint(self.equations.len());
            let violated = self.bounded().filter(|(_, equation)| value(equation).sign().is_lt());
            let (index, equation) = violated.min_by_key(|(_, equation)| equation.variable)?;
            let Some(column) = self.entering(equation, Ordering::Greater) else {
                let weights = given.iter().map(|&(at, dim)| (dim, equation.weight(at).clone()));
                let constant = equation.entries[0].clone();
                return Some(LinearConstraint::of_integers(
                    weights.collect(),
                    constant,
                    Relation::NonNegative,
                ));
            };
            self.pivot(index, column);
        }
    }

    /// The infimum of a weighted sum.
    pub fn minimum(&mut self, weights: &Vector) -> Infimum {
        let entries = vec![Int::ZERO; CONSTANTS + self.nonbasic.len()];
        let mut objective = Equation { variable: usize::MAX, scale: Int::ONE, entries };
        for (dim, weight) in weights.entries() {
            let Ok(axis) = self.dims.binary_search(dim) else { return Infimum::Unbounded };
            let term = self.equation_of(self.strict.len() + axis);
            let factor = weight * &objective.scale;
            for (entry, other) in objective.entries.iter_mut().zip(&term.entries) {
                *entry = &*entry * &term.scale + &factor * other;
            }
            objective.scale = objective.scale * term.scale;
            objective.reduce();
        }
        if !self.descend(&mut objective, |_| false) {
            return Infimum::Unbounded;
        }
        let value = Number::new(objective.entries[0].clone(), objective.scale);
        Infimum::at(value, objective.entries[1].is_zero())
    }

    /// The current point, with a number for δ.
    pub fn point(&self) -> Point {
        let shrinking = self.bounded().filter(|(_, equation)| equation.entries[1].sign().is_lt());
        let room = shrinking.map(|(_, e)| Number::new(e.entries[0].clone(), -&e.entries[1]));
        let delta = room.fold(Number::ONE, Number::min);
        let coordinates =
            self.equations.iter().filter_map(|Equation { variable, scale, entries }| {
                let dim = self.dims[variable.checked_sub(self.strict.len())?];
                let [base, slope] =
                    [0, 1].map(|index| Number::new(entries[index].clone(), scale.clone()));
                Some((dim, base + slope * &delta))
            });
        Point::of_fractions(&coordinates.collect::<Vec<_>>())
    }

    /// Takes an inequality out of the system if the others imply it.
    pub fn drop_if_implied(&mut self, row: usize) -> bool {
        let mut value = self.equation_of(row);
        let relation = if self.strict[row] { Relation::Positive } else { Relation::NonNegative };
        if self.strict[row] {
            value.entries[1] = &value.entries[1] + &value.scale;
        }
        self.domains[row] = Domain::Free;
        let implied = self.descend(&mut value, |sign| !relation.accepts(sign));
        if !implied {
            self.domains[row] = Domain::NonNegative;
            assert!(self.make_feasible(), "these rows were satisfied before");
        }
        implied
    }

    fn equation_of(&self, variable: usize) -> Equation {
        self.equations.iter().find(|e| e.variable == variable).cloned().unwrap_or_else(|| {
            let weights =
                self.nonbasic.iter().map(|&other| Int::from(i64::from(other == variable)));
            let entries = [Int::ZERO; CONSTANTS].into_iter().chain(weights).collect();
            Equation { variable, scale: Int::ONE, entries }
        })
    }

    /// Makes the slack of every equality nonbasic, where it stays at zero.
    fn solve_equalities(&mut self) -> bool {
        for index in 0..self.equations.len() {
            if self.domains[index] == Domain::Zero {
                let equation = &self.equations[index];
                match self.entering(equation, Ordering::Greater) {
                    Some(column) => self.pivot(index, column),
                    None if equation.sign().is_ne() => return false,
                    None => {}
                }
            }
        }
        true
    }

    fn make_feasible(&mut self) -> bool {
        loop {
            let violated = self.bounded().filter(|(_, equation)| equation.sign().is_lt());
            let Some((index, equation)) = violated.min_by_key(|(_, e)| e.variable) else {
                return true;
            };
            let Some(column) = self.entering(equation, Ordering::Greater) else { return false };
            self.pivot(index, column);
        }
    }

    /// Lowers `objective` to its minimum. False if it has none, or as soon as its sign is about to
    /// be `too_low`.
    fn descend(&mut self, objective: &mut Equation, too_low: impl Fn(Ordering) -> bool) -> bool {
        while !too_low(objective.sign()) {
            let Some(column) = self.entering(objective, Ordering::Less) else { return true };
            let falls = objective.weight(column).sign();
            let blocking = self.bounded().filter(|(_, e)| e.weight(column).sign() == falls);
            let nearest = blocking.min_by(|(_, a), (_, b)| {
                let (slope_a, slope_b) = (a.weight(column).abs(), b.weight(column).abs());
                let room = |i: usize| (&a.entries[i] * &slope_b).cmp(&(&b.entries[i] * &slope_a));
                room(0).then_with(|| room(1)).then(a.variable.cmp(&b.variable))
            });
            let Some((index, wall)) = nearest else { return false };
            let (own, other) = (objective.weight(column).abs(), wall.weight(column).abs());
            let next = |i: usize| (&objective.entries[i] * &other).cmp(&(&wall.entries[i] * &own));
            if too_low(next(0).then_with(|| next(1))) {
                return false;
            }
            self.pivot(index, column);
            objective.substitute(column, &self.equations[index]);
        }
        false
    }

    /// The equations whose variable must not be negative.
    fn bounded(&self) -> impl Iterator<Item = (usize, &Equation)> {
        let equations = self.equations.iter().enumerate();
        equations.filter(|(_, equation)| self.domains[equation.variable] == Domain::NonNegative)
    }

    /// A column whose variable can move `equation` the `wanted` way: a free one, else the first.
    fn entering(&self, equation: &Equation, wanted: Ordering) -> Option<usize> {
        let usable = self.nonbasic.iter().enumerate().filter(|&(column, &variable)| {
            let sign = equation.weight(column).sign();
            match self.domains[variable] {
                Domain::Zero | Domain::Given => false,
                Domain::NonNegative => sign == wanted,
                Domain::Free => sign.is_ne(),
            }
        });
        let first = usable.min_by_key(|&(_, &v)| (self.domains[v] != Domain::Free, v));
        first.map(|(column, _)| column)
    }

    /// Exchanges the variable of an equation with that of a column.
    fn pivot(&mut self, index: usize, column: usize) {
        let mut solved = self.equations[index].clone();
        std::mem::swap(&mut solved.variable, &mut self.nonbasic[column]);
        let weight = std::mem::replace(&mut solved.entries[CONSTANTS + column], -&solved.scale);
        if weight.sign().is_gt() {
            solved.entries.iter_mut().for_each(|entry| *entry = -&*entry);
        }
        solved.scale = weight.abs();
        for (_, equation) in self.equations.iter_mut().enumerate().filter(|(i, _)| *i != index) {
            equation.substitute(column, &solved);
        }
        self.equations[index] = solved;
    }
}
