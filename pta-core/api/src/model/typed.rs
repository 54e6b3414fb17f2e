//! The trait of the structs that the macros generate.

use std::ops::Deref;

use super::{Model, Vocabulary};
use crate::query::{IntoParam, IntoTarget, IntoTerm, Pattern, Query};
use crate::report::Valuation;

/// A model that `pta!` or `include_imi!` made, for code that takes any of them.
///
/// It dereferences to its [`Model`], which has all further methods.
pub trait TypedModel: Vocabulary + Copy + Default + Deref<Target = Model<Self>> {
    /// See [`Model::reach`].
    fn reach(&self, target: impl IntoTarget<Self>) -> Query<'static, Self> {
        Model::reach(self, target)
    }

    /// See [`Model::safe`].
    fn safe(&self, target: impl IntoTarget<Self>) -> Query<'static, Self> {
        Model::safe(self, target)
    }

    /// See [`Model::min_time`].
    fn min_time(&self, target: impl IntoTarget<Self>) -> Query<'static, Self> {
        Model::min_time(self, target)
    }

    /// See [`Model::arrival`].
    fn arrival(&self, target: impl IntoTarget<Self>) -> Query<'static, Self> {
        Model::arrival(self, target)
    }

    /// See [`Model::min_param`].
    fn min_param(
        &self,
        target: impl IntoTarget<Self>,
        param: impl IntoParam<Self>,
    ) -> Query<'static, Self> {
        Model::min_param(self, target, param)
    }

    /// See [`Model::max_param`].
    fn max_param(
        &self,
        target: impl IntoTarget<Self>,
        param: impl IntoParam<Self>,
    ) -> Query<'static, Self> {
        Model::max_param(self, target, param)
    }

    /// See [`Model::max_time`].
    fn max_time(&self, target: impl IntoTarget<Self>) -> Query<'static, Self> {
        Model::max_time(self, target)
    }

    /// See [`Model::worst_time`].
    fn worst_time(&self, target: impl IntoTarget<Self>) -> Query<'static, Self> {
        Model::worst_time(self, target)
    }

    /// See [`Model::min_worst_time`].
    fn min_worst_time(&self, target: impl IntoTarget<Self>) -> Query<'static, Self> {
        Model::min_worst_time(self, target)
    }

    /// See [`Model::min_value`].
    fn min_value(
        &self,
        target: impl IntoTarget<Self>,
        term: impl IntoTerm<Self>,
    ) -> Query<'static, Self> {
        Model::min_value(self, target, term)
    }

    /// See [`Model::max_value`].
    fn max_value(
        &self,
        target: impl IntoTarget<Self>,
        term: impl IntoTerm<Self>,
    ) -> Query<'static, Self> {
        Model::max_value(self, target, term)
    }

    /// See [`Model::deadlock_free`].
    fn deadlock_free(&self) -> Query<'static, Self> {
        Model::deadlock_free(self)
    }

    /// See [`Model::timelock_free`].
    fn timelock_free(&self) -> Query<'static, Self> {
        Model::timelock_free(self)
    }

    /// See [`Model::cycle`].
    fn cycle(&self) -> Query<'static, Self> {
        Model::cycle(self)
    }

    /// See [`Model::inevitable`].
    fn inevitable(&self, target: impl IntoTarget<Self>) -> Query<'static, Self> {
        Model::inevitable(self, target)
    }

    /// See [`Model::satisfies`].
    fn satisfies(&self, pattern: Pattern<Self>) -> Query<'static, Self> {
        Model::satisfies(self, pattern)
    }

    /// See [`Model::same_behaviour`].
    fn same_behaviour(&self, point: impl Into<Valuation>) -> Query<'static, Self> {
        Model::same_behaviour(self, point)
    }

    /// See [`Model::leads_to`].
    fn leads_to(
        &self,
        trigger: impl IntoTarget<Self>,
        target: impl IntoTarget<Self>,
    ) -> Query<'static, Self> {
        Model::leads_to(self, trigger, target)
    }
}
