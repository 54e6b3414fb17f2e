//! A system of constraints as independent blocks, each with a tableau of its own.
//!
//! A tableau grows with the square of its system. Many parameters have only their own bounds, and
//! so cost next to nothing here.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::simplex::Tableau;
use crate::geometry::{Dim, Infimum, LinearConstraint, Vector};
use crate::number::{Int, Number};

/// With fewer constraints, to find the blocks costs more than it saves.
const MIN_CONSTRAINTS: usize = 16;

/// Which constraints share an axis, directly or through other constraints.
#[derive(Clone, Debug)]
pub(super) struct Blocks {
    /// The indices of each block's constraints, in their order.
    members: Vec<Vec<usize>>,
    of_constraint: Vec<usize>,
    of_axis: FxHashMap<Dim, usize>,
}

pub(super) enum System<'a> {
    Whole(Tableau),
    /// A block gets its tableau when it is first needed.
    Split {
        constraints: &'a [LinearConstraint],
        blocks: Cow<'a, Blocks>,
        tableaux: FxHashMap<usize, Tableau>,
    },
}

impl<'a> System<'a> {
    /// The system of `constraints`, unless no point satisfies them.
    pub fn new(constraints: &'a [LinearConstraint]) -> Option<System<'a>> {
        let Some(blocks) = Blocks::of(constraints) else {
            return Tableau::new(constraints).map(System::Whole);
        };
        let mut tableaux = FxHashMap::default();
        for block in
            (0..blocks.members.len()).filter(|block| !blocks.is_trivial(constraints, *block))
        {
            tableaux.insert(block, blocks.tableau(constraints, block)?);
        }
        Some(System::Split { constraints, blocks: Cow::Owned(blocks), tableaux })
    }

    /// The system of constraints that some point satisfies, given their blocks.
    pub fn of_feasible(
        constraints: &'a [LinearConstraint],
        blocks: Option<&'a Blocks>,
    ) -> System<'a> {
        match blocks.map(Cow::Borrowed) {
            Some(blocks) => System::Split { constraints, blocks, tableaux: FxHashMap::default() },
            None => {
                System::Whole(Tableau::new(constraints).expect("some point satisfies the rows"))
            }
        }
    }

    /// The infimum of a weighted sum of the coordinates.
    pub fn minimum(&mut self, weights: &Vector) -> Infimum {
        let (constraints, blocks, tableaux) = match self {
            System::Whole(tableau) => return tableau.minimum(weights),
            System::Split { constraints, blocks, tableaux } => (constraints, blocks, tableaux),
        };
        let mut parts = FxHashMap::<usize, Vec<(Dim, Int)>>::default();
        for (dim, weight) in weights.entries() {
            let Some(block) = blocks.of_axis.get(dim) else { return Infimum::Unbounded };
            parts.entry(*block).or_default().push((*dim, weight.clone()));
        }
        let mut sum = Number::ZERO;
        let mut is_attained = true;
        for (block, part) in parts {
            let new = || blocks.tableau(constraints, block).expect("some point satisfies the rows");
            let least =
                tableaux.entry(block).or_insert_with(new).minimum(&part.into_iter().collect());
            let Some(value) = least.value() else { return Infimum::Unbounded };
            (sum, is_attained) = (sum + value, is_attained && least.is_attained());
        }
        Infimum::at(sum, is_attained)
    }

    /// Takes a constraint out of a [new](System::new) system if the others imply it, and tells
    /// whether they do.
    pub fn drop_if_implied(&mut self, constraint: usize) -> bool {
        match self {
            System::Whole(tableau) => tableau.drop_if_implied(constraint),
            System::Split { blocks, tableaux, .. } => {
                let block = blocks.of_constraint[constraint];
                let place = blocks.members[block].partition_point(|earlier| *earlier < constraint);
                tableaux.get_mut(&block).is_some_and(|tableau| tableau.drop_if_implied(place))
            }
        }
    }
}

impl Blocks {
    /// Whether a block is one constraint that some points satisfy and others do not.
    fn is_trivial(&self, constraints: &[LinearConstraint], block: usize) -> bool {
        matches!(self.members[block][..], [constraint] if !constraints[constraint].weights().entries().is_empty())
    }

    fn tableau(&self, constraints: &[LinearConstraint], block: usize) -> Option<Tableau> {
        Tableau::new(
            &self.members[block]
                .iter()
                .map(|constraint| constraints[*constraint].clone())
                .collect::<Vec<_>>(),
        )
    }

    /// `None` if the constraints are few, or all one block.
    pub fn of(constraints: &[LinearConstraint]) -> Option<Blocks> {
        if constraints.len() < MIN_CONSTRAINTS {
            return None;
        }
        // Union-find: each constraint points to an earlier one of its block, or to itself.
        let mut parents: Vec<usize> = (0..constraints.len()).collect();
        let root = |parents: &mut [usize], mut constraint: usize| {
            while parents[constraint] != constraint {
                parents[constraint] = parents[parents[constraint]];
                constraint = parents[constraint];
            }
            constraint
        };
        let mut of_axis = FxHashMap::default();
        for (index, constraint) in constraints.iter().enumerate() {
            for dim in constraint.weights().dims() {
                let first = *of_axis.entry(dim).or_insert(index);
                let (earlier, own) = (root(&mut parents, first), root(&mut parents, index));
                parents[earlier.max(own)] = earlier.min(own);
            }
        }
        let (mut members, mut of_constraint) = (Vec::<Vec<usize>>::new(), Vec::new());
        for (constraint, parent) in parents.into_iter().enumerate() {
            of_constraint.push(if parent == constraint {
                members.len()
            } else {
                of_constraint[parent]
            });
            members.resize_with(members.len().max(of_constraint[constraint] + 1), Vec::new);
            members[of_constraint[constraint]].push(constraint);
        }
        of_axis.values_mut().for_each(|first| *first = of_constraint[*first]);
        (members.len() > 1).then_some(Blocks { members, of_constraint, of_axis })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Relation;

    #[test]
    fn blocks_answer_as_one_tableau_does() {
        const AXES: usize = 14;
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut split = 0;
        let sum = |rng: &mut fastrand::Rng, terms: usize| -> Vector {
            let term =
                |_| (Dim::new(rng.usize(..AXES)), rng.choice([-2, -1, 1, 3]).unwrap().into());
            (0..terms).map(term).collect()
        };
        for _ in 0..300 {
            let mut constraints = Vec::new();
            for _ in 0..rng.usize(MIN_CONSTRAINTS..50) {
                let terms = rng.choice([1, 1, 1, 1, 1, 1, 2]).unwrap();
                let relation = rng.choice([Relation::NonNegative, Relation::Positive]).unwrap();
                constraints.push(LinearConstraint::of_integers(
                    sum(rng, terms),
                    rng.i64(0..9).into(),
                    relation,
                ));
            }
            let (system, tableau) = (System::new(&constraints), Tableau::new(&constraints));
            assert_eq!(system.is_some(), tableau.is_some());
            let Some((mut system, mut tableau)) = system.zip(tableau) else { continue };
            split += usize::from(matches!(system, System::Split { .. }));
            for terms in 0..4 {
                let weights = sum(rng, terms);
                assert_eq!(system.minimum(&weights), tableau.minimum(&weights));
            }
            for constraint in 0..constraints.len() {
                assert_eq!(system.drop_if_implied(constraint), tableau.drop_if_implied(constraint));
            }
        }
        assert!(split > 100);
    }
}
