//! Small models, at random and by name.

use fastrand::Rng;
use pta::{Answer, Error, Model, Query, Rational, Valuation};

pub const TARGET: &str = "A::L3";

/// Two automata with every feature that bears on the delays of a run.
pub fn random(seed: u64) -> Model {
    let mut rng = Rng::with_seed(seed);
    let mut model = Model::builder("Random");
    model.clock("x").param_in("p", 0..=4).param_in("q", 0..=4).var("n", 0..=1, 0).action("go");
    if rng.u8(..4) == 0 {
        model.clock_in("y", 1..=3)
    } else {
        model.clock("y")
    };
    for name in ["A", "B"] {
        let mut rng = rng.fork();
        model.automaton(name, |automaton| {
            for index in 0..4 {
                let mut location = automaton.loc(format!("L{index}"));
                if index == 0 {
                    location.initial();
                }
                match rng.u8(..10) {
                    0 => location.urgent(),
                    1 if name == "A" => {
                        location.rate("y", pick(&mut rng, &["0", "2", "-1", "1/2"]))
                    }
                    2..=4 => location.invariant(atom(&mut rng, &["<=", "<"])),
                    _ => &mut location,
                };
            }
            for index in 0..5 {
                let [from, to] =
                    if index < 3 { [index, index + 1] } else { [rng.u8(..3), rng.u8(1..4)] };
                let mut edge = automaton.edge(format!("L{from}"), format!("L{to}"));
                let [a, b] = [(); 2].map(|()| atom(&mut rng, &[">=", ">=", ">", "==", "<=", "!="]));
                edge.when(match rng.u8(..6) {
                    0 => format!("{a} || {b}"),
                    1 => format!("{a} && {b}"),
                    2 => format!("{a} && n == 0"),
                    _ => a,
                });
                let updates =
                    ["x = 0", "x = 0", "y = 0", "n = 1 - n", "x = y; y = x + n", "x = p - x"];
                if rng.u8(..3) > 0 {
                    // In a loop, the last two give zones ever more sides.
                    edge.update(pick(&mut rng, &updates[..if from == 0 { 6 } else { 4 }]));
                }
                if rng.u8(..5) == 0 {
                    edge.on("go");
                }
            }
        });
    }
    model.build().unwrap()
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn atom(rng: &mut Rng, comparisons: &[&str]) -> String {
    let clock = pick(rng, &["x", "x", "x", "y", "y", "x - y"]);
    let bound = pick(rng, &["1", "2", "3/2", "p", "q", "p + 1", "3 - q", "p + q + n"]);
    format!("{clock} {} {bound}", pick(rng, comparisons))
}

/// A point of a grid on which many borders lie.
pub fn point(rng: &mut Rng) -> Valuation {
    ["p", "q"].map(|name| (name, Rational::new(rng.i32(0..=8).into(), 2.into()))).into()
}

pub fn fixed(query: Query<'static>, valuation: &Valuation) -> Query<'static> {
    valuation.iter().fold(query, |query, (name, value)| query.fix(name, value))
}

/// The answer, unless the search is a long one.
pub fn ended(query: Query<'static>) -> Option<Answer> {
    match query.threads(1).max_states(60).run() {
        Ok(answer) => Some(answer),
        Err(Error::Stopped(_)) => None,
        Err(error) => panic!("{error}"),
    }
}

pta::pta! {
    /// A parcel goes by van, which waits to be loaded, or by a courier, who is never quite on time.
    pub model Delivery {
        clock x;
        param loading in 0..=8;
        param detour in 0..=6;

        automaton Parcel {
            initial loc Depot;
            loc Van, Home;

            Depot -> Van when x >= loading && x >= 2 do { x = 0; }
            Van -> Home when x >= 1 + detour;
            Depot -> Home when x > 9 && loading >= 4;
        }
    }
}
