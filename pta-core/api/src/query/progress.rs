//! What is known while a search is under way.

use std::fmt;

use crate::answer::optimum;
use crate::property::Question;
use crate::report::Optimum;
use crate::solve::{self, Stats};

/// How far a running search has come.
///
/// ```
#[doc = kettle!()]
/// kettle.reach(Water::Served).on_progress(|progress| println!("{progress}")).run()?;
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The work done so far.
    pub stats: Stats,
    /// Between what the optimum lies.
    pub bounds: OptimumBounds,
}

impl Progress {
    pub(crate) fn new(question: Question, progress: &solve::Progress) -> Progress {
        Progress { stats: progress.stats, bounds: OptimumBounds::new(question, &progress.bounds) }
    }
}

/// Between what an optimum lies. A question without an optimum has neither bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OptimumBounds {
    /// No run does better than this, if such a bound is known.
    pub best_possible: Option<Optimum>,
    /// The best of the runs found, if there is one.
    pub best_found: Option<Optimum>,
}

impl OptimumBounds {
    pub(crate) fn new(question: Question, bounds: &solve::Bounds) -> OptimumBounds {
        let [best_possible, best_found] = [&bounds.best_possible, &bounds.best_found]
            .map(|bound| bound.as_ref().map(|bound| optimum(question, bound)));
        OptimumBounds { best_possible, best_found }
    }
}

/// `best possible 350, best found 405`
impl fmt::Display for OptimumBounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.best_possible {
            Some(bound) => write!(f, "best possible {bound}, ")?,
            None => f.write_str("no bound known, ")?,
        }
        match &self.best_found {
            Some(bound) => write!(f, "best found {bound}"),
            None => f.write_str("no run found"),
        }
    }
}

/// `2.5 s: 1200 states, 480/s, 31 waiting, 0.4 MiB`, and the bounds if there are any.
impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Stats { states, waiting, memory, elapsed, .. } = self.stats;
        let seconds = elapsed.as_secs_f64();
        let memory = memory as f64 / f64::from(1 << 20);
        let rate = if seconds > 0.0 { states as f64 / seconds } else { 0.0 };
        write!(
            f,
            "{seconds:.1} s: {states} states, {rate:.0}/s, {waiting} waiting, {memory:.1} MiB"
        )?;
        if self.bounds == OptimumBounds::default() {
            Ok(())
        } else {
            write!(f, "; {}", self.bounds)
        }
    }
}
