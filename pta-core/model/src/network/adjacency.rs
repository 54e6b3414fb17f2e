//! The edges of an automaton, grouped by location.

use super::{Automaton, Edge, EdgeId, Id, LocationId};
use crate::interrupt::checkpoint;

/// The edges of an automaton, grouped by their source or by their target.
pub struct Adjacency {
    starts: Vec<u32>,
    edges: Vec<EdgeId>,
}

impl Adjacency {
    /// Groups the edges by one of their ends, and keeps their order within a group.
    pub fn new(automaton: &Automaton, end: impl Fn(&Edge) -> LocationId) -> Adjacency {
        let mut starts = vec![0; automaton.locations.len() + 1];
        automaton.edges.iter().for_each(|edge| starts[end(edge).index()] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut edges = vec![EdgeId::new(0); automaton.edges.len()];
        for (id, edge) in automaton.edges.entries().rev() {
            let start = &mut starts[end(edge).index()];
            *start -= 1;
            edges[*start as usize] = id;
        }
        Adjacency { starts, edges }
    }

    /// Sorts the edges of each group.
    pub fn sort_each_by_key<K: Ord>(&mut self, key: impl Fn(&EdgeId) -> K) {
        for group in self.starts.windows(2) {
            self.edges[group[0] as usize..group[1] as usize].sort_by_key(&key);
        }
    }

    /// The edges of one location.
    #[inline]
    pub fn at(&self, location: LocationId) -> &[EdgeId] {
        let index = location.index();
        &self.edges[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// Propagates facts backward until nothing changes. `pull` carries the facts of an edge's target
/// to its source, and tells whether those of the source changed.
pub fn propagate_backward(
    automaton: &Automaton,
    incoming: &Adjacency,
    seeds: impl Iterator<Item = LocationId>,
    mut pull: impl FnMut(EdgeId, &Edge) -> bool,
) {
    let mut queue: std::collections::VecDeque<_> = seeds.collect();
    let mut queued = vec![false; automaton.locations.len()];
    queue.iter().for_each(|location| queued[location.index()] = true);
    while let Some(location) = queue.pop_front() {
        queued[location.index()] = false;
        checkpoint(1 + incoming.at(location).len());
        for &id in incoming.at(location) {
            let edge = &automaton.edges[id];
            if pull(id, edge) && !std::mem::replace(&mut queued[edge.from.index()], true) {
                queue.push_back(edge.from);
            }
        }
    }
}
