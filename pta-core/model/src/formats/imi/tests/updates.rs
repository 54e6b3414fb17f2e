//! 2.10's simultaneous updates, against a direct evaluation of their rule.

use super::{edges, read, refusal, warnings, with_edge};
use crate::formats::imi::{Dialect, Options, read_str};
use crate::network::{IdVec, Network};
use crate::number::Number;
use crate::simulation::Concrete;

/// Three variables, then three clocks, with their initial values.
const NAMES: [(&str, i64); 6] = [("i", 2), ("j", 3), ("k", 5), ("x", 7), ("y", 11), ("z", 13)];
const VARS: usize = 3;

/// An assigned name, and the names whose sum, plus one, it gets.
type Assignment = (usize, Vec<usize>);

fn model(effects: &[Vec<Assignment>]) -> String {
    let mut text = "var i, j, k : discrete; x, y, z : clock;\n".to_owned();
    let mut init: Vec<_> = NAMES.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    for (at, effect) in effects.iter().enumerate() {
        let assignment = |(to, reads): &Assignment| {
            let reads: String = reads.iter().map(|read| format!(" + {}", NAMES[*read].0)).collect();
            format!("{} := 1{reads}", NAMES[*to].0)
        };
        let effect = effect.iter().map(assignment).collect::<Vec<_>>().join(", ");
        text += &format!(
            "automaton a{at} synclabs: go; loc l: True when True sync go do {{{effect}}} goto l; end\n"
        );
        init.push(format!("loc[a{at}] = l"));
    }
    format!("{text}init := {};", init.join(" & "))
}

/// The values after the one step, and those of the helpers.
fn step(network: &Network) -> (Vec<Number>, Vec<Number>) {
    let mut state = Concrete::start(network, IdVec::default(), &[]).unwrap();
    let step = state.enabled(network).unwrap().remove(0);
    state.take(network, &step).unwrap();
    let (vars, clocks) = (state.discrete.values.split_at(VARS), state.clocks.split_at(VARS));
    ([vars.0, clocks.0].concat(), [vars.1, clocks.1].concat())
}

#[test]
fn random_joint_steps_follow_the_rule() {
    let mut random = fastrand::Rng::with_seed(210);
    let (mut with_helpers, mut refused) = (0, 0);
    for _ in 0..2_000 {
        let mut effects = vec![Vec::new(); random.usize(1..=3)];
        let mut targets: Vec<_> = (0..NAMES.len()).collect();
        random.shuffle(&mut targets);
        for &to in &targets[random.usize(..4)..] {
            let readable = if to < VARS { VARS } else { NAMES.len() };
            let reads: Vec<_> = (0..random.usize(..3)).map(|_| random.usize(..readable)).collect();
            let owner = random.usize(..effects.len());
            effects[owner].push((to, reads));
        }
        let mut expected = NAMES.map(|(_, value)| value);
        for of_clocks in [false, true] {
            let before = expected;
            for (to, reads) in
                effects.iter().flatten().filter(|effect| (effect.0 >= VARS) == of_clocks)
            {
                expected[*to] = 1 + reads.iter().map(|read| before[*read]).sum::<i64>();
            }
        }
        let text = model(&effects);
        let expected = expected.map(Number::from).to_vec();
        match read_str(&text, None, Options { dialect: Some(Dialect::V2), ..Options::default() }) {
            Ok(loaded) => {
                let (values, helpers) = step(&loaded.network);
                assert_eq!(values, expected, "{text}");
                assert!(helpers.iter().all(Number::is_zero), "{text}");
                with_helpers += usize::from(!helpers.is_empty());
            }
            Err(error) => {
                assert!(error.to_string().contains("a later automaton assigns"), "{error}");
                refused += 1;
            }
        }
        let guessed = read(&text);
        let is_doubted = warnings(&guessed).iter().any(|warning| warning.contains("dialect"));
        assert!(is_doubted || step(&guessed.network).0 == expected, "{text}");
    }
    assert!(with_helpers > 300 && refused < 500, "{with_helpers} {refused}");
}

#[test]
fn an_order_is_found_where_there_is_one() {
    let edge = "when True do {x' = 1, y' = x + i, i' = 5, j' = i} goto l;";
    let network = read(&with_edge(edge)).network;
    assert_eq!(edges(&network), ["l -> l do { j = i; i = 5; y = x + i; x = 1; }"]);
}

#[test]
fn equal_writes_count_once() {
    let loaded = read(&with_edge("when True do {i' = i + 1, i' = i+1} goto l;"));
    assert_eq!(
        (edges(&loaded.network), warnings(&loaded)),
        (vec!["l -> l do { i += 1; }".into()], vec![])
    );
    let loaded = read(&with_edge("when True do {i' = 1, i' = 2} goto l;"));
    assert_eq!(warnings(&loaded), ["`i` is assigned twice, which 2.10 leaves unspecified"]);

    let both = model(&[vec![(0, vec![0])], vec![(0, vec![0])]]) + " /* 2.10 */";
    assert_eq!(step(&read(&both).network).0[0], 3.into());
}

#[test]
fn a_value_that_is_not_there_yet_is_refused() {
    let text = model(&[vec![(3, vec![0])], vec![(0, vec![])]]) + " /* 2.10 */";
    assert!(refusal(&text, None).contains("declare the automaton that assigns the variable first"));
}
