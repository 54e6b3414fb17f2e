//! The union of two zones, where it is convex.

use std::slice::from_ref;

use super::zone::Join;
use super::{Row, Zone};
use crate::number::{Int, Number};

impl Zone {
    /// The union with `other`, if it is found to be a zone.
    ///
    /// The candidate is the envelope: the rows of either zone that hold on both. It contains the
    /// union, and is accepted only if what it has outside this zone lies in the other.
    pub fn merged(&self, other: &Zone) -> Option<Zone> {
        let envelope = match self.join(other) {
            Join::NotConvex => return None,
            Join::Exactly(union) => return Some(union),
            Join::AtMost(envelope) => envelope,
            Join::Unknown if self.is_far_from(other) => return None,
            Join::Unknown => self.envelope(other)?,
        };
        let exact = self
            .rows()
            .iter()
            .filter(|row| !envelope.satisfies(from_ref(row)))
            .flat_map(Row::halves)
            .all(|row| envelope.keep([&row.complement()]).is_none_or(|rest| other.includes(&rest)));
        exact.then_some(envelope)
    }

    /// False only if [`Zone::merged`] is sure to fail.
    pub(super) fn may_merge(&self, other: &Zone) -> bool {
        self.closures_join(other).unwrap_or_else(|| !self.is_far_from(other))
    }

    /// Whether some point between a point of each lies in neither.
    fn is_far_from(&self, other: &Zone) -> bool {
        let (own, others) = (self.centre(), other.centre());
        let (Some(leaves), Some(enters)) =
            (own.exit(&others, &self.rows()), others.exit(&own, &other.rows()))
        else {
            return false;
        };
        leaves + enters < Number::ONE
    }

    fn envelope(&self, other: &Zone) -> Option<Zone> {
        let (own, others) = (Sides::of(self, other), Sides::of(other, self));
        // Where a left-out face of each meets one of the other, the union leaves that out too.
        let corners = own
            .grazed
            .iter()
            .flat_map(|a| others.grazed.iter().map(move |b| a.combined(&Int::ONE, b, &Int::ONE)));
        let closed = own.grazed.iter().chain(&others.grazed).map(Row::closed);
        let extra: Vec<_> = closed.chain(corners).collect();
        self.space().keep(own.shared.iter().chain(&others.shared).chain(&extra))
    }
}

/// The inequalities of one zone that another does not cross.
#[derive(Default)]
struct Sides {
    /// They hold on the other.
    shared: Vec<Row>,
    /// They are strict, and the other meets their border.
    grazed: Vec<Row>,
}

impl Sides {
    fn of(zone: &Zone, other: &Zone) -> Sides {
        let halves: Vec<_> = zone.rows().iter().flat_map(Row::halves).collect();
        let mut sides = Sides::default();
        for (least, half) in other.minima(halves.iter().map(Row::weights)).iter().zip(halves) {
            if half.follows_from(least) {
                sides.shared.push(half);
            } else if half.closed().follows_from(least) {
                sides.grazed.push(half);
            }
        }
        sides
    }
}
