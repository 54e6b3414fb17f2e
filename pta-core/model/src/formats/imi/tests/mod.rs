mod dialects;
mod errors;
mod files;
mod fuzz;
mod grammar;
mod language;
mod memory;
mod short_cuts;
mod updates;

use super::{Dialect, Options, read_str};
use crate::check::check_target;
use crate::draft::ReadError;
use crate::formats::{Language, Loaded, read_text};
use crate::network::{AutomatonId, Id, Network, Predicate};
use crate::syntax::Printer;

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

/// A 3.x model with templates, functions and containers.
const RICH: &str = "
controllable actions: forall i in [0, N - 1]: go[i];
var N = 2, n : int; p : parameter; a : int array(2); l : rat list; s : bool stack; w : binary(4);
synt_var c : clock array(N);
fn total(v : int array(2)) : int begin
  var all : int = 0;
  for k from 1 downto 0 do all := all + v[k] done
  return all
end
template t(me : int, x : clock)
actions: go[me];
loc l0[2]: invariant c[me] <= p flow {c[me]' = N / 2}
  when total(a) inside [0; 9] & w < 0b1000 sync go[me] do {
    c[me] <- 0; a[me] := mod(n, 3); l := list_cons(1/2, l);
    if stack_is_empty(s) then (stack_push(n = 0, s)) else (w := shift_left(w, 1)) end
    while n < 2 do n := n + 1 done
  } goto l0;
end
forall i in [0, N - 1]: instantiate m[i] := t(i, c[i]);
init = {
  discrete = forall i in [0, N - 1]: loc[m[i]] := l0, a := [1, 2], w := 0b0001, n := pow(2, 0);
  continuous = forall i in [0, N - 1]: c[i] = 0 & p >= 0;
}";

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
    read_text(network, text, |term| check_target(network, term))
        .map_err(|faults| ReadError::in_text(name, text, faults))
}

fn dialect_of(loaded: &Loaded) -> Dialect {
    let Language::Imitator(dialect) = loaded.origin.language else { panic!("it is IMITATOR's") };
    dialect
}
