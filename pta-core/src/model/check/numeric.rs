//! Numeric terms: their types, and their linear form.

use smallvec::SmallVec;

use super::scope::{Reads, Symbol};
use super::{Checker, MAX_DEPTH, MAX_DIAGNOSTICS};
use crate::model::draft::{Site, Term, TermKind};
use crate::model::{
    Arithmetic, Constant, Diagnostic, DiagnosticKind, EvalError, Expr, Linear, Lint, Real, VarType,
};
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
}

impl Sort {
    fn of_literal(value: &Number) -> Sort {
        if value.is_integer() { Sort::Literal } else { Sort::Fraction }
    }

    fn of_type(ty: VarType) -> Sort {
        if ty == VarType::Rational { Sort::Fraction } else { Sort::Integer }
    }

    fn of_constant(constant: &Constant) -> Sort {
        match (constant.ty, &constant.value) {
            (None, Expr::Number(value)) => Sort::of_literal(value),
            (ty, _) => ty.map_or(Sort::Literal, Sort::of_type),
        }
    }
}

/// What surrounds a numeric term.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub reads: Reads,
    /// Whether literals count as integers, so that `7 / 2` is 3.
    pub integral: bool,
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
    weights: Vec<(Real, Number)>,
    summands: SmallVec<[Summand; 1]>,
    constant: Number,
}

impl Sum {
    fn constant(constant: Number, sort: Sort) -> Sum {
        Sum { sort, weights: Vec::new(), summands: SmallVec::new(), constant }
    }

    fn discrete(expr: Expr, depth: usize, sort: Sort) -> Sum {
        let mut sum = Sum::constant(Number::ZERO, sort);
        sum.summands.push(Summand { negated: false, expr, depth });
        sum
    }

    pub fn as_constant(&self) -> Option<&Number> {
        (self.weights.is_empty() && self.summands.is_empty()).then_some(&self.constant)
    }

    pub fn is_discrete(&self) -> bool {
        self.weights.is_empty()
    }

    fn negate(&mut self) {
        self.weights.iter_mut().for_each(|(_, weight)| *weight = -&*weight);
        self.summands.iter_mut().for_each(|summand| summand.negated ^= true);
        self.constant = -&self.constant;
    }

    fn add(&mut self, mut other: Sum) -> Result<(), EvalError> {
        self.sort = self.sort.max(other.sort);
        if self.weights.is_empty() {
            self.weights = other.weights;
        } else {
            self.weights.append(&mut other.weights);
        }
        self.summands.append(&mut other.summands);
        if !other.constant.is_zero() {
            self.constant = Arithmetic::Add.apply(&self.constant, &other.constant)?;
        }
        Ok(())
    }

    fn merge_weights(&mut self) -> Result<(), EvalError> {
        let mut outcome = Ok(());
        self.weights.sort_unstable_by_key(|(real, _)| *real);
        self.weights.dedup_by(|(real, weight), (kept, total)| {
            if real == kept && outcome.is_ok() {
                outcome = Arithmetic::Add.apply(total, weight).map(|sum| *total = sum);
            }
            real == kept
        });
        self.weights.retain(|(_, weight)| !weight.is_zero());
        outcome
    }

    /// The linear form, and how deep its offset is.
    fn finish(mut self) -> (Linear, usize) {
        if self.summands.is_empty() {
            return (Linear { weights: self.weights, offset: Expr::Number(self.constant) }, 0);
        }
        if self.summands[0].negated && self.constant.sign().is_gt() {
            let expr = Expr::Number(self.constant);
            self.summands.insert(0, Summand { negated: false, expr, depth: 0 });
        } else if !self.constant.is_zero() {
            let (negated, expr) = (self.constant.sign().is_lt(), Expr::Number(self.constant.abs()));
            self.summands.push(Summand { negated, expr, depth: 0 });
        }
        let count = self.summands.len();
        let mut total = add_up(&mut self.summands.into_iter(), count);
        if total.negated {
            let sides = Box::new([Expr::Number(Number::ZERO), total.expr]);
            total.expr = Expr::Arithmetic(Arithmetic::Sub, sides);
            total.depth += 1;
        }
        (Linear { weights: self.weights, offset: total.expr }, total.depth)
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

impl Checker<'_> {
    /// The context for `terms` that are compared with each other or given to something of sort
    /// `wanted`: integral if an integer is involved and no fraction is.
    pub(super) fn context(&self, terms: &[Term], wanted: Sort, reads: Reads) -> Context {
        let integral = terms.iter().any(|term| divides(term, self.depth))
            && terms.iter().fold(wanted, |sort, term| sort.max(self.sort(term, self.depth)))
                == Sort::Integer;
        Context { reads, integral }
    }

    fn sort(&self, term: &Term, depth: usize) -> Sort {
        match &term.kind {
            TermKind::Number(value) => Sort::of_literal(value),
            TermKind::Name(name) => {
                match self.scope.values.get(name.as_str()).map(|it| it.symbol) {
                    Some(Symbol::Real(_)) => Sort::Fraction,
                    Some(Symbol::Var(_, ty)) => Sort::of_type(ty),
                    Some(Symbol::Constant(at)) => Sort::of_constant(&self.scope.constants[at]),
                    _ => Sort::Literal,
                }
            }
            TermKind::Neg(operand) if depth < MAX_DEPTH => self.sort(operand, depth + 1),
            TermKind::Chain(first, rest) if depth < MAX_DEPTH => {
                let sorts = rest.iter().map(|(_, operand)| self.sort(operand, depth + 1));
                sorts.fold(self.sort(first, depth + 1), Sort::max)
            }
            _ => Sort::Literal,
        }
    }

    pub(super) fn numeric(&mut self, term: &Term, context: Context) -> Option<Sum> {
        match &term.kind {
            TermKind::Number(value) => Some(Sum::constant(value.clone(), Sort::of_literal(value))),
            TermKind::Name(name) => self.named_number(name, term.site, context.reads),
            TermKind::Neg(operand) => self.nested(term.site, |this| {
                let mut sum = this.numeric(operand, context)?;
                sum.negate();
                Some(sum)
            }),
            TermKind::Chain(first, rest) => {
                self.nested(term.site, |this| this.chain(first, rest, term.site, context))
            }
            _ => {
                self.formula(term, context.reads)?;
                let help = "arithmetic, `<`, `<=`, `>=` and `>` take numbers on both sides, \
                            and a number can be given only a number";
                self.fail(
                    DiagnosticKind::Type,
                    term.site,
                    "expected a number, found a condition",
                    help,
                )
            }
        }
    }

    fn named_number(&mut self, name: &str, site: Site, reads: Reads) -> Option<Sum> {
        let symbol = self.read(name, site, reads)?;
        match symbol {
            Symbol::Real(real) => {
                let mut sum = Sum::constant(Number::ZERO, Sort::Fraction);
                sum.weights = vec![(real, Number::ONE)];
                return Some(sum);
            }
            Symbol::Var(var, ty) if ty != VarType::Bool => {
                return Some(Sum::discrete(Expr::Var(var), 0, Sort::of_type(ty)));
            }
            Symbol::Constant(at) => {
                let constant = &self.scope.constants[at];
                if let Expr::Number(value) = &constant.value {
                    return Some(Sum::constant(value.clone(), Sort::of_constant(constant)));
                }
            }
            _ => {}
        }
        let message = format!("expected a number, but the {} `{name}` is a Boolean", symbol.noun());
        let help = "a Boolean is a condition by itself; to count, use an integer";
        self.fail(DiagnosticKind::Type, site, message, help)
    }

    fn chain(
        &mut self,
        first: &Term,
        rest: &[(Arithmetic, Term)],
        site: Site,
        context: Context,
    ) -> Option<Sum> {
        let mut total = self.numeric(first, context);
        for (operator, operand) in rest {
            let right = self.numeric(operand, context);
            let sites = [first.site.to(operand.site), operand.site];
            total = total.zip(right).and_then(|(left, right)| match operator {
                Arithmetic::Add | Arithmetic::Sub => self.add(left, *operator, right, sites[0]),
                _ => self.multiply([left, right], *operator, sites, context),
            });
        }
        let mut total = total?;
        self.computed(total.merge_weights(), site)?;
        Some(total)
    }

    fn add(&mut self, mut left: Sum, sign: Arithmetic, mut right: Sum, site: Site) -> Option<Sum> {
        if sign == Arithmetic::Sub {
            right.negate();
        }
        self.computed(left.add(right), site)?;
        Some(left)
    }

    pub(super) fn difference(&mut self, left: Sum, right: Sum, site: Site) -> Option<Linear> {
        let mut difference = self.add(left, Arithmetic::Sub, right, site)?;
        self.computed(difference.merge_weights(), site)?;
        Some(difference.into_linear())
    }

    /// A product, a quotient or a remainder.
    fn multiply(
        &mut self,
        [mut left, mut right]: [Sum; 2],
        operator: Arithmetic,
        [site, right_site]: [Site; 2],
        context: Context,
    ) -> Option<Sum> {
        self.computed(left.merge_weights(), site)?;
        let mut sort = left.sort.max(right.sort);
        let rounds = sort == Sort::Integer || (sort == Sort::Literal && context.integral);
        let operator = match operator {
            Arithmetic::Div if rounds => Arithmetic::Quotient,
            Arithmetic::Quotient | Arithmetic::Remainder if sort == Sort::Fraction => {
                let message = "a division with remainder needs integers on both sides";
                let help = "clocks, parameters and fractions can only be divided exactly, with `/`";
                return self.fail(DiagnosticKind::Type, site, message, help);
            }
            other => other,
        };
        if operator != Arithmetic::Mul && right.as_constant().is_some_and(Number::is_zero) {
            let help = "this divisor is 0; change it";
            return self.fail(DiagnosticKind::DivisionByZero, right_site, "division by zero", help);
        }
        if operator == Arithmetic::Quotient && sort == Sort::Literal {
            self.doubt_rounding(&left, &right, site);
        }
        if operator == Arithmetic::Mul && left.is_discrete() && !right.is_discrete() {
            std::mem::swap(&mut left, &mut right);
        }
        let mut weights = std::mem::take(&mut left.weights);
        if let Some(factor) = right.as_constant() {
            for (_, weight) in &mut weights {
                *weight = self.computed(operator.apply(weight, factor), site)?;
            }
            weights.retain(|(_, weight)| !weight.is_zero());
        } else if !weights.is_empty() || !right.is_discrete() {
            return self.not_linear(operator, site);
        }
        let mut result = match left.as_constant().zip(right.as_constant()) {
            Some((left, right)) => {
                let value = self.computed(operator.apply(left, right), site)?;
                sort = sort.max(Sort::of_literal(&value));
                Sum::constant(value, sort)
            }
            None => {
                let ((left, left_depth), (right, right_depth)) = (left.finish(), right.finish());
                let depth = left_depth.max(right_depth) + 1;
                if depth > MAX_DEPTH {
                    return self.too_deep(site);
                }
                let sides = Box::new([left.offset, right.offset]);
                Sum::discrete(Expr::Arithmetic(operator, sides), depth, sort)
            }
        };
        result.weights = weights;
        Some(result)
    }

    /// Two plain numbers whose quotient is rounded only because an integer stands beside them.
    fn doubt_rounding(&mut self, left: &Sum, right: &Sum, site: Site) {
        let Some((left, right)) = left.as_constant().zip(right.as_constant()) else { return };
        let exact = left / right;
        if !exact.is_integer() && self.warnings.len() < MAX_DIAGNOSTICS {
            let message =
                format!("beside an `int`, {left}/{right} is rounded to {}", exact.trunc());
            let help = "IMITATOR refuses this; write the integer, or make the other side rational";
            let warning =
                Diagnostic::new(DiagnosticKind::Warning(Lint::RoundedDivision), site, message);
            self.warnings.push(warning.with_help(help));
        }
    }

    fn not_linear(&mut self, operator: Arithmetic, site: Site) -> Option<Sum> {
        let (message, help) = if operator == Arithmetic::Mul {
            ("this product is not linear", "multiply a clock or a parameter only by a constant")
        } else {
            let help = "where a clock or a parameter takes part, divide only by a constant";
            ("this division is not linear", help)
        };
        self.fail(DiagnosticKind::NotLinear, site, message, help)
    }

    pub(super) fn computed<T>(&mut self, result: Result<T, EvalError>, site: Site) -> Option<T> {
        let (error, kind, help) = match result {
            Ok(value) => return Some(value),
            Err(error @ EvalError::TooLarge) => {
                (error, DiagnosticKind::Limit, "use smaller numbers")
            }
            Err(error) => (error, DiagnosticKind::DivisionByZero, "change the divisor"),
        };
        self.fail(kind, site, error.to_string(), help)
    }

    /// A number that is never rounded for the sake of its surroundings.
    pub(super) fn exact(&mut self, term: &Term, reads: Reads) -> Option<Sum> {
        self.numeric(term, Context { reads, integral: false })
    }

    /// The value of a constant term. `what` names it, as in "a rate".
    pub(super) fn constant_number(&mut self, term: &Term, what: &'static str) -> Option<Number> {
        self.exact(term, Reads::Constants(what))?.as_constant().cloned()
    }

    /// A term that is given to something of type `ty`, which `owner` names.
    pub(super) fn value_for(
        &mut self,
        (owner, ty): (&str, VarType),
        term: &Term,
        reads: Reads,
    ) -> Option<Expr> {
        if ty == VarType::Bool {
            return self.test(term, reads);
        }
        let wanted = Sort::of_type(ty);
        let sum = self.numeric(term, self.context(std::slice::from_ref(term), wanted, reads))?;
        if sum.sort > wanted && !sum.as_constant().is_some_and(Number::is_integer) {
            let message = format!("`{owner}` is an integer, but this is a fraction");
            let help = format!("use only integers here, or declare `{owner}` as rational");
            return self.fail(DiagnosticKind::Type, term.site, message, help);
        }
        Some(sum.into_linear().offset)
    }
}

fn divides(term: &Term, depth: usize) -> bool {
    match &term.kind {
        TermKind::Neg(operand) if depth < MAX_DEPTH => divides(operand, depth + 1),
        TermKind::Chain(first, rest) if depth < MAX_DEPTH => {
            let inside = |operand| divides(operand, depth + 1);
            inside(first) || rest.iter().any(|(op, it)| *op == Arithmetic::Div || inside(it))
        }
        _ => false,
    }
}
