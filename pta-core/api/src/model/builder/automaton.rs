//! The parts of a builder that add locations and edges.

use std::fmt::Display;

use super::source::{Source, spelt};
use crate::draft::{Automaton, Edge, Location, Path, Term, TermKind};
use crate::network::{Name, Side};

/// Adds locations and edges to one automaton of a [`Builder`](super::Builder).
#[derive(Debug)]
pub struct AutomatonBuilder<'a> {
    name: Name,
    automaton: &'a mut Automaton,
    source: &'a mut Source,
}

/// Says more about the location that [`AutomatonBuilder::loc`] added.
#[derive(Debug)]
pub struct LocationBuilder<'a> {
    location: &'a mut Location,
    path: Path,
    initial: &'a mut Vec<Path>,
    source: &'a mut Source,
    title: String,
}

/// Says more about the edge that [`AutomatonBuilder::edge`] added.
#[derive(Debug)]
pub struct EdgeBuilder<'a> {
    edge: &'a mut Edge,
    source: &'a mut Source,
    title: String,
}

impl<'a> AutomatonBuilder<'a> {
    pub(super) fn new(name: Name, automaton: &'a mut Automaton, source: &'a mut Source) -> Self {
        AutomatonBuilder { name, automaton, source }
    }

    /// Adds a location.
    pub fn loc(&mut self, name: impl AsRef<str>) -> LocationBuilder<'_> {
        let Automaton { locations, initial, .. } = self.automaton;
        let item = format_args!("location {} of `{}`", locations.len() + 1, self.name);
        let name = self.source.declared(item, name.as_ref());
        let title = format!("`{}::{}`", self.name, name.whole().name);
        let (ident, shape) = name.family();
        let location = locations.push_mut(Location { ident, shape, ..Location::default() });
        LocationBuilder { location, path: name.whole().into(), initial, source: self.source, title }
    }

    /// Adds an edge between two locations, which may be added later.
    pub fn edge(&mut self, from: impl AsRef<str>, to: impl AsRef<str>) -> EdgeBuilder<'_> {
        let (from, to) = (from.as_ref(), to.as_ref());
        let title = format!("the edge `{from} -> {to}` of `{}`", self.name);
        let (from, to) = (self.source.used(&title, from), self.source.used(&title, to));
        let edge = self.automaton.edges.push(Edge { from, to, ..Edge::default() });
        EdgeBuilder { edge, source: self.source, title }
    }

    /// Lists the actions that cannot fire without this automaton. With no list, they are those
    /// on its edges.
    pub fn actions(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        let item = format!("the actions of `{}`", self.name);
        let paths = names.into_iter().map(|name| self.source.used(&item, name.as_ref()));
        self.automaton.alphabet.get_or_insert_default().append(paths.collect());
        self
    }
}

impl LocationBuilder<'_> {
    /// Makes the automaton start here.
    pub fn initial(&mut self) -> &mut Self {
        self.initial.push(self.path.clone());
        self
    }

    /// Lets no time pass here.
    pub fn urgent(&mut self) -> &mut Self {
        self.location.urgent = true;
        self
    }

    /// Makes the condition `accepting` hold here.
    pub fn accepting(&mut self) -> &mut Self {
        self.location.accepting = true;
        self
    }

    /// Adds a convex condition that must hold on entry and throughout a stay.
    pub fn invariant(&mut self, condition: impl AsRef<str>) -> &mut Self {
        let term =
            self.source.term(format_args!("the invariant of {}", self.title), condition.as_ref());
        conjoin(&mut self.location.invariant, term);
        self
    }

    /// Stops a clock here.
    pub fn stop(&mut self, clock: impl AsRef<str>) -> &mut Self {
        self.rate(clock, 0)
    }

    /// Runs a clock at a constant rate here.
    pub fn rate(&mut self, clock: impl AsRef<str>, rate: impl Display) -> &mut Self {
        let item = format!("the rates of {}", self.title);
        self.location
            .rates
            .push((self.source.used(&item, clock.as_ref()), self.source.term(&item, rate)));
        self
    }
}

impl EdgeBuilder<'_> {
    /// Sets the action on which the edge synchronises.
    pub fn on(&mut self, action: impl AsRef<str>) -> &mut Self {
        let ident = self.source.used(format_args!("the action of {}", self.title), action.as_ref());
        match &self.edge.action {
            Some(first) if spelt(first) != spelt(&ident) => {
                self.source.second_action(first, &ident)
            }
            _ => self.edge.action = Some(ident),
        }
        self
    }

    /// Makes the edge send on a channel or a broadcast.
    pub fn send(&mut self, action: impl AsRef<str>) -> &mut Self {
        self.edge.side = Side::Sends;
        self.on(action)
    }

    /// Makes the edge receive on a channel or a broadcast.
    pub fn receive(&mut self, action: impl AsRef<str>) -> &mut Self {
        self.edge.side = Side::Receives;
        self.on(action)
    }

    /// Adds a condition to the guard.
    pub fn when(&mut self, condition: impl AsRef<str>) -> &mut Self {
        let term =
            self.source.term(format_args!("the guard of {}", self.title), condition.as_ref());
        conjoin(&mut self.edge.guard, term);
        self
    }

    /// Adds updates such as `x = 0; n += 1`, which run in the order given.
    pub fn update(&mut self, updates: impl AsRef<str>) -> &mut Self {
        let item = format_args!("the updates of {}", self.title);
        self.edge.updates.extend(self.source.updates(item, updates.as_ref()));
        self
    }
}

fn conjoin(condition: &mut Option<Term>, term: Term) {
    *condition = Some(match condition.take() {
        None => term,
        Some(Term { kind: TermKind::All(mut operands), site }) => {
            operands.push(term);
            Term { kind: TermKind::All(operands), site }
        }
        Some(first) => Term { site: first.site, kind: TermKind::All(vec![first, term]) },
    });
}
