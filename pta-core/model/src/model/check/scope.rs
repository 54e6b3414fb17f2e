//! What each name stands for, and what to say when it stands for nothing.

use std::borrow::{Borrow, Cow};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::model::draft::{self, Ident, Site, Term, TermKind};
use crate::model::{
    ActionId, ActionKind, AutomatonId, Constant, Diagnostic, DiagnosticKind, Enum, EnumId, Expr,
    Function, IdVec, LocationId, Name, Network, Predicate, Real, Unit, VarId, VarType, nearest,
};

/// Bounds the letters compared in search of suggestions, so that a flood of errors stays fast.
const MAX_SUGGESTION_WORK: usize = 2_000_000;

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
    Pending(&'static str),
    /// Something whose declaration is at fault.
    Faulty,
}

impl Symbol {
    pub fn noun(self) -> &'static str {
        match self {
            Symbol::Real(Real::Clock(_)) => "clock",
            Symbol::Real(Real::Param(_)) => "parameter",
            Symbol::Var(..) => "variable",
            Symbol::Constant(_) => "constant",
            Symbol::Goal(_) => "goal",
            Symbol::Local(..) => "local",
            Symbol::Function(_) => "function",
            Symbol::Enum(_) => "enum",
            Symbol::Queue => "queue",
            Symbol::Unknown => "value from Rust",
            Symbol::Pending(noun) => noun,
            Symbol::Faulty => "name",
        }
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
    /// The automaton in hand and the names of its own, if it has any.
    pub owner: Option<(Name, FxHashSet<&'a str>)>,
    /// Those of each automaton that has any.
    pub owned: FxHashMap<&'a str, FxHashSet<&'a str>>,
    pub functions: Vec<Callee<'a>>,
    /// How deep the calls in the function in hand nest.
    pub call_depth: usize,
    pub enums: IdVec<EnumId, Enum>,
    pub unit: Option<Unit>,
    /// Whether IMITATOR's built-in functions are known.
    pub has_library: bool,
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
    suggestion_work: usize,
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
            has_library: network.is_imitator,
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

    /// What `name` is in a namespace other than that of values.
    fn other_meaning(&self, name: &str) -> Option<String> {
        if self.actions.contains_key(name) {
            return Some(format!("`{name}` is an action, which has no value"));
        }
        if self.automata.contains_key(name) {
            return Some(format!("`{name}` is an automaton: test one of its locations"));
        }
        let owners = self.automata.iter().filter(|(_, id)| self.locations[**id].contains_key(name));
        let (owner, _) = owners.min_by_key(|(_, id)| **id)?;
        Some(format!("`{name}` is a location of `{owner}`: name the automaton with it"))
    }
}

/// The error for a name that is not among `known`. `work` counts the cost of suggestions.
#[cold]
fn unknown<K: Borrow<str> + Eq + std::hash::Hash, T>(
    (name, site): (&str, Site),
    known: &FxHashMap<K, T>,
    work: &mut usize,
    message: String,
) -> Diagnostic {
    let error = Diagnostic::new(DiagnosticKind::UnknownName, site, message);
    if *work > MAX_SUGGESTION_WORK {
        return error;
    }
    *work += known.len() * name.len().max(1);
    let family = name.split_once('[').map_or(name, |(family, _)| family);
    let indices = known.keys().filter_map(|member| {
        member
            .borrow()
            .strip_prefix(family)?
            .strip_prefix('[')?
            .strip_suffix(']')?
            .parse::<i64>()
            .ok()
    });
    if let Some((first, last)) = indices.clone().min().zip(indices.max()) {
        let message = if family == name {
            format!("`{name}` is a family, and needs an index")
        } else {
            format!("the index of `{name}` is out of range")
        };
        return Diagnostic::new(DiagnosticKind::FamilyIndex, site, message)
            .with_help(format!("the members are `{family}[{first}]` to `{family}[{last}]`"));
    }
    if known.contains_key(family) {
        let message = format!("`{family}` is not a family");
        return Diagnostic::new(DiagnosticKind::FamilyIndex, site, message)
            .with_help("leave out the index");
    }
    match nearest(name, known.keys().map(Borrow::borrow)) {
        Some(meant) => error.with_help(format!("did you mean `{meant}`?")),
        None => error,
    }
}

impl Checker<'_> {
    fn report_unknown<T>(&mut self, mut error: Diagnostic, help: &str) -> Option<T> {
        error.help.get_or_insert_with(|| help.into());
        self.report(error);
        None
    }

    pub(super) fn unknown_value<T>(&mut self, name: &str, site: Site) -> Option<T> {
        let scope = &mut self.scope;
        let message = format!("unknown name `{name}`");
        let mut error = unknown((name, site), &scope.values, &mut scope.suggestion_work, message);
        if scope.suggestion_work <= MAX_SUGGESTION_WORK {
            scope.suggestion_work += scope.automata.len();
            error.help = scope.other_meaning(name).or(error.help);
        }
        self.report_unknown(error, "declare it as a clock, parameter, variable or constant")
    }

    /// What a name in an expression stands for, if the expression may read it.
    pub(super) fn read(&mut self, name: &str, site: Site, reads: Reads) -> Option<Symbol> {
        let local = self.scope.locals.iter().rfind(|local| local.name == name).map(|it| it.symbol);
        let Some(symbol) = local.or_else(|| {
            self.scope.used(name).map(|entry| {
                entry.read = true;
                entry.symbol
            })
        }) else {
            return self.unknown_value(name, site);
        };
        let noun = symbol.noun();
        match (symbol, reads) {
            (Symbol::Faulty, _) => self.skip(),
            (Symbol::Constant(_), _) => Some(symbol),
            (Symbol::Unknown, Reads::Constants(what)) => self.not_before_the_run(what, site),
            (Symbol::Unknown, _) => Some(symbol),
            (_, Reads::Constants(what) | Reads::Given(what)) if noun != "constant" => self.fail(
                DiagnosticKind::NotConstant,
                site,
                format!("{what} cannot depend on the {noun} `{name}`"),
                "use only numbers and constants here",
            ),
            (Symbol::Pending(_), _) => self.fail(
                DiagnosticKind::UnknownName,
                site,
                format!("the {noun} `{name}` is used before it is defined"),
                format!("a {noun} may use only those declared before it"),
            ),
            (Symbol::Real(Real::Param(_)), Reads::Params(_)) => Some(symbol),
            (_, Reads::Params(what)) => self.fail(
                DiagnosticKind::NotConstant,
                site,
                format!("{what} cannot depend on the {noun} `{name}`"),
                "use only parameters, numbers and constants here",
            ),
            (Symbol::Goal(at), Reads::Discrete(what)) if self.scope.goals[at].as_test().is_none() => self.fail(
                DiagnosticKind::NotDiscrete,
                site,
                format!("{what} cannot depend on the goal `{name}`, which compares clocks or parameters"),
                "use only locations, variables and constants here",
            ),
            (Symbol::Real(_), Reads::Discrete(what)) => self.fail(
                DiagnosticKind::NotDiscrete,
                site,
                format!("{what} cannot depend on the {noun} `{name}`"),
                format!(
                    "use only locations, variables and constants here; \
                     test `{name}` in the guard of an edge"
                ),
            ),
            _ => Some(symbol),
        }
    }

    pub(super) fn not_before_the_run<T>(&mut self, what: &str, site: Site) -> Option<T> {
        let message = format!("{what} cannot be a value from Rust");
        let help = "that is read only when the model is made, and the compiler's checks depend on this; \
                    write the number in the model";
        self.fail(DiagnosticKind::NotConstant, site, message, help)
    }

    /// What the name on the left of an assignment or a rate stands for.
    pub(super) fn write(&mut self, ident: &Ident) -> Option<Entry> {
        let Some(entry) = self.scope.used(&ident.name) else {
            return self.unknown_value(&ident.name, ident.site);
        };
        entry.written = true;
        if matches!(entry.symbol, Symbol::Faulty) { self.skip() } else { Some(*entry) }
    }

    pub(super) fn action(&mut self, Ident { name, site }: &Ident) -> Option<ActionId> {
        let Scope { actions, suggestion_work, .. } = &mut self.scope;
        if let Some(action) = actions.get(name.as_str()) {
            return Some(*action);
        }
        let message = format!("unknown action `{name}`");
        let error = unknown((name, *site), actions, suggestion_work, message);
        self.report_unknown(error, "declare it as an action")
    }

    pub(super) fn location(
        &mut self,
        (automaton, owner): (AutomatonId, &str),
        Ident { name, site }: &Ident,
    ) -> Option<LocationId> {
        let Scope { locations, suggestion_work, .. } = &mut self.scope;
        if let Some(location) = locations[automaton].get(name.as_str()) {
            return Some(*location);
        }
        let message = format!("automaton `{}` has no location `{name}`", family_of(owner));
        let error = unknown((name, *site), &locations[automaton], suggestion_work, message);
        self.report_unknown(error, "declare the location in that automaton")
    }

    pub(super) fn location_test(&mut self, [owner, location]: &[Ident; 2]) -> Option<Expr> {
        let Scope { automata, suggestion_work, .. } = &mut self.scope;
        let Some(&automaton) = automata.get(owner.name.as_str()) else {
            let message = format!("unknown automaton `{}`", owner.name);
            let error = unknown((&owner.name, owner.site), automata, suggestion_work, message);
            return self.report_unknown(error, "name one of the model's automata");
        };
        Some(Expr::At(automaton, self.location((automaton, &owner.name), location)?))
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
        let (effects, mut size) = (crate::model::Effects::of(&function.body), function.body.len());
        let (reads_state, changes_state) =
            (!effects.reads.is_empty(), !effects.writes.is_empty() || effects.changes_a_container);
        drop(effects);
        function.body.iter().for_each(|statement| statement.walk(&mut |_| size += 1));
        Callee::Checked { function, size, depth, reads_state, changes_state }
    }
}
