//! What each name stands for.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::draft::{self, Ident, Site};
use crate::network::{
    ActionId, ActionKind, AutomatonId, Constant, Enum, EnumId, Expr, Function, IdVec,
    LanguageOptions, LocationId, Name, Network, Predicate, Queue, Real, Unit, VarId, VarType,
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
    /// What a message calls it.
    pub fn noun(self) -> &'static str {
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
    /// A queue, by the index of its first method in [`Scope::functions`].
    Queue(usize),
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
            Symbol::Queue(_) => NameKind::Queue,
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

    /// What may be read, less the clocks and parameters, for a part that `what` names.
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
pub(super) enum Definition<'a> {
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
    pub functions: Vec<Definition<'a>>,
    /// How deep the calls in the function being checked nest.
    pub call_depth: usize,
    pub enums: IdVec<EnumId, Enum>,
    pub unit: Option<Unit>,
    pub language: LanguageOptions,
    /// The family of each automaton that is in one.
    pub families: FxHashMap<Name, &'a str>,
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
        let functions = network
            .functions
            .iter()
            .enumerate()
            .map(|(at, function)| (&function.name.0, Symbol::Function(at)));
        let queues = network.queues.iter().map(|queue| (&queue.name, Symbol::Queue(queue.methods)));
        let enums = network.enums.entries().map(|(id, declared)| {
            (&declared.name, Symbol::Enum(VarType::Enum(id, declared.variants.len())))
        });
        let values = reals
            .chain(vars)
            .chain(constants)
            .chain(goals)
            .chain(functions)
            .chain(queues)
            .chain(enums);
        let accepting = network.automata.entries().flat_map(|(id, automaton)| {
            let locations = automaton.locations.entries();
            locations
                .filter(|(_, location)| location.accepting)
                .map(move |(at, _)| Expr::At(id, at))
        });
        Scope {
            values: values
                .map(|(name, symbol)| (name.as_str().into(), Entry::new(symbol, None)))
                .collect(),
            functions: network
                .functions
                .iter()
                .map(|function| Definition::of(function.clone(), 0))
                .collect(),
            enums: network.enums.clone(),
            unit: network.unit,
            language: network.language,
            automata: network
                .automata
                .entries()
                .map(|(id, automaton)| (automaton.name.as_str(), id))
                .collect(),
            locations: network.automata.map(|automaton| {
                automaton
                    .locations
                    .entries()
                    .map(|(id, location)| (location.name.as_str(), id))
                    .collect()
            }),
            accepting: accepting.collect(),
            constants: network.constants.clone(),
            goals: network.goals.iter().map(|goal| goal.predicate.clone()).collect(),
            ..Scope::default()
        }
    }

    /// What a name stands for. This does not count as a use.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        let local = self.locals.iter().rfind(|local| local.name == name).map(|local| local.symbol);
        local.or_else(|| Some(self.values.get(name)?.symbol))
    }

    /// The position of what is called. No local hides a function or a queue.
    pub fn function(&self, callee: &draft::Callee) -> Option<usize> {
        let symbol = |name: &Name| self.values.get(name.as_str()).map(|entry| entry.symbol);
        match callee {
            draft::Callee::Function(name)
                if let Some(Symbol::Function(position)) = symbol(name) =>
            {
                Some(position)
            }
            draft::Callee::Method(queue, method)
                if let Some(Symbol::Queue(first)) = symbol(&queue.head.name) =>
            {
                Queue::METHODS
                    .iter()
                    .position(|own| *own == method.name)
                    .map(|offset| first + offset)
            }
            _ => None,
        }
    }

    /// An automaton's name without its index, so that a mistake in a family is reported once.
    pub fn family_of<'n>(&self, automaton: &'n str) -> &'n str
    where
        'a: 'n,
    {
        self.families.get(automaton).copied().unwrap_or(automaton)
    }
}

impl Definition<'_> {
    /// A function that has passed its check, and whose calls nest so deep.
    pub fn of(function: Arc<Function>, depth: usize) -> Self {
        let effects = crate::network::Effects::of(&function.body);
        let mut size = function.body.len();
        let (reads_state, changes_state) = (!effects.reads.is_empty(), effects.changes_state());
        drop(effects);
        function.body.iter().for_each(|statement| statement.walk(&mut |_| size += 1));
        Definition::Checked { function, size, depth, reads_state, changes_state }
    }
}
