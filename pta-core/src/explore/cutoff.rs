//! What a question tells the search: which states come first, and which no longer matter.

use crate::explore::State;
use crate::geometry::{Dim, Infimum, Row, Vector};
use crate::number::Number;
use crate::semantics::Space;

/// Which waiting state comes next.
#[derive(Clone, Debug)]
pub enum Order {
    /// The one with the fewest steps, taken and still to go.
    Fair,
    /// Mostly the one with the least value of this sum, which no step lowers.
    BestFirst(Vector),
}

/// The part of the graph that can still change the answer.
#[derive(Clone, Debug, Default)]
pub struct Cutoff {
    /// Rows that only expire. Points that fail one do not matter.
    pub cuts: Vec<Row>,
    /// Nor do states whose bound is this or worse.
    pub beyond: Option<Infimum>,
    /// Nor do valuations under which the infimum on this axis lies above this value.
    pub approaching: Option<(Dim, Number)>,
}

impl Order {
    /// No run through a state does better than this.
    pub(super) fn bound(&self, state: &State, space: &Space) -> Infimum {
        let Order::BestFirst(sum) = self else { return Infimum::Unbounded };
        let least = state.zone.minimum(sum);
        if sum.get(space.time()).is_some() { least.max(state.earliest.clone()) } else { least }
    }
}

impl Cutoff {
    pub(super) fn admits(&self, bound: &Infimum) -> bool {
        self.beyond.as_ref().is_none_or(|beyond| bound < beyond)
            && self.approaching.as_ref().is_none_or(|(_, limit)| bound.value() <= Some(limit))
    }
}
