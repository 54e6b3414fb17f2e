//! One concrete run of those that a question seeks.
//!
//! A merged zone has no one path, so the run is not read off the search that found the answer.
//! The parameters are fixed and a second search finds a path, which then gets its delays and is
//! replayed by the simulator.

mod blocked;
mod path;
mod replay;
mod trace;
mod walk;

use self::path::{RunKind, find_lasso, find_path, find_valuation};
use self::replay::replay;
use self::trace::Values;
pub use self::trace::{Blocked, Ending, NoTrace, Trace};
use self::walk::Walk;
use super::Problem;
use super::plan::Plan;
use super::question;
use crate::explore::{Acceptance, Budget, Fault, Limits, States, Stuck};
use crate::geometry::{LinearConstraint, Vector, Zone};
use crate::number::Number;
use crate::reduce::Technique;
use crate::semantics::{RunError, Semantics};

/// A run of those that the problem's question seeks, unless there is none. The parameters that it
/// does not fix get values that allow one. With a `limit`, all must be fixed, and the question's
/// objective is at most that at the end of the run.
pub fn find_trace(
    problem: &Problem,
    limit: Option<&Number>,
    limits: &Limits,
) -> Result<Option<Trace>, NoTrace> {
    let budget = Budget::start(limits);
    budget.alarm().run(|| {
        let plan = question::plan(problem);
        let Some(values) = find_valuation(problem, &plan, limits)? else { return Ok(None) };
        let problem = &fixing(problem, &values);
        let lasso = match find_lasso(problem, &plan, &budget)? {
            RunKind::Nothing => return Ok(None),
            RunKind::Finite => None,
            RunKind::Lasso(lasso, start) => Some((lasso, start)),
        };
        let semantics = Semantics::new(plan.network.clone());
        let graph = plan.graph(problem).graph;
        let acceptance = match &lasso {
            Some((_, start)) => {
                Acceptance { end: plan.acceptance.end.clone(), ..Acceptance::reaching(start) }
            }
            None => Acceptance { cycles: None, ..plan.acceptance.clone() },
        };
        let plan =
            Plan { acceptance, objective: plan.objective.filter(|_| limit.is_some()), ..plan };
        let Some(path) = find_path(problem, &plan, limit, &budget)? else { return Ok(None) };
        let mut walk = Walk::along(&semantics, &graph, &values, &path).ok_or(NoTrace::Spurious)?;
        let (end, ending) = match lasso {
            Some((lasso, _)) => {
                let from = walk.steps_taken(problem.network.automata.len());
                (walk.round(&lasso), Ending::Loop { from, is_zeno: lasso.is_zeno })
            }
            None => finish(&semantics, problem, &plan.acceptance, &walk),
        };
        let end = match plan.objective.as_ref().zip(limit) {
            Some((objective, limit)) => {
                objective.at_most(semantics.space(), walk.position().0, &end, limit)
            }
            None => end,
        };
        let schedule = walk.back(&end).ok_or(NoTrace::Spurious)?;
        replay(problem, &graph.spec().acceptance, values, schedule, ending).map(Some)
    })?
}

fn fixing(problem: &Problem, values: &Values) -> Problem {
    problem.asking(|property| {
        property.fixed.extend(values.entries().map(|(param, value)| (param, value.clone())))
    })
}

/// The points sought at the end of a walk, and what a run to them shows.
fn finish(
    semantics: &Semantics,
    problem: &Problem,
    acceptance: &Acceptance,
    walk: &Walk<'_>,
) -> (Vec<Zone>, Ending) {
    let (space, (state, dynamics)) = (semantics.space(), walk.position());
    let by = |deadline| {
        LinearConstraint::at_most(&Vector::unit(space.time()), &(deadline * space.scale()))
    };
    let in_time = problem.property.deadline.as_ref().map(by);
    let stuck = |stuck| -> Vec<Zone> {
        let acceptance = Acceptance { stuck, ..acceptance.clone() };
        walk.delayed()
            .iter()
            .flat_map(|zone| acceptance.stuck_in(semantics, state, zone, false))
            .collect()
    };
    // Of the reasons that hold, the plainest is shown.
    let for_good = acceptance
        .stuck
        .map(|stuck| if stuck == Stuck::MaximalOrIdle { Stuck::Maximal } else { stuck });
    let dead = stuck(for_good);
    if !dead.is_empty() {
        return (dead, Ending::Deadlock { blocked: Vec::new(), time_lock: None });
    }
    let mut hits = Vec::new();
    if let Ok(visit) = acceptance.visit(semantics, state) {
        for entry in walk.entries() {
            hits.extend(visit.hits(dynamics, entry, &visit.delayed(dynamics, entry)));
        }
    }
    hits = hits.iter().filter_map(|hit| hit.keep(&in_time)).collect();
    match (&acceptance.states, acceptance.stuck) {
        (States::Reaching(_), Some(_)) if hits.is_empty() => {
            (stuck(acceptance.stuck), Ending::Idle)
        }
        (States::Reaching(_), Some(_)) => (hits, Ending::Late),
        _ => (hits, Ending::Target),
    }
}

/// A run up to an error of the model, as far as the limits allow one to be found. The search for it
/// may meet another error first, so the error is given too.
pub fn trace_to_fault(
    problem: &Problem,
    limits: &Limits,
    mut fault: Box<Fault>,
) -> (Box<Fault>, Option<Trace>) {
    let budget = Budget::start(limits);
    let plan = question::plan(problem);
    let mut problem = problem.clone();
    problem.techniques = problem.techniques.with(Technique::Lookahead, false);
    let plan =
        Plan { acceptance: Acceptance { stuck: None, cycles: None, ..plan.acceptance }, ..plan };
    let trace = budget.alarm().run(|| {
        if fault.valuation.is_none() {
            (fault, _) = path::find_fault(&problem, &plan, &budget)?;
        }
        let values = Values::from(fault.valuation.clone()?);
        let problem = &fixing(&problem, &values);
        let path;
        (fault, path) = path::find_fault(problem, &plan, &budget)?;
        let semantics = Semantics::new(plan.network.clone());
        let graph = plan.graph(problem).graph;
        let walk = Walk::along(&semantics, &graph, &values, &path)?;
        let enabling = semantics.step(walk.position().0, &fault.parts)?.enabling();
        let end: Vec<_> =
            walk.delayed().iter().filter_map(|dynamics| dynamics.keep(&enabling)).collect();
        let edges = fault.parts.iter().map(|part| part.taken());
        let edges: Vec<_> =
            edges.filter(|(id, _)| problem.network.automata.ids().any(|own| own == *id)).collect();
        if edges.is_empty() && !fault.parts.is_empty() {
            // Only the observer of a trigger moves alone.
            fault.error = RunError::in_question("trigger", fault.error.cause());
        }
        let schedule = walk.back(&end).filter(|_| !fault.parts.is_empty())?;
        replay(problem, &plan.acceptance, values, schedule, Ending::Fault(edges)).ok()
    });
    (fault, trace.ok().flatten())
}
