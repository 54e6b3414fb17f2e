//! The oracle's own numbers, and the way to and from the product's.

use pta_core::number::Rational;

pub type Fraction = num_rational::Ratio<i128>;

pub fn rational(value: Fraction) -> Rational {
    Rational::new((*value.numer()).into(), (*value.denom()).into())
}

pub fn fraction(value: &Rational) -> Fraction {
    Fraction::new(value.numer().try_into().unwrap(), value.denom().try_into().unwrap())
}
