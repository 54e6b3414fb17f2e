//! What is asked, and what comes back. All numbers here are in the model's own unit.

use std::sync::Arc;

use crate::explore::{Stats, StopReason};
use crate::geometry::{Infimum, Region};
use crate::network::Network;
use crate::number::Number;
use crate::property::Property;
use crate::reduce::Techniques;

/// A property of a network.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The network.
    pub network: Arc<Network>,
    /// What is asked. It must have passed its check.
    pub property: Property,
    /// What the engine may do to save work.
    pub techniques: Techniques,
    /// Whether an exact answer to `safe` is followed by a short search for a time-lock.
    pub looks_for_time_locks: bool,
}

impl Problem {
    /// A problem on which the engine may do all that it can.
    pub fn new(network: Arc<Network>, property: Property) -> Problem {
        Problem { network, property, techniques: Techniques::default(), looks_for_time_locks: true }
    }

    /// The same problem with another property.
    pub fn asking(&self, change: impl FnOnce(&mut Property)) -> Problem {
        let mut problem = Problem { looks_for_time_locks: false, ..self.clone() };
        change(&mut problem.property);
        problem
    }
}

/// What a run of a search has proven. Parameter `i` is axis `i` of each region. Where the answer
/// is a time under each valuation, the regions have one more axis, and are closed upward in it.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The optimum, once it is proven. For a maximum, it is the infimum of the opposite.
    pub optimum: Option<Infimum>,
    /// The valuations proven to be in the answer.
    pub region: Region,
    /// What is missing, unless the answer is exact.
    pub stopped: Option<Stopped>,
    /// An ordinary valuation under which the search has found a run that it sought.
    pub example: Option<Vec<Number>>,
    /// What makes the answer suspect.
    pub warnings: Vec<String>,
    /// The work done.
    pub stats: Stats,
}

/// What a stopped search leaves open.
#[derive(Clone, Debug)]
pub struct Stopped {
    /// Why it stopped.
    pub reason: StopReason,
    /// The true answer lies within the proven valuations and these.
    pub undecided: Region,
    /// Between what the optimum lies.
    pub bounds: Bounds,
}

/// Between what an optimum lies. For a maximum, these are infima of the opposite.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// No run does better than this. `None` if no such bound is known.
    pub best_possible: Option<Infimum>,
    /// The best of the runs found. `None` if there is none yet.
    pub best_found: Option<Infimum>,
}

impl Bounds {
    /// From a bound on all that is still to be found, if anything is, and the best found.
    pub(super) fn between(frontier: Option<Infimum>, best_found: Option<Infimum>) -> Bounds {
        let possible = frontier.into_iter().chain(best_found.clone()).min();
        Bounds { best_possible: possible.filter(|bound| bound.value().is_some()), best_found }
    }

    /// The tighter of each pair of bounds.
    pub(super) fn within(self, other: Bounds) -> Bounds {
        Bounds {
            best_possible: self.best_possible.max(other.best_possible),
            best_found: self.best_found.into_iter().chain(other.best_found).min(),
        }
    }
}

/// How far a running search has come.
#[derive(Clone, Debug)]
pub struct Progress {
    /// The work done.
    pub stats: Stats,
    /// Between what the optimum lies.
    pub bounds: Bounds,
}
