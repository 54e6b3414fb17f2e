//! `pta synth`

use std::mem::ManuallyDrop;
use std::time::Instant;

use pta::{Error, Model, Query};
use pta_api::query::environment::Environment;
use pta_core::formats::Loaded;
use pta_core::interrupt::Alarm;
use pta_core::property::{Argument, Mode, Property, Question, Shape};

use crate::args::{Search, Synth};
use crate::input;
use crate::interrupt::Signals;
use crate::output::{Failure, Status, remark, save};
use crate::progress::{ProgressLine, print_stats};
use crate::show::{AxisRange, Show};

pub fn run(arguments: &Synth) -> Result<Status, Failure> {
    let started = Instant::now();
    let timeout = arguments.search.timeout.or(Environment::get().map_err(Failure::usage)?.timeout);
    let shown = &arguments.output;
    let outputs = [
        ("--zone-graph", shown.zone_graph.as_deref()),
        ("--plot", shown.plot.as_deref()),
        ("--timeline", shown.timeline.as_deref()),
    ];
    let mut loaded = input::within_memory(arguments.search.max_memory, || {
        let mut loaded = input::load(&arguments.files, &outputs, true)?;
        input::ask(&mut loaded, &arguments.asked).map(|()| loaded)
    })?;
    narrow(&mut loaded, arguments)?;
    check_options(&loaded, arguments)?;
    let wants_run =
        shown.witness || shown.timeline.is_some() || loaded.property.mode == Mode::Example;
    let best = shown.jitter.then(|| Property {
        question: Question::Arrival,
        non_zeno: false,
        ..loaded.property.clone()
    });
    let ranges = ranges(&loaded, arguments)?;
    let Loaded { network, property, .. } = &loaded;
    let fixed = property
        .fixed
        .iter()
        .map(|(param, value)| (&network.params[*param], value.to_rational()))
        .collect();
    let model_warnings = input::warnings(&loaded);
    // The process is about to end, and to free a large model takes as long as many a search.
    let model = ManuallyDrop::new(Model::from_loaded(loaded));
    let reading = started.elapsed();

    let (mut line, mut signals) = (ProgressLine::new(), Signals::catch());
    // The time limit is one for all that follows.
    let after = |share| Instant::now().checked_add(timeout? / share);
    let (until, half) = (after(1), after(2));
    let cancel = signals.handle().clone();
    let limit = |query| limited(query, &arguments.search).cancel_with(&cancel);
    let best = best.map(|best| until.into_iter().fold(limit(model.asking(best)), Query::stop_at));
    let show = Show {
        arguments,
        wants_run,
        ranges,
        fixed,
        model_warnings,
        best,
        alarm: Alarm::new(until, Some(cancel.clone())),
    };
    let query = limit(model.property());
    let by = |moment: Option<Instant>| moment.into_iter().fold(query.clone(), Query::stop_at);
    // Before the search, which may never end; a failure here must not cost the answer.
    let drawn = shown.zone_graph.iter().try_for_each(|path| {
        save(
            path,
            &shown
                .zone_graph_states
                .into_iter()
                .fold(by(half), Query::max_states)
                .zone_graph_dot()?,
        )
    });

    let query =
        by(until).last(!wants_run && !shown.jitter && !shown.confirm).on_progress(|progress| {
            signals.follow(progress);
            line.show(progress);
        });
    let outcome = ManuallyDrop::new(query.run());
    drop(line);
    let (status, stats) = match &*outcome {
        Ok(answer) => (show.exact(answer), answer.stats()),
        Err(Error::Stopped(stopped)) => (show.partial(stopped), stopped.stats()),
        Err(error) => return Err(Failure::input(error)),
    };
    if shown.stats {
        print_stats(stats, reading, started.elapsed());
    }
    let status = status.unwrap_or_else(Failure::report);
    drawn.map(|()| status)
}

/// Puts into the property the options that only this command has.
fn narrow(Loaded { network, property, .. }: &mut Loaded, arguments: &Synth) -> Result<(), Failure> {
    let number = |option, given: &Option<_>| {
        given.as_ref().map(|given| input::number(network, option, given)).transpose()
    };
    property.slack = number("--slack", &arguments.slack)?;
    property.deadline = number("--deadline", &arguments.deadline)?;
    property.check().map_err(|misfit| input::misfit(property.question, misfit))?;

    let mut fixed = Vec::new();
    input::assign(&mut fixed, network, "--fix", &arguments.fix)?;
    for name in &arguments.free {
        for param in input::params(network, "--free", name)? {
            if fixed.iter().any(|(own, _)| *own == param) {
                return Err(Failure::usage(format!(
                    "`{}` is given to both `--fix` and `--free`",
                    network.params[param]
                )));
            }
            property.free(network, param);
        }
    }
    if arguments.at_settings {
        property.fix_at_settings(network);
    }
    if (arguments.at_settings || !arguments.free.is_empty())
        && network.settings.is_empty()
        && !network.params.is_empty()
    {
        remark("warning: no parameter has a setting, so none is fixed at one");
    }
    // A value on the command line overrules a setting.
    property.fixed.retain(|(param, _)| fixed.iter().all(|(own, _)| own != param));
    property.fixed.extend(fixed);
    Ok(())
}

/// The ranges of the plot's axes, in the unit of the model.
fn ranges(Loaded { network, .. }: &Loaded, arguments: &Synth) -> Result<Vec<AxisRange>, Failure> {
    let range = |(name, [low, high]): &(String, [_; 2])| {
        let (low, high) =
            (input::number(network, "--range", low)?, input::number(network, "--range", high)?);
        if low >= high {
            return Err(Failure::usage(format!(
                "in the `--range` of `{name}`, the lower end must come first"
            )));
        }
        Ok((name.clone(), low.to_rational()..=high.to_rational()))
    };
    arguments.output.range.iter().map(range).collect()
}

/// Finds now the mistakes that would otherwise show only after a long search.
fn check_options(
    Loaded { network, property, .. }: &Loaded,
    arguments: &Synth,
) -> Result<(), Failure> {
    let signature = property.question.signature();
    let kept = property.projection.as_ref().filter(|_| signature.uses(Argument::Projection));
    for name in arguments.output.axes.iter().flat_map(|axes| &axes.0) {
        let param = input::param(network, "--axes", name)?;
        let is_projected = kept.is_some_and(|kept| !kept.contains(&param));
        if property.fixed.iter().any(|(fixed, _)| *fixed == param) || is_projected {
            return Err(Failure::usage(format!(
                "`{name}` is fixed or projected away, and cannot be an axis"
            )));
        }
    }
    let is_time = |name: &str| name == "time" && property.question.is_a_function();
    for (name, _) in arguments.output.range.iter().filter(|(name, _)| !is_time(name)) {
        let param = input::param(network, "--range", name)?;
        let is_left_out = arguments.output.axes.as_ref().is_some_and(|axes| !axes.0.contains(name));
        if is_left_out || property.fixed.iter().any(|(fixed, _)| *fixed == param) {
            return Err(Failure::usage(format!("`{name}` has a `--range`, but is no axis")));
        }
    }
    if arguments.output.jitter && signature.result != Shape::WorstTime {
        return Err(Failure::usage("`--jitter` goes with `--query worst-time`"));
    }
    if arguments.slack.is_some() && !signature.uses(Argument::Slack) {
        remark("warning: `--slack` has an effect only on a question that has one optimum");
    }
    if arguments.asked.first && property.question.is_a_function() {
        remark(format_args!(
            "warning: `--first` has no effect on {}",
            crate::values::dashed(signature.name)
        ));
    }
    Ok(())
}

fn limited(query: Query<'static>, search: &Search) -> Query<'static> {
    let query = query.reductions(!search.no_reductions).timelock_check(!search.no_timelock_check);
    // The command has its own line of progress, and its own way with warnings.
    let query = query.quiet().threads(search.threads.map_or(0, Into::into));
    let query = search.max_states.into_iter().fold(query, Query::max_states);
    search.max_memory.into_iter().fold(query, Query::max_memory).measuring_the_process()
}
