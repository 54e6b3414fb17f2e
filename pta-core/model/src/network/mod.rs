//! The checked form of a model, in which things go by id, with its evaluator and its effects.

mod adjacency;
mod builtin;
mod effects;
mod evaluate;
pub(crate) mod expr;
mod family;
mod ids;
mod language;
mod operators;
mod parts;
mod predicate;
mod types;
pub(crate) mod value;
pub(crate) mod var_type;

pub use adjacency::{Adjacency, propagate_backward};
pub use builtin::Builtin;
pub use effects::{Cell, Effects, Write};
pub use evaluate::{Affine, Executor};
pub use expr::{Discrete, Expr, Function, Index, Label, Linear, Local, Selection, Update};
pub use family::{Family, MemberNames, Namespace, Part, Picking, combinations, own_name};
pub use ids::{
    ActionId, AutomatonId, ClockId, EdgeId, EnumId, Id, IdVec, LocationId, ParamId, VarId,
};
pub use language::{LanguageOptions, Wording};
pub use operators::{Arithmetic, Comparison, EvalError};
pub use parts::{Automaton, Constant, Edge, Enum, Goal, Location, Network, Queue, Var};
pub use predicate::{Atom, Conjunction, Predicate};
pub use types::{ActionKind, Real, Side, Unit};
pub use var_type::{Container, Layer, MAX_LAYERS, VarType};

/// The name of a model item. A member of a family carries its index: `x[0]`.
pub type Name = smol_str::SmolStr;
