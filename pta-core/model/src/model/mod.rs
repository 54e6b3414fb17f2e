//! A network of parametric timed automata as plain data.
//!
//! Every front end writes a [`draft::Draft`], in which things go by name. Checking it gives a
//! [`Network`], in which they go by id.

mod adjacency;
pub mod allowance;
mod builtin;
mod check;
mod classes;
mod contradictions;
mod diagnostic;
pub mod draft;
mod effects;
mod encoding;
mod evaluate;
mod expr;
mod ids;
mod nearest;
mod network;
mod operators;
mod packed;
mod predicate;
mod ranges;
pub mod simulation;
pub mod text;
mod types;
mod value;
mod var_type;

pub use adjacency::{Adjacency, propagate_backward};
pub use builtin::Builtin;
pub use check::{
    Checked, Constants, MAX_CASES, MAX_DEPTH, MAX_DIMENSIONS, NameKind, changes_a_container, check,
    check_assumption, check_guard, check_target, check_term, check_with,
};
pub use classes::{Best, Classes, Place, Role, Use, Violation, best_valuation, classes};
pub use contradictions::contradictions;
pub use diagnostic::{Diagnostic, DiagnosticKind, Lint, Severity};
pub use effects::{Cell, Effects, Write};
pub use evaluate::{Affine, Executor};
pub use expr::{Discrete, Expr, Function, Index, Label, Linear, Local, Selection, Update};
pub use ids::{
    ActionId, AutomatonId, ClockId, EdgeId, EnumId, Id, IdVec, LocationId, ParamId, VarId,
};
pub use nearest::{nearest, suggestion};
pub use network::{Automaton, Constant, Edge, Enum, Goal, Location, Network, Queue, Var};
pub use operators::{Arithmetic, Comparison, EvalError};
pub use predicate::{Atom, Conjunction, Predicate};
pub use ranges::{Interval, Ranges};
pub use types::{ActionKind, Real, Side, Unit};
pub use var_type::{Container, Layer, MAX_LAYERS, VarType};

/// The name of a model item. A member of a family carries its index: `x[0]`.
pub type Name = smol_str::SmolStr;

/// The name of the member of `family` at `indices`. With no index it is the name itself.
pub fn member_name(family: &str, indices: &[impl std::fmt::Display]) -> Name {
    if indices.is_empty() {
        return family.into();
    }
    indices.iter().fold(family.to_owned(), |name, index| format!("{name}[{index}]")).into()
}
