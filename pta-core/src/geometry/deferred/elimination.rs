//! Fourier–Motzkin elimination with no simplex between the steps.
//!
//! Each constraint knows the lifted constraints of which it is a sum. It is redundant if some of
//! those make another constraint (Chernikov, 1965), which is mostly told by counting (Imbert,
//! 1990).

use std::ops::Range;

use crate::geometry::polyhedron::{Polyhedron, Tableau};
use crate::geometry::{Dim, LinearConstraint, Operation, Vector};
use crate::interrupt::checkpoint;

/// Past this, elimination has blown up, and another way to project is tried.
const MAX_CONSTRAINTS: usize = 100_000;

/// A set of lifted constraints, or of hidden axes.
type Bits = u128;

struct Sum {
    constraint: LinearConstraint,
    parts: Bits,
    /// The hidden axes of its parts.
    touched: Bits,
}

/// Constraints that, with the `given`, describe the projection of the `lifted` inequalities; `None`
/// if there are too many on the way.
pub(super) fn projection(
    lifted: &[LinearConstraint],
    given: &[LinearConstraint],
    hidden: &Range<usize>,
) -> Option<Vec<LinearConstraint>> {
    let hidden_axes = |constraint: &LinearConstraint| -> Bits {
        let indices =
            constraint.weights().dims().filter_map(|dim| dim.index().checked_sub(hidden.start));
        indices.fold(0, |all, index| all | 1 << index)
    };
    let mut whole = Tableau::new(&[lifted, given].concat())?;
    let needed = lifted.iter().enumerate().filter(|(index, _)| !whole.drop_if_implied(*index));
    let lifted: Vec<&LinearConstraint> = needed.map(|(_, constraint)| constraint).collect();
    if lifted.len().max(hidden.len()) > Bits::BITS as usize {
        return None;
    }
    let alone = |(index, constraint): (usize, &LinearConstraint)| Sum {
        constraint: constraint.clone(),
        parts: 1 << index,
        touched: hidden_axes(constraint),
    };
    let mut sums: Vec<Sum> = lifted.into_iter().enumerate().map(alone).collect();
    let (mut known, mut cuts) = (Tableau::new(given)?, Vec::new());
    let mut finished: Vec<Bits> = Vec::new();
    while let Some(dim) = cheapest(&sums, hidden) {
        let all_parts: Vec<Bits> =
            sums.iter().map(|sum| sum.parts).chain(finished.clone()).collect();
        let [falling, rising] = [-1, 1].map(|sign: i8| {
            let has_sign = |sum: &mut Sum| {
                sum.constraint.weights().get(dim).is_some_and(|weight| weight.sign() as i8 == sign)
            };
            sums.extract_if(.., has_sign).collect::<Vec<_>>()
        });
        let axis = Vector::unit(dim);
        for (a, b) in falling.iter().flat_map(|a| rising.iter().map(move |b| (a, b))) {
            checkpoint(1);
            let (parts, touched) = (a.parts | b.parts, a.touched | b.touched);
            if parts.count_ones() > touched.count_ones() + 1 {
                continue;
            }
            let constraint = a.constraint.cancelled(&b.constraint, &axis);
            let left = hidden_axes(&constraint);
            checkpoint(all_parts.len() / 64);
            if parts.count_ones() > (touched & !left).count_ones() + 1
                || all_parts.iter().filter(|&&other| other & !parts == 0).nth(2).is_some()
            {
                continue;
            } else if left == 0 {
                finished.push(parts);
                if !constraint.follows_from(&known.minimum(constraint.weights())) {
                    cuts.push(constraint);
                }
            } else {
                sums.push(Sum { constraint, parts, touched });
            }
            if sums.len() + finished.len() > MAX_CONSTRAINTS {
                return None;
            }
        }
    }
    let steps: Vec<_> = given.iter().chain(&cuts).map(Operation::from).collect();
    Some(Polyhedron::default().apply(&steps)?.constraints().to_vec())
}

/// The hidden axis whose elimination adds the fewest constraints, if any is left.
fn cheapest(sums: &[Sum], hidden: &Range<usize>) -> Option<Dim> {
    let mut counts = vec![[0_i64; 2]; hidden.len()];
    for (dim, weight) in sums.iter().flat_map(|sum| sum.constraint.weights().entries()) {
        if let Some(index) = dim.index().checked_sub(hidden.start) {
            counts[index][usize::from(weight.sign().is_gt())] += 1;
        }
    }
    let used = hidden.clone().zip(counts).filter(|(_, counts)| *counts != [0, 0]);
    let cheapest = used.min_by_key(|(_, [falling, rising])| falling * rising - falling - rising);
    cheapest.map(|(index, _)| Dim::new(index))
}
