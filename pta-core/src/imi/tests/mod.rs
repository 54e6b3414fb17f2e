mod dialects;
mod errors;
mod files;
mod fuzz;
mod grammar;
mod updates;

use super::{Loaded, Options, ReadError, read_str, read_text};
use crate::model::text::Printer;
use crate::model::{AutomatonId, Id, Network, Predicate, check_target};

/// A 3.x model that uses most of the grammar.
const NEW: &str = "
var x, y : clock; p, q, D = 5/2 : parameter; n : int; b : bool; r : rational;
automaton a
actions: go, ;
urgent loc l0: True
  when x >= 2p & n <> 1 & not(b) do {x := 0; n := n + 1,} sync go goto l1;
accepting loc l1: invariant & x <= D + r stop {y} flow {x' = -1/2}
  when (b | n > 2) && y = .5 q do {b := not(b), r := r / 2, y := p + r} goto l0;
end
init := {
  continuous = & x = 0 & (y >= 0) & p >= 0 & q >= 1/2 p & ;
  discrete = , a is in l0, n := 7 / 2, b := False, r := 7 / 2, ;
};
end";

/// A 2.10 model that uses most of the grammar.
const OLD: &str = "
var x, y, : clock; p : parameter; i : discrete; -- a remark with (* in it
/* another /* nested */ one */
automaton a
synclabs: go;
initially l1 & True;
loc l0: while x <= 1/2 p wait {}
  when y >= 1 sync go do {x' = 0, i' := i + 1} goto l1;
loc l1: while True stop {x} {}
end
var init, bad : region;
init := & loc[a] = l0 & i = 2 & x = 0 & y = 0 & p >= 0;
property := unreachable loc[a] = l1 & i in [1 .. 3] or (i = 7)
projectresult(p)
minimize(p)";

fn read(model: &str) -> Loaded {
    read_str(model, None, Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

/// A model with no sign of a dialect, around one edge.
fn with_edge(edge: &str) -> String {
    format!(
        "var x, y : clock; p : parameter; i, j : discrete;
automaton a synclabs: ;
loc l: x + y <= p + i + j
{edge}
end
init := loc[a] = l & x = 0 & y = 0 & p >= 0 & i = 0 & j = 0;"
    )
}

/// The edges of the first automaton, in the syntax of `pta!`.
fn edges(network: &Network) -> Vec<String> {
    let first = AutomatonId::new(0);
    network.automata[first].edges.ids().map(|edge| Printer(network).edge(first, edge)).collect()
}

fn warnings(loaded: &Loaded) -> Vec<&str> {
    loaded.warnings.iter().map(|warning| warning.text()).collect()
}

fn refusal(model: &str, property: Option<&str>) -> String {
    read_str(model, property, Options::default()).expect_err(model).to_string()
}

fn read_target(network: &Network, name: &str, text: &str) -> Result<Predicate, ReadError> {
    read_text(name, text, |term| check_target(network, term))
}
