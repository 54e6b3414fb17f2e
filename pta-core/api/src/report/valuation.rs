//! Values for parameters, by name.

use std::fmt;

use num_bigint::BigInt;
use num_rational::Ratio;

use crate::network::Name;
use crate::number::Rational;

/// An exact number: any integer, or a fraction. Options take [more](super::IntoAmount).
pub trait IntoRational {
    /// The number as a fraction.
    fn into_rational(self) -> Rational;
}

macro_rules! exact_numbers {
    ($($integer:ty),*) => {$(
        impl IntoRational for $integer {
            fn into_rational(self) -> Rational {
                Rational::from_integer(self.into())
            }
        }

        impl IntoRational for Ratio<$integer> {
            fn into_rational(self) -> Rational {
                let (numer, denom) = self.into_raw();
                Rational::new(numer.into(), denom.into())
            }
        }
    )*};
}
exact_numbers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, BigInt);

impl<T: IntoRational + Clone> IntoRational for &T {
    fn into_rational(self) -> Rational {
        self.clone().into_rational()
    }
}

/// A value for each of some parameters. Prints as `D1 = 25, D2 = 15`.
///
/// Two valuations are equal if they give the same names the same values, in whatever order.
///
/// ```
#[doc = kettle!()]
/// let valuation = pta::Valuation::new().with("heat", 4).with("cutoff", 6);
/// assert!(kettle.safe(Water::Dry).run()?.holds_at(&valuation)?);
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, Default, Eq)]
pub struct Valuation(Vec<(Name, Rational)>);

impl Valuation {
    /// The valuation of no parameters.
    pub fn new() -> Valuation {
        Valuation::default()
    }

    /// This valuation with `param` set to `value`.
    #[must_use]
    pub fn with(mut self, param: impl AsRef<str>, value: impl IntoRational) -> Valuation {
        let (param, value) = (param.as_ref(), value.into_rational());
        match self.0.iter_mut().find(|(name, _)| name == param) {
            Some((_, old)) => *old = value,
            None => self.0.push((param.into(), value)),
        }
        self
    }

    /// The value of a parameter, if it has one.
    pub fn get(&self, param: impl AsRef<str>) -> Option<&Rational> {
        self.iter().find(|(name, _)| *name == param.as_ref()).map(|(_, value)| value)
    }

    /// The parameters with their values, in the order in which they were given.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Rational)> + Clone {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }
}

/// Of two values for one name, the later counts.
impl<N: AsRef<str>, V: IntoRational> FromIterator<(N, V)> for Valuation {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(pairs: I) -> Valuation {
        pairs.into_iter().fold(Valuation::new(), |all, (name, value)| all.with(name, value))
    }
}

impl<N: AsRef<str>, V: IntoRational, const LEN: usize> From<[(N, V); LEN]> for Valuation {
    fn from(pairs: [(N, V); LEN]) -> Valuation {
        pairs.into_iter().collect()
    }
}

impl From<&Valuation> for Valuation {
    fn from(valuation: &Valuation) -> Valuation {
        valuation.clone()
    }
}

impl PartialEq for Valuation {
    fn eq(&self, other: &Valuation) -> bool {
        self.0.len() == other.0.len()
            && self.iter().all(|(name, value)| other.get(name) == Some(value))
    }
}

impl fmt::Display for Valuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs: Vec<_> = self.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        f.pad(&pairs.join(", "))
    }
}

impl fmt::Debug for Valuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Valuation({self})")
    }
}
