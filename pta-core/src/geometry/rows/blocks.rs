//! A system of rows as independent blocks, each with a tableau of its own.
//!
//! A tableau grows with the square of its system. Many parameters have only their own bounds, and
//! so cost next to nothing here.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::simplex::Tableau;
use crate::geometry::{Dim, Infimum, Row, Vector};
use crate::number::{Int, Number};

/// With fewer rows, to find the blocks costs more than it saves.
const MIN_ROWS: usize = 16;

pub(super) enum System {
    Whole(Tableau),
    Split {
        tableaux: Vec<Tableau>,
        /// The block of each axis that a row mentions.
        of_axis: FxHashMap<Dim, usize>,
        /// The block of each row, and its place there.
        of_row: Vec<(usize, usize)>,
    },
}

impl System {
    /// The system of `rows`, unless no point satisfies them.
    pub fn new(rows: &[Row]) -> Option<System> {
        let Some((blocks, of_axis)) = (rows.len() >= MIN_ROWS).then(|| blocks(rows)).flatten()
        else {
            return Tableau::new(rows).map(System::Whole);
        };
        let (mut tableaux, mut of_row) = (Vec::new(), vec![(0, 0); rows.len()]);
        for members in blocks {
            for (place, row) in members.iter().enumerate() {
                of_row[*row] = (tableaux.len(), place);
            }
            let own = match members[..] {
                [first, .., last] if last - first >= members.len() => {
                    Cow::Owned(members.iter().map(|row| rows[*row].clone()).collect())
                }
                _ => Cow::Borrowed(&rows[members[0]..][..members.len()]),
            };
            tableaux.push(Tableau::new(&own)?);
        }
        Some(System::Split { tableaux, of_axis, of_row })
    }

    /// The infimum of a weighted sum of the coordinates.
    pub fn minimum(&mut self, weights: &Vector) -> Infimum {
        let (tableaux, of_axis) = match self {
            System::Whole(tableau) => return tableau.minimum(weights),
            System::Split { tableaux, of_axis, .. } => (tableaux, of_axis),
        };
        let mut parts = FxHashMap::<usize, Vec<(Dim, Int)>>::default();
        for (dim, weight) in weights.entries() {
            let Some(block) = of_axis.get(dim) else { return Infimum::Unbounded };
            parts.entry(*block).or_default().push((*dim, weight.clone()));
        }
        let (mut sum, mut is_attained) = (Number::ZERO, true);
        for (block, part) in parts {
            let least = tableaux[block].minimum(&part.into_iter().collect());
            let Some(value) = least.value() else { return Infimum::Unbounded };
            (sum, is_attained) = (sum + value, is_attained && least.is_attained());
        }
        Infimum::at(sum, is_attained)
    }

    /// Takes a row out if the others imply it, and tells whether they do.
    pub fn drop_if_implied(&mut self, row: usize) -> bool {
        match self {
            System::Whole(tableau) => tableau.drop_if_implied(row),
            System::Split { tableaux, of_row, .. } => {
                tableaux[of_row[row].0].drop_if_implied(of_row[row].1)
            }
        }
    }
}

/// The indices of some rows, in their order.
type Block = Vec<usize>;

/// The blocks, and that of each axis; unless there is only one.
fn blocks(rows: &[Row]) -> Option<(Vec<Block>, FxHashMap<Dim, usize>)> {
    // Union-find: each row points to an earlier one of its block, or to itself.
    let mut parents: Vec<usize> = (0..rows.len()).collect();
    let root = |parents: &mut [usize], mut row: usize| {
        while parents[row] != row {
            parents[row] = parents[parents[row]];
            row = parents[row];
        }
        row
    };
    let mut of_axis = FxHashMap::default();
    for (index, row) in rows.iter().enumerate() {
        for dim in row.weights().dims() {
            let first = *of_axis.entry(dim).or_insert(index);
            let (earlier, own) = (root(&mut parents, first), root(&mut parents, index));
            parents[earlier.max(own)] = earlier.min(own);
        }
    }
    let (mut blocks, mut of_row) = (Vec::<Block>::new(), Vec::new());
    for (row, parent) in parents.into_iter().enumerate() {
        of_row.push(if parent == row { blocks.len() } else { of_row[parent] });
        blocks.resize_with(blocks.len().max(of_row[row] + 1), Vec::new);
        blocks[of_row[row]].push(row);
    }
    of_axis.values_mut().for_each(|first| *first = of_row[*first]);
    (blocks.len() > 1).then_some((blocks, of_axis))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Relation;

    #[test]
    fn blocks_answer_as_one_tableau_does() {
        const AXES: usize = 14;
        let (rng, mut split) = (&mut fastrand::Rng::with_seed(1), 0);
        let sum = |rng: &mut fastrand::Rng, terms: usize| -> Vector {
            let term =
                |_| (Dim::new(rng.usize(..AXES)), rng.choice([-2, -1, 1, 3]).unwrap().into());
            (0..terms).map(term).collect()
        };
        for _ in 0..300 {
            let mut rows = Vec::new();
            for _ in 0..rng.usize(MIN_ROWS..50) {
                let terms = rng.choice([1, 1, 1, 1, 1, 1, 2]).unwrap();
                let relation = rng.choice([Relation::NonNegative, Relation::Positive]).unwrap();
                rows.push(Row::of_integers(sum(rng, terms), rng.i64(0..9).into(), relation));
            }
            let (system, tableau) = (System::new(&rows), Tableau::new(&rows));
            assert_eq!(system.is_some(), tableau.is_some());
            let Some((mut system, mut tableau)) = system.zip(tableau) else { continue };
            split += usize::from(matches!(system, System::Split { .. }));
            for terms in 0..4 {
                let weights = sum(rng, terms);
                assert_eq!(system.minimum(&weights), tableau.minimum(&weights));
            }
            for row in 0..rows.len() {
                assert_eq!(system.drop_if_implied(row), tableau.drop_if_implied(row));
            }
        }
        assert!(split > 100);
    }
}
