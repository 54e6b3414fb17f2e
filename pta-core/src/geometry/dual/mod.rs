//! Convex sets as constraints and generators at once (the double description), in machine words.
//!
//! A set is a cone in one more dimension: column 0 holds a constraint's constant, and a generator's
//! denominator. A *ray* with 0 there is a direction, any other is a point; a *line* goes both ways.
//! The generators describe the closure. The strict constraints then name the faces that are left
//! out: each leaves out the face on which it is zero. "The denominator is positive" is one of them,
//! so the faces at infinity need no special case, and there is no ε dimension.
//!
//! Each ray carries the set of inequalities that it lies on, and all questions of adjacency and
//! redundancy are answered from those sets alone.

mod compare;
mod cone;
mod cut;
mod description;
mod envelope;
mod mask;
mod matrix;
mod sweep;
mod view;

pub(super) use description::DoubleDescription;

/// Why a set does not fit this representation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Overflow {
    /// An entry is too large.
    Magnitude,
    /// There are too many axes, constraints or rays.
    Size,
}

type Fits<T> = Result<T, Overflow>;

/// Entries stay below this many bits, so that neither a sum of rays in 64 bits nor a product
/// with it in 128 can overflow.
const ENTRY_BITS: u32 = 50;
const MAX_AXES: usize = 1 << 10;
/// With more rays for each facet, constraints alone are faster: a step costs the square of the rays
/// here, and the square of the facets there.
const RAYS_PER_FACET: usize = 20;
