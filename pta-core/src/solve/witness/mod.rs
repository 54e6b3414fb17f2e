//! One concrete run to the target.
//!
//! A merged zone has no one path, so the run is not read off the search that found the answer.
//! The parameters are fixed and a second search finds a path, which then gets its delays.

mod schedule;

use self::schedule::{Schedule, schedule};
use super::{Options, Problem, Question, Synthesis, find_path};
use crate::explore::{Halt, Limits};
use crate::geometry::{Dim, Zone};
use crate::model::simulation::{Concrete, JointEdges, SimulationError};
use crate::model::{Id, IdVec, ParamId};
use crate::number::Number;
use crate::semantics::RunError;

/// A run that the simulator has replayed.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    /// The first state.
    pub start: Concrete,
    /// Each step with the state just after it. The last state is a target.
    pub steps: Vec<(JointEdges, Concrete)>,
}

/// Why the search for a run gave no verdict.
#[derive(Clone, Debug)]
pub enum NoTrace {
    /// It reached a limit, or met a fault of the model.
    Halt(Halt),
    /// The simulator refused the run.
    Refused(SimulationError),
    /// The path has no delays, or does not end in a target in time: a fault of the engine.
    Spurious,
}

impl<T: Into<Halt>> From<T> for NoTrace {
    fn from(halt: T) -> NoTrace {
        NoTrace::Halt(halt.into())
    }
}

/// A run that reaches the problem's target by its deadline, unless there is none. The parameters
/// that it does not fix get values that allow one. The question plays no part.
pub fn find_trace(problem: &Problem, limits: &Limits) -> Result<Option<Trace>, NoTrace> {
    let Some(params) = valuation(problem, limits)? else { return Ok(None) };
    let mut problem = problem.clone();
    problem.options.fixed.extend(params.entries().map(|(param, value)| (param, value.clone())));
    let Some(path) = find_path(&problem, limits)? else { return Ok(None) };
    let Schedule { clocks, times } = schedule(&problem, &path).ok_or(NoTrace::Spurious)?;

    let network = &problem.network;
    let start = Concrete::start(network, params, &clocks).map_err(NoTrace::Refused)?;
    let (mut state, mut steps) = (start.clone(), Vec::new());
    for (step, time) in path.iter().zip(times) {
        let edges: JointEdges = step.iter().map(|part| (part.automaton, part.edge)).collect();
        state.delay(network, &(time - &state.time)).map_err(NoTrace::Refused)?;
        state.take(network, &edges).map_err(NoTrace::Refused)?;
        steps.push((edges, state.clone()));
    }
    let in_time = problem.options.deadline.as_ref().is_none_or(|last| state.time <= *last);
    let arrived = problem.target.holds(&state.discrete).map_err(RunError::in_target)?;
    if in_time && arrived { Ok(Some(Trace { start, steps })) } else { Err(NoTrace::Spurious) }
}

/// The fixed values, and for the other parameters some under which the target is reached.
fn valuation(problem: &Problem, limits: &Limits) -> Result<Option<IdVec<ParamId, Number>>, Halt> {
    let (params, Options { fixed, .. }) = (&problem.network.params, &problem.options);
    let given = |param| fixed.iter().find(|(it, _)| *it == param).map(|(_, value)| value.clone());
    if let Some(all) = params.ids().map(given).collect() {
        return Ok(Some(all));
    }
    let options = Options { first: true, slack: None, projection: None, ..problem.options.clone() };
    let any = Problem { question: Question::Reach, options, ..problem.clone() };
    let outcome = Synthesis::new(&any)?.run(limits, &mut |_| {})?;
    let dims: Vec<Dim> = params.ids().map(|param| Dim::new(param.index())).collect();
    let least = outcome.region.pieces().map(|piece| Zone::sample(piece, &dims)).min();
    match (least, outcome.stopped) {
        (None, Some(stopped)) => Err(stopped.reason.into()),
        (least, _) => Ok(least.map(IdVec::from)),
    }
}
