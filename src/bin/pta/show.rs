//! An answer on standard output, and its pictures in their files.
//!
//! The answer goes first, so that no later failure loses it.

use std::fmt::Display;
use std::io::{IsTerminal, stdout};

use pta::{Answer, Confirmation, Error, Plot, Query, Stopped, Valuation, Witness};
use pta_core::interrupt::{Alarm, grace};
use serde::Serialize;

use crate::advice;
use crate::args::{Format, Synth};
use crate::output::{Failure, Status, print, print_json, remark, save};

/// The JSON of an answer, with a key `witness` if a run is asked for, `confirmed` if it has been
/// checked, `warnings` if it has any, and `model_warnings` if its files have.
#[derive(Serialize)]
struct Json<'a, T> {
    #[serde(flatten)]
    answer: &'a T,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Option<&'a Witness>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    confirmed: Option<&'a Confirmation>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    model_warnings: &'a [String],
}

/// The name of an axis, and what the plot shows of it.
pub type AxisRange = (String, std::ops::RangeInclusive<pta::Rational>);

pub struct Show<'a> {
    pub arguments: &'a Synth,
    pub wants_run: bool,
    /// The ranges that are given for the axes of the plot.
    pub ranges: Vec<AxisRange>,
    /// The values of the parameters that are fixed.
    pub fixed: Valuation,
    /// What the reader has warned of.
    pub model_warnings: Vec<String>,
    /// The arrival time, if the plot is to show it too.
    pub best: Option<Query<'static>>,
    /// The time limit and Ctrl-C.
    pub alarm: Alarm,
}

impl Show<'_> {
    pub fn exact(&self, answer: &Answer) -> Result<Status, Failure> {
        let shown = &self.arguments.output;
        let wants_run = self.wants_run;
        let warnings = answer.warnings();
        if shown.format == Format::Text {
            self.print_text(answer, || answer.abridged())?;
        }
        let searched = if wants_run { self.find_run(answer) } else { Ok(None) };
        let run = searched.as_ref().ok().and_then(Option::as_ref);
        let confirmation = shown.confirm.then(|| answer.confirm()).transpose();
        let confirmed = confirmation.as_ref().ok().and_then(Option::as_ref);
        match (shown.format, run) {
            (Format::Json, _) => {
                let witness = wants_run.then_some(run);
                let model_warnings = &self.model_warnings;
                print_json(&Json { answer, witness, confirmed, warnings, model_warnings })?
            }
            (Format::Text, Some(run)) => print(&format!("\nwitness:\n{run}\n"))?,
            (Format::Text, None) if wants_run && searched.is_ok() => print("\nwitness: none\n")?,
            (Format::Text, None) => {}
        }
        warnings.iter().for_each(|warning| remark(format_args!("warning: {warning}")));
        advice::on_answer(answer, self.arguments);
        confirmation.map_err(Failure::input)?.into_iter().for_each(remark);
        let status = self.draw(|| answer.plot())?;
        match &searched {
            Ok(Some(run)) => {
                shown.timeline.iter().try_for_each(|path| save(path, &run.to_svg()))?
            }
            Ok(None) if shown.timeline.is_some() => {
                remark("warning: there is no witness, and so no timeline")
            }
            Ok(None) => {}
            Err(error @ (Error::WitnessStopped(_) | Error::NoLoop)) => {
                remark(format_args!("stopped: the answer is exact, but {error}"));
                return Ok(Status::Stopped);
            }
            Err(error) => return Err(Failure::input(error)),
        }
        Ok(status)
    }

    /// A terminal gets a long answer abridged.
    fn print_text(
        &self,
        whole: &dyn Display,
        abridged: impl FnOnce() -> Option<String>,
    ) -> Result<(), Failure> {
        let is_watched = stdout().is_terminal() && !self.arguments.output.full;
        let Some(text) = is_watched.then(abridged).flatten() else {
            return print(&format!("{whole}\n"));
        };
        print(&format!("{text}\n"))?;
        remark("note: the answer is abridged; `--full`, a pipe or `--format json` gives all of it");
        Ok(())
    }

    /// Where the fixed values are a whole valuation, the answer may say at once that it has no run.
    fn find_run(&self, answer: &Answer) -> Result<Option<Witness>, Error> {
        let fixed = self.fixed.clone();
        if answer.constraint().params().all(|param| fixed.get(param).is_some())
            && answer.optimum().is_none()
        {
            answer.witness_at(fixed)
        } else {
            answer.witness()
        }
    }

    pub fn partial(&self, stopped: &Stopped) -> Result<Status, Failure> {
        let witness = self.wants_run.then_some(None);
        match self.arguments.output.format {
            Format::Json => print_json(&Json {
                answer: stopped,
                witness,
                confirmed: None,
                warnings: &[],
                model_warnings: &self.model_warnings,
            })?,
            Format::Text => self.print_text(stopped, || stopped.abridged())?,
        }
        advice::on_stop(stopped, &self.alarm);
        if self.wants_run {
            remark(
                "note: a witness comes only with an exact answer; `--first` or `--fix` may give one",
            );
        }
        if self.arguments.output.confirm {
            remark("note: only an exact answer is confirmed");
        }
        self.draw(|| stopped.plot())?;
        Ok(Status::Stopped)
    }

    fn draw(&self, plot: impl FnOnce() -> Plot) -> Result<Status, Failure> {
        let shown = &self.arguments.output;
        let Some(path) = &shown.plot else { return Ok(Status::Done) };

        let mut status = Status::Done;
        let mut arrival = None;
        match self.best.clone().map(Query::run) {
            None => {}
            Some(Ok(best)) => arrival = best.arrival_time().cloned(),
            Some(Err(Error::Stopped(stopped))) => {
                let reason = stopped.reason();
                remark(format_args!("stopped: the plot lacks the arrival time, since {reason}"));
                status = Status::Stopped;
            }
            Some(Err(error)) => return Err(Failure::input(error)),
        }

        let draw = || {
            let plot = shown.axes.iter().fold(plot(), |plot, axes| plot.axes(&axes.0));
            let plot = self
                .ranges
                .iter()
                .fold(plot, |plot, (axis, range)| plot.range(axis, range.clone()));
            arrival.iter().fold(plot, Plot::above).to_svg()
        };
        let Ok(picture) = self.alarm.with_grace(grace::PICTURE).run(draw) else {
            remark(format_args!("stopped: there was no time left to draw `{}`", path.display()));
            return save(path, &Plot::apology()).map(|()| Status::Stopped);
        };
        save(path, &picture.map_err(Failure::input)?).map(|()| status)
    }
}
