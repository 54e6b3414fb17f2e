//! The union of two zones, where it is convex.

use std::cmp::Ordering;
use std::slice::from_ref;

use rustc_hash::{FxHashMap, FxHashSet};

use super::zone::Join;
use super::{Dim, LinearConstraint, Relation, Zone};
use crate::number::{Int, Number};

impl Zone {
    /// The union with `other`, if it is found to be a zone.
    ///
    /// The candidate is the envelope: the constraints of either zone that hold on both. It contains
    /// the union, and is accepted only if what it has outside this zone lies in the other.
    pub fn merged(&self, other: &Zone) -> Option<Zone> {
        let envelope = match self.join(other) {
            Join::NotConvex => return None,
            Join::Exactly(union) => return Some(union),
            Join::AtMost(envelope) => envelope,
            Join::Unknown if self.is_far_from(other) => return None,
            Join::Unknown => self.envelope(other)?,
        };
        let exact = self
            .constraints()
            .iter()
            .filter(|constraint| !envelope.satisfies(from_ref(constraint)))
            .flat_map(LinearConstraint::halves)
            .all(|constraint| {
                envelope.keep([&constraint.complement()]).is_none_or(|rest| other.includes(&rest))
            });
        exact.then_some(envelope)
    }

    /// False only if [`Zone::merged`] is sure to fail.
    pub(super) fn may_merge(&self, other: &Zone) -> bool {
        self.closures_join(other).unwrap_or_else(|| !self.is_far_from(other))
    }

    /// Whether it is plain that some point between a point of each lies in neither.
    fn is_far_from(&self, other: &Zone) -> bool {
        let constraints = [self.constraints(), other.constraints()];
        if form_a_corner([&constraints[0], &constraints[1]]) {
            return true;
        }
        let (own, others) = (self.centre(), other.centre());
        let (Some(leaves), Some(enters)) =
            (own.exit(&others, &constraints[0]), others.exit(&own, &constraints[1]))
        else {
            return false;
        };
        leaves + enters < Number::ONE
    }

    fn envelope(&self, other: &Zone) -> Option<Zone> {
        let (own, others) = (Facets::of(self, other), Facets::of(other, self));
        // Where a left-out face of each meets one of the other, the union leaves that out too.
        let corners = own
            .grazed
            .iter()
            .flat_map(|a| others.grazed.iter().map(move |b| a.combined(&Int::ONE, b, &Int::ONE)));
        let closed = own.grazed.iter().chain(&others.grazed).map(LinearConstraint::closed);
        let extra: Vec<_> = closed.chain(corners).collect();
        self.space().keep(own.shared.iter().chain(&others.shared).chain(&extra))
    }
}

/// Whether one set sticks out of the other along one axis, and the other out of the first along
/// another, where no constraint ties those axes to any other. Their union then has an inner corner,
/// like an L.
fn form_a_corner(sets: [&[LinearConstraint]; 2]) -> bool {
    // For each axis and direction, where each set ends.
    let mut ends = FxHashMap::<(Dim, bool), [Option<Number>; 2]>::default();
    let mut tied = FxHashSet::default();
    for (set, constraints) in sets.into_iter().enumerate() {
        for constraint in constraints {
            let [(dim, weight)] = constraint.weights().entries() else {
                tied.extend(constraint.weights().dims());
                continue;
            };
            let end = Number::new(-constraint.constant(), weight.clone());
            for is_upper in [false, true] {
                if constraint.relation() == Relation::Zero || weight.sign().is_lt() == is_upper {
                    // Negated on the upper side, so that less is farther out, and `None` farthest.
                    let end = if is_upper { -&end } else { end.clone() };
                    ends.entry((*dim, is_upper)).or_default()[set] = Some(end);
                }
            }
        }
    }
    let sticking_out = |order: Ordering| {
        let axes = ends.iter().filter(move |(_, [own, other])| own.cmp(other) == order);
        axes.map(|((dim, _), _)| dim).filter(|dim| !tied.contains(*dim))
    };
    sticking_out(Ordering::Less)
        .any(|own| sticking_out(Ordering::Greater).any(|other| own != other))
}

/// The inequalities of one zone that another does not cross.
#[derive(Default)]
struct Facets {
    /// They hold on the other.
    shared: Vec<LinearConstraint>,
    /// They are strict, and the other meets their border.
    grazed: Vec<LinearConstraint>,
}

impl Facets {
    fn of(zone: &Zone, other: &Zone) -> Facets {
        let halves: Vec<_> = zone.constraints().iter().flat_map(LinearConstraint::halves).collect();
        let mut facets = Facets::default();
        for (least, half) in
            other.minima(halves.iter().map(LinearConstraint::weights)).iter().zip(halves)
        {
            if half.follows_from(least) {
                facets.shared.push(half);
            } else if half.closed().follows_from(least) {
                facets.grazed.push(half);
            }
        }
        facets
    }
}
