//! One convex set, in whichever representation holds it.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use super::deferred::Deferred;
use super::dual::{DoubleDescription, Overflow};
use super::point::{GRID, Point};
use super::polyhedron::Polyhedron;
use super::{Dim, Infimum, LinearConstraint, Operation, Relation, Vector};
use crate::interrupt::checkpoint;
use crate::number::{Int, Number};

/// What the allocator adds to a block, on average. Whoever counts bytes adds it to each zone.
pub const BLOCK_OVERHEAD: usize = 16;

/// A convex set of rational points that is not empty. On an axis that no constraint mentions it is
/// free.
#[derive(Clone, Debug)]
pub struct Zone(Stage);

#[derive(Clone, Debug)]
enum Stage {
    Explicit(Repr),
    Deferred(Arc<Deferred>),
}

#[derive(Clone, Debug)]
enum Repr {
    Dual(DoubleDescription),
    Constraints {
        polyhedron: Arc<Polyhedron>,
        /// With fewer constraints than this, the double description is worth another try.
        retry_below: usize,
    },
}

/// How a zone and those derived from it are stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Representation {
    /// As a double description wherever that fits.
    #[default]
    Adaptive,
    /// As constraints alone, for tests and benchmarks.
    Constraints,
}

/// What is known of the union of two zones.
pub(super) enum Join {
    NotConvex,
    Exactly(Zone),
    /// This zone, if it is one at all.
    AtMost(Zone),
    Unknown,
}

/// A zone that was too large for a double description is tried again once it has shrunk to this
/// share of its constraints. A failed try is dear.
const RETRY_PERCENT: usize = 75;

/// A test reads every generator, so its cost follows the size of the description.
const BYTES_PER_COST: usize = 512;

/// A zone is intricate once its facets and vertices number this many more than twice its axes.
const SPARE_FACES: usize = 24;

impl Zone {
    fn of(repr: Repr) -> Zone {
        Zone(Stage::Explicit(repr))
    }

    /// Works a deferred zone out.
    #[inline]
    fn repr(&self) -> &Repr {
        match &self.0 {
            Stage::Explicit(repr) => repr,
            Stage::Deferred(deferred) => deferred.explicit().repr(),
        }
    }

    /// What stands for the zone as long as nobody has needed its facets.
    #[inline]
    fn pending(&self) -> Option<&Deferred> {
        match &self.0 {
            Stage::Deferred(deferred) if !deferred.is_worked_out() => Some(deferred),
            Stage::Deferred(_) | Stage::Explicit(_) => None,
        }
    }

    /// The same set, whose successors are worked out only if their facets are needed. No operation
    /// on them may name the axis `unused`, or any after it.
    pub fn deferring(&self, unused: Dim) -> Zone {
        match self.pending() {
            Some(_) => self.clone(),
            None => Zone(Stage::Deferred(Arc::new(Deferred::new(self.explicit(), unused)))),
        }
    }

    /// Whether the facets have yet to be worked out.
    pub fn is_deferred(&self) -> bool {
        self.pending().is_some()
    }

    /// The same set, worked out step by step.
    pub fn explicit(&self) -> Zone {
        Zone::of(self.repr().clone())
    }

    /// The same set, worked out in a way that is quick if it is simpler than those before it.
    pub fn resolved(self) -> Zone {
        match &self.0 {
            Stage::Explicit(_) => self,
            Stage::Deferred(deferred) => deferred.projection().unwrap_or_else(|| self.explicit()),
        }
    }

    /// Whether it has far more facets and vertices than axes, or may have.
    pub fn is_intricate(&self) -> bool {
        self.is_deferred()
            || match self.repr() {
                Repr::Dual(it) => it.faces() > 2 * it.dims().len() + SPARE_FACES,
                Repr::Constraints { polyhedron, .. } => {
                    polyhedron.constraints().len() > SPARE_FACES
                }
            }
    }

    /// The vertices and directions that span the closure, if they are at hand.
    pub(super) fn generators(&self) -> Option<Vec<Point>> {
        match self.repr() {
            Repr::Dual(description) => Some(description.generators()),
            Repr::Constraints { .. } => None,
        }
    }

    /// The whole space. Zones compare fastest if they descend from one with the same `dims`,
    /// which must be sorted.
    pub fn universe(dims: &[Dim], representation: Representation) -> Zone {
        Zone::of(match (representation, DoubleDescription::universe(dims)) {
            (Representation::Adaptive, Ok(description)) => Repr::Dual(description),
            _ => Repr::Constraints { polyhedron: Arc::default(), retry_below: 0 },
        })
    }

    /// The points that satisfy all of `constraints`, if there are any.
    pub fn of_constraints(dims: &[Dim], constraints: &[LinearConstraint]) -> Option<Zone> {
        Zone::universe(dims, Representation::Adaptive).keep(constraints)
    }

    /// The set after `steps`, unless it is empty.
    pub fn apply(&self, steps: &[Operation<'_>]) -> Option<Zone> {
        checkpoint(self.test_cost());
        if let Some(deferred) = self.pending().filter(|deferred| deferred.has_room_for(steps)) {
            let next = deferred.apply(self.clone(), steps)?;
            return Some(Zone(Stage::Deferred(Arc::new(next))));
        }
        let (polyhedron, retry_below) = match self.repr() {
            Repr::Constraints { retry_below, .. } => {
                (self.polyhedron().apply(steps)?, *retry_below)
            }
            Repr::Dual(description) => match description.apply(steps) {
                Ok(description) => {
                    return description.map(|description| Zone::of(Repr::Dual(description)));
                }
                Err(_) => (self.polyhedron().apply(steps)?, usize::MAX),
            },
        };
        Some(Zone::preferring_dual(polyhedron, retry_below))
    }

    fn preferring_dual(polyhedron: Polyhedron, mut retry_below: usize) -> Zone {
        if polyhedron.constraints().len() < retry_below {
            let steps: Vec<Operation<'_>> =
                polyhedron.constraints().iter().map(Operation::from).collect();
            match DoubleDescription::universe(&[]).and_then(|universe| universe.apply(&steps)) {
                Ok(description) => {
                    return Zone::of(Repr::Dual(description.expect("a polyhedron is not empty")));
                }
                Err(Overflow::Size) => retry_below = steps.len() * RETRY_PERCENT / 100,
                Err(Overflow::Magnitude) => {}
            }
        }
        Zone::of(Repr::Constraints { polyhedron: Arc::new(polyhedron), retry_below })
    }

    /// The points that also satisfy `constraints`, if there are any.
    pub fn keep<'a>(
        &self,
        constraints: impl IntoIterator<Item = &'a LinearConstraint>,
    ) -> Option<Zone> {
        self.apply(&constraints.into_iter().map(Operation::from).collect::<Vec<_>>())
    }

    /// The points of both, if there are any.
    pub fn intersection(&self, other: &Zone) -> Option<Zone> {
        self.keep(&*other.constraints())
    }

    /// The projection on the axes that are `kept`.
    pub fn project(&self, kept: impl Fn(Dim) -> bool) -> Zone {
        let steps: Vec<_> = self
            .dims()
            .iter()
            .rev()
            .filter(|&&dim| !kept(dim))
            .map(|&dim| Operation::Forget(dim))
            .collect();
        if steps.is_empty() {
            self.clone()
        } else {
            self.apply(&steps).expect("a projection is not empty")
        }
    }

    /// The set with all its borders.
    pub fn closure(&self) -> Zone {
        self.changed(DoubleDescription::closure, LinearConstraint::closed)
    }

    /// Where the closure reaches down to `limit` on an axis, freed on that axis. A line along the
    /// axis that meets both this and the set comes to the limit, or as close as you like.
    pub fn approached_by(&self, dim: Dim, limit: &Number) -> Option<Zone> {
        let below = LinearConstraint::comparing(
            &Vector::unit(dim).negated(),
            &-limit,
            Relation::NonNegative,
        );
        self.closure().apply(&[below.into(), Operation::Forget(dim)])
    }

    /// The points of those lines along an axis that come down to `limit` within the set.
    pub fn approaching(&self, dim: Dim, limit: &Number) -> Option<Zone> {
        self.intersection(&self.approached_by(dim, limit)?)
    }

    /// The set with every coordinate multiplied by a positive factor.
    pub fn scaled(&self, factor: &Number) -> Zone {
        self.changed(
            |description| description.scaled(factor),
            |constraint| constraint.scaled(factor),
        )
    }

    /// The set with its axes permuted.
    pub fn renamed(&self, image: impl Fn(Dim) -> Dim) -> Zone {
        self.changed(
            |description| description.renamed(&image),
            |constraint| constraint.renamed(&image),
        )
    }

    /// How two coordinates compare at the zone's centre.
    pub fn order_at_centre(&self, a: Dim, b: Dim) -> Ordering {
        match self.repr() {
            Repr::Dual(description) => {
                description.centre_numer(a).cmp(&description.centre_numer(b))
            }
            Repr::Constraints { polyhedron, .. } => {
                polyhedron.centre().numer(a).cmp(polyhedron.centre().numer(b))
            }
        }
    }

    /// Changes the double description as a whole if it can, and else each constraint.
    fn changed(
        &self,
        whole: impl Fn(&DoubleDescription) -> Result<DoubleDescription, Overflow>,
        change: impl Fn(&LinearConstraint) -> LinearConstraint,
    ) -> Zone {
        if let Repr::Dual(description) = self.repr()
            && let Ok(description) = whole(description)
        {
            return Zone::of(Repr::Dual(description));
        }
        let constraints: Vec<_> = self.constraints().iter().map(change).collect();
        self.space().keep(&constraints).expect("no change made here empties a set")
    }

    /// The whole space, stored like this zone.
    pub(super) fn space(&self) -> Zone {
        match self.repr() {
            Repr::Dual(description) => Zone::universe(description.dims(), Representation::Adaptive),
            Repr::Constraints { retry_below, .. } => Zone::of(Repr::Constraints {
                polyhedron: Arc::default(),
                retry_below: *retry_below,
            }),
        }
    }

    /// Constraints that describe the set. None is redundant, and no inequality hides an equality.
    pub fn constraints(&self) -> Cow<'_, [LinearConstraint]> {
        checkpoint(self.test_cost());
        match self.repr() {
            Repr::Dual(description) => Cow::Owned(description.constraints()),
            Repr::Constraints { polyhedron, .. } => Cow::Borrowed(polyhedron.constraints()),
        }
    }

    /// False only if each strict constraint is a facet.
    pub(super) fn may_lack_lesser_faces(&self) -> bool {
        match self.repr() {
            Repr::Dual(description) => !description.leaves_out_only_facets(),
            Repr::Constraints { polyhedron, .. } => polyhedron
                .constraints()
                .iter()
                .any(|constraint| constraint.relation() == super::Relation::Positive),
        }
    }

    fn polyhedron(&self) -> Cow<'_, Polyhedron> {
        match self.repr() {
            Repr::Dual(description) => {
                Cow::Owned(Polyhedron::of_minimal(description.constraints()))
            }
            Repr::Constraints { polyhedron, .. } => Cow::Borrowed(polyhedron),
        }
    }

    /// Sorted axes, outside of which the set is free.
    pub fn dims(&self) -> Cow<'_, [Dim]> {
        if let Some(deferred) = self.pending() {
            return Cow::Borrowed(deferred.dims());
        }
        match self.repr() {
            Repr::Dual(description) => Cow::Borrowed(description.dims()),
            Repr::Constraints { polyhedron, .. } => {
                let constraints = polyhedron.constraints().iter();
                let mut dims: Vec<_> =
                    constraints.flat_map(|constraint| constraint.weights().dims()).collect();
                dims.sort_unstable();
                dims.dedup();
                Cow::Owned(dims)
            }
        }
    }

    /// Whether the set holds a point, whose coordinates are in the order of the axes.
    pub fn contains(&self, point: &[Number]) -> bool {
        self.constraints().iter().all(|constraint| constraint.holds_at(point))
    }

    /// Whether every point satisfies all of `constraints`.
    pub fn satisfies(&self, constraints: &[LinearConstraint]) -> bool {
        checkpoint(self.test_cost());
        if let Some(deferred) = self.pending() {
            return deferred.lifted().satisfies(constraints);
        }
        match self.repr() {
            Repr::Dual(description) => constraints.iter().all(|constraint| {
                description
                    .satisfies(constraint)
                    .unwrap_or_else(|_| self.polyhedron().satisfies([constraint]))
            }),
            Repr::Constraints { polyhedron, .. } => polyhedron.satisfies(constraints),
        }
    }

    /// A cheap guess at whether the set meets `constraints`, made at one point that is the same for
    /// all calls. If it is false for every piece of a union, the union does not cover the set.
    pub fn probe(&self, constraints: &[LinearConstraint]) -> bool {
        checkpoint(1);
        self.is_deferred()
            || match self.repr() {
                Repr::Dual(description) => description.probe(constraints),
                Repr::Constraints { polyhedron, .. } => {
                    constraints.iter().all(|constraint| polyhedron.centre().satisfies(constraint))
                }
            }
    }

    /// Whether every point of `other` lies in this set.
    pub fn includes(&self, other: &Zone) -> bool {
        match self.aligned(other) {
            Some((own, other)) => own.includes(other),
            None => {
                let constraints = self.constraints();
                other.probe(&constraints) && other.satisfies(&constraints)
            }
        }
    }

    /// What the double description knows of the union with `other`.
    pub(super) fn join(&self, other: &Zone) -> Join {
        match self.aligned(other).map(|(own, other)| own.envelope(other)) {
            Some(Ok(None)) => Join::NotConvex,
            Some(Ok(Some((description, true)))) => Join::Exactly(Zone::of(Repr::Dual(description))),
            Some(Ok(Some((description, false)))) => Join::AtMost(Zone::of(Repr::Dual(description))),
            Some(Err(_)) | None => Join::Unknown,
        }
    }

    /// Whether the closures' union is convex, if the double description can tell.
    pub(super) fn closures_join(&self, other: &Zone) -> Option<bool> {
        self.aligned(other).map(|(own, other)| own.joins(other))
    }

    fn aligned<'a>(
        &'a self,
        other: &'a Zone,
    ) -> Option<(&'a DoubleDescription, &'a DoubleDescription)> {
        checkpoint(self.test_cost());
        match (self.repr(), other.repr()) {
            (Repr::Dual(own), Repr::Dual(other)) if own.dims() == other.dims() => {
                Some((own, other))
            }
            _ => None,
        }
    }

    /// The infimum of a weighted sum of the coordinates.
    pub fn minimum(&self, weights: &Vector) -> Infimum {
        checkpoint(self.test_cost());
        if let Some(deferred) = self.pending() {
            return deferred.lifted().minimum(weights);
        }
        match self.repr() {
            Repr::Dual(description) => description.minimum(weights).ok(),
            Repr::Constraints { .. } => None,
        }
        .unwrap_or_else(|| self.polyhedron().minimum(weights))
    }

    /// The infimum of each of several sums.
    pub(super) fn minima<'a>(&self, sums: impl Iterator<Item = &'a Vector>) -> Vec<Infimum> {
        match self.repr() {
            Repr::Dual(_) => sums.map(|weights| self.minimum(weights)).collect(),
            Repr::Constraints { polyhedron, .. } => polyhedron.minima(sums),
        }
    }

    /// A point that lies on none of the set's proper faces.
    pub(super) fn centre(&self) -> Cow<'_, Point> {
        match self.repr() {
            Repr::Dual(description) => Cow::Owned(description.centre()),
            Repr::Constraints { polyhedron, .. } => Cow::Borrowed(polyhedron.centre()),
        }
    }

    /// Calls `visit` with the least and the greatest value on each of `dims`, in grid steps rounded
    /// down and clamped; `None` where there is none.
    pub(super) fn rounded_extents(&self, dims: &[Dim], mut visit: impl FnMut([Option<i64>; 2])) {
        checkpoint(self.test_cost());
        match self.repr() {
            Repr::Dual(description) => description.rounded_extents(dims, visit),
            Repr::Constraints { polyhedron, .. } => {
                let round = |value: &Number| {
                    let clamped = (value * &Number::from(GRID))
                        .floor()
                        .clamp(i64::MIN.into(), i64::MAX.into());
                    clamped.to_i64()
                };
                let ways = dims
                    .iter()
                    .map(|&dim| Vector::unit(dim))
                    .flat_map(|up| [up.clone(), up.negated()]);
                for [low, high] in polyhedron.minima(ways.collect::<Vec<_>>().iter()).as_chunks().0
                {
                    visit([low.value().and_then(round), high.value().and_then(|v| round(&-v))]);
                }
            }
        }
    }

    /// The coordinates on `dims` of one point. They depend on the set alone: each in turn is the
    /// least possible if there is one, and else a round number.
    pub fn sample(&self, dims: &[Dim]) -> Vec<Number> {
        let mut rest = Cow::Borrowed(self);
        let mut choose = |&dim: &Dim| {
            let axis = Vector::unit(dim);
            let value = between(&rest.minimum(&axis), &rest.minimum(&axis.negated()).map(|v| -v));
            rest = Cow::Owned(
                rest.keep([&LinearConstraint::fixing(dim, &value)]).expect("the value is in range"),
            );
            value
        };
        dims.iter().map(&mut choose).collect()
    }

    /// Like [`Zone::sample`], but away from the borders and from 0 where the set allows: a point
    /// that shows the rule and not a corner case.
    pub fn ordinary_sample(&self, dims: &[Dim]) -> Vec<Number> {
        let constraints: Vec<_> = self.constraints().iter().map(LinearConstraint::opened).collect();
        let mut inside = self.keep(&constraints).expect("no inequality hides an equality");
        for &dim in dims {
            let positive =
                LinearConstraint::fixing(dim, &Number::ZERO).with_relation(Relation::Positive);
            inside = inside.keep([&positive]).unwrap_or(inside);
        }
        inside.sample(dims)
    }

    /// How many dimensions the set lacks.
    pub fn equalities(&self) -> usize {
        LinearConstraint::count_equalities(&self.constraints())
    }

    /// About what it costs to test a constraint on the zone; 1 for the smallest.
    #[inline]
    pub fn test_cost(&self) -> usize {
        if let Some(deferred) = self.pending() {
            return deferred.lifted().test_cost();
        }
        match self.repr() {
            Repr::Dual(description) => 1 + description.heap_size() / BYTES_PER_COST,
            Repr::Constraints { polyhedron, .. } => polyhedron.test_cost(),
        }
    }

    /// About how many bytes the zone holds outside itself.
    pub fn heap_size(&self) -> usize {
        if let Some(deferred) = self.pending() {
            return size_of::<Deferred>() + deferred.lifted().heap_size();
        }
        match self.repr() {
            Repr::Dual(description) => description.heap_size(),
            Repr::Constraints { polyhedron, .. } => polyhedron.heap_size(),
        }
    }
}

/// A simple value in the interval with these ends.
fn between(low: &Infimum, high: &Infimum) -> Number {
    let below_high = |value: &Number| match high {
        Infimum::Unbounded => true,
        Infimum::Attained(high) => value <= high,
        Infimum::Approached(high) => value < high,
    };
    match (low, high.value()) {
        (Infimum::Attained(low), _) => low.clone(),
        (Infimum::Approached(low), high) => match (Number::from(low.floor() + Int::ONE), high) {
            (next, Some(high)) if !below_high(&next) => (low + high) / Number::from(2),
            (next, _) => next,
        },
        (Infimum::Unbounded, Some(high)) if !below_high(&Number::ZERO) => {
            (high.floor() - Int::ONE).into()
        }
        (Infimum::Unbounded, _) => Number::ZERO,
    }
}

/// Equality of sets.
impl PartialEq for Zone {
    fn eq(&self, other: &Zone) -> bool {
        self.includes(other) && other.includes(self)
    }
}
