//! `pta synth`

use std::mem::{ManuallyDrop, forget, take};
use std::time::Instant;

use pta::{Error, Model, Query};
use pta_core::imi::{Loaded, Mode, Question};

use crate::args::{self, Synth};
use crate::interrupt::CtrlC;
use crate::output::{Failure, Status, remark, save};
use crate::progress::{ProgressLine, print_stats};
use crate::{input, show};

pub fn run(arguments: &Synth) -> Result<Status, Failure> {
    let started = Instant::now();
    let mut loaded = input::load(&arguments.files)?;
    input::ask(&mut loaded, &arguments.asked)?;
    check_options(&loaded, arguments)?;
    let shown = &arguments.shown;
    let wants_run =
        shown.witness || shown.timeline.is_some() || loaded.property.mode == Mode::Exemplify;
    // The process is about to end, and to free a large model takes as long as many a search.
    forget(take(&mut loaded.origin.draft));
    let model = ManuallyDrop::new(Model::from_loaded(loaded));
    let reading = started.elapsed();

    let question = match arguments.asked.query {
        Some(args::Query::Arrival) => model.arrival(model.property_target()),
        _ => model.property(),
    };
    let query = configured(question, arguments);
    // Before the search, which may never end; a failure here must not cost the answer.
    let drawn =
        shown.zone_graph.iter().try_for_each(|path| save(path, &query.clone().zone_graph_dot()?));
    let (mut line, mut ctrl_c) = (ProgressLine::new(), CtrlC::catch());
    let query = query.cancel_with(ctrl_c.handle()).on_progress(|progress| {
        ctrl_c.follow(progress);
        line.show(progress);
    });
    let outcome = ManuallyDrop::new(query.run());
    drop(line);
    let (status, stats) = match &*outcome {
        Ok(answer) => (show::exact(answer, wants_run, arguments), answer.stats()),
        Err(Error::Stopped(stopped)) => {
            (show::partial(stopped, wants_run, arguments), stopped.stats())
        }
        Err(error) => return Err(Failure::input(error)),
    };
    if shown.stats {
        print_stats(stats, reading, started.elapsed());
    }
    let status = status.unwrap_or_else(Failure::report);
    drawn.map(|()| status)
}

/// Finds now the mistakes that would otherwise show only after a long search.
fn check_options(
    Loaded { network, property, .. }: &Loaded,
    arguments: &Synth,
) -> Result<(), Failure> {
    if property.target.is_none() {
        return Err(input::no_target());
    }
    for (at, (name, value)) in arguments.fix.iter().enumerate() {
        input::param(network, "--fix", name)?;
        if arguments.fix[..at].iter().any(|(other, earlier)| other == name && earlier != value) {
            return Err(Failure::usage(format!("`--fix` gives `{name}` two values")));
        }
    }
    let has_optimum = !matches!(property.question, Some(Question::Reach | Question::Safe));
    for name in arguments.shown.axes.iter().flat_map(|axes| &axes.0) {
        let param = input::param(network, "--axes", name)?;
        let is_projected = property.projection.as_ref().is_some_and(|kept| !kept.contains(&param));
        if arguments.fix.iter().any(|(fixed, _)| fixed == name) || (is_projected && !has_optimum) {
            return Err(Failure::usage(format!(
                "`{name}` is fixed or projected away, and cannot be an axis"
            )));
        }
    }
    let is_arrival = arguments.asked.query == Some(args::Query::Arrival);
    if arguments.slack.is_some() && (is_arrival || !has_optimum) {
        remark("warning: `--slack` has an effect only on min-time, min-param and max-param");
    }
    if arguments.asked.first && is_arrival {
        remark("warning: `--first` has no effect on arrival");
    }
    Ok(())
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
    query
}
