//! A generated network as text for the builder.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use pta_api::model::builder::{AutomatonBuilder, Builder, new_builder};

use crate::network::*;

/// Ways to write a network that keep its answers, up to the scale.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Every duration and every parameter is multiplied by this fraction.
    pub scale: (i64, i64),
    /// Whether items have other names, and come in the opposite order where order has no meaning.
    pub reversed: bool,
}

impl Style {
    pub const PLAIN: Style = Style { scale: (1, 1), reversed: false };

    pub fn param(self, index: usize) -> String {
        self.name('p', index)
    }

    fn name(self, kind: char, index: usize) -> String {
        match (kind, self.reversed) {
            ('x' | 'n', false) => format!("{kind}[{index}]"),
            ('x' | 'n', true) => format!("{kind}_[{}]", 9 - index),
            (_, false) => format!("{kind}{index}"),
            (_, true) => format!("{kind}_{}", 9 - index),
        }
    }

    /// The member of a family at an index that is worked out in the run.
    fn member(self, kind: char, index: &str) -> String {
        if self.reversed { format!("{kind}_[9 - {index}]") } else { format!("{kind}[{index}]") }
    }

    fn picked(self, kind: char, Index { counter, modulus }: Index) -> String {
        let counter = self.name('n', counter);
        self.member(
            kind,
            &if modulus as i64 == COUNTER_END { counter } else { format!("{counter} % {modulus}") },
        )
    }

    /// The enum's variable, which is the first automaton's own.
    fn mode(self) -> String {
        format!("{}::mode", self.name('A', 0))
    }

    /// Declares the enum, the queue and the functions.
    fn data(self, model: &mut Builder, network: &Network) {
        let counters = network.counters.len();
        let each = self.member('n', "k");
        model.enumeration("Switch", ["Off", "On"]).enum_var(self.mode(), "Switch", "Switch::Off");
        model.queue("q", format!("0..{COUNTER_END}"), CAPACITY);
        model.function(format!("fn next(i: int) -> int {{ (i + 1) % {COUNTER_END} }}"));
        model.function("fn front() -> int { if q.is_empty() { 0 } else { q.front() } }");
        model.function(format!("fn total() -> int {{ let mut all = 0; for k in 0..{counters} {{ all += {each}; }} all % {COUNTER_END} }}"));
        let updates = network
            .automata
            .iter()
            .flat_map(|automaton| &automaton.edges)
            .flat_map(|edge| &edge.updates);
        let bodies: BTreeSet<_> = updates
            .flat_map(Update::parts)
            .filter_map(|update| match update {
                Update::Call(block) => Some(self.block(block)),
                _ => None,
            })
            .collect();
        for body in bodies {
            model.function(format!("fn {}() {body}", function_with(&body)));
        }
    }

    fn ordered<T>(self, items: &[T]) -> Vec<(usize, &T)> {
        let mut items: Vec<_> = items.iter().enumerate().collect();
        if self.reversed {
            items.reverse();
        }
        items
    }

    /// The model, with its target and its trigger as goals.
    pub fn builder(self, network: &Network) -> Builder {
        let mut model = new_builder("Random");
        for (index, range) in self.ordered(&network.params) {
            self.bound(model.param_in(self.param(index), ..), &self.param(index), range);
        }
        for (index, range) in self.ordered(&network.clocks) {
            let name = self.name('x', index);
            match *range {
                Range::ZERO => model.clock(name),
                _ => self.bound(model.clock_in(&name, ..), &name, range),
            };
        }
        for (index, initial) in self.ordered(&network.counters) {
            model.var(self.name('n', index), 0..COUNTER_END, initial);
        }
        for (action, kind) in network.actions.iter().enumerate() {
            match kind {
                ActionKind::Joint => model.action(self.name('a', action)),
                ActionKind::Broadcast => model.broadcast(self.name('a', action)),
                ActionKind::Channel => model.channel(self.name('a', action)),
            };
        }
        if network.has_data {
            self.data(&mut model, network);
        }
        for assumption in &network.assumptions {
            model.assume(self.condition(assumption));
        }
        // In a joint step the automata update in the order declared.
        let mut edges = network.automata.iter().flat_map(|automaton| &automaton.edges);
        let is_free = edges.all(|edge| edge.action.is_none() || edge.updates.is_empty());
        for (index, _) in
            (Style { reversed: self.reversed && is_free, ..self }).ordered(&network.automata)
        {
            model.automaton(self.name('A', index), |builder| {
                self.automaton(builder, network, index)
            });
        }
        model.bool_var("flag", network.flag).goal("Target", self.condition(&network.target));
        model.goal("Trigger", self.condition(&network.trigger));
        model
    }

    fn bound<'a>(self, model: &'a mut Builder, name: &str, range: &Range) -> &'a mut Builder {
        for (op, end) in [(">=", range.min), ("<=", range.max)] {
            if let Some(end) = end {
                model
                    .assume(format!("{name} {op} {}", self.sum(&vec![(end, Quantity::One)], true)));
            }
        }
        model
    }

    fn automaton(self, builder: &mut AutomatonBuilder<'_>, network: &Network, own: usize) {
        let automaton = &network.automata[own];
        for (index, Location { urgent, invariant, rates }) in self.ordered(&automaton.locations) {
            let mut location = builder.loc(self.name('L', index));
            if index == 0 {
                location.initial();
            }
            if *urgent {
                location.urgent();
            }
            for (_, condition) in self.ordered(invariant) {
                location.invariant(self.condition(condition));
            }
            for (clock, rate) in rates {
                location.rate(self.name('x', *clock), rate);
            }
        }
        let edges = self.ordered(&automaton.edges).into_iter().map(|(_, edge)| edge);
        for Edge { from, to, action, sends, guard, updates } in
            edges.filter(|edge| has_a_partner(network, own, edge))
        {
            let mut edge = builder.edge(self.name('L', *from), self.name('L', *to));
            if let Some(action) = action {
                match (network.actions[*action], sends) {
                    (ActionKind::Joint, _) => edge.on(self.name('a', *action)),
                    (_, true) => edge.send(self.name('a', *action)),
                    (_, false) => edge.receive(self.name('a', *action)),
                };
            }
            for (_, condition) in self.ordered(guard) {
                edge.when(self.condition(condition));
            }
            for update in updates {
                edge.update(self.update(update));
            }
        }
    }

    fn block(self, updates: &[Update]) -> String {
        updates
            .iter()
            .fold("{".to_owned(), |text, update| format!("{text} {};", self.update(update)))
            + " }"
    }

    fn update(self, update: &Update) -> String {
        match update {
            Update::Clock(clock, value) => {
                format!("{} = {}", self.name('x', *clock), self.sum(value, true))
            }
            Update::Counter(counter, value) if value.len() == 1 => {
                format!("{} = {}", self.name('n', *counter), self.sum(value, false))
            }
            Update::Counter(counter, value) => {
                format!(
                    "{} = ({}) % {COUNTER_END}",
                    self.name('n', *counter),
                    self.sum(value, false)
                )
            }
            Update::Flag(value) => format!("flag = {}", self.condition(value)),
            Update::Mode(value) => format!(
                "{} = if {} {{ Switch::On }} else {{ Switch::Off }}",
                self.mode(),
                self.condition(value)
            ),
            Update::ClockAt(index, value) => {
                format!("{} = {}", self.picked('x', *index), self.sum(value, true))
            }
            Update::CounterAt(index, value) => {
                format!("{} = {}", self.picked('n', *index), self.quantity(*value))
            }
            Update::Swap(a, b) => {
                let (a, b) = (self.name('n', *a), self.name('n', *b));
                format!("let kept = {a}; {a} = {b}; {b} = kept")
            }
            Update::Push(value) => {
                format!("if q.len() < {CAPACITY} {{ q.push({}); }}", self.quantity(*value))
            }
            Update::Pop(counter) => {
                format!("if !q.is_empty() {{ {} = q.pop(); }}", self.name('n', *counter))
            }
            Update::If(test, [then, otherwise]) => format!(
                "if {} {} else {}",
                self.condition(test),
                self.block(then),
                self.block(otherwise)
            ),
            Update::Repeat(counter, block) => {
                format!("for round in 0..{} {}", self.name('n', *counter), self.block(block))
            }
            Update::Call(block) => format!("{}()", function_with(&self.block(block))),
        }
    }

    fn condition(self, condition: &Condition) -> String {
        match condition {
            Condition::Flag => "flag".into(),
            Condition::Mode => format!("{} == Switch::On", self.mode()),
            Condition::At(automaton, at) => {
                format!("{}::{}", self.name('A', *automaton), self.name('L', *at))
            }
            Condition::Not(operand) => format!("!({})", self.condition(operand)),
            Condition::And(both) => {
                format!("({} && {})", self.condition(&both[0]), self.condition(&both[1]))
            }
            Condition::Or(both) => {
                format!("({} || {})", self.condition(&both[0]), self.condition(&both[1]))
            }
            Condition::Compare(left, op, right) => {
                let timed = !condition.is_discrete();
                let op = ["<", "<=", "==", "!=", ">=", ">"][*op as usize];
                format!("{} {op} {}", self.sum(left, timed), self.sum(right, timed))
            }
        }
    }

    /// In a `timed` sum, numbers and counters are durations.
    pub fn sum(self, sum: &Sum, timed: bool) -> String {
        let (above, below) = self.scale;
        let unit = if timed { format!("({above}/{below}) * ") } else { String::new() };
        let parts = sum.iter().map(|(weight, quantity)| match *quantity {
            Quantity::One => format!("{unit}{weight}"),
            other if !timed && *weight == 1 => self.quantity(other),
            other if other.is_discrete() => format!("{unit}{weight} * {}", self.quantity(other)),
            other => format!("{weight} * {}", self.quantity(other)),
        });
        parts.reduce(|text, part| text + " + " + &part).unwrap_or("0".into())
    }

    fn quantity(self, quantity: Quantity) -> String {
        let counter = |counter| self.name('n', counter);
        match quantity {
            Quantity::One => "1".into(),
            Quantity::Clock(clock) => self.name('x', clock),
            Quantity::Param(param) => self.param(param),
            Quantity::Counter(own) => counter(own),
            Quantity::ClockAt(index) => self.picked('x', index),
            Quantity::CounterAt(index) => self.picked('n', index),
            Quantity::ScaledClock(own, clock) => {
                format!("{} * {}", counter(own), self.name('x', clock))
            }
            Quantity::ScaledParam(own, param) => {
                format!("{} * {}", self.param(param), counter(own))
            }
            Quantity::Next(own) => format!("next({})", counter(own)),
            Quantity::Total => "total()".into(),
            Quantity::QueueLength => "q.len()".into(),
            Quantity::Front => "front()".into(),
        }
    }
}

/// The name of the function that has this body.
fn function_with(body: &str) -> String {
    format!("f{:x}", BuildHasherDefault::<DefaultHasher>::new().hash_one(body))
}

/// An edge that lacks one never fires, and the product refuses it.
fn has_a_partner(network: &Network, own: usize, edge: &Edge) -> bool {
    let others = network.automata.iter().enumerate().filter(|(at, _)| *at != own);
    match (edge.action.map(|action| network.actions[action]), edge.sends) {
        (None | Some(ActionKind::Joint), _) | (Some(ActionKind::Broadcast), true) => true,
        _ => others
            .flat_map(|(_, automaton)| &automaton.edges)
            .any(|other| other.action == edge.action && other.sends != edge.sends),
    }
}
