//! A question with its options, ready to run.

use std::fmt;
use std::marker::PhantomData;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::stopped::Paused;
use super::target::param_id;
use super::{Answer, Dynamic, Error, IntoParam, IntoTarget, Model, Progress, Stopped};
use crate::number::Number;
use crate::report::IntoRational;
use crate::solve::{
    self, Cancel, Limits, Options, Problem, Question, Synthesis, Technique, Techniques,
};

type Callback<'a> = Arc<dyn Fn(&Progress) + Send + Sync + 'a>;

/// A question about the model `M`. Chain its options, then [`run`](Query::run) it.
///
/// A mistake in a name or an option is reported by `run`. `'a` is what the progress callback borrows.
#[derive(Clone)]
#[must_use = "a question does nothing until it is `run()`"]
pub struct Query<'a, M = Dynamic> {
    pub(super) problem: Result<Problem, Error>,
    pub(super) limits: Limits,
    /// The search to go on with, if this resumes one.
    paused: Paused,
    progress: Option<Callback<'a>>,
    vocabulary: PhantomData<fn() -> M>,
}

impl<'a, M> Query<'a, M> {
    pub(super) fn new(
        model: &Model<M>,
        target: impl IntoTarget<M>,
        question: Result<Question, Error>,
    ) -> Self {
        let network = model.shared.network.clone();
        let problem = model.predicate(target).and_then(|target| {
            Ok(Problem { network, target, question: question?, options: Options::default() })
        });
        Query::resuming(problem, Limits::default(), Paused::default())
    }

    pub(super) fn resuming(
        problem: Result<Problem, Error>,
        limits: Limits,
        paused: Paused,
    ) -> Self {
        Query { problem, limits, paused, progress: None, vocabulary: PhantomData }
    }

    /// Changes what is asked, which makes an earlier search useless.
    fn asking(mut self, change: impl FnOnce(&mut Problem) -> Result<(), Error>) -> Self {
        self.problem = self.problem.and_then(|mut problem| change(&mut problem).map(|()| problem));
        self.paused = Paused::default();
        self
    }

    fn with(self, change: impl FnOnce(&mut Options)) -> Self {
        self.asking(|problem| {
            change(&mut problem.options);
            Ok(())
        })
    }

    /// Settles for any part of the constraint. An optimum is still exact.
    pub fn first(self) -> Self {
        self.with(|options| options.first = true)
    }

    /// Asks for the valuations that come within `slack` of the optimum. This is the useful answer
    /// where no run attains the optimum. It means nothing to a question without one.
    pub fn slack(self, slack: impl IntoRational) -> Self {
        let slack = number(slack);
        if slack.sign().is_lt() {
            return self.asking(|_| Err(Error::Question(format!("the slack {slack} is negative"))));
        }
        self.with(|options| options.slack = Some(slack))
    }

    /// Counts only the runs that reach the target by the time `deadline`.
    pub fn deadline(self, deadline: impl IntoRational) -> Self {
        self.with(|options| options.deadline = Some(number(deadline)))
    }

    /// Allows a parameter only one value. Fixing it again replaces that value.
    pub fn fix(self, param: impl IntoParam<M>, value: impl IntoRational) -> Self {
        self.asking(|Problem { network, options, .. }| {
            let param = param_id(network, param)?;
            options.fixed.retain(|(fixed, _)| *fixed != param);
            options.fixed.push((param, number(value)));
            Ok(())
        })
    }

    /// Switches inclusion and merging of states on or off. The answer is the same set either way.
    pub fn reductions(self, on: bool) -> Self {
        self.with(|Options { techniques, .. }| {
            *techniques = techniques.with(Technique::Inclusion, on).with(Technique::Merging, on);
        })
    }

    /// Chooses each of the engine's techniques, to measure or to test them.
    #[doc(hidden)]
    pub fn techniques(self, techniques: Techniques) -> Self {
        self.with(|options| options.techniques = techniques)
    }

    /// Uses so many threads. 0, the default, means one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.limits.threads = NonZeroUsize::new(threads);
        self
    }

    /// Stops the search after this long.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.limits.timeout = Some(timeout);
        self
    }

    /// Stops the search after it has expanded so many states, counting those before a resumption.
    pub fn max_states(mut self, states: u64) -> Self {
        self.limits.max_states = Some(states);
        self
    }

    /// Stops the search when it holds so many bytes. The default is most of the free memory.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.limits.max_memory = Some(bytes);
        self
    }

    /// Stops the search when `handle`, or a clone of it, is cancelled.
    pub fn cancel_with(mut self, handle: &Cancel) -> Self {
        self.limits.cancel = Some(handle.clone());
        self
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
            ..Query::resuming(self.problem, self.limits, self.paused)
        }
    }

    /// Searches for the exact answer. Without a limit, the search may never end.
    ///
    /// # Errors
    ///
    /// [`Error::Stopped`] holds what is proven if a limit was reached. [`Error::Question`] is a
    /// mistake in the question, and [`Error::Run`] one in the model that only a run shows.
    pub fn run(self) -> Result<Answer<M>, Error> {
        let Query { problem, limits, paused, progress, .. } = self;
        let problem = problem?;
        let mut synthesis = paused.take().map_or_else(|| Synthesis::new(&problem), Ok)?;
        let report = &mut |state: &solve::Progress| {
            if let Some(callback) = &progress {
                callback(&Progress::new(problem.question, state));
            }
        };
        let mut outcome = synthesis.run(&limits, report)?;
        if problem.question == Question::Arrival {
            outcome.settle_arrival();
        }
        match outcome.stopped.clone() {
            None => {
                synthesis.discard();
                Ok(Answer::new(problem, outcome, limits))
            }
            Some(open) => {
                let proven = Answer::new(problem, outcome, limits.clone());
                Err(Error::Stopped(Box::new(Stopped::new(proven, open, limits, synthesis))))
            }
        }
    }
}

impl Query<'_> {
    /// Keeps only these parameters in the constraint of `reach` or `safe`, as IMITATOR's
    /// `projectresult` does. It means nothing to the other questions.
    pub fn project(self, kept: impl IntoIterator<Item: IntoParam<Dynamic>>) -> Self {
        self.asking(|Problem { network, question, options, .. }| {
            let kept = kept.into_iter().map(|param| param_id(network, param));
            let kept = kept.collect::<Result<_, _>>()?;
            options.projection =
                matches!(question, Question::Reach | Question::Safe).then_some(kept);
            Ok(())
        })
    }
}

impl<M> fmt::Debug for Query<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let asked = self.problem.as_ref().map(|it| (&it.network.name, it.question, &it.options));
        f.debug_struct("Query").field("asked", &asked).field("limits", &self.limits).finish()
    }
}

fn number(value: impl IntoRational) -> Number {
    Number::from(&value.into_rational())
}
