//! IMITATOR's temporal operators.

use crate::network::{Comparison, Linear, Predicate};

/// An operator of CTL, perhaps timed. Its right side is the property's target.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula<States = Predicate, Bound = Linear> {
    /// The operator.
    pub operator: Operator,
    /// Its left side.
    pub holding: States,
    /// How the time since the start must compare with a term over the parameters, if it must: first
    /// for the start of an interval, and then for its end.
    pub interval: [Option<(Comparison, Bound)>; 2],
}

/// What a formula says of the left side `P` and the right side `Q`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `E P U Q`: some run comes to `Q`, and takes all its steps from `P`.
    SomeUntil,
    /// `E P W Q`: that, or some run takes endlessly many steps from `P`.
    SomeWeakUntil,
    /// `EG not Q`: some maximal run never comes to `Q`.
    SomeNever,
    /// `A P U Q`: every maximal run comes to `Q`, with `P` until then.
    AllUntil,
    /// `A P W Q`: until `Q`, every state has `P` and is no deadlock.
    AllWeakUntil,
    /// `A P R Q`: up to and including the first `P`, every state has `Q`; none before it is a
    /// deadlock.
    AllRelease,
}

impl Operator {
    /// Whether one run makes it true. Otherwise one makes it false.
    pub fn is_existential(self) -> bool {
        matches!(self, Operator::SomeUntil | Operator::SomeWeakUntil | Operator::SomeNever)
    }
}

impl Formula {
    /// For an operator about all runs, the states that must not come too early.
    pub fn breach(&self, target: &Predicate) -> Predicate {
        if self.operator == Operator::AllRelease { target } else { &self.holding }.clone().negated()
    }
}
