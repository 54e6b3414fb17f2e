//! The generators of a closed set with any number of facets, by Chernikova's step in exact
//! integers.
//!
//! The double description in machine words holds 64 facets, so it cannot even hold the positive
//! values of 64 parameters. This is slower, and only ever adds a constraint.

use num_bigint::BigUint;

use crate::geometry::point::Point;
use crate::geometry::{Dim, LinearConstraint};
use crate::interrupt::checkpoint;
use crate::number::Int;

/// With more rays for each facet, the set is not the simple one that was hoped for.
const RAYS_PER_FACET: usize = 8;

pub(super) struct Generators {
    lines: Vec<Point>,
    /// Each with the set of facets that it lies on. Facet 0 is "the denominator is not negative".
    rays: Vec<(Point, BigUint)>,
    facets: u64,
    /// How many of the axes no line runs along any longer.
    bound: u64,
}

impl Generators {
    /// The whole space.
    pub fn new(dims: &[Dim]) -> Generators {
        let line = |dim: &Dim| Point::new([(*dim, Int::ONE)].into_iter(), Int::ZERO);
        let origin = Point::new([].into_iter(), Int::ONE);
        let lines = dims.iter().map(line).collect();
        Generators { lines, rays: vec![(origin, BigUint::ZERO)], facets: 1, bound: 0 }
    }

    /// The rays, and each line as two.
    pub fn generators(&self) -> Vec<Point> {
        let lines = self.lines.iter().flat_map(|line| [line.clone(), line.opposite()]);
        lines.chain(self.rays.iter().map(|(ray, _)| ray.clone())).collect()
    }

    /// The part that satisfies an inequality that is not strict, unless it has too many vertices.
    pub fn cut(mut self, constraint: &LinearConstraint) -> Option<Generators> {
        checkpoint(self.lines.len() + self.rays.len());
        let facet = BigUint::from(1_u8) << self.facets;
        match self.lines.iter().position(|line| !line.value(constraint).is_zero()) {
            Some(index) => self.cut_line(index, constraint, &facet),
            None => self.cut_rays(constraint, &facet),
        }
        self.facets += 1;
        (self.rays.len() <= RAYS_PER_FACET * self.facets as usize).then_some(self)
    }

    /// Slides every other generator along a line onto the constraint. Half of the line is left.
    fn cut_line(&mut self, index: usize, constraint: &LinearConstraint, facet: &BigUint) {
        let line = self.lines.swap_remove(index);
        let half = if line.value(constraint).sign().is_gt() { line } else { line.opposite() };
        self.lines.iter_mut().for_each(|line| *line = line.moved_onto(constraint, &half));
        for (ray, touching) in &mut self.rays {
            *ray = ray.moved_onto(constraint, &half);
            *touching |= facet;
        }
        self.rays.push((half, facet - 1_u8));
        self.bound += 1;
    }

    /// Replaces the rays below the constraint by those where the edges to the rays above it cross.
    fn cut_rays(&mut self, constraint: &LinearConstraint, facet: &BigUint) {
        let signs: Vec<_> = self.rays.iter().map(|(ray, _)| ray.value(constraint).sign()).collect();
        let signed = || self.rays.iter().zip(&signs);
        let mut kept = Vec::new();
        for ((ray, touching), sign) in signed() {
            if sign.is_ge() {
                kept.push((
                    ray.clone(),
                    if sign.is_eq() { touching | facet } else { touching.clone() },
                ));
                continue;
            }
            for ((above, other), _) in signed().filter(|(_, sign)| sign.is_gt()) {
                checkpoint(1);
                let shared = touching & other;
                let mut around = self.rays.iter().filter(|(_, own)| own & &shared == shared);
                if shared.count_ones() + 1 >= self.bound && around.nth(2).is_none() {
                    kept.push((ray.moved_onto(constraint, above), shared | facet));
                }
            }
        }
        self.rays = kept;
    }
}
