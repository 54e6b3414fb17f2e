//! An answer on standard output, and its pictures in their files.
//!
//! The answer goes first, so that no later failure loses it.

use pta::{Answer, Error, Plot, Stopped, Valuation, Witness};
use serde::Serialize;

use crate::advice;
use crate::args::{Format, Shown, Synth};
use crate::output::{Failure, Status, print, print_json, remark, save};

/// The JSON of an answer, with a key `witness` if a run is asked for.
#[derive(Serialize)]
struct Json<'a, T> {
    #[serde(flatten)]
    answer: &'a T,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Option<&'a Witness>>,
}

pub fn exact(answer: &Answer, wants_run: bool, arguments: &Synth) -> Result<Status, Failure> {
    let shown = &arguments.shown;
    if shown.format == Format::Text {
        print(&format!("{answer}\n"))?;
    }
    let searched = if wants_run { find_run(answer, arguments) } else { Ok(None) };
    let run = searched.as_ref().ok().and_then(Option::as_ref);
    match (shown.format, run) {
        (Format::Json, _) => print_json(&Json { answer, witness: wants_run.then_some(run) })?,
        (Format::Text, Some(run)) => print(&format!("\nwitness:\n{run}\n"))?,
        (Format::Text, None) if wants_run && searched.is_ok() => print("\nwitness: none\n")?,
        (Format::Text, None) => {}
    }
    advice::on_answer(answer, arguments);
    draw(|| answer.plot(), shown)?;
    match &searched {
        Ok(Some(run)) => shown.timeline.iter().try_for_each(|path| save(path, &run.to_svg()))?,
        Ok(None) if shown.timeline.is_some() => {
            remark("warning: there is no witness, and so no timeline")
        }
        Ok(None) => {}
        Err(error @ Error::WitnessStopped(_)) => {
            remark(format_args!("stopped: the answer is exact, but {error}"));
            return Ok(Status::Stopped);
        }
        Err(error) => return Err(Failure::input(error)),
    }
    Ok(Status::Done)
}

/// Where `--fix` gives a whole valuation, the answer may say at once that it has no run.
fn find_run(answer: &Answer, arguments: &Synth) -> Result<Option<Witness>, Error> {
    let fixed: Valuation = arguments.fix.iter().cloned().collect();
    if answer.constraint().params().all(|param| fixed.get(param).is_some())
        && answer.optimum().is_none()
    {
        answer.witness_at(fixed)
    } else {
        answer.witness()
    }
}

pub fn partial(stopped: &Stopped, wants_run: bool, arguments: &Synth) -> Result<Status, Failure> {
    match arguments.shown.format {
        Format::Json => print_json(&Json { answer: stopped, witness: wants_run.then_some(None) })?,
        Format::Text => print(&format!("{stopped}\n"))?,
    }
    advice::on_stop(stopped.reason(), arguments);
    if wants_run {
        remark(
            "note: a witness comes only with an exact answer; `--first` or `--fix` may give one",
        );
    }
    draw(|| stopped.plot(), &arguments.shown)?;
    Ok(Status::Stopped)
}

fn draw(plot: impl FnOnce() -> Plot, shown: &Shown) -> Result<(), Failure> {
    let Some(path) = &shown.plot else { return Ok(()) };
    let plot = match &shown.axes {
        Some(axes) => plot().axes(&axes.0),
        None => plot(),
    };
    save(path, &plot.to_svg().map_err(Failure::input)?)
}
