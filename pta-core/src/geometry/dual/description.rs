//! A set at rest: minimal, compact, immutable and cheap to clone.

use std::cell::RefCell;
use std::sync::Arc;

use super::cone::{Cone, Dims, Minimal};
use super::mask::{Mask, bit};
use super::view::{Counts, View};
use super::{Fits, MAX_AXES, Overflow, matrix};
use crate::geometry::point::Point;
use crate::geometry::{Dim, Infimum, LinearConstraint, Operation, Vector};
use crate::number::Number;

/// A convex set that is not empty, with no redundant constraint or generator.
#[derive(Clone, Debug)]
pub(in crate::geometry) struct DoubleDescription {
    /// The axes of the columns after the first, sorted. On any other axis the set is free.
    dims: Dims,
    counts: Counts,
    strict: Mask,
    entries: Entries,
}

/// The parts of a [`View`], one after the other.
#[derive(Clone, Debug)]
enum Entries {
    /// So small that the product of two vectors fits 64 bits.
    Narrow(Arc<[i32]>),
    Wide(Arc<[i64]>),
}

thread_local! {
    static CONE: RefCell<Cone> = RefCell::default();
}

/// Evaluates an expression on the view of a description, whatever its entries.
macro_rules! viewing {
    ($description:expr, $view:ident => $body:expr) => {
        match &$description.entries {
            Entries::Narrow(entries) => {
                let $view = $description.view(entries);
                $body
            }
            Entries::Wide(entries) => {
                let $view = $description.view(entries);
                $body
            }
        }
    };
}

/// Evaluates an expression on two descriptions with the same axes, viewed with entries of one type.
macro_rules! comparing {
    ($first:expr, $second:expr, $a:ident, $b:ident => $body:expr) => {
        match (&$first.entries, &$second.entries) {
            (Entries::Narrow(a), Entries::Narrow(b)) => {
                let ($a, $b) = ($first.view(a), $second.view(b));
                $body
            }
            (a, b) => {
                let (a, b) = (a.widened(), b.widened());
                let ($a, $b) = ($first.view(&a), $second.view(&b));
                $body
            }
        }
    };
}

impl Entries {
    fn widened(&self) -> std::borrow::Cow<'_, [i64]> {
        match self {
            Entries::Narrow(entries) => entries.iter().map(|&entry| entry.into()).collect(),
            Entries::Wide(entries) => entries[..].into(),
        }
    }
}

impl DoubleDescription {
    pub(super) fn new(
        Minimal { dims, counts, strict, entries, touching }: Minimal<'_>,
    ) -> DoubleDescription {
        let width = dims.len() + 1;
        let first_ray = entries.len() - touching.len() * width;
        let (centre, rays) = entries.split_at_mut(first_ray);
        let mut rays = &*rays;
        while let Some(ray) = rays.split_off(..width) {
            centre.iter_mut().zip(ray).for_each(|(sum, entry)| *sum += entry);
        }
        let magnitude = entries.iter().fold(0, |all, entry| all | (entry ^ (entry >> 63)));
        let is_narrow = magnitude >> ((61 - width.ilog2()) / 2) == 0;
        let halves = |&mask: &Mask| [mask as i32, (mask >> 32) as i32].map(i64::from);
        entries.extend(touching.iter().flat_map(halves));
        let entries = if is_narrow {
            Entries::Narrow(entries.iter().map(|&entry| entry as i32).collect())
        } else {
            Entries::Wide(entries[..].into())
        };
        DoubleDescription { dims, counts, strict, entries }
    }

    /// The whole space, with a column for each of `dims`, which are sorted.
    pub fn universe(dims: &[Dim]) -> Fits<DoubleDescription> {
        if dims.len() > MAX_AXES {
            return Err(Overflow::Size);
        }
        // Room for the centre, the constraint "denominator > 0", a line along each axis, and the
        // origin.
        let width = dims.len() + 1;
        let mut entries = vec![0; (width + 2) * width];
        for (vector, one) in entries.chunks_exact_mut(width).skip(1).zip((0..width).chain([0])) {
            vector[one] = 1;
        }
        let counts = Counts { equalities: 0, inequalities: 1, lines: dims.len() as u16, rays: 1 };
        Ok(DoubleDescription::new(Minimal {
            dims: dims.into(),
            counts,
            strict: bit(0),
            entries: &mut entries,
            touching: &[0],
        }))
    }

    #[inline(always)]
    fn view<'a, T>(&'a self, entries: &'a [T]) -> View<'a, T> {
        View::new(&self.dims, self.counts, self.strict, entries)
    }

    pub fn dims(&self) -> &[Dim] {
        &self.dims
    }

    /// How many facets and vertices it has.
    pub fn faces(&self) -> usize {
        usize::from(self.counts.inequalities) + usize::from(self.counts.rays)
    }

    /// The rays, and each line as two.
    pub fn generators(&self) -> Vec<Point> {
        viewing!(self, view => view.generators())
    }

    pub fn heap_size(&self) -> usize {
        let counters = 2 * size_of::<usize>();
        let dims = if self.dims.spilled() { size_of_val(self.dims()) } else { 0 };
        counters
            + dims
            + match &self.entries {
                Entries::Narrow(entries) => size_of_val(&**entries),
                Entries::Wide(entries) => size_of_val(&**entries),
            }
    }

    /// The set after `steps`, unless it is empty.
    pub fn apply(&self, steps: &[Operation<'_>]) -> Fits<Option<DoubleDescription>> {
        CONE.with_borrow_mut(|cone| {
            viewing!(self, view => cone.load(&view, steps))?;
            if !cone.run(steps)? {
                return Ok(None);
            }
            Ok(Some(if cone.has_changed {
                DoubleDescription::new(cone.store()?)
            } else {
                self.clone()
            }))
        })
    }

    pub fn closure(&self) -> Fits<DoubleDescription> {
        self.edited(Cone::close)
    }

    /// The set with its axes permuted.
    pub fn renamed(&self, image: impl Fn(Dim) -> Dim) -> Fits<DoubleDescription> {
        self.edited(|cone| {
            cone.set_axes(&self.dims.iter().map(|&dim| image(dim)).collect::<Dims>());
            Ok(())
        })
    }

    /// The set with every coordinate multiplied by a positive factor.
    pub fn scaled(&self, factor: &Number) -> Fits<DoubleDescription> {
        let (numer, denom) = (matrix::entry(factor.numer())?, matrix::entry(factor.denom())?);
        self.edited(|cone| {
            cone.equalities.stretch(numer, denom)?;
            cone.inequalities.stretch(numer, denom)?;
            cone.rays.stretch(denom, numer)
        })
    }

    fn edited(&self, edit: impl FnOnce(&mut Cone) -> Fits<()>) -> Fits<DoubleDescription> {
        CONE.with_borrow_mut(|cone| {
            viewing!(self, view => cone.load(&view, &[]))?;
            edit(cone)?;
            cone.store().map(DoubleDescription::new)
        })
    }

    /// A coordinate of the centre, times a denominator that all share.
    pub fn centre_numer(&self, dim: Dim) -> i64 {
        viewing!(self, view => view.centre_numer(dim))
    }

    pub fn leaves_out_only_facets(&self) -> bool {
        viewing!(self, view => view.leaves_out_only_facets())
    }

    pub fn constraints(&self) -> Vec<LinearConstraint> {
        viewing!(self, view => view.constraints())
    }

    pub fn satisfies(&self, row: &LinearConstraint) -> Fits<bool> {
        viewing!(self, view => view.satisfies(row))
    }

    /// Whether the centre satisfies all constraints that fit.
    pub fn probe(&self, rows: &[LinearConstraint]) -> bool {
        viewing!(self, view => rows.iter().all(|row| view.centre_satisfies(row) != Ok(false)))
    }

    pub fn centre(&self) -> Point {
        viewing!(self, view => view.centre_point())
    }

    pub fn minimum(&self, weights: &Vector) -> Fits<Infimum> {
        viewing!(self, view => view.minimum(weights))
    }

    pub fn rounded_extents(&self, dims: &[Dim], visit: impl FnMut([Option<i64>; 2])) {
        viewing!(self, view => view.rounded_extents(dims, visit));
    }

    /// For a set with the same axes.
    pub fn includes(&self, other: &DoubleDescription) -> bool {
        comparing!(self, other, own, other => own.includes(&other))
    }

    /// For a set with the same axes: whether the closures' union is convex.
    pub fn joins(&self, other: &DoubleDescription) -> bool {
        comparing!(self, other, own, other => own.joins(&other))
    }

    /// For a set with the same axes: if the closures' union is convex, a set within that union
    /// which holds both, and whether it is sure to hold nothing else.
    pub fn envelope(&self, other: &DoubleDescription) -> Fits<Option<(DoubleDescription, bool)>> {
        if !self.joins(other) {
            return Ok(None);
        }
        comparing!(self, other, own, other => {
            let envelope = CONE.with_borrow_mut(|cone| cone.envelope(&own, &other))?;
            Ok(Some((envelope, own.is_closed() && other.is_closed())))
        })
    }
}
