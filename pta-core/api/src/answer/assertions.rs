//! What a test asserts of an answer. A failure shows a valuation and the run that goes with it.

use std::time::Duration;

use super::Answer;
use crate::error::Error;
use crate::report::{Constraint, Length, Valuation};

/// A test that has failed must not hang while it looks for the run.
const PATIENCE: Duration = Duration::from_secs(10);
const PROJECTED: &str = "a projected answer speaks of only some values of the other parameters; ask without the projection";

impl<M> Answer<M> {
    /// Asserts that the constraint holds under every valuation that was asked about: those that the
    /// model allows, under the question's `fix` and `assume`.
    ///
    /// ```
    #[doc = kettle!()]
    /// kettle.safe(Water::Dry).assume("cutoff <= 8").run()?.assert_everywhere();
    /// # Ok::<(), pta::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If it does not, with a valuation outside it and the counter-example's run. Also if there is
    /// no valuation at all, or if the answer is projected.
    #[track_caller]
    pub fn assert_everywhere(&self) {
        assert!(self.problem.property.projection.is_none(), "{PROJECTED}");
        let Some(point) = self.inhabited_domain().difference(self.constraint()).ordinary_sample()
        else {
            return;
        };
        if let Err(error) = self.holds_at(&point) {
            panic!("{error}");
        }
        let claim = self.claim();
        let set = self.constraint().text(Length::Abridged);
        panic!("{claim} does not hold everywhere, only when:\n{set}\n{}", self.failure_at(&point));
    }

    /// Asserts that the constraint is empty.
    ///
    /// ```
    #[doc = kettle!()]
    /// kettle.reach(Water::Boiled).deadline(2).run()?.assert_nowhere();
    /// # Ok::<(), pta::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If it is not, with a valuation in it and, where the question is about one, the run. Also if
    /// the question was about no valuation at all, or has an optimum that none attains.
    #[track_caller]
    pub fn assert_nowhere(&self) {
        self.inhabited_domain();
        let Some(point) = self.constraint().ordinary_sample() else {
            // The constraint is also empty where no valuation attains the optimum.
            let Some(optimum) = self.optimum() else { return };
            panic!("the target is reached, and the optimum is {optimum}; assert on `optimum()`");
        };
        let claim = self.claim();
        let set = self.constraint().text(Length::Abridged);
        let run = self.run_at(&point).unwrap_or_else(|| format!("for example with {point}"));
        panic!("{claim} should hold nowhere, but does when:\n{set}\n{run}");
    }

    /// Asserts that the constraint holds under a valuation, such as the model's `settings()`.
    ///
    /// ```
    #[doc = kettle!()]
    /// kettle.safe(Water::Dry).run()?.assert_at([("heat", 4), ("cutoff", 6)]);
    /// # Ok::<(), pta::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If it does not, with what the valuation breaks, what would do, and the counter-example's
    /// run. Also where [`holds_at`](Answer::holds_at) gives an error, and if the answer is
    /// projected.
    #[track_caller]
    pub fn assert_at(&self, valuation: impl Into<Valuation>) {
        let valuation = valuation.into();
        assert!(self.problem.property.projection.is_none(), "{PROJECTED}");
        if !matches!(self.holds_at(&valuation), Ok(true)) {
            panic!("{}", self.failure_at(&valuation));
        }
    }

    /// The valuations asked about. Without any, every assertion would hold for no reason.
    #[track_caller]
    fn inhabited_domain(&self) -> Constraint {
        let domain = self.domain();
        assert!(!domain.is_empty(), "there is nothing to assert: {}", self.warnings().join("; "));
        domain
    }

    fn claim(&self) -> String {
        format!("`{}` of `{}`", self.meaning(), self.problem.network.name)
    }

    /// Why a valuation is not one of the constraint's.
    fn failure_at(&self, valuation: &Valuation) -> String {
        match self.margins(valuation) {
            Err(Error::Outside(reasons)) => {
                self.run_at(valuation).into_iter().fold(reasons, |all, run| all + "\n" + &run)
            }
            Err(error) => error.to_string(),
            Ok(_) => unreachable!("the valuation is outside"),
        }
    }

    fn run_at(&self, valuation: &Valuation) -> Option<String> {
        match self.witness_within(valuation, PATIENCE) {
            Ok(run) => run.map(|run| format!("a run that shows it:\n{run}")),
            Err(error) => Some(format!("there is no run to show with {valuation}: {error}")),
        }
    }
}
