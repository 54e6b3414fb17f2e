//! The parser and the printer against each other.

use super::Parser;
use super::lex::lex;
use super::print::Style;
use crate::draft::sources::Input;
use crate::draft::{Draft, Site};
use crate::formats::pta::{Options, read};
use crate::network::Network;

/// Every construct of the language.
const EVERYTHING: &str = "model M {
    unit ms;
    const N: int = 3;
    const COST[2][2] = [[1, 2.5], [1/3, 2s]];
    enum Role { Follower, Leader }
    clock x[N], y in 0..5;
    param p in 1..=1s = 150, q[1..=2] in -3..;
    var role: Role = Role::Leader;
    var v[i in 0..N] in 0..N = i;
    var r#true: bool;
    var share: rational = 1/2;
    var log: queue<0..N, 4>;
    action go[N];
    channel ack;
    broadcast beat;
    assume q[1] + q[2] <= 20;

    fn next(i: int) -> int { let mut k = i + 1; k %= N; if k > 1 { k } else { -(-k) } }
    fn clear() { for i in 0..N { v[i] = 0; } }

    template Node(me, timer) {
        clock own;
        var seen in 0..=1;
        initial loc Step[2] while timer <= p - (1 - 2) * me;
        urgent accepting loc Done stop own;
        loc Slow rate own = 2;
        for i in 0..2, j in i..2 if i != j { Step[i] -> Step[j] on go[me] when own >= COST[i][j]; }
        if me == 0 { Step[1] -> Done on ack!; } else { Step[1] | Slow -> Done on ack?; }
        Done -> Slow on beat? when !(seen == 1 || r#true) do { seen = 1; timer = 0; }
    }
    automaton Nodes[i in 0..N] = Node(i, x[i]);

    automaton Master {
        actions for i in 0..N { go[i] };
        initial loc Up stop for i in 1..N { x[i] };
        for i in 0..N { Up -> Up on go[i]; }
        Up -> Up on beat! when y * share > q[1] && log.len() < 4 do {
            if role == Role::Leader { log.push(next(v[v[0]])); } else { clear(); }
        }
    }
    goal All = all(i in 0..N: Nodes[i]::Done) && sum(i in 0..N: v[i]) < 2 - (1 - v[0]);
    goal Any[k in 0..2] = any(i in 0..N if i != k: Nodes[i]::own > 1) || accepting;
}";

fn parsed(text: &str) -> Draft {
    let tokens = lex(text, 0).unwrap();
    let mut models = Parser::new(&tokens, 0..tokens.len(), Site::default(), &|_| Ok(())).models();
    let (model, faults) = models.remove(0);
    assert_eq!(faults.into_diagnostics(), [], "{text}");
    model.unwrap().draft
}

fn printed(draft: &Draft) -> String {
    let goals: String = draft.goals.iter().map(|goal| Style::Source.goal(goal)).collect();
    format!("model M {{\n{}{goals}}}", Style::Source.paragraphs(draft).concat())
}

fn checked(text: &str) -> Network {
    let loaded = read(Input::Text { name: "text", text }, Options { model: None, naming: "" });
    loaded.unwrap_or_else(|error| panic!("{error}")).network
}

#[test]
fn a_printed_draft_reads_back_as_the_same_network() {
    let text = printed(&parsed(EVERYTHING));
    assert_eq!(checked(&text), checked(EVERYTHING), "{text}");
    assert_eq!(printed(&parsed(&text)), text);
    for kept in ["template Node(me, timer)", "for i in 0..2, j in i..2 if i != j", "all(i in"] {
        assert!(text.contains(kept), "`{kept}` is not in:\n{text}");
    }
}

#[test]
fn no_part_of_a_model_makes_the_reader_panic() {
    let words: Vec<_> = EVERYTHING.split_inclusive([' ', '(', '[', ';', ',']).collect();
    let mut refused = 0;
    for left_out in (0..words.len()).filter(|position| !words[*position].trim().is_empty()) {
        let text = [&words[..left_out], &words[left_out + 1..]].concat().concat();
        let input = Input::Text { name: "text", text: &text };
        refused += usize::from(read(input, Options { model: None, naming: "" }).is_err());
    }
    assert!(refused > 300, "only {refused} were refused");
}
