//! A number that is given to an option, perhaps with a unit of time.

use std::fmt;
use std::str::FromStr;

use crate::network::Unit;
use crate::number::{Number, ParseNumberError};

/// `1/3`, `-2.5`, `1_000` or `150ms`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quantity {
    /// The number as it is written.
    pub amount: Number,
    /// Its unit, if it has one.
    pub unit: Option<Unit>,
}

impl Quantity {
    /// The number in the `unit` of a model, or why that cannot be told.
    pub fn in_unit(&self, unit: Option<Unit>) -> Result<Number, String> {
        match (self.unit, unit) {
            (None, _) => Ok(self.amount.clone()),
            (Some(own), Some(unit)) => Ok(unit.count(&self.amount, own)),
            (Some(own), None) => Err(format!(
                "{self} needs a model that says what 1 means, as with `unit {};`",
                own.name()
            )),
        }
    }
}

impl FromStr for Quantity {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Quantity, ParseNumberError> {
        let text = text.trim();
        let amount = text.trim_end_matches(char::is_alphabetic);
        let unit = Unit::named(&text[amount.len()..]);
        if amount.starts_with('_') || amount.ends_with(' ') || (unit.is_none() && amount != text) {
            return Err(ParseNumberError::Malformed);
        }
        Ok(Quantity { amount: amount.replace('_', "").parse()?, unit })
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.amount, self.unit.map_or("", Unit::name))
    }
}
