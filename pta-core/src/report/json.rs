//! The serialised form of each part of an answer. Numbers are strings, so that they stay exact.

use std::fmt::Display;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Condition, Constraint, Op, Optimum, Piece, Valuation};

/// Serialises as the text of its value.
pub(crate) struct Text<T>(pub T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// Serialises as a map from names to texts.
pub(crate) struct Named<I>(pub I);

impl<'a, T: Display, I: Iterator<Item = (&'a str, T)> + Clone> Serialize for Named<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone().map(|(name, value)| (name, Text(value))))
    }
}

/// A list of pieces: `[]` is empty, and `[[]]` is everything.
impl Serialize for Constraint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.pieces())
    }
}

/// A list of conditions.
impl Serialize for Piece<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.conditions())
    }
}

/// `{"terms": {"p": "2"}, "op": "<=", "rhs": "5"}`
impl Serialize for Condition<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let op = match self.op() {
            Op::Lt => "<",
            Op::Le => "<=",
            Op::Eq => "=",
            Op::Ge => ">=",
            Op::Gt => ">",
        };
        let mut fields = serializer.serialize_struct("Condition", 3)?;
        fields.serialize_field("terms", &Named(self.whole_terms()))?;
        fields.serialize_field("op", op)?;
        fields.serialize_field("rhs", &Text(self.whole_rhs()))?;
        fields.end()
    }
}

/// `{"value": "5/2", "attained": true}`, or `"unbounded"`.
impl Serialize for Optimum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(value) = self.value() else { return serializer.collect_str(self) };
        let mut fields = serializer.serialize_struct("Optimum", 2)?;
        fields.serialize_field("value", &Text(value))?;
        fields.serialize_field("attained", &self.is_attained())?;
        fields.end()
    }
}

/// `{"D1": "25", "D2": "15"}`
impl Serialize for Valuation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Named(self.iter()).serialize(serializer)
    }
}
