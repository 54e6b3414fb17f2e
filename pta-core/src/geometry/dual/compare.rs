//! Two sets with the same columns, compared by products of constraints and generators.

use super::mask::{Mask, bit};
use super::view::{Entry, View};
use crate::geometry::Relation;

impl<T: Entry> View<'_, T> {
    #[inline]
    pub fn includes(&self, other: &Self) -> bool {
        // Most tests fail, and most of those already at one point.
        self.closure_holds(other.centre)
            && self.each(self.equalities).all(|row| other.lies_within(row, Relation::Zero))
            && self.inequalities().all(|(row, relation)| other.lies_within(row, relation))
    }

    /// Whether a constraint is one of its inequalities, which is cheaper to see than that it holds.
    #[inline]
    pub fn has_inequality(&self, row: &[T], relation: Relation) -> bool {
        self.inequalities()
            .any(|side| side.0[0] == row[0] && side.1 >= relation && side.0.iter().eq(row))
    }

    #[inline]
    pub fn lies_within(&self, row: &[T], relation: Relation) -> bool {
        self.obeys(|generator| T::product_sign(row, generator), relation)
    }

    /// Whether the union of the closures is convex. The test is that of Bagnara, Hill and
    /// Zaffanella: where one set crosses a facet of the other, it must hold that whole facet.
    pub fn joins(&self, other: &Self) -> bool {
        let at_centre = |beyond: &Self, row: &[T], relation: Relation| {
            !relation.accepts(T::product_sign(row, beyond.centre))
        };
        let anywhere = |beyond: &Self, row: &[T], relation| !beyond.lies_within(row, relation);
        self.crossed_facets_lie_in(other, at_centre)
            && other.crossed_facets_lie_in(self, at_centre)
            && self.crossed_facets_lie_in(other, anywhere)
    }

    #[inline]
    fn crossed_facets_lie_in(
        &self,
        other: &Self,
        crosses: impl Fn(&Self, &[T], Relation) -> bool,
    ) -> bool {
        let lines_lie_in = || {
            let level =
                |line| other.each(other.inequalities).all(|row| T::product_sign(row, line).is_eq());
            self.each(self.lines).all(|line| other.closure_holds(line) && level(line))
        };
        if self.each(self.equalities).any(|row| crosses(other, row, Relation::Zero)) {
            return other.closure_holds(self.centre)
                && self.each(self.rays).all(|ray| other.closure_holds(ray))
                && lines_lie_in();
        }
        let mut done: Mask = 0;
        for (slot, row) in self.each(self.inequalities).enumerate() {
            if crosses(other, row, Relation::NonNegative) {
                let mut on_side =
                    self.rays_with_masks().filter(|&(_, t)| t & bit(slot) != 0 && t & done == 0);
                if !on_side.all(|(ray, _)| other.closure_holds(ray)) {
                    return false;
                }
                done |= bit(slot);
            }
        }
        done == 0 || lines_lie_in()
    }

    #[inline]
    fn closure_holds(&self, generator: &[T]) -> bool {
        self.each(self.equalities).all(|row| T::product_sign(row, generator).is_eq())
            && self.each(self.inequalities).all(|row| T::product_sign(row, generator).is_ge())
    }
}
