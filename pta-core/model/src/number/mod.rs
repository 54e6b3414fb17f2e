//! Exact numbers that live in a machine word until they outgrow it.

mod fraction;
mod int;

pub use fraction::{Number, ParseNumberError};
pub use int::{Int, gcd_u64};

/// The exact fraction in which users give and receive numbers.
pub type Rational = num_rational::BigRational;

/// Derives the operators on owned values from the one on two references.
macro_rules! owned_operators {
    ($number:ty: $($operator:ident $method:ident),*) => {$(
        impl std::ops::$operator for $number {
            type Output = $number;
            #[inline]
            fn $method(self, other: $number) -> $number {
                std::ops::$operator::$method(&self, &other)
            }
        }

        impl std::ops::$operator<&$number> for $number {
            type Output = $number;
            #[inline]
            fn $method(self, other: &$number) -> $number {
                std::ops::$operator::$method(&self, other)
            }
        }
    )*

        impl std::ops::Neg for $number {
            type Output = $number;
            #[inline]
            fn neg(self) -> $number {
                -&self
            }
        }

        impl std::iter::Sum for $number {
            fn sum<I: Iterator<Item = $number>>(terms: I) -> $number {
                terms.fold(<$number>::ZERO, |sum, term| sum + term)
            }
        }

        impl std::fmt::Debug for $number {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    };
}
use owned_operators;

#[cfg(test)]
mod tests;
