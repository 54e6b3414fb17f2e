//! Running a question, and going on with one that was stopped.

use std::sync::Arc;

use super::environment::Environment;
use super::notice::{PendingNotice, warn};
use super::{OptimumBounds, Progress, Query};
use crate::answer::stopped::Paused;
use crate::answer::{Answer, Stopped, constraint};
use crate::error::{Error, run_error};
use crate::geometry::Region;
use crate::interrupt::{Alarm, grace};
use crate::model::Model;
use crate::property::{Argument, Misfit, Signature};
use crate::report::Constraint;
use crate::solve::{self, Limits, Outcome, Problem, Synthesis};

impl<M> Query<'_, M> {
    /// Searches for the exact answer. Without a limit, the search may never end.
    ///
    /// Unless it is [`quiet`](Query::quiet), it writes a notice to standard error after ten
    /// seconds, and the answer's warnings.
    ///
    /// # Errors
    ///
    /// [`Error::Stopped`] holds what is proven if a limit was reached. [`Error::Question`] is a
    /// mistake in the question, and [`Error::Run`] one in the model that only a run shows.
    pub fn run(self) -> Result<Answer<M>, Error> {
        let problem = self.checked()?;
        let limits = self.limits()?;
        let environment = Environment::get()?;
        let Query { shared, paused, progress, is_last, is_quiet, .. } = self;
        let is_quiet = is_quiet || environment.is_quiet;
        let notice = PendingNotice::start("the search for", &problem, &limits, is_quiet);
        let mut synthesis = paused.take().unwrap_or_else(|| Synthesis::new(&problem));
        let report = &mut |state: &solve::Progress| {
            let state = Progress::new(problem.property.question, state);
            notice.iter().for_each(|notice| notice.note(&state));
            progress.iter().for_each(|callback| callback(&state));
        };
        let running = limits.started();
        let alarm = running.alarm();
        let mut outcome = synthesis
            .run(&running, report)
            .map_err(|fault| run_error(&problem, &running, fault))?;
        if outcome.stopped.is_none() {
            // A limit holds for the text too, so under one that is not left for later.
            let finish = || Answer::new(&problem, outcome, &limits).worked_out_if(alarm.is_set());
            match alarm.with_grace(grace::TEXT).run(finish) {
                Ok(mut answer) => {
                    answer.is_quiet = is_quiet;
                    if !is_quiet {
                        warn(&problem, answer.warnings());
                    }
                    if is_last {
                        std::mem::forget(synthesis)
                    } else {
                        synthesis.discard()
                    }
                    return Ok(answer);
                }
                Err(cause) => outcome = synthesis.stopped(cause.into(), &alarm),
            }
        }
        let open = outcome.stopped.clone().expect("the outcome is not exact");
        let (mut partial, undecided) = in_words(&problem, outcome, open.undecided, &alarm);
        partial.is_quiet = is_quiet;
        Err(Error::Stopped(Box::new(Stopped {
            reason: open.reason,
            bounds: OptimumBounds::new(problem.property.question, &open.bounds),
            paused: Paused::new(synthesis),
            advice: Default::default(),
            shared,
            partial,
            undecided,
            limits,
        })))
    }

    /// The limits, with the environment's time limit if there is no other.
    pub(crate) fn limits(&self) -> Result<Limits, Error> {
        let default = Environment::get()?.timeout.filter(|_| self.limits.until.is_none());
        Ok(Limits { timeout: self.limits.timeout.or(default), ..self.limits.clone() })
    }

    /// The problem, if its question has the arguments that it takes and no others.
    pub(crate) fn checked(&self) -> Result<Problem, Error> {
        let mut problem = self.problem.clone()?;
        let property = &mut problem.property;
        let signature @ Signature { name, .. } = property.question.signature();
        property.check().map_err(|misfit| {
            Error::Question(match misfit {
                Misfit::Missing(Argument::Param) => {
                    "the property names no parameter to optimise".into()
                }
                Misfit::Missing(argument) => format!("`{name}` needs a {}", argument.name()),
                Misfit::Unwanted(argument) => format!("`{name}` cannot use `{}`", argument.name()),
            })
        })?;
        if property.trigger.as_ref().is_some_and(|trigger| trigger.as_guard().is_none()) {
            return Err(Error::Question(
                "the trigger is too large once its cases are written out; use fewer `||`".into(),
            ));
        }
        property.projection.take_if(|_| !signature.uses(Argument::Projection));
        if property.pattern.is_some() {
            property.observe(Arc::make_mut(&mut problem.network));
        }
        if signature.uses(Argument::Around) {
            problem.property.around = solve::reference_point(&problem).map_err(Error::Question)?;
        }
        Ok(problem)
    }
}

/// The proven and the undecided valuations of a stopped search, with their text worked out. What
/// there is no time to put into words is called undecided.
fn in_words(
    problem: &Problem,
    outcome: Outcome,
    undecided: Region,
    alarm: &Alarm,
) -> (Answer, Constraint) {
    let axes = undecided.dims().len();
    let limits = Default::default();
    let everything = || constraint(problem, Region::universe(axes));
    let in_time = alarm.with_grace(grace::TEXT);
    let answer = |outcome| Answer::new(problem, outcome, &limits).worked_out_if(alarm.is_set());
    if let Ok(partial) = in_time.run(|| answer(outcome.clone())) {
        let undecided = in_time.run(|| constraint(problem, undecided).worked_out());
        return (partial, undecided.unwrap_or_else(|_| everything()));
    }
    let mut parts = Vec::new();
    _ = alarm.with_grace(grace::COARSE_TEXT).run(|| {
        for piece in outcome.region.pieces().filter(|_| !problem.property.question.is_a_function())
        {
            parts.push(constraint(problem, Region::unreduced(axes, [piece.clone()])).worked_out());
        }
    });
    let mut partial = answer(Outcome { region: Region::empty(axes), ..outcome });
    partial.constraint = Constraint::listing(&parts).unwrap_or(partial.constraint);
    (partial, everything())
}

impl Stopped {
    /// The question again, to go on from where the search stopped.
    ///
    /// The limit that stopped it is lifted, and the others stay; `PTA_TIMEOUT` applies anew. Set
    /// new limits before `run`; any other option changes the question, and the search starts
    /// afresh. For an answer with a macro's types, use [`Model::resume`].
    pub fn resume(&self) -> Query<'static> {
        self.query()
    }

    fn query<M>(&self) -> Query<'static, M> {
        let mut limits = self.limits.clone();
        limits.lift(self.reason);
        let problem = Ok(self.partial.problem.clone());
        let mut query = Query::resuming(&self.shared, problem, limits, self.paused.clone());
        query.is_quiet = self.partial.is_quiet;
        query
    }
}

impl<M> Model<M> {
    /// Like [`Stopped::resume`], for a search of this model, with this model's types.
    pub fn resume(&self, stopped: &Stopped) -> Query<'static, M> {
        let mut query = stopped.query();
        if !Arc::ptr_eq(&self.shared, &stopped.shared) {
            query.problem = Err(Error::Question("the stopped search is of another model".into()));
        }
        query
    }
}
