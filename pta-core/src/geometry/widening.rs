//! A simple zone around two (Cousot and Halbwachs, 1978).

use std::slice::from_ref;

use super::{LinearConstraint, Zone};

impl Zone {
    /// The zone of those of its own facets, and of the `candidates`, that hold on it and on
    /// `other`.
    pub fn widened<'a>(
        &self,
        other: &Zone,
        candidates: impl Iterator<Item = &'a LinearConstraint>,
    ) -> Zone {
        let shared = |facet: LinearConstraint| {
            let holds = |facet: &LinearConstraint| {
                other.satisfies(from_ref(facet)) && self.satisfies(from_ref(facet))
            };
            [facet.closed(), facet].into_iter().take_while(holds).last()
        };
        let own = self.constraints();
        let facets = own
            .iter()
            .flat_map(LinearConstraint::halves)
            .chain(candidates.flat_map(LinearConstraint::halves));
        let facets: Vec<LinearConstraint> = facets.filter_map(shared).collect();
        self.space().keep(&facets).expect("the facets hold on both")
    }

    /// How many of its facets `other` crosses.
    pub fn facets_crossed_by(&self, other: &Zone) -> usize {
        self.constraints()
            .iter()
            .flat_map(LinearConstraint::halves)
            .filter(|half| !other.satisfies(from_ref(half)))
            .count()
    }
}
