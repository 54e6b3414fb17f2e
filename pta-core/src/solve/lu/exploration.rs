//! The search of the extrapolated zone graph: earliest state first, or breadth first if the time
//! does not matter.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::dbm::Dbm;
use super::plain::Plain;
use crate::explore::{Budget, Halt, Stats};
use crate::geometry::Infimum;
use crate::model::{Discrete, Expr};
use crate::number::Number;
use crate::semantics::{Move, Packed, Part, RunError};
use crate::solve::{Bounds, Problem, Question};

/// An expansion looks at the limits after this many moves.
const MOVES_PER_CHECK: usize = 256;

/// Why an exploration cannot go on.
pub enum Interruption {
    Halt(Halt),
    /// Variables gave a constant that the automaton's precision does not admit.
    Unforeseen(Number),
}

impl<T: Into<Halt>> From<T> for Interruption {
    fn from(halt: T) -> Interruption {
        Interruption::Halt(halt.into())
    }
}

/// The node before a state, and the move from there. The initial state has none.
type Origin = Option<(usize, Move)>;

struct Node {
    discrete: Packed,
    /// `None` once another zone includes it.
    zone: Option<Dbm>,
    origin: Origin,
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
    /// Whether any arrival will do.
    content: bool,
    nodes: Vec<Node>,
    /// The nodes of each discrete state that no other includes.
    kept: FxHashMap<Packed, SmallVec<[usize; 2]>>,
    waiting: BinaryHeap<Reverse<(Infimum, usize)>>,
    arrival: Option<(Infimum, Origin)>,
    stats: Stats,
}

impl Exploration {
    /// `stats` is the work of earlier attempts.
    pub fn new(plain: Plain, problem: &Problem, stats: Stats) -> Exploration {
        let content = problem.question != Question::MinTime;
        let deadline = problem.options.deadline.clone().map(Infimum::Attained);
        let seen = Seen {
            target: problem.target.clone(),
            timed: !content || deadline.is_some(),
            deadline,
            content,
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
    pub fn advance(&mut self, budget: &Budget<'_>) -> Result<bool, Interruption> {
        let Exploration { plain, started, seen } = self;
        if !std::mem::replace(started, true) {
            if let Some((state, zone)) = plain.start(seen.timed)? {
                seen.add(plain, &state, zone, None)?;
            }
            return Ok(true);
        }
        let Some(Reverse((time, node))) =
            seen.waiting.peek().filter(|it| seen.matters(&it.0.0)).cloned()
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
        let expansion = seen.expand(plain, node, &zone, budget);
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
            && self.arrival.as_ref().is_none_or(|(best, _)| !self.content && time < best)
    }

    fn expand(
        &mut self,
        plain: &Plain,
        node: usize,
        zone: &Dbm,
        budget: &Budget<'_>,
    ) -> Result<(), Interruption> {
        let state = self.nodes[node].discrete.unpack(plain.moves.network());
        let mut tried = 0;
        let mut follow = |parts: &[Part]| -> Result<(), Interruption> {
            tried += 1;
            if tried % MOVES_PER_CHECK == 0 {
                budget.check(self.stats.memory)?;
            }
            let Some((next, zone)) = plain.step(&state, zone, parts)? else { return Ok(()) };
            self.stats.transitions += 1;
            Ok(self.add(plain, &next, zone, Some((node, parts.into())))?)
        };
        let mut outcome = Ok(());
        let _ = plain.moves.each(&state, |parts| {
            outcome = follow(parts);
            Ok(if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        outcome
    }

    fn add(
        &mut self,
        plain: &Plain,
        state: &Discrete,
        mut zone: Dbm,
        origin: Origin,
    ) -> Result<(), RunError> {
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
        if rivals
            .iter()
            .filter_map(|rival| nodes[*rival].zone.as_ref())
            .any(|it| it.includes(&zone))
        {
            stats.inclusions += 1;
            return Ok(());
        }
        rivals.retain(|rival| {
            let retired = nodes[*rival].zone.take_if(|it| zone.includes(it));
            stats.inclusions += u64::from(retired.is_some());
            stats.memory -= retired.as_ref().map_or(0, Dbm::heap_size) as u64;
            retired.is_none()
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
