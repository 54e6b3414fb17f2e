//! The discrete side of a step: which edges can fire together, and what they do to variables.

use std::ops::ControlFlow;
use std::sync::Arc;

use smallvec::SmallVec;

use super::RunError;
use crate::interrupt::checkpoint;
use crate::model::{
    ActionId, Adjacency, AutomatonId, ClockId, Conjunction, Discrete, Edge, EdgeId, EvalError,
    IdVec, Linear, Network, Update, VarId,
};
use crate::number::Number;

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

/// The edges of one step, in the order of their automata.
pub type Move = SmallVec<[Part; 2]>;

/// A network with its edges indexed by location and action.
pub struct Moves {
    network: Arc<Network>,
    /// Sorted by action within each location.
    outgoing: IdVec<AutomatonId, Adjacency>,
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
        }
        let outgoing = network.automata.map(|automaton| {
            let mut outgoing = Adjacency::new(automaton, |edge| edge.from);
            outgoing.sort_each_by_key(|&edge| automaton.edges[edge].action);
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
            let action_of = |edge: &EdgeId| automaton.edges[*edge].action;
            for group in edges.chunk_by(|a, b| action_of(a) == action_of(b)) {
                let action = action_of(&group[0]);
                let all = action.map_or(std::slice::from_ref(&id), |a| &self.participants[a]);
                // The first participant speaks for a joint action.
                if all[0] == id && self.gather(state, action, all, group, &mut choices) {
                    choices.each(&mut visit)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Lists what each participant can do. False if one can do nothing.
    fn gather(
        &self,
        state: &Discrete,
        action: Option<ActionId>,
        participants: &[AutomatonId],
        first: &[EdgeId],
        choices: &mut Choices,
    ) -> bool {
        let mut groups = SmallVec::<[&[EdgeId]; 8]>::from_slice(&[first]);
        for &id in &participants[1..] {
            let (all, edges) =
                (&self.network.automata[id].edges, self.outgoing[id].at(state.locations[id]));
            let edges = &edges[edges.partition_point(|&edge| all[edge].action < action)..];
            match edges.iter().take_while(|&&edge| all[edge].action == action).count() {
                0 => return false,
                count => groups.push(&edges[..count]),
            }
        }
        choices.parts.clear();
        choices.ranges.clear();
        for (&automaton, edges) in participants.iter().zip(groups) {
            let start = choices.parts.len();
            for &edge in edges {
                for (guard, case) in
                    self.network.automata[automaton].edges[edge].guard.iter().zip(0..)
                {
                    let outcome = passes(guard, state);
                    if outcome != Ok(false) {
                        choices.parts.push(Part {
                            automaton,
                            edge,
                            case,
                            is_faulty: outcome.is_err(),
                        });
                    }
                }
            }
            if choices.parts.len() == start {
                return false;
            }
            choices.ranges.push(start..choices.parts.len());
        }
        true
    }

    /// Carries out the updates of a move on `state` and enters the new locations. Each assignment
    /// to a clock goes to `assign`, with the value that the term's offset has at that moment.
    pub fn take<'a>(
        &'a self,
        parts: &[Part],
        state: &mut Discrete,
        mut assign: impl FnMut(ClockId, &'a Linear, Number),
    ) -> Result<(), RunError> {
        for part in parts {
            let fault = |error: EvalError| RunError::on_edge(&self.network, part.taken(), error);
            for update in &self.edge(part).updates {
                match update {
                    Update::Clock(clock, term) => {
                        assign(*clock, term, term.offset.value(state).map_err(fault)?)
                    }
                    Update::Var(var, _) if !self.relevant[*var] => {}
                    Update::Var(var, expr) => {
                        let value = expr.value(state).map_err(fault)?;
                        state.values[*var] = self.admitted(part, *var, value)?;
                    }
                }
            }
        }
        parts.iter().for_each(|part| state.locations[part.automaton] = self.edge(part).to);
        Ok(())
    }

    fn admitted(&self, part: &Part, var: VarId, value: Number) -> Result<Number, RunError> {
        let var = &self.network.vars[var];
        match var.ty.range() {
            Some((min, max)) if !var.ty.admits(&value) => {
                let cause =
                    format!("`{}` would be {value}, outside its range {min}..={max}", var.name);
                Err(RunError::on_edge(&self.network, part.taken(), cause))
            }
            _ => Ok(value),
        }
    }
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
