//! Exact numbers that compare with Rust's own.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Deref, Index};

use num_bigint::BigInt;
use num_rational::Ratio;

use super::{IntoRational, Optimum, Valuation};
use crate::number::{Number, Rational};

/// A [`Rational`] that compares with numbers as an [`Optimum`] does, as in `point.p == 1`. A float
/// counts as the decimal that it prints as.
///
/// ```
/// let half = pta::Value::from(pta::Rational::new(1.into(), 2.into()));
/// assert!(half > 0 && half == 0.5);
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(Rational);

impl From<Rational> for Value {
    fn from(value: Rational) -> Value {
        Value(value)
    }
}

impl Deref for Value {
    type Target = Rational;

    fn deref(&self) -> &Rational {
        &self.0
    }
}

impl IntoRational for Value {
    fn into_rational(self) -> Rational {
        self.0
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A valuation of a model made at run time, whose values compare with numbers: `point["p"] == 1`.
///
/// Indexing panics for a name that is no parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point(Vec<(String, Value)>);

impl Point {
    pub(crate) fn new(valuation: &Valuation) -> Point {
        Point(valuation.iter().map(|(name, value)| (name.into(), value.clone().into())).collect())
    }
}

impl Index<&str> for Point {
    type Output = Value;

    #[track_caller]
    fn index(&self, param: &str) -> &Value {
        let Some((_, value)) = self.0.iter().find(|(name, _)| name == param) else {
            panic!("there is no parameter `{param}` in {self}")
        };
        value
    }
}

impl From<&Point> for Valuation {
    fn from(point: &Point) -> Valuation {
        point.0.iter().cloned().collect()
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Valuation::from(self).fmt(f)
    }
}

/// Where something lies on the line of numbers.
trait Placed {
    /// `None` if it has no place.
    fn against(&self, number: &Rational) -> Option<Ordering>;

    fn against_float(&self, float: f64) -> Option<Ordering> {
        match float.to_string().parse::<Number>() {
            Ok(decimal) => self.against(&decimal.to_rational()),
            // An infinity lies beyond all that has a place.
            Err(_) => self.against(&Rational::default()).and(0.0.partial_cmp(&float)),
        }
    }
}

impl Placed for Value {
    fn against(&self, number: &Rational) -> Option<Ordering> {
        Some(self.0.cmp(number))
    }
}

impl Placed for Optimum {
    fn against(&self, number: &Rational) -> Option<Ordering> {
        match self {
            Optimum::Attained(value) => Some(value.cmp(number)),
            Optimum::Above(value) => Some(value.cmp(number).then(Ordering::Greater)),
            Optimum::Below(value) => Some(value.cmp(number).then(Ordering::Less)),
            Optimum::Unbounded => None,
        }
    }
}

/// Lets one of our types be compared with a type of numbers. Ours stands on the left: more ways to
/// compare an integer would break the type inference of programs that never asked for them.
macro_rules! comparing {
    ($own:ty, $number:ty, |$a:ident, $b:ident| $order:expr) => {
        #[doc(hidden)]
        impl PartialOrd<$number> for $own {
            fn partial_cmp(&self, $b: &$number) -> Option<Ordering> {
                let $a = self;
                $order
            }
        }

        #[doc(hidden)]
        impl PartialEq<$number> for $own {
            fn eq(&self, number: &$number) -> bool {
                self.partial_cmp(number) == Some(Ordering::Equal)
            }
        }
    };
}

macro_rules! comparing_with_numbers {
    ($own:ty) => {
        comparing_with_numbers!($own: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
        comparing_with_numbers!($own: Ratio<i32>, Ratio<i64>, Ratio<BigInt>);
        comparing!($own, f64, |own, float| own.against_float(*float));
    };
    ($own:ty: $($number:ty),*) => {
        $(comparing!($own, $number, |own, number| own.against(&number.into_rational()));)*
    };
}

comparing_with_numbers!(Value);
comparing_with_numbers!(Optimum);
comparing_with_numbers!(&Optimum);
