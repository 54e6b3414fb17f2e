//! Channels and broadcasts as joint actions.
//!
//! Each way for edges to meet gets an action of its own, and the sender's edge gets all their
//! updates. A broadcast whose updates do not depend on their order needs just one action for each
//! sender: there whoever cannot receive loops in place.

use std::collections::BTreeMap;

use super::{ConvertError, unused};
use crate::network::{
    ActionId, ActionKind, AutomatonId, Conjunction, Edge, Effects, Expr, IdVec, Network, Side,
};

/// The most actions into which one is split.
const MAX_MEETINGS: usize = 4_096;

/// For each automaton that takes part, the edges of which it takes one.
type Meeting = Vec<(AutomatonId, Vec<Edge>)>;

pub(super) fn as_joint_actions(
    network: &mut Network,
    notes: &mut Vec<String>,
) -> Result<(), ConvertError> {
    let old = network.clone();
    let mut taken: Vec<_> = old.actions.to_vec();
    for automaton in network.automata.iter_mut() {
        let is_joint = |action: &ActionId| old.action_kinds[*action] == ActionKind::Joint;
        automaton.edges = automaton
            .edges
            .iter()
            .filter(|edge| edge.action.iter().all(is_joint))
            .cloned()
            .collect();
        automaton.alphabet.retain(is_joint);
    }
    for (action, kind) in old.action_kinds.entries().filter(|(_, kind)| **kind != ActionKind::Joint)
    {
        let name = &old.actions[action];
        let meetings = meetings(&old, action).ok_or_else(|| {
            let first = old.edges().find(|edge| edge.action == Some(action));
            ConvertError::at(
                &old,
                first.map(|edge| edge.site.0).unwrap_or_default(),
                format!(
                    "the {} `{name}` would need more than the limit of {MAX_MEETINGS} actions",
                    kind.keyword()
                ),
            )
        })?;
        notes.push(format!(
            "the {} `{name}` is written as {} joint action(s)",
            kind.keyword(),
            meetings.len()
        ));
        for (index, meeting) in meetings.into_iter().enumerate() {
            let stem = name.replace(']', "").replace('[', "_");
            let own = if index == 0 {
                action
            } else {
                network.actions.push(unused(format!("{stem}_{index}"), &mut taken))
            };
            for (id, edges) in meeting {
                let automaton = &mut network.automata[id];
                automaton
                    .alphabet
                    .insert(automaton.alphabet.partition_point(|action| *action < own), own);
                edges.into_iter().for_each(|edge| {
                    _ = automaton.edges.push(Edge { action: Some(own), side: Side::Equal, ..edge })
                });
            }
        }
    }
    network.action_kinds = network.actions.map(|_| ActionKind::Joint);
    Ok(())
}

fn meetings(network: &Network, action: ActionId) -> Option<Vec<Meeting>> {
    let on = |side| -> BTreeMap<AutomatonId, Vec<Edge>> {
        let own = |(id, automaton): (_, &crate::network::Automaton)| {
            (
                id,
                automaton
                    .edges
                    .iter()
                    .filter(|edge| (edge.action, edge.side) == (Some(action), side))
                    .cloned()
                    .collect::<Vec<_>>(),
            )
        };
        network.automata.entries().map(own).filter(|(_, edges)| !edges.is_empty()).collect()
    };
    let receivers = on(Side::Receives);
    let mut all = Vec::new();
    for (sender, sending) in on(Side::Sends) {
        let others = receivers.iter().filter(|(id, _)| **id != sender);
        let teams: Vec<Meeting> = match network.action_kinds[action] {
            ActionKind::Broadcast => {
                vec![others.map(|(id, edges)| (*id, with_loops(network, *id, edges))).collect()]
            }
            ActionKind::Channel | ActionKind::Joint => {
                others.map(|(id, edges)| vec![(*id, edges.clone())]).collect()
            }
        };
        for mut team in teams {
            team.insert(0, (sender, sending.clone()));
            // An edge that neither sends nor receives is an observer's, and joins every meeting.
            team.extend(on(Side::Equal));
            all.extend(if is_independent(&team) { vec![team] } else { one_by_one(&team)? });
        }
    }
    (all.len() <= MAX_MEETINGS).then_some(all)
}

/// The receiving edges of an automaton, and a loop in each location for where none can be taken.
fn with_loops(network: &Network, id: AutomatonId, edges: &[Edge]) -> Vec<Edge> {
    let mut hearing: IdVec<_, Vec<Expr>> = network.automata[id].locations.map(|_| Vec::new());
    for edge in edges {
        hearing[edge.from].extend(edge.guard.iter().map(|case| Expr::All(case.tests.clone())));
    }
    let deaf = hearing.entries().filter(|(_, tests)| !tests.contains(&Expr::All(Vec::new())));
    let loops = deaf.map(|(at, tests)| Edge {
        from: at,
        to: at,
        guard: [Conjunction {
            tests: tests.iter().cloned().map(Expr::negated).collect(),
            atoms: Vec::new(),
        }]
        .into(),
        updates: Vec::new(),
        ..edges[0].clone()
    });
    edges.iter().cloned().chain(loops).collect()
}

/// Whether no automaton writes what another reads or writes in its updates.
fn is_independent(team: &Meeting) -> bool {
    let effects = team
        .iter()
        .map(|(_, edges)| edges.iter().map(|edge| Effects::of(&edge.updates)).collect::<Vec<_>>());
    let effects: Vec<_> = effects.collect();
    let disturbs = |own: &Effects<'_>, other: &Effects<'_>| {
        own.writes.iter().any(|write| {
            other.reads.contains(&write.cell())
                || other.writes.iter().any(|their| their.cell() == write.cell())
        })
    };
    let pairs = effects.iter().enumerate().flat_map(|(a, own)| {
        effects.iter().enumerate().filter(move |(b, _)| a != *b).map(move |(_, other)| (own, other))
    });
    !pairs
        .into_iter()
        .any(|(own, other)| own.iter().any(|own| other.iter().any(|other| disturbs(own, other))))
}

/// A meeting for each choice of the receivers' updates, with all updates on the sender's edges.
fn one_by_one(team: &Meeting) -> Option<Vec<Meeting>> {
    let mut all = vec![vec![team[0].clone()]];
    for (id, edges) in &team[1..] {
        let mut alike: Vec<Vec<Edge>> = Vec::new();
        for edge in edges {
            match alike.iter_mut().find(|group| group[0].updates == edge.updates) {
                Some(group) => group.push(edge.clone()),
                None => alike.push(vec![edge.clone()]),
            }
        }
        (all.len() * alike.len() <= MAX_MEETINGS).then_some(())?;
        let joined = |meeting: &Meeting, group: &Vec<Edge>| {
            let mut meeting = meeting.clone();
            meeting[0]
                .1
                .iter_mut()
                .for_each(|edge| edge.updates.extend_from_slice(&group[0].updates));
            meeting.push((
                *id,
                group.iter().map(|edge| Edge { updates: Vec::new(), ..edge.clone() }).collect(),
            ));
            meeting
        };
        all = all
            .iter()
            .flat_map(|meeting| alike.iter().map(|group| joined(meeting, group)))
            .collect();
    }
    Some(all)
}
