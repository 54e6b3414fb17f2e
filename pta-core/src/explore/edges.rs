//! The edges of a zone graph, for the questions that look for cycles.
//!
//! An edge leads to the stored state that holds its successor. When a state is subsumed, the one
//! that replaces it takes over its edges in both directions, until it has edges of its own.

use smallvec::SmallVec;

use super::state::{State, StateId};
use crate::geometry::Zone;
use crate::interrupt::checkpoint;
use crate::semantics::{Move, Packed};
use crate::sorting;

/// A stored state with its edges.
#[derive(Debug)]
pub struct Node<'a> {
    /// The locations and variables.
    pub discrete: &'a Packed,
    /// The clocks and parameters.
    pub zone: &'a Zone,
    /// Each move with the index of the node that it leads to. None comes twice.
    pub edges: SmallVec<[(&'a Move, usize); 2]>,
}

struct Stored {
    discrete: Packed,
    zone: Zone,
    edges: Vec<(Move, StateId)>,
}

#[derive(Default)]
enum Slot {
    /// The successor has not been through the store yet.
    #[default]
    Offered,
    Stored(Box<Stored>),
    Within(StateId),
}

/// What became of each state.
#[derive(Default)]
pub struct Edges {
    slots: Vec<Slot>,
    stored: usize,
    edges: usize,
    /// Whether some state is held by another.
    has_joins: bool,
}

impl Edges {
    fn slot(&mut self, id: StateId) -> &mut Slot {
        if self.slots.len() <= id.0 {
            self.slots.resize_with(id.0 + 1, Slot::default);
        }
        &mut self.slots[id.0]
    }

    /// Notes the successors of a state.
    pub(super) fn expanded(&mut self, id: StateId, edges: Vec<(Move, StateId)>) {
        if let Slot::Stored(node) = self.slot(id) {
            let new = edges.len();
            let old = std::mem::replace(&mut node.edges, edges).len();
            self.edges = self.edges + new - old;
        }
    }

    /// Notes that a stored state holds a new one.
    pub(super) fn covered(&mut self, id: StateId, by: StateId) {
        *self.slot(id) = Slot::Within(by);
        self.has_joins = true;
    }

    /// Notes a new state, and those that it replaces.
    pub(super) fn stored(&mut self, id: StateId, state: &State, subsumed: &[StateId]) {
        let mut edges = Vec::new();
        self.has_joins |= !subsumed.is_empty();
        for old in subsumed {
            if let Slot::Stored(mut node) = std::mem::replace(self.slot(*old), Slot::Within(id)) {
                edges.append(&mut node.edges);
                self.stored -= 1;
            }
        }
        let (discrete, zone) = (state.discrete.clone(), state.zone.clone());
        *self.slot(id) = Slot::Stored(Box::new(Stored { discrete, zone, edges }));
        self.stored += 1;
    }

    /// The stored state that holds a state, once it has been through the store.
    fn holder(&mut self, id: StateId) -> Option<StateId> {
        let mut holder = id;
        while let Slot::Within(next) = self.slots.get(holder.0)? {
            holder = *next;
        }
        let mut passed = id;
        while let Slot::Within(next) = &mut self.slots[passed.0] {
            passed = std::mem::replace(next, holder);
        }
        matches!(self.slots[holder.0], Slot::Stored(_)).then_some(holder)
    }

    /// The graph as it stands, the oldest state first. Without a state that another holds it is a
    /// tree, which is of no use to a search for cycles, and so no node is given.
    pub fn nodes(&mut self) -> Vec<Node<'_>> {
        if !self.has_joins {
            return Vec::new();
        }
        let mut indices = vec![None; self.slots.len()];
        let stored = self.slots.iter().zip(&mut indices);
        let stored = stored.filter(|(slot, _)| matches!(slot, Slot::Stored(_)));
        stored.enumerate().for_each(|(index, (_, own))| *own = Some(index));
        for id in 0..self.slots.len() {
            checkpoint(1);
            indices[id] = self.holder(StateId(id)).and_then(|holder| indices[holder.0]);
        }
        let mut nodes = Vec::with_capacity(self.stored);
        for slot in &self.slots {
            let Slot::Stored(stored) = slot else { continue };
            let Stored { discrete, zone, edges } = &**stored;
            checkpoint(1 + edges.len());
            let edges =
                edges.iter().filter_map(|(parts, to)| Some((parts, (*indices.get(to.0)?)?)));
            let mut edges: SmallVec<_> = edges.collect();
            sorting::sort(&mut edges);
            edges.dedup();
            nodes.push(Node { discrete, zone, edges });
        }
        nodes
    }

    /// Counts what [`Edges::nodes`] adds.
    pub(super) fn heap_size(&self) -> usize {
        let node = size_of::<Stored>() + size_of::<Node<'_>>();
        let edge = size_of::<(Move, StateId)>() + size_of::<(&Move, usize)>();
        self.slots.capacity() * size_of::<Slot>() + self.stored * node + self.edges * edge
    }
}
