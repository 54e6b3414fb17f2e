//! The answer on standard output, with its witness, and its pictures in files.

use pta::{Answer, Error, Plot, Stopped, Witness};
use pta_core::model::Network;

use crate::args::{Format, Shown, Synth};
use crate::input;
use crate::output::{Failure, Status, print, print_json, remark, save};

/// Refuses axes that cannot be drawn, before any time is spent on the search.
pub fn check_axes(network: &Network, Synth { shown, fix, .. }: &Synth) -> Result<(), Failure> {
    for name in &shown.axes {
        input::param(network, "--axes", name)?;
        if fix.iter().any(|(fixed, _)| fixed == name) {
            return Err(Failure::usage(format!("`{name}` is fixed, and so cannot be an axis")));
        }
    }
    match &shown.axes[..] {
        [] | [_] => Ok(()),
        [x, y] if x != y => Ok(()),
        _ => Err(Failure::usage("`--axes` takes one parameter, or two different ones")),
    }
}

pub fn exact(answer: &Answer, arguments: &Synth) -> Result<Status, Failure> {
    let Shown { format, witness: is_asked, timeline, .. } = &arguments.shown;
    if *format == Format::Text {
        print(&format!("{answer}\n"))?;
    }
    let found = if *is_asked || timeline.is_some() { answer.witness() } else { Ok(None) };
    let witness = found.as_ref().ok().and_then(Option::as_ref);
    match (format, is_asked, &found) {
        (Format::Json, true, _) => print_with_witness(answer, witness)?,
        (Format::Json, false, _) => print_json(answer)?,
        (Format::Text, true, Ok(Some(witness))) => print(&format!("\nwitness:\n{witness}\n"))?,
        (Format::Text, true, Ok(None)) => print("\nwitness: none\n")?,
        (Format::Text, ..) => {}
    }
    plot(|| answer.plot(), arguments)?;
    match (timeline, found) {
        (_, Err(error @ Error::WitnessStopped(_))) => {
            remark(format_args!("stopped: the answer is exact, but {error}"));
            return Ok(Status::Stopped);
        }
        (_, Err(error)) => return Err(error.into()),
        (Some(path), Ok(Some(witness))) => save(path, &witness.to_svg())?,
        (Some(_), Ok(None)) => remark("warning: there is no witness, and so no timeline"),
        (None, Ok(_)) => {}
    }
    Ok(Status::Done)
}

pub fn partial(stopped: &Stopped, arguments: &Synth) -> Result<(), Failure> {
    match arguments.shown.format {
        Format::Json => print_json(stopped)?,
        Format::Text => print(&format!("{stopped}\n"))?,
    }
    if arguments.shown.witness || arguments.shown.timeline.is_some() {
        remark("note: a partial answer has no witness; with `--first` the search ends sooner");
    }
    plot(|| stopped.plot(), arguments)
}

/// The answer's object with one more key. Joining the texts keeps the order of the others.
fn print_with_witness(answer: &Answer, witness: Option<&Witness>) -> Result<(), Failure> {
    let mut object = serde_json::to_string(answer).map_err(Failure::input)?;
    object.pop();
    let witness = serde_json::to_string(&witness).map_err(Failure::input)?;
    print(&format!("{object},\"witness\":{witness}}}\n"))
}

fn plot(plot: impl FnOnce() -> Plot, Synth { shown, .. }: &Synth) -> Result<(), Failure> {
    let Some(path) = &shown.plot else { return Ok(()) };
    let plot = if shown.axes.is_empty() { plot() } else { plot().axes(&shown.axes) };
    save(path, &plot.to_svg().map_err(Failure::input)?)
}
