//! Exact times for the steps of a path: plain zones forward, then one point of each backward.

use super::trace::Values;
use crate::explore::ZoneGraph;
use crate::geometry::{Dim, Infimum, LinearConstraint, Relation, Vector, Zone};
use crate::network::{ClockId, Discrete, Id, Predicate};
use crate::number::Number;
use crate::semantics::{Cases, Direction, Dynamics, Move, Semantics, Space, Step};
use crate::solve::algorithm::buchi::Lasso;

/// What makes a path a run, in the model's unit.
pub(super) struct Schedule {
    /// The first value of each clock.
    pub clocks: Vec<(ClockId, Number)>,
    /// Each move with its time. An empty one marks the time at which a loop meets a target.
    pub steps: Vec<(Move, Number)>,
    /// The time of the last state.
    pub end: Number,
}

/// A step and the stay after it.
struct Stage<'a> {
    parts: Move,
    step: Step<'a>,
    /// Where a run would end, and so must not pass.
    ends: Cases,
    /// The clocks whose values still matter. The zones are free on the others.
    clocks: Vec<Dim>,
    entries: Vec<Zone>,
    delayed: Vec<Zone>,
}

/// All the points that runs along one path pass under one valuation.
pub(super) struct Walk<'a> {
    semantics: &'a Semantics,
    /// The question's graph, which tells where runs end and which clocks matter.
    graph: &'a ZoneGraph,
    /// The first is the start.
    stages: Vec<Stage<'a>>,
}

impl<'a> Walk<'a> {
    /// Follows a path, unless no run does.
    pub fn along(
        semantics: &'a Semantics,
        graph: &'a ZoneGraph,
        values: &Values,
        path: &[Move],
    ) -> Option<Walk<'a>> {
        let fixing = |(param, value): (_, &Number)| {
            LinearConstraint::fixing(Space::param(param), &(value * semantics.space().scale()))
        };
        let valuation =
            Zone::of_constraints(&[], &values.entries().map(fixing).collect::<Vec<_>>())?;
        let mut walk = Walk { semantics, graph, stages: Vec::new() };
        walk.push(Move::new(), semantics.start()?, &[valuation])?;
        path.iter().try_for_each(|parts| walk.take(parts))?;
        Some(walk)
    }

    fn last(&self) -> &Stage<'a> {
        self.stages.last().expect("a walk has a start")
    }

    /// The discrete state that it has come to.
    pub fn position(&self) -> (&Discrete, &Dynamics<'a>) {
        (&self.last().step.to, &self.last().step.dynamics)
    }

    /// The points at which runs enter that state.
    pub fn entries(&self) -> &[Zone] {
        &self.last().entries
    }

    /// The points to which they can wait there.
    pub fn delayed(&self) -> &[Zone] {
        &self.last().delayed
    }

    /// How many steps the first so many automata have taken.
    pub fn steps_taken(&self, automata: usize) -> usize {
        let leaders = self.stages.iter().filter_map(|stage| stage.parts.first());
        leaders.filter(|leader| leader.automaton.index() < automata).count()
    }

    fn take(&mut self, parts: &Move) -> Option<()> {
        let step = self.semantics.step(self.position().0, parts)?;
        let exits = self.delayed().to_vec();
        self.push(parts.clone(), step, &exits)
    }

    fn push(&mut self, parts: Move, step: Step<'a>, exits: &[Zone]) -> Option<()> {
        let space = self.semantics.space();
        let end = &self.graph.spec().acceptance.end;
        let ends = self.semantics.cases(end, &step.to).unwrap_or_default();
        // The simulator needs every clock's first value, and works out the later ones itself.
        let clocks = if self.stages.is_empty() {
            space.clock_dims().collect()
        } else {
            self.graph.active_clocks(&step.to)
        };
        let matters = |dim| dim <= space.time() || dim >= space.spare() || clocks.contains(&dim);
        let entered = exits.iter().filter_map(|exit| step.enter(exit));
        let entries: Vec<_> = entered.map(|entry| entry.project(matters)).collect();
        let delayed = entries
            .iter()
            .flat_map(|entry| step.dynamics.delay_avoiding(entry, &ends, Direction::Future))
            .collect();
        entries.first()?;
        self.stages.push(Stage { parts, step, ends, clocks, entries, delayed });
        Some(())
    }

    /// Goes round a loop as often as it takes to meet each of the question's targets, and at least
    /// once. Gives the points of entry from which it can start again; those of them that come later
    /// than it began, if any do.
    pub fn round(&mut self, Lasso { moves, exits, .. }: &Lasso) -> Vec<Zone> {
        let began = LinearConstraint::fixing(self.semantics.space().stopwatch(), &Number::ZERO);
        let Stage { step, ends, entries, delayed, .. } =
            self.stages.last_mut().expect("a walk has a start");
        *entries = entries.iter().filter_map(|entry| entry.keep([&began])).collect();
        let later = entries
            .iter()
            .flat_map(|entry| step.dynamics.delay_avoiding(entry, ends, Direction::Future));
        *delayed = later.collect();
        let cycles = self.graph.spec().acceptance.cycles.iter();
        let mut unmet: Vec<_> = cycles.flat_map(|cycles| &cycles.through).collect();
        loop {
            for (parts, exits) in moves.iter().zip(exits) {
                unmet.retain(|target| !self.meet(target, exits));
                let stage = self.stages.last_mut().expect("a walk has a start");
                stage.delayed = Zone::merged_all(common(&stage.delayed, exits));
                if self.take(parts).is_none() {
                    return Vec::new();
                }
            }
            if unmet.is_empty() {
                break;
            }
        }
        let again: Vec<_> = exits[0].iter().flat_map(|exit| self.last().past(exit)).collect();
        let again = common(self.entries(), &again);
        let later = began.with_relation(Relation::Positive);
        let later: Vec<_> = again.iter().filter_map(|entry| entry.keep([&later])).collect();
        if later.is_empty() { again } else { later }
    }

    /// Keeps to the runs that meet a target in the present stay and then come to one of `exits`, if
    /// there are any.
    fn meet(&mut self, target: &Predicate, exits: &[Zone]) -> bool {
        let stage = self.last();
        let cases = self.semantics.cases(target, &stage.step.to).unwrap_or_default();
        if cases.is_empty() || cases.iter().any(Vec::is_empty) {
            return !cases.is_empty();
        }
        let before: Vec<_> = exits.iter().flat_map(|exit| stage.past(exit)).collect();
        let passing = common(&stage.delayed, &before);
        let met = passing.iter().flat_map(|zone| cases.iter().filter_map(|case| zone.keep(case)));
        let met = Zone::merged_all(met);
        let mut pause = stage.step.clone();
        pause.guard.clear();
        pause.updates.clear();
        self.push(Move::new(), pause, &met).is_some()
    }

    /// Picks a last point in `end`, and for each step one before it. The run is as early as it can
    /// be, or comes soon after where that time is not attained.
    pub fn back(&self, end: &[Zone]) -> Option<Schedule> {
        let space = self.semantics.space();
        let value = |point: &Zone, dim| point.sample(&[dim]).remove(0) / space.scale();
        let mut point = self.earliest(end, self.last())?;
        let end = value(&point, space.time());
        let mut steps = Vec::new();
        for (index, stage) in self.stages.iter().enumerate().rev() {
            let mut before = stage.past(&point);
            if before.is_empty() {
                before = stage.before_the_end(&point, self.semantics.space());
            }
            point = self.earliest(&common(&stage.entries, &before), stage)?;
            if let Some(earlier) = index.checked_sub(1) {
                steps.push((stage.parts.clone(), value(&point, space.time())));
                let constraints = stage.step.preimage(&point.constraints());
                let exits = self.stages[earlier]
                    .delayed
                    .iter()
                    .filter_map(|dynamics| dynamics.keep(&constraints));
                point = self.earliest(&exits.collect::<Vec<_>>(), &self.stages[earlier])?;
            }
        }
        steps.reverse();
        let clocks = self.semantics.network().clocks.ids();
        Some(Schedule {
            clocks: clocks.map(|clock| (clock, value(&point, space.clock(clock)))).collect(),
            steps,
            end,
        })
    }

    /// One of the earliest points of some zones of a stage. Each clock is as old as it can be,
    /// which makes the steps before it early.
    fn earliest(&self, zones: &[Zone], stage: &Stage<'_>) -> Option<Zone> {
        let space = self.semantics.space();
        let zone = zones.iter().min_by_key(|zone| zone.minimum(&Vector::unit(space.time())))?;
        let now = zone.scaled(&space.unit()).sample(&[space.time()]).remove(0);
        let mut point =
            zone.keep([&LinearConstraint::fixing(space.time(), &(now * space.scale()))])?;
        for &dim in &stage.clocks {
            point = point.keep([&LinearConstraint::fixing(dim, &oldest(&point, dim))])?;
        }
        Some(point)
    }
}

impl Stage<'_> {
    fn past(&self, zone: &Zone) -> Vec<Zone> {
        self.step.dynamics.delay_avoiding(zone, &self.ends, Direction::Past)
    }

    /// The points from which a run first comes to where it ends at a given point.
    fn before_the_end(&self, point: &Zone, space: &Space) -> Vec<Zone> {
        if self.entries.iter().any(|entry| entry.includes(point)) {
            return vec![point.clone()];
        }
        let behind = self.step.dynamics.delay_avoiding(point, &Cases::new(), Direction::Past);
        let later = Vector::unit(space.time()).negated();
        let stretches = common(&self.delayed, &behind);
        stretches
            .iter()
            .min_by_key(|stretch| stretch.minimum(&later))
            .map_or(Vec::new(), |last| self.past(last))
    }
}

fn common(zones: &[Zone], others: &[Zone]) -> Vec<Zone> {
    zones
        .iter()
        .flat_map(|zone| others.iter().filter_map(|other| zone.intersection(other)))
        .collect()
}

/// The greatest value on an axis, or else a simple one.
fn oldest(zone: &Zone, dim: Dim) -> Number {
    match zone.minimum(&Vector::unit(dim).negated()) {
        Infimum::Attained(opposite) => -opposite,
        _ => zone.sample(&[dim]).remove(0),
    }
}
