//! Automata, their locations and their edges.

use rustc_hash::FxHashMap;

use super::Checker;
use super::scope::Symbol;
use crate::draft::{self, Diagnostic, DiagnosticKind, Ident, Path, Term};
use crate::network::{
    ActionId, ActionKind, Automaton, AutomatonId, ClockId, Conjunction, Edge, Id, Label, Location,
    LocationId, Real, Side,
};
use crate::number::Number;

/// An automaton's id and name.
type Owner<'a> = (AutomatonId, &'a str);

impl Checker<'_> {
    /// After an error the result is incomplete, and of no use.
    pub(super) fn automaton(&mut self, index: usize, draft: &draft::Automaton) -> Automaton {
        let owner = (AutomatonId::new(index), draft.ident.name.as_str());
        let listed = draft.alphabet.as_ref().map(|idents| {
            let actions: Vec<_> =
                idents.iter().filter_map(|path| self.listed_action(&path.head)).collect();
            (actions.len() == idents.len()).then(|| sorted(actions))
        });
        let listed = listed.flatten();
        let locations =
            draft.locations.iter().map(|location| self.location_body(location)).collect();
        let mut edges = Vec::with_capacity(draft.edges.len());
        let mut near = 0;
        for edge in &draft.edges {
            // Edges tend to follow the order of the locations, which spares a large table a visit.
            let mut end = |ident: &Ident, near: usize| {
                let mut nearby = draft.locations.iter().enumerate().skip(near).take(2);
                let found = nearby.find(|(_, location)| location.ident.name == ident.name);
                found.map(|(at, _)| LocationId::new(at)).or_else(|| self.location(owner, ident))
            };
            let from = end(&edge.from.head, near);
            near = from.map_or(near, Id::index);
            let ends = from.zip(end(&edge.to.head, near));
            edges.extend(self.edge(owner, listed.as_deref(), ends, edge));
        }
        let joint = edges.iter().filter(|edge: &&Edge| edge.side == Side::Equal);
        Automaton {
            name: draft.ident.name.clone(),
            alphabet: listed
                .unwrap_or_else(|| sorted(joint.filter_map(|edge| edge.action).collect())),
            locations,
            initial: self.initial(owner, draft).unwrap_or(LocationId::new(0)),
            edges: edges.into(),
        }
    }

    fn listed_action(&mut self, ident: &Ident) -> Option<ActionId> {
        let action = self.action(ident)?;
        let kind = self.scope.action_kinds[action];
        if kind == ActionKind::Joint {
            return Some(action);
        }
        let message = format!("`{}` is a {}, which no automaton lists", ident.name, kind.keyword());
        self.fail(DiagnosticKind::Synchronisation, ident.site, message, "take it off the list")
    }

    fn initial(&mut self, owner: Owner, draft: &draft::Automaton) -> Option<LocationId> {
        let name = self.scope.family_of(owner.1);
        let mut others = draft.initial.iter().map(|path| &path.head);
        let Some(first) = others.next() else {
            let message = format!("automaton `{name}` has no initial location");
            let help = "name the location where it starts as initial";
            return self.fail(DiagnosticKind::InitialLocation, draft.ident.site, message, help);
        };
        for other in others.filter(|other| other.name != first.name) {
            let message =
                format!("automaton `{name}` has a second initial location, `{}`", other.name);
            self.report(
                Diagnostic::new(DiagnosticKind::InitialLocation, other.site, message)
                    .with_related(first.site, format!("`{}` is initial already", first.name))
                    .with_help(
                        "keep one; for a choice, start in an urgent location with an edge to each",
                    ),
            );
        }
        self.location(owner, first)
    }

    fn location_body(&mut self, draft: &draft::Location) -> Location {
        let help =
            "join constraints with `&&` only, and give each alternative a location of its own";
        let invariant = draft
            .invariant
            .as_ref()
            .and_then(|invariant| self.convex(invariant, "an invariant", help));
        Location {
            name: draft.ident.name.clone(),
            urgent: draft.urgent,
            accepting: draft.accepting,
            invariant: invariant.unwrap_or_default(),
            rates: self.rates(&draft.rates),
            site: Label(draft.ident.site),
        }
    }

    fn rates(&mut self, drafts: &[(Path, Term)]) -> Vec<(ClockId, Number)> {
        let mut rates: Vec<(ClockId, Number)> = Vec::new();
        let mut given = FxHashMap::default();
        for (Path { head: ident, .. }, term) in drafts {
            let clock = self.rated_clock(ident);
            let rate = self.constant_number(term, "a rate");
            let Some((clock, rate)) = clock.zip(rate) else { continue };
            let (index, first) = *given.entry(clock).or_insert((rates.len(), ident.site));
            if index == rates.len() {
                rates.push((clock, rate));
            } else if rates[index].1 != rate {
                let message = format!("the clock `{}` has two rates in one location", ident.name);
                self.report(
                    Diagnostic::new(DiagnosticKind::Duplicate, ident.site, message)
                        .with_related(first, format!("its rate is {} here", rates[index].1))
                        .with_help("remove one of the two"),
                );
            }
        }
        rates
    }

    fn rated_clock(&mut self, ident: &Ident) -> Option<ClockId> {
        match self.write(ident)?.symbol {
            Symbol::Real(Real::Clock(clock)) => Some(clock),
            other => {
                let message = format!("`{}` is a {}, not a clock", ident.name, other.noun());
                let help = "only a clock can be stopped or given a rate";
                self.fail(DiagnosticKind::Type, ident.site, message, help)
            }
        }
    }

    fn edge(
        &mut self,
        owner: Owner,
        listed: Option<&[ActionId]>,
        ends: Option<(LocationId, LocationId)>,
        draft: &draft::Edge,
    ) -> Option<Edge> {
        let action = draft
            .action
            .as_ref()
            .and_then(|path| self.label(owner, listed, &path.head, draft.side));
        let guard = match &draft.guard {
            Some(term) => self.guard(term),
            None => Some([Conjunction::default()].into()),
        };
        let updates = self.block(&draft.updates);
        let ((from, to), guard) = (ends?, guard?);
        action.map_or(Some(()), |action| self.receiver(action, draft, &guard))?;
        Some(Edge {
            from,
            to,
            action,
            side: draft.side,
            guard,
            updates: updates?,
            site: Label(draft.from.head.site.to(draft.to.head.site)),
        })
    }

    fn label(
        &mut self,
        owner: Owner,
        listed: Option<&[ActionId]>,
        ident: &Ident,
        side: Side,
    ) -> Option<ActionId> {
        let action = self.action(ident)?;
        self.side(action, ident, side)?;
        if side == Side::Equal
            && listed.is_some_and(|listed| listed.binary_search(&action).is_err())
        {
            let name = self.scope.family_of(owner.1);
            let message = format!("automaton `{name}` does not list the action `{}`", ident.name);
            let help = format!("add `{}` to the actions of `{name}`", ident.name);
            return self.fail(DiagnosticKind::UnlistedAction, ident.site, message, help);
        }
        Some(action)
    }
}

fn sorted(mut actions: Vec<ActionId>) -> Vec<ActionId> {
    actions.sort_unstable();
    actions.dedup();
    actions
}
