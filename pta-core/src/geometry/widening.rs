//! A simple zone around two (Cousot and Halbwachs, 1978).

use std::slice::from_ref;

use super::{LinearConstraint, Zone};

impl Zone {
    /// The zone of those of its own sides, and of the `candidates`, that hold on it and on `other`.
    pub fn widened<'a>(
        &self,
        other: &Zone,
        candidates: impl Iterator<Item = &'a LinearConstraint>,
    ) -> Zone {
        let shared = |side: LinearConstraint| {
            let holds = |side: &LinearConstraint| {
                other.satisfies(from_ref(side)) && self.satisfies(from_ref(side))
            };
            [side.closed(), side].into_iter().take_while(holds).last()
        };
        let own = self.constraints();
        let sides = own
            .iter()
            .flat_map(LinearConstraint::halves)
            .chain(candidates.flat_map(LinearConstraint::halves));
        let sides: Vec<LinearConstraint> = sides.filter_map(shared).collect();
        self.space().keep(&sides).expect("the sides hold on both")
    }

    /// How many of its sides `other` crosses.
    pub fn sides_crossed_by(&self, other: &Zone) -> usize {
        self.constraints()
            .iter()
            .flat_map(LinearConstraint::halves)
            .filter(|it| !other.satisfies(from_ref(it)))
            .count()
    }
}
