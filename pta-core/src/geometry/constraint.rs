//! Linear constraints, and the steps that change a zone.

use std::borrow::Cow;
use std::cmp::Ordering;

use smallvec::SmallVec;

use super::Infimum;
use crate::interrupt::checkpoint;
use crate::number::{Int, Number};

/// An axis of the space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dim(u16);

impl Dim {
    /// The axis at `index`.
    pub fn new(index: usize) -> Dim {
        Dim(u16::try_from(index).expect("checked models have fewer than 2^16 dimensions"))
    }

    /// The axes of a space with so many.
    pub fn first(count: usize) -> Vec<Dim> {
        (0..count).map(Dim::new).collect()
    }

    /// Its position, counted from 0.
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// A sparse integer vector: a direction, or the weights of a sum. Sorted, with no zero entry.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vector(SmallVec<[(Dim, Int); 2]>);

impl Vector {
    /// The vector with 1 at `dim`.
    pub fn unit(dim: Dim) -> Vector {
        Vector(smallvec::smallvec![(dim, Int::ONE)])
    }

    /// A positive multiple of `entries` that is whole.
    pub fn along(entries: &[(Dim, Number)]) -> Vector {
        LinearConstraint::new(entries, &Number::ZERO, Relation::Zero).weights
    }

    /// The entries that are not zero, in order.
    pub fn entries(&self) -> &[(Dim, Int)] {
        &self.0
    }

    /// The axes of those entries.
    pub fn dims(&self) -> impl Iterator<Item = Dim> + '_ {
        self.0.iter().map(|(dim, _)| *dim)
    }

    /// The entry at `dim`, unless it is zero.
    pub fn get(&self, dim: Dim) -> Option<&Int> {
        self.0.iter().find(|(at, _)| *at == dim).map(|(_, entry)| entry)
    }

    /// The opposite vector.
    pub fn negated(&self) -> Vector {
        Vector(self.0.iter().map(|(dim, entry)| (*dim, -entry)).collect())
    }

    /// The scalar product.
    pub fn dot(&self, other: &Vector) -> Int {
        self.0.iter().filter_map(|(dim, entry)| Some(entry * other.get(*dim)?)).sum()
    }
}

/// Entries may come in any order; those of one axis add up.
impl FromIterator<(Dim, Int)> for Vector {
    fn from_iter<I: IntoIterator<Item = (Dim, Int)>>(entries: I) -> Vector {
        let mut entries: SmallVec<[(Dim, Int); 2]> = entries.into_iter().collect();
        entries.sort_unstable_by_key(|(dim, _)| *dim);
        entries.dedup_by(|(dim, entry), (kept_dim, kept)| {
            if dim == kept_dim {
                *kept = &*kept + &*entry;
            }
            dim == kept_dim
        });
        entries.retain(|(_, entry)| !entry.is_zero());
        Vector(entries)
    }
}

/// What a constraint demands of its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// `== 0`
    Zero,
    /// `>= 0`
    NonNegative,
    /// `> 0`
    Positive,
}

impl Relation {
    /// Whether a value of this sign meets the demand.
    pub fn accepts(self, sign: Ordering) -> bool {
        match self {
            Relation::Zero => sign.is_eq(),
            Relation::NonNegative => sign.is_ge(),
            Relation::Positive => sign.is_gt(),
        }
    }
}

/// The constraint `weights · x + constant ⋈ 0`, in integers with no common divisor.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinearConstraint {
    weights: Vector,
    constant: Int,
    relation: Relation,
}

impl LinearConstraint {
    /// The constraint with these fractions, scaled to integers.
    pub fn new(
        weights: &[(Dim, Number)],
        constant: &Number,
        relation: Relation,
    ) -> LinearConstraint {
        let denominators = weights.iter().map(|(_, weight)| weight.denom());
        let scale = denominators.fold(constant.denom().clone(), |scale, denom| scale.lcm(denom));
        let whole = |number: &Number| {
            let factor = if *number.denom() == scale { Int::ONE } else { &scale / number.denom() };
            number.numer() * &factor
        };
        let weights = weights.iter().map(|(dim, weight)| (*dim, whole(weight))).collect();
        LinearConstraint::of_integers(weights, whole(constant), relation)
    }

    /// The constraint with these integers, divided by their common divisor.
    pub fn of_integers(
        mut weights: Vector,
        mut constant: Int,
        relation: Relation,
    ) -> LinearConstraint {
        let divisor = weights.0.iter().fold(constant.abs(), |gcd, (_, weight)| gcd.gcd(weight));
        if divisor > Int::ONE {
            weights.0.iter_mut().for_each(|(_, weight)| *weight = &*weight / &divisor);
            constant = constant / divisor;
        }
        LinearConstraint { weights, constant, relation }
    }

    /// The constraint `weights · x − value ⋈ 0`.
    pub fn comparing(weights: &Vector, value: &Number, relation: Relation) -> LinearConstraint {
        let scaled = weights.0.iter().map(|(dim, weight)| (*dim, weight * value.denom()));
        LinearConstraint::of_integers(scaled.collect(), -value.numer(), relation)
    }

    /// The constraint `weights · x <= value`.
    pub fn at_most(weights: &Vector, value: &Number) -> LinearConstraint {
        LinearConstraint::comparing(&weights.negated(), &-value, Relation::NonNegative)
    }

    /// The constraint `x[dim] == x[other]`.
    pub fn equating(dim: Dim, other: Dim) -> LinearConstraint {
        let weights = [(dim, Int::ONE), (other, -Int::ONE)].into_iter().collect();
        LinearConstraint::of_integers(weights, Int::ZERO, Relation::Zero)
    }

    /// An axis is at least `value`.
    pub fn at_least(dim: Dim, value: &Number) -> LinearConstraint {
        LinearConstraint::comparing(&Vector::unit(dim), value, Relation::NonNegative)
    }

    /// The constraint `x[dim] == value`.
    pub fn fixing(dim: Dim, value: &Number) -> LinearConstraint {
        LinearConstraint::comparing(&Vector::unit(dim), value, Relation::Zero)
    }

    /// The weights of the coordinates.
    pub fn weights(&self) -> &Vector {
        &self.weights
    }

    /// The constant.
    pub fn constant(&self) -> &Int {
        &self.constant
    }

    /// How the value must compare with zero.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// Whether the constraint holds at a point, whose coordinates are in the order of the axes.
    pub fn holds_at(&self, point: &[Number]) -> bool {
        checkpoint(1);
        let terms = self.weights.0.iter();
        let sum: Number = terms.map(|(dim, w)| Number::from(w.clone()) * &point[dim.index()]).sum();
        self.relation.accepts((sum + Number::from(self.constant.clone())).sign())
    }

    /// The bound that an inequality with one positive weight puts on its coordinate.
    pub fn lower_bound(&self) -> Infimum {
        let value = Number::new(-&self.constant, self.weights.0[0].1.clone());
        Infimum::at(value, self.relation != Relation::Positive)
    }

    /// Whether an inequality holds wherever its weighted sum has this infimum.
    pub(super) fn follows_from(&self, least: &Infimum) -> bool {
        least.value().is_some_and(|value| {
            let sign = (value + &Number::from(self.constant.clone())).sign();
            self.relation.accepts(sign) || (sign.is_eq() && !least.is_attained())
        })
    }

    /// The constraint with another relation to zero.
    pub fn with_relation(&self, relation: Relation) -> LinearConstraint {
        LinearConstraint { relation, ..self.clone() }
    }

    /// The opposite value under `relation`.
    pub fn flipped(&self, relation: Relation) -> LinearConstraint {
        LinearConstraint { weights: self.weights.negated(), constant: -&self.constant, relation }
    }

    /// The constraint without its strictness.
    pub fn closed(&self) -> LinearConstraint {
        self.with_relation(self.relation.min(Relation::NonNegative))
    }

    /// An inequality without its border. An equality stays as it is.
    #[must_use]
    pub fn opened(&self) -> LinearConstraint {
        match self.relation() {
            Relation::Zero => self.clone(),
            Relation::NonNegative | Relation::Positive => self.with_relation(Relation::Positive),
        }
    }

    /// How many of some constraints are equalities.
    pub fn count_equalities(constraints: &[LinearConstraint]) -> usize {
        constraints.iter().filter(|constraint| constraint.relation() == Relation::Zero).count()
    }

    /// The inequalities that together say the same: itself, or the two sides of an equality.
    pub fn halves(&self) -> SmallVec<[LinearConstraint; 2]> {
        let relation = self.relation.max(Relation::NonNegative);
        let other = (self.relation == Relation::Zero).then(|| self.flipped(relation));
        std::iter::once(self.with_relation(relation)).chain(other).collect()
    }

    /// The complement of an inequality.
    pub fn complement(&self) -> LinearConstraint {
        debug_assert_ne!(self.relation, Relation::Zero, "take an equality's halves first");
        let strict = self.relation == Relation::Positive;
        self.flipped(if strict { Relation::NonNegative } else { Relation::Positive })
    }

    /// The constraint that holds at `factor · x` where this one holds at `x`, for a positive
    /// factor.
    pub fn scaled(&self, factor: &Number) -> LinearConstraint {
        let value = -Number::from(self.constant.clone()) * factor;
        LinearConstraint::comparing(&self.weights, &value, self.relation)
    }

    /// The constraint with `weight` added on an axis.
    pub(super) fn plus(&self, dim: Dim, weight: Int) -> LinearConstraint {
        let weights = self.weights.0.iter().cloned().chain([(dim, weight)]).collect();
        LinearConstraint::of_integers(weights, self.constant.clone(), self.relation)
    }

    /// The constraint with its axes permuted.
    pub fn renamed(&self, image: impl Fn(Dim) -> Dim) -> LinearConstraint {
        let weights = self.weights.0.iter().map(|(dim, weight)| (image(*dim), weight.clone()));
        LinearConstraint { weights: weights.collect(), ..self.clone() }
    }

    /// `factor · self + other_factor · other`, as strict as the stricter of the two. The factor of
    /// an inequality must be positive.
    pub fn combined(
        &self,
        factor: &Int,
        other: &LinearConstraint,
        other_factor: &Int,
    ) -> LinearConstraint {
        checkpoint(1 + self.weights.0.len());
        let own = self.weights.0.iter().map(|(dim, weight)| (*dim, weight * factor));
        let others = other.weights.0.iter().map(|(dim, weight)| (*dim, weight * other_factor));
        LinearConstraint::of_integers(
            own.chain(others).collect(),
            &self.constant * factor + &other.constant * other_factor,
            self.relation.max(other.relation),
        )
    }

    /// This constraint plus the multiple of `other` that makes it constant along `direction`. The
    /// value of `other` must change along `direction`; if it is an inequality, the opposite way.
    pub fn cancelled(&self, other: &LinearConstraint, direction: &Vector) -> LinearConstraint {
        let (own, pivot) = (self.weights.dot(direction), other.weights.dot(direction));
        match (own.sign(), pivot.sign()) {
            (Ordering::Equal, _) => self.clone(),
            (_, Ordering::Less) => self.combined(&-pivot, other, &own),
            _ => self.combined(&pivot, other, &-own),
        }
    }
}

/// Whether a sweep adds a ray or a whole line.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Forward,
    Both,
}

/// One change to a zone.
#[derive(Clone, Debug)]
pub enum Operation<'a> {
    /// Keep the points that satisfy a constraint.
    Keep(Cow<'a, LinearConstraint>),
    /// Add every point that lies further along a direction.
    Sweep(Cow<'a, Vector>),
    /// Let a coordinate take any value.
    Forget(Dim),
}

impl Operation<'_> {
    /// A copy of the operation that borrows nothing.
    pub(super) fn to_static(&self) -> Operation<'static> {
        match self {
            Operation::Keep(constraint) => {
                Operation::Keep(Cow::Owned(LinearConstraint::clone(constraint)))
            }
            Operation::Sweep(direction) => Operation::Sweep(Cow::Owned(Vector::clone(direction))),
            Operation::Forget(dim) => Operation::Forget(*dim),
        }
    }
}

impl<'a> From<&'a LinearConstraint> for Operation<'a> {
    fn from(constraint: &'a LinearConstraint) -> Operation<'a> {
        Operation::Keep(Cow::Borrowed(constraint))
    }
}

impl From<LinearConstraint> for Operation<'_> {
    fn from(constraint: LinearConstraint) -> Self {
        Operation::Keep(Cow::Owned(constraint))
    }
}
