//! What to try next.

use pta::{Answer, StopReason};
use pta_core::property::{Argument, Question};

use crate::args::Synth;
use crate::output::remark;

/// Suggests a slack where no run attains the optimum.
pub fn on_answer(answer: &Answer, arguments: &Synth) {
    let is_open = answer.optimum().is_some_and(|it| it.value().is_some() && !it.is_attained());
    if is_open
        && arguments.slack.is_none()
        && answer.arrival_time().or(answer.worst_time()).is_none()
    {
        remark(
            "hint: no run attains the optimum; \
             `--slack 1/100` gives the valuations that come within 1/100 of it",
        );
    }
}

/// Says why the answer is partial, and what may complete it.
pub fn on_stop(reason: StopReason, question: Question, arguments: &Synth) {
    let limit = match reason {
        StopReason::Timeout => Some("raise `--timeout`"),
        StopReason::MaxStates => Some("raise `--max-states`"),
        StopReason::MaxMemory => Some("raise `--max-memory`"),
        _ => None,
    };
    let remedies = [
        limit,
        arguments.search.no_reductions.then_some("leave out `--no-reductions`"),
        Some("bound a parameter with `--assume`, or give it one value with `--fix P=Q`"),
        (arguments.deadline.is_none() && question.signature().uses(Argument::Deadline))
            .then_some("set a deadline with `--deadline Q`"),
        Some(
            "use a decidable class (`pta check` tells): `--first` ends on an L/U model for reach and min-time",
        ),
    ];
    let remedies: String = remedies.iter().flatten().map(|it| format!("\n  - {it}")).collect();
    remark(format!(
        "stopped: {reason}, so the answer is partial. Some searches never end; it may help to{remedies}"
    ));
}
