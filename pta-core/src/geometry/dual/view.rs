//! Questions to one stored set.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::Fits;
use super::mask::{Mask, bit, slots};
use super::matrix::{self, Sparse, sparse_dot};
use crate::geometry::point::{GRID, Point};
use crate::geometry::{Dim, Infimum, LinearConstraint, Relation, Vector};
use crate::number::{Int, Number};

/// A type in which a set's vectors are stored.
pub(super) trait Entry: Copy + Eq + Into<i64> {
    /// The sign of the scalar product.
    fn product_sign(a: &[Self], b: &[Self]) -> Ordering;
}

impl Entry for i32 {
    #[inline]
    fn product_sign(a: &[i32], b: &[i32]) -> Ordering {
        a.iter().zip(b).map(|(&a, &b)| i64::from(a) * i64::from(b)).sum::<i64>().cmp(&0)
    }
}

impl Entry for i64 {
    #[inline]
    fn product_sign(a: &[i64], b: &[i64]) -> Ordering {
        a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum::<i128>().cmp(&0)
    }
}

pub(super) struct View<'a, T> {
    pub dims: &'a [Dim],
    pub counts: Counts,
    pub strict: Mask,
    /// The sum of the rays: a point of the set that lies on none of its proper faces.
    pub centre: &'a [T],
    pub equalities: &'a [T],
    pub inequalities: &'a [T],
    pub lines: &'a [T],
    pub rays: &'a [T],
    /// For each ray, the two halves of the set of inequalities that are zero on it.
    touching: &'a [T],
}

impl<'a, T> View<'a, T> {
    #[inline(always)]
    pub fn new(dims: &'a [Dim], counts: Counts, strict: Mask, entries: &'a [T]) -> Self {
        let size = |count: u16| usize::from(count) * (dims.len() + 1);
        let (centre, rest) = entries.split_at(size(1));
        let (equalities, rest) = rest.split_at(size(counts.equalities));
        let (inequalities, rest) = rest.split_at(size(counts.inequalities));
        let (lines, rest) = rest.split_at(size(counts.lines));
        let (rays, touching) = rest.split_at(size(counts.rays));
        View { dims, counts, strict, centre, equalities, inequalities, lines, rays, touching }
    }
}

impl<'a, T: Entry> View<'a, T> {
    /// The vectors of one part.
    #[inline]
    pub fn each(&self, mut part: &'a [T]) -> impl Iterator<Item = &'a [T]> + use<'a, T> {
        // Unlike `chunks_exact`, this starts without a division.
        let width = self.centre.len();
        std::iter::from_fn(move || part.split_off(..width))
    }

    #[inline]
    pub fn touching(&self) -> impl Iterator<Item = Mask> + use<'a, T> {
        let half = |entry: T| Mask::from(entry.into() as u32);
        self.touching.as_chunks().0.iter().map(move |&[low, high]| half(low) | half(high) << 32)
    }

    /// The rays, each with the inequalities that are zero on it.
    #[inline]
    pub fn rays_with_masks(&self) -> impl Iterator<Item = (&'a [T], Mask)> + use<'a, T> {
        self.each(self.rays).zip(self.touching())
    }

    /// The inequalities with their relations.
    #[inline]
    pub fn inequalities(&self) -> impl Iterator<Item = (&'a [T], Relation)> + use<'a, T> {
        let strict = self.strict;
        self.each(self.inequalities).enumerate().map(move |(slot, row)| {
            (row, if strict & bit(slot) == 0 { Relation::NonNegative } else { Relation::Positive })
        })
    }

    /// The inequalities that touch a point. Any other only stands for the faces at infinity.
    fn finite_facets(&self) -> Mask {
        let points = self.rays_with_masks().filter(|(ray, _)| ray[0].into() != 0);
        points.fold(0, |all, (_, touching)| all | touching)
    }

    pub fn is_closed(&self) -> bool {
        self.strict & self.finite_facets() == 0
    }

    /// Whether each strict inequality is a facet: the face that it leaves out lies within no other.
    pub fn leaves_out_only_facets(&self) -> bool {
        slots(self.strict & self.finite_facets()).all(|slot| {
            let on_side = self.touching().filter(|touching| touching & bit(slot) != 0);
            on_side.fold(Mask::MAX, |around, touching| around & touching) == bit(slot)
        })
    }

    pub fn constraints(&self) -> Vec<LinearConstraint> {
        let finite = self.finite_facets();
        let equalities = self.each(self.equalities).map(|row| (row, Relation::Zero));
        let sides = self.inequalities().enumerate().filter(|(slot, _)| finite & bit(*slot) != 0);
        let sparse = |(row, relation): (&[T], Relation)| {
            let weights =
                self.dims.iter().zip(&row[1..]).map(|(dim, &weight)| (*dim, weight.into()));
            let weights =
                weights.filter(|(_, weight)| *weight != 0).map(|(dim, w)| (dim, Int::from(w)));
            LinearConstraint::of_integers(weights.collect(), Int::from(row[0].into()), relation)
        };
        let mut rows =
            Vec::with_capacity((self.counts.equalities + self.counts.inequalities).into());
        rows.extend(equalities.chain(sides.map(|(_, side)| side)).map(sparse));
        rows
    }

    #[inline]
    fn column(&self, dim: Dim) -> Option<usize> {
        // The first axes, those of the parameters, are rarely missing.
        let at_home = self.dims.get(dim.index()) == Some(&dim);
        let index = if at_home { Some(dim.index()) } else { self.dims.binary_search(&dim).ok() };
        index.map(|index| index + 1)
    }

    /// Fills in weights by column. False if the set is free on one of their axes.
    #[inline]
    fn place(&self, weights: &Vector, sparse: &mut Sparse) -> Fits<bool> {
        for (dim, weight) in weights.entries() {
            let Some(column) = self.column(*dim) else { return Ok(false) };
            sparse.push((column, matrix::entry(weight)?));
        }
        Ok(true)
    }

    pub fn satisfies(&self, row: &LinearConstraint) -> Fits<bool> {
        let mut sparse = Sparse::new();
        sparse.push((0, matrix::entry(row.constant())?));
        let is_bound = self.place(row.weights(), &mut sparse)?;
        let sparse = &sparse[..];
        Ok(is_bound && self.obeys(|vector| sparse_dot(sparse, vector).cmp(&0), row.relation()))
    }

    pub fn centre_numer(&self, dim: Dim) -> i64 {
        self.column(dim).map_or(0, |column| self.centre[column].into())
    }

    pub fn centre_point(&self) -> Point {
        self.point(self.centre, 1)
    }

    pub fn generators(&self) -> Vec<Point> {
        let lines = self.each(self.lines).flat_map(|line| [1, -1].map(|way| self.point(line, way)));
        lines.chain(self.each(self.rays).map(|ray| self.point(ray, 1))).collect()
    }

    fn point(&self, vector: &[T], sign: i64) -> Point {
        let entries = vector.iter().map(|&entry| Int::from(sign * entry.into()));
        Point::new(self.dims.iter().copied().zip(entries.skip(1)), Int::from(vector[0].into()))
    }

    /// On an axis without a column, the centre lies at 0.
    pub fn centre_satisfies(&self, row: &LinearConstraint) -> Fits<bool> {
        let term = |weight, column: usize| {
            Ok(i128::from(matrix::entry(weight)?) * i128::from(self.centre[column].into()))
        };
        let mut value = term(row.constant(), 0)?;
        for (dim, weight) in row.weights().entries() {
            value += self.column(*dim).map_or(Ok(0), |column| term(weight, column))?;
        }
        Ok(row.relation().accepts(value.cmp(&0)))
    }

    /// Whether a linear function, given by its sign, is in `relation` to zero on the whole set.
    #[inline]
    pub fn obeys(&self, sign: impl Fn(&[T]) -> Ordering, relation: Relation) -> bool {
        let mut left_out = self.strict;
        for (ray, touching) in self.rays_with_masks() {
            match sign(ray) {
                Ordering::Equal => left_out &= touching,
                Ordering::Greater if relation != Relation::Zero => {}
                _ => return false,
            }
        }
        (relation != Relation::Positive || left_out != 0)
            && self.each(self.lines).all(|line| sign(line).is_eq())
    }

    pub fn minimum(&self, weights: &Vector) -> Fits<Infimum> {
        let mut sparse = Sparse::new();
        if !self.place(weights, &mut sparse)?
            || self.each(self.lines).any(|line| sparse_dot(&sparse, line) != 0)
        {
            return Ok(Infimum::Unbounded);
        }
        let mut least = None::<(i128, i128, Mask)>;
        let mut level = self.strict;
        for (ray, touching) in self.rays_with_masks() {
            let numer = i128::from(matrix::slope(&sparse, ray)?);
            let denom = i128::from(ray[0].into());
            match &mut least {
                _ if denom == 0 && numer < 0 => return Ok(Infimum::Unbounded),
                _ if denom == 0 => level &= if numer == 0 { touching } else { Mask::MAX },
                Some((n, d, face)) if numer * *d == *n * denom => *face &= touching,
                Some((n, d, _)) if numer * *d > *n * denom => {}
                _ => least = Some((numer, denom, touching)),
            }
        }
        let (numer, denom, face) = least.expect("a set that is not empty has a point");
        let value = Number::new((numer as i64).into(), (denom as i64).into());
        Ok(Infimum::at(value, face & level == 0))
    }

    /// Calls `visit` with the least and the greatest value on each of `dims`, in grid steps rounded
    /// down; `None` where there is none.
    pub fn rounded_extents(&self, dims: &[Dim], mut visit: impl FnMut([Option<i64>; 2])) {
        // No entry comes near the ends of the word, so those can stand for infinity.
        let mut extents =
            SmallVec::<[[i64; 2]; 32]>::from_elem([i64::MAX, i64::MIN], self.centre.len());
        let extents = &mut extents[..];
        for ray in self.each(self.rays) {
            let entries = extents.iter_mut().zip(ray.iter().map(|&entry| entry.into()));
            let reach = |[low, high]: &mut [i64; 2], value: i64| {
                (*low, *high) = (value.min(*low), value.max(*high))
            };
            match ray[0].into() {
                0 => entries.for_each(|([low, high], slope)| {
                    *low = if slope < 0 { i64::MIN } else { *low };
                    *high = if slope > 0 { i64::MAX } else { *high };
                }),
                1 => entries.for_each(|(extent, value)| reach(extent, value * GRID)),
                denom => entries
                    .for_each(|(extent, numer)| reach(extent, (numer * GRID).div_euclid(denom))),
            }
        }
        for line in self.each(self.lines) {
            let moved = extents.iter_mut().zip(line).filter(|&(_, &slope)| slope.into() != 0);
            moved.for_each(|(extent, _)| *extent = [i64::MIN, i64::MAX]);
        }
        for &dim in dims {
            let [low, high] =
                self.column(dim).map_or([i64::MIN, i64::MAX], |column| extents[column]);
            visit([(low != i64::MIN).then_some(low), (high != i64::MAX).then_some(high)]);
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Counts {
    pub equalities: u16,
    pub inequalities: u16,
    pub lines: u16,
    pub rays: u16,
}
