//! What is asked, and what comes back. All numbers here are in the model's own unit.

use std::sync::Arc;

use crate::explore::{Stats, StopReason};
use crate::geometry::{Infimum, Region};
use crate::model::{Expr, Network, ParamId};
use crate::number::Number;
use crate::reduce::Techniques;

/// A question about a target in a network.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The network.
    pub network: Arc<Network>,
    /// The states in question.
    pub target: Expr,
    /// What is asked of them.
    pub question: Question,
    /// What narrows the question or its answer.
    pub options: Options,
}

/// What can be asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Under which valuations does some run reach the target?
    Reach,
    /// Under which does none?
    Safe,
    /// How soon can it be reached, and under which valuations?
    MinTime,
    /// How small can a parameter be while it is reached?
    MinParam(ParamId),
    /// How large?
    MaxParam(ParamId),
    /// By what times can it be reached under each valuation? The regions of the outcome have one
    /// more axis, for the time, and are closed upward in it.
    Arrival,
}

/// What narrows a question or its answer.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether any part of the constraint will do.
    pub first: bool,
    /// How far from the optimum a valuation may be; not negative.
    pub slack: Option<Number>,
    /// The time by which a run must reach the target to count.
    pub deadline: Option<Number>,
    /// Parameters with the only values that they may take.
    pub fixed: Vec<(ParamId, Number)>,
    /// For `Reach` and `Safe`, the parameters that the answer keeps.
    pub projection: Option<Vec<ParamId>>,
    /// What the engine may do to save work.
    pub techniques: Techniques,
}

/// What a run of a search has proven. Parameter `i` is axis `i` of each region.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The optimum, once it is proven. For a maximum, it is the infimum of the opposite.
    pub optimum: Option<Infimum>,
    /// The valuations proven to be in the answer.
    pub region: Region,
    /// What is missing, unless the answer is exact.
    pub stopped: Option<Stopped>,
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
