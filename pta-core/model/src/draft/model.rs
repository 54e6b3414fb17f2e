//! The declarations and the automata of a draft.

use thin_vec::ThinVec;

use super::{Ident, Path, Range, Repeated, Statement, Term};
use crate::network::{ActionKind, Family, LanguageOptions, Name, Side, Unit, VarType};

/// An unchecked model.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    /// The model's name.
    pub name: Ident,
    /// How its language differs from that of `pta!`.
    pub language: LanguageOptions,
    /// What 1 means as a time.
    pub unit: Option<Unit>,
    /// Constants, clocks, parameters, variables, functions and actions, in the order written.
    pub declarations: Vec<Declaration>,
    /// The settings that stand apart from their parameters, as all do in an expanded draft.
    pub settings: Vec<(Path, Term)>,
    /// Linear conditions on the initial values of clocks and on the parameters.
    pub assumptions: Vec<Term>,
    /// The templates. An expanded draft has none.
    pub templates: Vec<Template>,
    /// The automata.
    pub automata: Repeated<Automaton>,
    /// The named targets.
    pub goals: Vec<Goal>,
    /// The families that expansion has written out.
    pub families: Vec<Family>,
    /// The names in whatever the front end skipped after an error. Any of them may have been
    /// declared.
    pub skipped: Vec<Name>,
}

impl Draft {
    /// What holds the locations and edges of an automaton: itself, or its template if that exists.
    pub fn body_of<'a>(&'a self, automaton: &'a Automaton) -> &'a Automaton {
        let template = automaton.instance.as_ref().and_then(|instance| self.template_of(instance));
        template.map_or(automaton, |template| &template.body)
    }

    /// The template that an instance names.
    pub fn template_of(&self, instance: &Instance) -> Option<&Template> {
        self.templates.iter().find(|template| template.body.ident.name == instance.template.name)
    }
}

/// What stands in brackets after a declared name. It is empty for what is no family, and so in all
/// of an expanded draft.
pub type Shape = ThinVec<Dimension>;

/// One pair of brackets in a [`Shape`].
#[derive(Clone, Debug, PartialEq)]
pub enum Dimension {
    /// `[0..N]`, or with a name for the index, `[i in 0..N]`.
    Range(Option<Ident>, Range),
    /// One index, where the members of a family are declared one by one.
    Member(Term),
}

/// A name and what it stands for.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    /// The name.
    pub ident: Ident,
    /// Its indices.
    pub shape: Shape,
    /// The automaton whose own name this is, where it is declared outside that automaton. Expansion
    /// puts the owner into the name.
    pub owner: Option<Name>,
    /// What it stands for.
    pub item: Item,
}

impl Declaration {
    /// The declaration of one global name.
    pub fn new(ident: Ident, item: Item) -> Declaration {
        Declaration { ident, shape: Shape::new(), owner: None, item }
    }
}

/// What a declaration declares.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    /// A constant, with its type if one is stated. It may use the constants before it.
    Const(Option<Type>, Term),
    /// A clock, with the range of its initial value; `None` starts it at 0.
    Clock(Option<Range>),
    /// A parameter, with its range and its setting. Without a range it is at least 0.
    Param(Option<Range>, Option<Term>),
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

/// A named target.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    /// Its name.
    pub ident: Ident,
    /// Its indices.
    pub shape: Shape,
    /// The states that it stands for.
    pub condition: Term,
}

/// `template Node(me) { … }`
#[derive(Clone, Debug, PartialEq)]
pub struct Template {
    /// The names of its arguments.
    pub formals: Vec<Ident>,
    /// Its name, and all that its instances have.
    pub body: Automaton,
}

/// `= Node(i)`
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    /// The name of the template.
    pub template: Ident,
    /// What its arguments stand for.
    pub arguments: Vec<Term>,
}

/// An unchecked automaton.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Automaton {
    /// Its name.
    pub ident: Ident,
    /// Its indices.
    pub shape: Shape,
    /// If this is given, the other parts are the template's. An expanded draft has none.
    pub instance: Option<Instance>,
    /// Its own clocks and variables. Expansion moves them among the model's.
    pub declarations: Vec<Declaration>,
    /// The actions that it takes part in, if it lists them; else those on its edges.
    pub alphabet: Option<Repeated<Path>>,
    /// Every location named as initial; there must be one. A family stands for its first member.
    pub initial: Vec<Path>,
    /// Its locations.
    pub locations: Vec<Location>,
    /// Its edges.
    pub edges: Repeated<Edge>,
    /// Whether the front end has skipped a part that may have been the initial location.
    pub is_incomplete: bool,
}

/// An unchecked location.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    /// Its name.
    pub ident: Ident,
    /// Its indices.
    pub shape: Shape,
    /// Whether time cannot pass here.
    pub urgent: bool,
    /// Whether it is accepting.
    pub accepting: bool,
    /// Its invariant.
    pub invariant: Option<Term>,
    /// Clocks with their constant rates; 0 stops a clock.
    pub rates: Repeated<(Path, Term)>,
}

/// An unchecked edge.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edge {
    /// The location that it leaves.
    pub from: Path,
    /// The location that it enters.
    pub to: Path,
    /// Its action.
    pub action: Option<Path>,
    /// Whether it sends or receives.
    pub side: Side,
    /// Its guard.
    pub guard: Option<Term>,
    /// Its statements, which run in this order.
    pub updates: Vec<Statement>,
}
