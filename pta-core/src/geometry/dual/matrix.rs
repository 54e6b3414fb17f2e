//! Flat matrices of machine integers, with arithmetic that reports overflow.

use std::ops::{Index, IndexMut};

use super::{ENTRY_BITS, Fits, Overflow};
use crate::number::gcd_u64;

#[derive(Default)]
pub(super) struct Matrix {
    entries: Vec<i64>,
    width: usize,
    len: usize,
}

impl Matrix {
    pub fn reset(&mut self, width: usize) {
        self.entries.clear();
        (self.width, self.len) = (width, 0);
    }

    /// Fills the matrix from vectors that are `narrow` wide, padded with zeros.
    pub fn load<T: Copy + Into<i64>>(
        &mut self,
        mut entries: &[T],
        narrow: usize,
        len: u16,
        width: usize,
    ) {
        self.reset(width);
        if narrow == width {
            self.push(entries);
        } else {
            self.entries.resize(usize::from(len) * width, 0);
            let mut start = 0;
            while let Some(vector) = entries.split_off(..narrow) {
                self.entries[start..]
                    .iter_mut()
                    .zip(vector)
                    .for_each(|(wide, &entry)| *wide = entry.into());
                start += width;
            }
        }
        self.len = len.into();
    }

    pub fn entries(&self) -> &[i64] {
        &self.entries
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn iter(&self) -> impl Iterator<Item = &[i64]> {
        (0..self.len).map(|index| &self[index])
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [i64]> {
        self.entries.chunks_exact_mut(self.width)
    }

    pub fn push<T: Copy + Into<i64>>(&mut self, vector: &[T]) {
        self.entries.extend(vector.iter().map(|&entry| entry.into()));
        self.len += 1;
    }

    pub fn push_zero(&mut self) -> &mut [i64] {
        self.len += 1;
        self.entries.resize(self.len * self.width, 0);
        &mut self.entries[(self.len - 1) * self.width..]
    }

    /// Appends the positive combination of two vectors on which opposite slopes cancel.
    pub fn push_between(
        &mut self,
        (a, slope_a): (usize, i64),
        (b, slope_b): (usize, i64),
    ) -> Fits<()> {
        let width = self.width;
        let end = self.entries.len();
        self.entries.extend_from_within(a * width..(a + 1) * width);
        self.len += 1;
        let (old, new) = self.entries.split_at_mut(end);
        cancel(new, slope_a, &old[b * width..][..width], slope_b)
    }

    pub fn swap_remove(&mut self, index: usize) {
        self.len -= 1;
        self.entries.copy_within(self.len * self.width.., index * self.width);
        self.entries.truncate(self.len * self.width);
    }

    /// Moves a vector out into `vector`.
    pub fn take(&mut self, index: usize, vector: &mut Vec<i64>) {
        vector.clear();
        vector.extend_from_slice(&self[index]);
        self.swap_remove(index);
    }

    /// Multiplies the first entry of each vector by one factor, and the rest by another.
    pub fn stretch(&mut self, first: i64, rest: i64) -> Fits<()> {
        for vector in self.iter_mut() {
            for (entry, factor) in
                vector.iter_mut().zip([first].into_iter().chain(std::iter::repeat(rest)))
            {
                *entry = entry
                    .checked_mul(factor)
                    .filter(|&product| product != i64::MIN)
                    .ok_or(Overflow::Magnitude)?;
            }
            shrink(vector)?;
        }
        Ok(())
    }

    /// Gauss–Jordan elimination, with pivots tried in the order of `columns`. Dependent vectors
    /// go, and the pivot columns of `others` are cleared too.
    pub fn eliminate(&mut self, columns: &[usize], mut others: Option<&mut Matrix>) -> Fits<()> {
        let width = self.width;
        let mut rank = 0;
        for &column in columns {
            if rank == self.len {
                break;
            }
            let Some(found) = (rank..self.len).find(|&i| self[i][column] != 0) else { continue };
            let (before, rest) = self.entries.split_at_mut(rank * width);
            let (pivot, after) = rest.split_at_mut(width);
            if found != rank {
                pivot.swap_with_slice(&mut after[(found - rank - 1) * width..][..width]);
            }
            let others = others.as_mut().map_or(&mut [][..], |others| &mut others.entries);
            for vectors in [before, after, others] {
                let mut start = 0;
                while start < vectors.len() {
                    let slope = vectors[start + column];
                    if slope != 0 {
                        cancel(&mut vectors[start..start + width], slope, pivot, pivot[column])?;
                    }
                    start += width;
                }
            }
            rank += 1;
        }
        self.len = rank;
        self.entries.truncate(rank * width);
        Ok(())
    }
}

impl Index<usize> for Matrix {
    type Output = [i64];
    #[inline]
    fn index(&self, index: usize) -> &[i64] {
        &self.entries[index * self.width..][..self.width]
    }
}

impl IndexMut<usize> for Matrix {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut [i64] {
        &mut self.entries[index * self.width..][..self.width]
    }
}

/// The entries of a vector that are not zero, each with its column.
pub(super) type Sparse = smallvec::SmallVec<[(usize, i64); 16]>;

#[inline]
pub(super) fn sparse_dot<T: Copy + Into<i64>>(sparse: &[(usize, i64)], dense: &[T]) -> i128 {
    sparse.iter().map(|&(column, entry)| i128::from(entry) * i128::from(dense[column].into())).sum()
}

/// A product small enough to serve as a factor.
#[inline]
pub(super) fn slope<T: Copy + Into<i64>>(sparse: &[(usize, i64)], dense: &[T]) -> Fits<i64> {
    let product = i64::try_from(sparse_dot(sparse, dense));
    product.ok().filter(|&product| product != i64::MIN).ok_or(Overflow::Magnitude)
}

pub(super) fn entry(value: &crate::number::Int) -> Fits<i64> {
    let small = value.to_i64().filter(|value| value.unsigned_abs() >> ENTRY_BITS == 0);
    small.ok_or(Overflow::Magnitude)
}

/// Replaces `vector` by a positive multiple of itself plus the multiple of `pivot` that cancels
/// its slope. That multiple is positive too if the slopes have opposite signs.
#[inline]
pub(super) fn cancel(vector: &mut [i64], slope: i64, pivot: &[i64], pivot_slope: i64) -> Fits<()> {
    let (mut own, mut other) = (pivot_slope.abs(), -slope * pivot_slope.signum());
    let divisor = gcd_u64(own.unsigned_abs(), other.unsigned_abs()) as i64;
    if divisor > 1 {
        (own, other) = (own / divisor, other / divisor);
    }
    let pairs = vector.iter_mut().zip(pivot);
    match (own, other) {
        (1, 1) => pairs.for_each(|(entry, pivot)| *entry += pivot),
        (1, -1) => pairs.for_each(|(entry, pivot)| *entry -= pivot),
        _ => {
            let mut overflow = false;
            for (entry, &pivot) in pairs {
                let sum =
                    i128::from(*entry) * i128::from(own) + i128::from(pivot) * i128::from(other);
                *entry = sum as i64;
                overflow |= i128::from(*entry) != sum || *entry == i64::MIN;
            }
            if overflow {
                return Err(Overflow::Magnitude);
            }
        }
    }
    shrink(vector)
}

/// Normalises a vector, and checks that its entries are small enough to keep.
#[inline]
pub(super) fn shrink(vector: &mut [i64]) -> Fits<()> {
    normalise(vector);
    let magnitude = vector.iter().fold(0, |all, entry| all | (entry ^ (entry >> 63)));
    if magnitude >> ENTRY_BITS == 0 { Ok(()) } else { Err(Overflow::Magnitude) }
}

/// Divides a vector by the common divisor of its entries.
#[inline]
pub(super) fn normalise(vector: &mut [i64]) {
    if vector.iter().any(|entry| entry.unsigned_abs() == 1) {
        return;
    }
    let mut divisor = 0;
    for entry in vector.iter() {
        divisor = gcd_u64(divisor, entry.unsigned_abs());
        if divisor == 1 {
            return;
        }
    }
    if divisor.is_power_of_two() {
        vector.iter_mut().for_each(|entry| *entry >>= divisor.trailing_zeros());
    } else {
        vector.iter_mut().filter(|entry| **entry != 0).for_each(|entry| *entry /= divisor as i64);
    }
}

pub(super) fn negate(vector: &mut [i64]) {
    vector.iter_mut().for_each(|entry| *entry = -*entry);
}

/// The last vector whose slope is smallest in magnitude without being zero, and that slope. As a
/// pivot, the last disturbs a reduced form least.
pub(super) fn gentlest(matrix: &Matrix, sparse: &[(usize, i64)]) -> Fits<Option<(usize, i64)>> {
    let mut best: Option<(usize, i64)> = None;
    for (index, vector) in matrix.iter().enumerate() {
        let slope = slope(sparse, vector)?;
        if slope != 0 && best.is_none_or(|(_, least)| slope.abs() <= least.abs()) {
            best = Some((index, slope));
        }
    }
    Ok(best)
}

/// Cancels the slope of every vector of a matrix with `pivot`.
pub(super) fn level(
    matrix: &mut Matrix,
    sparse: &[(usize, i64)],
    pivot: &[i64],
    pivot_slope: i64,
) -> Fits<()> {
    for index in 0..matrix.len() {
        let vector = &mut matrix[index];
        let slope = slope(sparse, vector)?;
        if slope != 0 {
            cancel(vector, slope, pivot, pivot_slope)?;
        }
    }
    Ok(())
}
