//! What the expansion of a state gives.

use crate::explore::state::StateId;
use crate::explore::store::{Offer, Store};
use crate::explore::waiting::Entry;
use crate::explore::{Halt, Reached};
use crate::geometry::Zone;
use crate::semantics::Move;

/// Where the moves of one state lead. A move is empty unless the search keeps it.
#[derive(Default)]
pub(super) struct Successors {
    pub states: Vec<(Move, Offer)>,
    /// A target zone without a move lies in the state itself.
    pub targets: Vec<(Move, Zone)>,
    /// How many more states there were, which the store covers.
    pub included: u64,
}

impl Successors {
    pub fn followed_by(mut self, later: Successors) -> Successors {
        self.states.extend(later.states);
        self.targets.extend(later.targets);
        self.included += later.included;
        self
    }

    pub fn add(&mut self, step: Move, reached: Reached, depth: u32, store: &Store, preview: bool) {
        match reached {
            Reached::Target(zone) => self.targets.push((step, zone)),
            Reached::State(state) => match store.offer(state, depth, preview) {
                Some(offer) => self.states.push((step, offer)),
                None => self.included += 1,
            },
        }
    }
}

/// What became of a waiting state.
pub(super) enum Expansion {
    /// The state has these successors, and has cost so much [`Search::work`].
    Done { id: StateId, work: u64, successors: Successors },
    /// The state can add nothing to what has been found.
    Pruned,
    /// The state must wait on, unless the model is at fault.
    Halted(Box<Entry>, Halt),
}
