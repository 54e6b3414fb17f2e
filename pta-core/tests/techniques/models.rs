//! Random networks of like processes. Some have a flaw that breaks the likeness.

use fastrand::Rng;
use pta_api::model::Model;
use pta_api::model::builder::{AutomatonBuilder, Builder};

const LOCATIONS: usize = 3;

/// In the texts, `#` stands for the number of the process.
struct Edge {
    from: usize,
    to: usize,
    action: Option<&'static str>,
    guard: String,
    updates: String,
}

struct Template {
    invariants: Vec<String>,
    stops_in: Option<usize>,
    edges: Vec<Edge>,
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn atom(rng: &mut Rng, comparisons: &[&str]) -> String {
    let clock =
        pick(rng, &["x#", "x#", "x#", "x#", "x#", "x#", "x#", "x#", "x#", "y", "now", "x# - y"]);
    let bound = pick(rng, &["1", "2", "3", "5/2", "7", "p", "q", "p + 1"]);
    format!("{clock} {} {bound}", pick(rng, comparisons))
}

fn edge(rng: &mut Rng, from: usize) -> Edge {
    let mut guard = vec![
        pick(
            rng,
            &[
                "true",
                "true",
                "true",
                "lock == 0",
                "lock == #",
                "lock != #",
                "lock > 0",
                "lock > 1",
                "!own#",
            ],
        )
        .to_owned(),
    ];
    guard.extend(
        (0..pick(rng, &[0, 1, 1, 1, 2])).map(|_| atom(rng, &["<", "<=", "==", "==", ">=", ">"])),
    );
    let updates = [
        "",
        "",
        "",
        "y = 0",
        "lock = #",
        "lock = 0",
        "own# = !own#",
        "count += 1",
        "y = x#",
        "x# = 1",
    ];
    Edge {
        from,
        to: if rng.u8(..4) > 0 { (from + 1) % LOCATIONS } else { rng.usize(..LOCATIONS) },
        action: pick(rng, &[None, None, None, None, Some("ask#"), Some("ask#"), Some("all")]),
        guard: guard.join(" && "),
        updates: format!("{}{}", pick(rng, &["x# = 0; ", "x# = 0; ", ""]), pick(rng, &updates)),
    }
}

impl Template {
    fn new(rng: &mut Rng) -> Template {
        let invariant =
            |rng: &mut Rng| if rng.u8(..3) > 0 { atom(rng, &["<", "<="]) } else { "true".into() };
        Template {
            invariants: (0..LOCATIONS).map(|_| invariant(rng)).collect(),
            stops_in: Some(rng.usize(..6 * LOCATIONS)).filter(|&location| location < LOCATIONS),
            edges: (0..rng.usize(3..=5)).map(|index| edge(rng, index % LOCATIONS)).collect(),
        }
    }

    fn write(&self, id: usize, process: &mut AutomatonBuilder<'_>) {
        let own = |text: &str| text.replace('#', &id.to_string());
        for (index, invariant) in self.invariants.iter().enumerate() {
            let mut location = process.loc(format!("L{index}"));
            location.invariant(own(invariant));
            if index == 0 {
                location.initial();
            }
            if self.stops_in == Some(index) {
                location.stop(own("x#"));
            }
        }
        for Edge { from, to, action, guard, updates } in &self.edges {
            let mut edge = process.edge(format!("L{from}"), format!("L{to}"));
            edge.when(own(guard)).update(own(updates));
            if let Some(action) = action {
                edge.on(own(action));
            }
        }
    }
}

/// An automaton that remembers who asked last, and one that watches for the end.
fn add_shared(model: &mut Builder, rng: &mut Rng, processes: usize) {
    let patience = atom(rng, &["<=", ">="]).replace("x#", "y");
    let favourite = rng.usize(..4 * processes);
    model.automaton("Arbiter", |arbiter| {
        arbiter.loc("Asked0").initial();
        for id in 1..=processes {
            arbiter.loc(format!("Asked{id}"));
            for last in (0..=processes).filter(|&last| last != id || id == favourite) {
                let guard = if last == 0 || patience.contains(" - ") { "true" } else { &patience };
                arbiter
                    .edge(format!("Asked{last}"), format!("Asked{id}"))
                    .on(format!("ask{id}"))
                    .when(guard);
            }
        }
    });
    let at_end: Vec<_> = (1..=processes).map(|id| format!("P{id}::L2")).collect();
    let ends =
        [at_end.join(" && "), at_end.join(" || "), at_end[..2].join(" && "), at_end[0].clone()];
    let end = &ends[rng.usize(..ends.len())];
    let when = pick(
        rng,
        &[
            "true",
            "now <= q",
            "now == q",
            "now >= 9",
            "now == 4 && q >= now",
            "y == 6 && lock == 1",
            "x1 == 2 && y == 1",
        ],
    );
    model.automaton("Observer", |observer| {
        observer.loc("Watching").initial();
        observer.loc("Done");
        observer.edge("Watching", "Done").when(format!("({end}) && {when}"));
    });
}

/// A model whose target is `Observer::Done`.
pub fn model(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let processes = rng.usize(2..=3);
    let mut model = Model::builder("Random");
    model.clock("y").clock("now").param_in("p", 1..=4).param("q");
    model.var("lock", 0..=processes, 0).int_var("count", 0).action("all");
    let mut template = Template::new(rng);
    for id in 1..=processes {
        if id == processes && rng.u8(..4) == 0 {
            let flawed = rng.usize(..template.edges.len());
            template.edges[flawed].to = rng.usize(..LOCATIONS);
        }
        model
            .clock(format!("x{id}"))
            .bool_var(format!("own{id}"), false)
            .action(format!("ask{id}"));
        model.automaton(format!("P{id}"), |process| template.write(id, process));
    }
    add_shared(&mut model, rng, processes);
    model.build().unwrap_or_else(|error| panic!("seed {seed}: {error}"))
}

/// A clock that ticks for ever beside two that are rarely reset, and a target that needs
/// several rounds. Its discrete states get zone after zone.
pub fn cyclic_model(seed: u64) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let mut model = Model::builder("Cyclic");
    model.clock("tick").clock("x").clock("y").param_in("p", 1..=4).param_in("q", 0..=9);
    model.var("rounds", 0..=2, 0).automaton("Ticker", |ticker| {
        let (early, late) = pick(rng, &[("1", "1"), ("2", "2"), ("1", "4/3"), ("p", "p")]);
        ticker.loc("Ticking").initial().invariant(format!("tick <= {late}"));
        ticker.edge("Ticking", "Ticking").when(format!("tick >= {early}")).update("tick = 0");
    });
    let guard = |rng: &mut Rng| {
        let bound = |rng: &mut Rng, clock| {
            let comparison = pick(rng, &["<", "<=", "==", ">=", ">"]);
            format!("{clock} {comparison} {}", pick(rng, &["0", "1", "3", "9/2", "6", "q"]))
        };
        format!(
            "{} && {} && {}",
            bound(rng, "x"),
            bound(rng, "y"),
            pick(rng, &["true", "tick == 0", "tick > 1/2"])
        )
    };
    model.automaton("Observer", |observer| {
        observer.loc("Watching").initial();
        observer.loc("Done");
        for clock in ["x", "y"] {
            let when = format!("rounds < 2 && {}", guard(rng));
            observer
                .edge("Watching", "Watching")
                .when(when)
                .update(format!("{clock} = 0; rounds += 1"));
        }
        observer.edge("Watching", "Done").when(format!("rounds > 0 && {}", guard(rng)));
    });
    model.build().unwrap_or_else(|error| panic!("seed {seed}: {error}"))
}

/// Two jobs of a few timed tasks, with detours and repeats. Now and then a clock is not reset, runs
/// at another rate, or is assigned by the other job.
pub fn schedule(seed: u64) -> Model {
    const TASKS: usize = 3;
    let mut model = Model::builder("Schedule");
    let rng = &mut Rng::with_seed(seed);
    model.clock("x0").clock("x1").clock("now").param_in("p", 0..=3).param_in("q", 1..=4).param("r");
    for id in 0..2 {
        let own =
            |text: &str| text.replace('#', &id.to_string()).replace('@', &(1 - id).to_string());
        model.automaton(format!("Job{id}"), |job| {
            job.loc("T0").initial();
            for task in 1..=TASKS {
                let mut location = job.loc(format!("T{task}"));
                if rng.u8(..12) == 0 {
                    location.rate(own("x#"), pick(rng, &["0", "2", "1/2"]));
                }
            }
            for index in 0..TASKS + rng.usize(..3) {
                let from = index % TASKS;
                let to = if index < TASKS { from + 1 } else { rng.usize(..=TASKS) };
                let bound = pick(rng, &["1", "2", "3/2", "p", "q", "q - p", "p + 1"]);
                let side =
                    pick(rng, &["x# >=", "x# >=", "x# ==", "x# >", "2 * x# >=", "x# <=", "x@ >="]);
                let also = pick(rng, &["", "", "", "", " && now <= r", " && x# <= 4"]);
                let updates = [
                    &["x# = 0"; 12][..],
                    &["", "x# = 1", "x# = 0; x@ = p", "if false { x# = 0; }"],
                ];
                job.edge(format!("T{from}"), format!("T{to}"))
                    .when(own(&format!("{side} {bound}{also}")))
                    .update(own(pick(rng, &updates.concat())));
            }
        });
    }
    model.goal("Goal", format!("Job0::T{TASKS} && Job1::T{TASKS}")).build().unwrap()
}
