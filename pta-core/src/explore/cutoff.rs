//! What a question tells the search: which states come first, and which no longer matter.

use super::{State, ZoneGraph};
use crate::geometry::{Dim, Infimum, LinearConstraint, Relation, Vector, Zone};
use crate::number::Number;

/// Which waiting state comes next. Each order but `Dive` gives some turns to the fair one, so that
/// every waiting point is expanded in the end.
#[derive(Clone, Debug)]
pub enum Order {
    /// The one with the fewest steps, taken and still to go.
    Fair,
    /// Mostly the newest.
    DepthFirst,
    /// Always the newest. This one is not fair, and suits only a search that may be given up.
    Dive,
    /// Mostly the one with the least value of this sum, which no step lowers.
    BestFirst(Vector),
    /// Mostly the one with the least value of the graph's objective, which must only grow.
    CheapestFirst,
    /// Mostly the one with the least time, over its valuations, to which runs in it can wait.
    DueFirst,
}

/// The part of the graph that can still change the answer.
#[derive(Clone, Debug, Default)]
pub struct Cutoff {
    /// Constraints that no run comes to satisfy once it has failed them. Points that fail one do
    /// not matter.
    pub bounds: Vec<LinearConstraint>,
    /// Nor do states whose bound is this or worse.
    pub beyond: Option<Infimum>,
    /// Nor do valuations under which the infimum on this axis lies above this value.
    pub approaching: Option<(Dim, Number)>,
}

impl Order {
    /// No run through a state does better than this.
    pub(super) fn bound(&self, state: &State, graph: &ZoneGraph) -> Infimum {
        match (self, &graph.spec().objective) {
            (Order::BestFirst(sum), _) if sum.get(graph.space().time()).is_some() => {
                state.zone.minimum(sum).max(state.earliest.clone())
            }
            (Order::BestFirst(sum), _) => state.zone.minimum(sum),
            (Order::CheapestFirst, Some(objective)) => {
                objective.least(graph.space(), &state.discrete.unpack(graph.network()), &state.zone)
            }
            (Order::DueFirst, _) => due(&state.zone, graph.space().time()),
            (Order::Fair | Order::DepthFirst | Order::Dive | Order::CheapestFirst, _) => {
                Infimum::Unbounded
            }
        }
    }
}

/// The least value over the parameters of the greatest time. That time is the least of the zone's
/// upper bounds, so each of those can be minimised alone.
fn due(zone: &Zone, time: Dim) -> Infimum {
    let timed = zone.project(|dim| dim <= time);
    let constraints = timed.constraints();
    let valuations = timed.project(|dim| dim < time);
    let ceilings = constraints.iter().flat_map(LinearConstraint::halves);
    let ceilings = ceilings.filter(|constraint| {
        constraint.weights().get(time).is_some_and(|weight| weight.sign().is_lt())
    });
    let least = |constraint: LinearConstraint| {
        Some(
            valuations
                .keep([&constraint.with_relation(Relation::Zero)])?
                .minimum(&Vector::unit(time)),
        )
    };
    ceilings.filter_map(least).min().unwrap_or(Infimum::Unbounded)
}

impl Cutoff {
    pub(super) fn admits(&self, bound: &Infimum) -> bool {
        self.beyond.as_ref().is_none_or(|beyond| bound < beyond)
            && self.approaching.as_ref().is_none_or(|(_, limit)| bound.value() <= Some(limit))
    }
}
