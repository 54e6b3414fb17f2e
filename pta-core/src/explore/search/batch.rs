//! The states that are expanded together, and how threads share them.

use std::mem::take;

use super::expand::Departure;
use super::successors::{Expansion, Successors};
use super::{Keeping, Search};
use crate::explore::waiting::Entry;
use crate::explore::workers::Workers;
use crate::explore::{Budget, Halt, ZoneGraph};
use crate::interrupt::attempt;
use crate::reduce::Technique;

/// A batch grows with the search, so that a small search wastes nothing on states that their
/// neighbours in the batch would have subsumed.
const MAX_BATCH: u64 = 512;
/// A batch is at most this share of the states expanded, and this share of those that wait. The
/// rest stay in the queue, where a successor may yet subsume them.
const EXPANDED_PER_BATCHED: u64 = 16;
const WAITING_PER_BATCHED: u64 = 4;
/// Large zones are slow and have large successors, so they make small batches.
const BATCH_BYTES: usize = 512 << 10;
/// A batch has room for so many zones of any size, so that each thread has work.
const SMALL_BATCH: usize = 32;
/// After this many zones, a discrete state is examined for being a dead end.
const EXAMINE_AFTER: u32 = 16;
/// The search for dead ends may take as many steps as the main search has, and so many more.
const FREE_EXAMINATION: u64 = 2_000;
/// In a small batch, one zone of this cost could leave the other threads waiting. So they share its
/// steps, in at most so many runs.
const HEAVY: usize = 100;
const MAX_RUNS: usize = 16;
/// The most that one zone counts for. Larger ones are kept as constraints alone, whose cost grows
/// less fast.
const MAX_COST: usize = 200;
/// A cut compares the vertices of a zone in pairs. From this cost on, that outweighs the rest.
const QUADRATIC_FROM: u64 = 8;

/// How far a state has come in the first round of a batch.
enum Stage {
    Ended(Expansion),
    /// Its steps are left for all threads, and so far it has these successors.
    Split(Box<Entry>, Box<Departure>, Successors),
}

impl Expansion {
    /// Frees the state, which is best done by the thread that has it in its cache.
    fn of(entry: Box<Entry>, successors: Result<Successors, Halt>) -> Expansion {
        let zone = &entry.state.zone;
        let cost = if zone.is_deferred() { 1 } else { zone.test_cost().min(MAX_COST) as u64 };
        let id = entry.id;
        let work = cost + cost * cost / QUADRATIC_FROM;
        match successors {
            Ok(successors) => Expansion::Done { id, work, successors },
            Err(halt) => Expansion::Halted(entry, halt),
        }
    }
}

impl Search {
    /// The next states, each with whether to spend more on testing its coverage.
    pub(super) fn next_batch(&mut self, at_most: u64) -> Vec<(Box<Entry>, bool)> {
        let size = (self.stats.states / EXPANDED_PER_BATCHED)
            .min(self.waiting.len() as u64 / WAITING_PER_BATCHED)
            .clamp(1, MAX_BATCH);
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
                self.targets.pieces().len() > 0 && self.coverage.is_worth_it(self.stats.states);
            self.coverage.tries += u64::from(thorough);
            bytes += entry.state.zone.heap_size();
            batch.push((entry, thorough));
        }
        batch
    }

    /// What becomes of each state of a batch, while the search holds so much `memory`.
    pub(super) fn expand_all(
        &mut self,
        batch: Vec<(Box<Entry>, bool)>,
        budget: &Budget<'_>,
        memory: u64,
    ) -> Vec<Expansion> {
        let (mut workers, mut dead_ends) = (take(&mut self.workers), take(&mut self.dead_ends));
        let costs = batch.iter().map(|(entry, _)| entry.state.zone.test_cost());
        let has_heavy = batch.len() <= SMALL_BATCH && costs.clone().any(|cost| cost >= HEAVY);
        let is_immediate = self.graph.spec().techniques.are_immediate();
        let splits = (has_heavy || is_immediate) && workers.has_helpers();
        let share = batch.len() as u64;
        let shared = workers.would_share(costs);
        // A preview does not tell which state covers a successor.
        let preview = shared && self.keeping != Keeping::Edges;
        let crowded = batch.iter().filter(|(entry, _)| entry.earlier >= EXAMINE_AFTER);
        let crowded = crowded.filter(|_| self.graph.has(Technique::Lookahead));
        let crowded: Vec<_> = crowded.map(|(entry, _)| entry.state.discrete.clone()).collect();
        let begin = |(entry, thorough): (Box<Entry>, bool)| {
            let source = || Ok(self.departure(&entry, thorough, preview));
            let source = budget.check(memory).map_err(Halt::from).and_then(|()| caught(source));
            match source {
                Err(halt) => Stage::Ended(Expansion::Halted(entry, halt)),
                Ok(None) => Stage::Ended(Expansion::Pruned),
                Ok(Some((source, stuck))) if splits => Stage::Split(entry, source.into(), stuck),
                Ok(Some((source, stuck))) => {
                    let check = |bytes| budget.check(memory + share * bytes);
                    let all = caught(|| self.follow(&source, ZoneGraph::ALL_STEPS, stuck, &check));
                    Stage::Ended(Expansion::of(entry, all))
                }
            }
        };
        let examine = || {
            for state in &crowded {
                let allowed = self.stats.transitions + FREE_EXAMINATION;
                _ = attempt(|| {
                    dead_ends.examine(state, allowed, |discrete, visit| {
                        self.graph.leads(discrete, visit)
                    })
                });
            }
        };
        let stages = workers.map(shared, batch, |(entry, _)| entry.shard, begin, examine);
        let expansions = self.finish(stages, &mut workers, budget, memory);
        (self.workers, self.dead_ends) = (workers, dead_ends);
        expansions
    }

    /// Takes the steps that the first round has left, and joins their successors in order.
    fn finish(
        &self,
        stages: Vec<Stage>,
        workers: &mut Workers,
        budget: &Budget<'_>,
        memory: u64,
    ) -> Vec<Expansion> {
        let mut runs = Vec::new();
        for (index, stage) in stages.iter().enumerate() {
            let Stage::Split(_, source, _) = stage else { continue };
            let length = attempt(|| self.graph.step_count(&source.state).div_ceil(MAX_RUNS));
            match length {
                Ok(length) => runs.extend(
                    (0..MAX_RUNS).map(|run| (index, &**source, run * length..(run + 1) * length)),
                ),
                Err(_) => runs.push((index, source, ZoneGraph::ALL_STEPS)),
            }
        }
        let share = runs.len() as u64;
        let check = |bytes| budget.check(memory + share * bytes);
        let follow = |(index, source, steps)| {
            (index, caught(|| self.follow(source, steps, Successors::default(), &check)))
        };
        let parts = workers.map(share > 0, runs, |(.., steps)| steps.start, follow, || {});
        let mut parts = parts.into_iter().peekable();
        let joined = |(index, stage)| match stage {
            Stage::Ended(expansion) => expansion,
            Stage::Split(entry, _, stuck) => {
                // All its parts are taken, though the first that has halted decides.
                let own: Vec<_> =
                    std::iter::from_fn(|| parts.next_if(|(of, _)| *of == index)).collect();
                let all =
                    own.into_iter().try_fold(stuck, |all, (_, part)| Ok(all.followed_by(part?)));
                Expansion::of(entry, all)
            }
        };
        stages.into_iter().enumerate().map(joined).collect()
    }
}

fn caught<T>(work: impl FnOnce() -> Result<T, Halt>) -> Result<T, Halt> {
    attempt(work).unwrap_or_else(|cause| Err(cause.into()))
}
