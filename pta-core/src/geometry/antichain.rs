//! A list of zones of which none includes another.

use super::outline::{Outline, Outlines, encloses, outline, touches};
use super::{Dim, Zone};
use crate::interrupt::attempt;

/// What an [`Antichain`] does about a new zone that resembles an old one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subsumption {
    /// The list refuses only an equal zone, and so is an antichain in name alone.
    Equality,
    /// The list refuses a zone that an old one includes, and drops the old ones that it includes.
    Inclusion,
    /// As with inclusion, and the list replaces two zones by their union where that is convex.
    Merging,
}

/// What became of a zone offered to an [`Antichain`].
#[derive(Debug, PartialEq, Eq)]
pub enum Insertion {
    /// The old zone at this index stands for it.
    Covered(usize),
    /// The new zone is now the last, after this many merges.
    Added {
        /// How many old zones it was merged with.
        merges: usize,
    },
}

/// Zones with a tag each, indexed by their bounding boxes.
#[derive(Clone, Debug)]
pub struct Antichain<T> {
    dims: Box<[Dim]>,
    outlines: Outlines,
    entries: Vec<(Zone, T)>,
}

impl<T> Antichain<T> {
    /// An empty list that tells zones apart by their extents on `dims`.
    pub fn new(dims: &[Dim]) -> Antichain<T> {
        Antichain { dims: dims.into(), outlines: Outlines::new(dims.len()), entries: Vec::new() }
    }

    /// The axes given to [`Antichain::new`].
    pub fn dims(&self) -> &[Dim] {
        &self.dims
    }

    /// The zones with their tags.
    pub fn entries(&self) -> &[(Zone, T)] {
        &self.entries
    }

    /// Adds a zone with no comparison, for a caller who knows that none is needed.
    pub fn push(&mut self, zone: Zone, tag: T) {
        let outline = outline(&zone, &self.dims);
        self.append(zone, &outline, tag);
    }

    pub(super) fn untagged(&self) -> Antichain<()> {
        let entries = self.entries.iter().map(|(zone, _)| (zone.clone(), ())).collect();
        Antichain { dims: self.dims.clone(), outlines: self.outlines.clone(), entries }
    }

    pub(super) fn append(&mut self, zone: Zone, outline: &Outline, tag: T) {
        if self.entries.is_empty() {
            // Most lists never get a second zone.
            self.entries.reserve_exact(1);
        }
        self.outlines.push(outline);
        self.entries.push((zone, tag));
    }

    /// Offers a zone. The zones that it replaces go to `on_subsumed`. An interruption leaves the
    /// list as it was, or only keeps the zone from replacing all that it could.
    pub fn insert(
        &mut self,
        zone: Zone,
        tag: T,
        subsumption: Subsumption,
        on_subsumed: impl FnMut(Zone, T),
    ) -> Insertion {
        self.insert_among(zone, tag, subsumption, |_| true, on_subsumed)
    }

    /// The reading part of [`Antichain::insert`], which threads can do side by side: the tags of
    /// the zones that `zone` may replace, or `None` if one covers it.
    pub fn candidates(&self, zone: &Zone, subsumption: Subsumption) -> Option<Vec<&T>> {
        let own = outline(zone, &self.dims);
        if self.cover(zone, &own, subsumption, |_| true).is_some() {
            return None;
        }
        let touching = self
            .outlines
            .matching(|other| subsumption != Subsumption::Equality && touches(other, &own));
        let candidates = touching.filter(|&index| {
            let other = &self.entries[index].0;
            (encloses(&own, self.outlines.get(index)) && zone.includes(other))
                || (subsumption == Subsumption::Merging && zone.may_merge(other))
        });
        Some(candidates.map(|index| &self.entries[index].1).collect())
    }

    fn cover(
        &self,
        zone: &Zone,
        own: &Outline,
        subsumption: Subsumption,
        among: impl Fn(&T) -> bool,
    ) -> Option<usize> {
        self.outlines.matching(|other| encloses(other, own)).find(|&index| {
            let (other, tag) = &self.entries[index];
            among(tag)
                && match subsumption {
                    Subsumption::Equality => *self.outlines.get(index) == **own && other == zone,
                    _ => other.includes(zone),
                }
        })
    }

    /// Like [`Antichain::insert`], for a caller who knows that only the zones `among` some can
    /// cover this one or be replaced by it.
    pub fn insert_among(
        &mut self,
        mut zone: Zone,
        tag: T,
        subsumption: Subsumption,
        among: impl Fn(&T) -> bool,
        mut on_subsumed: impl FnMut(Zone, T),
    ) -> Insertion {
        let mut own = outline(&zone, &self.dims);
        if let Some(index) = self.cover(&zone, &own, subsumption, &among) {
            return Insertion::Covered(index);
        }
        let mut merges = 0;
        let mut end = if subsumption == Subsumption::Equality { 0 } else { self.entries.len() };
        _ = attempt(|| {
            while let Some(index) = self.outlines.last_before(end, |other| touches(other, &own)) {
                end = index;
                let (other, other_tag) = &self.entries[index];
                if merges == 0 && !among(other_tag) {
                    continue;
                }
                if !(encloses(&own, self.outlines.get(index)) && zone.includes(other)) {
                    let merged =
                        if subsumption == Subsumption::Merging { zone.merged(other) } else { None };
                    let Some(merged) = merged else { continue };
                    debug_assert!(merged.includes(other), "a union lacks a point of its parts");
                    (own, zone) = (outline(&merged, &self.dims), merged);
                    merges += 1;
                    // The larger zone may take in some that the smaller one did not.
                    end = self.entries.len() - 1;
                }

                self.outlines.swap_remove(index);
                let (old, old_tag) = self.entries.swap_remove(index);
                on_subsumed(old, old_tag);
            }
        });
        self.append(zone, &own, tag);
        Insertion::Added { merges }
    }

    /// The zones without their tags.
    pub fn zones(&self) -> Vec<Zone> {
        self.entries.iter().map(|(zone, _)| zone.clone()).collect()
    }

    /// The entries that may meet or border on `zone`, judged on the list's axes alone.
    pub fn near<'a>(&'a self, zone: &Zone) -> Vec<&'a (Zone, T)> {
        let own = outline(zone, &self.dims);
        let near = self.outlines.matching(|other| touches(other, &own));
        near.map(|index| &self.entries[index]).collect()
    }

    /// About how many bytes the list holds outside itself, not counting what its zones hold.
    pub fn heap_size(&self) -> usize {
        let entries = self.entries.capacity() * size_of::<(Zone, T)>();
        size_of_val(&*self.dims) + self.outlines.heap_size() + entries
    }
}

impl Zone {
    /// The same union in fewer pieces.
    pub fn merged_all(zones: impl IntoIterator<Item = Zone>) -> Vec<Zone> {
        let zones: Vec<_> = zones.into_iter().collect();
        let [first, _, ..] = &zones[..] else { return zones };
        let mut list = Antichain::new(&first.dims());
        for zone in zones {
            list.insert(zone, (), Subsumption::Merging, |_, ()| {});
        }
        list.zones()
    }
}
