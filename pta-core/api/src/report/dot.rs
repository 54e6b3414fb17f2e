//! What the diagrams for Graphviz share.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The edges between nodes, each with the lines of its label, with all loops on one node joined.
/// Graphviz draws several loops through each other's labels.
pub(super) fn with_loops_joined<N: Eq + Hash + Copy>(
    edges: impl IntoIterator<Item = ([N; 2], Vec<String>)>,
) -> Vec<([N; 2], Vec<String>)> {
    let mut joined: Vec<([N; 2], Vec<String>)> = Vec::new();
    let mut loops = FxHashMap::default();
    for (ends @ [from, to], label) in edges {
        let place =
            if from == to { *loops.entry(from).or_insert(joined.len()) } else { joined.len() };
        match joined.get_mut(place) {
            Some((_, first)) => {
                let said =
                    |lines: Vec<String>| if lines.is_empty() { vec!["true".into()] } else { lines };
                *first = said(std::mem::take(first));
                first.extend(["— or —".into()].into_iter().chain(said(label)));
            }
            None => joined.push((ends, label)),
        }
    }
    joined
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
