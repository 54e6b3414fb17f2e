//! Whose names a model goes by.

use std::fmt;
use std::hash::Hash;

use crate::report::{Point, Valuation};

/// Whose names a model goes by: those that a macro generated for it, or [`Dynamic`] ones.
pub trait Vocabulary: Clone + fmt::Debug + Eq + Hash + Send + Sync + 'static {
    /// A value for each of the model's parameters.
    type Valuation;

    /// A valuation with each value as a [`Value`](crate::report::Value), which compares with
    /// numbers.
    type Point;

    #[doc(hidden)]
    fn valuation(by_name: Valuation) -> Self::Valuation;

    #[doc(hidden)]
    fn point(by_name: Valuation) -> Self::Point;
}

/// The vocabulary of a model made at run time: names are text, checked when a question is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dynamic {}

impl Vocabulary for Dynamic {
    type Valuation = Valuation;
    type Point = Point;

    fn valuation(by_name: Valuation) -> Valuation {
        by_name
    }

    fn point(by_name: Valuation) -> Point {
        Point::new(&by_name)
    }
}
