//! Intersection with one constraint: Chernikova's step.

use super::cone::{Cone, Scratch};
use super::mask::{Mask, bit, count_around};
use super::matrix::{self, Sparse};
use super::{Fits, Overflow};
use crate::geometry::{LinearConstraint, Relation};
use crate::interrupt::checkpoint;

/// With no more rays than this on either side of a cut, sifting them first does not pay.
const FEW_RAYS: usize = 32;

impl Cone {
    /// Keeps the points that satisfy `row`. False if none is left.
    pub fn cut(&mut self, row: &LinearConstraint) -> Fits<bool> {
        self.prune_rays()?;
        if self.alive == Mask::MAX {
            self.prune_rows()?;
        }
        let mut sparse = Sparse::new();
        if !row.constant().is_zero() {
            sparse.push((0, matrix::entry(row.constant())?));
        }
        for (dim, weight) in row.weights().entries() {
            sparse.push((self.bind(*dim), matrix::entry(weight)?));
        }
        match matrix::gentlest(&self.lines, &sparse)? {
            Some(line) => self.cut_line(line, &sparse, row.relation()).map(|()| true),
            None => self.cut_rays(&sparse, row.relation()),
        }
    }

    /// Slides every other generator along a line onto the constraint. Half of the line is left.
    fn cut_line(
        &mut self,
        (index, slope): (usize, i64),
        row: &[(usize, i64)],
        relation: Relation,
    ) -> Fits<()> {
        let line = &mut self.scratch.vector;
        self.lines.take(index, line);
        matrix::level(&mut self.lines, row, line, slope)?;
        matrix::level(&mut self.rays, row, line, slope)?;
        let earlier = self.alive;
        let new = self.record(row, relation)?;
        if relation != Relation::Zero {
            self.touching.iter_mut().for_each(|touching| *touching |= new);
            if slope < 0 {
                matrix::negate(&mut self.scratch.vector);
            }
            self.rays.push(&self.scratch.vector);
            self.touching.push(earlier);
        }
        Ok(())
    }

    fn cut_rays(&mut self, row: &[(usize, i64)], relation: Relation) -> Fits<bool> {
        let (above, below) = (&mut self.scratch.above, &mut self.scratch.below);
        above.clear();
        below.clear();
        let mut on_border = self.strict;
        for (index, ray) in self.rays.iter().enumerate() {
            match matrix::slope(row, ray)? {
                0 => on_border &= self.touching[index],
                slope if slope > 0 => above.push((index, slope)),
                slope => below.push((index, slope)),
            }
        }
        // The constraint can only touch the set, and does so in a face that is left out or not.
        let misses = on_border != 0;
        let none_above = above.is_empty();
        let none_below = below.is_empty();
        match relation {
            Relation::Positive if none_above => return Ok(false),
            Relation::Positive if none_below && misses => return Ok(true),
            Relation::NonNegative if none_below => return Ok(true),
            Relation::Zero if none_above && none_below => return Ok(true),
            Relation::Zero if none_below && misses => return Ok(false),
            _ if none_above && misses => return Ok(false),
            _ => {}
        }

        self.add_crossings()?;
        let new = self.record(row, relation)?;
        self.facets = None;
        self.touching.iter_mut().for_each(|touching| *touching |= new);
        self.scratch.above.iter().for_each(|&(index, _)| self.touching[index] &= !new);
        if relation == Relation::Zero {
            self.scratch.below.append(&mut self.scratch.above);
            self.scratch.below.sort_unstable();
        }
        while let Some((index, _)) = self.scratch.below.pop() {
            self.drop_ray(index);
        }
        Ok(true)
    }

    /// Adds a ray where each edge between a ray above and a ray below crosses the constraint.
    fn add_crossings(&mut self) -> Fits<()> {
        let count = self.touching.len();
        let most = self.max_rays();
        let least_shared = self.pointed_dimension().saturating_sub(2) as u32;
        let Scratch { above, below, neighbours, .. } = &mut self.scratch;
        let (few, many) = if above.len() < below.len() { (above, below) } else { (below, above) };
        for &one in &*few {
            checkpoint(1 + count / 16);
            let own = self.touching[one.0] & self.alive;
            // A ray on no more facets than it must lie on shares an edge with every close ray.
            let is_simple = own.count_ones() == least_shared + 1;
            let is_close = |touching: &Mask| match own & !touching {
                missing if is_simple => missing & missing.wrapping_sub(1) == 0,
                missing => (own ^ missing).count_ones() >= least_shared,
            };
            // Only a close ray can lie in a face that might be an edge.
            let is_crowded = many.len() > FEW_RAYS && !is_simple;
            if is_crowded {
                neighbours.clear();
                neighbours.extend(self.touching[..count].iter().copied().filter(is_close));
            }
            for &other in &*many {
                let touching = self.touching[other.0];
                let rivals = if is_crowded { &neighbours[..] } else { &self.touching[..count] };
                if is_close(&touching) && (is_simple || count_around(rivals, own & touching) == 2) {
                    self.rays.push_between(one, other)?;
                    self.touching.push(own & touching);
                }
            }
            if self.touching.len() > most {
                return Err(Overflow::Size);
            }
        }
        Ok(())
    }

    /// Stores a constraint, and gives its bit if it is an inequality.
    fn record(&mut self, row: &[(usize, i64)], relation: Relation) -> Fits<Mask> {
        self.has_changed = true;
        let (dense, new) = if relation == Relation::Zero {
            (self.equalities.push_zero(), 0)
        } else {
            let slot = self.new_inequality(relation == Relation::Positive)?;
            (&mut self.inequalities[slot], bit(slot))
        };
        row.iter().for_each(|&(column, entry)| dense[column] = entry);
        Ok(new)
    }
}
