//! The generator puts every construct in every place where it may stand.

use std::collections::BTreeMap;
use std::fmt::Debug;

use crate::generate::{Class, generate};
use crate::network::*;

const UPDATES: &str = "Clock Counter Flag Mode ClockAt CounterAt Swap Push Pop If Repeat Call";
const DATA: &str = "Counter CounterAt Next Total QueueLength Front";
const REALS: &str = "Clock Param ClockAt ScaledClock ScaledParam";
const TESTS: &str = "Compare Flag Mode Not";

/// How often each construct stands in each place.
#[derive(Default)]
struct Census(BTreeMap<(String, &'static str), usize>);

impl Census {
    fn count(&mut self, construct: &dyn Debug, place: &'static str) {
        let name = format!("{construct:?}").chars().take_while(char::is_ascii_alphabetic).collect();
        *self.0.entry((name, place)).or_default() += 1;
    }

    fn sum(&mut self, sum: &Sum, place: &'static str) {
        sum.iter().for_each(|(_, quantity)| self.count(quantity, place));
    }

    fn condition(&mut self, condition: &Condition, place: &'static str) {
        self.count(condition, place);
        match condition {
            Condition::Compare(left, _, right) => {
                let place = if condition.is_discrete() { place } else { "a constraint on clocks" };
                [left, right].into_iter().for_each(|side| self.sum(side, place));
            }
            Condition::Not(operand) => self.condition(operand, place),
            Condition::And(both) | Condition::Or(both) => {
                both.iter().for_each(|operand| self.condition(operand, place));
            }
            Condition::At(..) | Condition::Flag | Condition::Mode => {}
        }
    }

    fn block(&mut self, updates: &[Update], place: &'static str) {
        for update in updates {
            self.count(update, place);
            match update {
                Update::Clock(_, value) | Update::ClockAt(_, value) => {
                    self.sum(value, "a clock's value")
                }
                Update::Counter(_, value) => self.sum(value, "a stored value"),
                Update::CounterAt(_, value) | Update::Push(value) => {
                    self.count(value, "a stored value")
                }
                Update::Flag(test) | Update::Mode(test) => self.condition(test, "a stored test"),
                Update::If(test, blocks) => {
                    self.condition(test, "a branch's test");
                    blocks.iter().for_each(|block| self.block(block, "a branch"));
                }
                Update::Repeat(_, block) => self.block(block, "a loop"),
                Update::Call(block) => self.block(block, "a function"),
                Update::Swap(..) | Update::Pop(_) => {}
            }
        }
    }

    fn network(&mut self, network: &Network) {
        self.condition(&network.target, "the target");
        self.condition(&network.trigger, "the trigger");
        self.sum(&network.term, "the term");
        for Automaton { locations, edges } in &network.automata {
            let invariants = locations.iter().flat_map(|location| &location.invariant);
            invariants.for_each(|condition| self.condition(condition, "an invariant"));
            for edge in edges {
                edge.guard.iter().for_each(|condition| self.condition(condition, "a guard"));
                let place = match edge.action.map(|action| network.actions[action]) {
                    None => "an edge alone",
                    Some(ActionKind::Joint) => "a joint edge",
                    Some(_) if edge.sends => "a sender",
                    Some(_) => "a receiver",
                };
                self.block(&edge.updates, place);
            }
        }
    }

    fn lacking(&self, constructs: &str, places: &[&'static str]) -> Vec<String> {
        let pairs = constructs.split(' ').flat_map(|name| places.iter().map(move |at| (name, *at)));
        let lacking =
            pairs.filter(|(name, place)| !self.0.contains_key(&(name.to_string(), *place)));
        lacking.map(|(name, place)| format!("{name} in {place}")).collect()
    }
}

#[test]
fn every_construct_stands_in_every_place() {
    for class in [Class::Any, Class::Regions] {
        let (mut own, mut files) = (Census::default(), Census::default());
        for network in (0..3_000).map(|seed| generate(seed, class)) {
            match network.language {
                Language::Own => own.network(&network),
                Language::Imitator { container, .. } => {
                    files.network(&network);
                    files.count(&container, "a declaration");
                }
            }
        }
        let tests = [
            "a guard",
            "an invariant",
            "the target",
            "the trigger",
            "a branch's test",
            "a stored test",
        ];
        let mut lacking = [
            own.lacking(UPDATES, &["a sender", "a receiver"]),
            own.lacking(REALS, &["a constraint on clocks"]),
            own.lacking("At", &tests),
            files.lacking("Queue Stack List", &["a declaration"]),
        ]
        .concat();
        for census in [own, files] {
            let blocks = ["an edge alone", "a joint edge", "a branch", "a loop", "a function"];
            let values =
                ["a constraint on clocks", "a clock's value", "a stored value", "the term"];
            lacking.extend(census.lacking(UPDATES, &blocks));
            lacking.extend(census.lacking(TESTS, &tests));
            lacking.extend(census.lacking(DATA, &[&tests[..], &values].concat()));
        }
        assert_eq!(lacking, [""; 0]);
    }
}
