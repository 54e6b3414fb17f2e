//! The waiting list, and the order in which its states are expanded.
//!
//! Except in a dive, it is fair: every waiting point is expanded after finitely many turns. Only
//! finitely many states have any one rank, and a state that takes the place of waiting ones can put
//! off their turn only so often before it inherits their rank.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::state::{State, StateId};
use crate::geometry::Infimum;
use crate::interrupt::checkpoint;
use crate::sorting;

/// Entries move a lot, so they are boxed.
pub(super) struct Entry {
    pub id: StateId,
    pub state: State,
    /// The part of the store that holds it.
    pub shard: usize,
    /// The steps from the initial state.
    pub depth: u32,
    /// Its place in the fair order: at first its steps, taken and still to go.
    pub rank: u32,
    /// How often the turn of some of its points has been put off.
    pub postponed: u32,
    /// How many zones its discrete state had before it.
    pub earlier: u32,
    /// No run through the state does better than this.
    pub bound: Infimum,
}

/// One in this many states is taken in the fair order. The preferred order alone would starve the
/// target wherever endlessly many states come before it.
const FAIR_SHARE: u64 = 4;
/// A state that waits a little longer often takes in more, which saves its successors.
const MAX_POSTPONEMENTS: u32 = 4;

/// The order that takes most turns.
pub(super) enum Preference {
    None,
    Newest(Vec<StateId>),
    /// Depth first alone: the newest state takes every turn.
    OnlyNewest(Vec<StateId>),
    Best(BinaryHeap<Reverse<(Infimum, u32, StateId)>>),
}

/// Both orders list every waiting state. They also keep the ids of states that have left, until
/// those come up.
pub(super) struct Waiting {
    entries: FxHashMap<StateId, Box<Entry>>,
    by_rank: BinaryHeap<Reverse<(u32, StateId)>>,
    preference: Preference,
    taken: u64,
}

impl Waiting {
    pub fn new(preference: Preference) -> Waiting {
        Waiting { entries: FxHashMap::default(), by_rank: BinaryHeap::new(), preference, taken: 0 }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Adds a state that stands for the `subsumed` ones too.
    pub fn push(&mut self, mut entry: Box<Entry>, subsumed: &[StateId]) {
        for old in subsumed.iter().filter_map(|id| self.entries.remove(id)) {
            entry.postponed = entry.postponed.max(old.postponed.saturating_add(1));
            if old.postponed >= MAX_POSTPONEMENTS {
                entry.rank = entry.rank.min(old.rank);
            }
        }
        self.by_rank.push(Reverse((entry.rank, entry.id)));
        match &mut self.preference {
            Preference::None => {}
            Preference::Newest(stack) | Preference::OnlyNewest(stack) => stack.push(entry.id),
            Preference::Best(heap) => {
                heap.push(Reverse((entry.bound.clone(), entry.rank, entry.id)))
            }
        }
        self.entries.insert(entry.id, entry);
    }

    pub fn pop(&mut self) -> Option<Box<Entry>> {
        self.taken += 1;
        let is_preferred = !self.taken.is_multiple_of(FAIR_SHARE);
        loop {
            let id = match &mut self.preference {
                Preference::Newest(stack) if is_preferred => stack.pop()?,
                Preference::OnlyNewest(stack) => stack.pop()?,
                Preference::Best(heap) if is_preferred => heap.pop()?.0.2,
                _ => self.by_rank.pop()?.0.1,
            };
            if let Some(entry) = self.entries.remove(&id) {
                return Some(entry);
            }
        }
    }

    /// The best bound of a waiting state.
    pub fn least_bound(&mut self) -> Option<Infimum> {
        let Preference::Best(heap) = &mut self.preference else {
            return (!self.entries.is_empty()).then_some(Infimum::Unbounded);
        };
        while heap.peek().is_some_and(|Reverse((.., id))| !self.entries.contains_key(id)) {
            heap.pop();
        }
        heap.peek().map(|Reverse((bound, ..))| bound.clone())
    }

    /// The waiting states, the oldest first.
    pub fn entries(&self) -> Vec<&Entry> {
        let mut entries: Vec<_> = self.entries.iter().map(|(id, entry)| (*id, &**entry)).collect();
        sorting::sort_by_key(&mut entries, |(id, _)| {
            checkpoint(1);
            *id
        });
        entries.into_iter().map(|(_, entry)| entry).collect()
    }

    pub fn heap_size(&self) -> usize {
        let preferred = match &self.preference {
            Preference::None => 0,
            Preference::Newest(stack) | Preference::OnlyNewest(stack) => {
                size_of_val(stack.as_slice())
            }
            Preference::Best(heap) => size_of_val(heap.as_slice()),
        };
        self.entries.len() * size_of::<Entry>()
            + self.entries.capacity() * size_of::<(StateId, Box<Entry>)>()
            + size_of_val(self.by_rank.as_slice())
            + preferred
    }
}
