//! Stepping a model by hand, under one valuation.

use std::fmt;
use std::sync::Arc;

use super::names::{no_value, param_id};
use super::{Dynamic, Model};
use crate::error::Error;
use crate::network::{ClockId, IdVec, Network, ParamId};
use crate::number::{Number, Rational};
use crate::query::IntoTarget;
use crate::report::{IntoRational, Valuation};
use crate::simulation::{Concrete, JointEdges, SimulationError};
use crate::syntax::Printer;

/// One run of a model under one valuation, with exact times. [`Model::simulate`] starts one.
///
/// It shares no code with the zones that answer the questions. A call that fails changes nothing,
/// and a clone goes its own way. It prints as its current state.
///
/// ```
#[doc = kettle!()]
/// let mut run = kettle.simulate([("heat", 4), ("cutoff", 6)])?;
/// assert_eq!(run.enabled()?[0].action(), Some("press"));
/// assert!(run.delay(1).is_err());
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone)]
pub struct Simulator<M = Dynamic> {
    model: Model<M>,
    state: Concrete,
}

/// A step of a network: one edge alone, or one edge of each automaton that shares an action.
#[derive(Clone)]
pub struct Transition {
    network: Arc<Network>,
    edges: JointEdges,
}

impl<M: Clone> Model<M> {
    /// Starts a run under a valuation, which must give every parameter a value.
    ///
    /// A [`Valuation`] may also name clocks that the start leaves free. Such a clock that it does
    /// not name starts at the value that an equation of the start gives it, or else at 0.
    pub fn simulate(&self, valuation: impl Into<Valuation>) -> Result<Simulator<M>, Error> {
        let network = self.sound_network()?;
        let mut params: IdVec<ParamId, _> = network.params.map(|_| None);
        let mut clocks = Vec::new();
        for (name, value) in valuation.into().iter() {
            match clock_id(network, name) {
                Some(clock) => clocks.push((clock, Number::from(value))),
                None => params[param_id(network, name)?] = Some(Number::from(value)),
            }
        }
        let params = params
            .iter()
            .zip(&network.params)
            .map(|(value, name)| value.clone().ok_or_else(|| Error::from(no_value(name))));
        let state = Concrete::start(network, params.collect::<Result<_, _>>()?, &clocks)?;
        Ok(Simulator { model: self.clone(), state })
    }
}

impl<M> Simulator<M> {
    /// The steps that can be taken now, without waiting.
    pub fn enabled(&self) -> Result<Vec<Transition>, Error> {
        let network = &self.model.shared.network;
        let steps = self.state.enabled(network)?.into_iter();
        Ok(steps.map(|edges| Transition { network: Arc::clone(network), edges }).collect())
    }

    /// Takes a step. If it is not enabled, the error says why.
    pub fn take(&mut self, step: &Transition) -> Result<(), Error> {
        let network = &self.model.shared.network;
        if !Arc::ptr_eq(network, &step.network) && *network != step.network {
            return Err(Error::Question(format!("the step `{step}` belongs to another model")));
        }
        Ok(self.state.take(network, &step.edges)?)
    }

    /// Lets time pass. If an invariant or an urgent location forbids it, the error says which.
    pub fn delay(&mut self, duration: impl IntoRational) -> Result<(), Error> {
        Ok(self.state.delay(self.model.network(), &Number::from(&duration.into_rational()))?)
    }

    /// Whether the current state is one of the target's.
    pub fn is_in(&self, target: impl IntoTarget<M>) -> Result<bool, Error> {
        let holds = self.state.is_in(&self.model.shared.predicate(&target.into_target().tree)?);
        holds.map_err(|cause| Error::Run(format!("{cause}, in the target")))
    }

    /// The time since the start.
    pub fn time(&self) -> Rational {
        self.state.time.to_rational()
    }

    /// The value of a clock, if the model has one of that name.
    pub fn clock(&self, name: impl AsRef<str>) -> Option<Rational> {
        Some(self.state.clocks[clock_id(self.model.network(), name.as_ref())?].to_rational())
    }

    /// The value of a variable, if the model has one of that name. A Boolean is 0 or 1.
    pub fn var(&self, name: impl AsRef<str>) -> Option<Rational> {
        let (var, declared) =
            self.model.network().vars.entries().find(|(_, var)| var.name == name.as_ref())?;
        declared.ty.is_scalar().then(|| self.state.discrete.values[var].to_rational())
    }

    /// The current location of an automaton, if the model has one of that name.
    pub fn location(&self, automaton: impl AsRef<str>) -> Option<&str> {
        let mut automata = self.model.network().automata.entries();
        let (id, automaton) = automata.find(|(_, own)| own.name == automaton.as_ref())?;
        Some(&automaton.locations[self.state.discrete.locations[id]].name)
    }
}

impl Transition {
    /// The action of the step, if it has one.
    pub fn action(&self) -> Option<&str> {
        let (automaton, edge) = self.edges[0];
        Some(&self.network.actions[self.network.automata[automaton].edges[edge].action?])
    }

    /// Each automaton that moves, with the location that it leaves and the one that it enters.
    pub fn moves(&self) -> impl ExactSizeIterator<Item = (&str, &str, &str)> + Clone {
        self.edges.iter().map(|(automaton, edge)| {
            let automaton = &self.network.automata[*automaton];
            let name = |location| automaton.locations[location].name.as_str();
            let edge = &automaton.edges[*edge];
            (automaton.name.as_str(), name(edge.from), name(edge.to))
        })
    }
}

fn clock_id(network: &Network, name: &str) -> Option<ClockId> {
    network.clocks.ids().find(|clock| network.clocks[*clock] == name)
}

impl From<SimulationError> for Error {
    fn from(error: SimulationError) -> Error {
        match error {
            SimulationError::Model { .. } => Error::Run(error.to_string()),
            _ => Error::Question(error.to_string()),
        }
    }
}

/// `time 5/2: Train::Near, Gate::Up, x = 5/2, trains = 1`
impl<M> fmt::Display for Simulator<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (network, Concrete { clocks, discrete, time, .. }) =
            (self.model.network(), &self.state);
        let locations =
            discrete.locations.entries().map(|(id, at)| Printer(network).location(id, *at));
        let clocks =
            network.clocks.iter().zip(clocks).map(|(name, value)| format!("{name} = {value}"));
        let vars = Printer(network)
            .data(discrete)
            .into_iter()
            .map(|(name, value)| format!("{name} = {value}"));
        write!(
            f,
            "time {time}: {}",
            locations.chain(clocks).chain(vars).collect::<Vec<_>>().join(", ")
        )
    }
}

impl<M> fmt::Debug for Simulator<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Simulator({self})")
    }
}

/// `Train: Far -> Near, Gate: Up -> Lowering on approach`
impl fmt::Display for Transition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let moves =
            self.moves().map(|(automaton, from, to)| format!("{automaton}: {from} -> {to}"));
        f.write_str(&moves.collect::<Vec<_>>().join(", "))?;
        self.action().map_or(Ok(()), |action| write!(f, " on {action}"))
    }
}

impl fmt::Debug for Transition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Transition({self})")
    }
}

#[cfg(test)]
mod tests;
