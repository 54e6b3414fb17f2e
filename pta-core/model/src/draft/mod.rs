//! A model as a front end read it: names unresolved, types unchecked, every part with its site.

pub mod allowance;
mod decode;
mod diagnostic;
mod excerpt;
pub(crate) mod message;
mod nearest;
pub mod sources;
pub(crate) mod visit;

pub use self::diagnostic::{Diagnostic, DiagnosticKind, Lint, Severity};
pub use self::excerpt::{Annotated, Excerpt, readable};
pub use self::message::{Message, ReadError};
pub use self::nearest::{nearest, suggestion};
use crate::network::{ActionKind, Arithmetic, Comparison, Name, Side, Unit, VarType};
use crate::number::Number;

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

/// An expression of any type, where it is written.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// The expression.
    pub kind: TermKind,
    /// Where it stands.
    pub site: Site,
}

/// The forms of an expression. Chains are flat, so that only brackets make a term deep.
#[derive(Clone, Debug, PartialEq)]
pub enum TermKind {
    /// A number.
    Number(Number),
    /// `true` or `false`.
    Bool(bool),
    /// A constant, clock, parameter, variable or goal.
    Name(Name),
    /// Whether an automaton (first) is in a location (second).
    At(Box<[Ident; 2]>),
    /// Whether some current location is accepting.
    Accepting,
    /// Unary minus.
    Neg(Box<Term>),
    /// Negation.
    Not(Box<Term>),
    /// Conjunction.
    All(Vec<Term>),
    /// Disjunction.
    Any(Vec<Term>),
    /// A comparison.
    Compare(Comparison, Box<[Term; 2]>),
    /// Arithmetic from left to right: a first operand, then each operator with its operand.
    /// Front ends write every `/` as [`Arithmetic::Div`]; the check tells by type where it rounds.
    Chain(Box<Term>, Vec<(Arithmetic, Term)>),
    /// An amount of a unit of time.
    Duration(Number, Unit),
    /// One of the values that the program gives when the model is made, by its position.
    Given(usize),
    /// A name, a location test or a call with `#` in place of some indices, and their values.
    Indexed(Box<Term>, Vec<Term>),
    /// A call of a function, or of a method such as `log.push`.
    Call(Box<(Name, Vec<Term>)>),
    /// A condition, the value where it holds, and the value where it does not.
    If(Box<[Term; 3]>),
    /// A part whose fault the front end has reported; it causes no further diagnostic.
    Faulty,
}

/// The names under which a [`TermKind::Call`] stands for one of IMITATOR's operators.
pub mod operator {
    /// `[a, b]`
    pub const ARRAY: &str = "[…]";
    /// `array[index]`
    pub const ITEM: &str = "…[…]";
    /// `array[index] := item`
    pub const SET: &str = "…[…] :=";
    /// A binary word, from its value and its length.
    pub const WORD: &str = "0b…";
}

impl TermKind {
    /// A call.
    pub fn call(name: &str, arguments: Vec<Term>) -> TermKind {
        TermKind::Call((name.into(), arguments).into())
    }
}

impl Term {
    /// The name and the arguments, if it is a call.
    pub fn as_call(&self) -> Option<(&str, &[Term])> {
        if let TermKind::Call(call) = &self.kind { Some((&call.0, &call.1)) } else { None }
    }

    /// Whether it, or any term inside it, passes a test.
    pub fn has(&self, test: &dyn Fn(&Term) -> bool) -> bool {
        test(self) || self.operands().into_iter().any(|operand| operand.has(test))
    }

    /// The terms directly inside this one, to be changed.
    pub fn operands_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            TermKind::Neg(operand) | TermKind::Not(operand) => vec![operand],
            TermKind::All(operands) | TermKind::Any(operands) => operands.iter_mut().collect(),
            TermKind::Compare(_, sides) => sides.iter_mut().collect(),
            TermKind::Chain(first, rest) => {
                [&mut **first].into_iter().chain(rest.iter_mut().map(|it| &mut it.1)).collect()
            }
            TermKind::Indexed(pattern, indices) => {
                [&mut **pattern].into_iter().chain(indices).collect()
            }
            TermKind::Call(call) => call.1.iter_mut().collect(),
            TermKind::If(parts) => parts.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    /// The terms directly inside this one.
    pub fn operands(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Neg(operand) | TermKind::Not(operand) => vec![operand],
            TermKind::All(operands) | TermKind::Any(operands) => operands.iter().collect(),
            TermKind::Compare(_, sides) => sides.iter().collect(),
            TermKind::Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|it| &it.1)).collect()
            }
            TermKind::Indexed(pattern, indices) => {
                [&**pattern].into_iter().chain(indices).collect()
            }
            TermKind::Call(call) => call.1.iter().collect(),
            TermKind::If(parts) => parts.iter().collect(),
            TermKind::Number(_)
            | TermKind::Bool(_)
            | TermKind::Name(_)
            | TermKind::At(_)
            | TermKind::Accepting
            | TermKind::Duration(..)
            | TermKind::Given(_)
            | TermKind::Faulty => Vec::new(),
        }
    }
}

/// An unchecked statement.
#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// An assignment to a clock, a variable or a local.
    Assign(Ident, Term),
    /// One to the member of a family whose name has `#` in place of these indices.
    AssignAt(Ident, Vec<Term>, Term),
    /// A new local, which lives to the end of its block.
    Let(Box<Binding>, Term),
    /// A condition and two blocks.
    If(Term, Box<[Vec<Statement>; 2]>),
    /// A counter, its range and a block.
    For(Box<(Ident, Range)>, Vec<Statement>),
    /// A condition, and a block to repeat while it holds.
    While(Term, Vec<Statement>),
    /// A call.
    Do(Term),
    /// A term that ends a block without a `;`: the result of a function, or else a call.
    Result(Term),
}

impl Statement {
    /// Where its value or its head stands.
    pub fn site(&self) -> Site {
        match self {
            Statement::Assign(_, term)
            | Statement::AssignAt(.., term)
            | Statement::Let(_, term)
            | Statement::If(term, _)
            | Statement::While(term, _)
            | Statement::Do(term)
            | Statement::Result(term) => term.site,
            Statement::For(head, _) => head.0.site,
        }
    }

    /// The terms and the blocks directly inside it.
    pub fn parts_mut(&mut self) -> (Vec<&mut Term>, &mut [Vec<Statement>]) {
        match self {
            Statement::Assign(_, term)
            | Statement::Let(_, term)
            | Statement::Do(term)
            | Statement::Result(term) => (vec![term], &mut []),
            Statement::AssignAt(_, indices, term) => {
                (indices.iter_mut().chain([term]).collect(), &mut [])
            }
            Statement::If(condition, blocks) => (vec![condition], &mut **blocks),
            Statement::While(condition, body) => (vec![condition], std::slice::from_mut(body)),
            Statement::For(head, body) => {
                let Range { start, end, .. } = &mut head.1;
                (start.iter_mut().chain(end).collect(), std::slice::from_mut(body))
            }
        }
    }
}

/// A local where it is declared.
#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    /// Its name.
    pub ident: Ident,
    /// Whether it may be assigned.
    pub is_mutable: bool,
    /// Its type, if one is stated.
    pub ty: Option<Type>,
}

/// An unchecked function.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// Its arguments.
    pub params: Vec<(Ident, Type)>,
    /// The type of its result, if it has one.
    pub result: Option<Type>,
    /// Its statements.
    pub body: Vec<Statement>,
}

/// An unchecked model.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    /// The model's name.
    pub name: Ident,
    /// Constants, clocks, parameters, variables and actions, in the order written.
    pub declarations: Vec<Declaration>,
    /// Linear conditions on the initial values of clocks and on the parameters.
    pub assumptions: Vec<Term>,
    /// The automata.
    pub automata: Vec<Automaton>,
    /// The named targets.
    pub goals: Vec<(Ident, Term)>,
    /// What 1 means as a time.
    pub unit: Option<Unit>,
    /// Parameters with their settings.
    pub settings: Vec<(Ident, Term)>,
    /// Whether it comes from IMITATOR's files, and so may call the built-in functions.
    pub is_imitator: bool,
}

/// A name and what it stands for. That of an automaton's own clock or variable is `Automaton::name`.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    /// The name.
    pub ident: Ident,
    /// What it stands for.
    pub item: Item,
}

/// What a declaration declares.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    /// A constant, with its type if one is stated. It may use the constants before it.
    Const(Option<Type>, Term),
    /// A clock, with the range of its initial value; `None` starts it at 0.
    Clock(Option<Range>),
    /// A parameter, with its range; `None` means at least 0.
    Param(Option<Range>),
    /// A variable with its initial value; `None` means 0 or false.
    Var(Type, Option<Term>),
    /// An action. Actions have a namespace of their own.
    Action(ActionKind),
    /// An enum with its variants.
    Enum(Vec<Ident>),
    /// A queue, with the type of its items and the most that it holds.
    Queue(Type, Term),
    /// A function.
    Function(Box<Function>),
}

impl Item {
    /// Whether it is an action of any kind.
    pub fn is_action(&self) -> bool {
        matches!(self, Item::Action(_))
    }
}

/// The type of a variable or a constant.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// True or false.
    Bool,
    /// The integers of a range.
    Bounded(Range),
    /// An integer of 32 bits.
    Int,
    /// Any fraction.
    Rational,
    /// An enum.
    Named(Ident),
    /// A binary word or a container.
    Library(VarType),
}

/// An interval with constant ends. The default has none, and so allows every value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Range {
    /// The least value.
    pub start: Option<Term>,
    /// The upper end.
    pub end: Option<Term>,
    /// Whether the upper end belongs to the range.
    pub inclusive: bool,
    /// Where the range stands.
    pub site: Site,
}

/// An unchecked automaton.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Automaton {
    /// Its name.
    pub ident: Ident,
    /// The actions that it takes part in, if it lists them; else those on its edges.
    pub alphabet: Option<Vec<Ident>>,
    /// Every location named as initial; there must be one.
    pub initial: Vec<Ident>,
    /// Its locations.
    pub locations: Vec<Location>,
    /// Its edges.
    pub edges: Vec<Edge>,
}

/// An unchecked location.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    /// Its name.
    pub ident: Ident,
    /// Whether time cannot pass here.
    pub urgent: bool,
    /// Whether it is accepting.
    pub accepting: bool,
    /// Its invariant.
    pub invariant: Option<Term>,
    /// Clocks with their constant rates; 0 stops a clock.
    pub rates: Vec<(Ident, Term)>,
}

/// An unchecked edge.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edge {
    /// The location that it leaves.
    pub from: Ident,
    /// The location that it enters.
    pub to: Ident,
    /// Its action.
    pub action: Option<Ident>,
    /// Whether it sends or receives.
    pub side: Side,
    /// Its guard.
    pub guard: Option<Term>,
    /// Its statements, which run in this order.
    pub updates: Vec<Statement>,
}
