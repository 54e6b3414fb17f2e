//! One concrete run of a network under one valuation. It shares no code with the zones, so it
//! can vouch for what they find.

mod error;
mod partners;

use std::cmp::Ordering;

pub use error::SimulationError;

use crate::network::{
    Affine, Atom, AutomatonId, ClockId, Comparison, Conjunction, Discrete, Edge, EdgeId, EvalError,
    Executor, IdVec, Linear, LocationId, Network, ParamId, Predicate, Real, Side,
};
use crate::number::Number;
use crate::syntax::Printer;

/// One edge of each automaton that moves, in the order in which they update.
pub type JointEdges = Vec<(AutomatonId, EdgeId)>;

/// A state of a run. Every method takes the network that the run started with, and one that
/// fails leaves the state as it was.
#[derive(Clone, Debug, PartialEq)]
pub struct Concrete {
    /// The valuation.
    pub params: IdVec<ParamId, Number>,
    /// The values of the clocks.
    pub clocks: IdVec<ClockId, Number>,
    /// The locations and the variables.
    pub discrete: Discrete,
    /// The time since the start.
    pub time: Number,
}

impl Concrete {
    /// The start under `params`. Each clock not in `given` takes, in turn, the value that an
    /// equation of the start gives it, or else 0.
    pub fn start(
        network: &Network,
        params: IdVec<ParamId, Number>,
        given: &[(ClockId, Number)],
    ) -> Result<Concrete, SimulationError> {
        let clocks = network.clocks.map(|_| Number::ZERO);
        let mut state = Concrete { params, clocks, discrete: network.start(), time: Number::ZERO };
        let mut known = network.clocks.map(|_| false);
        for (clock, value) in given {
            (state.clocks[*clock], known[*clock]) = (value.clone(), true);
        }
        for clock in network.clocks.ids() {
            while !known[clock] && state.solve_equations(network, &mut known) {}
            known[clock] = true;
        }
        let broken = match network.initial.iter().find(|atom| state.meets(atom) != Ok(true)) {
            Some(atom) => Some(format!("`{}`", Printer(network).atom(atom))),
            None => state.broken_invariant(network)?,
        };
        broken.map_or(Ok(state), |condition| Err(SimulationError::CannotStart { condition }))
    }

    /// Solves each equation of the start that has one unknown clock. Tells whether there was one.
    fn solve_equations(&mut self, network: &Network, known: &mut IdVec<ClockId, bool>) -> bool {
        let mut progress = false;
        for atom in network.initial.iter().filter(|atom| atom.comparison == Comparison::Eq) {
            let mut unknown = atom.term.weights.iter().filter_map(|(real, weight)| match real {
                Real::Clock(clock) if !known[*clock] => Some((*clock, weight)),
                _ => None,
            });
            if let (Some((clock, weight)), None, Ok(rest)) =
                (unknown.next(), unknown.next(), self.value(&atom.term))
            {
                (self.clocks[clock], known[clock], progress) = (-rest / weight, true, true);
            }
        }
        progress
    }

    /// Whether the state is one of a set.
    pub fn is_in(&self, states: &Predicate) -> Result<bool, EvalError> {
        for case in states.cases(&self.discrete)? {
            if case
                .iter()
                .map(|atom| self.meets(atom))
                .collect::<Result<Vec<_>, _>>()?
                .iter()
                .all(|is_met| *is_met)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Lets `duration` pass.
    pub fn delay(&mut self, network: &Network, duration: &Number) -> Result<(), SimulationError> {
        let refuse =
            |reason| Err(SimulationError::CannotDelay { duration: duration.to_string(), reason });
        match duration.sign() {
            Ordering::Less => return refuse("time does not run backwards".into()),
            Ordering::Equal => return Ok(()),
            Ordering::Greater => {}
        }
        let urgent =
            |(id, at): &(AutomatonId, &LocationId)| network.automata[*id].locations[**at].urgent;
        if let Some((id, at)) = self.discrete.locations.entries().find(urgent) {
            return refuse(format!("`{}` is urgent", Printer(network).location(id, *at)));
        }
        let mut later = self.clone();
        later.time = &self.time + duration;
        for (value, rate) in later.clocks.iter_mut().zip(&self.rates(network)?) {
            *value = &*value + &(rate * duration);
        }
        // Invariants are convex, so one that holds at both ends holds throughout.
        if let Some(invariant) = later.broken_invariant(network)? {
            return refuse(format!("that would break {invariant}"));
        }
        *self = later;
        Ok(())
    }

    /// How fast each clock runs in the current locations.
    pub fn rates(&self, network: &Network) -> Result<IdVec<ClockId, Number>, SimulationError> {
        let mut given = network.clocks.map(|_| None);
        for (id, &at) in self.discrete.locations.entries() {
            for (clock, rate) in &network.automata[id].locations[at].rates {
                let (first_id, first_at, first) = *given[*clock].get_or_insert((id, at, rate));
                if first != rate {
                    let [a, b] = [(first_id, first_at), (id, at)]
                        .map(|(id, at)| Printer(network).location(id, at));
                    let cause = format!(
                        "the clock `{}` has the rates {first} and {rate} at once",
                        network.clocks[*clock]
                    );
                    return Err(SimulationError::Model {
                        cause,
                        place: format!("`{a}` and `{b}`"),
                    });
                }
            }
        }
        Ok(given.map(|rate| rate.map_or(Number::ONE, |(_, _, rate)| rate.clone())))
    }

    /// The steps that can be taken now. One whose updates meet an error of the model is among
    /// them, and taking it gives that error.
    pub fn enabled(&self, network: &Network) -> Result<Vec<JointEdges>, SimulationError> {
        let mut steps = Vec::new();
        for id in network.automata.ids() {
            steps.extend(
                self.ready(network, id, None, Side::Equal)?
                    .into_iter()
                    .map(|edge| vec![(id, edge)]),
            );
        }
        for action in network.actions.ids() {
            steps.extend(self.combinations(network, action)?);
        }
        steps.retain(|edges| {
            !matches!(self.after(network, edges), Err(SimulationError::CannotStep { .. }))
        });
        Ok(steps)
    }

    /// Takes a step.
    pub fn take(
        &mut self,
        network: &Network,
        edges: &[(AutomatonId, EdgeId)],
    ) -> Result<(), SimulationError> {
        let refuse = |reason| Err(SimulationError::CannotStep { reason });
        let edge = |(id, at): &(AutomatonId, EdgeId)| &network.automata[*id].edges[*at];
        let Some(first) = edges.first() else { return refuse("a step needs an edge".into()) };
        for taken @ &(id, _) in edges {
            let [from, here] = [edge(taken).from, self.discrete.locations[id]];
            if from != here {
                let [from, here] = [from, here].map(|at| Printer(network).location(id, at));
                return refuse(format!("it leaves `{from}`, but the run is in `{here}`"));
            }
            if !self.allows(edge(taken)).map_err(|cause| on_edge(network, *taken, cause))? {
                return refuse(format!(
                    "the guard of {} does not hold",
                    edge_title(network, *taken)
                ));
            }
        }
        let is_whole = match edge(first).action {
            Some(action) => self.combinations(network, action)?.iter().any(|step| step == edges),
            None => edges.len() == 1,
        };
        if !is_whole {
            return refuse(
                "its edges are not one for each automaton that takes part in their action".into(),
            );
        }
        *self = self.after(network, edges)?;
        Ok(())
    }

    /// The state after edges whose guards hold.
    fn after(
        &self,
        network: &Network,
        edges: &[(AutomatonId, EdgeId)],
    ) -> Result<Concrete, SimulationError> {
        let mut next = self.clone();
        let Concrete { params, clocks, discrete: state, .. } = &mut next;
        let assign =
            &mut |clock: ClockId, term: Affine<'_>| clocks[clock] = value(&term, clocks, params);
        let updates = edges.iter().map(|&(id, at)| &network.automata[id].edges[at].updates[..]);
        let outcome = Executor { state, vars: &network.vars, relevant: None, assign }.run(updates);
        outcome.map_err(|(at, cause)| on_edge(network, edges[at], cause))?;
        for &(id, at) in edges {
            next.discrete.locations[id] = network.automata[id].edges[at].to;
        }
        match next.broken_invariant(network)? {
            Some(invariant) => {
                Err(SimulationError::CannotStep { reason: format!("it would break {invariant}") })
            }
            None => Ok(next),
        }
    }

    /// Describes the first invariant that does not hold.
    fn broken_invariant(&self, network: &Network) -> Result<Option<String>, SimulationError> {
        let printer = Printer(network);
        let mut fault = None;
        for (id, &at) in self.discrete.locations.entries() {
            let invariant = &network.automata[id].locations[at].invariant;
            let title = || {
                format!(
                    "the invariant `{}` of `{}`",
                    printer.conjunction(invariant),
                    printer.location(id, at)
                )
            };
            match self.satisfies(invariant) {
                Ok(true) => {}
                Ok(false) => return Ok(Some(title())),
                Err(cause) => {
                    fault.get_or_insert(SimulationError::Model {
                        cause: cause.to_string(),
                        place: title(),
                    });
                }
            }
        }
        fault.map_or(Ok(None), Err)
    }

    /// Every case is evaluated, so an error in one is not excused by another that holds.
    fn allows(&self, edge: &Edge) -> Result<bool, EvalError> {
        edge.guard.iter().try_fold(false, |holds, case| Ok(holds | self.satisfies(case)?))
    }

    /// The tests are evaluated in order. An error counts only if no atom is false.
    fn satisfies(&self, Conjunction { tests, atoms }: &Conjunction) -> Result<bool, EvalError> {
        let tests = tests
            .iter()
            .map(|test| test.holds(&self.discrete))
            .find(|outcome| *outcome != Ok(true));
        all_hold(tests.into_iter().chain(atoms.iter().map(|atom| self.meets(atom))))
    }

    fn meets(&self, atom: &Atom) -> Result<bool, EvalError> {
        Ok(atom.comparison.accepts(self.value(&atom.term)?.sign()))
    }

    fn value(&self, term: &Linear) -> Result<Number, EvalError> {
        Ok(value(&term.at(&self.discrete)?, &self.clocks, &self.params))
    }
}

fn value(
    term: &Affine<'_>,
    clocks: &IdVec<ClockId, Number>,
    params: &IdVec<ParamId, Number>,
) -> Number {
    let parts = term.weights.iter().map(|(real, weight)| match real {
        Real::Clock(clock) => weight * &clocks[*clock],
        Real::Param(param) => weight * &params[*param],
    });
    parts.sum::<Number>() + &term.offset
}

/// False if any outcome is, and otherwise the first error.
fn all_hold<E>(outcomes: impl Iterator<Item = Result<bool, E>>) -> Result<bool, E> {
    let mut all = Ok(true);
    for outcome in outcomes {
        if let Ok(false) = outcome {
            return outcome;
        }
        all = all.and(outcome);
    }
    all
}

fn edge_title(network: &Network, (id, at): (AutomatonId, EdgeId)) -> String {
    format!("the edge `{}` of `{}`", Printer(network).edge(id, at), network.automata[id].name)
}

fn on_edge(
    network: &Network,
    edge: (AutomatonId, EdgeId),
    cause: impl ToString,
) -> SimulationError {
    SimulationError::Model { cause: cause.to_string(), place: edge_title(network, edge) }
}
