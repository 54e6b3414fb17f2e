//! What the expansion knows of a name.

use std::ops::Range;

use pta_model::draft::Term;
use pta_model::network::Name;

/// The indices of a family in each dimension. What is no family has no dimension.
pub type Shape = Vec<Range<usize>>;

/// A namespace.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Space {
    Value,
    Action,
    Automaton,
    /// The locations of the automaton of this name.
    Location(Name),
}

/// What a template's argument stands for.
#[derive(Clone)]
pub(super) enum Alias {
    /// A name, with its first indices.
    Name(Name, Vec<i64>),
    Value(Term),
}
