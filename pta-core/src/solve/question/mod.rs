//! The questions, one to a file. Each says which runs it seeks, and which algorithm answers from
//! them. None imports another.

mod arrival;
mod avoidance;
mod cycle;
pub(super) mod deadlock;
mod inevitable;
mod leads_to;
mod max_time;
mod min_param;
mod min_time;
mod min_worst_time;
mod reach;
mod safe;
mod same_behaviour;
mod temporal;
mod valid;
mod value;
mod worst_time;

pub use self::same_behaviour::reference_point;
use super::Problem;
use super::plan::Plan;
use crate::explore::{RootedGraph, Stuck};
use crate::geometry::Region;
use crate::property::Question;

pub(super) fn plan(problem: &Problem) -> Plan {
    match problem.property.question {
        Question::Reach => reach::plan(problem),
        Question::Safe => safe::plan(problem),
        Question::Valid => valid::plan(problem),
        Question::Satisfies => unreachable!("a pattern is asked as the safety of its observer"),
        Question::Temporal => temporal::plan(problem),
        Question::SameBehaviour => same_behaviour::plan(problem),
        Question::MinTime => min_time::plan(problem),
        Question::MinParam | Question::MaxParam => min_param::plan(problem),
        Question::Arrival => arrival::plan(problem),
        Question::DeadlockFree => deadlock::plan(problem, Stuck::Deadlock),
        Question::TimelockFree => deadlock::plan(problem, Stuck::TimeLock),
        Question::Cycle => cycle::plan(problem),
        Question::Inevitable => inevitable::plan(problem),
        Question::LeadsTo => leads_to::plan(problem),
        Question::MaxTime => max_time::plan(problem),
        Question::WorstTime => worst_time::plan(problem),
        Question::MinWorstTime => min_worst_time::plan(problem),
        Question::MinValue | Question::MaxValue => value::plan(problem),
    }
}

/// The graph that a problem's question searches.
pub fn graph(problem: &Problem) -> RootedGraph {
    plan(problem).graph(problem)
}

/// The valuations that a problem asks about, in the model's own unit.
pub fn domain(problem: &Problem) -> Region {
    let rooted = graph(problem);
    let params = problem.network.params.len();
    let pieces = rooted.origins.iter().map(|origin| origin.project(|dim| dim.index() < params));
    Region::of(params, pieces).scaled(&rooted.space().unit())
}
