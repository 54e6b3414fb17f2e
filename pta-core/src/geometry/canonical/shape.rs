//! A piece of a union while that is tidied.

use super::effort::{Afforded, Effort};
use crate::geometry::{LinearConstraint, Relation, Zone};

/// A zone with its constraints at hand.
pub(super) struct Shape {
    pub zone: Zone,
    pub constraints: Vec<LinearConstraint>,
}

impl Shape {
    pub fn new(zone: Zone) -> Shape {
        Shape { constraints: zone.constraints().into_owned(), zone }
    }

    /// How many dimensions it lacks.
    pub fn equalities(&self) -> usize {
        LinearConstraint::count_equalities(&self.constraints)
    }

    pub fn open_sides(&self) -> impl Iterator<Item = LinearConstraint> {
        let sides =
            self.constraints.iter().filter(|constraint| constraint.relation() != Relation::Zero);
        sides.map(|constraint| constraint.with_relation(Relation::Positive))
    }

    /// The interior within its own flat.
    pub fn interior(&self, effort: &mut Effort) -> Afforded<Zone> {
        effort.part(&self.zone, &self.open_sides().collect::<Vec<_>>())
    }
}

impl AsRef<[LinearConstraint]> for Shape {
    fn as_ref(&self) -> &[LinearConstraint] {
        &self.constraints
    }
}
