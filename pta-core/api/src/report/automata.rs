//! The automata of a network, for Graphviz.

use crate::model::text::Printer;
use crate::model::{Conjunction, Edge, Id, Location, Network};

/// A `dot` graph with a box around each automaton.
pub fn automata_dot(network: &Network) -> String {
    let mut text = format!(
        "digraph {} {{\n    rankdir=LR;\n    node [shape=box, style=rounded];\n",
        quoted([&*network.name])
    );
    for (id, automaton) in network.automata.entries() {
        let node =
            |location: crate::model::LocationId| format!("a{}l{}", id.index(), location.index());
        let start = format!("a{}start", id.index());
        let mut lines = vec![
            format!("label={}", quoted([&*automaton.name])),
            format!("{start} [shape=point]"),
            format!("{start} -> {}", node(automaton.initial)),
        ];
        for (at, location) in automaton.locations.entries() {
            let urgent = if location.urgent { ", style=\"rounded,dashed\"" } else { "" };
            let accepting = if location.accepting { ", peripheries=2" } else { "" };
            let label = quoted(location_label(network, location));
            lines.push(format!("{} [label={label}{urgent}{accepting}]", node(at)));
        }
        lines.extend(automaton.edges.iter().map(|edge| {
            format!(
                "{} -> {} [label={}]",
                node(edge.from),
                node(edge.to),
                quoted(edge_label(network, edge))
            )
        }));
        text += &format!("    subgraph cluster{} {{\n", id.index());
        text.extend(lines.iter().map(|line| format!("        {line};\n")));
        text += "    }\n";
    }
    text + "}\n"
}

fn location_label(network: &Network, location: &Location) -> Vec<String> {
    let mut lines = vec![location.name.to_string()];
    lines.extend(location.urgent.then(|| "urgent".to_owned()));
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
    lines.extend(edge.updates.iter().map(|update| printer.update(update)));
    lines
}

/// Lines as one string of `dot`, in which nothing is markup.
pub(super) fn quoted(lines: impl IntoIterator<Item: AsRef<str>>) -> String {
    let escaped = |line: &str| {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"").replace(char::is_control, " ");
        // Only with a semicolon can `&` start an entity.
        if line.contains(';') { line.replace('&', "&amp;") } else { line }
    };
    let lines: Vec<_> = lines.into_iter().map(|line| escaped(line.as_ref())).collect();
    format!("\"{}\"", lines.join("\\n"))
}
