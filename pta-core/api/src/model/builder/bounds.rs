//! Rust's ranges as the ranges of a model.

use std::fmt::Display;
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

/// Any of Rust's ranges whose ends print as constant expressions: `0..=3`, `0.5..`, `"1"..="N"`
/// or `..`.
pub trait Bounds: Ends {}

/// Out of users' reach, which seals [`Bounds`].
pub trait Ends {
    /// The start, the end, and whether the end is included.
    fn ends(&self) -> (Option<String>, Option<String>, bool);
}

macro_rules! bounds {
    ($($range:ident => |$it:ident| $ends:expr;)*) => {$(
        impl<T: Display> Bounds for $range<T> {}

        impl<T: Display> Ends for $range<T> {
            fn ends(&self) -> (Option<String>, Option<String>, bool) {
                let $it = self;
                let (start, end, inclusive): (Option<&T>, Option<&T>, bool) = $ends;
                (start.map(T::to_string), end.map(T::to_string), inclusive)
            }
        }
    )*};
}

bounds! {
    Range => |it| (Some(&it.start), Some(&it.end), false);
    RangeInclusive => |it| (Some(it.start()), Some(it.end()), true);
    RangeFrom => |it| (Some(&it.start), None, false);
    RangeTo => |it| (None, Some(&it.end), false);
    RangeToInclusive => |it| (None, Some(&it.end), true);
}

impl Bounds for RangeFull {}

impl Ends for RangeFull {
    fn ends(&self) -> (Option<String>, Option<String>, bool) {
        (None, None, false)
    }
}
