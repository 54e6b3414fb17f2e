//! Runs a check on many generated networks, and shrinks one that fails.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use fastrand::Rng;

use crate::generate::{Class, generate};
use crate::network::{Automaton, Condition, Network};
use crate::product::Product;
use crate::render::Style;

/// A check stops after this many networks have failed.
const MAX_FAILURES: usize = 3;

pub type Check = fn(&Network, &mut Rng, &Tally) -> Result<(), String>;

/// How often each kind of thing has happened, to show that a check has teeth.
#[derive(Debug, Default)]
pub struct Tally(Mutex<BTreeMap<&'static str, u64>>);

impl Tally {
    pub fn count(&self, what: &'static str) {
        *self.0.lock().unwrap().entry(what).or_default() += 1;
    }

    pub fn get(&self, what: &str) -> u64 {
        self.0.lock().unwrap().get(what).copied().unwrap_or(0)
    }
}

pub fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Checks `count` networks, unless the environment asks for others.
pub fn run(class: Class, count: u64, check: Check) -> Tally {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let first = setting("PTA_ORACLE_SEED").unwrap_or(0);
    let tally = Tally::default();
    let attempt = |network: &Network, seed: u64, tally: &Tally| {
        let checked =
            catch_unwind(AssertUnwindSafe(|| check(network, &mut Rng::with_seed(!seed), tally)));
        checked.unwrap_or_else(|_| Err("a panic".into())).err()
    };
    let failures =
        (first..first + setting("PTA_ORACLE_COUNT").unwrap_or(count)).filter_map(|seed| {
            let mut network = generate(seed, class);
            tally.count("networks");
            let mut fault = attempt(&network, seed, &tally)?;
            eprintln!("seed {seed} fails; looking for a smaller network");
            let failing =
                |smaller: Network| Some((attempt(&smaller, seed, &Tally::default())?, smaller));
            while let Some(smaller) = simpler(&network).into_iter().find_map(failing) {
                (fault, network) = smaller;
            }
            eprintln!("seed {seed}: {fault}\n{network:?}");
            eprintln!("{}", Product::new(&network, Style::PLAIN).to_rust());
            Some(seed)
        });
    let failures: Vec<_> = failures.take(MAX_FAILURES).collect();
    println!("{:?}", tally.0.lock().unwrap());
    assert!(failures.is_empty(), "the seeds {failures:?} fail");
    tally
}

/// Every network that has one part less.
fn simpler(network: &Network) -> Vec<Network> {
    let mut all = Vec::new();
    let mut change = |edit: &dyn Fn(&mut Network)| {
        let mut copy = network.clone();
        edit(&mut copy);
        if copy != *network {
            all.push(copy);
        }
    };
    change(&|it| it.assumptions.clear());
    if let Condition::And(both) | Condition::Or(both) = &network.target {
        both.iter().for_each(|part| change(&|it| it.target = part.clone()));
    }
    if let Condition::And(both) | Condition::Or(both) = &network.trigger {
        both.iter().for_each(|part| change(&|it| it.trigger = part.clone()));
    }
    for (index, Automaton { locations, edges }) in network.automata.iter().enumerate() {
        let mut change =
            |edit: &dyn Fn(&mut Automaton)| change(&|it| edit(&mut it.automata[index]));
        for (at, edge) in edges.iter().enumerate() {
            change(&|it| drop(it.edges.remove(at)));
            change(&|it| it.edges[at].action = None);
            (0..edge.guard.len())
                .for_each(|part| change(&|it| drop(it.edges[at].guard.remove(part))));
            (0..edge.updates.len())
                .for_each(|part| change(&|it| drop(it.edges[at].updates.remove(part))));
        }
        for (at, location) in locations.iter().enumerate() {
            change(&|it| it.locations[at].urgent = false);
            change(&|it| it.locations[at].rates.clear());
            let parts = 0..location.invariant.len();
            parts.for_each(|part| change(&|it| drop(it.locations[at].invariant.remove(part))));
        }
    }
    all
}
