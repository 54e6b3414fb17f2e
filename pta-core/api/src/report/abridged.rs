//! Sets and functions with too many pieces to read.

use std::fmt;

use super::text::write_joined;
use super::{ArrivalTime, Constraint};
use crate::syntax::interval;

/// More pieces than this do not fit on a screen.
const MAX_PIECES: usize = 24;
const FIRST_PIECES: usize = 8;

/// How much of a text to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    /// All of it.
    Whole,
    /// Of many pieces, only their number, each parameter's range and the first few.
    Abridged,
}

impl Length {
    /// Whether it leaves out some of so many pieces.
    pub(crate) fn cuts(self, pieces: usize) -> bool {
        self == Length::Abridged && pieces > MAX_PIECES
    }
}

impl Constraint {
    pub(crate) fn text(&self, length: Length) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            if length.cuts(self.pieces().len()) {
                write_abridged(f, self, self.params(), self.pieces(), "\n|| ")
            } else {
                write!(f, "{self}")
            }
        })
    }
}

impl ArrivalTime {
    pub(crate) fn text(&self, length: Length) -> impl fmt::Display {
        fmt::from_fn(move |f| match self.optimum().filter(|_| length.cuts(self.pieces().len())) {
            Some(least) => {
                writeln!(f, "least: {least}")?;
                write_abridged(f, self.reached(), self.params(), self.pieces(), "\n")
            }
            None => write!(f, "{self}"),
        })
    }
}

fn write_abridged<'a>(
    f: &mut fmt::Formatter<'_>,
    set: &Constraint,
    params: impl Iterator<Item = &'a str>,
    pieces: impl ExactSizeIterator<Item: fmt::Display>,
    separator: &str,
) -> fmt::Result {
    let count = pieces.len();
    writeln!(f, "{count} pieces, within the ranges")?;
    for (name, ends) in params.filter_map(|name| Some((name, set.bounds(name)?))) {
        writeln!(f, "  {}", interval(name, &ends))?;
    }
    write_joined(f, pieces.take(FIRST_PIECES), separator, "")?;
    write!(f, "\n… and {} more pieces", count - FIRST_PIECES)
}
