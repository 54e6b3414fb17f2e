//! The states that wait to be expanded, and the order in which they are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::explore::State;
use crate::geometry::Infimum;

/// Names a state. Later states have greater ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StateId(pub u64);

/// Entries move a lot, so they are boxed.
pub(super) struct Entry {
    pub id: StateId,
    pub state: State,
    /// The part of the store that holds it.
    pub shard: usize,
    /// The steps from the initial state.
    pub depth: u32,
    /// How many zones its discrete state had before it.
    pub earlier: u32,
    /// No run through the state does better than this.
    pub bound: Infimum,
}

/// One in this many states is taken in the fair order. The best bound alone would starve the
/// target wherever endlessly many states come no later than it.
const FAIR_SHARE: u64 = 4;

/// Both orders list every waiting state. They also keep the ids of states that have left, until
/// those come up.
pub(super) struct Waiting {
    entries: FxHashMap<StateId, Box<Entry>>,
    by_steps: BinaryHeap<Reverse<(u32, StateId)>>,
    by_bound: Option<BinaryHeap<Reverse<(Infimum, u32, StateId)>>>,
    taken: u64,
}

impl Waiting {
    pub fn new(best_first: bool) -> Waiting {
        let by_bound = best_first.then(BinaryHeap::new);
        Waiting { entries: FxHashMap::default(), by_steps: BinaryHeap::new(), by_bound, taken: 0 }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn push(&mut self, entry: Box<Entry>) {
        let steps = entry.depth.saturating_add(entry.state.distance);
        self.by_steps.push(Reverse((steps, entry.id)));
        if let Some(by_bound) = &mut self.by_bound {
            by_bound.push(Reverse((entry.bound.clone(), steps, entry.id)));
        }
        self.entries.insert(entry.id, entry);
    }

    pub fn remove(&mut self, id: StateId) -> Option<Box<Entry>> {
        self.entries.remove(&id)
    }

    pub fn pop(&mut self) -> Option<Box<Entry>> {
        self.taken += 1;
        loop {
            let id = match &mut self.by_bound {
                Some(by_bound) if !self.taken.is_multiple_of(FAIR_SHARE) => by_bound.pop()?.0.2,
                _ => self.by_steps.pop()?.0.1,
            };
            if let Some(entry) = self.remove(id) {
                return Some(entry);
            }
        }
    }

    /// The best bound of a waiting state.
    pub fn least_bound(&mut self) -> Option<Infimum> {
        let Some(by_bound) = &mut self.by_bound else {
            return (!self.entries.is_empty()).then_some(Infimum::Unbounded);
        };
        while by_bound.peek().is_some_and(|Reverse((.., id))| !self.entries.contains_key(id)) {
            by_bound.pop();
        }
        by_bound.peek().map(|Reverse((bound, ..))| bound.clone())
    }

    /// The waiting states, the oldest first.
    pub fn entries(&self) -> Vec<&Entry> {
        let mut entries: Vec<_> = self.entries.values().map(|entry| &**entry).collect();
        entries.sort_unstable_by_key(|entry| entry.id);
        entries
    }

    pub fn heap_size(&self) -> usize {
        let by_bound = self.by_bound.as_ref().map_or(0, |heap| size_of_val(heap.as_slice()));
        self.entries.len() * size_of::<Entry>()
            + self.entries.capacity() * size_of::<(StateId, Box<Entry>)>()
            + size_of_val(self.by_steps.as_slice())
            + by_bound
    }
}
