//! The zones seen so far in each discrete state, in shards that threads fill side by side.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Watch;
use super::memory::BLOCK_OVERHEAD;
use super::waiting::{Entry, StateId};
use super::workers::Workers;
use crate::geometry::{Antichain, Insertion, Reduction, Zone};
use crate::graph::Packed;

const SHARDS: usize = 64;
/// In units of [`Zone::test_cost`]: a zone whose admission takes noticeable time, and one with so
/// many sides that merging hardly ever succeeds.
const DEAR: usize = 20;
const TOO_DEAR_TO_MERGE: usize = 4_000;

pub(super) struct Store {
    shards: Vec<Shard>,
    reduction: Reduction,
    bytes: usize,
}

#[derive(Default)]
struct Shard(FxHashMap<Packed, Seen>);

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
    /// The change in the bytes held.
    growth: isize,
}

impl Store {
    pub fn new(reduction: Reduction) -> Store {
        let shards = std::iter::repeat_with(Shard::default).take(SHARDS).collect();
        Store { shards, reduction, bytes: 0 }
    }

    /// Offers states. Those of one discrete state are judged, and reported, in their order.
    pub fn admit(
        &mut self,
        entries: Vec<Entry>,
        workers: &mut Workers,
        watch: &Watch<'_>,
        mut report: impl FnMut(Verdict),
    ) {
        // The tables take their bits from both ends of the hash.
        let shard =
            |entry: &Entry| (FxBuildHasher.hash_one(&entry.state.discrete) >> 32) as usize % SHARDS;
        let reduction = |entry: &Entry| match entry.state.zone.test_cost() {
            ..DEAR => self.reduction,
            // The search is about to stop, and the user waits.
            _ if watch.check(0).is_err() => Reduction::Equality,
            DEAR..TOO_DEAR_TO_MERGE => self.reduction,
            _ => self.reduction.min(Reduction::Inclusion),
        };
        let report = |verdict: Verdict| {
            self.bytes = self.bytes.saturating_add_signed(verdict.growth);
            report(verdict);
        };
        if !workers.would_share(entries.len()) {
            let admit = |entry| self.shards[shard(&entry)].admit(reduction(&entry), entry);
            return entries.into_iter().map(admit).for_each(report);
        }
        let mut mail: [Vec<Entry>; SHARDS] = std::array::from_fn(|_| Vec::new());
        entries.into_iter().for_each(|entry| mail[shard(&entry)].push(entry));
        let work = self.shards.iter_mut().zip(mail).filter(|(_, entries)| !entries.is_empty());
        let verdicts = workers.map(work.collect(), |(shard, entries)| {
            entries
                .into_iter()
                .map(|entry| shard.admit(reduction(&entry), entry))
                .collect::<Vec<_>>()
        });
        verdicts.into_iter().flatten().for_each(report);
    }

    pub fn heap_size(&self) -> usize {
        self.bytes
    }
}

impl Shard {
    fn admit(&mut self, reduction: Reduction, mut entry: Entry) -> Verdict {
        let size = |zone: &Zone| zone.heap_size() + BLOCK_OVERHEAD;
        let state = &mut entry.state;
        let slots = self.0.capacity();
        self.0.reserve(1);
        let mut taken = (self.0.capacity() - slots) * size_of::<(Packed, Seen)>();
        let Seen { zones, count } = self.0.entry(state.discrete.clone()).or_insert_with(|| {
            let zones = Antichain::new(&state.zone.dims());
            taken += state.discrete.heap_size() + zones.heap_size() + 3 * BLOCK_OVERHEAD;
            Seen { zones, count: 0 }
        });
        let (mut retired, mut freed) = (SmallVec::new(), zones.heap_size());
        let insertion = zones.insert(state.zone.clone(), entry.id, reduction, |zone, id| {
            freed += size(&zone);
            retired.push(id);
        });
        let Insertion::Added { merges } = insertion else {
            return Verdict { entry: None, retired, merges: 0, growth: taken.cast_signed() };
        };
        let (zone, _) = zones.entries().last().expect("a zone was just added");
        let growth = (taken + size(zone) + zones.heap_size()).cast_signed() - freed.cast_signed();
        if merges > 0 {
            state.zone = zone.clone();
        }
        entry.earlier = std::mem::replace(count, count.saturating_add(1));
        Verdict { entry: Some(entry), retired, merges, growth }
    }
}
