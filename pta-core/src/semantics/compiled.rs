//! The constraints of guards and invariants, each made when it is first needed.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{Part, Space};
use crate::geometry::LinearConstraint;
use crate::network::{
    AutomatonId, Conjunction, Discrete, EdgeId, EvalError, IdVec, LocationId, Network,
};

/// A constraint for each atom of a condition; `None` for one that reads a variable.
type Constraints = Box<[Option<LinearConstraint>]>;

/// The constraints of each case of a guard.
type GuardConstraints = Box<[Constraints]>;

pub(super) struct Compiled {
    invariants: IdVec<AutomatonId, IdVec<LocationId, OnceLock<Constraints>>>,
    guards: IdVec<AutomatonId, IdVec<EdgeId, OnceLock<GuardConstraints>>>,
}

impl Compiled {
    pub fn new(network: &Network) -> Compiled {
        Compiled {
            invariants: network.automata.map(|a| a.locations.map(|_| OnceLock::new())),
            guards: network.automata.map(|a| a.edges.map(|_| OnceLock::new())),
        }
    }

    /// The constraints of an automaton's invariant in `state`.
    pub fn invariant<'a, 's>(
        &'a self,
        network: &'a Network,
        space: &'a Space,
        automaton: AutomatonId,
        state: &'s Discrete,
    ) -> impl Iterator<Item = Result<Cow<'a, LinearConstraint>, EvalError>> + use<'a, 's> {
        let location = state.locations[automaton];
        let invariant = &network.automata[automaton].locations[location].invariant;
        let constraints =
            self.invariants[automaton][location].get_or_init(|| compile(invariant, space));
        instantiate(invariant, constraints, space, state)
    }

    /// The constraints of a part's guard in `state`.
    pub fn guard<'a, 's>(
        &'a self,
        network: &'a Network,
        space: &'a Space,
        part: Part,
        state: &'s Discrete,
    ) -> impl Iterator<Item = Result<Cow<'a, LinearConstraint>, EvalError>> + use<'a, 's> {
        let cases = &network.automata[part.automaton].edges[part.edge].guard;
        let compile_all = || cases.iter().map(|case| compile(case, space)).collect();
        let constraints = self.guards[part.automaton][part.edge].get_or_init(compile_all);
        instantiate(&cases[part.case as usize], &constraints[part.case as usize], space, state)
    }
}

fn compile(condition: &Conjunction, space: &Space) -> Constraints {
    let atoms = condition.atoms.iter();
    atoms.map(|atom| space.fixed_constraint(atom)).collect()
}

fn instantiate<'a, 's>(
    condition: &'a Conjunction,
    constraints: &'a Constraints,
    space: &'a Space,
    state: &'s Discrete,
) -> impl Iterator<Item = Result<Cow<'a, LinearConstraint>, EvalError>> + use<'a, 's> {
    constraints.iter().zip(&condition.atoms).map(move |(constraint, atom)| match constraint {
        Some(constraint) => Ok(Cow::Borrowed(constraint)),
        None => space.constraint_at(atom, state).map(Cow::Owned),
    })
}
