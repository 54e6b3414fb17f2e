//! What a question reads of the states, beside what the network itself does.

use crate::geometry::Dim;
use crate::network::{Expr, Predicate};

/// The sides from which a clock is bounded. A clock that is only bounded from above is never worse
/// for being smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reads {
    pub from_below: bool,
    pub from_above: bool,
}

impl Reads {
    pub const BOTH: Reads = Reads { from_below: true, from_above: true };
}

/// Where the two sides of a bound are told apart. Elsewhere each read counts as both.
#[derive(Clone, Copy)]
pub struct OneSided {
    pub in_network: bool,
    pub in_question: bool,
}

/// A set of states that a question looks for, or must tell from the others.
pub struct Observation {
    pub states: Predicate,
    /// Whether it also matters that a state is not in the set.
    pub both_ways: bool,
    /// The clocks whose very values count in those states, each bounded from the worse side.
    pub measured: Vec<(Dim, Reads)>,
}

/// All that a question reads.
pub struct Observed {
    pub observations: Vec<Observation>,
    /// Further expressions whose values count.
    pub values: Vec<Expr>,
    /// Whether an earlier time is better in every state.
    pub is_timed: bool,
    pub one_sided: OneSided,
}

impl Observed {
    /// Every discrete expression.
    pub fn expressions(&self) -> Vec<Expr> {
        let leaves = self.observations.iter().map(|observation| observation.states.leaves());
        let tested = leaves.flat_map(|leaves| leaves.expressions().cloned().collect::<Vec<_>>());
        tested.chain(self.values.iter().cloned()).collect()
    }
}
