//! The kinds of things that a model declares.

use super::{ClockId, ParamId};
use crate::number::Number;

/// A quantity that zones constrain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Real {
    /// A clock.
    Clock(ClockId),
    /// A parameter.
    Param(ParamId),
}

/// How the edges on an action fire together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ActionKind {
    /// One of each automaton that has the action in its alphabet.
    Joint,
    /// An edge that sends, with one of each other automaton that can receive.
    Broadcast,
    /// An edge that sends, with one of another automaton that receives.
    Channel,
}

impl ActionKind {
    /// The word that declares it.
    pub fn keyword(self) -> &'static str {
        match self {
            ActionKind::Joint => "action",
            ActionKind::Broadcast => "broadcast",
            ActionKind::Channel => "channel",
        }
    }
}

/// The part that an edge has in its action.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// The edge takes part in a joint action, or has no action.
    #[default]
    Equal,
    /// The edge sends.
    Sends,
    /// The edge receives.
    Receives,
}

impl Side {
    /// What follows the action's name.
    pub fn mark(self) -> &'static str {
        match self {
            Side::Equal => "",
            Side::Sends => "!",
            Side::Receives => "?",
        }
    }
}

/// A unit of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit(pub(crate) usize);

impl Unit {
    /// Each name, with its length in nanoseconds.
    const ALL: [(&str, i64); 6] = [
        ("ns", 1),
        ("us", 1_000),
        ("ms", 1_000_000),
        ("s", 1_000_000_000),
        ("min", 60_000_000_000),
        ("h", 3_600_000_000_000),
    ];
    /// The names, for a message.
    pub const NAMES: &str = "`ns`, `us`, `ms`, `s`, `min` or `h`";
    /// The unit of a `Duration`.
    pub const NANOSECOND: Unit = Unit(0);

    /// The unit of a name.
    pub fn named(name: &str) -> Option<Unit> {
        Unit::ALL.iter().position(|(own, _)| *own == name).map(Unit)
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        Unit::ALL[self.0].0
    }

    /// How many of this unit make `amount` of another.
    pub fn count(self, amount: &Number, other: Unit) -> Number {
        amount * &Number::from(Unit::ALL[other.0].1) / Number::from(Unit::ALL[self.0].1)
    }
}
