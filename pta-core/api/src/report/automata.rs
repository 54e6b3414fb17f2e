//! The automata of a network, for Graphviz.

use super::dot::{quoted, with_loops_joined};
use crate::network::{Conjunction, Edge, Id, Location, LocationId, Network};
use crate::syntax::Printer;

/// Graphviz leads other edges through the label of a loop. So one with more characters than this,
/// or with several lines, becomes a node, which the loop passes through.
const SMALL_LABEL: usize = 12;

/// A `dot` graph with a box around each automaton.
pub fn automata_dot(network: &Network) -> String {
    let mut text = format!(
        "digraph {} {{\n    rankdir=LR;\n    node [shape=box, style=rounded];\n",
        quoted([&*network.name])
    );
    for (id, automaton) in network.automata.entries() {
        let node = |location: LocationId| format!("a{}l{}", id.index(), location.index());
        let start = format!("a{}start", id.index());
        let mut lines = vec![
            format!("label={}; labeljust=l", quoted([&*automaton.name])),
            format!("{start} [shape=point]"),
            format!("{start} -> {}", node(automaton.initial)),
        ];
        for (at, location) in automaton.locations.entries() {
            let urgent = if location.urgent { ", style=\"rounded,dashed\"" } else { "" };
            let accepting = if location.accepting { ", peripheries=2" } else { "" };
            let label = quoted(location_label(network, location));
            lines.push(format!("{} [label={label}{urgent}{accepting}]", node(at)));
        }
        let edges =
            automaton.edges.iter().map(|edge| ([edge.from, edge.to], edge_label(network, edge)));
        for ([from, to], label) in with_loops_joined(edges) {
            let is_large =
                label.len() > 1 || label.iter().any(|line| line.chars().count() > SMALL_LABEL);
            let from = node(from);
            let to = node(to);
            let label = quoted(label);
            if from == to && is_large {
                lines.push(format!("{from}loop [label={label}, shape=plain, style=solid]"));
                lines.push(format!("{from} -> {from}loop [arrowhead=none, weight=5]"));
                lines.push(format!("{from}loop -> {from}"));
            } else {
                lines.push(format!("{from} -> {to} [label={label}]"));
            }
        }
        text += &format!("    subgraph cluster{} {{\n", id.index());
        text.extend(lines.iter().map(|line| format!("        {line};\n")));
        text += "    }\n";
    }
    text + "}\n"
}

fn location_label(network: &Network, location: &Location) -> Vec<String> {
    let mut lines = vec![location.name.to_string()];
    if location.urgent {
        lines.push("urgent".to_owned());
    }
    if location.invariant != Conjunction::default() {
        lines.push(format!("while {}", Printer(network).conjunction(&location.invariant)));
    }
    lines.extend(location.rates.iter().map(|(clock, rate)| {
        let clock = &network.clocks[*clock];
        if rate.is_zero() { format!("stop {clock}") } else { format!("rate {clock} = {rate}") }
    }));
    lines
}

fn edge_label(network: &Network, edge: &Edge) -> Vec<String> {
    let printer = Printer(network);
    let mut lines = Vec::from_iter(
        edge.action.map(|action| format!("{}{}", network.actions[action], edge.side.mark())),
    );
    if edge.guard[..] != [Conjunction::default()] {
        lines.push(format!("when {}", printer.guard(&edge.guard)));
    }
    lines.extend(printer.updates(&edge.updates));
    lines
}
