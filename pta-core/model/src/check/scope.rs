//! What each name stands for.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::draft::{self, Ident, Site, Term, TermKind};
use crate::network::{
    ActionId, ActionKind, AutomatonId, Constant, Enum, EnumId, Expr, Function, IdVec, LocationId,
    Name, Network, Predicate, Real, Unit, VarId, VarType,
};

/// What a name is declared as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    /// A constant.
    Constant,
    /// A constant whose value only the whole check can tell.
    ComputedConstant,
    /// A clock.
    Clock,
    /// A parameter.
    Param,
    /// A variable.
    Var,
    /// A queue.
    Queue,
    /// An enum.
    Enum,
    /// A function.
    Function,
    /// A goal.
    Goal,
}

impl NameKind {
    fn noun(self) -> &'static str {
        match self {
            NameKind::Constant => "constant",
            NameKind::ComputedConstant => "computed constant",
            NameKind::Clock => "clock",
            NameKind::Param => "parameter",
            NameKind::Var => "variable",
            NameKind::Queue => "queue",
            NameKind::Enum => "enum",
            NameKind::Function => "function",
            NameKind::Goal => "goal",
        }
    }
}

/// What a name in an expression stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Symbol {
    Real(Real),
    Var(VarId, VarType),
    /// An index into [`Scope::constants`].
    Constant(usize),
    /// An index into [`Scope::goals`].
    Goal(usize),
    /// The slot of an argument, a `let` or a counter.
    Local(usize, VarType),
    /// An index into [`Scope::functions`].
    Function(usize),
    /// An enum, by the type of its values.
    Enum(VarType),
    Queue,
    /// A constant that depends on a value which the program has yet to give.
    Unknown,
    /// A constant, variable or goal whose declaration has not been checked yet.
    Pending(NameKind),
    /// Something whose declaration is at fault.
    Faulty,
}

impl Symbol {
    pub fn noun(self) -> &'static str {
        let kind = match self {
            Symbol::Real(Real::Clock(_)) => NameKind::Clock,
            Symbol::Real(Real::Param(_)) => NameKind::Param,
            Symbol::Var(..) => NameKind::Var,
            Symbol::Constant(_) => NameKind::Constant,
            Symbol::Goal(_) => NameKind::Goal,
            Symbol::Function(_) => NameKind::Function,
            Symbol::Enum(_) => NameKind::Enum,
            Symbol::Queue => NameKind::Queue,
            Symbol::Pending(kind) => kind,
            Symbol::Local(..) => return "local",
            Symbol::Unknown => return "value from Rust",
            Symbol::Faulty => return "name",
        };
        kind.noun()
    }
}

/// What an expression may read. The text names the expression, as in "a goal".
#[derive(Clone, Copy)]
pub(super) enum Reads {
    Anything,
    Discrete(&'static str),
    Params(&'static str),
    Constants(&'static str),
    /// Constants, and the values that the program gives.
    Given(&'static str),
}

impl Reads {
    /// Whether the value is needed before any run.
    pub fn is_constant(self) -> bool {
        !matches!(self, Reads::Anything | Reads::Discrete(_))
    }

    /// The same without clocks and parameters, for a part that `what` names.
    pub fn discrete(self, what: &'static str) -> Reads {
        match self {
            Reads::Anything => Reads::Discrete(what),
            Reads::Params(_) => Reads::Constants(what),
            narrower => narrower,
        }
    }
}

/// A function, on its way through the check.
#[derive(Clone)]
pub(super) enum Callee<'a> {
    Unchecked(&'a Ident, &'a draft::Function),
    InCheck,
    Checked {
        function: Arc<Function>,
        /// Its parts with all calls written out, and how deep those calls nest.
        size: usize,
        depth: usize,
        reads_state: bool,
        changes_state: bool,
    },
    Faulty,
}

/// A name that lives in a block.
pub(super) struct LocalName {
    pub name: Name,
    pub symbol: Symbol,
    pub is_mutable: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub symbol: Symbol,
    /// Where the name is declared, if the draft is at hand.
    pub site: Option<Site>,
    pub read: bool,
    pub written: bool,
}

impl Entry {
    pub fn new(symbol: Symbol, site: Option<Site>) -> Entry {
        Entry { symbol, site, read: false, written: false }
    }
}

/// Values, actions and automata each have a namespace, and so do the locations of an automaton.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub values: FxHashMap<Cow<'a, str>, Entry>,
    /// The innermost last; the position of each is its slot.
    pub locals: Vec<LocalName>,
    /// The automaton being checked, with the names that it declares for itself, if there are any.
    pub owner: Option<(Name, FxHashSet<&'a str>)>,
    /// Such names, for each automaton that declares some.
    pub owned: FxHashMap<&'a str, FxHashSet<&'a str>>,
    pub functions: Vec<Callee<'a>>,
    /// How deep the calls in the function being checked nest.
    pub call_depth: usize,
    pub enums: IdVec<EnumId, Enum>,
    pub unit: Option<Unit>,
    /// Whether the model is from IMITATOR's files, and so has their built-in functions and their words.
    pub is_imitator: bool,
    pub action_kinds: IdVec<ActionId, ActionKind>,
    /// The variable that stands for every value that the program has yet to give, once one is used.
    pub unknown: Option<VarId>,
    /// How many variables the model declares.
    pub var_count: usize,
    pub actions: FxHashMap<&'a str, ActionId>,
    pub automata: FxHashMap<&'a str, AutomatonId>,
    pub locations: IdVec<AutomatonId, FxHashMap<&'a str, LocationId>>,
    pub accepting: Vec<Expr>,
    pub constants: Vec<Constant>,
    pub goals: Vec<Predicate>,
    /// The letters compared so far in search of suggestions.
    pub suggestion_work: usize,
}

impl<'a> Scope<'a> {
    pub fn of(network: &'a Network) -> Self {
        let clocks = network.clocks.entries().map(|(id, name)| (name, Real::Clock(id)));
        let params = network.params.entries().map(|(id, name)| (name, Real::Param(id)));
        let reals = clocks.chain(params).map(|(name, real)| (name, Symbol::Real(real)));
        let vars = network.vars.entries().map(|(id, var)| (&var.name, Symbol::Var(id, var.ty)));
        let constants = network.constants.iter().enumerate();
        let constants = constants.map(|(at, constant)| (&constant.name, Symbol::Constant(at)));
        let goals = network.goals.iter().enumerate();
        let goals = goals.map(|(at, goal)| (&goal.name, Symbol::Goal(at)));
        let functions =
            network.functions.iter().enumerate().map(|(at, it)| (&it.name.0, Symbol::Function(at)));
        let queues = network.queues.iter().map(|queue| (&queue.name, Symbol::Queue));
        let enums = network
            .enums
            .entries()
            .map(|(id, it)| (&it.name, Symbol::Enum(VarType::Enum(id, it.variants.len()))));
        let values = reals
            .chain(vars)
            .chain(constants)
            .chain(goals)
            .chain(functions)
            .chain(queues)
            .chain(enums);
        let accepting = network.automata.entries().flat_map(|(id, automaton)| {
            let locations = automaton.locations.entries();
            locations.filter(|(_, it)| it.accepting).map(move |(at, _)| Expr::At(id, at))
        });
        Scope {
            values: values.map(|(name, it)| (name.as_str().into(), Entry::new(it, None))).collect(),
            functions: network.functions.iter().map(|it| Callee::of(it.clone(), 0)).collect(),
            enums: network.enums.clone(),
            unit: network.unit,
            is_imitator: network.is_imitator,
            automata: network.automata.entries().map(|(id, it)| (it.name.as_str(), id)).collect(),
            locations: network.automata.map(|automaton| {
                automaton.locations.entries().map(|(id, it)| (it.name.as_str(), id)).collect()
            }),
            accepting: accepting.collect(),
            constants: network.constants.clone(),
            goals: network.goals.iter().map(|goal| goal.predicate.clone()).collect(),
            ..Scope::default()
        }
    }

    /// The whole name of one that may be an automaton's own.
    pub fn qualified<'n>(&self, name: &'n str) -> Cow<'n, str> {
        match &self.owner {
            Some((owner, own)) if own.contains(stem(name)) => format!("{owner}::{name}").into(),
            _ => name.into(),
        }
    }

    /// What a name stands for. This does not count as a use.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        let local = self.locals.iter().rfind(|local| local.name == name).map(|local| local.symbol);
        local.or_else(|| Some(self.values.get(&*self.qualified(name))?.symbol))
    }

    /// The position of the function of a name. No local hides one.
    pub fn function(&self, name: &str) -> Option<usize> {
        match self.values.get(&*self.qualified(name))?.symbol {
            Symbol::Function(at) => Some(at),
            _ => None,
        }
    }

    /// The entry of a name that is no local.
    pub fn used(&mut self, name: &str) -> Option<&mut Entry> {
        let name = self.qualified(name);
        self.values.get_mut(&*name)
    }

    /// The name that a term is. `A::b` is one unless it tests a location.
    pub fn name_in<'t>(&self, term: &'t Term) -> Option<Cow<'t, str>> {
        match &term.kind {
            TermKind::Name(name) => Some(name.as_str().into()),
            TermKind::At(names) => {
                let name = format!("{}::{}", names[0].name, names[1].name);
                let is_variant = matches!(self.symbol(&names[0].name), Some(Symbol::Enum(_)))
                    && !self.automata.contains_key(names[0].name.as_str());
                (is_variant || self.values.contains_key(name.as_str())).then_some(name.into())
            }
            _ => None,
        }
    }
}

/// An automaton's name without its index, so that a mistake in a family is reported once.
pub(super) fn family_of(name: &str) -> &str {
    name.split_once('[').map_or(name, |(family, _)| family)
}

/// A name without its indices and its method.
pub(super) fn stem(name: &str) -> &str {
    name.split(['[', '.']).next().unwrap_or(name)
}

impl Callee<'_> {
    /// A function that has passed its check, and whose calls nest so deep.
    pub fn of(function: Arc<Function>, depth: usize) -> Self {
        let (effects, mut size) =
            (crate::network::Effects::of(&function.body), function.body.len());
        let (reads_state, changes_state) = (!effects.reads.is_empty(), effects.changes_state());
        drop(effects);
        function.body.iter().for_each(|statement| statement.walk(&mut |_| size += 1));
        Callee::Checked { function, size, depth, reads_state, changes_state }
    }
}
