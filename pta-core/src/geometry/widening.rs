//! A simple zone around two (Cousot and Halbwachs, 1978).

use std::slice::from_ref;

use super::{Row, Zone};

impl Zone {
    /// The zone of those of its own sides, and of the `candidates`, that hold on it and on `other`.
    pub fn widened<'a>(&self, other: &Zone, candidates: impl Iterator<Item = &'a Row>) -> Zone {
        let shared = |side: Row| {
            let holds =
                |side: &Row| other.satisfies(from_ref(side)) && self.satisfies(from_ref(side));
            [side.closed(), side].into_iter().take_while(holds).last()
        };
        let own = self.rows();
        let sides = own.iter().flat_map(Row::halves).chain(candidates.flat_map(Row::halves));
        let sides: Vec<Row> = sides.filter_map(shared).collect();
        self.space().keep(&sides).expect("the sides hold on both")
    }

    /// How many of its sides `other` crosses.
    pub fn sides_crossed_by(&self, other: &Zone) -> usize {
        self.rows().iter().flat_map(Row::halves).filter(|it| !other.satisfies(from_ref(it))).count()
    }
}
