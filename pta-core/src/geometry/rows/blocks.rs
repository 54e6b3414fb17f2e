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

/// Which rows share an axis, directly or through other rows.
#[derive(Clone, Debug)]
pub(super) struct Blocks {
    /// The indices of each block's rows, in their order.
    members: Vec<Vec<usize>>,
    of_row: Vec<usize>,
    of_axis: FxHashMap<Dim, usize>,
}

pub(super) enum System<'a> {
    Whole(Tableau),
    /// A block gets its tableau when it is first needed.
    Split {
        rows: &'a [Row],
        blocks: Cow<'a, Blocks>,
        tableaux: FxHashMap<usize, Tableau>,
    },
}

impl<'a> System<'a> {
    /// The system of `rows`, unless no point satisfies them.
    pub fn new(rows: &'a [Row]) -> Option<System<'a>> {
        let Some(blocks) = Blocks::of(rows) else { return Tableau::new(rows).map(System::Whole) };
        let mut tableaux = FxHashMap::default();
        for block in (0..blocks.members.len()).filter(|block| !blocks.is_trivial(rows, *block)) {
            tableaux.insert(block, blocks.tableau(rows, block)?);
        }
        Some(System::Split { rows, blocks: Cow::Owned(blocks), tableaux })
    }

    /// The system of rows that some point satisfies, given their blocks.
    pub fn of_feasible(rows: &'a [Row], blocks: Option<&'a Blocks>) -> System<'a> {
        match blocks.map(Cow::Borrowed) {
            Some(blocks) => System::Split { rows, blocks, tableaux: FxHashMap::default() },
            None => System::Whole(Tableau::new(rows).expect("some point satisfies the rows")),
        }
    }

    /// The infimum of a weighted sum of the coordinates.
    pub fn minimum(&mut self, weights: &Vector) -> Infimum {
        let (rows, blocks, tableaux) = match self {
            System::Whole(tableau) => return tableau.minimum(weights),
            System::Split { rows, blocks, tableaux } => (rows, blocks, tableaux),
        };
        let mut parts = FxHashMap::<usize, Vec<(Dim, Int)>>::default();
        for (dim, weight) in weights.entries() {
            let Some(block) = blocks.of_axis.get(dim) else { return Infimum::Unbounded };
            parts.entry(*block).or_default().push((*dim, weight.clone()));
        }
        let (mut sum, mut is_attained) = (Number::ZERO, true);
        for (block, part) in parts {
            let new = || blocks.tableau(rows, block).expect("some point satisfies the rows");
            let least =
                tableaux.entry(block).or_insert_with(new).minimum(&part.into_iter().collect());
            let Some(value) = least.value() else { return Infimum::Unbounded };
            (sum, is_attained) = (sum + value, is_attained && least.is_attained());
        }
        Infimum::at(sum, is_attained)
    }

    /// Takes a row out of a [new](System::new) system if the others imply it, and tells whether they do.
    pub fn drop_if_implied(&mut self, row: usize) -> bool {
        match self {
            System::Whole(tableau) => tableau.drop_if_implied(row),
            System::Split { blocks, tableaux, .. } => {
                let block = blocks.of_row[row];
                let place = blocks.members[block].partition_point(|earlier| *earlier < row);
                tableaux.get_mut(&block).is_some_and(|tableau| tableau.drop_if_implied(place))
            }
        }
    }
}

impl Blocks {
    /// Whether a block is one row that some points satisfy and others do not.
    fn is_trivial(&self, rows: &[Row], block: usize) -> bool {
        matches!(self.members[block][..], [row] if !rows[row].weights().entries().is_empty())
    }

    fn tableau(&self, rows: &[Row], block: usize) -> Option<Tableau> {
        Tableau::new(&self.members[block].iter().map(|row| rows[*row].clone()).collect::<Vec<_>>())
    }

    /// `None` if the rows are few, or all one block.
    pub fn of(rows: &[Row]) -> Option<Blocks> {
        if rows.len() < MIN_ROWS {
            return None;
        }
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
        let (mut members, mut of_row) = (Vec::<Vec<usize>>::new(), Vec::new());
        for (row, parent) in parents.into_iter().enumerate() {
            of_row.push(if parent == row { members.len() } else { of_row[parent] });
            members.resize_with(members.len().max(of_row[row] + 1), Vec::new);
            members[of_row[row]].push(row);
        }
        of_axis.values_mut().for_each(|first| *first = of_row[*first]);
        (members.len() > 1).then_some(Blocks { members, of_row, of_axis })
    }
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
