//! What a user asks: a question with its options, ready to run.

pub(crate) mod advice;
mod decide;
pub mod environment;
pub(crate) mod notice;
mod pattern;
mod progress;
mod questions;
mod run;
pub(crate) mod target;

pub use self::advice::Spelling;
pub use self::decide::{LU, OneClock};
pub use self::pattern::{IntoAction, Pattern};
pub use self::progress::{OptimumBounds, Progress};
pub use self::target::{IntoParam, IntoTarget, IntoTerm, Target};
use std::fmt;
use std::marker::PhantomData;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::answer::stopped::Paused;
use crate::error::Error;
use crate::model::Dynamic;
use crate::model::names::{Mistake, Shared, param_id};
use crate::property::{Mode, Property, Signature};
use crate::report::IntoAmount;
use crate::solve::{Cancel, Limits, Problem, Technique, Techniques};

pub(crate) type Callback<'a> = Arc<dyn Fn(&Progress) + Send + Sync + 'a>;

/// A question about the model `M`. Chain its options, then [`run`](Query::run) it.
///
/// A mistake in a name or an option is reported by `run`. `'a` is what the progress callback
/// borrows.
///
/// ```
#[doc = kettle!()]
/// use std::time::Duration;
///
/// let query = kettle.min_time(Water::Served).fix(Param::heat, 4.5).timeout(Duration::from_secs(60));
/// assert_eq!(query.run()?.optimum().unwrap(), 4.5);
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "a question does nothing until it is `run()`"]
pub struct Query<'a, M = Dynamic> {
    pub(crate) shared: Arc<Shared>,
    pub(crate) problem: Result<Problem, Error>,
    pub(crate) limits: Limits,
    /// The search to go on with, if this resumes one.
    pub(crate) paused: Paused,
    pub(crate) progress: Option<Callback<'a>>,
    /// Whether the process is about to end, so that the search need not be freed.
    pub(crate) is_last: bool,
    pub(crate) is_quiet: bool,
    vocabulary: PhantomData<fn() -> M>,
}

impl<'a, M> Query<'a, M> {
    pub(crate) fn new(shared: &Arc<Shared>, property: Property) -> Self {
        let problem = Problem::new(shared.network.clone(), property);
        let problem = shared.breakage.clone().map_or(Ok(problem), |cause| Err(Error::Model(cause)));
        Query::resuming(shared, problem, Limits::default(), Paused::default())
    }

    pub(crate) fn resuming(
        shared: &Arc<Shared>,
        problem: Result<Problem, Error>,
        limits: Limits,
        paused: Paused,
    ) -> Self {
        Query {
            shared: shared.clone(),
            problem,
            limits,
            paused,
            progress: None,
            is_last: false,
            is_quiet: false,
            vocabulary: PhantomData,
        }
    }

    /// Changes the problem, which makes an earlier search useless.
    fn changing(
        mut self,
        change: impl FnOnce(&Shared, &mut Problem) -> Result<(), Mistake>,
    ) -> Self {
        self.problem = self
            .problem
            .and_then(|mut problem| Ok(change(&self.shared, &mut problem).map(|()| problem)?));
        self.paused = Paused::default();
        self
    }

    pub(crate) fn asking(
        self,
        change: impl FnOnce(&Shared, &mut Property) -> Result<(), Mistake>,
    ) -> Self {
        self.changing(|shared, problem| change(shared, &mut problem.property))
    }

    fn with(self, change: impl FnOnce(&mut Problem)) -> Self {
        self.changing(|_, problem| {
            change(problem);
            Ok(())
        })
    }

    pub(crate) fn about(self, target: impl IntoTarget<M>) -> Self {
        self.asking(|shared, property| {
            shared.predicate(&target.into_target().tree).map(|target| property.targets.push(target))
        })
    }

    /// Refuses an option that adds a target, unless it is one for this question.
    fn only_with(self, option: &str) -> Self {
        self.asking(|_, property| {
            let Signature { name, target_option, .. } = property.question.signature();
            if target_option != Some(option) {
                return Err(Mistake(format!("`{name}` cannot use `{option}`")));
            }
            Ok(())
        })
    }

    /// For `deadlock_free` and `timelock_free`: a run ends as soon as the target holds, so that
    /// state is no deadlock. Given again, either target ends it.
    pub fn until(self, target: impl IntoTarget<M>) -> Self {
        let query = self.only_with("until").about(target);
        query.with(|Problem { property: Property { targets, .. }, .. }| {
            if targets.len() > 1 {
                *targets = vec![crate::network::Predicate::any(std::mem::take(targets))];
            }
        })
    }

    /// For `cycle`: the target holds again and again. Given again, each target does.
    pub fn through(self, target: impl IntoTarget<M>) -> Self {
        self.only_with("through").about(target)
    }

    /// For `inevitable` and `leads_to`: no run lets more than `bound` pass before the target holds.
    /// With a parameter as the bound, the answer tells the response time under each design.
    pub fn within(self, bound: impl IntoTerm<M>) -> Self {
        self.asking(|shared, property| {
            shared.bound(&bound.into_term()).map(|bound| property.within = Some(bound))
        })
    }

    /// A run with endlessly many steps counts only if its time grows without bound.
    pub fn non_zeno(self) -> Self {
        self.with(|problem| problem.property.non_zeno = true)
    }

    /// Waiting for ever is no run while a step stays possible. That is the meaning of IMITATOR's
    /// `AF`.
    pub fn eager(self) -> Self {
        self.with(|problem| problem.property.eager = true)
    }

    /// Asks only about the valuations that satisfy a [`Constraint`](crate::report::Constraint), or
    /// the text of one. Given again, both must hold.
    pub fn assume(self, constraint: impl fmt::Display) -> Self {
        self.asking(|shared, property| {
            shared
                .assumption(&property.assumed, &constraint.to_string())
                .map(|assumption| property.assumed.push(assumption))
        })
    }

    /// Settles for any part of the constraint. An optimum is still exact.
    pub fn first(self) -> Self {
        self.with(|problem| problem.property.mode = Mode::First)
    }

    /// Asks for the valuations that come within `slack` of the optimum. This is the useful answer
    /// where no run attains the optimum. It means nothing to `reach`, `safe` and `arrival`.
    pub fn slack(self, slack: impl IntoAmount) -> Self {
        self.asking(|shared, property| match shared.number(&slack.into_amount())? {
            slack if slack.sign().is_lt() => Err(Mistake(format!("the slack {slack} is negative"))),
            slack => {
                property.slack = Some(slack);
                Ok(())
            }
        })
    }

    /// Counts only the runs that reach the target by the time `deadline`.
    pub fn deadline(self, deadline: impl IntoAmount) -> Self {
        self.asking(|shared, property| {
            shared
                .number(&deadline.into_amount())
                .map(|deadline| property.deadline = Some(deadline))
        })
    }

    /// Allows a parameter only one value. Fixing it again replaces that value.
    pub fn fix(self, param: impl IntoParam<M>, value: impl IntoAmount) -> Self {
        self.asking(|shared, property| {
            let param = param_id(&shared.network, param)?;
            property.fixed.retain(|(fixed, _)| *fixed != param);
            property.fixed.push((param, shared.number(&value.into_amount())?));
            Ok(())
        })
    }

    /// Fixes each parameter that has a setting at that value, unless it is [`free`](Query::free).
    pub fn at_settings(self) -> Self {
        self.with(|Problem { network, property, .. }| property.fix_at_settings(network))
    }

    /// Asks about one parameter, with the others [at their settings](Query::at_settings). Given
    /// again, each is free. A value that [`fix`](Query::fix) has given to another parameter stays.
    pub fn free(self, param: impl IntoParam<M>) -> Self {
        self.asking(|shared, property| {
            property.free(&shared.network, param_id(&shared.network, param)?);
            Ok(())
        })
    }

    /// Switches inclusion and merging of states on or off. The answer is the same set either way.
    pub fn reductions(self, on: bool) -> Self {
        self.with(|Problem { techniques, .. }| {
            *techniques = techniques.with(Technique::Inclusion, on).with(Technique::Merging, on);
        })
    }

    /// Switches on or off the short search for a time-lock that follows an exact answer to `safe`.
    pub fn timelock_check(self, on: bool) -> Self {
        self.with(|problem| problem.looks_for_time_locks = on)
    }

    /// Chooses each of the engine's techniques, to measure or to test them.
    #[doc(hidden)]
    pub fn techniques(self, techniques: Techniques) -> Self {
        self.with(|problem| problem.techniques = techniques)
    }

    /// Stops the search, and that for a witness, at this moment.
    #[doc(hidden)]
    pub fn stop_at(mut self, moment: Instant) -> Self {
        self.limits.until = Some(moment);
        self
    }

    /// Leaves the search's memory to the end of the process, if no other search follows.
    #[doc(hidden)]
    pub fn last(self, is_last: bool) -> Self {
        Query { is_last, ..self }
    }

    /// Uses so many threads. 0, the default, means one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.limits.threads = NonZeroUsize::new(threads);
        self
    }

    /// Stops the search after this long. `run` then returns within another second. The default is
    /// the seconds in the environment variable `PTA_TIMEOUT`, or else no limit.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.limits.timeout = Some(timeout);
        self
    }

    /// Stops the search after it has expanded so many states, counting those before a resumption.
    pub fn max_states(mut self, states: u64) -> Self {
        self.limits.max_states = Some(states);
        self
    }

    /// Stops the search when it holds so many bytes. The default is most of the free memory, which
    /// searches that run side by side share.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.limits.max_memory = Some(bytes);
        self
    }

    /// Also holds the whole process to `max_memory`, for one that does nothing else.
    #[doc(hidden)]
    pub fn measuring_the_process(mut self) -> Self {
        self.limits.measure_the_process();
        self
    }

    /// Stops the search when `handle`, or a clone of it, is cancelled.
    pub fn cancel_with(mut self, handle: &Cancel) -> Self {
        self.limits.cancel = Some(handle.clone());
        self
    }

    /// Writes nothing to standard error. Otherwise `run` writes the answer's
    /// [warnings](crate::answer::Answer::warnings) there, and a notice with advice once it has
    /// searched for ten seconds. `PTA_QUIET=1` in the environment does the same for all questions.
    pub fn quiet(self) -> Self {
        Query { is_quiet: true, ..self }
    }

    /// Calls `callback` when the search starts, and then about ten times a second.
    pub fn on_progress<'b>(self, callback: impl FnMut(&Progress) + Send + 'b) -> Query<'b, M> {
        // Clones of a query share the callback.
        let callback = Mutex::new(callback);
        let progress: Callback<'b> = Arc::new(move |progress| {
            callback.lock().unwrap_or_else(PoisonError::into_inner)(progress);
        });
        Query {
            progress: Some(progress),
            is_last: self.is_last,
            is_quiet: self.is_quiet,
            ..Query::resuming(&self.shared, self.problem, self.limits, self.paused)
        }
    }
}

impl Query<'_> {
    /// Keeps only these parameters in the constraint, as IMITATOR's `projectresult` does. It means
    /// nothing to a question that has an optimum.
    pub fn project(self, kept: impl IntoIterator<Item: IntoParam<Dynamic>>) -> Self {
        self.asking(|shared, property| {
            let kept = kept.into_iter().map(|param| param_id(&shared.network, param));
            property.projection = Some(kept.collect::<Result<_, _>>()?);
            Ok(())
        })
    }
}

impl<M> fmt::Debug for Query<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let asked = self.problem.as_ref().map(|problem| (&problem.network.name, &problem.property));
        f.debug_struct("Query").field("asked", &asked).field("limits", &self.limits).finish()
    }
}
