//! One step, spelt out as changes to a zone: updates, invariants, the delay, the abstractions.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Reached, State, Steps, ZoneGraph};
use crate::geometry::{Dim, Relation, Row, Step, Vector, Zone};
use crate::graph::liveness::{Live, Reads};
use crate::graph::{Packed, RunError, Technique};
use crate::model::{ClockId, Discrete, Linear, Real};
use crate::number::{Int, Number};

impl ZoneGraph {
    /// Finishes a step whose guards are in `steps`.
    pub(super) fn enter<'a>(
        &'a self,
        zone: &Zone,
        steps: &mut Steps<'a>,
        state: &mut Discrete,
        assignments: &[(ClockId, &Linear, Number)],
        cuts: &'a [Row],
    ) -> Result<Option<Reached>, RunError> {
        if !self.moves.allows(state)? {
            return Ok(None);
        }
        let Some(prospect) = self.outlook.from(state) else { return Ok(None) };
        let live = self.liveness.at(state);
        self.assign(steps, assignments, &live);
        let dims = zone.dims();
        let dead = dims.iter().filter(|&&dim| !self.space.is_param(dim) && !self.keeps(&live, dim));
        steps.extend(dead.map(|&dim| Step::Forget(dim)));

        if self.purpose.target.holds(state).map_err(RunError::in_target)? {
            self.arrive(steps, state, cuts)?;
            return Ok(zone.apply(steps).map(Reached::Target));
        }
        self.wait(steps, state)?;
        steps.extend(self.outlook.rows(prospect).chain(cuts).map(Step::from));
        self.open_monotone_clocks(steps, &live);
        let Some(zone) = zone.apply(steps) else { return Ok(None) };

        self.clear_dead_variables(state, &live);
        let symmetry = self.symmetry.as_ref().filter(|symmetry| !symmetry.is_trivial());
        let zone = symmetry.and_then(|symmetry| symmetry.normalise(state, &zone)).unwrap_or(zone);
        let (distance, earliest) = (prospect.distance, self.outlook.earliest(prospect));
        Ok(Some(Reached::State(State { discrete: Packed::new(state), zone, distance, earliest })))
    }

    pub(super) fn clear_dead_variables(&self, state: &mut Discrete, live: &Live) {
        if self.has(Technique::Liveness) {
            for (id, var) in self.network().vars.entries().filter(|(id, _)| !live.has_var(*id)) {
                state.values[id] = var.initial.clone();
            }
        }
    }

    fn assign(
        &self,
        steps: &mut Steps<'_>,
        assignments: &[(ClockId, &Linear, Number)],
        live: &Live,
    ) {
        let reads =
            |term: &Linear, clock| term.weights.iter().any(|(real, _)| *real == Real::Clock(clock));
        let mut passing = SmallVec::<[Dim; 4]>::new();
        for (index, (clock, term, offset)) in assignments.iter().enumerate() {
            let dim = self.space.clock(*clock);
            if !self.keeps(live, dim) {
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
                    Step::Forget(dim),
                    Row::of_integers(copy, Int::ZERO, Relation::Zero).into(),
                    Step::Forget(spare),
                ]);
            } else {
                steps.extend([Step::Forget(dim), self.space.equation(dim, term, offset).into()]);
            }
        }
        steps.extend(passing.into_iter().map(Step::Forget));
    }

    /// Ends a run: what is left are the valuations, and all times from the arrival on.
    fn arrive<'a>(
        &'a self,
        steps: &mut Steps<'a>,
        state: &Discrete,
        cuts: &'a [Row],
    ) -> Result<(), RunError> {
        self.each_invariant(state, |row| steps.push(Step::Keep(row)))?;
        steps.extend(cuts.iter().map(Step::from));
        self.cast_shadow(steps);
        Ok(())
    }

    pub(super) fn cast_shadow<'a>(&'a self, steps: &mut Steps<'a>) {
        let shadow = |dim| match dim == self.space.time() && self.purpose.timed {
            true => Step::Sweep(Cow::Borrowed(&self.axes[0][0])),
            false => Step::Forget(dim),
        };
        steps.extend(self.space.clock_dims().rev().map(shadow));
    }

    /// Lets time pass within the invariants. A row that a delay can break need only be checked
    /// after it, and any other only before.
    fn wait<'a>(&'a self, steps: &mut Steps<'a>, state: &Discrete) -> Result<(), RunError> {
        let flow = self.flow(state)?;
        let mut after = SmallVec::<[Step<'a>; 8]>::new();
        self.each_invariant(state, |row| {
            let slope = flow.as_ref().map_or(Int::ZERO, |flow| row.weights().dot(flow));
            if row.relation() == Relation::Zero && !slope.is_zero() {
                steps.push(Step::Keep(row.clone()));
                after.push(Step::Keep(row));
            } else if slope.sign().is_lt() {
                after.push(Step::Keep(row));
            } else {
                steps.push(Step::Keep(row));
            }
        })?;
        steps.extend(flow.map(Step::Sweep));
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

    fn open_monotone_clocks<'a>(&'a self, steps: &mut Steps<'a>, live: &Live) {
        if !self.has(Technique::Monotonicity) {
            return;
        }
        for (dim, [up, down]) in self.space.clock_dims().zip(&self.axes) {
            match live.reads(dim) {
                Reads { from_below: false, from_above: true } => {
                    steps.push(Step::Sweep(Cow::Borrowed(up)))
                }
                Reads { from_below: true, from_above: false } => {
                    steps.push(Step::Sweep(Cow::Borrowed(down)))
                }
                _ => {}
            }
        }
    }

    /// Whether a clock's axis stays in the zones of a state.
    fn keeps(&self, live: &Live, dim: Dim) -> bool {
        let is_written = || dim != self.space.time() || self.space.has_time_clock();
        live.has_clock(dim) || (!self.has(Technique::Liveness) && is_written())
    }
}
