//! The loop that all questions share: take waiting states, expand them, store what is new.

mod expand;

use std::mem::take;

use rustc_hash::FxHashMap;

use self::expand::{Expansion, Successors};
use super::store::Store;
use super::waiting::{Entry, StateId, Waiting};
use super::workers::Workers;
use super::{Budget, Cutoff, Halt, Order, Stats, TargetZones};
use crate::explore::{DeadEnds, Reached, State, ZoneGraph};
use crate::geometry::{Infimum, Reduction, Zone};
use crate::reduce::Technique;
use crate::semantics::{Move, RunError};

/// A search of a zone graph, which can be stopped and taken up again.
pub struct Search {
    graph: ZoneGraph,
    order: Order,
    /// What can still change the answer. It may only shrink.
    cutoff: Cutoff,
    /// What the question has recorded of the target zones.
    pub found: TargetZones,
    /// The initial state, until it is explored.
    initial: Option<Reached>,
    waiting: Waiting,
    store: Store,
    workers: Workers,
    /// For each state the one before it and the move between them, if paths are kept.
    parents: Option<FxHashMap<StateId, (StateId, Move)>>,
    first_arrival: Option<(StateId, Move)>,
    next_id: u64,
    coverage: Payoff,
    dead_ends: DeadEnds,
    stats: Stats,
}

/// A batch grows with the search, so that a small search wastes nothing on states that their
/// neighbours in the batch would have retired.
const MAX_BATCH: u64 = 512;
/// Large zones are slow and have large successors, so they make small batches.
const BATCH_BYTES: usize = 512 << 10;
const SMALL_BATCH: usize = 32;
/// After this many zones, a discrete state is examined for being a dead end.
const EXAMINE_AFTER: u32 = 16;
/// How often a costly test has been tried and has helped.
#[derive(Default)]
struct Payoff {
    tries: u64,
    hits: u64,
}

impl Payoff {
    /// Whether to try again. Even a test that never helps is tried on a share of the states.
    fn is_worth_it(&self, states: u64) -> bool {
        self.tries < 64 + 16 * self.hits + states / 16
    }
}

impl Search {
    /// A search that starts from the graph's `origin`, if there is one.
    pub fn new(
        graph: ZoneGraph,
        origin: Option<&Zone>,
        order: Order,
        cutoff: Cutoff,
    ) -> Result<Search, RunError> {
        let initial =
            origin.map(|origin| graph.initial(origin, &cutoff.cuts)).transpose()?.flatten();
        let purpose = graph.purpose();
        let reduction =
            match [Technique::Inclusion, Technique::Merging].map(|t| purpose.techniques.has(t)) {
                [false, _] => Reduction::Equality,
                [true, false] => Reduction::Inclusion,
                [true, true] => Reduction::Merging,
            };
        Ok(Search {
            found: TargetZones::new(graph.space().param_count() + usize::from(purpose.timed)),
            waiting: Waiting::new(matches!(order, Order::BestFirst(_))),
            store: Store::new(reduction),
            workers: Workers::default(),
            parents: None,
            first_arrival: None,
            next_id: 0,
            coverage: Payoff::default(),
            dead_ends: DeadEnds::default(),
            stats: Stats::default(),
            graph,
            order,
            cutoff,
            initial,
        })
    }

    /// Makes the search remember how it came to each state. Merging and symmetry must be off.
    pub fn keep_paths(&mut self) {
        let has = |technique| self.graph.purpose().techniques.has(technique);
        assert!(!has(Technique::Merging) && !has(Technique::Symmetry), "they leave no one path");
        self.parents = Some(FxHashMap::default());
    }

    /// The moves that led to the first target zone.
    pub fn first_path(&self) -> Vec<Move> {
        let parent = |(id, _): &&(StateId, Move)| self.parents.as_ref()?.get(id);
        let steps = std::iter::successors(self.first_arrival.as_ref(), parent);
        let mut path: Vec<_> = steps.map(|(_, step)| step.clone()).collect();
        path.reverse();
        path
    }

    /// The graph.
    pub fn graph(&self) -> &ZoneGraph {
        &self.graph
    }

    /// What the search has done, but for the time.
    pub fn stats(&self) -> Stats {
        let paths = self
            .parents
            .as_ref()
            .map_or(0, |p| p.capacity() * size_of::<(StateId, StateId, Move)>());
        let memory = self.store.heap_size()
            + self.waiting.heap_size()
            + self.found.heap_size()
            + self.dead_ends.heap_size()
            + paths;
        Stats { waiting: self.waiting.len() as u64, memory: memory as u64, ..self.stats }
    }

    /// The best bound of a state that waits and still matters. No target zone to come does better.
    pub fn frontier(&mut self) -> Option<Infimum> {
        let least = match &self.initial {
            Some(Reached::State(state)) => self.order.bound(state, self.graph.space()),
            Some(Reached::Target(_)) => Infimum::Unbounded,
            None => self.waiting.least_bound()?,
        };
        self.cutoff.admits(&least).then_some(least)
    }

    /// The zones from which a target zone that matters may still come.
    pub fn unexplored(&self) -> impl Iterator<Item = &Zone> {
        let waiting =
            self.waiting.entries().into_iter().filter(|entry| self.cutoff.admits(&entry.bound));
        let initial = self.initial.iter().map(Reached::zone);
        initial.chain(waiting.map(|entry| &entry.state.zone))
    }

    /// Expands the next few states, and hands the target zones that they lead to over to `record`.
    pub fn explore(
        &mut self,
        budget: &Budget<'_>,
        record: impl FnMut(Zone, &mut TargetZones, &mut Cutoff),
    ) -> Result<(), Halt> {
        self.workers.want(budget.limits().threads);
        if let Some(initial) = self.initial.take() {
            let mut start = Successors::default();
            start.add(Move::new(), initial, 0, &self.store, false);
            self.admit(vec![(None, start)], budget, record);
            return Ok(());
        }
        let edges =
            self.graph.network().automata.iter().map(|automaton| automaton.edges.len() as u64);
        if self.stats.states >= edges.sum() {
            self.graph.exploit_symmetry();
        }
        let memory = self.stats().memory;
        budget.check(memory)?;
        let batch = self.next_batch(budget.states_left(self.stats.states)?);
        let expansions = self.expand_all(batch, budget, memory);

        let (mut expanded, mut stopped, mut progress) =
            (Vec::with_capacity(expansions.len()), None, false);
        for expansion in expansions {
            progress |= !matches!(expansion, Expansion::Interrupted(..));
            match expansion {
                Expansion::Faulty(error) => return Err(error.into()),
                Expansion::Interrupted(entry, reason) => {
                    self.waiting.push(entry);
                    stopped = Some(reason);
                }
                Expansion::Covered => {
                    self.stats.pruned += 1;
                    self.coverage.hits += 1;
                }
                Expansion::Done(id, successors) => {
                    let Successors { states, targets, included } = &successors;
                    self.stats.states += 1;
                    self.stats.transitions += (states.len() + targets.len()) as u64 + included;
                    self.stats.inclusions += included;
                    expanded.push((Some(id), successors));
                }
            }
        }
        self.admit(expanded, budget, record);
        // After any progress the question may be settled; if not, the next call stops.
        stopped.filter(|_| !progress).map_or(Ok(()), |reason| Err(reason.into()))
    }

    fn expand_all(
        &mut self,
        batch: Vec<(Box<Entry>, bool)>,
        budget: &Budget<'_>,
        memory: u64,
    ) -> Vec<Expansion> {
        let (mut workers, mut dead_ends) = (take(&mut self.workers), take(&mut self.dead_ends));
        let (share, shared) = (batch.len() as u64, workers.would_share(batch.len()));
        let crowded = batch.iter().filter(|(entry, _)| entry.earlier >= EXAMINE_AFTER);
        let crowded: Vec<_> = crowded.map(|(entry, _)| entry.state.discrete.clone()).collect();
        let expansions = workers.map(
            shared,
            batch,
            |(entry, _)| entry.shard,
            |(entry, thorough)| {
                self.expand(entry, thorough, shared, |bytes| budget.check(memory + share * bytes))
            },
            || {
                for state in &crowded {
                    dead_ends.examine(&self.graph, state, self.stats.transitions + 2_000);
                }
            },
        );
        (self.workers, self.dead_ends) = (workers, dead_ends);
        expansions
    }

    /// The next states, each with whether to spend more on testing its coverage.
    fn next_batch(&mut self, at_most: u64) -> Vec<(Box<Entry>, bool)> {
        let size = (self.stats.states / 16).min(self.waiting.len() as u64 / 4).clamp(1, MAX_BATCH);
        let mut batch = Vec::with_capacity(size as usize);
        let mut bytes = 0;
        while (batch.len() as u64) < size.min(at_most)
            && (bytes < BATCH_BYTES || batch.len() < SMALL_BATCH)
            && let Some(entry) = self.waiting.pop()
        {
            if !self.cutoff.admits(&entry.bound) || self.dead_ends.contains(&entry.state.discrete) {
                self.stats.pruned += 1;
                continue;
            }
            let thorough =
                self.found.pieces().len() > 0 && self.coverage.is_worth_it(self.stats.states);
            self.coverage.tries += u64::from(thorough);
            bytes += entry.state.zone.heap_size();
            batch.push((entry, thorough));
        }
        batch
    }

    /// Names and stores the successors of some states, and records the target zones among them.
    fn admit(
        &mut self,
        expanded: Vec<(Option<StateId>, Successors)>,
        budget: &Budget<'_>,
        mut record: impl FnMut(Zone, &mut TargetZones, &mut Cutoff),
    ) {
        let (mut offers, mut zones) = (Vec::new(), Vec::new());
        for (source, Successors { states, targets, .. }) in expanded {
            for (step, mut offer) in states {
                offer.id = StateId(self.next_id);
                self.next_id += 1;
                if let Some((parents, source)) = self.parents.as_mut().zip(source) {
                    parents.insert(offer.id, (source, step));
                }
                offers.push(offer);
            }
            for (step, zone) in targets {
                self.first_arrival =
                    self.first_arrival.take().or(source.map(|source| (source, step)));
                zones.push(zone);
            }
        }
        let bound = |state: &State| self.order.bound(state, self.graph.space());
        let record_all =
            || zones.into_iter().for_each(|zone| record(zone, &mut self.found, &mut self.cutoff));
        for verdict in self.store.admit(offers, &mut self.workers, budget, bound, record_all) {
            self.stats.merges += verdict.merges as u64;
            self.stats.inclusions += (usize::from(verdict.entry.is_none()) + verdict.retired.len()
                - verdict.merges) as u64;
            for id in verdict.retired {
                self.waiting.remove(id);
            }
            verdict.entry.into_iter().for_each(|entry| self.waiting.push(entry));
        }
    }

    /// How many threads the search has come to use.
    pub fn threads(&self) -> usize {
        self.workers.started()
    }
}
