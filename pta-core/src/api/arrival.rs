//! The least time to a target under every valuation.

use super::{Answer, IntoTarget, Model, Query, Stopped};
use crate::report::ArrivalTime;
use crate::solve::Question;

impl<M> Model<M> {
    /// How soon can the target be reached under each valuation? The answer has the function as
    /// [`Answer::arrival_time`], its least value as the optimum, and the valuations that reach
    /// the target as the constraint. Many models need a [`deadline`](Query::deadline) for it to end.
    pub fn arrival(&self, target: impl IntoTarget<M>) -> Query<'static, M> {
        Query::new(self, target, Ok(Question::Arrival))
    }
}

impl<M> Answer<M> {
    /// The least time under each valuation, if the question was [`Model::arrival`].
    pub fn arrival_time(&self) -> Option<&ArrivalTime> {
        self.arrival.as_ref()
    }
}

impl Stopped {
    /// The least time under the [`proven`](Stopped::proven) valuations, if the question was
    /// [`Model::arrival`].
    pub fn proven_arrival_time(&self) -> Option<&ArrivalTime> {
        self.partial.arrival_time()
    }
}
