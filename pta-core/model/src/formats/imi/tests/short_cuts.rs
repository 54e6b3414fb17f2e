//! The parser and the check each have a short cut for plain guards. Brackets lead the one the
//! general way, and a sum the other.

use crate::formats::imi::{Options, read_str};
use crate::network::Network;

fn network(guard: &str) -> Option<Network> {
    let text = format!(
        "var x, y : clock; p, q : parameter; D = 5/2, Z = 0 : constant; n : int; b : bool;
         automaton a actions: ; loc l0: invariant True when {guard} goto l0; end
         init := {{ discrete = loc[a] := l0, n := 1, b := True; continuous = x = 0; }} end"
    );
    read_str(&text, None, Options::default()).ok().map(|loaded| Network::clone(&loaded.network))
}

#[test]
fn the_short_cuts_agree_with_the_general_way() {
    let names = ["x", "y", "p", "q", "D", "n", "b", "unknown"];
    let numbers = ["0", "1", "3", "2.5", ".5", "99999999999999999999999", "D", "Z", "n", "x"];
    let products = numbers.iter().flat_map(|k| ["x", "p", "D"].map(|name| format!("{k} * {name}")));
    let others = ["2 p", "2p", "0 x", "1/2 p", "p * 2", "2 * p + 1"].map(String::from);
    let singles = names.iter().chain(&numbers).map(|word| word.to_string());
    let mut accepted = 0;
    for right in singles.chain(products).chain(others) {
        for (left, comparison) in
            names.iter().flat_map(|name| ["<", "<=", "=", "<>", ">"].map(|op| (name, op)))
        {
            let guard = format!("{left} {comparison} {right}");
            let plain = network(&guard);
            assert_eq!(plain, network(&format!("({left}) {comparison} ({right})")), "{guard}");
            if ["x", "y", "p", "q"].contains(left) {
                assert_eq!(plain, network(&format!("{left} + 0 {comparison} {right}")), "{guard}");
            }
            accepted += usize::from(plain.is_some());
        }
    }
    assert!(accepted > 800, "{accepted}");
    assert_eq!(network("True"), network("(True)"));
}
