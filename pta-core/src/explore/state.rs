//! Where a step of the zone graph leads.

use crate::geometry::{Infimum, Zone};
use crate::number::Number;
use crate::semantics::{Move, Packed, RunError};

/// Names a state. Later states have greater ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StateId(pub usize);

/// A symbolic state.
#[derive(Clone, Debug)]
pub struct State {
    /// The locations and variables.
    pub discrete: Packed,
    /// The clocks and parameters, in the axes and the unit of the graph's space.
    pub zone: Zone,
    /// An estimate of the steps left to the target.
    pub distance: u32,
    /// A lower bound on the time of arrival that the zone does not show.
    pub earliest: Infimum,
}

/// Where a step leads.
#[derive(Clone, Debug)]
pub enum Reached {
    /// To a state to go on from.
    State(State),
    /// To what is sought, under these valuations. With an objective, the axis of the time holds
    /// its value and all worse ones.
    Target(Zone),
}

impl Reached {
    /// The zone of the state or of the target.
    pub fn zone(&self) -> &Zone {
        let (Reached::State(State { zone, .. }) | Reached::Target(zone)) = self;
        zone
    }

    /// About how many bytes it holds outside itself.
    pub fn heap_size(&self) -> usize {
        match self {
            Reached::State(State { discrete, zone, .. }) => discrete.heap_size() + zone.heap_size(),
            Reached::Target(zone) => zone.heap_size(),
        }
    }
}

/// An error of the model that a run meets.
#[derive(Clone, Debug)]
pub struct Fault {
    /// What goes wrong, and where.
    pub error: RunError,
    /// The move on which it does; empty at the start.
    pub parts: Move,
    /// A value for each parameter under which some run meets it, if one is known.
    pub valuation: Option<Vec<Number>>,
}
