//! Convex sets as rows alone: Fourier–Motzkin elimination, and a simplex for every question.
//!
//! Slower than the double description, but it takes numbers of any size, and a box does not
//! cost it a corner for every combination of sides.

mod blocks;
mod simplex;

use std::cmp::Ordering;
use std::sync::OnceLock;

use self::blocks::{Blocks, System};
pub(super) use self::simplex::Tableau;
use super::point::Point;
use super::row::Way;
use super::{Infimum, Operation, Relation, Row, Vector};

/// A convex set that is not empty. No row is redundant, and no inequality hides an equality.
#[derive(Clone, Debug, Default)]
pub(super) struct Polyhedron {
    rows: Vec<Row>,
    centre: OnceLock<Point>,
    blocks: OnceLock<Option<Blocks>>,
}

impl Polyhedron {
    /// For rows that already are as [`Polyhedron`] demands.
    pub fn of_minimal(rows: Vec<Row>) -> Polyhedron {
        Polyhedron { rows, centre: OnceLock::new(), blocks: OnceLock::new() }
    }

    /// The set of some rows as they are, unless it is empty. It may be asked only for minima, and
    /// whether it satisfies rows.
    pub fn unreduced(rows: Vec<Row>) -> Option<Polyhedron> {
        let is_feasible = System::new(&rows).is_some();
        is_feasible.then(|| Polyhedron::of_minimal(rows))
    }

    pub fn test_cost(&self) -> usize {
        20 + self.rows.len().pow(2)
    }

    pub fn heap_size(&self) -> usize {
        let entries = |row: &Row| size_of_val(row.weights().entries());
        self.rows.iter().map(|row| size_of::<Row>() + entries(row)).sum()
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn apply(&self, steps: &[Operation<'_>]) -> Option<Polyhedron> {
        let (mut rows, mut needed) = (self.rows.clone(), self.rows.len());
        for step in steps {
            let (direction, way) = match step {
                Operation::Keep(row) => {
                    rows.push(Row::clone(row));
                    continue;
                }
                Operation::Sweep(direction) => (Vector::clone(direction), Way::Forward),
                Operation::Forget(dim) => (Vector::unit(*dim), Way::Both),
            };
            // Each pair of opposite slopes makes a row, so redundant ones must not pile up.
            let [falling, rising] = to_be_paired(&rows, &direction);
            if falling * rising > falling + rising && rows.len() > needed + needed / 2 {
                rows = minimal(rows)?;
                needed = rows.len();
            }
            rows = eliminate(rows, &direction, way);
            drop_parallel(&mut rows);
        }
        minimal(rows).map(Polyhedron::of_minimal)
    }

    pub fn minimum(&self, weights: &Vector) -> Infimum {
        self.system().minimum(weights)
    }

    pub fn satisfies<'a>(&self, rows: impl IntoIterator<Item = &'a Row>) -> bool {
        let mut system = None;
        let mut unknown = rows.into_iter().filter(|row| !self.rows.contains(row));
        unknown.all(|row| {
            let system = system.get_or_insert_with(|| self.system());
            row.halves().iter().all(|half| half.follows_from(&system.minimum(half.weights())))
        })
    }

    pub fn minima<'a>(&self, sums: impl Iterator<Item = &'a Vector>) -> Vec<Infimum> {
        let mut system = self.system();
        sums.map(|weights| system.minimum(weights)).collect()
    }

    /// A point that lies on none of the set's proper faces.
    pub fn centre(&self) -> &Point {
        self.centre.get_or_init(|| {
            let rows: Vec<_> = self.rows.iter().map(Row::opened).collect();
            Tableau::new(&rows).expect("no inequality hides an equality").point()
        })
    }

    fn system(&self) -> System<'_> {
        let blocks = self.blocks.get_or_init(|| Blocks::of(&self.rows));
        System::of_feasible(&self.rows, blocks.as_ref())
    }
}

/// Of the inequalities with the same weights, keeps the tightest.
pub(super) fn drop_parallel(rows: &mut Vec<Row>) {
    rows.sort_unstable();
    rows.dedup_by(|later, kept| {
        let are_inequalities = later.relation().min(kept.relation()) != Relation::Zero;
        let is_parallel = are_inequalities && later.weights() == kept.weights();
        if is_parallel && later.constant() == kept.constant() {
            std::mem::swap(later, kept);
        }
        is_parallel
    });
}

/// How many falling and how many rising rows [`eliminate`] would pair.
pub(super) fn to_be_paired(rows: &[Row], direction: &Vector) -> [usize; 2] {
    let mut counts = [0, 0];
    for row in rows {
        match (row.weights().dot(direction).sign(), row.relation()) {
            (Ordering::Equal, _) => {}
            (_, Relation::Zero) => return [0, 0],
            (slope, _) => counts[usize::from(slope.is_gt())] += 1,
        }
    }
    counts
}

/// Fourier–Motzkin elimination of the distance travelled along `direction`. Redundant rows stay.
pub(super) fn eliminate(mut rows: Vec<Row>, direction: &Vector, way: Way) -> Vec<Row> {
    let slope = |row: &Row| row.weights().dot(direction).sign();
    let pivot = rows.iter().position(|row| row.relation() == Relation::Zero && slope(row).is_ne());
    if let Some(index) = pivot {
        let equality = rows.swap_remove(index);
        for row in rows.iter_mut().filter(|row| slope(row).is_ne()) {
            *row = row.cancelled(&equality, direction);
        }
        if way == Way::Forward {
            rows.extend(equality.halves().into_iter().filter(|half| slope(half).is_gt()));
        }
        return rows;
    }
    let falling: Vec<_> = rows.extract_if(.., |row| slope(row).is_lt()).collect();
    let rising: Vec<_> = rows.extract_if(.., |row| slope(row).is_gt()).collect();
    for row in &falling {
        rows.extend(rising.iter().map(|other| row.cancelled(other, direction)));
    }
    if way == Way::Forward {
        rows.extend(rising);
    }
    rows
}

const MANY_ROWS: usize = 96;

/// The same set with the fewest rows, unless it is empty.
fn minimal(rows: Vec<Row>) -> Option<Vec<Row>> {
    let (mut equalities, mut inequalities) = substituted(rows)?;
    if inequalities.len() > MANY_ROWS {
        inequalities = thinned(&inequalities)?;
    }
    let opened: Vec<_> = inequalities.iter().map(|r| r.with_relation(Relation::Positive)).collect();
    if System::new(&opened).is_none() {
        // With no interior, the set is empty or some inequality is tight everywhere.
        let given = inequalities.clone();
        let mut system = System::new(&given)?;
        for row in &mut inequalities {
            let opposite = row.flipped(Relation::NonNegative);
            if opposite.follows_from(&system.minimum(opposite.weights())) {
                *row = row.with_relation(Relation::Zero);
            }
        }
        equalities.append(&mut inequalities);
        (equalities, inequalities) = substituted(equalities)?;
    }
    equalities.extend(irredundant(inequalities)?);
    Some(equalities)
}

/// Drops most redundant rows with a tableau that only ever holds those kept. Elimination can make
/// thousands of rows, of which a few dozen matter.
fn thinned(rows: &[Row]) -> Option<Vec<Row>> {
    let mut kept: Vec<Row> = Vec::new();
    // Ever finer samples of the list, each tested against what the coarser ones left.
    for level in (0..=rows.len().ilog2()).rev() {
        let mut system = System::new(&kept)?;
        let sample = rows.iter().skip((1 << level) - 1).step_by(2 << level);
        let new: Vec<_> =
            sample.filter(|row| !row.follows_from(&system.minimum(row.weights()))).collect();
        kept.extend(new.into_iter().cloned());
        kept = irredundant(kept)?;
    }
    Some(kept)
}

fn irredundant(inequalities: Vec<Row>) -> Option<Vec<Row>> {
    let mut system = System::new(&inequalities)?;
    let implied: Vec<_> = (0..inequalities.len()).map(|row| system.drop_if_implied(row)).collect();
    let needed = inequalities.into_iter().zip(implied).filter(|(_, is_implied)| !is_implied);
    Some(needed.map(|(row, _)| row).collect())
}

/// Solves each equality for its last axis and substitutes it everywhere. Gives the equalities
/// and the distinct inequalities, or nothing at a plain contradiction.
fn substituted(mut rows: Vec<Row>) -> Option<(Vec<Row>, Vec<Row>)> {
    let mut solved: Vec<Row> = Vec::new();
    let last_axis =
        |row: &Row| row.weights().dims().last().filter(|_| row.relation() == Relation::Zero);
    while let Some((dim, index)) =
        rows.iter().zip(0..).filter_map(|(row, i)| Some((last_axis(row)?, i))).max()
    {
        let (equality, axis) = (rows.swap_remove(index), Vector::unit(dim));
        for row in rows.iter_mut().chain(&mut solved).filter(|r| r.weights().get(dim).is_some()) {
            *row = row.cancelled(&equality, &axis);
        }
        solved.push(equality);
    }
    let mut constants = rows.extract_if(.., |row| row.weights().entries().is_empty());
    if !constants.all(|row| row.relation().accepts(row.constant().sign())) {
        return None;
    }
    drop(constants);
    drop_parallel(&mut rows);
    Some((solved, rows))
}
