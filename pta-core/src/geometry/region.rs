//! Finite unions of zones.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::outline::outline;
use super::{
    Antichain, Dim, Infimum, Insertion, LinearConstraint, Representation, Subsumption, Vector, Zone,
};
use crate::interrupt::Alarm;
use crate::number::Number;

/// A union of zones in the space of the first few axes. No piece includes another, and pieces
/// are merged where two make a convex set.
#[derive(Clone, Debug)]
pub struct Region {
    pieces: Antichain<()>,
    threads: usize,
}

/// A thread is started for no fewer pieces than this.
const PIECES_PER_THREAD: usize = 1_000;

impl Region {
    /// The empty set in a space of so many axes.
    pub fn empty(axes: usize) -> Region {
        Region { pieces: Antichain::new(&Dim::first(axes)), threads: 1 }
    }

    /// The whole space of so many axes.
    pub fn universe(axes: usize) -> Region {
        let mut region = Region::empty(axes);
        region.insert(Zone::universe(region.dims(), Representation::Adaptive));
        region
    }

    /// The union of `pieces` in a space of so many axes.
    pub fn of(axes: usize, pieces: impl IntoIterator<Item = Zone>) -> Region {
        let mut region = Region::empty(axes);
        region.extend(pieces);
        region
    }

    /// The union of `pieces` as they are, none compared with another.
    pub fn unreduced(axes: usize, pieces: impl IntoIterator<Item = Zone>) -> Region {
        let mut region = Region::empty(axes);
        pieces.into_iter().for_each(|piece| region.pieces.push(piece, ()));
        region
    }

    /// The union of a list whose axes are the first few.
    pub fn of_list<T>(list: &Antichain<T>) -> Region {
        Region { pieces: list.untagged(), threads: 1 }
    }

    /// Allows so many threads for scaling the set and for finding the pieces that show it.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Region {
        Region { threads, ..self }
    }

    /// The result of `work` on each piece, in order.
    pub(super) fn map_pieces<R: Send>(&self, work: impl Fn(&Zone) -> R + Sync) -> Vec<R> {
        let all = self.pieces.entries();
        let share =
            |part: &[(Zone, ())]| part.iter().map(|(piece, ())| work(piece)).collect::<Vec<_>>();
        let mut parts = all.chunks(all.len().div_ceil(self.threads).max(PIECES_PER_THREAD));
        let own = parts.next().unwrap_or_default();
        std::thread::scope(|scope| {
            let start = |part| {
                let alarm = Alarm::current();
                let work = move || alarm.around(|| share(part));
                (part, std::thread::Builder::new().spawn_scoped(scope, work))
            };
            let others: Vec<_> = parts.map(start).collect();
            let own = catch_unwind(AssertUnwindSafe(|| share(own)));
            // All are joined before an interruption is passed on, or the scope would panic.
            let joined = others.into_iter().map(|(part, thread)| match thread {
                Ok(thread) => thread.join(),
                Err(_) => catch_unwind(AssertUnwindSafe(|| share(part))),
            });
            let shares: Vec<_> = [own].into_iter().chain(joined).collect();
            shares
                .into_iter()
                .flat_map(|worker| worker.unwrap_or_else(|panic| resume_unwind(panic)))
                .collect()
        })
    }

    /// The axes of the space.
    pub fn dims(&self) -> &[Dim] {
        self.pieces.dims()
    }

    /// The convex pieces. They may overlap.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = &Zone> + Clone {
        self.pieces.entries().iter().map(|(piece, ())| piece)
    }

    /// The pieces that may meet or border on `zone`.
    pub fn pieces_near(&self, zone: &Zone) -> impl Iterator<Item = &Zone> + use<'_> {
        self.pieces.near(zone).into_iter().map(|(piece, ())| piece)
    }

    /// Whether the set has no point.
    pub fn is_empty(&self) -> bool {
        self.pieces().len() == 0
    }

    /// Adds a zone. False if one piece included it already.
    pub fn insert(&mut self, zone: Zone) -> bool {
        matches!(
            self.pieces.insert(zone, (), Subsumption::Merging, |_, ()| {}),
            Insertion::Added { .. }
        )
    }

    /// Whether the set holds a point, whose coordinates are in the order of the axes.
    pub fn contains(&self, point: &[Number]) -> bool {
        self.pieces().any(|piece| piece.contains(point))
    }

    /// Whether every point of `zone` lies in the set.
    pub fn covers(&self, zone: &Zone) -> bool {
        let near: Vec<&Zone> = self.pieces_near(zone).collect();
        near.iter().any(|piece| piece.includes(zone)) || zone.is_covered_by(near)
    }

    /// Whether every point of `other` lies in the set.
    pub fn includes(&self, other: &Region) -> bool {
        other.pieces().all(|piece| self.covers(piece))
    }

    /// The points of either.
    pub fn union(&self, other: &Region) -> Region {
        let mut union = self.clone();
        union.extend(other.pieces().cloned());
        union
    }

    /// The points of both.
    pub fn intersection(&self, other: &Region) -> Region {
        self.flat_map(|piece| other.pieces_near(piece).filter_map(|near| piece.intersection(near)))
    }

    /// The points that are not in `other`.
    pub fn difference(&self, other: &Region) -> Region {
        self.flat_map(|piece| piece.without(other.pieces_near(piece)))
    }

    /// The points that also satisfy `constraints`.
    pub fn keep(&self, constraints: &[LinearConstraint]) -> Region {
        self.flat_map(|piece| piece.keep(constraints))
    }

    /// The set freed on all axes but those `kept`.
    pub fn project(&self, kept: impl Fn(Dim) -> bool) -> Region {
        self.flat_map(|piece| [piece.project(&kept)])
    }

    /// The set with every coordinate multiplied by a positive factor.
    pub fn scaled(&self, factor: &Number) -> Region {
        let mut pieces = Antichain::new(self.dims());
        let outlined = |piece: Zone| (outline(&piece, self.dims()), piece);
        for (outline, piece) in self.map_pieces(|piece| outlined(piece.scaled(factor))) {
            pieces.append(piece, &outline, ());
        }
        Region { pieces, threads: self.threads }
    }

    /// The infimum of a weighted sum of the coordinates, unless the set is empty.
    pub fn minimum(&self, weights: &Vector) -> Option<Infimum> {
        self.pieces().map(|piece| piece.minimum(weights)).min()
    }

    fn flat_map<'a, I: IntoIterator<Item = Zone>>(
        &'a self,
        change: impl FnMut(&'a Zone) -> I,
    ) -> Region {
        Region::of(self.dims().len(), self.pieces().flat_map(change))
    }
}

impl Extend<Zone> for Region {
    fn extend<I: IntoIterator<Item = Zone>>(&mut self, zones: I) {
        for zone in zones {
            self.insert(zone);
        }
    }
}

/// Equality of sets.
impl PartialEq for Region {
    fn eq(&self, other: &Region) -> bool {
        self.includes(other) && other.includes(self)
    }
}
