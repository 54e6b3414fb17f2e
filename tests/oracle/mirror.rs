//! Mirror images of automata, for networks that are symmetric or very nearly so.

use crate::network::*;

/// What changes places. Clocks 0 and 1 always do, and so do the first and the last automaton.
#[derive(Clone, Copy)]
pub struct Mirror {
    pub last_automaton: usize,
    /// Actions 0 and 1.
    pub actions: bool,
    /// Counters 0 and 1.
    pub counters: bool,
    /// The numbers 1 and 2 where a counter is given or compared with them, as the identities of
    /// processes are.
    pub identities: bool,
}

fn swap<T: PartialEq + Copy>(item: &mut T, [a, b]: [T; 2], applies: bool) {
    if applies && (*item == a || *item == b) {
        *item = if *item == a { b } else { a };
    }
}

impl Mirror {
    pub fn automaton(self, automaton: &Automaton) -> Automaton {
        let mut image = automaton.clone();
        for location in &mut image.locations {
            location.invariant.iter_mut().for_each(|condition| self.condition(condition));
            location.rates.iter_mut().for_each(|(clock, _)| swap(clock, [0, 1], true));
        }
        for edge in &mut image.edges {
            swap(&mut edge.action, [Some(0), Some(1)], self.actions);
            edge.guard.iter_mut().for_each(|condition| self.condition(condition));
            edge.updates.iter_mut().for_each(|update| self.update(update));
        }
        image
    }

    /// Makes an automaton its own image, but for its rates.
    pub fn complete(self, automaton: &mut Automaton) {
        let image = self.automaton(automaton);
        automaton.edges.extend(image.edges);
        for (own, image) in automaton.locations.iter_mut().zip(image.locations) {
            own.invariant.extend(image.invariant);
        }
    }

    pub fn condition(self, condition: &mut Condition) {
        match condition {
            Condition::Compare(left, _, right) => {
                let is_discrete = matches!(left[..], [(1, Quantity::Counter(_))]);
                self.sum(left, false);
                self.sum(right, is_discrete);
            }
            Condition::At(automaton, _) => swap(automaton, [0, self.last_automaton], true),
            Condition::Flag | Condition::Mode => {}
            Condition::Not(operand) => self.condition(operand),
            Condition::And(both) | Condition::Or(both) => {
                both.iter_mut().for_each(|operand| self.condition(operand))
            }
        }
    }

    fn update(self, update: &mut Update) {
        match update {
            Update::Clock(clock, value) => {
                swap(clock, [0, 1], true);
                self.sum(value, false);
            }
            Update::Counter(counter, value) => {
                self.counter(counter);
                self.sum(value, true);
            }
            Update::Flag(value) | Update::Mode(value) => self.condition(value),
            Update::ClockAt(index, value) => {
                self.counter(&mut index.counter);
                self.sum(value, false);
            }
            Update::CounterAt(index, value) => {
                self.counter(&mut index.counter);
                self.quantity(value);
            }
            Update::Swap(a, b) => [a, b].into_iter().for_each(|counter| self.counter(counter)),
            Update::Push(value) => self.quantity(value),
            Update::Pop(counter) => self.counter(counter),
            Update::If(test, blocks) => {
                self.condition(test);
                blocks.iter_mut().flatten().for_each(|update| self.update(update));
            }
            Update::Repeat(counter, block) => {
                self.counter(counter);
                block.iter_mut().for_each(|update| self.update(update));
            }
            Update::Call(block) => block.iter_mut().for_each(|update| self.update(update)),
        }
    }

    fn sum(self, sum: &mut Sum, is_discrete: bool) {
        if let [(number, Quantity::One)] = &mut sum[..] {
            swap(number, [1, 2], self.identities && is_discrete);
        }
        sum.iter_mut().for_each(|(_, quantity)| self.quantity(quantity));
    }

    fn quantity(self, quantity: &mut Quantity) {
        use Quantity::*;
        if let Clock(clock) | ScaledClock(_, clock) = quantity {
            swap(clock, [0, 1], true);
        }
        match quantity {
            Counter(counter)
            | Next(counter)
            | ScaledClock(counter, _)
            | ScaledParam(counter, _) => self.counter(counter),
            ClockAt(index) | CounterAt(index) => self.counter(&mut index.counter),
            One | Clock(_) | Param(_) | Total | QueueLength | Front => {}
        }
    }

    fn counter(self, counter: &mut usize) {
        swap(counter, [0, 1], self.counters);
    }
}
