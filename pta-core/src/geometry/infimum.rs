//! Greatest lower bounds.

use std::cmp::Ordering;

use crate::number::Number;

/// The greatest lower bound of a set that is not empty. The lesser of two is the better
/// minimum: at equal values, the attained one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Infimum {
    /// The set has no lower bound.
    Unbounded,
    /// The set holds this value.
    Attained(Number),
    /// The set holds values as close to this one as you like, but not this one.
    Approached(Number),
}

impl Infimum {
    pub(super) fn at(value: Number, attained: bool) -> Infimum {
        if attained { Infimum::Attained(value) } else { Infimum::Approached(value) }
    }

    /// The bound, if there is one.
    pub fn value(&self) -> Option<&Number> {
        match self {
            Infimum::Unbounded => None,
            Infimum::Attained(value) | Infimum::Approached(value) => Some(value),
        }
    }

    /// Whether the set holds its bound.
    pub fn is_attained(&self) -> bool {
        matches!(self, Infimum::Attained(_))
    }

    /// The infimum with its value changed, and attained as before.
    pub fn map(&self, change: impl FnOnce(&Number) -> Number) -> Infimum {
        self.value()
            .map_or(Infimum::Unbounded, |value| Infimum::at(change(value), self.is_attained()))
    }
}

impl Ord for Infimum {
    fn cmp(&self, other: &Infimum) -> Ordering {
        self.value().cmp(&other.value()).then(other.is_attained().cmp(&self.is_attained()))
    }
}

impl PartialOrd for Infimum {
    fn partial_cmp(&self, other: &Infimum) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
