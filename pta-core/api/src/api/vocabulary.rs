//! Whose names a model goes by.

use std::fmt;
use std::hash::Hash;

use crate::report::Valuation;

/// Whose names a model goes by: those that a macro generated for it, or [`Dynamic`] ones.
pub trait Vocabulary: Clone + fmt::Debug + Eq + Hash + Send + Sync + 'static {
    /// A value for each of the model's parameters.
    type Valuation;

    #[doc(hidden)]
    fn valuation(by_name: Valuation) -> Self::Valuation;
}

/// The vocabulary of a model made at run time: names are text, checked when a question is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dynamic {}

impl Vocabulary for Dynamic {
    type Valuation = Valuation;

    fn valuation(by_name: Valuation) -> Valuation {
        by_name
    }
}
