//! A model as a front end read it: names unresolved, types unchecked, every part with its site.
//!
//! A draft may have families, templates, loops and quantifiers. [`expand`] writes those out, and
//! gives a draft in which each member of a family has a declaration and a name of its own. The
//! check takes only such an *expanded* draft.

pub mod allowance;
mod decode;
mod diagnostic;
mod excerpt;
mod expand;
mod faults;
pub(crate) mod hoist;
mod message;
mod model;
mod nearest;
mod path;
pub(crate) mod redraft;
mod repeated;
pub mod sources;
mod statement;
mod term;
pub(crate) mod visit;

pub use self::diagnostic::{Diagnostic, DiagnosticKind, Lint, Severity};
pub use self::excerpt::{Annotated, Excerpt, readable};
pub(crate) use self::expand::Expander;
pub use self::expand::{Expanded, expand, expand_term};
pub use self::faults::{Allowance, Faults};
pub use self::message::{Message, ReadError};
pub use self::model::{
    Automaton, Declaration, Dimension, Draft, Edge, Function, Goal, Instance, Item, Location,
    Shape, Template, Type,
};
pub use self::nearest::{nearest, suggestion};
pub use self::path::{Path, Step};
pub use self::repeated::{Binder, Loop, Repeated};
pub(crate) use self::repeated::{Entries, Entry};
pub use self::statement::{Binding, Statement};
pub use self::term::{Call, Callee, Operator, Quantifier, Range, Term, TermKind};
use crate::network::Name;

/// A stretch of the source, in units that only the front end knows: bytes of a file, tokens of
/// a macro call. Diagnostics hand sites back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    /// The first unit.
    pub start: u32,
    /// The unit after the last.
    pub end: u32,
}

impl Site {
    /// The stretch from the start of this one to the end of `last`.
    pub fn to(self, last: Site) -> Site {
        Site { start: self.start, end: last.end }
    }
}

/// A name where it is written.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ident {
    /// The name.
    pub name: Name,
    /// Where it stands.
    pub site: Site,
}

impl Ident {
    /// A name that a writer has made, and that stands nowhere.
    pub fn unplaced(name: impl Into<Name>) -> Ident {
        Ident { name: name.into(), site: Site::default() }
    }
}
