//! A generated network as text for the builder.

use pta_core::model::builder::{AutomatonBuilder, Builder, new_builder};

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
        if self.reversed { format!("{kind}_{}", 9 - index) } else { format!("{kind}{index}") }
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
        for action in 0..network.actions {
            model.action(self.name('a', action));
        }
        for assumption in &network.assumptions {
            model.assume(self.condition(assumption));
        }
        // In a joint step the automata update in the order declared.
        let mut edges = network.automata.iter().flat_map(|automaton| &automaton.edges);
        let is_free = edges.all(|edge| edge.action.is_none() || edge.updates.is_empty());
        for (index, automaton) in
            (Style { reversed: self.reversed && is_free, ..self }).ordered(&network.automata)
        {
            model.automaton(self.name('A', index), |builder| self.automaton(builder, automaton));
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

    fn automaton(self, builder: &mut AutomatonBuilder<'_>, automaton: &Automaton) {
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
        for (_, Edge { from, to, action, guard, updates }) in self.ordered(&automaton.edges) {
            let mut edge = builder.edge(self.name('L', *from), self.name('L', *to));
            if let Some(action) = action {
                edge.on(self.name('a', *action));
            }
            for (_, condition) in self.ordered(guard) {
                edge.when(self.condition(condition));
            }
            for update in updates {
                edge.update(self.update(update));
            }
        }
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
        }
    }

    fn condition(self, condition: &Condition) -> String {
        match condition {
            Condition::Flag => "flag".into(),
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
                let is_real = |(_, it): &(i64, Quantity)| {
                    matches!(it, Quantity::Clock(_) | Quantity::Param(_))
                };
                let timed = left.iter().chain(right).any(is_real);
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
            Quantity::Counter(counter) if !timed && *weight == 1 => self.name('n', counter),
            Quantity::One => format!("{unit}{weight}"),
            Quantity::Counter(counter) => format!("{unit}{weight} * {}", self.name('n', counter)),
            Quantity::Clock(clock) => format!("{weight} * {}", self.name('x', clock)),
            Quantity::Param(param) => format!("{weight} * {}", self.param(param)),
        });
        parts.reduce(|text, part| text + " + " + &part).unwrap_or("0".into())
    }
}
