//! The strongly connected components of a zone graph (Tarjan, 1972), and short cycles within them.

use std::collections::VecDeque;

use crate::explore::{Node, ZoneGraph};
use crate::geometry::Zone;
use crate::interrupt::checkpoint;
use crate::network::Predicate;
use crate::semantics::{Move, Packed};

/// An edge between two nodes of a component.
#[derive(Clone)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub parts: Move,
}

/// Nodes that all lead to each other.
pub(super) struct Component {
    pub nodes: Vec<(Packed, Zone)>,
    /// Sorted by their sources.
    pub links: Vec<Link>,
    /// For each set that a run must meet again and again, whether each node may meet it.
    pub buchi_sets: Vec<Vec<bool>>,
}

/// The components within the scope that have an edge, and a node for each set to be met.
pub(super) fn components(graph: &ZoneGraph, mut nodes: Vec<Node<'_>>) -> Vec<Component> {
    let acceptance = &graph.spec().acceptance;
    let groups = tarjan(&nodes);
    let mut place = vec![usize::MAX; nodes.len()];
    let component = |group: Vec<usize>| {
        group.iter().enumerate().for_each(|(index, node)| place[*node] = index);
        let mut links = Vec::new();
        for (from, node) in group.iter().enumerate() {
            let edges = std::mem::take(&mut nodes[*node].edges).into_iter();
            let inner = edges.filter(|(_, to)| group.get(place[*to]) == Some(to));
            links.extend(inner.map(|(parts, to)| Link {
                from,
                to: place[to],
                parts: parts.clone(),
            }));
        }
        links.first()?;
        let owned = |node: &usize| (nodes[*node].discrete.clone(), nodes[*node].zone.clone());
        let nodes: Vec<_> = group.iter().map(owned).collect();
        let unpacked = |node: usize| {
            checkpoint(1);
            nodes[node].0.unpack(graph.network())
        };
        let meets = |states: &Predicate| -> Vec<bool> {
            let may_meet = |node| states.cases(&unpacked(node)).is_ok_and(|own| !own.is_empty());
            (0..nodes.len()).map(may_meet).collect()
        };
        let buchi_sets: Vec<_> =
            acceptance.cycles.iter().flat_map(|cycle| &cycle.through).map(meets).collect();
        // No step leaves the scope for a state that leads back into it.
        let is_fit =
            acceptance.covers(&unpacked(0)) && buchi_sets.iter().all(|set| set.contains(&true));
        is_fit.then_some(Component { nodes, links, buchi_sets })
    };
    groups.into_iter().filter_map(component).collect()
}

/// The nodes of each component, each in the order in which they were met.
fn tarjan(nodes: &[Node<'_>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;
    // The lowest place on the stack that each node is known to reach.
    let mut lowest = vec![UNSEEN; nodes.len()];
    let (mut groups, mut stack, mut calls) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..nodes.len() {
        let mut next = Some(root).filter(|root| lowest[*root] == UNSEEN);
        while next.is_some() || !calls.is_empty() {
            checkpoint(1);
            if let Some(node) = next.take() {
                lowest[node] = stack.len();
                calls.push((node, stack.len(), 0));
                stack.push(node);
            }
            let (node, place, edge) = calls.last_mut().expect("a call is under way");
            match nodes[*node].edges.get(*edge) {
                Some((_, to)) if lowest[*to] == UNSEEN => next = Some(*to),
                Some((_, to)) => {
                    (lowest[*node], *edge) = (lowest[*node].min(lowest[*to]), *edge + 1)
                }
                None => {
                    if lowest[*node] == *place {
                        let group = groups.push_mut(stack.split_off(*place));
                        group.iter().for_each(|member| lowest[*member] = DONE);
                    }
                    calls.pop();
                }
            }
        }
    }
    groups
}

impl Component {
    /// Whether each node has just one edge.
    pub fn is_ring(&self) -> bool {
        self.links.len() == self.nodes.len()
    }

    /// The links that leave a node.
    pub fn leaving(&self, node: usize) -> std::ops::Range<usize> {
        let start = |node| self.links.partition_point(|link| link.from < node);
        start(node)..start(node + 1)
    }

    pub fn heap_size(&self) -> usize {
        let zones = self.links.iter().map(|link| self.nodes[link.from].1.heap_size());
        zones.chain(self.nodes.iter().map(|(state, _)| state.heap_size())).sum()
    }

    /// A short cycle that starts with one link and passes a node of each Büchi set.
    pub fn cycle(&self, first: usize) -> Component {
        self.along(&self.round(first, |_| true).expect("all nodes lead to each other"))
    }

    /// The links of such a cycle, if there is one among those that are `usable`.
    pub fn round(&self, first: usize, usable: impl Fn(usize) -> bool) -> Option<Vec<usize>> {
        let mut path = vec![first];
        for set in &self.buchi_sets {
            if !path.iter().any(|link| set[self.links[*link].from]) {
                self.extend(&mut path, |node| set[node], &usable)?;
            }
        }
        self.extend(&mut path, |node| node == self.links[first].from, &usable)?;
        Some(path)
    }

    /// Adds the fewest links that lead to a goal.
    fn extend(
        &self,
        path: &mut Vec<usize>,
        is_goal: impl Fn(usize) -> bool,
        usable: impl Fn(usize) -> bool,
    ) -> Option<()> {
        let start = self.links[*path.last()?].to;
        let mut entered_by = vec![None; self.nodes.len()];
        let mut pending = VecDeque::from([start]);
        let goal = loop {
            let node = pending.pop_front()?;
            if is_goal(node) {
                break node;
            }
            checkpoint(1);
            for link in self.leaving(node).filter(|link| usable(*link)) {
                let to = self.links[link].to;
                if to != start && entered_by[to].is_none() {
                    entered_by[to] = Some(link);
                    pending.push_back(to);
                }
            }
        };
        let back =
            std::iter::successors(entered_by[goal], |link| entered_by[self.links[*link].from]);
        let known = path.len();
        path.extend(back);
        path[known..].reverse();
        Some(())
    }

    /// The cycle that follows a closed path, with a node for each time that it passes one.
    pub fn along(&self, path: &[usize]) -> Component {
        let sources = || path.iter().map(|link| self.links[*link].from);
        let link = |(from, link): (usize, &usize)| Link {
            from,
            to: (from + 1) % path.len(),
            parts: self.links[*link].parts.clone(),
        };
        Component {
            nodes: sources().map(|node| self.nodes[node].clone()).collect(),
            links: path.iter().enumerate().map(link).collect(),
            buchi_sets: self
                .buchi_sets
                .iter()
                .map(|set| sources().map(|node| set[node]).collect())
                .collect(),
        }
    }
}
