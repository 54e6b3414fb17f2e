//! A run that the simulator has replayed, and what it shows.

use crate::explore::Halt;
use crate::network::{AutomatonId, EdgeId, IdVec, ParamId};
use crate::number::Number;
use crate::simulation::{Concrete, JointEdges, SimulationError};

/// A value for each parameter.
pub(super) type Values = IdVec<ParamId, Number>;

/// A run that the simulator has replayed.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    /// The first state.
    pub start: Concrete,
    /// Each step with the state just after it.
    pub steps: Vec<(JointEdges, Concrete)>,
    /// The last state, after the last step and perhaps a delay.
    pub end: Concrete,
    /// What the last state is.
    pub ending: Ending,
    /// The time at which the trigger holds that gets no response.
    pub triggered: Option<Number>,
}

/// How a run ends.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// In the target.
    Target,
    /// Where no step is possible, now or later.
    Deadlock {
        /// Each edge that leaves the locations.
        blocked: Vec<Blocked>,
        /// What keeps time from passing for ever, if anything does.
        time_lock: Option<String>,
    },
    /// Where it may wait for ever.
    Idle,
    /// Past the bound, without the target.
    Late,
    /// Where the steps from one on can be taken again, and again.
    Loop {
        /// The index of the first of them.
        from: usize,
        /// Whether that is possible only in bounded time.
        is_zeno: bool,
    },
    /// Just before a step that is an error of the model.
    Fault(JointEdges),
}

/// An edge that cannot be taken.
#[derive(Clone, Debug, PartialEq)]
pub struct Blocked {
    /// The automaton and its edge.
    pub edge: (AutomatonId, EdgeId),
    /// Why not.
    pub reason: String,
}

/// Why the search for a run gave no verdict.
#[derive(Clone, Debug)]
pub enum NoTrace {
    /// The run is endless, and no loop of steps was found that can be repeated.
    NoLoop,
    /// The search reached a limit, or met a fault of the model.
    Halt(Halt),
    /// The simulator refused the run.
    Refused(SimulationError),
    /// The path has no delays, or does not end as it should: a fault of the engine.
    Spurious,
}

impl<T: Into<Halt>> From<T> for NoTrace {
    fn from(halt: T) -> NoTrace {
        NoTrace::Halt(halt.into())
    }
}
