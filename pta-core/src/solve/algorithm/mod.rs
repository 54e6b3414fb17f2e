//! The algorithms. Each does a little work when it is asked to, and the portfolio decides when.

pub(super) mod buchi;
pub(super) mod existential;
mod forward;
pub(super) mod function;
pub(super) mod guarantee;
mod incumbent;
pub(super) mod inverse_method;
pub(super) mod least_param;
pub(super) mod lu;
pub(super) mod optimum;
pub(super) mod projection;
pub(super) mod undecided;
pub(super) mod universal;

use self::incumbent::Incumbent;
use self::projection::Projection;
use self::undecided::Partial;
use super::Bounds;
use crate::explore::{Budget, Halt, Order, RootedGraph, Search};
use crate::geometry::{Infimum, Region};
use crate::property::Property;

/// Sets an algorithm up.
pub(super) type Constructor = fn(&RootedGraph, &Property) -> Box<dyn Algorithm>;

/// The kinds of costly work that an algorithm may want done now and then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Review {
    /// To see whether some valuation is settled, where any part of the answer will do.
    Settled,
    /// To find the least bound that is sure to be met.
    Guarantee,
    /// To search for a reason why an optimum is unbounded, or cannot improve.
    Convergence,
}

/// The way to answer one kind of question. It works in the unit of the search's zones.
///
/// An alarm may interrupt any of these methods. They leave the algorithm fit to be called again.
pub(super) trait Algorithm: Send + Sync {
    /// The order in which it wants the states.
    fn order(&self) -> Order;

    /// The axes on which it collects valuations, if it can take those of endless runs too.
    fn projection(&self) -> Option<&Projection> {
        None
    }

    /// Whether it has its answer, whatever is left to explore.
    fn is_decided(&self, _: &mut Search) -> bool {
        false
    }

    /// Whether a state that matters is left to explore.
    fn has_states(&self, search: &mut Search) -> bool {
        search.frontier().is_some()
    }

    /// Expands the next few states.
    fn explore(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt>;

    /// The review that it wants now and then, if any.
    fn wanted_review(&self) -> Option<Review> {
        None
    }

    /// Carries that review out.
    fn review(&mut self, _: &mut Search, _: &Budget<'_>) -> Result<(), Halt> {
        Ok(())
    }

    /// Does what remains once all runs have been found.
    fn conclude(&mut self, _: &mut Search, _: &Budget<'_>) -> Result<(), Halt> {
        Ok(())
    }

    /// The valuations of the answer, once the search has ended.
    fn answer(&self, search: &Search) -> Region;

    /// What is known of them before that.
    fn partial(&self, search: &mut Search) -> Partial;

    /// The valuations that the algorithm knows to be in the answer without a look at the waiting
    /// states. It is asked when there is no time for [`Algorithm::partial`].
    fn at_hand(&self, search: &mut Search) -> Option<Region> {
        self.optimum(search).is_some().then(|| self.answer(search))
    }

    /// The best value so far, if the question has an optimum.
    fn incumbent(&self) -> Option<&Incumbent> {
        None
    }

    /// The optimum, once it is proven.
    fn optimum(&self, search: &mut Search) -> Option<Infimum> {
        self.incumbent()?.proven(search).cloned()
    }

    /// Between what it lies.
    fn bounds(&self, search: &mut Search) -> Bounds {
        Bounds::between(search.frontier(), self.incumbent().and_then(Incumbent::best).cloned())
    }
}
