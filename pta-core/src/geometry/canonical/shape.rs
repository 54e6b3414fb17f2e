//! A piece of a union while that is tidied.

use super::effort::{Afforded, Effort};
use crate::geometry::{Relation, Row, Zone};

/// A zone with its rows at hand.
pub(super) struct Shape {
    pub zone: Zone,
    pub rows: Vec<Row>,
}

impl Shape {
    pub fn new(zone: Zone) -> Shape {
        Shape { rows: zone.rows().into_owned(), zone }
    }

    /// How many dimensions it lacks.
    pub fn equalities(&self) -> usize {
        Row::count_equalities(&self.rows)
    }

    pub fn open_sides(&self) -> impl Iterator<Item = Row> {
        let sides = self.rows.iter().filter(|row| row.relation() != Relation::Zero);
        sides.map(|row| row.with_relation(Relation::Positive))
    }

    /// The interior within its own flat.
    pub fn interior(&self, effort: &mut Effort) -> Afforded<Zone> {
        effort.part(&self.zone, &self.open_sides().collect::<Vec<_>>())
    }
}

impl AsRef<[Row]> for Shape {
    fn as_ref(&self) -> &[Row] {
        &self.rows
    }
}
