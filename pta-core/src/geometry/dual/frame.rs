//! A set at rest: minimal, compact and immutable.

use std::cell::RefCell;
use std::cmp::Ordering;

use smallvec::SmallVec;

use super::cone::Cone;
use super::mask::{Mask, bit};
use super::matrix::{self, Sparse, sparse_dot};
use super::{Fits, MAX_AXES, Overflow};
use crate::geometry::{Dim, Infimum, Relation, Row, Step, Vector};
use crate::number::{Int, Number};

pub(super) type Dims = SmallVec<[Dim; 12]>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Counts {
    pub equalities: u16,
    pub inequalities: u16,
    pub lines: u16,
    pub rays: u16,
}

/// A convex set that is not empty, with no redundant row or generator.
#[derive(Clone, Debug)]
pub(in crate::geometry) struct Frame {
    /// The axes of the columns after the first, sorted. On any other axis the set is free.
    dims: Dims,
    counts: Counts,
    /// Equalities, inequalities, lines, rays, and last the sum of the rays.
    entries: Box<[i64]>,
    touching: Box<[Mask]>,
    strict: Mask,
}

thread_local! {
    static CONE: RefCell<Cone> = RefCell::default();
}

impl Frame {
    pub(super) fn new(
        dims: Dims,
        counts: Counts,
        mut entries: Vec<i64>,
        touching: Box<[Mask]>,
        strict: Mask,
    ) -> Frame {
        let (width, end) = (dims.len() + 1, entries.len());
        entries.resize(end + width, 0);
        let (vectors, centre) = entries.split_at_mut(end);
        for ray in vectors[end - touching.len() * width..].chunks_exact(width) {
            centre.iter_mut().zip(ray).for_each(|(sum, entry)| *sum += entry);
        }
        Frame { dims, counts, entries: entries.into(), touching, strict }
    }

    /// The whole space, with a column for each of `dims`, which are sorted.
    pub fn universe(dims: &[Dim]) -> Fits<Frame> {
        if dims.len() > MAX_AXES {
            return Err(Overflow::Size);
        }
        let width = dims.len() + 1;
        // The row "denominator > 0", a line along each axis, and the origin.
        let ones = (0..width).chain([0]);
        let entries = ones.flat_map(|one| (0..width).map(move |column| i64::from(column == one)));
        let counts = Counts { equalities: 0, inequalities: 1, lines: dims.len() as u16, rays: 1 };
        Ok(Frame::new(dims.into(), counts, entries.collect(), [0].into(), bit(0)))
    }

    pub fn apply(&self, steps: &[Step<'_>]) -> Fits<Option<Frame>> {
        CONE.with_borrow_mut(|cone| cone.run(self, steps))
    }

    pub fn dims(&self) -> &[Dim] {
        &self.dims
    }

    pub fn heap_size(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.touching)
    }

    pub(super) fn width(&self) -> usize {
        self.dims.len() + 1
    }

    pub(super) fn counts(&self) -> Counts {
        self.counts
    }

    pub(super) fn touching(&self) -> &[Mask] {
        &self.touching
    }

    pub(super) fn strict(&self) -> Mask {
        self.strict
    }

    fn vectors(&self, skipped: u16, count: u16) -> &[i64] {
        &self.entries[usize::from(skipped) * self.width()..][..usize::from(count) * self.width()]
    }

    pub(super) fn equalities(&self) -> &[i64] {
        self.vectors(0, self.counts.equalities)
    }

    pub(super) fn inequalities(&self) -> &[i64] {
        self.vectors(self.counts.equalities, self.counts.inequalities)
    }

    pub(super) fn lines(&self) -> &[i64] {
        self.vectors(self.counts.equalities + self.counts.inequalities, self.counts.lines)
    }

    pub(super) fn rays(&self) -> &[i64] {
        let Counts { equalities, inequalities, lines, rays } = self.counts;
        self.vectors(equalities + inequalities + lines, rays)
    }

    /// A point of the set that lies on none of its proper faces.
    pub(super) fn centre(&self) -> &[i64] {
        &self.entries[self.entries.len() - self.width()..]
    }

    /// The vectors of one of the parts above.
    pub(super) fn each<'a>(
        &self,
        mut part: &'a [i64],
    ) -> impl Iterator<Item = &'a [i64]> + use<'a> {
        // Unlike `chunks_exact`, this starts without a division.
        let width = self.width();
        std::iter::from_fn(move || part.split_off(..width))
    }

    /// The inequalities with their relations.
    pub(super) fn sides(&self) -> impl Iterator<Item = (&[i64], Relation)> {
        self.each(self.inequalities()).enumerate().map(|(slot, row)| {
            (
                row,
                if self.strict & bit(slot) == 0 {
                    Relation::NonNegative
                } else {
                    Relation::Positive
                },
            )
        })
    }

    pub fn rows(&self) -> Vec<Row> {
        let equalities = self.each(self.equalities()).map(|row| (row, Relation::Zero));
        // A side that touches no point only stands for the faces at infinity.
        let points = self.each(self.rays()).zip(&self.touching).filter(|(ray, _)| ray[0] != 0);
        let finite = points.fold(0, |all, (_, touching)| all | touching);
        let sides = self.sides().enumerate().filter(|(slot, _)| finite & bit(*slot) != 0);
        let rows = equalities.chain(sides.map(|(_, side)| side));
        let sparse = |(row, relation): (&[i64], Relation)| {
            let weights = self.dims.iter().zip(&row[1..]).filter(|(_, weight)| **weight != 0);
            let weights = weights.map(|(dim, weight)| (*dim, Int::from(*weight)));
            Row::of_integers(weights.collect(), row[0].into(), relation)
        };
        rows.map(sparse).collect()
    }

    /// Weights by column; `None` if the set is free on one of their axes.
    fn sparse(&self, weights: &Vector) -> Fits<Option<Sparse>> {
        let mut sparse = Sparse::new();
        for (dim, weight) in weights.entries() {
            let Ok(index) = self.dims.binary_search(dim) else { return Ok(None) };
            sparse.push((index + 1, matrix::entry(weight)?));
        }
        Ok(Some(sparse))
    }

    pub fn satisfies(&self, row: &Row) -> Fits<bool> {
        let Some(mut sparse) = self.sparse(row.weights())? else { return Ok(false) };
        sparse.push((0, matrix::entry(row.constant())?));
        Ok(self.obeys(|vector| sparse_dot(&sparse, vector), row.relation()))
    }

    /// Whether the centre satisfies a row; on an axis without a column it lies at 0.
    pub fn centre_satisfies(&self, row: &Row) -> Fits<bool> {
        let centre = self.centre();
        let mut value = i128::from(matrix::entry(row.constant())?) * i128::from(centre[0]);
        for (dim, weight) in row.weights().entries() {
            if let Ok(index) = self.dims.binary_search(dim) {
                value += i128::from(matrix::entry(weight)?) * i128::from(centre[index + 1]);
            }
        }
        Ok(row.relation().accepts(value.cmp(&0)))
    }

    /// Whether a linear function is in `relation` to zero on the whole set.
    #[inline]
    pub(super) fn obeys(&self, value: impl Fn(&[i64]) -> i128, relation: Relation) -> bool {
        let mut left_out = self.strict;
        for (ray, touching) in self.each(self.rays()).zip(&self.touching) {
            match value(ray).cmp(&0) {
                Ordering::Equal => left_out &= touching,
                Ordering::Greater if relation != Relation::Zero => {}
                _ => return false,
            }
        }
        (relation != Relation::Positive || left_out != 0)
            && self.each(self.lines()).all(|line| value(line) == 0)
    }

    pub fn minimum(&self, weights: &Vector) -> Fits<Infimum> {
        let Some(sparse) = self.sparse(weights)? else { return Ok(Infimum::Unbounded) };
        if self.each(self.lines()).any(|line| sparse_dot(&sparse, line) != 0) {
            return Ok(Infimum::Unbounded);
        }
        let (mut least, mut level) = (None::<(i128, i128, Mask)>, self.strict);
        for (ray, &touching) in self.each(self.rays()).zip(&self.touching) {
            let (numer, denom) = (i128::from(matrix::slope(&sparse, ray)?), i128::from(ray[0]));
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

    /// The least and the greatest value on an axis, rounded down; `None` where there is none.
    pub fn rounded_extent(&self, dim: Dim) -> [Option<i64>; 2] {
        let Ok(index) = self.dims.binary_search(&dim) else { return [None; 2] };
        if self.each(self.lines()).any(|line| line[index + 1] != 0) {
            return [None; 2];
        }
        let (mut low, mut high, mut falls, mut rises) = (i64::MAX, i64::MIN, false, false);
        for ray in self.each(self.rays()) {
            let value = match (ray[index + 1], ray[0]) {
                (slope, 0) => {
                    (falls, rises) = (falls | (slope < 0), rises | (slope > 0));
                    continue;
                }
                (numer, 1) => numer,
                (numer, denom) => numer.div_euclid(denom),
            };
            (low, high) = (low.min(value), high.max(value));
        }
        [(!falls).then_some(low), (!rises).then_some(high)]
    }
}
