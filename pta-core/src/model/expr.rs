//! Expressions over the discrete part of a state, and their values.

use std::cmp::Ordering;

use super::{AutomatonId, IdVec, LocationId, VarId};
use crate::number::Number;

/// Where every automaton stands and what every variable holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Discrete {
    /// The current location of each automaton.
    pub locations: IdVec<AutomatonId, LocationId>,
    /// The value of each variable. A Boolean is 0 or 1.
    pub values: IdVec<VarId, Number>,
}

/// A well-typed expression without clocks or parameters. A Boolean evaluates to 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A numeric constant.
    Number(Number),
    /// A Boolean constant.
    Bool(bool),
    /// The value of a variable.
    Var(VarId),
    /// Whether an automaton is in a location.
    At(AutomatonId, LocationId),
    /// Negation of a Boolean.
    Not(Box<Expr>),
    /// Conjunction, evaluated from the left until an operand fails.
    All(Vec<Expr>),
    /// Disjunction, evaluated from the left until an operand holds.
    Any(Vec<Expr>),
    /// A comparison of two numbers, or of two Booleans for equality.
    Compare(Comparison, Box<[Expr; 2]>),
    /// Arithmetic on two numbers.
    Arithmetic(Arithmetic, Box<[Expr; 2]>),
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EvalError {
    /// The divisor is zero.
    #[error("division by zero")]
    DivisionByZero,
    /// The result is longer than [`Arithmetic::MAX_BITS`].
    #[error("a value grew past the limit of {} bits", Arithmetic::MAX_BITS)]
    TooLarge,
}

impl Expr {
    /// The value in a state.
    pub fn value(&self, state: &Discrete) -> Result<Number, EvalError> {
        match self {
            Expr::Number(value) => Ok(value.clone()),
            Expr::Var(var) => Ok(state.values[*var].clone()),
            Expr::Arithmetic(operator, sides) => {
                operator.apply(&sides[0].value(state)?, &sides[1].value(state)?)
            }
            _ => Ok(i64::from(self.holds(state)?).into()),
        }
    }

    /// Whether a Boolean expression is true in a state.
    pub fn holds(&self, state: &Discrete) -> Result<bool, EvalError> {
        let some_is = |operands: &[Expr], wanted: bool| {
            for operand in operands {
                if operand.holds(state)? == wanted {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok(match self {
            Expr::Bool(value) => *value,
            Expr::At(automaton, location) => state.locations[*automaton] == *location,
            Expr::Not(operand) => !operand.holds(state)?,
            Expr::All(operands) => !some_is(operands, false)?,
            Expr::Any(operands) => some_is(operands, true)?,
            Expr::Compare(comparison, sides) => {
                comparison.accepts(sides[0].value(state)?.cmp(&sides[1].value(state)?))
            }
            Expr::Number(_) | Expr::Var(_) | Expr::Arithmetic(..) => !self.value(state)?.is_zero(),
        })
    }

    /// The value, if the expression is a plain number.
    pub fn as_number(&self) -> Option<&Number> {
        match self {
            Expr::Number(value) => Some(value),
            _ => None,
        }
    }

    /// The negation of a Boolean expression.
    pub fn negated(self) -> Expr {
        match self {
            Expr::Bool(value) => Expr::Bool(!value),
            Expr::Not(operand) => *operand,
            Expr::Compare(comparison, sides) => Expr::Compare(comparison.negated(), sides),
            other => Expr::Not(Box::new(other)),
        }
    }

    /// The expressions directly inside this one.
    pub fn operands(&self) -> &[Expr] {
        match self {
            Expr::Number(_) | Expr::Bool(_) | Expr::Var(_) | Expr::At(..) => &[],
            Expr::Not(operand) => std::slice::from_ref(&**operand),
            Expr::All(operands) | Expr::Any(operands) => operands.as_slice(),
            Expr::Compare(_, sides) | Expr::Arithmetic(_, sides) => sides.as_slice(),
        }
    }

    /// Calls `visit` on this expression and on every one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    /// Calls `visit` with each variable that it reads.
    pub fn each_variable(&self, mut visit: impl FnMut(VarId)) {
        self.walk(&mut |part| {
            if let Expr::Var(var) = part {
                visit(*var);
            }
        });
    }

    /// Whether a condition can have the `wanted` value while an automaton is in a location, as far
    /// as the tests of that automaton's locations tell.
    pub fn may_be(&self, wanted: bool, (automaton, location): (AutomatonId, LocationId)) -> bool {
        match self {
            Expr::Bool(value) => *value == wanted,
            Expr::At(own, at) => *own != automaton || (*at == location) == wanted,
            Expr::Not(operand) => operand.may_be(!wanted, (automaton, location)),
            Expr::All(operands) | Expr::Any(operands) => {
                let may_be = |operand: &Expr| operand.may_be(wanted, (automaton, location));
                match matches!(self, Expr::All(_)) == wanted {
                    true => operands.iter().all(may_be),
                    false => operands.iter().any(may_be),
                }
            }
            _ => true,
        }
    }

    pub(super) fn size(&self) -> usize {
        1 + self.operands().iter().map(Expr::size).sum::<usize>()
    }

    pub(super) fn depth(&self) -> usize {
        self.operands().iter().map(|operand| operand.depth() + 1).max().unwrap_or(0)
    }

    pub(crate) fn may_divide_by_zero(&self) -> bool {
        use Arithmetic::{Div, Quotient, Remainder};
        matches!(self, Expr::Arithmetic(Div | Quotient | Remainder, sides) if sides[1].as_number().is_none())
            || self.operands().iter().any(Expr::may_divide_by_zero)
    }
}

/// A comparison operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `==`
    Eq,
    /// `!=`
    Ne,
    /// `>=`
    Ge,
    /// `>`
    Gt,
}

impl Comparison {
    /// The comparison that holds exactly where this one fails.
    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Lt => Comparison::Ge,
            Comparison::Le => Comparison::Gt,
            Comparison::Eq => Comparison::Ne,
            Comparison::Ne => Comparison::Eq,
            Comparison::Ge => Comparison::Lt,
            Comparison::Gt => Comparison::Le,
        }
    }

    /// The comparison that says the same with its sides swapped.
    pub fn mirrored(self) -> Comparison {
        match self {
            Comparison::Lt => Comparison::Gt,
            Comparison::Le => Comparison::Ge,
            Comparison::Ge => Comparison::Le,
            Comparison::Gt => Comparison::Lt,
            symmetric => symmetric,
        }
    }

    /// Whether the comparison holds of two sides that are so ordered.
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Comparison::Lt => order.is_lt(),
            Comparison::Le => order.is_le(),
            Comparison::Eq => order.is_eq(),
            Comparison::Ne => order.is_ne(),
            Comparison::Ge => order.is_ge(),
            Comparison::Gt => order.is_gt(),
        }
    }
}

/// An arithmetic operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `*`
    Mul,
    /// Exact division.
    Div,
    /// Division of integers, rounded towards zero.
    Quotient,
    /// What [`Arithmetic::Quotient`] leaves.
    Remainder,
}

impl Arithmetic {
    /// The longest numerator or denominator of a result. Repeated squaring would otherwise
    /// exhaust the memory within a few dozen steps.
    pub const MAX_BITS: u64 = 1 << 16;

    /// The result for two operands.
    pub fn apply(self, left: &Number, right: &Number) -> Result<Number, EvalError> {
        let result = match self {
            Arithmetic::Add => left + right,
            Arithmetic::Sub => left - right,
            Arithmetic::Mul => left * right,
            _ if right.is_zero() => return Err(EvalError::DivisionByZero),
            Arithmetic::Div => left / right,
            Arithmetic::Quotient => (left / right).trunc().into(),
            Arithmetic::Remainder => left - &(Number::from((left / right).trunc()) * right),
        };
        let bits = result.numer().bits().max(result.denom().bits());
        if bits > Self::MAX_BITS { Err(EvalError::TooLarge) } else { Ok(result) }
    }
}
