//! The sums in the text of a constraint.

use super::print::escaped;
use crate::number::Number;

/// A sum, written term by term.
#[derive(Default)]
pub struct Sum(String);

impl Sum {
    /// Adds or subtracts a term.
    pub fn push(&mut self, negated: bool, text: &str) {
        self.0 += match (self.0.is_empty(), negated) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        self.0 += text;
    }

    /// Adds a multiple of a name.
    pub fn push_weighted(&mut self, weight: &Number, name: &str) {
        let name = escaped(name);
        let size = weight.abs();
        let text = if size == Number::ONE { name } else { format!("{size}*{name}") };
        self.push(weight.sign().is_lt(), &text);
    }

    /// Adds a number, unless it is 0.
    pub fn push_number(&mut self, value: &Number) {
        if !value.is_zero() {
            self.push(value.sign().is_lt(), &value.abs().to_string());
        }
    }

    /// The text.
    pub fn finish(self) -> String {
        if self.0.is_empty() { "0".into() } else { self.0 }
    }
}
