//! The reusable workspace in which a set is changed.

use std::cmp::Ordering::{Equal, Greater};

use super::mask::{Mask, Pair, SLOTS, bit, count_around, slots};
use super::matrix::{self, Matrix, Sparse};
use super::view::{Counts, Entry, View};
use super::{Fits, MAX_AXES, Overflow, RAYS_PER_FACET};
use crate::geometry::{Dim, Operation, Vector};
use crate::interrupt::checkpoint;

/// A set may pass through many rays on its way to few, so the limit on them goes no lower.
const FEW_SIDES: usize = 16;

/// The self-check costs several steps, and a user's tests are debug builds too.
const CHECK_EVERY: u32 = if cfg!(test) { 1 } else { 32 };

#[derive(Default)]
pub(super) struct Cone {
    /// The axis of each column after the first, and whether the set is bound on it. An axis that
    /// is not bound has a column of zeros and no line.
    axes: Vec<(Dim, bool)>,
    /// The column of each axis by its index, or 0.
    columns: Vec<usize>,
    pub equalities: Matrix,
    /// Indexed by slot. Only the `alive` ones count; the others are zero.
    pub inequalities: Matrix,
    pub alive: Mask,
    pub strict: Mask,
    /// The inequalities that are facets of the closure; `None` while some may be redundant.
    pub facets: Option<Mask>,
    pub lines: Matrix,
    pub rays: Matrix,
    /// For each ray, the inequalities that are zero on it. Dead slots hold anything.
    pub touching: Vec<Mask>,
    /// Whether some rays may be redundant.
    pub spare_rays: bool,
    /// Whether the set or its axes may differ from those loaded.
    pub has_changed: bool,
    pub scratch: Scratch,
    runs: u32,
}

/// Buffers that outlive a step only to save allocations.
#[derive(Default)]
pub(super) struct Scratch {
    pub vector: Vec<i64>,
    pub matrix: Matrix,
    pub above: Vec<(usize, i64)>,
    pub below: Vec<(usize, i64)>,
    pub neighbours: Vec<Mask>,
    pub pairs: Vec<Pair>,
    order: Vec<usize>,
}

pub(super) type Dims = smallvec::SmallVec<[Dim; 16]>;

/// A set with no redundant constraint or generator, on its way out of the workspace.
pub(super) struct Minimal<'a> {
    pub dims: Dims,
    pub counts: Counts,
    pub strict: Mask,
    /// A vector of zeros, then the equalities, inequalities, lines and rays.
    pub entries: &'a mut Vec<i64>,
    pub touching: &'a [Mask],
}

impl Cone {
    /// Takes the steps. False if they leave no point.
    pub fn run(&mut self, steps: &[Operation<'_>]) -> Fits<bool> {
        self.has_changed = false;
        for step in steps {
            checkpoint(1 + self.rays.entries().len() / 64);
            match step {
                Operation::Keep(row) if self.cut(row)? => {}
                Operation::Keep(_) => return Ok(false),
                Operation::Sweep(direction) => self.sweep(direction)?,
                Operation::Forget(dim) => self.forget(*dim)?,
            }
        }
        self.debug_check();
        Ok(true)
    }

    /// In a debug build: the constraints hold on the generators, and `touching` says where they are 0.
    fn debug_check(&mut self) {
        self.runs = self.runs.wrapping_add(1);
        if !cfg!(debug_assertions) || !self.runs.is_multiple_of(CHECK_EVERY) {
            return;
        }
        for generator in self.lines.iter().chain(self.rays.iter()) {
            let is_level = |row| i64::product_sign(row, generator).is_eq();
            assert!(self.equalities.iter().all(is_level), "a generator breaks an equality");
        }
        for slot in slots(self.alive) {
            let side = |generator| i64::product_sign(&self.inequalities[slot], generator);
            assert!(self.lines.iter().all(|line| side(line).is_eq()), "a line crosses a side");
            for (ray, touching) in self.rays.iter().zip(&self.touching) {
                let expected = if touching & bit(slot) == 0 { Greater } else { Equal };
                assert_eq!(side(ray), expected, "a ray is not where its mask says");
            }
        }
    }

    /// Starts from a stored set, with room for the axes that `steps` constrain.
    pub fn load<T: Entry>(&mut self, set: &View<'_, T>, steps: &[Operation<'_>]) -> Fits<()> {
        self.set_axes(set.dims);
        for step in steps {
            if let Operation::Keep(row) = step {
                row.weights().dims().for_each(|dim| self.add_axis(dim, false));
            }
        }
        if self.axes.len() > MAX_AXES {
            return Err(Overflow::Size);
        }
        let narrow = set.centre.len();
        let width = self.width();
        let counts = set.counts;
        self.equalities.load(set.equalities, narrow, counts.equalities, width);
        self.inequalities.load(set.inequalities, narrow, counts.inequalities, width);
        self.lines.load(set.lines, narrow, counts.lines, width);
        self.rays.load(set.rays, narrow, counts.rays, width);
        self.touching.clear();
        self.touching.extend(set.touching());
        self.alive = Mask::MAX >> (SLOTS - self.inequalities.len());
        (self.strict, self.facets, self.spare_rays) = (set.strict, None, false);
        Ok(())
    }

    pub fn set_axes(&mut self, dims: &[Dim]) {
        for (dim, _) in self.axes.drain(..) {
            self.columns[dim.index()] = 0;
        }
        dims.iter().for_each(|&dim| self.add_axis(dim, true));
    }

    fn add_axis(&mut self, dim: Dim, bound: bool) {
        if self.columns.len() <= dim.index() {
            self.columns.resize(dim.index() + 1, 0);
        }
        if self.columns[dim.index()] == 0 {
            self.axes.push((dim, bound));
            self.columns[dim.index()] = self.axes.len();
        }
    }

    /// With more, constraints alone are faster.
    pub fn max_rays(&self) -> usize {
        RAYS_PER_FACET * (self.alive.count_ones() as usize).max(FEW_SIDES)
    }

    pub fn width(&self) -> usize {
        self.axes.len() + 1
    }

    /// The dimension of the cone, its lines left out.
    pub fn pointed_dimension(&self) -> usize {
        let bound = self.axes.iter().filter(|(_, bound)| *bound).count();
        (bound + 1).saturating_sub(self.equalities.len() + self.lines.len())
    }

    /// The column of an axis on which the set is bound.
    pub fn column(&self, dim: Dim) -> Option<usize> {
        let column = *self.columns.get(dim.index())?;
        (column != 0 && self.axes[column - 1].1).then_some(column)
    }

    /// The column of an axis that a constraint is about to constrain.
    pub fn bind(&mut self, dim: Dim) -> usize {
        let column = self.columns[dim.index()];
        if !std::mem::replace(&mut self.axes[column - 1].1, true) {
            self.lines.push_zero()[column] = 1;
        }
        column
    }

    /// Drops an axis that no constraint constrains any longer.
    pub fn unbind(&mut self, column: usize) {
        (self.axes[column - 1].1, self.has_changed) = (false, true);
        for generator in self.lines.iter_mut().chain(self.rays.iter_mut()) {
            if std::mem::take(&mut generator[column]) != 0 {
                matrix::normalise(generator);
            }
        }
    }

    /// The part of a direction on the bound axes.
    pub fn sparse(&self, direction: &Vector) -> Fits<Sparse> {
        let mut sparse = Sparse::new();
        for (dim, entry) in direction.entries() {
            if let Some(column) = self.column(*dim) {
                sparse.push((column, matrix::entry(entry)?));
            }
        }
        Ok(sparse)
    }

    /// Finds a slot for a new inequality, which is left zero. The rays' bits are the caller's job.
    pub fn new_inequality(&mut self, strict: bool) -> Fits<usize> {
        let slot = self.alive.trailing_ones() as usize;
        if slot == SLOTS {
            return Err(Overflow::Size);
        }
        if slot == self.inequalities.len() {
            self.inequalities.push_zero();
        }
        self.alive |= bit(slot);
        self.strict |= if strict { bit(slot) } else { 0 };
        self.facets = None;
        Ok(slot)
    }

    /// Takes in all faces but those at infinity.
    pub fn close(&mut self) -> Fits<()> {
        self.strict = 0;
        let slot = self.new_inequality(true)?;
        self.inequalities[slot][0] = 1;
        for (ray, touching) in self.rays.iter().zip(&mut self.touching) {
            *touching = *touching & !bit(slot) | Mask::from(ray[0] == 0) << slot;
        }
        Ok(())
    }

    pub fn drop_inequalities(&mut self, dropped: Mask) {
        slots(dropped).for_each(|slot| self.inequalities[slot].fill(0));
        self.alive &= !dropped;
        self.strict &= !dropped;
    }

    /// The inequalities that are zero on the whole cone.
    pub fn tight(&self) -> Mask {
        self.touching.iter().fold(self.alive, |tight, touching| tight & touching)
    }

    /// Turns tight inequalities into equalities and drops the redundant ones. Gives the facets.
    pub fn prune_rows(&mut self) -> Fits<Mask> {
        if let Some(facets) = self.facets {
            return Ok(facets);
        }
        let tight = self.tight();
        if tight != 0 {
            slots(tight).for_each(|slot| self.equalities.push(&self.inequalities[slot]));
            self.drop_inequalities(tight);
            self.order_columns();
            self.equalities.eliminate(&self.scratch.order, None)?;
        }
        // For each inequality, those that are zero wherever it is.
        let mut around = [self.alive; SLOTS];
        for &touching in &self.touching {
            slots(touching & self.alive).for_each(|slot| around[slot] &= touching);
        }
        let mut needed = self.alive;
        for slot in slots(self.alive) {
            let rivals = if self.strict & bit(slot) == 0 { needed } else { needed & self.strict };
            if around[slot] & rivals != bit(slot) {
                needed &= !bit(slot);
            }
        }
        self.drop_inequalities(self.alive & !needed);
        let facets = slots(needed).map(|slot| (bit(slot), around[slot] & needed));
        let facets =
            facets.filter(|(own, around)| own == around).fold(0, |all, (own, _)| all | own);
        self.facets = Some(facets);
        Ok(facets)
    }

    /// Turns rays that go both ways into lines and drops the redundant ones.
    pub fn prune_rays(&mut self) -> Fits<()> {
        if !std::mem::take(&mut self.spare_rays) {
            return Ok(());
        }
        for index in (0..self.touching.len()).rev() {
            self.touching[index] &= self.alive;
            if self.touching[index] == self.alive {
                self.lines.push(&self.rays[index]);
                self.drop_ray(index);
            }
        }
        if self.lines.len() > 0 {
            self.order_columns();
            self.lines.eliminate(&self.scratch.order, None)?;
        }
        for index in (0..self.touching.len()).rev() {
            let own = self.touching[index];
            if count_around(&self.touching, own) > 1 {
                self.drop_ray(index);
            }
        }
        Ok(())
    }

    pub fn drop_ray(&mut self, index: usize) {
        self.rays.swap_remove(index);
        self.touching.swap_remove(index);
    }

    /// Lists the bound columns in `scratch.order`, from the last axis to the first.
    fn order_columns(&mut self) {
        let order = &mut self.scratch.order;
        order.clear();
        order.extend((1..=self.axes.len()).rev().filter(|column| self.axes[column - 1].1));
        order.sort_unstable_by_key(|column| std::cmp::Reverse(self.axes[column - 1].0));
    }

    /// Moves the last inequalities into the dead slots before them.
    fn close_gaps(&mut self) {
        loop {
            let (gap, last) = (self.alive.trailing_ones() as usize, self.alive.ilog2() as usize);
            while self.inequalities.len() > last + 1 {
                self.inequalities.swap_remove(self.inequalities.len() - 1);
            }
            if gap > last {
                return;
            }
            self.inequalities.swap_remove(gap);
            let moved = |mask: Mask| mask & !(bit(gap) | bit(last)) | (mask >> last & 1) << gap;
            self.touching.iter_mut().for_each(|touching| *touching = moved(*touching));
            (self.alive, self.strict) = (moved(self.alive), moved(self.strict));
        }
    }

    pub fn store(&mut self) -> Fits<Minimal<'_>> {
        self.prune_rows()?;
        self.prune_rays()?;
        if self.rays.len() > self.max_rays() {
            return Err(Overflow::Size);
        }
        self.close_gaps();
        self.order_columns();
        // Reduced forms keep the entries from growing along a run.
        self.equalities.eliminate(&self.scratch.order, Some(&mut self.inequalities))?;
        self.lines.eliminate(&self.scratch.order, Some(&mut self.rays))?;

        let order = &mut self.scratch.order;
        order.push(0);
        order.reverse();
        let dims: Dims = order[1..].iter().map(|column| self.axes[column - 1].0).collect();
        let parts = [&self.equalities, &self.inequalities, &self.lines, &self.rays];
        let entries = &mut self.scratch.vector;
        entries.clear();
        entries.resize(order.len(), 0);
        if order.iter().copied().eq(0..=self.axes.len()) {
            parts.iter().for_each(|part| entries.extend_from_slice(part.entries()));
        } else {
            for vector in parts.iter().flat_map(|part| part.iter()) {
                entries.extend(order.iter().map(|&column| vector[column]));
            }
        }
        let [equalities, inequalities, lines, rays] = parts.map(|part| part.len() as u16);
        let counts = Counts { equalities, inequalities, lines, rays };
        self.touching.iter_mut().for_each(|touching| *touching &= self.alive);
        Ok(Minimal { dims, counts, strict: self.strict, entries, touching: &self.touching })
    }
}
