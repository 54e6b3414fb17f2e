//! A checked network: every id is valid, every expression well-typed, every constraint linear.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{
    ActionId, ActionKind, Atom, AutomatonId, ClockId, Conjunction, Discrete, EdgeId, EnumId, Expr,
    Family, Function, IdVec, Label, LanguageOptions, LocationId, Name, ParamId, Predicate, Real,
    Side, Unit, Update, VarId, VarType,
};
use crate::draft::Site;
use crate::draft::sources::Sources;
use crate::number::Number;

/// Automata that share clocks, parameters and variables, and move together on common actions.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    /// The model's name.
    pub name: Name,
    /// The clocks' names.
    pub clocks: IdVec<ClockId, Name>,
    /// The parameters' names.
    pub params: IdVec<ParamId, Name>,
    /// The discrete variables.
    pub vars: IdVec<VarId, Var>,
    /// The actions' names.
    pub actions: IdVec<ActionId, Name>,
    /// How the edges on each action fire together.
    pub action_kinds: IdVec<ActionId, ActionKind>,
    /// The automata, in the order in which they update in a joint step.
    pub automata: IdVec<AutomatonId, Automaton>,
    /// All that holds of clocks and parameters at the start. Nothing else is implied: neither
    /// `x == 0` nor `p >= 0`.
    pub initial: Vec<Atom>,
    /// The named targets.
    pub goals: Vec<Goal>,
    /// The named constants. Expressions hold their values, so only targets and writers need them.
    pub constants: Vec<Constant>,
    /// The enums. Their variants are among the constants.
    pub enums: IdVec<EnumId, Enum>,
    /// The queues. Their parts are among the variables, and their methods among the functions.
    pub queues: Vec<Queue>,
    /// The functions. Calls hold them, so only targets need this.
    pub functions: Vec<Arc<Function>>,
    /// What 1 means as a time.
    pub unit: Option<Unit>,
    /// The values that parameters have in the configuration that is shipped.
    pub settings: Vec<(ParamId, Number)>,
    /// The families. Their members are among the other parts, so only targets and writers need
    /// this.
    pub families: Vec<Family>,
    /// How its language differs from that of `pta!`. A target is read in the same.
    pub language: LanguageOptions,
    /// The files that the sites of its edges and locations point into, if it was read from any.
    pub sources: Label<Option<Arc<Sources>>>,
    /// The clock that a question has added to measure a bound. No guard or invariant reads it.
    pub timer: Option<ClockId>,
}

/// A type with named values.
#[derive(Clone, Debug, PartialEq)]
pub struct Enum {
    /// Its name.
    pub name: Name,
    /// The names of its values, without its own.
    pub variants: Vec<Name>,
}

/// A bounded queue, kept in variables: its length, and then a slot for each item, the front first.
/// A slot that is not in use has its initial value.
#[derive(Clone, Debug, PartialEq)]
pub struct Queue {
    /// Its name.
    pub name: Name,
    /// The variable that holds its length.
    pub length: VarId,
    /// The slots.
    pub slots: Vec<VarId>,
    /// The position of its first method among the network's functions. The others follow.
    pub methods: usize,
}

impl Queue {
    /// The names of its methods, in their order.
    pub const METHODS: [&str; 5] = ["push", "pop", "front", "len", "is_empty"];
}

impl Network {
    /// The discrete state at the start.
    pub fn start(&self) -> Discrete {
        Discrete {
            locations: self.automata.map(|automaton| automaton.initial),
            values: self.vars.map(|var| var.initial.clone()),
        }
    }

    /// Every invariant, and every case of every guard.
    pub fn conditions(&self) -> impl Iterator<Item = &Conjunction> {
        self.automata.iter().flat_map(|automaton| {
            let guards = automaton.edges.iter().flat_map(|edge| &edge.guard);
            automaton.locations.iter().map(|location| &location.invariant).chain(guards)
        })
    }

    /// Every edge.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> + Clone {
        self.automata.iter().flat_map(|automaton| &automaton.edges)
    }

    /// `file:line` for a site, if the model was read from a file.
    fn place(&self, site: Site) -> Option<String> {
        self.sources.0.as_ref().filter(|_| site != Site::default())?.place(site)
    }

    /// A message with a line that points at a site, if the model was read from a file.
    pub fn placed(&self, message: String, site: Site) -> String {
        match self.place(site) {
            Some(place) => format!("{message}\n  --> {place}"),
            None => message,
        }
    }

    /// The name of a clock or a parameter.
    pub fn real_name(&self, real: Real) -> &Name {
        match real {
            Real::Clock(clock) => &self.clocks[clock],
            Real::Param(param) => &self.params[param],
        }
    }
}

/// A named constant.
#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    /// Its name.
    pub name: Name,
    /// Its type, if it states one or is computed from integers that do.
    pub ty: Option<VarType>,
    /// An [`Expr::Number`] or an [`Expr::Bool`].
    pub value: Expr,
}

/// A discrete variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Var {
    /// Its name.
    pub name: Name,
    /// The values that it may hold.
    pub ty: VarType,
    /// Its value at the start.
    pub initial: Number,
}

/// One automaton of a network.
#[derive(Clone, Debug, PartialEq)]
pub struct Automaton {
    /// Its name.
    pub name: Name,
    /// The joint actions that cannot fire without it, sorted. One that labels none of its edges
    /// never fires at all.
    pub alphabet: Vec<ActionId>,
    /// Its locations.
    pub locations: IdVec<LocationId, Location>,
    /// Where it starts.
    pub initial: LocationId,
    /// Its edges.
    pub edges: IdVec<EdgeId, Edge>,
}

/// A location of an automaton.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    /// Its name.
    pub name: Name,
    /// Whether time cannot pass here.
    pub urgent: bool,
    /// Whether the predicate `accepting` holds here.
    pub accepting: bool,
    /// What must hold on entry and throughout a stay.
    pub invariant: Conjunction,
    /// The clocks given a rate here; a stopped clock has rate 0, and the default is 1. Two
    /// current locations that give one clock different rates are an error of the model.
    pub rates: Vec<(ClockId, Number)>,
    /// Where it is declared.
    pub site: Label<Site>,
}

/// An edge of an automaton.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    /// The location that it leaves.
    pub from: LocationId,
    /// The location that it enters.
    pub to: LocationId,
    /// The action on which it synchronises; without one it fires alone.
    pub action: Option<ActionId>,
    /// Whether it sends or receives.
    pub side: Side,
    /// Its guard, as cases of which one must hold. With no case the edge never fires.
    pub guard: SmallVec<[Conjunction; 1]>,
    /// Its updates. Each sees those before it, and the locations from before the step.
    pub updates: Vec<Update>,
    /// Where it is written.
    pub site: Label<Site>,
}

/// A named target.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    /// Its name.
    pub name: Name,
    /// The states that it stands for.
    pub predicate: Predicate,
}
