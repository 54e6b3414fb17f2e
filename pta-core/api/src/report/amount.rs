//! Numbers as a program gives them to an option.

use std::time::Duration;

use super::IntoRational;
use crate::network::Unit;
use crate::number::{Number, Rational};
use crate::syntax::Quantity;

/// A float holds any decimal of so many digits. One that needs more is the result of rounding.
const MAX_DIGITS: usize = f64::DIGITS as usize;

/// What an option takes as a number: an integer, a `Ratio`, a float, text such as `"1/3"` or, in a
/// model with a `unit`, a [`Duration`] or text such as `"150ms"`.
///
/// A float counts as the decimal that it is written as, so `0.1` is exactly 1/10. One with more
/// than 15 digits, such as `1.0 / 3.0`, is a mistake.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a number that pta takes",
    label = "expected an integer, a `Ratio`, an `f64`, a `Duration`, or text such as \"1/3\""
)]
pub trait IntoAmount {
    #[doc(hidden)]
    fn into_amount(self) -> Amount;
}

/// A number that has yet to be checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amount {
    /// A plain number.
    Exact(Rational),
    /// A float, as it prints.
    Float(String),
    /// A time.
    Time(Duration),
    /// A number or, where a question takes one, a term.
    Text(String),
}

impl Amount {
    /// The number that it is in a model with this unit, or why it is none.
    pub(crate) fn number(&self, unit: Option<Unit>) -> Result<Number, String> {
        match (self, unit) {
            (Amount::Exact(value), _) => Ok(value.into()),
            (Amount::Float(text), _)
                if text.replace('.', "").trim_matches(['-', '0']).len() > MAX_DIGITS =>
            {
                Err(format!("{text} has been rounded; give a `Ratio`, or text such as \"1/3\""))
            }
            (Amount::Float(text) | Amount::Text(text), _) => {
                let mistake = |cause| format!("`{}` is no number: {cause}", text.escape_debug());
                text.parse::<Quantity>().map_err(mistake)?.in_unit(unit)
            }
            (Amount::Time(time), Some(unit)) => {
                Ok(unit.count(&Number::from(&time.as_nanos().into_rational()), Unit::NANOSECOND))
            }
            (Amount::Time(time), None) => {
                Err(format!("{time:?} needs a model that says what 1 means, as with `unit ms;`"))
            }
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: IntoRational> IntoAmount for T {
    fn into_amount(self) -> Amount {
        Amount::Exact(self.into_rational())
    }
}

#[diagnostic::do_not_recommend]
impl IntoAmount for f64 {
    fn into_amount(self) -> Amount {
        Amount::Float(self.to_string())
    }
}

#[diagnostic::do_not_recommend]
impl IntoAmount for Duration {
    fn into_amount(self) -> Amount {
        Amount::Time(self)
    }
}

#[diagnostic::do_not_recommend]
impl IntoAmount for &str {
    fn into_amount(self) -> Amount {
        Amount::Text(self.into())
    }
}
