//! An L/U network under its best valuation: a timed automaton with whole constants.

use std::borrow::Cow;

use super::dbm::{Bound, Dbm};
use super::lu_bounds::LuBounds;
use crate::analysis::Best;
use crate::explore::{Fault, Halt};
use crate::geometry::{Dim, Infimum, LinearConstraint, Relation};
use crate::network::Atom;
use crate::number::{Int, Number};
use crate::semantics::{Move, RunError, Semantics, Step};

/// Why an exploration cannot go on.
pub enum Abort {
    Halt(Halt),
    /// Variables gave a constant that the automaton's precision does not admit.
    Unforeseen(Number),
}

impl<T: Into<Halt>> From<T> for Abort {
    fn from(halt: T) -> Abort {
        Abort::Halt(halt.into())
    }
}

/// Some valuation that is large enough has the run, but none is known here.
impl From<RunError> for Box<Fault> {
    fn from(error: RunError) -> Box<Fault> {
        Box::new(Fault { error, parts: Move::new(), valuation: None })
    }
}

/// What is assumed of the constants that depend on variables. They show only during the search,
/// which starts again if one does not fit.
#[derive(Clone)]
pub struct Precision {
    /// How many units of a matrix make one of a zone.
    scale: Int,
    /// None is greater.
    ceiling: Number,
}

impl Precision {
    pub const WHOLE: Precision = Precision { scale: Int::ONE, ceiling: Number::ZERO };

    /// The precision with room for one more constant.
    pub fn admitting(&self, constant: &Number) -> Precision {
        let ceiling =
            if *constant > self.ceiling { constant + constant } else { self.ceiling.clone() };
        Precision { scale: self.scale.lcm(constant.denom()), ceiling }
    }

    fn admits(&self, constant: &Number) -> bool {
        *constant <= self.ceiling && (&self.scale % constant.denom()).is_zero()
    }

    fn units(&self, value: &Number) -> Int {
        value.numer() * &self.scale / value.denom()
    }
}

/// What the best valuation leaves of a constraint.
pub enum Residue {
    /// A parameter at infinity makes it true.
    Dropped,
    /// The constraint has no clock.
    Truth(bool),
    /// The constraint bounds a clock by a constant: from below, from above, or both.
    Clock { dim: Dim, from_below: bool, from_above: bool, constant: Number },
}

impl Residue {
    /// `best` has the value on each parameter's axis.
    pub fn of(constraint: &LinearConstraint, best: &[Best]) -> Residue {
        let mut rest = Number::from(constraint.constant().clone());
        let mut clock = None;
        for (dim, weight) in constraint.weights().entries() {
            match best.get(dim.index()) {
                Some(Best::Value(value)) if value.is_zero() => {}
                Some(Best::Value(value)) => rest = rest + value * &Number::from(weight.clone()),
                Some(Best::PlusInfinity | Best::MinusInfinity) => return Residue::Dropped,
                None => clock = Some((*dim, weight)),
            }
        }
        let Some((dim, weight)) = clock else {
            return Residue::Truth(constraint.relation().accepts(rest.sign()));
        };
        let is_equality = constraint.relation() == Relation::Zero;
        let rises = weight.sign().is_gt();
        let constant = match weight.to_i64() {
            Some(1) => -rest,
            Some(-1) => rest,
            _ => -rest / Number::from(weight.clone()),
        };
        Residue::Clock {
            dim,
            from_below: is_equality || rises,
            from_above: is_equality || !rises,
            constant,
        }
    }
}

pub struct Plain {
    pub semantics: Semantics,
    /// The best value on each parameter's axis, in the unit of the zones.
    pub best: Vec<Best>,
    pub lu_bounds: LuBounds,
    pub precision: Precision,
}

impl Plain {
    pub fn new(semantics: Semantics, best: Vec<Best>, mut precision: Precision) -> Plain {
        let (network, space) = (semantics.network(), semantics.space());
        for atom in network.conditions().flat_map(|condition| &condition.atoms) {
            if let Some(Residue::Clock { constant, .. }) =
                space.fixed_constraint(atom).map(|constraint| Residue::of(&constraint, &best))
            {
                precision.scale = precision.scale.lcm(constant.denom());
            }
        }
        for value in network.clock_writes().filter_map(|(_, term)| term.as_fixed()) {
            precision.scale = precision.scale.lcm((value * space.scale()).denom());
        }
        let lu_bounds = LuBounds::new(network, space, |Atom { term, comparison }| {
            let offset = term.as_fixed();
            let ceiling = precision.units(&precision.ceiling);
            if !term.varying.is_empty() {
                return term
                    .clocks()
                    .map(|clock| (space.clock(clock), [true; 2], ceiling.clone()))
                    .collect();
            }
            match Residue::of(
                &space.constraint(&term.weights, offset.unwrap_or(&Number::ZERO), *comparison),
                &best,
            ) {
                Residue::Clock { dim, from_below, from_above, constant } => {
                    vec![(
                        dim,
                        [from_below, from_above],
                        offset.map_or(ceiling, |_| precision.units(&constant)),
                    )]
                }
                Residue::Dropped | Residue::Truth(_) => Vec::new(),
            }
        });
        Plain { semantics, best, lu_bounds, precision }
    }

    /// The axis of a clock in a matrix.
    fn axis(&self, dim: Dim) -> usize {
        dim.index() - self.best.len() + 1
    }

    /// The axis on which the time is kept, after those of all clocks.
    fn time(&self) -> usize {
        self.axis(self.semantics.space().spare())
    }

    /// The start, with its zone, if there is one.
    pub fn start(&self, timed: bool) -> Result<Option<(Step<'_>, Dbm)>, Abort> {
        let mut zone = Dbm::origin(self.time() + usize::from(timed));
        if timed {
            zone.open_upwards(self.time());
        }
        let Some(mut start) = self.semantics.start() else { return Ok(None) };
        // In the class all clocks start at 0, and the best valuation is allowed.
        start.guard.clear();
        Ok(self.successor(&start, &zone)?.map(|zone| (start, zone)))
    }

    /// The zone after a step and a delay, unless the clocks forbid the step.
    pub fn successor(&self, step: &Step<'_>, zone: &Dbm) -> Result<Option<Dbm>, Abort> {
        let mut zone = zone.clone();
        if !self.restrict(&mut zone, &step.guard)? {
            return Ok(None);
        }
        for update in &step.updates {
            let value = &update.value.offset * self.semantics.space().scale();
            zone.assign(self.axis(update.dim), &self.precision.units(&value));
        }
        if !self.restrict(&mut zone, &step.dynamics.invariant)? {
            return Ok(None);
        }
        if let Some(error) = &step.fault {
            return Err(Box::<Fault>::from(error.clone()).into());
        }
        if step.dynamics.rates().is_some() {
            zone.elapse();
            self.restrict(&mut zone, &step.dynamics.invariant)?;
        }
        Ok(Some(zone))
    }

    /// Cuts a zone by some constraints. False if nothing is left.
    fn restrict(
        &self,
        zone: &mut Dbm,
        constraints: &[Cow<'_, LinearConstraint>],
    ) -> Result<bool, Abort> {
        for constraint in constraints {
            let holds = match Residue::of(constraint, &self.best) {
                Residue::Dropped => true,
                Residue::Truth(holds) => holds,
                Residue::Clock { constant, .. }
                    if matches!(constraint, Cow::Owned(_)) && !self.precision.admits(&constant) =>
                {
                    return Err(Abort::Unforeseen(constant));
                }
                Residue::Clock { dim, from_below, from_above, constant } => {
                    let axis = self.axis(dim);
                    let value = self.precision.units(&constant);
                    let strict = constraint.relation() == Relation::Positive;
                    (!from_above || zone.constrain(axis, 0, &Bound::new(&value, strict)))
                        && (!from_below || zone.constrain(0, axis, &Bound::new(&-value, strict)))
                }
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The least time in a zone that keeps the time, in the model's unit.
    pub fn earliest(&self, zone: &Dbm) -> Infimum {
        let (negated, strict) = zone.get(0, self.time()).parts().expect("no clock is negative");
        let time =
            Number::new(-negated, self.precision.scale.clone()) / self.semantics.space().scale();
        if strict { Infimum::Approached(time) } else { Infimum::Attained(time) }
    }
}
