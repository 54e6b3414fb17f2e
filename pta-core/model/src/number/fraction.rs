//! Fractions in lowest terms.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::str::FromStr;

use num_bigint::BigInt;

use super::{Int, Rational};

/// An exact fraction. Unlike [`Rational`], it allocates nothing while it is small.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number {
    numer: Int,
    denom: Int,
}

impl Number {
    /// Zero.
    pub const ZERO: Number = Number { numer: Int::ZERO, denom: Int::ONE };
    /// One.
    pub const ONE: Number = Number { numer: Int::ONE, denom: Int::ONE };
    /// The most digits that a written integer or decimal may have.
    pub const MAX_DIGITS: usize = 10_000;

    /// `numer / denom`, for a `denom` that is not zero.
    #[inline]
    pub fn new(numer: Int, denom: Int) -> Number {
        if denom.is_one() {
            return Number { numer, denom };
        }
        if denom == Int::from(-1) {
            return Number { numer: -numer, denom: Int::ONE };
        }
        assert!(!denom.is_zero(), "a fraction needs a denominator");
        let gcd = numer.gcd(&denom);
        let divisor = if denom.sign().is_lt() { -gcd } else { gcd };
        Number { numer: numer / &divisor, denom: denom / &divisor }
    }

    /// The numerator, which carries the sign.
    #[inline]
    pub fn numer(&self) -> &Int {
        &self.numer
    }

    /// The denominator, always positive.
    #[inline]
    pub fn denom(&self) -> &Int {
        &self.denom
    }

    /// How the value compares with zero.
    #[inline]
    pub fn sign(&self) -> Ordering {
        self.numer.sign()
    }

    /// Whether the value is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.numer.is_zero()
    }

    /// Whether the value is whole.
    #[inline]
    pub fn is_integer(&self) -> bool {
        self.denom.is_one()
    }

    /// The value, if it is whole and fits a machine word.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.numer.to_i64().filter(|_| self.is_integer())
    }

    /// The magnitude.
    #[inline]
    pub fn abs(&self) -> Number {
        Number { numer: self.numer.abs(), denom: self.denom.clone() }
    }

    /// The value rounded towards zero.
    #[inline]
    pub fn trunc(&self) -> Int {
        &self.numer / &self.denom
    }

    /// The value rounded down.
    #[inline]
    pub fn floor(&self) -> Int {
        let rounded_up = self.sign().is_lt() && !self.is_integer();
        self.trunc() - Int::from(i64::from(rounded_up))
    }

    /// The value in the public number type.
    pub fn to_rational(&self) -> Rational {
        Rational::new_raw(self.numer.to_big().into_owned(), self.denom.to_big().into_owned())
    }
}

impl Add for &Number {
    type Output = Number;
    #[inline]
    fn add(self, other: &Number) -> Number {
        if self.denom == other.denom {
            return Number::new(&self.numer + &other.numer, self.denom.clone());
        }
        let numer = &self.numer * &other.denom + &other.numer * &self.denom;
        Number::new(numer, &self.denom * &other.denom)
    }
}

impl Sub for &Number {
    type Output = Number;
    #[inline]
    fn sub(self, other: &Number) -> Number {
        self + &-other
    }
}

impl Mul for &Number {
    type Output = Number;
    #[inline]
    fn mul(self, other: &Number) -> Number {
        Number::new(&self.numer * &other.numer, &self.denom * &other.denom)
    }
}

impl Div for &Number {
    type Output = Number;
    #[inline]
    fn div(self, other: &Number) -> Number {
        Number::new(&self.numer * &other.denom, &self.denom * &other.numer)
    }
}

impl Neg for &Number {
    type Output = Number;
    #[inline]
    fn neg(self) -> Number {
        Number { numer: -&self.numer, denom: self.denom.clone() }
    }
}

super::owned_operators!(Number: Add add, Sub sub, Mul mul, Div div);

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        if self.denom == other.denom {
            return self.numer.cmp(&other.numer);
        }
        (&self.numer * &other.denom).cmp(&(&other.numer * &self.denom))
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Int> for Number {
    #[inline]
    fn from(numer: Int) -> Number {
        Number { numer, denom: Int::ONE }
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Number {
        Int::from(value).into()
    }
}

impl From<&Rational> for Number {
    #[inline]
    fn from(value: &Rational) -> Number {
        Number::new(value.numer().clone().into(), value.denom().clone().into())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            self.numer.fmt(f)
        } else {
            f.pad(&format!("{}/{}", self.numer, self.denom))
        }
    }
}

/// Why a text is not a [`Number`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ParseNumberError {
    /// Neither an integer, nor a decimal, nor a fraction.
    #[error("expected a number such as 3, 2.5 or 1/3")]
    Malformed,
    /// A fraction over zero.
    #[error("division by zero")]
    ZeroDenominator,
    /// Longer than [`Number::MAX_DIGITS`].
    #[error("a number may have at most {} digits", Number::MAX_DIGITS)]
    TooLong,
}

/// Reads `12`, `-0.25`, `.5` or `3/4`.
impl FromStr for Number {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Number, ParseNumberError> {
        if let Some(value) = short_decimal(text) {
            return Ok(value);
        }
        let unsigned = text.strip_prefix('-');
        let magnitude = unsigned.unwrap_or(text);
        let value = match magnitude.split_once('/') {
            None => decimal(magnitude)?,
            Some((above, below)) => match (decimal(above)?, decimal(below)?) {
                (_, below) if below.is_zero() => return Err(ParseNumberError::ZeroDenominator),
                (above, below) => above / below,
            },
        };
        Ok(if unsigned.is_some() { -value } else { value })
    }
}

/// An unsigned integer or decimal that is sure to fit a machine word, in one pass.
#[inline]
fn short_decimal(text: &str) -> Option<Number> {
    if text.len() > 18 || !text.ends_with(|last: char| last.is_ascii_digit()) {
        return None;
    }
    let mut numer = 0_i64;
    let mut point = None;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => numer = numer * 10 + i64::from(byte - b'0'),
            b'.' if point.is_none() => point = Some(at),
            _ => return None,
        }
    }
    // Only twos and fives can cancel.
    let mut denom = 1;
    for _ in point.map_or(0..0, |point| point + 1..text.len()) {
        (numer, denom) = if numer % 2 == 0 { (numer / 2, denom) } else { (numer, denom * 2) };
        (numer, denom) = if numer % 5 == 0 { (numer / 5, denom) } else { (numer, denom * 5) };
    }
    Some(Number { numer: numer.into(), denom: denom.into() })
}

fn decimal(text: &str) -> Result<Number, ParseNumberError> {
    if let Some(value) = short_decimal(text) {
        return Ok(value);
    }
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = || whole.bytes().chain(fraction.bytes());
    let length = whole.len() + fraction.len();
    if length == 0 || text.ends_with('.') || !digits().all(|digit| digit.is_ascii_digit()) {
        return Err(ParseNumberError::Malformed);
    }
    if length > Number::MAX_DIGITS {
        return Err(ParseNumberError::TooLong);
    }
    let places = fraction.len() as u32;
    let numer = BigInt::parse_bytes(&digits().collect::<Vec<_>>(), 10);
    let numer = numer.ok_or(ParseNumberError::Malformed)?;
    Ok(Number::new(numer.into(), BigInt::from(10).pow(places).into()))
}
