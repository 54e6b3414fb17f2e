//! The syntax tree: a model as written, its families not yet expanded.

use proc_macro2::TokenStream;
use pta_model::draft::{Ident, Site};
use pta_model::formats::imi::Dialect;
use pta_model::network::{ActionKind, Arithmetic, Comparison, Name, Side, Unit};
use pta_model::number::Number;

/// All of a model that stands before its body.
#[derive(Clone, Default)]
pub struct Header {
    /// The doc comments.
    pub docs: TokenStream,
    /// The `#[cfg]` attributes, which govern every generated item.
    pub cfgs: TokenStream,
    /// The other attributes, which go on the model's struct.
    pub attributes: TokenStream,
    pub visibility: Visibility,
    pub ident: Ident,
    pub claims: Vec<Class>,
}

/// Who sees the generated items.
#[derive(Clone, Default)]
pub enum Visibility {
    #[default]
    Private,
    Public,
    /// What stands in the parentheses after `pub`, without `in`.
    Within(TokenStream),
}

/// A class of models that an author can claim.
#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Lu,
    OneClock,
}

/// `model Name<Claims> { … }`
#[derive(Default)]
pub struct Model {
    pub header: Header,
    pub unit: Option<Unit>,
    pub templates: Vec<Template>,
    pub declarations: Vec<Declaration>,
    pub assumptions: Vec<Expr>,
    pub automata: Vec<Automaton>,
    pub goals: Vec<(Declared, Expr)>,
    pub allowances: Vec<Allowance>,
    /// The names in whatever was skipped after a syntax error. Any of them may have been declared.
    pub skipped: Vec<Name>,
}

/// `#[allow(lint)]`, with the item that it stands on.
#[derive(Clone)]
pub struct Allowance {
    pub lint: Ident,
    pub scope: Site,
}

/// `include_imi!(model Name = "model.imi", "property.imiprop")`
#[derive(Default)]
pub struct Include {
    pub header: Header,
    pub model: (String, Site),
    pub property: Option<(String, Site)>,
    pub dialect: Option<Dialect>,
    pub allowances: Vec<Allowance>,
}

/// A name where it is declared. With dimensions it names a family.
#[derive(Clone, Default)]
pub struct Declared {
    pub docs: TokenStream,
    pub ident: Ident,
    pub dimensions: Vec<Binder>,
}

/// `i in 0..N`. The dimension `[N]` is the range `0..N` with no name.
#[derive(Clone)]
pub struct Binder {
    pub name: Option<Ident>,
    pub range: Range,
}

#[derive(Clone)]
pub struct Range {
    pub start: Option<Expr>,
    pub end: Option<Expr>,
    pub inclusive: bool,
    pub site: Site,
}

#[derive(Clone)]
pub struct Declaration {
    pub declared: Declared,
    pub item: Item,
}

#[derive(Clone)]
pub enum Item {
    Const(Option<Type>, Expr),
    Clock(Option<Range>),
    /// With its setting.
    Param(Option<Range>, Option<Expr>),
    Var(Type, Option<Expr>),
    Action(ActionKind),
    Enum(Vec<Ident>),
    Queue(Type, Expr),
    Function(Vec<(Ident, Type)>, Option<Type>, Vec<Statement>),
}

#[derive(Clone)]
pub enum Type {
    Bool,
    Bounded(Range),
    Int,
    Rational,
    Named(Ident),
}

/// `template Node(me) { … }`
#[derive(Clone)]
pub struct Template {
    pub formals: Vec<Ident>,
    pub body: Automaton,
}

/// `= Node(i)`
#[derive(Clone)]
pub struct Instance {
    pub template: Ident,
    pub arguments: Vec<Expr>,
    /// The template's names for them, once it has been looked up.
    pub formals: Vec<Ident>,
}

#[derive(Clone, Default)]
pub struct Automaton {
    pub declared: Declared,
    /// If given, the other parts are the template's.
    pub instance: Option<Instance>,
    /// Its own clocks and variables.
    pub declarations: Vec<Declaration>,
    pub alphabet: Option<Vec<Repeated<Path>>>,
    pub locations: Vec<Location>,
    pub edges: Vec<Repeated<Edge>>,
    /// Whether a part that may have been the initial location was skipped after a syntax error.
    pub incomplete: bool,
}

#[derive(Clone, Default)]
pub struct Location {
    pub declared: Declared,
    pub initial: bool,
    pub urgent: bool,
    pub accepting: bool,
    pub invariant: Option<Expr>,
    /// `stop x` is `rate x = 0`.
    pub rates: Vec<Repeated<Assignment>>,
}

#[derive(Clone)]
pub struct Edge {
    pub from: Path,
    pub to: Path,
    pub action: Option<Path>,
    pub guard: Option<Expr>,
    pub side: Side,
    pub updates: Vec<Statement>,
}

#[derive(Clone)]
pub enum Statement {
    /// `n += 1` is `n = n + 1`.
    Assign(Expr, Expr),
    Let {
        ident: Ident,
        is_mutable: bool,
        ty: Option<Type>,
        value: Expr,
    },
    If(Expr, [Vec<Statement>; 2]),
    For(Loop, Vec<Statement>),
    Do(Expr),
    /// An expression that ends a block without a `;`.
    Result(Expr),
}

pub type Assignment = (Path, Expr);

/// An entry of a list, or a `for` or an `if` around entries.
#[derive(Clone)]
pub enum Repeated<T> {
    One(T),
    For(Loop, Vec<Repeated<T>>),
}

/// `i in 0..N, j in 0..N if i != j`. An `if` alone is a loop without binders.
#[derive(Clone)]
pub struct Loop {
    pub binders: Vec<Binder>,
    pub filter: Option<Expr>,
}

/// A name where it is used: `x`, `x[i + 1]`.
#[derive(Clone)]
pub struct Path {
    pub ident: Ident,
    pub indices: Vec<Expr>,
    pub site: Site,
}

#[derive(Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub site: Site,
}

/// The forms of a draft's term, and those that expansion removes.
#[derive(Clone)]
pub enum ExprKind {
    Number(Number),
    Bool(bool),
    Path(Path),
    At(Box<[Path; 2]>),
    Neg(Box<Expr>),
    Not(Box<Expr>),
    All(Vec<Expr>),
    Any(Vec<Expr>),
    Compare(Comparison, Box<[Expr; 2]>),
    Chain(Box<Expr>, Vec<(Arithmetic, Expr)>),
    /// `any(i in 0..N: …)`
    Fold(Fold, Box<(Loop, Expr)>),
    /// `[3, 5, 2]`, the values of a family of constants.
    Table(Vec<Expr>),
    /// `150ms`
    Duration(Number, Unit),
    /// `{ config::PERIOD }`
    Rust(TokenStream),
    /// `next(i)`, or with what stands before the dot, `log.push(i)`.
    Call(Option<Box<Expr>>, Ident, Vec<Expr>),
    If(Box<[Expr; 3]>),
    Faulty,
}

#[derive(Clone, Copy)]
pub enum Fold {
    All,
    Any,
    Sum,
}
