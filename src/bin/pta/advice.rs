//! What an answer means, and what to try next.

use pta::{Answer, Optimum, Stopped};
use pta_api::query::Spelling;
use pta_core::interrupt::{Alarm, grace};

use crate::args::Synth;
use crate::output::remark;

/// Explains an optimum that no run attains.
pub fn on_answer(answer: &Answer, arguments: &Synth) {
    let Some(Optimum::Above(bound) | Optimum::Below(bound)) = answer.optimum() else { return };
    if arguments.slack.is_some() || answer.arrival_time().or(answer.worst_time()).is_some() {
        return;
    }
    if answer.constraint().is_empty() {
        remark(format_args!(
            "note: the empty constraint is no failure: the optimum is found, and runs come as close to \
             {bound} as you like, but each valuation stays some way off"
        ));
    }
    remark(
        "hint: no run attains the optimum; \
         `--slack 1/100` gives the valuations that come within 1/100 of it",
    );
}

/// Says why the answer is partial, and what may complete it.
pub fn on_stop(stopped: &Stopped, alarm: &Alarm) {
    let advice = stopped.advice_in(Spelling::Command, &alarm.with_grace(grace::ADVICE));
    remark(format_args!("stopped: {}, so the answer is partial\n{advice}", stopped.reason()));
}
