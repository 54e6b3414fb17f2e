//! Relaxation: an easier network, which reaches the target wherever the real one does.
//!
//! It is made for one convex set of valuations. A parameter that only ever loosens the constraints
//! as it moves one way (Hune, Romijn, Stoelinga and Vaandrager, 2002) is pushed to the set's side,
//! and if there is none, its constraints are dropped. So are those of a parameter that only records
//! a time. Fewer free parameters make fewer zones, and often finitely many.

use super::Guarantee;
use crate::geometry::{Dim, LinearConstraint, Relation, Zone};
use crate::network::{Atom, IdVec, Network, ParamId, Predicate, Real};
use crate::semantics::Space;

/// Relaxation serves to prove that the waiting states reach nothing new.
pub(super) fn preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability => true,
        Deadlocks | Cycles | Paths | Traces => false,
    }
}

/// How a network uses a parameter.
#[derive(Clone, Copy, Default)]
struct Uses {
    /// Whether some constraint may bound it from below, and whether from above.
    bounded: (bool, bool),
    /// Whether it is compared with a clock that can fall.
    is_duration: bool,
    /// Whether the start, an update or the target reads it.
    is_pinned: bool,
}

/// The easier network for some valuations.
pub struct Relaxation {
    /// The network, unless it is the real one.
    pub network: Option<Network>,
    /// The points to search. Each of the given ones has one here that does at least as well, and
    /// that differs only on the `moved` axes.
    pub face: Zone,
    pub moved: Vec<Dim>,
}

impl Relaxation {
    pub fn none(points: &Zone) -> Relaxation {
        Relaxation { network: None, face: points.clone(), moved: Vec::new() }
    }

    /// For a set of valuations, each with times of arrival. `None` if nothing gets easier.
    pub fn new(
        network: &Network,
        space: &Space,
        target: &Predicate,
        points: &Zone,
    ) -> Option<Self> {
        let mut face = points.clone();
        let mut moved = Vec::new();
        let mut dropped = network.params.map(|_| false);
        for (param, uses) in uses(network, space, target).entries() {
            let (dim, (from_below, from_above)) = (Space::param(param), uses.bounded);
            let is_monotone = from_below != from_above;
            let is_record = from_below && from_above && !uses.is_duration;
            if uses.is_pinned || !(is_monotone || is_record) {
                continue;
            }
            let constraints = face.constraints();
            let is_in_the_way = |constraint: &&LinearConstraint| match constraint.weights().get(dim)
            {
                Some(_) if constraint.relation() == Relation::Zero => true,
                weight => weight.is_some_and(|weight| weight.sign().is_lt() == from_below),
            };
            let is_plain = |side: &LinearConstraint| {
                side.relation() == Relation::NonNegative
                    && side.weights().get(space.time()).is_none()
            };
            match constraints.iter().filter(is_in_the_way).collect::<Vec<_>>()[..] {
                [] => dropped[param] = true,
                [side] if is_monotone && is_plain(side) => {
                    face = face.keep([&side.with_relation(Relation::Zero)])?;
                    moved.push(dim);
                }
                _ => {}
            }
        }
        let network = dropped.contains(&true).then(|| without(network, &dropped));
        (network.is_some() || !moved.is_empty()).then_some(Relaxation { network, face, moved })
    }
}

fn uses(network: &Network, space: &Space, target: &Predicate) -> IdVec<ParamId, Uses> {
    let mut uses = network.params.map(|_| Uses::default());
    for atom in network.conditions().flat_map(|condition| &condition.atoms) {
        let is_duration = atom.term.clocks().any(|clock| !space.never_falls(space.clock(clock)));
        for (real, (from_below, from_above)) in atom.sides() {
            if let Real::Param(param) = real {
                uses[param].bounded.0 |= from_below;
                uses[param].bounded.1 |= from_above;
                uses[param].is_duration |= is_duration;
            }
        }
    }
    let asked = target.leaves();
    let starts = network.initial.iter().filter(|atom| atom.term.clocks().next().is_some());
    let mut terms: Vec<_> = starts.chain(&asked.atoms).map(|atom| &atom.term).collect();
    terms.extend(network.clock_writes().map(|(_, term)| term));
    for real in terms.iter().flat_map(|term| term.reals()) {
        if let Real::Param(param) = real {
            uses[param].is_pinned = true;
        }
    }
    uses
}

/// The network without the constraints on some parameters. One that may be an error stays.
fn without(network: &Network, dropped: &IdVec<ParamId, bool>) -> Network {
    let delayed = |atom: &Atom| {
        atom.term.expressions().any(|expr| expr.may_fail())
            || !atom.term.reals().any(|real| matches!(real, Real::Param(it) if dropped[it]))
    };
    let mut network = network.clone();
    for automaton in network.automata.iter_mut() {
        let guards = automaton.edges.iter_mut().flat_map(|edge| &mut edge.guard);
        let invariants = automaton.locations.iter_mut().map(|location| &mut location.invariant);
        guards.chain(invariants).for_each(|condition| condition.atoms.retain(delayed));
    }
    network
}
