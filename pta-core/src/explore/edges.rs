//! The edges of a zone graph, for the questions that look for cycles.
//!
//! An edge leads to the stored state that holds its successor. When a state is retired, the one
//! that replaces it takes over its edges in both directions, until it has edges of its own.

use super::state::{State, StateId};
use crate::geometry::Zone;
use crate::interrupt::checkpoint;
use crate::semantics::{Move, Packed};

/// A stored state with its edges.
#[derive(Clone, Debug)]
pub struct Node<Id = usize> {
    /// The locations and variables.
    pub discrete: Packed,
    /// The clocks and parameters.
    pub zone: Zone,
    /// Each move with the node that it leads to.
    pub edges: Vec<(Move, Id)>,
}

#[derive(Default)]
enum Slot {
    /// It has not been through the store yet.
    #[default]
    Offered,
    Stored(Box<Node<StateId>>),
    Within(StateId),
}

/// What became of each state.
#[derive(Default)]
pub struct Edges {
    slots: Vec<Slot>,
    stored: usize,
    edges: usize,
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
            let (new, old) = (edges.len(), std::mem::replace(&mut node.edges, edges).len());
            self.edges = self.edges + new - old;
        }
    }

    /// Notes that a stored state holds a new one.
    pub(super) fn covered(&mut self, id: StateId, by: StateId) {
        *self.slot(id) = Slot::Within(by);
    }

    /// Notes a new state, and those that it replaces.
    pub(super) fn stored(&mut self, id: StateId, state: &State, retired: &[StateId]) {
        let mut edges = Vec::new();
        for old in retired {
            if let Slot::Stored(mut node) = std::mem::replace(self.slot(*old), Slot::Within(id)) {
                edges.append(&mut node.edges);
                self.stored -= 1;
            }
        }
        let (discrete, zone) = (state.discrete.clone(), state.zone.clone());
        *self.slot(id) = Slot::Stored(Box::new(Node { discrete, zone, edges }));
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

    /// The graph as it stands, the oldest state first. No node has the same edge twice.
    pub fn nodes(&mut self) -> Vec<Node> {
        let stored = self.slots.iter().enumerate().filter_map(|(id, slot)| match slot {
            Slot::Stored(node) => Some((id, Node::clone(node))),
            Slot::Offered | Slot::Within(_) => None,
        });
        let (ids, nodes): (Vec<_>, Vec<_>) = stored.inspect(|_| checkpoint(1)).unzip();
        let resolved = |Node { discrete, zone, edges }| {
            let index = |(parts, to)| Some((parts, ids.binary_search(&self.holder(to)?.0).ok()?));
            let mut edges: Vec<(Move, usize)> = edges.into_iter().filter_map(index).collect();
            checkpoint(1 + edges.len());
            edges.sort_unstable();
            edges.dedup();
            Node { discrete, zone, edges }
        };
        nodes.into_iter().map(resolved).collect()
    }

    /// Counts the nodes twice, for the copy that [`Edges::nodes`] makes.
    pub(super) fn heap_size(&self) -> usize {
        let nodes = self.stored * size_of::<Node>() + self.edges * size_of::<(Move, usize)>();
        self.slots.capacity() * size_of::<Slot>() + 2 * nodes
    }
}
