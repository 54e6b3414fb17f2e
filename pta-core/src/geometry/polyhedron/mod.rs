//! Convex sets as constraints alone: Fourier–Motzkin elimination, and a simplex for every question.
//!
//! Slower than the double description, but it takes numbers of any size, and a box does not
//! cost it a vertex for every combination of facets.

mod blocks;
mod simplex;

use std::cmp::Ordering;
use std::sync::OnceLock;

use self::blocks::{Blocks, System};
pub(super) use self::simplex::Tableau;
use super::constraint::Way;
use super::point::Point;
use super::{Infimum, LinearConstraint, Operation, Relation, Vector};

/// What setting up a tableau costs, where a test on the smallest double description costs 1.
const TABLEAU_COST: usize = 20;

/// A convex set that is not empty. No constraint is redundant, and no inequality hides an equality.
#[derive(Clone, Debug, Default)]
pub(super) struct Polyhedron {
    constraints: Vec<LinearConstraint>,
    centre: OnceLock<Point>,
    blocks: OnceLock<Option<Blocks>>,
}

impl Polyhedron {
    /// For constraints that already are as [`Polyhedron`] demands.
    pub fn of_minimal(constraints: Vec<LinearConstraint>) -> Polyhedron {
        Polyhedron { constraints, centre: OnceLock::new(), blocks: OnceLock::new() }
    }

    /// The set of some constraints as they are, unless it is empty. It may be asked only for
    /// minima, and whether it satisfies constraints.
    pub fn unreduced(constraints: Vec<LinearConstraint>) -> Option<Polyhedron> {
        let is_feasible = System::new(&constraints).is_some();
        is_feasible.then(|| Polyhedron::of_minimal(constraints))
    }

    pub fn test_cost(&self) -> usize {
        TABLEAU_COST + self.constraints.len().pow(2)
    }

    pub fn heap_size(&self) -> usize {
        let entries = |constraint: &LinearConstraint| size_of_val(constraint.weights().entries());
        self.constraints
            .iter()
            .map(|constraint| size_of::<LinearConstraint>() + entries(constraint))
            .sum()
    }

    pub fn constraints(&self) -> &[LinearConstraint] {
        &self.constraints
    }

    pub fn apply(&self, steps: &[Operation<'_>]) -> Option<Polyhedron> {
        let (mut constraints, mut needed) = (self.constraints.clone(), self.constraints.len());
        for step in steps {
            let (direction, way) = match step {
                Operation::Keep(constraint) => {
                    constraints.push(LinearConstraint::clone(constraint));
                    continue;
                }
                Operation::Sweep(direction) => (Vector::clone(direction), Way::Forward),
                Operation::Forget(dim) => (Vector::unit(*dim), Way::Both),
            };
            // Each pair of opposite slopes makes a constraint, so redundant ones must not pile up.
            let [falling, rising] = to_be_paired(&constraints, &direction);
            if falling * rising > falling + rising && constraints.len() > needed + needed / 2 {
                constraints = minimal(constraints)?;
                needed = constraints.len();
            }
            constraints = eliminate(constraints, &direction, way);
            drop_parallel(&mut constraints);
        }
        minimal(constraints).map(Polyhedron::of_minimal)
    }

    pub fn minimum(&self, weights: &Vector) -> Infimum {
        self.system().minimum(weights)
    }

    pub fn satisfies<'a>(
        &self,
        constraints: impl IntoIterator<Item = &'a LinearConstraint>,
    ) -> bool {
        let mut system = None;
        let mut unknown =
            constraints.into_iter().filter(|constraint| !self.constraints.contains(constraint));
        unknown.all(|constraint| {
            let system = system.get_or_insert_with(|| self.system());
            constraint
                .halves()
                .iter()
                .all(|half| half.follows_from(&system.minimum(half.weights())))
        })
    }

    pub fn minima<'a>(&self, sums: impl Iterator<Item = &'a Vector>) -> Vec<Infimum> {
        let mut system = self.system();
        sums.map(|weights| system.minimum(weights)).collect()
    }

    /// A point that lies on none of the set's proper faces.
    pub fn centre(&self) -> &Point {
        self.centre.get_or_init(|| {
            let constraints: Vec<_> =
                self.constraints.iter().map(LinearConstraint::opened).collect();
            Tableau::new(&constraints).expect("no inequality hides an equality").point()
        })
    }

    fn system(&self) -> System<'_> {
        let blocks = self.blocks.get_or_init(|| Blocks::of(&self.constraints));
        System::of_feasible(&self.constraints, blocks.as_ref())
    }
}

/// Of the inequalities with the same weights, keeps the tightest.
pub(super) fn drop_parallel(constraints: &mut Vec<LinearConstraint>) {
    constraints.sort_unstable();
    constraints.dedup_by(|later, kept| {
        let are_inequalities = later.relation().min(kept.relation()) != Relation::Zero;
        let is_parallel = are_inequalities && later.weights() == kept.weights();
        if is_parallel && later.constant() == kept.constant() {
            std::mem::swap(later, kept);
        }
        is_parallel
    });
}

/// How many falling and how many rising constraints [`eliminate`] would pair.
pub(super) fn to_be_paired(constraints: &[LinearConstraint], direction: &Vector) -> [usize; 2] {
    let mut counts = [0, 0];
    for constraint in constraints {
        match (constraint.weights().dot(direction).sign(), constraint.relation()) {
            (Ordering::Equal, _) => {}
            (_, Relation::Zero) => return [0, 0],
            (slope, _) => counts[usize::from(slope.is_gt())] += 1,
        }
    }
    counts
}

/// Fourier–Motzkin elimination of the distance travelled along `direction`. Redundant constraints
/// stay.
pub(super) fn eliminate(
    mut constraints: Vec<LinearConstraint>,
    direction: &Vector,
    way: Way,
) -> Vec<LinearConstraint> {
    let slope = |constraint: &LinearConstraint| constraint.weights().dot(direction).sign();
    let pivot = constraints.iter().position(|constraint| {
        constraint.relation() == Relation::Zero && slope(constraint).is_ne()
    });
    if let Some(index) = pivot {
        let equality = constraints.swap_remove(index);
        for constraint in constraints.iter_mut().filter(|constraint| slope(constraint).is_ne()) {
            *constraint = constraint.cancelled(&equality, direction);
        }
        if way == Way::Forward {
            constraints.extend(equality.halves().into_iter().filter(|half| slope(half).is_gt()));
        }
        return constraints;
    }
    let falling: Vec<_> =
        constraints.extract_if(.., |constraint| slope(constraint).is_lt()).collect();
    let rising: Vec<_> =
        constraints.extract_if(.., |constraint| slope(constraint).is_gt()).collect();
    for constraint in &falling {
        constraints.extend(rising.iter().map(|other| constraint.cancelled(other, direction)));
    }
    if way == Way::Forward {
        constraints.extend(rising);
    }
    constraints
}

/// From so many constraints on, sifting them first is cheaper than one tableau of them all.
const MANY_CONSTRAINTS: usize = 96;

/// The same set with the fewest constraints, unless it is empty.
fn minimal(constraints: Vec<LinearConstraint>) -> Option<Vec<LinearConstraint>> {
    let (mut equalities, mut inequalities) = substituted(constraints)?;
    if inequalities.len() > MANY_CONSTRAINTS {
        inequalities = thinned(&inequalities)?;
    }
    let opened: Vec<_> = inequalities.iter().map(|r| r.with_relation(Relation::Positive)).collect();
    if System::new(&opened).is_none() {
        // With no interior, the set is empty or some inequality is tight everywhere.
        let given = inequalities.clone();
        let mut system = System::new(&given)?;
        for constraint in &mut inequalities {
            let opposite = constraint.flipped(Relation::NonNegative);
            if opposite.follows_from(&system.minimum(opposite.weights())) {
                *constraint = constraint.with_relation(Relation::Zero);
            }
        }
        equalities.append(&mut inequalities);
        (equalities, inequalities) = substituted(equalities)?;
    }
    equalities.extend(irredundant(inequalities)?);
    Some(equalities)
}

/// Drops most redundant constraints with a tableau that only ever holds those kept. Elimination can
/// make thousands of constraints, of which a few dozen matter.
fn thinned(constraints: &[LinearConstraint]) -> Option<Vec<LinearConstraint>> {
    let mut kept: Vec<LinearConstraint> = Vec::new();
    // Ever finer samples of the list, each tested against what the coarser ones left.
    for level in (0..=constraints.len().ilog2()).rev() {
        let mut system = System::new(&kept)?;
        let sample = constraints.iter().skip((1 << level) - 1).step_by(2 << level);
        let new: Vec<_> = sample
            .filter(|constraint| !constraint.follows_from(&system.minimum(constraint.weights())))
            .collect();
        kept.extend(new.into_iter().cloned());
        kept = irredundant(kept)?;
    }
    Some(kept)
}

fn irredundant(inequalities: Vec<LinearConstraint>) -> Option<Vec<LinearConstraint>> {
    let mut system = System::new(&inequalities)?;
    let implied: Vec<_> =
        (0..inequalities.len()).map(|constraint| system.drop_if_implied(constraint)).collect();
    let needed = inequalities.into_iter().zip(implied).filter(|(_, is_implied)| !is_implied);
    Some(needed.map(|(constraint, _)| constraint).collect())
}

/// Solves each equality for its last axis and substitutes it everywhere. Gives the equalities
/// and the distinct inequalities, or nothing at a plain contradiction.
fn substituted(
    mut constraints: Vec<LinearConstraint>,
) -> Option<(Vec<LinearConstraint>, Vec<LinearConstraint>)> {
    let mut solved: Vec<LinearConstraint> = Vec::new();
    let last_axis = |constraint: &LinearConstraint| {
        constraint.weights().dims().last().filter(|_| constraint.relation() == Relation::Zero)
    };
    while let Some((dim, index)) = constraints
        .iter()
        .zip(0..)
        .filter_map(|(constraint, i)| Some((last_axis(constraint)?, i)))
        .max()
    {
        let equality = constraints.swap_remove(index);
        let axis = Vector::unit(dim);
        for constraint in
            constraints.iter_mut().chain(&mut solved).filter(|r| r.weights().get(dim).is_some())
        {
            *constraint = constraint.cancelled(&equality, &axis);
        }
        solved.push(equality);
    }
    let mut constants =
        constraints.extract_if(.., |constraint| constraint.weights().entries().is_empty());
    if !constants.all(|constraint| constraint.relation().accepts(constraint.constant().sign())) {
        return None;
    }
    drop(constants);
    drop_parallel(&mut constraints);
    Some((solved, constraints))
}
