//! A checked numeric term, on its way to a linear form.

use smallvec::SmallVec;

use crate::network::{Arithmetic, Constant, EvalError, Expr, Linear, Real, Selection, VarType};
use crate::number::Number;

/// Sums of at most this many variables keep the shape in which they are written.
const LONGEST_PLAIN_SUM: usize = 16;

/// The type of a number. Mixing two gives the later one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sort {
    /// A whole number of no stated type, which adapts to its surroundings.
    Literal,
    Integer,
    Fraction,
    /// A value of an enum, a word or a container. It is no number, and goes only with its like.
    Opaque(VarType),
}

impl Sort {
    pub fn of_literal(value: &Number) -> Sort {
        if value.is_integer() { Sort::Literal } else { Sort::Fraction }
    }

    pub fn of_type(ty: VarType) -> Sort {
        match ty {
            VarType::Rational => Sort::Fraction,
            VarType::Enum(..) | VarType::Binary(_) | VarType::Container(_) => Sort::Opaque(ty),
            VarType::Bool | VarType::Bounded { .. } | VarType::Int => Sort::Integer,
        }
    }

    /// For a container the sort of its items, at the greatest depth. Any other sort is its own.
    pub fn innermost(self) -> Sort {
        match self {
            Sort::Opaque(VarType::Container(container)) => {
                container.item().map_or(Sort::Literal, |item| Sort::of_type(item).innermost())
            }
            sort => sort,
        }
    }

    /// What a message calls such a value.
    pub fn noun(self) -> &'static str {
        match self {
            Sort::Opaque(VarType::Container(container)) => container.layer().noun(),
            Sort::Opaque(VarType::Binary(_)) => "a binary word",
            Sort::Opaque(_) => "a value of an enum",
            Sort::Literal | Sort::Integer | Sort::Fraction => "a number",
        }
    }

    /// The type of a variable for such values.
    pub fn ty(self) -> VarType {
        match self {
            Sort::Literal | Sort::Integer => VarType::Int,
            Sort::Fraction => VarType::Rational,
            Sort::Opaque(ty) => ty,
        }
    }

    pub fn of_constant(constant: &Constant) -> Sort {
        match (constant.ty, &constant.value) {
            (None, Expr::Number(value)) => Sort::of_literal(value),
            (ty, _) => ty.map_or(Sort::Literal, Sort::of_type),
        }
    }
}

/// A part of a sum that reads variables.
struct Summand {
    negated: bool,
    expr: Expr,
    depth: usize,
}

/// A checked numeric term: the sum of its weights, its summands and its constant.
pub(super) struct Sum {
    pub sort: Sort,
    /// In any order and with repeats, until [`Sum::merge_weights`].
    pub weights: Vec<(Real, Number)>,
    /// The weights that the discrete state determines.
    pub varying: Vec<(Real, Expr)>,
    summands: SmallVec<[Summand; 1]>,
    constant: Number,
}

impl Sum {
    pub fn constant(constant: Number, sort: Sort) -> Sum {
        Sum { sort, weights: Vec::new(), varying: Vec::new(), summands: SmallVec::new(), constant }
    }

    pub fn discrete(expr: Expr, depth: usize, sort: Sort) -> Sum {
        let mut sum = Sum::constant(Number::ZERO, sort);
        sum.summands.push(Summand { negated: false, expr, depth });
        sum
    }

    pub fn as_constant(&self) -> Option<&Number> {
        (self.is_discrete() && self.summands.is_empty()).then_some(&self.constant)
    }

    pub fn is_discrete(&self) -> bool {
        self.weights.is_empty() && self.varying.is_empty()
    }

    pub fn negate(&mut self) {
        self.weights.iter_mut().for_each(|(_, weight)| *weight = -&*weight);
        self.varying.iter_mut().for_each(|(_, weight)| {
            *weight = combined(Arithmetic::Mul, weight, &Expr::Number(-Number::ONE))
        });
        self.summands.iter_mut().for_each(|summand| summand.negated ^= true);
        self.constant = -&self.constant;
    }

    pub fn add(&mut self, mut other: Sum) -> Result<(), EvalError> {
        self.sort = self.sort.max(other.sort);
        if self.weights.is_empty() {
            self.weights = other.weights;
        } else {
            self.weights.append(&mut other.weights);
        }
        self.varying.append(&mut other.varying);
        self.summands.append(&mut other.summands);
        if !other.constant.is_zero() {
            self.constant = Arithmetic::Add.apply(&self.constant, &other.constant)?;
        }
        Ok(())
    }

    pub fn merge_weights(&mut self) -> Result<(), EvalError> {
        let mut outcome = Ok(());
        self.weights.sort_unstable_by_key(|(real, _)| *real);
        self.weights.dedup_by(|(real, weight), (kept, total)| {
            if real == kept && outcome.is_ok() {
                outcome = Arithmetic::Add.apply(total, weight).map(|sum| *total = sum);
            }
            real == kept
        });
        self.weights.retain(|(_, weight)| !weight.is_zero());
        if !self.varying.is_empty() {
            let also = self
                .weights
                .extract_if(.., |(real, _)| self.varying.iter().any(|(own, _)| own == real));
            let also: Vec<_> = also.map(|(real, weight)| (real, Expr::Number(weight))).collect();
            self.varying.extend(also);
            self.varying.sort_by_key(|(real, _)| *real);
            let sum = |terms: &[(Real, Expr)]| {
                let summand = |(_, expr): &(Real, Expr)| Summand {
                    negated: false,
                    expr: expr.clone(),
                    depth: 0,
                };
                (terms[0].0, add_up(&mut terms.iter().map(summand), terms.len()).expr)
            };
            self.varying = self.varying.chunk_by(|a, b| a.0 == b.0).map(sum).collect();
        }
        outcome
    }

    /// The linear form, and how deep its offset is.
    pub fn finish(mut self) -> (Linear, usize) {
        if self.summands.is_empty() {
            return (
                Linear {
                    weights: self.weights,
                    varying: self.varying,
                    offset: Expr::Number(self.constant),
                },
                0,
            );
        }
        if self.summands[0].negated && self.constant.sign().is_gt() {
            let expr = Expr::Number(self.constant);
            self.summands.insert(0, Summand { negated: false, expr, depth: 0 });
        } else if !self.constant.is_zero() {
            let negated = self.constant.sign().is_lt();
            let expr = Expr::Number(self.constant.abs());
            self.summands.push(Summand { negated, expr, depth: 0 });
        }
        let count = self.summands.len();
        let mut total = add_up(&mut self.summands.into_iter(), count);
        if total.negated {
            let sides = Box::new([Expr::Number(Number::ZERO), total.expr]);
            total.expr = Expr::Arithmetic(Arithmetic::Sub, sides);
            total.depth += 1;
        }
        (Linear { weights: self.weights, varying: self.varying, offset: total.expr }, total.depth)
    }

    /// The one of several sums that a selection picks.
    pub fn selected(choice: &Selection<()>, options: Vec<Sum>) -> Sum {
        let sort = options.iter().map(|option| option.sort).max().unwrap_or(Sort::Literal);
        let options: Vec<Linear> = options.into_iter().map(Sum::into_linear).collect();
        let select = |part: &dyn Fn(&Linear) -> Expr| {
            Expr::Select(choice.among(options.iter().map(part).collect()).into())
        };
        let reals: std::collections::BTreeSet<Real> =
            options.iter().flat_map(Linear::reals).collect();
        let weight = |term: &Linear, real: Real| {
            let fixed = term
                .weights
                .iter()
                .find(|weight| weight.0 == real)
                .map(|entry| Expr::Number(entry.1.clone()));
            let varying =
                || term.varying.iter().find(|entry| entry.0 == real).map(|entry| entry.1.clone());
            fixed.or_else(varying).unwrap_or(Expr::Number(Number::ZERO))
        };
        let offset = select(&|term| term.offset.clone());
        let is_zero = |term: &Linear| term.offset.as_number().is_some_and(Number::is_zero);
        let mut sum = if !reals.is_empty() && options.iter().all(is_zero) {
            Sum::constant(Number::ZERO, sort)
        } else {
            Sum::discrete(offset.clone(), offset.depth(), sort)
        };
        sum.varying =
            reals.into_iter().map(|real| (real, select(&|term| weight(term, real)))).collect();
        sum
    }

    pub fn into_linear(self) -> Linear {
        self.finish().0
    }
}

/// Adds up the next `count` summands, in a tree that stays shallow however many there are.
fn add_up(summands: &mut impl Iterator<Item = Summand>, count: usize) -> Summand {
    if count == 1 {
        return summands.next().expect("as many summands as were counted");
    }
    let right_count = if count <= LONGEST_PLAIN_SUM { 1 } else { count / 2 };
    let (left, right) = (add_up(summands, count - right_count), add_up(summands, right_count));
    let depth = left.depth.max(right.depth) + 1;
    let (operator, sides) = match (left.negated, right.negated) {
        (false, true) => (Arithmetic::Sub, [left.expr, right.expr]),
        (true, false) => (Arithmetic::Sub, [right.expr, left.expr]),
        _ => (Arithmetic::Add, [left.expr, right.expr]),
    };
    let expr = Expr::Arithmetic(operator, Box::new(sides));
    Summand { negated: left.negated && right.negated, expr, depth }
}

/// Arithmetic on a weight. A constant goes into the options of a selection, so that the analyses
/// still see which member of a family is meant.
pub(super) fn combined(operator: Arithmetic, weight: &Expr, other: &Expr) -> Expr {
    match (weight, other) {
        (Expr::Number(a), Expr::Number(b)) if let Ok(value) = operator.apply(a, b) => {
            Expr::Number(value)
        }
        (Expr::Number(one), _) if operator == Arithmetic::Mul && *one == Number::ONE => {
            other.clone()
        }
        (Expr::Number(zero), _) if operator == Arithmetic::Mul && zero.is_zero() => weight.clone(),
        (Expr::Select(choice), _) if operator != Arithmetic::Add => Expr::Select(
            choice
                .among(
                    choice.options.iter().map(|option| combined(operator, option, other)).collect(),
                )
                .into(),
        ),
        _ => Expr::Arithmetic(operator, [weight.clone(), other.clone()].into()),
    }
}
