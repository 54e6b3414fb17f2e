//! Exact times for the steps of a path: plain zones forward, then one point of each backward.

use std::borrow::{Borrow, Cow};

use crate::geometry::{Dim, Infimum, Operation, Relation, Row, Vector, Zone};
use crate::model::{Atom, ClockId, Discrete, Location, Network};
use crate::number::{Int, Number};
use crate::semantics::{Move, Moves, Space};
use crate::solve::Problem;
use crate::solve::synthesis::at_most;

/// What makes a path a run.
pub(super) struct Schedule {
    /// The first value of each clock.
    pub clocks: Vec<(ClockId, Number)>,
    /// The time of each step.
    pub times: Vec<Number>,
}

/// A change that moves points, which the way back must undo.
enum Change {
    /// Time passes, at these rates. Each step has one before it; an urgent one has no rates.
    Delay(Vec<(Dim, Number)>),
    /// An axis takes the value that this equation gives the spare one.
    Assignment(Dim, Row),
}

/// The zone so far, and each change with the zone before it.
struct Walk<'a> {
    network: &'a Network,
    space: Space,
    zone: Zone,
    changes: Vec<(Zone, Change)>,
}

/// A schedule for `path` under a problem that fixes every parameter, if it has one. It arrives as
/// soon as the path can, or soon after where that time is not attained.
pub(super) fn schedule(problem: &Problem, path: &[Move]) -> Option<Schedule> {
    let (network, moves) = (&*problem.network, Moves::new(problem.network.clone()));
    let (mut walk, mut state) = (Walk::start(problem)?, network.start());
    walk.keep(&network.initial, &state)?;
    walk.keep_invariants(&state)?;
    for step in path {
        walk.wait(&state)?;
        walk.keep(step.iter().flat_map(|part| &moves.guard(part).atoms), &state)?;
        let mut assignments = Vec::new();
        let note = |clock, term, offset| {
            let equation = walk.space.equation(walk.space.spare(), term, &offset);
            assignments.push((walk.space.clock(clock), equation));
        };
        moves.take(step, &mut state, note).ok()?;
        assignments.into_iter().try_for_each(|(dim, equation)| walk.assign(dim, equation))?;
        walk.keep_invariants(&state)?;
    }
    if let Some(deadline) = &problem.options.deadline {
        let in_time = at_most(&Vector::unit(walk.space.time()), &(deadline * walk.space.scale()));
        walk.zone = walk.zone.keep([&in_time])?;
    }
    walk.back()
}

impl<'a> Walk<'a> {
    fn start(problem: &'a Problem) -> Option<Walk<'a>> {
        let (network, space) = (&*problem.network, Space::new(&problem.network));
        let fixed = problem.options.fixed.iter();
        let values = fixed.map(|(param, value)| (Space::param(*param), value * space.scale()));
        let values = values.chain([(space.time(), Number::ZERO)]);
        let rows: Vec<Row> = values.map(|(dim, value)| Row::fixing(dim, &value)).collect();
        Some(Walk { zone: Zone::of_rows(&[], &rows)?, network, space, changes: Vec::new() })
    }

    fn locations(&self, state: &Discrete) -> Vec<&'a Location> {
        let automata = self.network.automata.entries();
        automata.map(|(id, automaton)| &automaton.locations[state.locations[id]]).collect()
    }

    fn keep(
        &mut self,
        atoms: impl IntoIterator<Item: Borrow<Atom>>,
        state: &Discrete,
    ) -> Option<()> {
        let row = |atom: &Atom| Some(self.space.row(atom, &atom.term.offset.value(state).ok()?));
        let rows: Option<Vec<Row>> = atoms.into_iter().map(|atom| row(atom.borrow())).collect();
        self.zone = self.zone.keep(&rows?)?;
        Some(())
    }

    fn keep_invariants(&mut self, state: &Discrete) -> Option<()> {
        self.keep(self.locations(state).iter().flat_map(|at| &at.invariant.atoms), state)
    }

    fn change(&mut self, steps: &[Operation<'_>], change: Change) -> Option<()> {
        let after = self.zone.apply(steps)?;
        self.changes.push((std::mem::replace(&mut self.zone, after), change));
        Some(())
    }

    fn wait(&mut self, state: &Discrete) -> Option<()> {
        let locations = self.locations(state);
        if locations.iter().any(|location| location.urgent) {
            return self.change(&[], Change::Delay(Vec::new()));
        }
        let rate = |dim| {
            let mut given = locations.iter().flat_map(|location| &location.rates);
            let own = given.find(|(clock, _)| self.space.clock(*clock) == dim);
            (dim, own.map_or(Number::ONE, |(_, rate)| rate.clone()))
        };
        let rates: Vec<_> = self.space.clock_dims().map(rate).collect();
        self.change(&[Operation::Sweep(Cow::Owned(Vector::along(&rates)))], Change::Delay(rates))?;
        self.keep_invariants(state)
    }

    fn assign(&mut self, dim: Dim, equation: Row) -> Option<()> {
        let spare = self.space.spare();
        let copy = [(dim, Int::ONE), (spare, -Int::ONE)].into_iter().collect();
        let copy = Row::of_integers(copy, Int::ZERO, Relation::Zero);
        let steps = [
            equation.clone().into(),
            Operation::Forget(dim),
            copy.into(),
            Operation::Forget(spare),
        ];
        self.change(&steps, Change::Assignment(dim, equation))
    }

    /// Picks a last point, and for each change one before it. Each clock is as old as it can be,
    /// which makes the earlier steps early.
    fn back(self) -> Option<Schedule> {
        let (time, spare) = (self.space.time(), self.space.spare());
        let dims: Vec<Dim> = (0..spare.index()).map(Dim::new).collect();
        let mut rest = self.zone.keep([&Row::fixing(time, &self.zone.sample(&[time])[0])])?;
        for dim in self.space.clock_dims() {
            rest = rest.keep([&Row::fixing(dim, &oldest(&rest, dim))])?;
        }
        let (mut point, mut times) = (rest.sample(&dims), Vec::new());
        for (before, change) in self.changes.iter().rev() {
            match change {
                Change::Assignment(dim, equation) => {
                    let fix = |at: Dim| {
                        Row::fixing(if at == *dim { spare } else { at }, &point[at.index()])
                    };
                    let rows: Vec<Row> = dims.iter().copied().map(fix).collect();
                    point[dim.index()] = oldest(&before.keep(rows.iter().chain([equation]))?, *dim);
                }
                Change::Delay(rates) => {
                    let now = point[time.index()].clone();
                    times.push(&now / self.space.scale());
                    let on_the_way = rates.iter().map(|(dim, rate)| match *dim == time {
                        true => at_most(&Vector::unit(time), &now),
                        false => {
                            let weights = [(*dim, Number::ONE), (time, -rate)];
                            Row::new(&weights, &(rate * &now - &point[dim.index()]), Relation::Zero)
                        }
                    });
                    if !rates.is_empty() {
                        let entries = before.keep(&on_the_way.collect::<Vec<_>>())?;
                        let delay = now - &entries.sample(&[time])[0];
                        for (dim, rate) in rates {
                            point[dim.index()] = &point[dim.index()] - &(rate * &delay);
                        }
                    }
                }
            }
        }
        times.reverse();
        let first = |clock| (clock, &point[self.space.clock(clock).index()] / self.space.scale());
        Some(Schedule { clocks: self.network.clocks.ids().map(first).collect(), times })
    }
}

/// The greatest value on an axis, or else a simple one.
fn oldest(zone: &Zone, dim: Dim) -> Number {
    match zone.minimum(&Vector::unit(dim).negated()) {
        Infimum::Attained(opposite) => -opposite,
        _ => zone.sample(&[dim]).remove(0),
    }
}
