//! Opening a zone in a clock that is only ever bounded from one side.
//!
//! If a clock will only be bounded from above, a zone may take in all larger values: whatever run
//! such a point has, a point of the original zone has too, with the same delays and parameters. The
//! same goes the other way. This is the simulation behind lower and upper bounds (Behrmann, Bouyer,
//! Larsen and Pelánek, 2006), and it holds at any rates and under constraints between clocks.
//!
//! *Monotonicity* tells the sides apart in the guards and invariants. *Dominance* does so in what
//! the question reads, such as the time of which less is better.

use std::borrow::Cow;

use super::active::Active;
use super::{Guarantee, Reads};
use crate::geometry::{Dim, Operation, Vector};
use crate::semantics::Space;

/// An added point can do less than a real one, and so may be stuck.
pub(super) fn monotonicity_preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Cycles | Paths | Traces => true,
        Deadlocks => false,
    }
}
/// An added point differs from a real one only in a clock that no step reads.
pub(super) fn dominance_preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Deadlocks | Cycles | Paths | Traces => true,
    }
}

/// Up and down each clock's axis.
pub struct Openings(Vec<(Dim, [Vector; 2])>);

impl Openings {
    pub fn new(space: &Space) -> Openings {
        let ways = |dim| (dim, [Vector::unit(dim), Vector::unit(dim).negated()]);
        Openings(space.clock_dims().map(ways).collect())
    }

    /// Appends the operations that open a zone.
    pub fn push<'a>(&'a self, active: &Active, operations: &mut Vec<Operation<'a>>) {
        for (dim, [up, down]) in &self.0 {
            let Reads { from_below, from_above } = active.reads(*dim);
            if from_below != from_above {
                operations.push(Operation::Sweep(Cow::Borrowed(if from_above {
                    up
                } else {
                    down
                })));
            }
        }
    }
}
