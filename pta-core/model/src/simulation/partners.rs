//! Which edges can fire together in a concrete state.

use super::{Concrete, JointEdges, SimulationError, on_edge};
use crate::network::{ActionId, ActionKind, AutomatonId, EdgeId, Network, Side};

/// The most ways of taking one action that [`Concrete::enabled`] goes through.
const MAX_COMBINATIONS: usize = 1_000_000;

/// An automaton with the edges that it can take, unless a guard has no value.
type Readiness = Result<(AutomatonId, Vec<EdgeId>), SimulationError>;

impl Concrete {
    /// The sets of edges on an action whose guards hold.
    pub(super) fn combinations(
        &self,
        network: &Network,
        action: ActionId,
    ) -> Result<Vec<JointEdges>, SimulationError> {
        let ready =
            |id, side| -> Readiness { Ok((id, self.ready(network, id, Some(action), side)?)) };
        let is_idle = |own: &Readiness| own.as_ref().is_ok_and(|(_, edges)| edges.is_empty());
        let automata = network.automata.ids();
        let mut teams = Vec::<Vec<Readiness>>::new();
        // For a channel or a broadcast, these are the observers.
        let members =
            automata.clone().filter(|id| network.automata[*id].alphabet.contains(&action));
        let members = members.map(|id| ready(id, Side::Equal));
        if network.action_kinds[action] == ActionKind::Joint {
            teams.push(members.clone().collect());
        }
        for sender in automata.clone().filter(|id| !is_idle(&ready(*id, Side::Sends))) {
            let others = automata.clone().filter(|id| *id != sender);
            let receivers =
                others.map(|id| ready(id, Side::Receives)).filter(|edges| !is_idle(edges));
            let leaders = [ready(sender, Side::Sends)].into_iter().chain(members.clone());
            match network.action_kinds[action] {
                ActionKind::Channel => teams
                    .extend(receivers.map(|receiver| leaders.clone().chain([receiver]).collect())),
                ActionKind::Broadcast | ActionKind::Joint => {
                    teams.push(leaders.chain(receivers).collect())
                }
            }
        }
        // An error in a guard counts only if the other participants are ready.
        teams.retain(|team| !team.is_empty() && !team.iter().any(is_idle));
        let mut steps = Vec::new();
        for team in teams {
            let team = team.into_iter().collect::<Result<Vec<_>, _>>()?;
            if team.iter().fold(1, |count: usize, (_, ready)| count.saturating_mul(ready.len()))
                > MAX_COMBINATIONS
            {
                let cause =
                    format!("the edges combine in more ways than the limit of {MAX_COMBINATIONS}");
                return Err(SimulationError::Model {
                    cause,
                    place: format!("the action `{}`", network.actions[action]),
                });
            }
            steps.extend(team.iter().fold(
                vec![Vec::new()],
                |steps: Vec<JointEdges>, (id, ready)| {
                    let extended = steps.iter().flat_map(|step| {
                        ready.iter().map(|edge| [&step[..], &[(*id, *edge)]].concat())
                    });
                    extended.collect()
                },
            ));
        }
        Ok(steps)
    }

    /// The edges on `action` that leave the current location of an automaton, and whose guards
    /// hold.
    pub(super) fn ready(
        &self,
        network: &Network,
        id: AutomatonId,
        action: Option<ActionId>,
        side: Side,
    ) -> Result<Vec<EdgeId>, SimulationError> {
        let mut ready = Vec::new();
        for (at, edge) in network.automata[id].edges.entries() {
            if (edge.from, edge.action, edge.side) == (self.discrete.locations[id], action, side)
                && self.allows(edge).map_err(|cause| on_edge(network, (id, at), cause))?
            {
                ready.push(at);
            }
        }
        Ok(ready)
    }
}
