//! The oracle: when does a network first reach its target, under one valuation?
//!
//! It follows every run, breadth first, with a polyhedron over the clocks and the time. Regions
//! or a grid would not be exact under stopwatches, rates and weights; this is. Its one shortcut
//! is to skip a state that an earlier one includes.

use std::collections::{BTreeMap, VecDeque};

use crate::discrete::{Discrete, Step, Unit};
use crate::network::*;
use crate::numbers::Fraction;
use crate::polyhedron::{Face, Form, Polyhedron, TIME};

/// A time, and whether it is only approached. The order is that of minima.
pub type Arrival = (Fraction, bool);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Verdict {
    /// Whether there is an initial state.
    pub in_domain: bool,
    /// The best arrival among the runs followed.
    pub arrival: Option<Arrival>,
    /// If the search gave up: no run that it left arrives before this.
    pub horizon: Option<Arrival>,
}

impl Verdict {
    /// Whether some run arrives by `limit`, or at all; `None` if the search gave up too soon.
    pub fn arrives(&self, limit: Option<Arrival>) -> Option<bool> {
        let in_time = |time: Option<Arrival>| {
            time.is_some_and(|arrival| limit.is_none_or(|limit| arrival <= limit))
        };
        if in_time(self.arrival) { Some(true) } else { (!in_time(self.horizon)).then_some(false) }
    }
}

struct Oracle<'a> {
    network: &'a Network,
    valuation: &'a [Fraction],
}

pub fn judge(network: &Network, valuation: &[Fraction], max_states: usize) -> Verdict {
    let oracle = Oracle { network, valuation };
    let mut waiting = VecDeque::from_iter(oracle.start());
    let mut verdict = Verdict { in_domain: !waiting.is_empty(), arrival: None, horizon: None };
    let mut seen = BTreeMap::<Discrete, Vec<Polyhedron>>::new();
    let mut room = max_states;
    while let Some((state, mut zone)) = waiting.pop_front() {
        let earliest = zone.earliest();
        if verdict.arrival.is_some_and(|best| best <= earliest) {
            continue;
        }
        let arrivals = oracle.meeting([&network.target], &state, zone.clone());
        verdict.arrival = arrivals.iter().map(Polyhedron::earliest).chain(verdict.arrival).min();
        if verdict.arrival == Some(earliest) {
            continue;
        }
        if room == 0 || zone.is_unwieldy() {
            verdict.horizon = Some(verdict.horizon.map_or(earliest, |old| old.min(earliest)));
            continue;
        }
        let earlier = seen.entry(state.clone()).or_default();
        if !earlier.iter().any(|old| old.includes(&zone)) {
            room -= 1;
            zone.tidy();
            for edges in network.steps(&state) {
                waiting.extend(oracle.take(&edges, &state, &zone));
            }
            earlier.push(zone);
        }
    }
    verdict
}

fn whole(value: i64) -> Form {
    Form::constant(i128::from(value).into())
}

impl Oracle<'_> {
    fn start(&self) -> Option<(Discrete, Polyhedron)> {
        let Network { clocks, params, assumptions, .. } = self.network;
        let state = self.network.start();
        let mut zone = Polyhedron::default();
        // Nothing reads the time, so it may as well run ahead: a later visit then adds nothing.
        zone.cut(Face::above(Form::axis(TIME), whole(0), false));
        let values = (0..clocks.len())
            .map(Form::axis)
            .chain(self.valuation.iter().copied().map(Form::constant));
        for (value, range) in values.zip(clocks.iter().chain(params)) {
            range.min.into_iter().for_each(|min| zone.cut(Face::above(value, whole(min), false)));
            range.max.into_iter().for_each(|max| zone.cut(Face::above(whole(max), value, false)));
        }
        let zone = self.meeting(assumptions, &state, zone).pop()?;
        self.settle(state, zone)
    }

    fn take(
        &self,
        edges: &Step<'_>,
        state: &Discrete,
        zone: &Polyhedron,
    ) -> Vec<(Discrete, Polyhedron)> {
        let guards = edges.iter().flat_map(|(_, edge)| &edge.guard);
        let cases = self.meeting(guards, state, zone.clone()).into_iter();
        let successors = cases.filter_map(|mut zone| {
            let (next, assignments) = state.after(edges);
            assignments.into_iter().for_each(|(clock, value)| zone.assign(clock, self.form(value)));
            self.settle(next, zone)
        });
        successors.collect()
    }

    /// Enters a state and lets time pass in it.
    fn settle(&self, state: Discrete, zone: Polyhedron) -> Option<(Discrete, Polyhedron)> {
        let current = self.network.current(&state);
        let invariants = current.clone().flat_map(|location| &location.invariant);
        let mut zone = self.meeting(invariants.clone(), &state, zone).pop()?;
        if !current.clone().any(|location| location.urgent) {
            let mut rates = [1; TIME + 1];
            current
                .flat_map(|location| &location.rates)
                .for_each(|(clock, rate)| rates[*clock] = *rate);
            zone.elapse(rates);
            zone = self.meeting(invariants, &state, zone).pop()?;
        }
        Some((state.clone(), zone))
    }

    /// The non-empty convex parts of `zone` in which all `conditions` hold.
    fn meeting<'c>(
        &self,
        conditions: impl IntoIterator<Item = &'c Condition>,
        state: &Discrete,
        zone: Polyhedron,
    ) -> Vec<Polyhedron> {
        let restrict = |parts, condition| self.restrict(parts, (condition, true), state);
        let mut parts = conditions.into_iter().fold(vec![zone], restrict);
        parts.retain(|part| !part.is_empty());
        parts
    }

    fn restrict(
        &self,
        parts: Vec<Polyhedron>,
        (condition, wanted): (&Condition, bool),
        state: &Discrete,
    ) -> Vec<Polyhedron> {
        let only_if = |truth: bool| if truth == wanted { parts.clone() } else { Vec::new() };
        match condition {
            Condition::Flag | Condition::Mode | Condition::At(..) => {
                only_if(state.passes(condition))
            }
            Condition::Not(operand) => self.restrict(parts, (operand, !wanted), state),
            Condition::And(both) | Condition::Or(both) => {
                let restrict = |parts, operand| self.restrict(parts, (operand, wanted), state);
                if matches!(condition, Condition::And(_)) == wanted {
                    both.iter().fold(parts, restrict)
                } else {
                    both.iter().flat_map(|operand| restrict(parts.clone(), operand)).collect()
                }
            }
            Condition::Compare(left, op, right) => {
                let (left, right) =
                    (self.form(state.resolve(left)), self.form(state.resolve(right)));
                let (above, below) = (
                    |strict| Face::above(left, right, strict),
                    |strict| Face::above(right, left, strict),
                );
                let cases = match (op, wanted) {
                    (Op::Lt, true) | (Op::Ge, false) => vec![vec![below(true)]],
                    (Op::Le, true) | (Op::Gt, false) => vec![vec![below(false)]],
                    (Op::Eq, true) | (Op::Ne, false) => vec![vec![below(false), above(false)]],
                    (Op::Ne, true) | (Op::Eq, false) => vec![vec![below(true)], vec![above(true)]],
                    (Op::Ge, true) | (Op::Lt, false) => vec![vec![above(false)]],
                    (Op::Gt, true) | (Op::Le, false) => vec![vec![above(true)]],
                };
                let mut cut = Vec::new();
                for (part, faces) in
                    parts.iter().flat_map(|part| cases.iter().map(move |case| (part, case)))
                {
                    let part = cut.push_mut(part.clone());
                    faces.iter().for_each(|face| part.cut(*face));
                }
                cut
            }
        }
    }

    fn form(&self, sum: impl IntoIterator<Item = (i64, Unit)>) -> Form {
        sum.into_iter().fold(whole(0), |total, (weight, unit)| {
            let value = match unit {
                Unit::One => whole(1),
                Unit::Clock(clock) => Form::axis(clock),
                Unit::Param(param) => Form::constant(self.valuation[param]),
            };
            total.plus(weight, value)
        })
    }
}
