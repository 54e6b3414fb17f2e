//! Whether the waiting states of a search can still add to an optimum.
//!
//! A clock that the objective measures is never extrapolated, so a loop that leads to nothing good
//! can make zones without end. Plain reachability from the waiting states only compares that clock
//! with a constant, and so can end.

use crate::explore::{Budget, GraphSpec, Halt, Keeping, Objective, Order, Search, States};
use crate::geometry::Region;
use crate::network::{Comparison, Linear, Predicate};
use crate::number::Number;

/// False if it is proven that the waiting states lead to points sought only under the `known`
/// valuations. With a `limit`, only the points count at which the term is less, or perhaps equal.
pub(super) fn can_matter(
    search: &Search,
    limit: Option<(Number, bool)>,
    known: &Region,
    budget: &Budget<'_>,
) -> Result<bool, Halt> {
    let mut spec = GraphSpec { objective: None, ..search.graph.spec().clone() };
    if let (Some(Objective::Least { term, .. }), Some((limit, is_included))) =
        (&search.graph.spec().objective, limit)
    {
        let excess = term.minus(&Linear::constant(limit / search.graph.space().scale()));
        let good =
            Predicate::comparing(excess, if is_included { Comparison::Le } else { Comparison::Lt });
        spec.acceptance.states =
            States::Passing(Predicate::all(vec![spec.acceptance.target().clone(), good]));
    }
    let order = (Order::Fair, Keeping::Nothing);
    let mut rest = Search::new(search.graph.with_spec(spec), &[], order, search.cutoff.clone())?;
    rest.take_over(search.unexplored().cloned());
    known.pieces().for_each(|piece| rest.targets.insert(piece.clone()));
    let mut matters = search.pending_targets().next().is_some();
    while !matters && rest.frontier().is_some() {
        if let Err(halt) = rest.explore(budget, |target, _, _| matters |= !known.covers(target)) {
            return halt.of_side_search().map(|()| true);
        }
    }
    Ok(matters)
}
