//! Two sets with the same columns, compared by products of rows and generators.

use super::frame::Frame;
use super::mask::{Mask, bit};
use super::matrix::dot;
use crate::geometry::Relation;

impl Frame {
    pub fn includes(&self, other: &Frame) -> bool {
        // Most tests fail, and most of those already at one point.
        self.closure_holds(other.centre())
            && self.each(self.equalities()).all(|row| other.obeys(|g| dot(row, g), Relation::Zero))
            && self.sides().all(|(row, relation)| other.obeys(|g| dot(row, g), relation))
    }

    /// False if the closures' union is sure not to be convex. The test is that of Bagnara, Hill
    /// and Zaffanella: where one set crosses a side of the other, it must hold that whole side.
    pub fn may_merge(&self, other: &Frame) -> bool {
        let at_centre = |beyond: &Frame, row: &[i64], relation: Relation| {
            !relation.accepts(dot(row, beyond.centre()).cmp(&0))
        };
        let anywhere =
            |beyond: &Frame, row: &[i64], relation| !beyond.obeys(|g| dot(row, g), relation);
        self.crossed_sides_lie_in(other, at_centre)
            && other.crossed_sides_lie_in(self, at_centre)
            && self.crossed_sides_lie_in(other, anywhere)
    }

    #[inline]
    fn crossed_sides_lie_in(
        &self,
        other: &Frame,
        crosses: impl Fn(&Frame, &[i64], Relation) -> bool,
    ) -> bool {
        let rays = || self.each(self.rays()).zip(self.touching());
        if self.each(self.equalities()).any(|row| crosses(other, row, Relation::Zero)) {
            return rays().all(|(ray, _)| other.closure_holds(ray));
        }
        let mut done: Mask = 0;
        for (slot, row) in self.each(self.inequalities()).enumerate() {
            if crosses(other, row, Relation::NonNegative) {
                let mut on_side = rays().filter(|&(_, t)| t & bit(slot) != 0 && t & done == 0);
                if !on_side.all(|(ray, _)| other.closure_holds(ray)) {
                    return false;
                }
                done |= bit(slot);
            }
        }
        true
    }

    #[inline]
    fn closure_holds(&self, generator: &[i64]) -> bool {
        self.each(self.equalities()).all(|row| dot(row, generator) == 0)
            && self.each(self.inequalities()).all(|row| dot(row, generator) >= 0)
    }
}
