//! The zone graph of a small model, as Graphviz dot.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::Constraint;
use super::automata::quoted;
use crate::explore::{Fault, Reached, State, ZoneGraph};
use crate::geometry::{Region, Row, Zone};
use crate::interrupt::{Alarm, checkpoint};
use crate::model::text::Printer;
use crate::model::{AutomatonId, IdVec, LocationId, Name};
use crate::number::Number;
use crate::reduce::{Technique, Techniques};
use crate::semantics::{Move, Packed, Part};
use crate::solve::{Problem, Setting};

/// How many states are drawn at most, whatever the limit.
const MAX_NODES: usize = 5_000;

/// The textbook zone graph, breadth first, with inclusion if the problem allows it. The engine's
/// other techniques would leave out what a reader looks for. It ends where the alarm rings.
pub(crate) fn zone_graph_dot(
    problem: &Problem,
    max_states: u64,
    alarm: &Alarm,
) -> Result<String, Box<Fault>> {
    let plain = Problem { techniques: Techniques::PLAIN, ..problem.clone() };
    let Ok(setting) = alarm.run(|| Setting::of(&plain)) else {
        return Ok(digraph(
            &problem.network.name,
            &["label=\"there was no time to draw\";".into()],
        ));
    };
    let mut drawing = Drawing::new(&setting.graph, problem.techniques.has(Technique::Inclusion));
    let outcome = alarm.run(|| drawing.explore(&setting.origins, &setting.cutoff.cuts, max_states));
    outcome.unwrap_or(Ok(()))?;
    Ok(drawing.finish())
}

struct Drawing<'a> {
    graph: &'a ZoneGraph,
    inclusion: bool,
    /// The name of each axis.
    axes: Vec<Name>,
    seen: FxHashMap<Packed, Vec<(usize, Zone)>>,
    waiting: VecDeque<(usize, State)>,
    nodes: usize,
    lines: Vec<String>,
}

type Locations = IdVec<AutomatonId, LocationId>;

impl<'a> Drawing<'a> {
    fn new(graph: &'a ZoneGraph, inclusion: bool) -> Drawing<'a> {
        let (network, space) = (graph.network(), graph.space());
        let mut axes = network.params.to_vec();
        let is_taken = network.params.iter().chain(&network.clocks).any(|name| name == "time");
        axes.resize(space.spare().index(), if is_taken { "(time)" } else { "time" }.into());
        for (clock, name) in network.clocks.entries().rev() {
            axes[space.clock(clock).index()] = name.clone();
        }
        let (seen, waiting, lines) = Default::default();
        Drawing { graph, inclusion, axes, seen, waiting, nodes: 0, lines }
    }

    fn explore(
        &mut self,
        origins: &[Zone],
        cuts: &[Row],
        max_states: u64,
    ) -> Result<(), Box<Fault>> {
        let (graph, network) = (self.graph, self.graph.network());
        for origin in origins {
            for first in graph.initial(origin, cuts)? {
                let (id, _) = self.node(first, &network.start().locations);
                self.lines.push(format!("start [shape=point]; start -> n{id};"));
            }
        }
        for _ in 0..max_states {
            let Some((from, State { discrete, zone, .. })) = self.waiting.front().cloned() else {
                break;
            };
            let (source, room) = (discrete.unpack(network), MAX_NODES.saturating_sub(self.nodes));
            if !graph.stuck(&source, &zone, cuts).is_empty() {
                self.lines.push(format!("n{from} [color=\"#c62828\", xlabel=\"stuck\"];"));
            }
            let mut successors = Vec::new();
            let flow = graph.successors(
                (&source, ZoneGraph::ALL_STEPS),
                &[zone],
                cuts,
                |parts, reached| {
                    successors.push((Move::from(parts), reached));
                    if successors.len() > room {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                },
            )?;
            if flow.is_break() {
                break;
            }
            for (parts, reached) in successors {
                checkpoint(network.automata.len());
                self.step(from, &source.locations, &parts, reached);
            }
            self.waiting.pop_front();
        }
        Ok(())
    }

    fn step(&mut self, from: usize, source: &Locations, parts: &[Part], reached: Reached) {
        let (network, mut locations) = (self.graph.network(), source.clone());
        let mut label = Vec::new();
        for &Part { automaton, edge, .. } in parts {
            locations[automaton] = network.automata[automaton].edges[edge].to;
            let text = Printer(network).edge(automaton, edge);
            label.push(format!("{}: {text}", network.automata[automaton].name));
        }
        let (to, is_within) = self.node(reached, &locations);
        let style = if is_within { ", style=dashed" } else { "" };
        self.lines.push(format!("n{from} -> n{to} [label={}{style}];", quoted(label)));
    }

    /// The node that stands for a state, and whether its zone is larger than the state's.
    fn node(&mut self, reached: Reached, locations: &Locations) -> (usize, bool) {
        let (network, id) = (self.graph.network(), self.nodes);
        let places =
            locations.entries().map(|(automaton, at)| Printer(network).location(automaton, *at));
        let mut label = vec![places.collect::<Vec<_>>().join(", ")];
        let style = match reached {
            Reached::Target(zone) => {
                label.extend(self.conditions(&zone));
                ", peripheries=2, style=filled, fillcolor=\"#bfe5c3\""
            }
            Reached::State(state) => {
                let alike = self.seen.entry(state.discrete.clone()).or_default();
                let equal = alike.iter().find(|(_, zone)| *zone == state.zone);
                let larger =
                    || alike.iter().find(|(_, it)| self.inclusion && it.includes(&state.zone));
                if let Some((known, _)) = equal.or_else(larger) {
                    return (*known, equal.is_none());
                }
                let values = state.discrete.unpack(network).values;
                let variables = network.vars.iter().zip(&values);
                label.extend(variables.map(|(var, value)| format!("{} = {value}", var.name)));
                label.extend(self.conditions(&state.zone));
                self.seen.entry(state.discrete.clone()).or_default().push((id, state.zone.clone()));
                self.waiting.push_back((id, state));
                ""
            }
        };
        self.nodes += 1;
        self.lines.push(format!("n{id} [label={}{style}];", quoted(label)));
        (id, false)
    }

    fn conditions(&self, zone: &Zone) -> Vec<String> {
        let zone = zone.scaled(&(&Number::ONE / self.graph.space().scale()));
        let set = Constraint::from_region(&self.axes, Region::unreduced(self.axes.len(), [zone]));
        set.pieces().flat_map(|piece| piece.conditions()).map(|it| it.to_string()).collect()
    }

    fn finish(mut self) -> String {
        let unexplored = self.waiting.iter().map(|(id, _)| format!("n{id} [style=dashed];"));
        self.lines.extend(unexplored);
        if !self.waiting.is_empty() {
            self.lines.push("label=\"dashed states are not explored\";".into());
        }
        digraph(&self.graph.network().name, &self.lines)
    }
}

fn digraph(name: &str, lines: &[String]) -> String {
    let body: String = lines.iter().flat_map(|line| ["  ", line, "\n"]).collect();
    format!(
        "digraph {} {{\n  node [shape=box, fontname=\"sans-serif\", fontsize=11];\n  \
         edge [fontname=\"sans-serif\", fontsize=10];\n{body}}}\n",
        quoted([name])
    )
}
