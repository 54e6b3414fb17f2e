//! The search of the extrapolated zone graph: earliest state first, or breadth first if the time
//! does not matter.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::dbm::Dbm;
use super::plain::{Abort, Plain};
use crate::explore::{Budget, Fault, Stats};
use crate::geometry::Infimum;
use crate::interrupt::{attempt, checkpoint};
use crate::network::{Discrete, Expr};
use crate::number::Number;
use crate::property::{Property, Question};
use crate::semantics::{Move, Packed, Part, RunError, Step};
use crate::solve::Bounds;

/// An expansion looks at the memory after this many steps.
const STEPS_PER_CHECK: u64 = 256;

/// The node before a state, and the move from there. The initial state has none.
type Origin = Option<(usize, Move)>;

struct Node {
    discrete: Packed,
    /// `None` once another zone includes it.
    zone: Option<Dbm>,
    origin: Origin,
}

/// Which arrival is sought.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Any,
    Earliest,
}

impl Aim {
    /// The aim of a question that the procedure can answer.
    pub fn of(question: Question) -> Option<Aim> {
        use Question::*;
        match question {
            Reach => Some(Aim::Any),
            MinTime => Some(Aim::Earliest),
            Safe | MinParam | MaxParam | Arrival | DeadlockFree | TimelockFree | Cycle
            | Inevitable | LeadsTo | MaxTime | WorstTime | MinWorstTime | MinValue | MaxValue
            | SameBehaviour | Satisfies | Temporal | Valid => None,
        }
    }
}

pub struct Exploration {
    plain: Plain,
    started: bool,
    seen: Seen,
}

struct Seen {
    target: Expr,
    /// Without the time, every state counts as reached at 0.
    timed: bool,
    deadline: Option<Infimum>,
    aim: Aim,
    nodes: Vec<Node>,
    /// The nodes of each discrete state that no other includes.
    kept: FxHashMap<Packed, SmallVec<[usize; 2]>>,
    waiting: BinaryHeap<Reverse<(Infimum, usize)>>,
    arrival: Option<(Infimum, Origin)>,
    stats: Stats,
}

impl Exploration {
    /// `stats` is the work of earlier attempts.
    pub fn new(plain: Plain, aim: Aim, property: &Property, stats: Stats) -> Exploration {
        let deadline = property.deadline.clone().map(Infimum::Attained);
        let seen = Seen {
            target: property.target().discrete_part(),
            timed: aim == Aim::Earliest || deadline.is_some(),
            deadline,
            aim,
            nodes: Vec::new(),
            kept: FxHashMap::default(),
            waiting: BinaryHeap::new(),
            arrival: None,
            stats: Stats { memory: 0, ..stats },
        };
        Exploration { plain, started: false, seen }
    }

    pub fn plain(&self) -> &Plain {
        &self.plain
    }

    pub fn stats(&self) -> Stats {
        Stats { waiting: self.seen.waiting.len() as u64, ..self.seen.stats }
    }

    pub fn bounds(&self) -> Bounds {
        let best_found = self.seen.arrival.as_ref().map(|(time, _)| time.clone());
        let frontier = self.seen.waiting.peek().map(|Reverse((time, _))| time.clone());
        Bounds { best_possible: frontier.into_iter().chain(best_found.clone()).min(), best_found }
    }

    /// The moves to the best arrival so far.
    pub fn path(&self) -> Option<Vec<Move>> {
        let (_, last) = self.seen.arrival.as_ref()?;
        let origins = std::iter::successors(last.as_ref(), |(node, _)| {
            self.seen.nodes[*node].origin.as_ref()
        });
        let mut path: Vec<_> = origins.map(|(_, step)| step.clone()).collect();
        path.reverse();
        Some(path)
    }

    /// Deals with one state. False if none is left that could change the answer.
    pub fn advance(&mut self, budget: &Budget<'_>) -> Result<bool, Abort> {
        let Exploration { plain, started, seen } = self;
        if !*started {
            if let Some((start, zone)) = plain.start(seen.timed)? {
                seen.add(plain, &start.to, zone, None)?;
            }
            *started = true;
            return Ok(true);
        }
        let Some(Reverse((time, node))) =
            seen.waiting.peek().filter(|first| seen.matters(&first.0.0)).cloned()
        else {
            return Ok(false);
        };
        let Some(zone) = seen.nodes[node].zone.clone() else {
            seen.waiting.pop();
            return Ok(true);
        };
        budget.states_left(seen.stats.states)?;
        budget.check(seen.stats.memory)?;
        seen.waiting.pop();
        let expansion = attempt(|| seen.expand(plain, node, &zone, budget))
            .unwrap_or_else(|cause| Err(cause.into()));
        if expansion.is_err() {
            seen.waiting.push(Reverse((time, node)));
        }
        expansion?;
        seen.stats.states += 1;
        Ok(true)
    }
}

impl Seen {
    fn matters(&self, time: &Infimum) -> bool {
        self.deadline.as_ref().is_none_or(|deadline| time <= deadline)
            && self
                .arrival
                .as_ref()
                .is_none_or(|(best, _)| self.aim == Aim::Earliest && time < best)
    }

    fn expand(
        &mut self,
        plain: &Plain,
        node: usize,
        zone: &Dbm,
        budget: &Budget<'_>,
    ) -> Result<(), Abort> {
        let state = self.nodes[node].discrete.unpack(plain.semantics.network());
        let mut follow = |parts: &[Part], step: &Step<'_>| -> Result<(), Abort> {
            let Some(zone) = plain.successor(step, zone)? else { return Ok(()) };
            self.stats.transitions += 1;
            if self.stats.transitions.is_multiple_of(STEPS_PER_CHECK) {
                budget.check(self.stats.memory)?;
            }
            Ok(self.add(plain, &step.to, zone, Some((node, parts.into())))?)
        };
        let stop = plain.semantics.each_step(&state, |parts, step| {
            follow(parts, step).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        stop.break_value().map_or(Ok(()), Err)
    }

    fn add(
        &mut self,
        plain: &Plain,
        state: &Discrete,
        mut zone: Dbm,
        origin: Origin,
    ) -> Result<(), Box<Fault>> {
        let time = if self.timed { plain.earliest(&zone) } else { Infimum::Attained(Number::ZERO) };
        if !self.matters(&time) {
            self.stats.pruned += 1;
            return Ok(());
        }
        if self.target.holds(state).map_err(RunError::in_target)? {
            self.arrival = Some((time, origin));
            return Ok(());
        }
        zone.extrapolate(&plain.lu_bounds.at(state));
        let discrete = Packed::new(state);
        let Seen { nodes, kept, stats, .. } = self;
        let rivals = kept.entry(discrete.clone()).or_default();
        checkpoint(rivals.len());
        if rivals
            .iter()
            .filter_map(|rival| nodes[*rival].zone.as_ref())
            .any(|other| other.includes(&zone))
        {
            stats.inclusions += 1;
            return Ok(());
        }
        rivals.retain(|rival| {
            let subsumed = nodes[*rival].zone.take_if(|other| zone.includes(other));
            stats.inclusions += u64::from(subsumed.is_some());
            stats.memory -= subsumed.as_ref().map_or(0, Dbm::heap_size) as u64;
            subsumed.is_none()
        });
        rivals.push(nodes.len());
        // The tables are half full on average, and hold about as much again as the node.
        stats.memory +=
            (zone.heap_size() + 2 * discrete.heap_size() + 3 * size_of::<Node>()) as u64;
        self.waiting.push(Reverse((time, nodes.len())));
        nodes.push(Node { discrete, zone: Some(zone), origin });
        Ok(())
    }
}
