//! `pta synth`

use std::mem::{ManuallyDrop, forget, take};
use std::time::Instant;

use pta::{Error, Model, Query, StopReason};
use pta_core::imi::Question;

use crate::args::{self, Synth};
use crate::interrupt::on_ctrl_c;
use crate::output::{Failure, Status, remark, save};
use crate::progress::{ProgressLine, print_stats};
use crate::{input, show};

pub fn run(arguments: &Synth) -> Result<Status, Failure> {
    let started = Instant::now();
    let mut loaded = input::load(&arguments.files)?;
    input::ask(&mut loaded, &arguments.asked)?;
    if loaded.property.target.is_none() {
        return Err(input::no_target());
    }
    for (name, _) in &arguments.fix {
        input::param(&loaded.network, "--fix", name)?;
    }
    show::check_axes(&loaded.network, arguments)?;
    let has_optimum = !matches!(loaded.property.question, Some(Question::Reach | Question::Safe));
    if arguments.slack.is_some() && !has_optimum {
        remark("warning: `--slack` has an effect only on a question with an optimum");
    }
    // The process is about to end, and to free a large model takes as long as many a search.
    forget(take(&mut loaded.origin.draft));
    let model = ManuallyDrop::new(Model::from_loaded(loaded));
    let reading = started.elapsed();

    let is_arrival = arguments.asked.query == Some(args::Query::Arrival);
    let query = if is_arrival { model.arrival(model.property_target()) } else { model.property() };
    let query = configured(query, arguments);
    if let Some(path) = &arguments.shown.zone_graph {
        save(path, &query.clone().zone_graph_dot()?)?;
    }
    let mut line = ProgressLine::new();
    let query = query.on_progress(|progress| line.show(progress));
    let outcome = ManuallyDrop::new(query.run());
    drop(line);
    let (status, stats) = match &*outcome {
        Ok(answer) => {
            let status = show::exact(answer, arguments)?;
            let is_open =
                answer.optimum().is_some_and(|it| it.value().is_some() && !it.is_attained());
            if is_open && has_optimum && arguments.slack.is_none() {
                remark(
                    "hint: no run attains the optimum; `--slack 1/100` gives the valuations that come within 1/100 of it",
                );
            }
            (status, answer.stats())
        }
        Err(Error::Stopped(stopped)) => {
            show::partial(stopped, arguments)?;
            advise(stopped.reason(), arguments);
            (Status::Stopped, stopped.stats())
        }
        Err(error) => return Err(Failure::input(error)),
    };
    if arguments.shown.stats {
        print_stats(stats, reading, started.elapsed());
    }
    Ok(status)
}

fn configured(mut query: Query<'static>, arguments: &Synth) -> Query<'static> {
    let Synth { slack, deadline, fix, search, .. } = arguments;
    if let Some(slack) = slack {
        query = query.slack(slack.clone());
    }
    if let Some(deadline) = deadline {
        query = query.deadline(deadline.clone());
    }
    for (param, value) in fix {
        query = query.fix(param, value.clone());
    }
    if search.no_reductions {
        query = query.reductions(false);
    }
    if let Some(threads) = search.threads {
        query = query.threads(threads.get());
    }
    if let Some(timeout) = search.timeout {
        query = query.timeout(timeout);
    }
    if let Some(states) = search.max_states {
        query = query.max_states(states);
    }
    if let Some(bytes) = search.max_memory {
        query = query.max_memory(bytes);
    }
    query.cancel_with(&on_ctrl_c())
}

/// Says why the answer is partial, and what may complete it.
fn advise(reason: StopReason, arguments: &Synth) {
    let limit = match reason {
        StopReason::Timeout => Some("raise `--timeout`"),
        StopReason::MaxStates => Some("raise `--max-states`"),
        StopReason::MaxMemory => Some("raise `--max-memory`"),
        _ => None,
    };
    let remedies = [
        limit,
        arguments.search.no_reductions.then_some("leave out `--no-reductions`"),
        Some("bound a parameter in `init`, or give it one value with `--fix P=Q`"),
        arguments.deadline.is_none().then_some("set a deadline with `--deadline Q`"),
        Some(
            "use a decidable class (`pta check` tells): `--first` ends on an L/U model for reach and min-time",
        ),
    ];
    let remedies: String = remedies.iter().flatten().map(|it| format!("\n  - {it}")).collect();
    remark(format!(
        "stopped: {reason}, so the answer is partial. Some searches never end; it may help to{remedies}"
    ));
}
