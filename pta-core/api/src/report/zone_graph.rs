//! The zone graph of a small model, as Graphviz dot.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::Constraint;
use super::dot::{quoted, with_loops_joined};
use super::text::filled;
use crate::explore::{Fault, Reached, State, ZoneGraph};
use crate::geometry::{LinearConstraint, Region, Zone};
use crate::interrupt::{Alarm, checkpoint};
use crate::network::{AutomatonId, Edge, IdVec, LocationId, Name};
use crate::reduce::{Technique, Techniques};
use crate::semantics::{Move, Packed, Part};
use crate::solve::{self, Problem};
use crate::syntax::Printer;

/// How many states are drawn at most, whatever the limit.
const MAX_NODES: usize = 5_000;
/// The characters in a line of a node.
const WIDTH: usize = 36;
/// With more nodes, an edge shows only its action or its automaton, and the rest on hovering.
const FEW_NODES: usize = 12;

/// The textbook zone graph, breadth first, with inclusion if the problem allows it. The engine's
/// other techniques would leave out what a reader looks for. It ends where the alarm rings.
pub(crate) fn zone_graph_dot(
    problem: &Problem,
    max_states: u64,
    alarm: &Alarm,
) -> Result<String, Box<Fault>> {
    let plain = Problem { techniques: Techniques::PLAIN, ..problem.clone() };
    let Ok(rooted) = alarm.run(|| solve::graph(&plain)) else {
        return Ok(digraph(
            &problem.network.name,
            &["label=\"there was no time to draw\";".into()],
        ));
    };
    let mut drawing = Drawing::new(&rooted.graph, problem.techniques.has(Technique::Inclusion));
    let outcome = alarm.run(|| drawing.explore(&rooted.origins, &rooted.cutoff.bounds, max_states));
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
    nodes: Vec<Node>,
    starts: Vec<usize>,
    arrows: Vec<Arrow>,
}

struct Node {
    /// The locations, the variables and the conditions.
    facts: [Vec<String>; 3],
    is_target: bool,
    is_stuck: bool,
}

struct Arrow {
    ends: [usize; 2],
    /// Each edge in full, and the step in few words.
    edges: Vec<String>,
    name: String,
    /// Whether it leads to a larger zone than its own.
    is_within: bool,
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
        let (seen, waiting, nodes, starts, arrows) = Default::default();
        Drawing { graph, inclusion, axes, seen, waiting, nodes, starts, arrows }
    }

    fn explore(
        &mut self,
        origins: &[Zone],
        bounds: &[LinearConstraint],
        max_states: u64,
    ) -> Result<(), Box<Fault>> {
        let (graph, network) = (self.graph, self.graph.network());
        for origin in origins {
            for first in graph.initial(origin, bounds)? {
                let (id, _) = self.node(first, &network.start().locations);
                self.starts.push(id);
            }
        }
        for _ in 0..max_states {
            let Some((from, State { discrete, zone, .. })) = self.waiting.front().cloned() else {
                break;
            };
            let source = discrete.unpack(network);
            let room = MAX_NODES.saturating_sub(self.nodes.len());
            self.nodes[from].is_stuck = !graph.stuck(&source, &zone, bounds).is_empty();
            let mut successors = Vec::new();
            let flow = graph.successors(
                (&source, ZoneGraph::ALL_STEPS),
                &[zone],
                bounds,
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
        let network = self.graph.network();
        let mut locations = source.clone();
        let mut edges = Vec::new();
        let mut name = String::new();
        for &Part { automaton: id, edge, .. } in parts {
            let automaton = &network.automata[id];
            let text = Printer(network).edge(id, edge);
            let Edge { to, action, .. } = automaton.edges[edge];
            locations[id] = to;
            edges.push(format!("{}: {text}", automaton.name));
            name = action.map_or(&automaton.name, |action| &network.actions[action]).to_string();
        }
        let (to, is_within) = self.node(reached, &locations);
        self.arrows.push(Arrow { ends: [from, to], edges, name, is_within });
    }

    /// The node that stands for a state, and whether its zone is larger than the state's.
    fn node(&mut self, reached: Reached, locations: &Locations) -> (usize, bool) {
        let printer = Printer(self.graph.network());
        let id = self.nodes.len();
        let mut values = Vec::new();
        if let Reached::State(state) = &reached {
            let alike = self.seen.entry(state.discrete.clone()).or_default();
            let equal = alike.iter().find(|(_, zone)| *zone == state.zone);
            let larger =
                || alike.iter().find(|(_, other)| self.inclusion && other.includes(&state.zone));
            if let Some((known, _)) = equal.or_else(larger) {
                return (*known, equal.is_none());
            }
            let data = printer.data(&state.discrete.unpack(self.graph.network()));
            values.extend(data.iter().map(|(name, value)| format!("{name} = {value}")));
        }
        let places = locations.entries().map(|(automaton, at)| printer.location(automaton, *at));
        let facts = [places.collect(), values, self.conditions(reached.zone())];
        self.nodes.push(Node {
            facts,
            is_target: matches!(reached, Reached::Target(_)),
            is_stuck: false,
        });
        if let Reached::State(state) = reached {
            self.seen.entry(state.discrete.clone()).or_default().push((id, state.zone.clone()));
            self.waiting.push_back((id, state));
        }
        (id, false)
    }

    fn conditions(&self, zone: &Zone) -> Vec<String> {
        let zone = zone.scaled(&self.graph.space().unit());
        let set = Constraint::from_region(&self.axes, Region::unreduced(self.axes.len(), [zone]));
        set.pieces()
            .flat_map(|piece| piece.conditions())
            .map(|condition| condition.to_string())
            .collect()
    }

    fn finish(self) -> String {
        let is_small = self.nodes.len() <= FEW_NODES;
        // In a large graph, what holds in all states is said once.
        let mut states = self.nodes.iter().filter(|node| !node.is_target && !is_small);
        let mut common: Vec<&String> =
            states.next().iter().flat_map(|state| state.facts.iter().flatten()).collect();
        states.for_each(|node| {
            common.retain(|fact| node.facts.iter().flatten().any(|own| own == *fact))
        });

        let mut nodes = self.nodes.iter().enumerate().peekable();
        let mut lines = Vec::new();
        // A node comes just before the first arrow to it.
        let mut add = |to: usize, arrow: String| {
            lines.extend(
                nodes
                    .next_if(|(id, _)| *id == to)
                    .map(|(id, node)| node.line(id, is_small, &common)),
            );
            lines.push(arrow);
        };
        self.starts.iter().for_each(|&id| add(id, format!("start [shape=point]; start -> n{id};")));
        let label =
            |arrow: &Arrow| if is_small { arrow.edges.clone() } else { vec![arrow.name.clone()] };
        let dashed = |is_within| if is_within { ", style=dashed" } else { "" };
        let (loops, arrows): (Vec<_>, Vec<_>) =
            self.arrows.iter().partition(|arrow| arrow.ends[0] == arrow.ends[1]);
        for arrow @ Arrow { ends: [from, to], edges, is_within, .. } in arrows {
            let hover =
                if is_small { String::new() } else { format!(", labeltooltip={}", quoted(edges)) };
            add(
                *to,
                format!(
                    "n{from} -> n{to} [label={}{hover}{}];",
                    quoted(label(arrow)),
                    dashed(*is_within)
                ),
            );
        }
        for ([id, _], label) in
            with_loops_joined(loops.iter().map(|arrow| (arrow.ends, label(arrow))))
        {
            let style = dashed(loops.iter().any(|arrow| arrow.ends[0] == id && arrow.is_within));
            add(id, format!("n{id} -> n{id} [label={}{style}];", quoted(label)));
        }
        lines.extend(self.waiting.iter().map(|(id, _)| format!("n{id} [style=dashed];")));
        let mut caption =
            Vec::from_iter((!common.is_empty()).then(|| "in every state:".to_owned()));
        caption.extend(filled(common, ", ", 4 * WIDTH));
        if !self.waiting.is_empty() {
            caption.push("dashed states are not explored".into());
        }
        if !caption.is_empty() {
            lines.push(format!("label={};", quoted(caption)));
        }
        if !is_small {
            lines.push("labelloc=t; rankdir=LR;".into());
        }
        digraph(&self.graph.network().name, &lines)
    }
}

impl Node {
    fn line(&self, id: usize, is_in_small_graph: bool, common: &[&String]) -> String {
        let Node { facts: facts @ [places, values, conditions], is_target, is_stuck } = self;
        let own = |facts: &Vec<String>| {
            filled(facts.iter().filter(|fact| *is_target || !common.contains(fact)), ", ", WIDTH)
        };
        let label = if is_in_small_graph {
            quoted([&places.join(", ")].into_iter().chain(values).chain(conditions))
        } else {
            quoted(facts.iter().flat_map(own))
        };
        let target =
            if *is_target { ", peripheries=2, style=filled, fillcolor=\"#bfe5c3\"" } else { "" };
        let stuck = if *is_stuck { ", color=\"#c62828\", xlabel=\"stuck\"" } else { "" };
        format!("n{id} [label={label}{target}{stuck}];")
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
