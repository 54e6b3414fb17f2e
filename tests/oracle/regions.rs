//! The region graph of a network under one valuation (Alur and Dill, 1994).
//!
//! A region is kept as one of its points, so conditions are simply evaluated there. The network
//! must be a plain timed automaton: no rates, and no comparison or assignment between clocks.

use std::collections::HashMap;

use crate::discrete::{Discrete, Step, Unit};
use crate::network::*;
use crate::numbers::Fraction;

/// The clock that measures a bound, and the one that ticks as time diverges.
pub const TIMER: usize = MAX_CLOCKS;
const TICKER: usize = MAX_CLOCKS + 1;
const CLOCKS: usize = MAX_CLOCKS + 2;
/// The steps of a clock within one grain: a rank for each fractional part, and room between them.
const STEPS: i64 = 2 * (CLOCKS as i64 + 1);
const MAX_REGIONS: usize = 6_000;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Region {
    state: Discrete,
    /// In steps.
    clocks: [i64; CLOCKS],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Label {
    Step,
    Delay,
    Tick,
}

pub struct Regions<'a> {
    network: &'a Network,
    valuation: &'a [Fraction],
    /// How many grains make a unit of time. Every constant is a whole number of them.
    grains: i64,
    /// What makes the valuation whole, and the valuation times that.
    denominator: i64,
    numerators: Vec<i64>,
    /// For each clock, the steps beyond which its value no longer matters.
    ceilings: [i64; CLOCKS],
}

/// The regions that runs come to, and the edges between them.
pub struct Graph {
    pub regions: Vec<Region>,
    pub edges: Vec<Vec<(Label, usize)>>,
}

impl<'a> Regions<'a> {
    /// Each clock that is `measured` is exact up to its value. The timer is left out unless it is
    /// one, and the ticker without `ticks`.
    pub fn new(
        network: &'a Network,
        valuation: &'a [Fraction],
        measured: impl IntoIterator<Item = (usize, Fraction)>,
        ticks: bool,
    ) -> Regions<'a> {
        let denominator = valuation.iter().fold(1, |all, value| all * (value * all).denom());
        let numerators =
            valuation.iter().map(|value| (value * denominator).to_integer() as i64).collect();
        let mut regions = Regions {
            network,
            valuation,
            denominator: denominator as i64,
            numerators,
            grains: 1,
            ceilings: [i64::MIN; CLOCKS],
        };
        let mut constants = regions.constants();
        constants.extend(measured);
        for (_, constant) in &constants {
            regions.grains *= *(constant * i128::from(regions.grains)).denom() as i64;
        }
        for (clock, constant) in constants {
            regions.ceilings[clock] = regions.ceilings[clock].max(regions.steps(constant));
        }
        regions.ceilings[TICKER] = if ticks { STEPS } else { i64::MIN };
        regions
    }

    /// Each clock with each value that it is compared with or given.
    fn constants(&self) -> Vec<(usize, Fraction)> {
        let Network { automata, assumptions, target, trigger, clocks, .. } = self.network;
        let edges = automata.iter().flat_map(|automaton| &automaton.edges);
        let invariants = automata
            .iter()
            .flat_map(|automaton| &automaton.locations)
            .flat_map(|location| &location.invariant);
        let guards = edges.clone().flat_map(|edge| &edge.guard);
        let mut open: Vec<_> =
            invariants.chain(guards).chain(assumptions).chain([target, trigger]).collect();
        let minus =
            |sum: &Sum| sum.iter().map(|(weight, operand)| (-weight, *operand)).collect::<Sum>();
        let mut sums = Vec::new();
        while let Some(condition) = open.pop() {
            match condition {
                Condition::Compare(left, _, right) => {
                    sums.push([left.clone(), minus(right)].concat())
                }
                Condition::Not(operand) => open.push(operand),
                Condition::And(both) | Condition::Or(both) => open.extend(both.iter()),
                Condition::At(..) | Condition::Flag | Condition::Mode => {}
            }
        }
        for update in edges.flat_map(|edge| &edge.updates).flat_map(Update::parts) {
            let (clock, value) = match update {
                Update::Clock(clock, value) => (Quantity::Clock(*clock), value),
                Update::ClockAt(index, value) => (Quantity::ClockAt(*index), value),
                _ => continue,
            };
            sums.push([vec![(1, clock)], minus(value)].concat());
        }
        let ends =
            clocks.iter().enumerate().map(|(at, clock)| (at, clock.max.or(clock.min).unwrap()));
        let mut constants: Vec<_> = ends.map(|(at, end)| (at, i128::from(end).into())).collect();
        for state in self.network.data_states() {
            for sum in &sums {
                for (weight, unit) in state.resolve(sum).filter(|(weight, _)| *weight != 0) {
                    let Unit::Clock(clock) = unit else { continue };
                    let rest = self.value(state.resolve(sum), &[0; CLOCKS]);
                    let divisor = -weight * self.denominator * self.grains * STEPS;
                    constants.push((clock, Fraction::new(rest.into(), divisor.into())));
                }
            }
        }
        constants
    }

    fn steps(&self, time: Fraction) -> i64 {
        (time * i128::from(self.grains * STEPS)).to_integer() as i64
    }

    /// The value of a clock at the point that stands for a region.
    pub fn clock(&self, clock: usize, region: &Region) -> Fraction {
        Fraction::new(region.clocks[clock].into(), (self.grains * STEPS).into())
    }

    /// The least and the greatest value of a clock in the closure of a region, if it is exact
    /// there.
    pub fn range(&self, clock: usize, region: &Region) -> Option<[Fraction; 2]> {
        let grains = self.clock(clock, region) * i128::from(self.grains);
        let ends = [grains.floor(), grains.ceil()].map(|end| end / i128::from(self.grains));
        (region.clocks[clock] <= self.ceilings[clock]).then_some(ends)
    }

    /// Whether a region lasts no time.
    pub fn is_instant(&self, region: &Region) -> bool {
        self.exact(region).iter().any(|value| value % STEPS == 0)
    }

    /// The value of a sum with its clocks at 0.
    pub fn without_clocks(&self, sum: &Sum, region: &Region) -> Fraction {
        let value = self.value(region.state.resolve(sum), &[0; CLOCKS]);
        Fraction::new(value.into(), (self.denominator * self.grains * STEPS).into())
    }

    /// In steps, times the denominator.
    fn value(&self, sum: impl IntoIterator<Item = (i64, Unit)>, clocks: &[i64; CLOCKS]) -> i64 {
        let steps = self.grains * STEPS;
        let part = |(weight, unit)| match unit {
            Unit::One => weight * steps * self.denominator,
            Unit::Clock(clock) => weight * clocks[clock] * self.denominator,
            Unit::Param(param) => weight * steps * self.numerators[param],
        };
        sum.into_iter().map(part).sum()
    }

    pub fn holds(&self, condition: &Condition, region: &Region) -> bool {
        match condition {
            Condition::Flag | Condition::Mode | Condition::At(..) => region.state.passes(condition),
            Condition::Not(operand) => !self.holds(operand, region),
            Condition::And(both) => both.iter().all(|operand| self.holds(operand, region)),
            Condition::Or(both) => both.iter().any(|operand| self.holds(operand, region)),
            Condition::Compare(left, op, right) => {
                let [left, right] = [left, right]
                    .map(|side| self.value(region.state.resolve(side), &region.clocks));
                op.accepts(left.cmp(&right))
            }
        }
    }

    /// The clocks whose values still matter.
    fn exact(&self, region: &Region) -> Vec<i64> {
        region
            .clocks
            .into_iter()
            .zip(self.ceilings)
            .filter(|(value, most)| value <= most)
            .map(|pair| pair.0)
            .collect()
    }

    /// The point that stands for the region of a point, if the invariants hold there.
    fn settled(&self, mut region: Region) -> Option<Region> {
        let mut parts: Vec<_> =
            self.exact(&region).iter().map(|value| value.rem_euclid(STEPS)).chain([0]).collect();
        parts.sort_unstable();
        parts.dedup();
        for (value, ceiling) in region.clocks.iter_mut().zip(self.ceilings) {
            let part = value.rem_euclid(STEPS);
            *value = if *value > ceiling {
                ceiling.max(-(1 << 40)) + 1
            } else {
                *value - part + 2 * parts.binary_search(&part).unwrap() as i64
            };
        }
        let mut invariants =
            self.network.current(&region.state).flat_map(|location| &location.invariant);
        invariants.all(|invariant| self.holds(invariant, &region)).then_some(region.clone())
    }

    /// The initial regions. Only the first clock may be free.
    pub fn starts(&self) -> Vec<Region> {
        let Network { clocks, params, assumptions, .. } = self.network;
        let whole = |end: i64| Fraction::from(i128::from(end));
        let is_allowed = params.iter().zip(self.valuation).all(|(range, value)| {
            range.min.is_none_or(|min| whole(min) <= *value)
                && range.max.is_none_or(|max| *value <= whole(max))
        });
        let [least, most] =
            [clocks[0].min, clocks[0].max].map(|end| end.map(|value| self.steps(whole(value))));
        let firsts =
            (least.unwrap()..=most.unwrap_or(self.ceilings[0] + STEPS)).step_by(STEPS as usize / 2);
        let points = firsts.filter(|_| is_allowed).map(|first| {
            let mut region = Region { state: self.network.start(), clocks: [0; CLOCKS] };
            (region.clocks[0], region.clocks[TIMER]) = (first, 1 << 40);
            region
        });
        let points = points
            .filter(|region| assumptions.iter().all(|assumption| self.holds(assumption, region)));
        points.filter_map(|region| self.settled(region)).collect()
    }

    /// The same region with the timer at 0.
    pub fn timed(&self, region: &Region) -> Region {
        let mut region = region.clone();
        region.clocks[TIMER] = 0;
        self.settled(region).unwrap()
    }

    /// The region that a delay leads to next. It is the same one if time can pass for ever there.
    pub fn later(&self, region: &Region) -> Option<Region> {
        if self.network.current(&region.state).any(|location| location.urgent) {
            return None;
        }
        let parts: Vec<_> =
            self.exact(region).iter().map(|value| value.rem_euclid(STEPS)).collect();
        let delay = if parts.contains(&0) { 1 } else { STEPS - parts.iter().max().unwrap_or(&0) };
        self.settled(Region {
            state: region.state.clone(),
            clocks: region.clocks.map(|clock| clock + delay),
        })
    }

    /// A region and all that delays lead to.
    pub fn future(&self, region: &Region) -> impl Iterator<Item = Region> {
        std::iter::successors(Some(region.clone()), |now| {
            self.later(now).filter(|next| next != now)
        })
    }

    pub fn successors(&self, region: &Region) -> Vec<Region> {
        self.labelled_successors(region).into_iter().map(|(_, next)| next).collect()
    }

    pub fn labelled_successors(&self, region: &Region) -> Vec<(Step<'a>, Region)> {
        let take = |edges: Step<'a>| {
            let mut guards = edges.iter().flat_map(|(_, edge)| &edge.guard);
            guards.all(|guard| self.holds(guard, region)).then_some(())?;
            let (state, assignments) = region.state.after(&edges);
            let mut next = Region { state, clocks: region.clocks };
            for (clock, value) in assignments {
                next.clocks[clock] = self.value(value, &next.clocks) / self.denominator;
            }
            Some((edges, self.settled(next)?))
        };
        self.network.steps(&region.state).into_iter().filter_map(take).collect()
    }

    /// All that runs from `starts` come to before `end` holds, unless that is too much.
    pub fn graph(&self, starts: Vec<Region>, end: Option<&Condition>) -> Option<Graph> {
        self.graph_stepping(starts, end, &|_| true)
    }

    /// The same, with steps only from some regions.
    pub fn graph_stepping(
        &self,
        starts: Vec<Region>,
        end: Option<&Condition>,
        may_step: &dyn Fn(&Region) -> bool,
    ) -> Option<Graph> {
        let mut graph = Graph { regions: Vec::new(), edges: Vec::new() };
        let mut known = HashMap::new();
        let mut index = |region: Region, regions: &mut Vec<Region>| {
            let is_open = end.is_none_or(|end| !self.holds(end, &region));
            is_open.then(|| {
                *known.entry(region.clone()).or_insert_with(|| {
                    regions.push(region);
                    regions.len() - 1
                })
            })
        };
        starts.into_iter().for_each(|start| _ = index(start, &mut graph.regions));
        while let Some(region) = graph.regions.get(graph.edges.len()).cloned() {
            let mut next: Vec<_> = self
                .successors(&region)
                .into_iter()
                .filter(|_| may_step(&region))
                .map(|successor| (Label::Step, successor))
                .collect();
            if region.clocks[TICKER] == STEPS {
                let mut ticked = region.clone();
                ticked.clocks[TICKER] = 0;
                next.extend(self.settled(ticked).map(|successor| (Label::Tick, successor)));
            } else {
                next.extend(self.later(&region).map(|successor| (Label::Delay, successor)));
            }
            let next = next.into_iter().filter_map(|(label, successor)| {
                Some((label, index(successor, &mut graph.regions)?))
            });
            let next = next.collect();
            graph.edges.push(next);
            if graph.regions.len() > MAX_REGIONS {
                return None;
            }
        }
        Some(graph)
    }
}

impl Graph {
    /// Whether some endless path takes an edge with each of `labels`, and leaves a region of each
    /// of `sets`, again and again: a greatest fixpoint.
    pub fn recurs(&self, labels: &[Label], sets: &[Vec<bool>]) -> bool {
        let mut sources = vec![Vec::new(); self.regions.len()];
        for (from, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|(_, to)| sources[*to].push(from));
        }
        let mut alive = vec![true; self.regions.len()];
        loop {
            let before = alive.clone();
            for duty in 0..labels.len() + sets.len() {
                let fulfils = |from: usize, label: Label| match labels.get(duty) {
                    Some(wanted) => label == *wanted,
                    None => sets[duty - labels.len()][from],
                };
                let is_goal = |from: &usize| {
                    self.edges[*from].iter().any(|(label, to)| alive[*to] && fulfils(*from, *label))
                };
                let mut open: Vec<_> = (0..alive.len()).filter(is_goal).collect();
                let mut kept = vec![false; alive.len()];
                while let Some(region) = open.pop() {
                    if alive[region] && !std::mem::replace(&mut kept[region], true) {
                        open.extend(&sources[region]);
                    }
                }
                alive = kept;
            }
            if alive == before {
                return alive.contains(&true);
            }
        }
    }
}

/// Whether there is one of the runs that a query seeks: a cycle, or else a counter-example.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    OutsideTheDomain,
    SomeRun,
    NoRun,
}
