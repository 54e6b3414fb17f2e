//! Adding a ray or a line: Fourier–Motzkin elimination that makes only the constraints that are
//! needed.

use super::cone::Cone;
use super::mask::{Mask, Pair, SLOTS, bit, is_subset, slots};
use super::{Fits, matrix};
use crate::geometry::constraint::Way;
use crate::geometry::{Dim, Vector};

impl Cone {
    /// Adds every point that lies further along `direction`.
    pub fn sweep(&mut self, direction: &Vector) -> Fits<()> {
        let direction = self.sparse(direction)?;
        if let Some(touching) = self.open(&direction, Way::Forward)? {
            self.has_changed = true;
            let ray = self.rays.push_zero();
            direction.iter().for_each(|&(column, entry)| ray[column] = entry);
            self.touching.push(touching);
        }
        Ok(())
    }

    /// Lets a coordinate take any value.
    pub fn forget(&mut self, dim: Dim) -> Fits<()> {
        if let Some(column) = self.column(dim) {
            self.open(&[(column, 1)], Way::Both)?;
            self.unbind(column);
        }
        Ok(())
    }

    /// Changes the constraints to admit a direction. Gives the inequalities that are zero on it,
    /// unless it was admitted already.
    fn open(&mut self, direction: &[(usize, i64)], way: Way) -> Fits<Option<Mask>> {
        let mut pivot = matrix::gentlest(&self.equalities, direction)?;
        if pivot.is_none() && self.tight() != 0 {
            self.prune_rows()?;
            pivot = matrix::gentlest(&self.equalities, direction)?;
        }
        match pivot {
            Some(equality) => self.open_equality(equality, direction, way).map(Some),
            None => self.open_inequalities(direction, way),
        }
    }

    /// An equality measures the distance travelled, so every other constraint can take it back.
    fn open_equality(
        &mut self,
        (index, slope): (usize, i64),
        direction: &[(usize, i64)],
        way: Way,
    ) -> Fits<Mask> {
        let equality = &mut self.scratch.vector;
        self.equalities.take(index, equality);
        matrix::level(&mut self.equalities, direction, equality, slope)?;
        matrix::level(&mut self.inequalities, direction, equality, slope)?;
        let level = self.alive;
        if way == Way::Forward {
            if slope < 0 {
                matrix::negate(equality);
            }
            let slot = self.new_inequality(false)?;
            self.inequalities[slot].copy_from_slice(&self.scratch.vector);
            self.touching.iter_mut().for_each(|touching| *touching |= bit(slot));
        }
        Ok(level)
    }

    fn open_inequalities(&mut self, direction: &[(usize, i64)], way: Way) -> Fits<Option<Mask>> {
        let mut slopes = [0; SLOTS];
        let (mut rising, mut falling) = (0, 0);
        for slot in slots(self.alive) {
            slopes[slot] = matrix::slope(direction, &self.inequalities[slot])?;
            rising |= Mask::from(slopes[slot] > 0) << slot;
            falling |= Mask::from(slopes[slot] < 0) << slot;
        }
        if way == Way::Forward && falling == 0 {
            return Ok(None);
        }
        self.scratch.pairs.clear();
        if rising != 0 && falling != 0 {
            let facets = self.prune_rows()?;
            (rising, falling) = (rising & self.alive, falling & self.alive);
            self.find_pairs(rising, falling, facets);
        }

        let width = self.width();
        let strict = self.strict;
        let combined = &mut self.scratch.matrix;
        combined.reset(width);
        for (index, pair) in self.scratch.pairs.iter().enumerate() {
            combined.push(&self.inequalities[pair.rising]);
            let falling = &self.inequalities[pair.falling];
            matrix::cancel(
                &mut combined[index],
                slopes[pair.rising],
                falling,
                slopes[pair.falling],
            )?;
        }
        self.drop_inequalities(if way == Way::Both { rising | falling } else { falling });
        let kept = self.alive;
        let mut sources = smallvec::SmallVec::<[(Mask, usize); 16]>::new();
        for index in 0..self.scratch.pairs.len() {
            let both = self.scratch.pairs[index].both();
            let slot = self.new_inequality(both & strict != 0)?;
            self.inequalities[slot].copy_from_slice(&self.scratch.matrix[index]);
            sources.push((both, slot));
        }
        for touching in &mut self.touching {
            let new =
                sources.iter().map(|&(both, slot)| Mask::from(is_subset(both, *touching)) << slot);
            *touching = new.fold(*touching & kept, |all, new| all | new);
        }
        (self.facets, self.spare_rays) = (None, true);
        Ok(Some(self.alive & !(rising & kept)))
    }

    /// Lists the pairs that make a facet, and the strict ones that leave out a face that no other
    /// constraint does.
    fn find_pairs(&mut self, rising: Mask, falling: Mask, facets: Mask) {
        let pairs = &mut self.scratch.pairs;
        let strict = self.strict;
        let level_strict = strict & !(rising | falling);
        let is_facet = |pair: &Pair| pair.around & facets == pair.both();
        let mut around = [0; SLOTS];
        for up in slots(rising) {
            slots(falling).for_each(|down| around[down] = self.alive);
            for &touching in self.touching.iter().filter(|&&touching| touching & bit(up) != 0) {
                slots(touching & falling).for_each(|down| around[down] &= touching);
            }
            let found =
                slots(falling).map(|down| Pair { rising: up, falling: down, around: around[down] });
            pairs.extend(found.filter(|pair| {
                is_facet(pair) || (pair.both() & strict != 0 && pair.around & level_strict == 0)
            }));
        }
        for index in (0..pairs.len()).rev() {
            let pair = &pairs[index];
            let covers = |(i, other): (usize, &Pair)| {
                i != index && other.both() & strict != 0 && is_subset(other.both(), pair.around)
            };
            if !is_facet(pair) && pairs.iter().enumerate().any(covers) {
                pairs.swap_remove(index);
            }
        }
    }
}
