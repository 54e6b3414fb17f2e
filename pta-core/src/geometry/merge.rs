//! The union of two zones, where it is convex.

use std::slice::from_ref;

use super::{Relation, Row, Zone};
use crate::number::Int;

impl Zone {
    /// The union with `other`, if it is found to be a zone.
    ///
    /// The candidate is the envelope: the rows of either zone that hold on both. It contains the
    /// union, and is accepted only if what it has outside this zone lies in the other.
    pub fn merged(&self, other: &Zone) -> Option<Zone> {
        if !self.may_merge(other) {
            return None;
        }
        let (own, others) = (Sides::of(self, other), Sides::of(other, self));
        // Where a left-out face of each meets one of the other, the union leaves that out too.
        let corners = own
            .grazed
            .iter()
            .flat_map(|a| others.grazed.iter().map(move |b| a.combined(&Int::ONE, b, &Int::ONE)));
        let closed = own.grazed.iter().chain(&others.grazed).map(Row::closed);
        let extra: Vec<_> = closed.chain(corners).collect();
        let envelope = self.space().keep(own.shared.iter().chain(&others.shared).chain(&extra))?;
        let mut outside = own.crossed.iter().chain(&own.grazed);
        let exact = outside
            .all(|row| envelope.keep([&row.complement()]).is_none_or(|rest| other.includes(&rest)));
        exact.then_some(envelope)
    }
}

/// The inequalities of one zone, sorted by how another lies to them.
#[derive(Default)]
struct Sides {
    /// They hold on the other.
    shared: Vec<Row>,
    /// They are strict, and the other meets their border but does not pass it.
    grazed: Vec<Row>,
    /// The other passes their border.
    crossed: Vec<Row>,
}

impl Sides {
    fn of(zone: &Zone, other: &Zone) -> Sides {
        let mut sides = Sides::default();
        for row in zone.rows().iter() {
            if other.satisfies(from_ref(row)) {
                sides.shared.push(row.clone());
                continue;
            }
            for half in row.halves() {
                match half.relation() {
                    Relation::Positive if other.satisfies(&[half.closed()]) => &mut sides.grazed,
                    _ if *row != half && other.satisfies(from_ref(&half)) => &mut sides.shared,
                    _ => &mut sides.crossed,
                }
                .push(half);
            }
        }
        sides
    }
}
