//! The two classes of models, and the questions that are sure to end on them.

use super::{IntoParam, IntoTarget};
use crate::analysis::{Violation, classes};
use crate::answer::Answer;
use crate::error::Error;
use crate::model::{Dynamic, Model};

/// The class in which each parameter bounds clocks only from below or only from above.
///
/// The macros implement it wherever it holds. A [`Dynamic`] model is checked when it is asked.
#[diagnostic::on_unimplemented(
    message = "the model `{Self}` is not in the class `LU`, so this question may never end",
    label = "this needs an L/U model",
    note = "claim the class, as in `model {Self}<LU>`, to see what breaks it",
    note = "`reach` and `min_time` take any model; give them a `timeout`"
)]
pub trait LU {}

/// The class of models with at most one clock.
///
/// The macros implement it wherever it holds. A [`Dynamic`] model is checked when it is asked.
#[diagnostic::on_unimplemented(
    message = "the model `{Self}` is not in the class `OneClock`, so this question may never end",
    label = "this needs a model with one clock",
    note = "claim the class, as in `model {Self}<OneClock>`, to see what breaks it",
    note = "`reach` and `min_param` take any model; give them a `timeout`"
)]
pub trait OneClock {}

#[diagnostic::do_not_recommend]
impl LU for Dynamic {}

#[diagnostic::do_not_recommend]
impl OneClock for Dynamic {}

impl<M> Model<M> {
    /// Whether the model is in the class [`LU`].
    pub fn is_lu(&self) -> bool {
        classes(self.network()).is_lower_upper()
    }

    /// Whether the model is in the class [`OneClock`].
    pub fn is_one_clock(&self) -> bool {
        classes(self.network()).is_one_clock()
    }

    /// Does any valuation let a run reach the target? For one that does, ask `reach` with `first`.
    ///
    /// ```
    /// pta::pta! {
    ///     model Egg<LU, OneClock> {
    ///         clock x;
    ///         param boil in 3..=10;
    ///         automaton Pot { initial loc Raw; loc Done; Raw -> Done when x >= boil; }
    ///     }
    /// }
    ///
    /// assert!(Egg::new().decide_reachable(egg::Pot::Done)?);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn decide_reachable(&self, target: impl IntoTarget<M>) -> Result<bool, Error>
    where
        M: LU,
    {
        self.require("LU", &classes(self.network()).not_lower_upper)?;
        Ok(!self.reach(target).first().run()?.constraint().is_empty())
    }

    /// The least time to the target and, where it is attained, some valuations that attain it.
    ///
    /// ```
    /// pta::pta! {
    ///     model Egg<LU, OneClock> {
    ///         clock x;
    ///         param boil in 3..=10;
    ///         automaton Pot { initial loc Raw; loc Done; Raw -> Done when x >= boil; }
    ///     }
    /// }
    ///
    /// assert_eq!(Egg::new().decide_min_time(egg::Pot::Done)?.optimum().unwrap(), 3);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn decide_min_time(&self, target: impl IntoTarget<M>) -> Result<Answer<M>, Error>
    where
        M: LU,
    {
        self.require("LU", &classes(self.network()).not_lower_upper)?;
        self.min_time(target).first().run()
    }

    /// The whole answer of [`Model::reach`].
    ///
    /// ```
    #[doc = kettle!()]
    /// kettle.decide_reach(Water::Served)?.assert_at([("heat", 4), ("cutoff", 6)]);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn decide_reach(&self, target: impl IntoTarget<M>) -> Result<Answer<M>, Error>
    where
        M: OneClock,
    {
        self.require("OneClock", &classes(self.network()).not_one_clock)?;
        self.reach(target).run()
    }

    /// The whole answer of [`Model::min_param`].
    ///
    /// ```
    #[doc = kettle!()]
    /// assert_eq!(kettle.decide_min_param(Water::Served, Param::cutoff)?.optimum().unwrap(), 3);
    /// # Ok::<(), pta::Error>(())
    /// ```
    pub fn decide_min_param(
        &self,
        target: impl IntoTarget<M>,
        param: impl IntoParam<M>,
    ) -> Result<Answer<M>, Error>
    where
        M: OneClock,
    {
        self.require("OneClock", &classes(self.network()).not_one_clock)?;
        self.min_param(target, param).run()
    }

    fn require(&self, class: &str, violations: &[Violation]) -> Result<(), Error> {
        self.sound_network()?;
        let Some(violation) = violations.first() else { return Ok(()) };
        let name = self.name();
        let reason = violation.describe(self.network());
        Err(Error::Class(format!("the model `{name}` is not in the class `{class}`: {reason}")))
    }
}
