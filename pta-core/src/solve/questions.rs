//! Which file answers which question.

use super::plan::Plan;
use super::setting::{Setting, Task};
use super::{
    Problem, arrival, cycle, deadlock, inevitable, leads_to, max_time, min_param, min_time,
    min_worst_time, reach, safe, same_behaviour, temporal, value, worst_time,
};
use crate::explore::Stuck;
use crate::geometry::Region;
use crate::property::Question;

/// What a problem wants searched.
pub(super) fn task(problem: &Problem) -> Task {
    plan(problem).task
}

pub(super) fn plan(problem: &Problem) -> Plan {
    match problem.property.question {
        Question::Reach => reach::plan(problem),
        // Without a target, every valuation of the domain is safe.
        Question::Safe | Question::Valid => safe::plan(problem),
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

impl Setting {
    /// The setting of the problem's own question.
    pub fn of(problem: &Problem) -> Setting {
        Setting::new(problem, &task(problem))
    }
}

/// The valuations that a problem asks about, in the model's own unit.
pub fn domain(problem: &Problem) -> Region {
    let (setting, params) = (Setting::of(problem), problem.network.params.len());
    let pieces = setting.origins.iter().map(|origin| origin.project(|dim| dim.index() < params));
    Region::of(params, pieces).scaled(&setting.space().unit())
}
