//! Bounding boxes, which settle most comparisons of zones without reading them.

use smallvec::SmallVec;

use super::{Dim, Zone};
use crate::interrupt::checkpoint;

/// The least and the greatest value on an axis, both rounded down and condensed. Rounding keeps
/// order, so what holds between two zones holds between their extents.
type Extent = [i32; 2];

/// The extents of a zone on some axes.
pub(super) type Outline = SmallVec<[Extent; 16]>;

/// As many leading bits of a number as leave room in an `i32` for its length and its sign.
const PRECISION: u32 = 24;

/// The length of a number and its leading bits, in a form that keeps the order of numbers.
fn condensed(value: i64) -> i32 {
    let magnitude = value.unsigned_abs();
    let dropped = (u64::BITS - magnitude.leading_zeros()).saturating_sub(PRECISION);
    value.signum() as i32 * ((dropped << PRECISION) + (magnitude >> dropped) as u32) as i32
}

pub(super) fn outline(zone: &Zone, dims: &[Dim]) -> Outline {
    let mut outline = Outline::new();
    zone.rounded_extents(dims, |[low, high]| {
        outline.push([low.map_or(i32::MIN, condensed), high.map_or(i32::MAX, condensed)]);
    });
    outline
}

#[inline]
pub(super) fn encloses(outer: &[Extent], inner: &[Extent]) -> bool {
    outer.iter().zip(inner).all(|(outer, inner)| outer[0] <= inner[0] && inner[1] <= outer[1])
}

#[inline]
pub(super) fn touches(a: &[Extent], b: &[Extent]) -> bool {
    a.iter().zip(b).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1])
}

/// A list of outlines, with a tree of outlines around runs of them for searching it.
#[derive(Clone, Debug, Default)]
pub(super) struct Outlines {
    axes: usize,
    len: usize,
    leaves: Vec<Extent>,
    /// Entry `i` of a level encloses entries `i * FAN..(i + 1) * FAN` of the level before it.
    /// Removal does not shrink them.
    levels: Vec<Vec<Extent>>,
}

const FAN: usize = 16;

impl Outlines {
    pub fn new(axes: usize) -> Outlines {
        Outlines { axes, ..Outlines::default() }
    }

    pub fn get(&self, index: usize) -> &[Extent] {
        &self.leaves[index * self.axes..][..self.axes]
    }

    pub fn push(&mut self, outline: &[Extent]) {
        if self.len == 0 {
            self.leaves.reserve_exact(self.axes);
        }
        self.leaves.extend_from_slice(outline);
        self.len += 1;
        if self.len > FAN.pow(self.levels.len() as u32 + 1) {
            self.levels.push(Vec::new());
            (0..self.len).for_each(|index| self.enclose(index));
        } else {
            self.enclose(self.len - 1);
        }
    }

    pub fn swap_remove(&mut self, index: usize) {
        self.len -= 1;
        self.leaves.copy_within(self.len * self.axes.., index * self.axes);
        self.leaves.truncate(self.len * self.axes);
        if index < self.len {
            self.enclose(index);
        }
    }

    fn enclose(&mut self, mut index: usize) {
        let leaf = &self.leaves[index * self.axes..][..self.axes];
        for level in &mut self.levels {
            index /= FAN;
            if level.len() == index * self.axes {
                level.extend_from_slice(leaf);
            }
            for (around, extent) in level[index * self.axes..].iter_mut().zip(leaf) {
                *around = [around[0].min(extent[0]), around[1].max(extent[1])];
            }
        }
    }

    /// The last index below `end` whose outline `fits`. That test must stay true when an outline
    /// grows.
    #[inline]
    pub fn last_before(&self, mut end: usize, fits: impl Fn(&[Extent]) -> bool) -> Option<usize> {
        'runs: while end > 0 {
            let mut run = FAN.pow(self.levels.len() as u32);
            for level in self.levels.iter().rev() {
                let index = (end - 1) >> run.ilog2();
                if !fits(&level[index * self.axes..][..self.axes]) {
                    end = index * run;
                    continue 'runs;
                }
                run /= FAN;
            }
            checkpoint(1);
            let start = (end - 1) / FAN * FAN;
            match (start..end).rev().find(|&index| fits(self.get(index))) {
                Some(index) => return Some(index),
                None => end = start,
            }
        }
        None
    }

    /// The indices whose outlines `fit`, from the last to the first.
    #[inline]
    pub fn matching(&self, fits: impl Fn(&[Extent]) -> bool + Copy) -> impl Iterator<Item = usize> {
        std::iter::successors(self.last_before(self.len, fits), move |&end| {
            self.last_before(end, fits)
        })
    }

    pub fn heap_size(&self) -> usize {
        self.leaves.capacity() * size_of::<Extent>()
    }
}
