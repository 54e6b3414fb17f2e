//! One step, spelt out as changes to a zone: updates, invariants, the delay, the abstractions.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Operations, Reached, State, ZoneGraph};
use crate::geometry::{Dim, Operation, Relation, Row, Vector, Zone};
use crate::model::{ClockId, Discrete, Linear, Real};
use crate::number::{Int, Number};
use crate::reduce::Technique;
use crate::reduce::active::{Active, Reads};
use crate::semantics::{Packed, RunError};

impl ZoneGraph {
    /// Finishes a step whose guards are in `steps`.
    pub(super) fn enter<'a>(
        &'a self,
        zone: &Zone,
        steps: &mut Operations<'a>,
        state: &mut Discrete,
        assignments: &[(ClockId, &Linear, Number)],
        cuts: &'a [Row],
    ) -> Result<Option<Reached>, RunError> {
        if !self.moves.allows(state)? {
            return Ok(None);
        }
        let Some(estimate) = self.lookahead.from(state) else { return Ok(None) };
        let active = self.active_clocks.at(state);
        self.assign(steps, assignments, &active);
        let dims = zone.dims();
        let dead =
            dims.iter().filter(|&&dim| !self.space.is_param(dim) && !self.keeps(&active, dim));
        steps.extend(dead.map(|&dim| Operation::Forget(dim)));

        if self.purpose.target.holds(state).map_err(RunError::in_target)? {
            self.arrive(steps, state, cuts)?;
            return Ok(zone.apply(steps).map(Reached::Target));
        }
        self.wait(steps, state)?;
        steps.extend(self.lookahead.rows(estimate).chain(cuts).map(Operation::from));
        self.open_monotone_clocks(steps, &active);
        let Some(zone) = zone.apply(steps) else { return Ok(None) };

        self.clear_dead_variables(state, &active);
        let symmetry = self.symmetry.as_ref().filter(|symmetry| !symmetry.is_trivial());
        let zone = symmetry.and_then(|symmetry| symmetry.normalise(state, &zone)).unwrap_or(zone);
        let (distance, earliest) = (estimate.distance, self.lookahead.earliest(estimate));
        Ok(Some(Reached::State(State { discrete: Packed::new(state), zone, distance, earliest })))
    }

    pub(super) fn clear_dead_variables(&self, state: &mut Discrete, active: &Active) {
        if self.has(Technique::ActiveClocks) {
            for (id, var) in self.network().vars.entries().filter(|(id, _)| !active.has_var(*id)) {
                state.values[id] = var.initial.clone();
            }
        }
    }

    fn assign(
        &self,
        steps: &mut Operations<'_>,
        assignments: &[(ClockId, &Linear, Number)],
        active: &Active,
    ) {
        let reads =
            |term: &Linear, clock| term.weights.iter().any(|(real, _)| *real == Real::Clock(clock));
        let mut passing = SmallVec::<[Dim; 4]>::new();
        for (index, (clock, term, offset)) in assignments.iter().enumerate() {
            let dim = self.space.clock(*clock);
            if !self.keeps(active, dim) {
                if !assignments[index + 1..].iter().any(|(_, later, _)| reads(later, *clock)) {
                    continue;
                }
                passing.push(dim);
            }
            if reads(term, *clock) {
                let spare = self.space.spare();
                let copy = [(dim, Int::ONE), (spare, -Int::ONE)].into_iter().collect();
                steps.extend([
                    self.space.equation(spare, term, offset).into(),
                    Operation::Forget(dim),
                    Row::of_integers(copy, Int::ZERO, Relation::Zero).into(),
                    Operation::Forget(spare),
                ]);
            } else {
                steps.extend([
                    Operation::Forget(dim),
                    self.space.equation(dim, term, offset).into(),
                ]);
            }
        }
        steps.extend(passing.into_iter().map(Operation::Forget));
    }

    /// Ends a run: what is left are the valuations, and all times from the arrival on.
    fn arrive<'a>(
        &'a self,
        steps: &mut Operations<'a>,
        state: &Discrete,
        cuts: &'a [Row],
    ) -> Result<(), RunError> {
        self.each_invariant(state, |row| steps.push(Operation::Keep(row)))?;
        steps.extend(cuts.iter().map(Operation::from));
        self.push_projection(steps);
        Ok(())
    }

    pub(super) fn push_projection<'a>(&'a self, steps: &mut Operations<'a>) {
        let shadow = |dim| match dim == self.space.time() && self.purpose.timed {
            true => Operation::Sweep(Cow::Borrowed(&self.axes[0][0])),
            false => Operation::Forget(dim),
        };
        steps.extend(self.space.clock_dims().rev().map(shadow));
    }

    /// Lets time pass within the invariants. A row that a delay can break need only be checked
    /// after it, and any other only before.
    fn wait<'a>(&'a self, steps: &mut Operations<'a>, state: &Discrete) -> Result<(), RunError> {
        let flow = self.flow(state)?;
        let mut after = SmallVec::<[Operation<'a>; 8]>::new();
        self.each_invariant(state, |row| {
            let slope = flow.as_ref().map_or(Int::ZERO, |flow| row.weights().dot(flow));
            if row.relation() == Relation::Zero && !slope.is_zero() {
                steps.push(Operation::Keep(row.clone()));
                after.push(Operation::Keep(row));
            } else if slope.sign().is_lt() {
                after.push(Operation::Keep(row));
            } else {
                steps.push(Operation::Keep(row));
            }
        })?;
        steps.extend(flow.map(Operation::Sweep));
        steps.extend(after);
        Ok(())
    }

    /// The direction in which the clocks run, unless a location is urgent.
    fn flow(&self, state: &Discrete) -> Result<Option<Cow<'_, Vector>>, RunError> {
        let network = self.network();
        let current =
            || network.automata.entries().map(|(id, a)| (id, &a.locations[state.locations[id]]));
        if current().any(|(_, location)| location.urgent) {
            return Ok(None);
        }
        if current().all(|(_, location)| location.rates.is_empty()) {
            return Ok(Some(Cow::Borrowed(&self.flow)));
        }
        let mut rates: SmallVec<[Option<&Number>; 32]> = smallvec::smallvec![None; self.axes.len()];
        for (id, location) in current() {
            for (clock, rate) in &location.rates {
                let slot = &mut rates[self.space.clock(*clock).index() - self.space.time().index()];
                if let Some(other) = slot.replace(rate).filter(|other| *other != rate) {
                    let clock = &network.clocks[*clock];
                    let cause = format!("`{clock}` is given the rates {other} and {rate} at once");
                    return Err(RunError::in_location(network, id, state.locations[id], cause));
                }
            }
        }
        let rates = self
            .space
            .clock_dims()
            .zip(rates)
            .map(|(dim, rate)| (dim, rate.map_or(Number::ONE, Number::clone)));
        Ok(Some(Cow::Owned(Vector::along(&rates.collect::<Vec<_>>()))))
    }

    pub(super) fn each_invariant<'a>(
        &'a self,
        state: &Discrete,
        mut visit: impl FnMut(Cow<'a, Row>),
    ) -> Result<(), RunError> {
        let network = self.network();
        for id in network.automata.ids() {
            for row in self.compiled.invariant(network, &self.space, id, state) {
                visit(row.map_err(|e| RunError::in_location(network, id, state.locations[id], e))?);
            }
        }
        Ok(())
    }

    fn open_monotone_clocks<'a>(&'a self, steps: &mut Operations<'a>, active: &Active) {
        if !self.has(Technique::Monotonicity) {
            return;
        }
        for (dim, [up, down]) in self.space.clock_dims().zip(&self.axes) {
            match active.reads(dim) {
                Reads { from_below: false, from_above: true } => {
                    steps.push(Operation::Sweep(Cow::Borrowed(up)))
                }
                Reads { from_below: true, from_above: false } => {
                    steps.push(Operation::Sweep(Cow::Borrowed(down)))
                }
                _ => {}
            }
        }
    }

    /// Whether a clock's axis stays in the zones of a state.
    fn keeps(&self, active: &Active, dim: Dim) -> bool {
        let is_written = || dim != self.space.time() || self.space.has_time_clock();
        active.has_clock(dim) || (!self.has(Technique::ActiveClocks) && is_written())
    }
}
