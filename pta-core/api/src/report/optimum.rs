//! The best value of a time or a parameter.

use std::fmt;

use crate::geometry::Infimum;
use crate::number::Rational;

/// The least or the greatest value of a time or a parameter, or the bound that it tends to.
///
/// It compares with any primitive integer, `Ratio<i32>`, `Ratio<i64>`, [`Rational`] or `f64`. One
/// that is not attained lies just beside its bound, on the side where the runs are. `Unbounded` has
/// no sign, so of all comparisons only `!=` holds.
///
/// ```
#[doc = kettle!()]
/// let answer = kettle.max_time(Water::Boiled).run()?;
/// let slowest = answer.optimum().unwrap();
/// assert!(slowest <= 10 && slowest > 9.5);
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Optimum {
    /// Some run has exactly this value. Prints as `5/2`.
    Attained(Rational),
    /// A minimum that no run attains, though runs come arbitrarily close. Prints as `> 5/2`.
    Above(Rational),
    /// A maximum that no run attains, though runs come arbitrarily close. Prints as `< 7`.
    Below(Rational),
    /// There is no bound. Prints as `unbounded`.
    Unbounded,
}

impl Optimum {
    /// The minimum of a quantity with this infimum.
    #[doc(hidden)]
    pub fn minimum(infimum: &Infimum) -> Optimum {
        match infimum {
            Infimum::Unbounded => Optimum::Unbounded,
            Infimum::Attained(value) => Optimum::Attained(value.to_rational()),
            Infimum::Approached(value) => Optimum::Above(value.to_rational()),
        }
    }

    /// The maximum of a quantity whose *negation* has this infimum.
    #[doc(hidden)]
    pub fn maximum(of_negation: &Infimum) -> Optimum {
        match Optimum::minimum(&of_negation.map(|value| -value)) {
            Optimum::Above(value) => Optimum::Below(value),
            other => other,
        }
    }

    /// The value, attained or not; `None` if there is no bound.
    pub fn value(&self) -> Option<&Rational> {
        match self {
            Optimum::Attained(value) | Optimum::Above(value) | Optimum::Below(value) => Some(value),
            Optimum::Unbounded => None,
        }
    }

    /// Whether some run has exactly the value.
    pub fn is_attained(&self) -> bool {
        matches!(self, Optimum::Attained(_))
    }
}

impl fmt::Display for Optimum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Optimum::Attained(value) => value.to_string(),
            Optimum::Above(value) => format!("> {value}"),
            Optimum::Below(value) => format!("< {value}"),
            Optimum::Unbounded => "unbounded".into(),
        })
    }
}
