//! From a discrete state to its steps.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::sync::Arc;

use smallvec::SmallVec;

use super::assignments::append;
use super::compiled::Compiled;
use super::moves::passes;
use super::{Assignment, Cases, Dynamics, Flow, Moves, Part, RunError, Space, Step};
use crate::geometry::{LinearConstraint, Vector};
use crate::network::{Atom, Discrete, EvalError, IdVec, Network, Predicate, VarId};
use crate::number::{Int, Number};

/// A network compiled for speed.
pub struct Semantics {
    moves: Moves,
    space: Space,
    compiled: Compiled,
    /// The direction of time where no location sets a rate.
    rates: Vector,
}

impl Semantics {
    /// Indexes a network.
    pub fn new(network: Arc<Network>) -> Semantics {
        let space = Space::new(&network);
        let running = space.clock_dims().chain([space.stopwatch()]);
        let rates = running.map(|dim| (dim, Int::ONE)).collect();
        Semantics { compiled: Compiled::new(&network), moves: Moves::new(network), space, rates }
    }

    /// The semantics in which the variables that are not `relevant` keep their initial values.
    pub(crate) fn updating_only(self, relevant: IdVec<VarId, bool>) -> Semantics {
        Semantics { moves: self.moves.updating_only(relevant), ..self }
    }

    /// The network.
    pub fn network(&self) -> &Network {
        self.moves.network()
    }

    /// The discrete side of the steps.
    pub fn moves(&self) -> &Moves {
        &self.moves
    }

    /// The axes and the unit of the zones.
    pub fn space(&self) -> &Space {
        &self.space
    }

    fn blank(&self, to: Discrete) -> Step<'_> {
        let (guard, updates, dynamics) = Default::default();
        Step { space: &self.space, guard, updates, to, dynamics, fault: None }
    }

    /// The step from the whole space into the initial state, unless a discrete test forbids it.
    pub fn start(&self) -> Option<Step<'_>> {
        let mut step = self.blank(self.network().start());
        let initial = self.network().initial.iter();
        let constraints = initial.filter_map(|atom| self.space.fixed_constraint(atom));
        let at_time_0 = LinearConstraint::fixing(self.space.time(), &Number::ZERO);
        step.guard = [at_time_0].into_iter().chain(constraints).map(Cow::Owned).collect();
        self.settle(&mut step).then_some(step)
    }

    /// The step that some edges make, unless a discrete test of an invariant forbids it.
    pub fn step(&self, from: &Discrete, parts: &[Part]) -> Option<Step<'_>> {
        let mut step = self.blank(from.clone());
        self.fill(from, parts, &mut step).then_some(step)
    }

    /// Calls `visit` with each step that the discrete state allows.
    pub fn each_step<'a, B>(
        &'a self,
        from: &Discrete,
        mut visit: impl FnMut(&[Part], &mut Step<'a>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut step = self.blank(from.clone());
        self.moves.each(from, |parts| {
            if self.fill(from, parts, &mut step) {
                visit(parts, &mut step)
            } else {
                ControlFlow::Continue(())
            }
        })
    }

    /// What holds in a discrete state that a run has entered.
    pub fn dynamics(&self, state: &Discrete) -> Dynamics<'_> {
        let mut step = self.blank(state.clone());
        self.settle(&mut step);
        step.dynamics
    }

    /// What is left of a predicate in a discrete state.
    pub fn cases(&self, predicate: &Predicate, state: &Discrete) -> Result<Cases, RunError> {
        let constraint = |atom: &Atom| self.space.constraint_at(atom, state);
        let constraints = |case: Vec<&Atom>| case.into_iter().map(constraint).collect();
        let cases =
            predicate.cases(state).and_then(|cases| cases.into_iter().map(constraints).collect());
        cases.map_err(|cause: EvalError| RunError::in_target(cause))
    }

    /// Writes a step over `step`. False if it is forbidden.
    fn fill<'a>(&'a self, from: &Discrete, parts: &[Part], step: &mut Step<'a>) -> bool {
        let network = self.network();
        step.guard.clear();
        step.updates.clear();
        step.dynamics.invariant.clear();
        step.to.locations.copy_from_slice(&from.locations);
        step.to.values.clone_from_slice(&from.values);
        step.fault = None;
        for &part in parts {
            let mut error =
                part.is_faulty.then(|| passes(self.moves.guard(&part), from).err()).flatten();
            for constraint in self.compiled.guard(network, &self.space, part, from) {
                match constraint {
                    Ok(constraint) => step.guard.push(constraint),
                    Err(cause) => error = error.or(Some(cause)),
                }
            }
            if let Some(cause) = error {
                step.fault.get_or_insert_with(|| RunError::on_edge(network, part.taken(), cause));
            }
        }
        if step.fault.is_none() {
            let assign = &mut |clock, value| {
                let assignment = Assignment { dim: self.space.clock(clock), value };
                append(&self.space, &mut step.updates, assignment);
            };
            step.fault = self.moves.take(parts, &mut step.to, assign).err();
        }
        step.fault.is_some() || self.settle(step)
    }

    /// Works out the stay that follows a step. False if a discrete test of an invariant fails.
    fn settle<'a>(&'a self, step: &mut Step<'a>) -> bool {
        let network = self.network();
        let state = &step.to;
        let (mut is_urgent, mut has_rates) = (false, false);
        for (id, automaton) in network.automata.entries() {
            let at = state.locations[id];
            let location = &automaton.locations[at];
            let mut error = match passes(&location.invariant, state) {
                Ok(false) => return false,
                outcome => outcome.err(),
            };
            if !location.invariant.atoms.is_empty() {
                for constraint in self.compiled.invariant(network, &self.space, id, state) {
                    match constraint {
                        Ok(constraint) => step.dynamics.invariant.push(constraint),
                        Err(cause) => error = error.or(Some(cause)),
                    }
                }
            }
            if let Some(cause) = error {
                step.fault.get_or_insert_with(|| RunError::in_location(network, id, at, cause));
            }
            is_urgent |= location.urgent;
            has_rates |= !location.rates.is_empty();
        }
        step.dynamics.flow = match (is_urgent, has_rates) {
            (true, _) => Flow::Urgent,
            (false, false) => Flow::Along(Cow::Borrowed(&self.rates)),
            (false, true) => self.flow(state),
        };
        true
    }

    fn flow(&self, state: &Discrete) -> Flow<'_> {
        let network = self.network();
        let first = self.space.time().index();
        let mut rates: SmallVec<[Option<&Number>; 32]> =
            smallvec::smallvec![None; self.space.clock_dims().count()];
        for (id, &at) in state.locations.entries() {
            for (clock, rate) in &network.automata[id].locations[at].rates {
                let slot = &mut rates[self.space.clock(*clock).index() - first];
                if let Some(other) = slot.replace(rate).filter(|other| *other != rate) {
                    let clock = &network.clocks[*clock];
                    let cause = format!("`{clock}` is given the rates {other} and {rate} at once");
                    return Flow::Clash(RunError::in_location(network, id, at, cause).into());
                }
            }
        }
        let rates = self.space.clock_dims().zip(rates).chain([(self.space.stopwatch(), None)]);
        let rates = rates.map(|(dim, rate)| (dim, rate.map_or(Number::ONE, Number::clone)));
        Flow::Along(Cow::Owned(Vector::along(&rates.collect::<Vec<_>>())))
    }
}
