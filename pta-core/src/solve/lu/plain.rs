//! An L/U network under its best valuation: a timed automaton with whole constants.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::dbm::{Bound, Dbm};
use super::exploration::Interruption;
use super::lu_bounds::LuBounds;
use crate::geometry::Infimum;
use crate::model::{
    Atom, AutomatonId, Best, ClockId, Comparison, Conjunction, Discrete, EdgeId, EvalError, Id,
    IdVec, LocationId, Network, ParamId, Real, Update,
};
use crate::number::{Int, Number};
use crate::semantics::{Moves, Part, RunError};

/// What is assumed of the constants that depend on variables. They show only during the search,
/// which starts again if one does not fit.
#[derive(Clone)]
pub struct Precision {
    /// How many units of a zone make one of the model.
    scale: Int,
    /// None is greater.
    ceiling: Number,
}

impl Default for Precision {
    fn default() -> Precision {
        Precision { scale: Int::ONE, ceiling: Number::ZERO }
    }
}

/// What the best valuation leaves of an atom.
pub enum Residue {
    /// A parameter at infinity makes it true.
    Dropped,
    /// It has no clock.
    Truth(bool),
    /// It compares a clock with a constant.
    Clock(ClockId, Comparison, Number),
}

impl Residue {
    pub fn of(atom: &Atom, offset: &Number, best: &IdVec<ParamId, Best>) -> Residue {
        let (finite, slope) = Best::share(best, atom);
        let rest = finite + offset;
        match &atom.term.weights[0] {
            _ if !slope.is_zero() => Residue::Dropped,
            (Real::Param(_), _) => Residue::Truth(atom.comparison.accepts(rest.sign())),
            (Real::Clock(clock), weight) => {
                let mirror = weight.sign().is_lt();
                let comparison = if mirror { atom.comparison.mirrored() } else { atom.comparison };
                Residue::Clock(*clock, comparison, -rest / weight)
            }
        }
    }
}

/// Bounds on differences of axes, which must all hold.
type Cuts = SmallVec<[(usize, usize, Bound); 2]>;

pub struct Plain {
    pub moves: Moves,
    pub best: IdVec<ParamId, Best>,
    pub lu_bounds: LuBounds,
    network: Arc<Network>,
    precision: Precision,
    /// The cuts of the atoms that read no variable.
    invariants: IdVec<AutomatonId, IdVec<LocationId, Cuts>>,
    guards: IdVec<AutomatonId, IdVec<EdgeId, SmallVec<[Cuts; 1]>>>,
}

/// The axis of a clock. The time, where it is kept, comes after them all.
fn axis(clock: ClockId) -> usize {
    clock.index() + 1
}

/// The value that an update gives a clock. In an L/U network it is always a constant.
pub fn constant_assigned(update: &Update) -> Option<Number> {
    match update {
        Update::Clock(_, term) => term.offset.as_number().cloned(),
        Update::Var(..) => None,
    }
}

impl Plain {
    pub fn new(
        network: Arc<Network>,
        best: IdVec<ParamId, Best>,
        mut precision: Precision,
    ) -> Plain {
        let residue = |atom: &Atom| Some(Residue::of(atom, atom.term.offset.as_number()?, &best));
        for automaton in &network.automata {
            let invariants = automaton.locations.iter().map(|location| &location.invariant);
            let conditions = invariants.chain(automaton.edges.iter().flat_map(|edge| &edge.guard));
            let compared =
                conditions.flat_map(|it| &it.atoms).filter_map(|atom| match residue(atom)? {
                    Residue::Clock(_, _, constant) => Some(constant),
                    _ => None,
                });
            let assigned =
                automaton.edges.iter().flat_map(|edge| &edge.updates).filter_map(constant_assigned);
            precision.scale =
                compared.chain(assigned).fold(precision.scale, |scale, it| scale.lcm(it.denom()));
        }
        let compile = |condition: &Conjunction| {
            condition
                .atoms
                .iter()
                .filter_map(residue)
                .flat_map(|it| precision.cuts(it))
                .collect::<Cuts>()
        };
        let lu_bounds = LuBounds::new(&network, |atom| {
            let constant = atom.term.offset.as_number();
            let Residue::Clock(clock, comparison, value) =
                Residue::of(atom, constant.unwrap_or(&Number::ZERO), &best)
            else {
                return None;
            };
            Some((
                clock,
                comparison,
                precision.units(constant.map_or(&precision.ceiling, |_| &value)),
            ))
        });
        Plain {
            moves: Moves::new(Arc::clone(&network)),
            invariants: network.automata.map(|it| it.locations.map(|at| compile(&at.invariant))),
            guards: network
                .automata
                .map(|it| it.edges.map(|at| at.guard.iter().map(compile).collect())),
            lu_bounds,
            network,
            best,
            precision,
        }
    }

    /// The same automaton with room for one more constant.
    pub fn admitting(&self, constant: &Number) -> Plain {
        let Precision { scale, ceiling } = &self.precision;
        let ceiling = if constant > ceiling { constant + constant } else { ceiling.clone() };
        let precision = Precision { scale: scale.lcm(constant.denom()), ceiling };
        Plain::new(Arc::clone(&self.network), self.best.clone(), precision)
    }

    /// The initial state, if there is one.
    pub fn start(&self, timed: bool) -> Result<Option<(Discrete, Dbm)>, Interruption> {
        let mut zone = Dbm::origin(self.time() + usize::from(timed));
        if timed {
            zone.open_upwards(self.time());
        }
        self.enter(self.network.start(), zone)
    }

    /// The state after a move whose discrete tests hold, unless the clocks forbid it.
    pub fn step(
        &self,
        state: &Discrete,
        zone: &Dbm,
        parts: &[Part],
    ) -> Result<Option<(Discrete, Dbm)>, Interruption> {
        let mut zone = zone.clone();
        for part in parts {
            let cuts = &self.guards[part.automaton][part.edge][part.case as usize];
            let fault = |error| RunError::on_edge(&self.network, part, error);
            if !self.restrict(&mut zone, cuts, self.moves.guard(part), state, fault)? {
                return Ok(None);
            }
        }
        let mut next = state.clone();
        self.moves.take(parts, &mut next, |clock, _, value| {
            zone.assign(axis(clock), &self.precision.units(&value))
        })?;
        self.enter(next, zone)
    }

    fn enter(
        &self,
        state: Discrete,
        mut zone: Dbm,
    ) -> Result<Option<(Discrete, Dbm)>, Interruption> {
        if !self.moves.allows(&state)? || !self.meet_invariants(&mut zone, &state)? {
            return Ok(None);
        }
        if !state
            .locations
            .entries()
            .any(|(id, at)| self.network.automata[id].locations[*at].urgent)
        {
            zone.elapse();
            self.meet_invariants(&mut zone, &state)?;
        }
        Ok(Some((state, zone)))
    }

    fn meet_invariants(&self, zone: &mut Dbm, state: &Discrete) -> Result<bool, Interruption> {
        for (id, &at) in state.locations.entries() {
            let invariant = &self.network.automata[id].locations[at].invariant;
            let fault = |error| RunError::in_location(&self.network, id, at, error);
            if !self.restrict(zone, &self.invariants[id][at], invariant, state, fault)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Cuts a zone by the atoms of a condition. False if nothing is left.
    fn restrict(
        &self,
        zone: &mut Dbm,
        compiled: &Cuts,
        condition: &Conjunction,
        state: &Discrete,
        fault: impl Fn(EvalError) -> RunError,
    ) -> Result<bool, Interruption> {
        let mut apply =
            |cuts: &Cuts| cuts.iter().all(|(i, j, bound)| zone.constrain(*i, *j, bound));
        for atom in condition.atoms.iter().filter(|atom| atom.term.offset.as_number().is_none()) {
            let residue =
                Residue::of(atom, &atom.term.offset.value(state).map_err(&fault)?, &self.best);
            if let Residue::Clock(_, _, constant) = &residue
                && !self.precision.admits(constant)
            {
                return Err(Interruption::Unforeseen(constant.clone()));
            }
            if !apply(&self.precision.cuts(residue)) {
                return Ok(false);
            }
        }
        Ok(apply(compiled))
    }

    fn time(&self) -> usize {
        self.network.clocks.len() + 1
    }

    /// The least time in a zone that keeps the time.
    pub fn earliest(&self, zone: &Dbm) -> Infimum {
        let (negated, strict) = zone.get(0, self.time()).parts().expect("no clock is negative");
        let time = Number::new(-negated, self.precision.scale.clone());
        if strict { Infimum::Approached(time) } else { Infimum::Attained(time) }
    }
}

impl Precision {
    fn admits(&self, constant: &Number) -> bool {
        *constant <= self.ceiling && (&self.scale % constant.denom()).is_zero()
    }

    fn units(&self, value: &Number) -> Int {
        value.numer() * &self.scale / value.denom()
    }

    fn cuts(&self, residue: Residue) -> Cuts {
        let mut cuts = Cuts::new();
        match residue {
            Residue::Dropped | Residue::Truth(true) => {}
            Residue::Truth(false) => cuts.push((0, 0, Bound::new(&Int::ZERO, true))),
            Residue::Clock(clock, comparison, value) => {
                let (value, strict) = (self.units(&value), !comparison.accepts(Ordering::Equal));
                if !comparison.accepts(Ordering::Greater) {
                    cuts.push((axis(clock), 0, Bound::new(&value, strict)));
                }
                if !comparison.accepts(Ordering::Less) {
                    cuts.push((0, axis(clock), Bound::new(&-value, strict)));
                }
            }
        }
        cuts
    }
}
