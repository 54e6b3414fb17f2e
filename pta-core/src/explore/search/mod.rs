//! The loop that all questions share: take waiting states, expand them, store what is new.
//!
//! The alarm may ring in any operation on zones. Whatever it interrupts is put back, so a stopped
//! search has lost no point and can be taken up again.

mod batch;
mod expand;
mod successors;

use std::mem::take;

use rustc_hash::FxHashMap;

use self::successors::{Expansion, Successors};
use super::state::StateId;
use super::store::{Offer, Store, Verdict};
use super::waiting::{Preference, Waiting};
use super::workers::Workers;
use super::{Budget, Cutoff, Edges, Fault, Halt, Order, Reached, State, Stats, ZoneGraph};
use crate::geometry::{Infimum, Zone};
use crate::interrupt::attempt;
use crate::reduce::dead_ends::DeadEnds;
use crate::reduce::{Guarantee, TargetZones, Widening};
use crate::semantics::Move;
use crate::sorting;

/// What a search remembers of the way to its states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keeping {
    /// Nothing.
    Nothing,
    /// One path to each.
    Paths,
    /// All edges between them.
    Edges,
}

/// Moves from the initial state.
pub type Path = Vec<Move>;

/// The state that a move leaves, and the move. The initial state has none.
type Source = Option<(StateId, Move)>;

/// A search of a zone graph, which can be stopped and taken up again.
pub struct Search {
    /// The graph.
    pub graph: ZoneGraph,
    /// What the question has recorded of the target zones.
    pub targets: TargetZones,
    /// What can still change the answer. It may only shrink.
    pub cutoff: Cutoff,
    /// The edges, if they are kept.
    pub edges: Edges,
    order: Order,
    keeping: Keeping,
    waiting: Waiting,
    /// The successors that the store has not judged, and the target zones that the question has not
    /// recorded. Between two batches there are none, unless the alarm has rung.
    pending: Vec<Offer>,
    pending_targets: Vec<(Source, Zone)>,
    /// None of those has a better bound than this.
    floor: Infimum,
    store: Store,
    workers: Workers,
    /// The source of each state, if paths are kept.
    parents: FxHashMap<StateId, (StateId, Move)>,
    /// The source of the first target zone that was kept, or of the state with a fault.
    first_found: Option<Source>,
    next_id: usize,
    /// How often a discrete state has been met again, and the most zones that one has had.
    revisits: u64,
    max_zones_per_state: u32,
    work: u64,
    coverage: Payoff,
    dead_ends: DeadEnds,
    stats: Stats,
}

/// How often a costly test has been tried and has helped.
#[derive(Default)]
struct Payoff {
    tries: u64,
    hits: u64,
}

impl Payoff {
    /// Enough tries for a small search never to go without the test.
    const FREE_TRIES: u64 = 64;
    /// A hit saves a whole subtree, and so pays for many tries.
    const TRIES_PER_HIT: u64 = 16;
    /// Keeps the cost of a test that never helps to a few percent.
    const STATES_PER_TRY: u64 = 16;

    /// Whether to try again. Even a test that never helps is tried on a share of the states.
    fn is_worth_it(&self, states: u64) -> bool {
        self.tries
            < Self::FREE_TRIES + Self::TRIES_PER_HIT * self.hits + states / Self::STATES_PER_TRY
    }
}

impl Search {
    /// A search that starts from some of the graph's origins.
    pub fn new(
        graph: ZoneGraph,
        origins: &[Zone],
        (order, keeping): (Order, Keeping),
        cutoff: Cutoff,
    ) -> Result<Search, Box<Fault>> {
        let spec = graph.spec();
        let has_paths = spec.techniques.preserve(Guarantee::Paths);
        assert!(keeping != Keeping::Paths || has_paths, "a need is not declared");
        let store = Store::new(spec.techniques.subsumption());
        let mut start = Successors::default();
        for origin in origins {
            let initial = graph.initial(origin, &cutoff.bounds)?.into_iter();
            initial.for_each(|reached| start.add(Move::new(), reached, 0, &store, false));
        }
        let bounds = start.states.iter().map(|(_, offer)| order.bound(offer.state(), &graph));
        let floor = bounds.min().filter(|_| start.targets.is_empty()).unwrap_or(Infimum::Unbounded);
        let axes = graph.space().param_count() + usize::from(spec.objective.is_some());
        let mut search = Search {
            targets: TargetZones::new(axes),
            edges: Edges::default(),
            waiting: Waiting::new(match order {
                Order::Fair => Preference::None,
                Order::DepthFirst => Preference::Newest(Vec::new()),
                Order::Dive => Preference::OnlyNewest(Vec::new()),
                Order::BestFirst(_) | Order::CheapestFirst | Order::DueFirst => {
                    Preference::Best(Default::default())
                }
            }),
            pending: Vec::new(),
            pending_targets: Vec::new(),
            workers: Workers::default(),
            parents: FxHashMap::default(),
            first_found: None,
            next_id: 0,
            revisits: 0,
            max_zones_per_state: 0,
            work: 0,
            coverage: Payoff::default(),
            dead_ends: DeadEnds::default(),
            stats: Stats::default(),
            graph,
            cutoff,
            order,
            keeping,
            floor,
            store,
        };
        search.assign_ids(None, start);
        Ok(search)
    }

    /// Makes the states of another search of the same network wait here.
    pub fn take_over(&mut self, states: impl Iterator<Item = State>) {
        let mut start = Successors::default();
        states
            .for_each(|state| start.add(Move::new(), Reached::State(state), 0, &self.store, false));
        self.assign_ids(None, start);
    }

    /// From now on the search also finds points that no run reaches.
    pub fn widen(&mut self, widening: Widening) {
        self.store.widening = Some(widening);
    }

    /// The most zones that one discrete state has had before its last.
    pub fn max_zones_per_state(&self) -> u32 {
        self.max_zones_per_state
    }

    /// The states expanded.
    pub fn states(&self) -> u64 {
        self.stats.states
    }

    /// About what its states have cost; 1 for each of the smallest. It is counted, and never timed.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Takes a target zone that another search has found. The question gets it with the next ones.
    pub fn learn(&mut self, target: Zone) {
        self.floor = Infimum::Unbounded;
        self.pending_targets.push((None, target));
    }

    /// Drops all waiting states, which are known not to matter.
    pub fn abandon(&mut self) {
        self.cutoff.beyond = Some(Infimum::Unbounded);
        self.pending.clear();
    }

    /// The moves that led to the first target zone kept since the last call, or to the state with a
    /// fault.
    pub fn take_path(&mut self) -> Option<Path> {
        let last = self.first_found.take()?;
        let parent = |(id, _): &&(StateId, Move)| self.parents.get(id);
        let steps = std::iter::successors(last.as_ref(), parent);
        let mut path: Path =
            steps.map(|(_, step)| step.clone()).filter(|step| !step.is_empty()).collect();
        path.reverse();
        Some(path)
    }

    /// What the search has done, but for the time.
    pub fn stats(&self) -> Stats {
        let memory = self.store.heap_size()
            + self.waiting.heap_size()
            + self.targets.heap_size()
            + self.dead_ends.heap_size()
            + self.edges.heap_size()
            + self.parents.capacity() * size_of::<(StateId, StateId, Move)>();
        let waiting = self.stats.waiting + self.waiting.len() as u64;
        let memory = self.stats.memory + memory as u64;
        Stats { waiting, memory, ..self.stats }
    }

    /// Tells how many states wait, and how many bytes are held, in a store of the question's own.
    pub fn account_for(&mut self, waiting: usize, memory: usize) {
        (self.stats.waiting, self.stats.memory) = (waiting as u64, memory as u64);
    }

    /// Counts work on the graph as so many states, as far as the limit allows. Fails if there is
    /// room for none.
    pub fn charge(&mut self, states: u64, budget: &Budget<'_>) -> Result<(), Halt> {
        budget.check(self.stats().memory)?;
        self.stats.states += states.min(budget.states_left(self.stats.states)?);
        Ok(())
    }

    /// Whether an interruption has left some successors pending.
    pub fn has_backlog(&self) -> bool {
        !(self.pending.is_empty() && self.pending_targets.is_empty())
    }

    /// The best bound of a state that waits and still matters. No target zone to come does better.
    pub fn frontier(&mut self) -> Option<Infimum> {
        let waiting = self.waiting.least_bound().filter(|least| self.cutoff.admits(least));
        waiting.into_iter().chain(self.has_backlog().then(|| self.floor.clone())).min()
    }

    /// The states from which a target zone that matters may still come.
    pub fn unexplored(&self) -> impl Iterator<Item = &State> {
        let waiting = self.waiting.entries().into_iter();
        let waiting = waiting.filter(|entry| self.cutoff.admits(&entry.bound));
        self.pending.iter().map(Offer::state).chain(waiting.map(|entry| &entry.state))
    }

    /// The target zones that the question has yet to record.
    pub fn pending_targets(&self) -> impl Iterator<Item = &Zone> {
        self.pending_targets.iter().map(|(_, zone)| zone)
    }

    /// Expands the next few states, and hands the target zones that they lead to over to `record`.
    /// If that is interrupted, it gets the same zone again.
    pub fn explore(
        &mut self,
        budget: &Budget<'_>,
        record: impl FnMut(&Zone, &mut TargetZones, &mut Cutoff),
    ) -> Result<(), Halt> {
        self.workers.want(budget.limits().threads);
        let stopped = if self.has_backlog() { None } else { self.expand_batch(budget)? };
        self.store_and_record(record);
        if self.has_backlog() {
            budget.alarm().check()?;
        }
        stopped.map_or(Ok(()), Err)
    }

    /// Gives the reason why no state could be expanded, if none was. After any progress the
    /// question may be settled; if not, the next call stops.
    fn expand_batch(&mut self, budget: &Budget<'_>) -> Result<Option<Halt>, Halt> {
        let edges = self.graph.network().automata.iter().map(|own| own.edges.len() as u64).sum();
        if self.stats.states >= edges || self.graph.spec().techniques.are_immediate() {
            self.graph.exploit_symmetry();
        }
        let memory = self.stats().memory;
        budget.check(memory)?;
        let at_most = budget.states_left(self.stats.states)?;
        self.floor = self.waiting.least_bound().unwrap_or(Infimum::Unbounded);
        let batch = self.next_batch(at_most);
        let mut stopped = None;
        let mut progress = false;
        for expansion in self.expand_all(batch, budget, memory) {
            progress |= !matches!(expansion, Expansion::Halted(..));
            match expansion {
                Expansion::Halted(entry, fault @ Halt::Fault(_)) => {
                    self.first_found = Some(Some((entry.id, Move::new())));
                    return Err(fault);
                }
                Expansion::Halted(entry, halt) => {
                    self.waiting.push(entry, &[]);
                    stopped = Some(halt);
                }
                Expansion::Pruned => {
                    self.stats.pruned += 1;
                    self.coverage.hits += 1;
                }
                Expansion::Done { id, work, successors } => {
                    let Successors { states, targets, included } = &successors;
                    self.stats.states += 1;
                    self.work += work;
                    self.stats.transitions += (states.len() + targets.len()) as u64 + included;
                    self.stats.inclusions += included;
                    self.assign_ids(Some(id), successors);
                }
            }
        }
        Ok(stopped.filter(|_| !progress))
    }

    /// Gives the successors of a state their ids, and lists them for [`Search::store_and_record`].
    fn assign_ids(
        &mut self,
        source: Option<StateId>,
        Successors { states, targets, .. }: Successors,
    ) {
        let count = if self.keeping == Keeping::Edges { states.len() } else { 0 };
        let mut edges = Vec::with_capacity(count);
        for (step, mut offer) in states {
            offer.id = StateId(self.next_id);
            self.next_id += 1;
            match (self.keeping, source) {
                (Keeping::Paths, Some(source)) => _ = self.parents.insert(offer.id, (source, step)),
                (Keeping::Edges, Some(_)) => edges.push((step, offer.id)),
                (Keeping::Nothing, _) | (_, None) => {}
            }
            self.pending.push(offer);
        }
        if let (Keeping::Edges, Some(source)) = (self.keeping, source) {
            self.edges.expanded(source, edges);
        }
        let targets = targets.into_iter().map(|(step, zone)| (source.map(|id| (id, step)), zone));
        self.pending_targets.extend(targets);
    }

    /// Stores the new states and records the new target zones, as far as the alarm allows.
    fn store_and_record(&mut self, mut record: impl FnMut(&Zone, &mut TargetZones, &mut Cutoff)) {
        let bound = |state: &State| {
            attempt(|| self.order.bound(state, &self.graph)).unwrap_or_else(|_| self.floor.clone())
        };
        let record_all = || {
            self.pending_targets.retain(|(source, zone)| {
                let before = self.targets.insertions();
                let outcome = attempt(|| record(zone, &mut self.targets, &mut self.cutoff));
                if self.first_found.is_none() && self.targets.insertions() > before {
                    self.first_found = Some(source.clone());
                }
                outcome.is_err()
            });
        };
        let keeps_edges = self.keeping == Keeping::Edges;
        for verdict in
            self.store.admit(take(&mut self.pending), &mut self.workers, bound, record_all)
        {
            match verdict {
                Verdict::Stored { entry, subsumed, merges } => {
                    self.revisits += u64::from(entry.earlier > 0);
                    self.max_zones_per_state = self.max_zones_per_state.max(entry.earlier);
                    self.stats.merges += merges as u64;
                    self.stats.inclusions += (subsumed.len() - merges) as u64;
                    if keeps_edges {
                        self.edges.stored(entry.id, &entry.state, &subsumed);
                    }
                    self.waiting.push(entry, &subsumed);
                }
                Verdict::Covered { id, by } => {
                    self.revisits += 1;
                    self.stats.inclusions += 1;
                    if keeps_edges {
                        self.edges.covered(id, by);
                    }
                }
                Verdict::Interrupted(offer) => self.pending.push(offer),
            }
        }
        sorting::sort_by_key(&mut self.pending, |offer| offer.id);
    }

    /// How many threads the search has come to use.
    pub fn threads(&self) -> usize {
        self.workers.started()
    }
}
