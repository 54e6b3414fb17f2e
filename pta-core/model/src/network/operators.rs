//! Comparisons and arithmetic, and the ways in which an evaluation can fail.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::number::Number;

/// Why an expression has no value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EvalError {
    /// The divisor is zero.
    #[error("division by zero")]
    DivisionByZero,
    /// The result is longer than [`Arithmetic::MAX_BITS`].
    #[error("a value grew past the limit of {} bits", Arithmetic::MAX_BITS)]
    TooLarge,
    /// A value, an index, a queue or a loop is out of its bounds.
    #[error("{0}")]
    OutOfBounds(Arc<str>),
    /// The statements of one step take more than so many operations.
    #[error("its loops and containers take more than the limit of {0} operations")]
    Endless(usize),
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
    #[inline]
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
    #[inline]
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
