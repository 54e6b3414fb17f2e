//! A schedule taken step by step in the simulator, on the network without its observer.

use super::blocked::{blocked, time_lock};
use super::trace::{Ending, NoTrace, Trace, Values};
use super::walk::Schedule;
use crate::explore::{Acceptance, States};
use crate::interrupt::checkpoint;
use crate::network::Id;
use crate::semantics::Semantics;
use crate::simulation::{Concrete, JointEdges};
use crate::solve::Problem;

pub(super) fn replay(
    Problem { network, property, .. }: &Problem,
    acceptance: &Acceptance,
    values: Values,
    Schedule { clocks, steps: moves, end }: Schedule,
    mut ending: Ending,
) -> Result<Trace, NoTrace> {
    let values = values.iter().take(network.params.len()).cloned().collect();
    let start = Concrete::start(network, values, &clocks[..network.clocks.len()])
        .map_err(NoTrace::Refused)?;
    let mut state = start.clone();
    let mut steps = Vec::new();
    let mut triggered = None;
    // Each state at which the run has paused on the way, with the number of steps before it.
    let mut pauses = Vec::new();
    for (parts, time) in moves {
        checkpoint(network.automata.len() + network.clocks.len());
        state.delay(network, &(&time - &state.time)).map_err(NoTrace::Refused)?;
        if parts.is_empty() {
            pauses.push((steps.len(), state.clone()));
            continue;
        }
        if parts[0].automaton.index() >= network.automata.len() {
            let holds =
                property.trigger.as_ref().is_some_and(|trigger| state.is_in(trigger) != Ok(false));
            triggered = Some(holds.then_some(time).ok_or(NoTrace::Spurious)?);
            continue;
        }
        let edges: JointEdges = parts.iter().map(|part| part.taken()).collect();
        state.take(network, &edges).map_err(NoTrace::Refused)?;
        steps.push((edges, state.clone()));
    }
    let has_waited_in_the_end = matches!(acceptance.states, States::Ending)
        && end > state.time
        && state.is_in(&acceptance.end) == Ok(true);
    state.delay(network, &(end - &state.time)).map_err(NoTrace::Refused)?;
    let is_right = match &mut ending {
        Ending::Target => {
            property.deadline.as_ref().is_none_or(|last| state.time <= *last)
                && match acceptance.states {
                    States::Ending => !has_waited_in_the_end,
                    States::Reaching(_) | States::Passing(_) => {
                        state.is_in(if property.formula.is_some() {
                            property.target()
                        } else {
                            acceptance.target()
                        }) == Ok(true)
                    }
                }
        }
        Ending::Deadlock { blocked: edges, time_lock: cause } => {
            let semantics = Semantics::new(network.clone());
            (*edges, *cause) = (blocked(&semantics, &state), time_lock(&semantics, &state));
            state.enabled(network).is_ok_and(|steps| steps.is_empty())
        }
        Ending::Loop { from, .. } => {
            let before = from.checked_sub(1).map_or(&start, |earlier| &steps[earlier].1);
            let paused = pauses.iter().filter(|(taken, _)| *taken >= *from).map(|(_, own)| own);
            let passed =
                steps[*from..].iter().map(|(_, after)| after).chain([before]).chain(paused);
            let is_met = |target| passed.clone().any(|own| own.is_in(target) == Ok(true));
            before.discrete.locations == state.discrete.locations
                && acceptance.cycles.iter().flat_map(|cycles| &cycles.through).all(is_met)
        }
        Ending::Idle | Ending::Late | Ending::Fault(_) => true,
    };
    let breach = property.formula.as_ref().map(|formula| formula.breach(property.target()));
    if ending == Ending::Late && breach.is_some_and(|breach| state.is_in(&breach) == Ok(true)) {
        ending = Ending::Target;
    }
    is_right
        .then_some(Trace { start, steps, end: state, ending, triggered })
        .ok_or(NoTrace::Spurious)
}
