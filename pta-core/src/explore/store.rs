//! The zones seen so far in each discrete state, in shards that threads fill side by side.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::state::{State, StateId};
use super::waiting::Entry;
use super::workers::{Padded, Workers, in_order};
use crate::geometry::{Antichain, BLOCK_OVERHEAD, Infimum, Insertion, Subsumption, Zone};
use crate::interrupt::attempt;
use crate::reduce::Widening;
use crate::reduce::subsumption::affordable;
use crate::semantics::Packed;
use crate::sorting;

/// Several for each thread, so that the work spreads evenly. It is fixed, so that the number of
/// threads changes nothing.
const SHARDS: usize = 64;
/// A list of zones this long is worth scanning while the batch is still being expanded.
const LONG_LIST: usize = 48;

pub(super) struct Store {
    shards: Vec<Padded<Shard>>,
    subsumption: Subsumption,
    pub widening: Option<Widening>,
    bytes: usize,
}

#[derive(Default)]
struct Shard(FxHashMap<Packed, Seen>);

/// The zones of one discrete state.
struct Seen {
    zones: Antichain<StateId>,
    /// The first, if it is deferred and no other has come yet.
    unread: Option<Box<(Zone, StateId)>>,
    /// How many there have been, the subsumed ones included.
    count: u32,
}

/// A state on its way to the store. What the calling thread needs of it lies outside the box,
/// which another core's cache may hold.
pub(super) struct Offer {
    pub id: StateId,
    entry: Box<Entry>,
    shard: usize,
    /// The only stored zones that it may replace, if that is known.
    candidates: Option<Box<[StateId]>>,
}

/// What became of a state offered to the store.
pub(super) enum Verdict {
    /// The state is stored, with its zone grown by so many merges, and replaces the `subsumed`
    /// states.
    Stored { entry: Box<Entry>, subsumed: SmallVec<[StateId; 2]>, merges: usize },
    /// An old state holds it.
    Covered { id: StateId, by: StateId },
    /// The alarm rang first. It must be offered again.
    Interrupted(Offer),
}

impl Offer {
    pub fn state(&self) -> &State {
        &self.entry.state
    }
}

impl Store {
    pub fn new(subsumption: Subsumption) -> Store {
        let shards = std::iter::repeat_with(Padded::default).take(SHARDS).collect();
        Store { shards, subsumption, widening: None, bytes: 0 }
    }

    /// Prepares a state for admission. With `preview` it is compared with a long list now, while
    /// threads share the store, and there is no offer if the list covers it.
    pub fn offer(&self, state: State, depth: u32, preview: bool) -> Option<Offer> {
        // The tables take their bits from both ends of the hash.
        let shard = (FxBuildHasher.hash_one(&state.discrete) >> 32) as usize % SHARDS;
        let preview = preview && self.widening.is_none();
        let seen = preview.then(|| self.shards[shard].0.0.get(&state.discrete)).flatten();
        let candidates = match seen.filter(|seen| seen.zones.entries().len() >= LONG_LIST) {
            Some(Seen { zones, .. }) => {
                let candidates =
                    zones.candidates(&state.zone, affordable(self.subsumption, &state.zone))?;
                Some(candidates.into_iter().copied().collect())
            }
            None => None,
        };
        let id = StateId(0);
        let rank = depth.saturating_add(state.distance);
        let bound = Infimum::Unbounded;
        let entry =
            Box::new(Entry { id, state, shard, depth, rank, postponed: 0, earlier: 0, bound });
        Some(Offer { id, entry, shard, candidates })
    }

    /// Judges offers that come in the order of their ids. Those of one discrete state are judged in
    /// that order, and all are reported in it: a depth-first search goes on from the last.
    /// The caller does the `meanwhile` meanwhile.
    pub fn admit(
        &mut self,
        offers: Vec<Offer>,
        workers: &mut Workers,
        bound: impl Fn(&State) -> Infimum + Sync,
        meanwhile: impl FnOnce(),
    ) -> Vec<Verdict> {
        let first = offers.first().map(|offer| offer.id);
        let admit = |shard: &mut Shard, mut offer: Offer| {
            let candidates = offer.candidates.take();
            let among = |id: &StateId| {
                candidates
                    .as_ref()
                    .is_none_or(|candidates| Some(*id) >= first || candidates.contains(id))
            };
            let subsumption = affordable(self.subsumption, &offer.state().zone);
            let (mut verdict, growth) =
                shard.admit(offer, subsumption, self.widening.as_ref(), among);
            if let Verdict::Stored { entry, .. } = &mut verdict {
                entry.bound = bound(&entry.state);
            }
            (verdict, growth)
        };
        let costs = offers.iter().map(|offer| offer.state().zone.test_cost());
        let verdicts: Vec<(Verdict, isize)> = if workers.would_share(costs) {
            let mut by_shard: [Vec<_>; SHARDS] = std::array::from_fn(|_| Vec::new());
            offers.into_iter().enumerate().for_each(|offer| by_shard[offer.1.shard].push(offer));
            let mut work: Vec<_> = self
                .shards
                .iter_mut()
                .map(|shard| &mut shard.0)
                .zip(by_shard)
                .filter(|(_, offers)| !offers.is_empty())
                .collect();
            // The longest jobs go first, so that no thread is left with one at the end.
            sorting::sort_by_key(&mut work, |(_, offers)| std::cmp::Reverse(offers.len()));
            let judge = |(shard, offers): (&mut Shard, Vec<_>)| {
                offers
                    .into_iter()
                    .map(|(index, offer)| (index, admit(shard, offer)))
                    .collect::<Vec<_>>()
            };
            in_order(workers.map(true, work, |(_, offers)| offers[0].1.shard, judge, meanwhile))
        } else {
            meanwhile();
            offers.into_iter().map(|offer| admit(&mut self.shards[offer.shard].0, offer)).collect()
        };
        self.bytes =
            self.bytes.saturating_add_signed(verdicts.iter().map(|(_, growth)| growth).sum());
        verdicts.into_iter().map(|(verdict, _)| verdict).collect()
    }

    pub fn heap_size(&self) -> usize {
        self.bytes
    }
}

impl Shard {
    /// Also gives the change in the bytes held.
    fn admit(
        &mut self,
        offer: Offer,
        subsumption: Subsumption,
        widening: Option<&Widening>,
        among: impl Fn(&StateId) -> bool,
    ) -> (Verdict, isize) {
        let size = |zone: &Zone| zone.heap_size() + BLOCK_OVERHEAD;
        let id = offer.id;
        let state = offer.state();
        let slots = self.0.capacity();
        self.0.reserve(1);
        let mut taken = (self.0.capacity() - slots) * size_of::<(Packed, Seen)>();
        let Seen { zones, unread, count } =
            self.0.entry(state.discrete.clone()).or_insert_with(|| {
                let zones = Antichain::new(&state.zone.dims());
                // The waiting list and the edges hold copies of the key.
                taken += 2 * state.discrete.heap_size() + zones.heap_size() + 3 * BLOCK_OVERHEAD;
                Seen { zones, unread: None, count: 0 }
            });
        if *count == 0 && state.zone.is_deferred() {
            taken += size(&state.zone);
            (*unread, *count) = (Some(Box::new((state.zone.clone(), id))), 1);
            let mut entry = offer.entry;
            entry.id = id;
            let verdict = Verdict::Stored { entry, subsumed: SmallVec::new(), merges: 0 };
            return (verdict, taken.cast_signed());
        }
        let mut subsumed = SmallVec::new();
        let mut freed = zones.heap_size();
        let on_subsumed = |zone: Zone, id| {
            freed += size(&zone);
            subsumed.push(id);
        };
        let merges = match attempt(|| {
            if let Some((first, id)) = unread.as_deref() {
                zones.push(first.explicit(), *id);
                taken += size(first);
                *unread = None;
            }
            let zone = match widening {
                Some(widening) => widening.apply(zones, state.zone.explicit(), *count),
                None => state.zone.explicit(),
            };
            zones.insert_among(zone, id, subsumption, among, on_subsumed)
        }) {
            Ok(Insertion::Added { merges }) => merges,
            Ok(Insertion::Covered(index)) => {
                return (
                    Verdict::Covered { id, by: zones.entries()[index].1 },
                    taken.cast_signed(),
                );
            }
            Err(_) => return (Verdict::Interrupted(offer), taken.cast_signed()),
        };
        let (zone, _) = zones.entries().last().expect("a zone was just added");
        debug_assert!(
            attempt(|| zone.includes(&state.zone)) != Ok(false),
            "the store has lost a point that it was offered"
        );
        let growth = (taken + size(zone) + zones.heap_size()).cast_signed() - freed.cast_signed();
        let mut entry = offer.entry;
        if merges > 0 || widening.is_some() {
            entry.state.zone = zone.clone();
        }
        (entry.id, entry.earlier) = (id, std::mem::replace(count, count.saturating_add(1)));
        (Verdict::Stored { entry, subsumed, merges }, growth)
    }
}
