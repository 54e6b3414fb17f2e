//! Why a state is a deadlock, in the model's own words.

use std::ops::ControlFlow;

use super::trace::Blocked;
use crate::geometry::{LinearConstraint, Vector, Zone};
use crate::network::{AutomatonId, Conjunction, Edge, Expr, Predicate, Real, Side};
use crate::number::Number;
use crate::semantics::{Direction, Semantics};
use crate::simulation::{Concrete, SimulationError};
use crate::syntax::Printer;

/// The points to which a state can wait.
struct Future<'a> {
    semantics: &'a Semantics,
    state: &'a Concrete,
    zone: Option<Zone>,
}

/// Each edge that leaves the locations of a deadlock, with the reason why it cannot be taken.
pub(super) fn blocked(semantics: &Semantics, state: &Concrete) -> Vec<Blocked> {
    let network = semantics.network();
    let future = Future::of(semantics, state);
    let edges = network.automata.entries().flat_map(|(id, automaton)| {
        let leaving = automaton
            .edges
            .entries()
            .filter(move |(_, edge)| edge.from == state.discrete.locations[id]);
        leaving.map(move |(edge, _)| (id, edge))
    });
    edges.map(|edge| Blocked { edge, reason: future.reason(edge) }).collect()
}

/// What keeps time from passing for ever, if anything does.
pub(super) fn time_lock(semantics: &Semantics, state: &Concrete) -> Option<String> {
    let space = semantics.space();
    let future = Future::of(semantics, state);
    let last = future.zone?.minimum(&Vector::unit(space.time()).negated());
    let last = -last.value()? / space.scale();
    match state.clone().delay(semantics.network(), &(&last - &state.time + Number::ONE)) {
        Err(SimulationError::CannotDelay { reason, .. }) => {
            Some(format!("time cannot pass beyond {last}: {reason}"))
        }
        _ => None,
    }
}

impl<'a> Future<'a> {
    fn of(semantics: &'a Semantics, state: &'a Concrete) -> Future<'a> {
        let space = semantics.space();
        let clocks = state.clocks.entries().map(|(id, value)| (space.clock(id), value));
        let params = state.params.entries().map(|(id, value)| (space.real(Real::Param(id)), value));
        let values = clocks.chain(params).chain([(space.time(), &state.time)]);
        let constraints: Vec<_> = values
            .map(|(dim, value)| LinearConstraint::fixing(dim, &(value * space.scale())))
            .collect();
        let dynamics = semantics.dynamics(&state.discrete);
        let zone = Zone::of_constraints(&[], &constraints)
            .and_then(|point| dynamics.delay(&point, &[], Direction::Future));
        Future { semantics, state, zone }
    }

    /// A time at which all of some conditions hold.
    fn time_of<'c>(&self, conditions: impl IntoIterator<Item = &'c Conjunction>) -> Option<Number> {
        let space = self.semantics.space();
        let parts = conditions.into_iter().flat_map(|Conjunction { tests, atoms }| {
            atoms
                .iter()
                .cloned()
                .map(Predicate::Atom)
                .chain([Predicate::Test(Expr::All(tests.clone()))])
        });
        let constraints = self
            .semantics
            .cases(&Predicate::all(parts.collect()), &self.state.discrete)
            .ok()?
            .pop()?;
        Some(
            self.zone.as_ref()?.keep(&constraints)?.sample(&[space.time()]).remove(0)
                / space.scale(),
        )
    }

    fn can_hold(&self, edge: &Edge) -> bool {
        edge.guard.iter().any(|case| self.time_of([case]).is_some())
    }

    fn reason(&self, taken @ (id, edge): (AutomatonId, crate::network::EdgeId)) -> String {
        let (network, moves) = (self.semantics.network(), self.semantics.moves());
        let edge = &network.automata[id].edges[edge];
        let locations = &self.state.discrete.locations;
        if !self.can_hold(edge) {
            return "its guard does not hold, now or after any delay that is allowed".into();
        }
        let refusal = moves.each(&self.state.discrete, |parts| {
            let is_own = parts.iter().any(|part| part.taken() == taken);
            let time = is_own.then(|| self.time_of(parts.iter().map(|part| moves.guard(part))));
            let mut state = self.state.clone();
            let edges = parts.iter().map(|part| part.taken());
            let outcome = time.flatten().map(|time| {
                state.delay(network, &(time - &state.time))?;
                state.take(network, &edges.collect::<Vec<_>>())
            });
            match outcome {
                Some(Err(SimulationError::CannotStep { reason })) => ControlFlow::Break(reason),
                _ => ControlFlow::Continue(()),
            }
        });
        if let ControlFlow::Break(reason) = refusal {
            return reason;
        }
        let Some(action) = edge.action else { return "it cannot be taken".into() };
        if edge.side != Side::Equal {
            let verb = if edge.side == Side::Sends { "receive" } else { "send" };
            return format!(
                "nobody can {verb} `{}` when it could be taken",
                network.actions[action]
            );
        }
        let is_ready = |other: AutomatonId| {
            let edges = network.automata[other].edges.iter();
            edges
                .filter(|own| own.from == locations[other] && own.action == edge.action)
                .any(|own| self.can_hold(own))
        };
        let mut partners = network
            .automata
            .ids()
            .filter(|other| network.automata[*other].alphabet.contains(&action));
        let name = &network.actions[action];
        match partners.find(|other| !is_ready(*other)) {
            Some(other) => {
                let location = Printer(network).location(other, locations[other]);
                format!("`{location}` cannot take part in `{name}`")
            }
            None => format!("the guards on `{name}` never hold at the same time"),
        }
    }
}
