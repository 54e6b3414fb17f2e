//! The discrete side of a step: which edges can fire together, and what they do to variables.

use std::ops::ControlFlow;
use std::sync::Arc;

use smallvec::SmallVec;

use super::RunError;
use crate::interrupt::checkpoint;
use crate::network::{
    ActionId, ActionKind, Adjacency, Affine, AutomatonId, ClockId, Conjunction, Discrete, Edge,
    EdgeId, EvalError, Executor, IdVec, Network, Side, VarId,
};

/// One automaton's share in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    /// The automaton.
    pub automaton: AutomatonId,
    /// The edge that it takes.
    pub edge: EdgeId,
    /// The case of the edge's guard.
    pub case: u32,
    /// Whether a test of that case has no value, as when it divides by zero.
    pub is_faulty: bool,
}

impl Part {
    /// The automaton and its edge.
    pub fn taken(&self) -> (AutomatonId, EdgeId) {
        (self.automaton, self.edge)
    }
}

/// The edges of one step, in the order in which they update.
pub type Move = SmallVec<[Part; 2]>;

/// A network with its edges indexed by location and action.
pub struct Moves {
    network: Arc<Network>,
    /// Sorted by action within each location.
    outgoing: IdVec<AutomatonId, Adjacency>,
    /// The automata that have each action in their alphabets, or can receive it. Only an observer
    /// has a channel or a broadcast in its alphabet, and it joins every step on that.
    participants: IdVec<ActionId, SmallVec<[AutomatonId; 4]>>,
    /// The variables whose updates are carried out.
    relevant: IdVec<VarId, bool>,
}

impl Moves {
    /// Indexes a network.
    pub fn new(network: Arc<Network>) -> Moves {
        let mut participants = network.actions.map(|_| SmallVec::new());
        for (id, automaton) in network.automata.entries() {
            automaton.alphabet.iter().for_each(|&action| participants[action].push(id));
            for action in automaton
                .edges
                .iter()
                .filter(|edge| edge.side == Side::Receives)
                .flat_map(|edge| edge.action)
            {
                if participants[action].last() != Some(&id) {
                    participants[action].push(id);
                }
            }
        }
        let outgoing = network.automata.map(|automaton| {
            let mut outgoing = Adjacency::new(automaton, |edge| edge.from);
            outgoing.sort_each_by_key(|&edge| label(&automaton.edges[edge]));
            outgoing
        });
        Moves { outgoing, participants, relevant: network.vars.map(|_| true), network }
    }

    pub(crate) fn updating_only(self, relevant: IdVec<VarId, bool>) -> Moves {
        Moves { relevant, ..self }
    }

    pub(crate) fn is_relevant(&self, var: VarId) -> bool {
        self.relevant[var]
    }

    pub(crate) fn shared_network(&self) -> Arc<Network> {
        Arc::clone(&self.network)
    }

    /// The network.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The edge of a part.
    pub fn edge(&self, part: &Part) -> &Edge {
        &self.network.automata[part.automaton].edges[part.edge]
    }

    /// The case of the guard that a part names.
    pub fn guard(&self, part: &Part) -> &Conjunction {
        &self.edge(part).guard[part.case as usize]
    }

    /// Calls `visit` with each combination of edges of which no discrete test is false in `state`.
    pub fn each<B>(
        &self,
        state: &Discrete,
        mut visit: impl FnMut(&[Part]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut choices = Choices::default();
        for (id, automaton) in self.network.automata.entries() {
            let edges = self.outgoing[id].at(state.locations[id]);
            let label_of = |edge: &EdgeId| label(&automaton.edges[*edge]);
            for group in edges.chunk_by(|a, b| label_of(a) == label_of(b)) {
                let (action, side) = label_of(&group[0]);
                let all =
                    action.map_or(std::slice::from_ref(&id), |action| &self.participants[action]);
                choices.truncate(0);
                match (action, side) {
                    // The sender speaks for its receivers, and the first participant for a joint
                    // action.
                    (_, Side::Receives) => {}
                    (Some(action), Side::Sends) => {
                        if self.offer(state, id, group, &mut choices) {
                            self.with_receivers(state, (id, action), &mut choices, &mut visit)?;
                        }
                    }
                    _ if all[0] != id
                        || action.is_some_and(|action| {
                            self.network.action_kinds[action] != ActionKind::Joint
                        }) => {}
                    _ => {
                        let others = all[1..]
                            .iter()
                            .map(|other| (*other, self.labelled(state, *other, (action, side))));
                        if others.clone().all(|(_, edges)| !edges.is_empty())
                            && [(id, group)]
                                .into_iter()
                                .chain(others)
                                .all(|(id, edges)| self.offer(state, id, edges, &mut choices))
                        {
                            choices.each(&mut visit)?;
                        }
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Completes the choices of a sender.
    fn with_receivers<B>(
        &self,
        state: &Discrete,
        (sender, action): (AutomatonId, ActionId),
        choices: &mut Choices,
        visit: &mut impl FnMut(&[Part]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let is_channel = self.network.action_kinds[action] == ActionKind::Channel;
        for &id in self.participants[action]
            .iter()
            .filter(|id| !self.network.automata[**id].alphabet.is_empty())
        {
            self.offer(state, id, self.labelled(state, id, (Some(action), Side::Equal)), choices);
        }
        let fixed = choices.ranges.len();
        for &id in self.participants[action].iter().filter(|id| **id != sender) {
            if self.offer(
                state,
                id,
                self.labelled(state, id, (Some(action), Side::Receives)),
                choices,
            ) && is_channel
            {
                choices.each(visit)?;
                choices.truncate(fixed);
            }
        }
        if is_channel { ControlFlow::Continue(()) } else { choices.each(visit) }
    }

    /// The edges with a label that leave an automaton's location.
    fn labelled(&self, state: &Discrete, id: AutomatonId, wanted: Label) -> &[EdgeId] {
        let all = &self.network.automata[id].edges;
        let edges = self.outgoing[id].at(state.locations[id]);
        let edges = &edges[edges.partition_point(|&edge| label(&all[edge]) < wanted)..];
        &edges[..edges.iter().take_while(|&&edge| label(&all[edge]) == wanted).count()]
    }

    /// Adds what an automaton can do on some edges. False if that is nothing.
    fn offer(
        &self,
        state: &Discrete,
        automaton: AutomatonId,
        edges: &[EdgeId],
        choices: &mut Choices,
    ) -> bool {
        let start = choices.parts.len();
        for &edge in edges {
            for (guard, case) in self.network.automata[automaton].edges[edge].guard.iter().zip(0..)
            {
                let outcome = passes(guard, state);
                if !matches!(outcome, Ok(false)) {
                    choices.parts.push(Part { automaton, edge, case, is_faulty: outcome.is_err() });
                }
            }
        }
        choices.ranges.extend(Some(start..choices.parts.len()).filter(|own| !own.is_empty()));
        choices.parts.len() > start
    }

    /// Carries out the updates of a move on `state` and enters the new locations. Each assignment
    /// to a clock goes to `assign`, as the term stands at that moment.
    pub fn take<'a>(
        &'a self,
        parts: &[Part],
        state: &mut Discrete,
        assign: &mut dyn FnMut(ClockId, Affine<'a>),
    ) -> Result<(), RunError> {
        let mut executor =
            Executor { state, vars: &self.network.vars, relevant: Some(&self.relevant), assign };
        let outcome = executor.run(parts.iter().map(|part| &self.edge(part).updates[..]));
        outcome
            .map_err(|(at, error)| RunError::on_edge(&self.network, parts[at].taken(), error))?;
        parts.iter().for_each(|part| state.locations[part.automaton] = self.edge(part).to);
        Ok(())
    }
}

type Label = (Option<ActionId>, Side);

fn label(edge: &Edge) -> Label {
    (edge.action, edge.side)
}

pub(super) fn passes(condition: &Conjunction, state: &Discrete) -> Result<bool, EvalError> {
    for test in &condition.tests {
        if !test.holds(state)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// For each participant of an action, a range of parts to choose from.
#[derive(Default)]
struct Choices {
    parts: SmallVec<[Part; 16]>,
    ranges: SmallVec<[std::ops::Range<usize>; 8]>,
}

impl Choices {
    /// Keeps the first so many participants.
    fn truncate(&mut self, participants: usize) {
        self.ranges.truncate(participants);
        self.parts.truncate(self.ranges.last().map_or(0, |range| range.end));
    }

    fn each<B>(&self, visit: &mut impl FnMut(&[Part]) -> ControlFlow<B>) -> ControlFlow<B> {
        let mut chosen: SmallVec<[usize; 8]> =
            self.ranges.iter().map(|range| range.start).collect();
        loop {
            let parts: SmallVec<[Part; 8]> =
                chosen.iter().map(|&index| self.parts[index]).collect();
            checkpoint(parts.len());
            visit(&parts)?;
            let Some(wheel) = (0..chosen.len()).rfind(|&i| chosen[i] + 1 < self.ranges[i].end)
            else {
                return ControlFlow::Continue(());
            };
            chosen[wheel] += 1;
            (wheel + 1..chosen.len()).for_each(|i| chosen[i] = self.ranges[i].start);
        }
    }
}
