//! The zones seen so far in each discrete state, in shards that threads fill side by side.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::memory::BLOCK_OVERHEAD;
use super::waiting::{Entry, StateId};
use super::workers::Workers;
use crate::geometry::{Antichain, Insertion, Reduction, Zone};
use crate::graph::Packed;

const SHARDS: usize = 64;

pub(super) struct Store {
    shards: Vec<Shard>,
    reduction: Reduction,
}

#[derive(Default)]
struct Shard {
    zones: FxHashMap<Packed, Seen>,
    /// What the keys and values hold outside the table.
    bytes: usize,
}

/// The zones of one discrete state.
struct Seen {
    zones: Antichain<StateId>,
    /// How many there have been, the retired ones included.
    count: u32,
}

/// What became of a state offered to the store.
pub(super) struct Verdict {
    /// The state, with its zone grown by any merges, unless an old one covers it.
    pub entry: Option<Entry>,
    /// The states that it replaces.
    pub retired: SmallVec<[StateId; 2]>,
    pub merges: usize,
}

impl Store {
    pub fn new(reduction: Reduction) -> Store {
        Store { shards: std::iter::repeat_with(Shard::default).take(SHARDS).collect(), reduction }
    }

    /// Offers states. Those of one discrete state are judged, and reported, in their order.
    pub fn admit(&mut self, entries: Vec<Entry>, workers: &mut Workers) -> Vec<Vec<Verdict>> {
        let mut mail: [Vec<Entry>; SHARDS] = std::array::from_fn(|_| Vec::new());
        for entry in entries {
            // The tables take their bits from both ends of the hash.
            mail[(FxBuildHasher.hash_one(&entry.state.discrete) >> 32) as usize % SHARDS]
                .push(entry);
        }
        let work = self.shards.iter_mut().zip(mail).filter(|(_, entries)| !entries.is_empty());
        workers.map(work.collect(), |(shard, entries)| {
            entries.into_iter().map(|entry| shard.admit(entry, self.reduction)).collect()
        })
    }

    pub fn heap_size(&self) -> usize {
        let slot = size_of::<(Packed, Seen)>();
        self.shards.iter().map(|shard| shard.bytes + shard.zones.capacity() * slot).sum()
    }
}

impl Shard {
    fn admit(&mut self, mut entry: Entry, reduction: Reduction) -> Verdict {
        let size = |zone: &Zone| zone.heap_size() + BLOCK_OVERHEAD;
        let state = &mut entry.state;
        let Seen { zones, count } = self.zones.entry(state.discrete.clone()).or_insert_with(|| {
            let zones = Antichain::new(&state.zone.dims());
            self.bytes += state.discrete.heap_size() + zones.heap_size() + 3 * BLOCK_OVERHEAD;
            Seen { zones, count: 0 }
        });
        let (mut retired, mut freed) = (SmallVec::new(), zones.heap_size());
        let insertion = zones.insert(state.zone.clone(), entry.id, reduction, |zone, id| {
            freed += size(&zone);
            retired.push(id);
        });
        let Insertion::Added { merges } = insertion else {
            return Verdict { entry: None, retired, merges: 0 };
        };
        let (zone, _) = zones.entries().last().expect("a zone was just added");
        self.bytes = self.bytes + size(zone) + zones.heap_size() - freed;
        if merges > 0 {
            state.zone = zone.clone();
        }
        entry.earlier = std::mem::replace(count, count.saturating_add(1));
        Verdict { entry: Some(entry), retired, merges }
    }
}
