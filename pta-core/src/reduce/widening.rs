//! Widening with landmarks (Halbwachs, 1993): a search that is sure to run out of zones.
//!
//! Once a discrete state has had its share of zones, a new one is joined with the stored one that
//! is most like it, and each facet that either crosses is dropped. This adds points that no run
//! reaches, so such a search can only prove that the target is out of reach.

use super::{Guarantee, SoundTechniques, Technique};
use crate::geometry::{Antichain, LinearConstraint, Subsumption, Zone};
use crate::network::Network;
use crate::number::Number;
use crate::semantics::Space;
use crate::sorting;

/// Widening serves to prove that the waiting states reach nothing new.
pub(super) fn preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability => true,
        Deadlocks | Cycles | Paths | Traces => false,
    }
}

/// Trying more would cost more than the rest of a step.
const MAX_LANDMARKS: usize = 400;
/// The stored zones among which the most alike is sought.
const MAX_COMPARED: usize = 32;
/// Up to so many times the share, a join also takes facets from the new zone.
const GENEROUS: u32 = 4;

/// When and how zones are widened.
pub struct Widening {
    delay: u32,
    /// Constraints that a widened zone keeps if they hold, whether or not they were facets.
    landmarks: Vec<LinearConstraint>,
}

impl Widening {
    /// The landmarks are the `given` constraints, the order of the clocks, and the network's
    /// constraints. `None` unless the technique is among the `techniques`.
    pub fn new(
        (network, space): (&Network, &Space),
        techniques: SoundTechniques,
        given: &[LinearConstraint],
        delay: u32,
    ) -> Option<Widening> {
        if !techniques.has(Technique::Widening) {
            return None;
        }
        let atoms = network.conditions().flat_map(|condition| &condition.atoms);
        let tested = atoms
            .filter_map(|atom| space.fixed_constraint(atom))
            .flat_map(|constraint| constraint.halves());
        let mut tested: Vec<LinearConstraint> =
            tested.flat_map(|constraint| [constraint.complement(), constraint]).collect();
        sorting::sort(&mut tested);
        tested.dedup();
        let signs = space.clock_dims().map(|x| LinearConstraint::at_least(x, &Number::ZERO));
        let orders = space.clock_dims().flat_map(|x| {
            space
                .clock_dims()
                .filter(move |y| x < *y)
                .map(move |y| LinearConstraint::equating(x, y))
        });
        let landmarks = given.iter().cloned().chain(signs).chain(tested).chain(orders);
        Some(Widening { delay, landmarks: landmarks.take(MAX_LANDMARKS).collect() })
    }

    /// What to store in place of the zone that comes after `earlier` ones.
    pub(crate) fn apply<T>(&self, stored: &Antichain<T>, zone: Zone, earlier: u32) -> Zone {
        if earlier < self.delay || stored.candidates(&zone, Subsumption::Inclusion).is_none() {
            return zone;
        }
        let recent = stored.entries().iter().rev().take(MAX_COMPARED).map(|(old, _)| old);
        let Some(old) = recent.min_by_key(|old| old.facets_crossed_by(&zone)) else { return zone };
        let own = (earlier / GENEROUS < self.delay).then(|| zone.constraints());
        old.widened(
            &zone,
            own.iter().flat_map(|constraints| constraints.iter()).chain(&self.landmarks),
        )
    }
}
