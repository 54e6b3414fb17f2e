//! What the discrete state decides: the value of a test, the steps, and what their updates do.

use std::cmp::Ordering;

use crate::network::*;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Discrete {
    pub locations: Vec<usize>,
    pub counters: Vec<i64>,
    pub queue: Vec<i64>,
    flag: bool,
    mode: bool,
    /// Whether the newest item of the queue is its front.
    is_stack: bool,
}

/// What a [`Quantity`] is a multiple of, in one discrete state.
#[derive(Clone, Copy)]
pub enum Unit {
    One,
    Clock(usize),
    Param(usize),
}

pub type Resolved = Vec<(i64, Unit)>;
/// Automata with their edges, in the order in which they update.
pub type Step<'a> = Vec<(usize, &'a Edge)>;

impl Op {
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Op::Lt => order.is_lt(),
            Op::Le => order.is_le(),
            Op::Eq => order.is_eq(),
            Op::Ne => order.is_ne(),
            Op::Ge => order.is_ge(),
            Op::Gt => order.is_gt(),
        }
    }
}

impl Discrete {
    pub fn index(&self, index: Index) -> usize {
        self.counters[index.counter] as usize % index.modulus
    }

    fn quantity(&self, quantity: Quantity) -> (i64, Unit) {
        let counters = &self.counters;
        match quantity {
            Quantity::One => (1, Unit::One),
            Quantity::Clock(clock) => (1, Unit::Clock(clock)),
            Quantity::Param(param) => (1, Unit::Param(param)),
            Quantity::ClockAt(index) => (1, Unit::Clock(self.index(index))),
            Quantity::ScaledClock(counter, clock) => (counters[counter], Unit::Clock(clock)),
            Quantity::ScaledParam(counter, param) => (counters[counter], Unit::Param(param)),
            Quantity::Counter(counter) => (counters[counter], Unit::One),
            Quantity::CounterAt(index) => (counters[self.index(index)], Unit::One),
            Quantity::Next(counter) => ((counters[counter] + 1) % COUNTER_END, Unit::One),
            Quantity::Total => (counters.iter().sum::<i64>() % COUNTER_END, Unit::One),
            Quantity::QueueLength => (self.queue.len() as i64, Unit::One),
            Quantity::Front => (self.queue.first().copied().unwrap_or(0), Unit::One),
        }
    }

    pub fn resolve<'s>(&'s self, sum: &'s Sum) -> impl Iterator<Item = (i64, Unit)> + 's {
        sum.iter().map(|(weight, quantity)| {
            let (factor, unit) = self.quantity(*quantity);
            (weight * factor, unit)
        })
    }

    /// The value of a discrete sum.
    fn number(&self, sum: &Sum) -> i64 {
        self.resolve(sum).map(|(value, _)| value).sum()
    }

    /// Whether a discrete condition holds.
    pub fn passes(&self, test: &Condition) -> bool {
        match test {
            Condition::Flag => self.flag,
            Condition::Mode => self.mode,
            Condition::At(automaton, location) => self.locations[*automaton] == *location,
            Condition::Not(operand) => !self.passes(operand),
            Condition::And(both) => both.iter().all(|operand| self.passes(operand)),
            Condition::Or(both) => both.iter().any(|operand| self.passes(operand)),
            Condition::Compare(left, op, right) => {
                op.accepts(self.number(left).cmp(&self.number(right)))
            }
        }
    }

    /// The state after a step, and its assignments to clocks in their order.
    pub fn after(&self, step: &Step<'_>) -> (Discrete, Vec<(usize, Resolved)>) {
        let mut next = self.clone();
        let mut assignments = Vec::new();
        step.iter().for_each(|(_, edge)| next.run(&edge.updates, &mut assignments));
        step.iter().for_each(|(automaton, edge)| next.locations[*automaton] = edge.to);
        (next, assignments)
    }

    fn run(&mut self, updates: &[Update], assignments: &mut Vec<(usize, Resolved)>) {
        for update in updates {
            match update {
                Update::Clock(clock, value) => {
                    assignments.push((*clock, self.resolve(value).collect()))
                }
                Update::ClockAt(index, value) => {
                    assignments.push((self.index(*index), self.resolve(value).collect()))
                }
                Update::Counter(counter, value) => {
                    self.counters[*counter] = self.number(value) % COUNTER_END
                }
                Update::CounterAt(index, value) => {
                    let counter = self.index(*index);
                    self.counters[counter] = self.quantity(*value).0;
                }
                Update::Flag(value) => self.flag = self.passes(value),
                Update::Mode(value) => self.mode = self.passes(value),
                Update::Swap(a, b) => self.counters.swap(*a, *b),
                Update::Push(value) if self.queue.len() < CAPACITY => {
                    let place = if self.is_stack { 0 } else { self.queue.len() };
                    self.queue.insert(place, self.quantity(*value).0)
                }
                Update::Pop(counter) if !self.queue.is_empty() => {
                    self.counters[*counter] = self.queue.remove(0)
                }
                Update::Push(_) | Update::Pop(_) => {}
                Update::If(test, blocks) => {
                    self.run(&blocks[usize::from(!self.passes(test))], assignments)
                }
                Update::Repeat(counter, block) => {
                    (0..self.counters[*counter]).for_each(|_| self.run(block, assignments))
                }
                Update::Call(block) => self.run(block, assignments),
            }
        }
    }
}

impl Network {
    pub fn start(&self) -> Discrete {
        let locations = vec![0; self.automata.len()];
        let counters = self.counters.clone();
        let is_stack = matches!(self.language, Language::Imitator { container, .. } if container != Container::Queue);
        Discrete { locations, counters, queue: Vec::new(), flag: self.flag, mode: false, is_stack }
    }

    /// Enough states for each quantity to take every value that it can, alone or with another.
    pub fn data_states(&self) -> Vec<Discrete> {
        let queues = [&[][..], &[0], &[1], &[2], &[0, 0], &[1, 0], &[2, 0]];
        let with_queue = |queue: &&[i64]| Discrete { queue: queue.to_vec(), ..self.start() };
        let mut all: Vec<_> =
            queues[..if self.has_data { queues.len() } else { 1 }].iter().map(with_queue).collect();
        for counter in 0..self.counters.len() {
            all = (0..COUNTER_END)
                .flat_map(|value| {
                    all.iter().cloned().map(move |mut state| {
                        state.counters[counter] = value;
                        state
                    })
                })
                .collect();
        }
        all
    }

    pub fn current<'a>(
        &'a self,
        state: &'a Discrete,
    ) -> impl Iterator<Item = &'a Location> + Clone {
        self.automata.iter().zip(&state.locations).map(|(automaton, at)| &automaton.locations[*at])
    }

    /// Every choice of edges that leave the current locations and make up a step.
    pub fn steps(&self, state: &Discrete) -> Vec<Step<'_>> {
        let all = || 0..self.automata.len();
        let leaving = |at: usize, action, wanted: &dyn Fn(&Edge) -> bool| -> Step<'_> {
            let edges = self.automata[at].edges.iter();
            let own = edges.filter(|edge| {
                edge.from == state.locations[at] && edge.action == action && wanted(edge)
            });
            own.map(|edge| (at, edge)).collect()
        };
        let mut teams: Vec<Vec<Step<'_>>> =
            all().map(|at| vec![leaving(at, None, &|_| true)]).collect();
        for (action, kind) in self.actions.iter().enumerate().map(|(at, kind)| (Some(at), kind)) {
            if *kind == ActionKind::Joint {
                let members = all()
                    .filter(|at| self.automata[*at].edges.iter().any(|edge| edge.action == action));
                teams.push(members.map(|at| leaving(at, action, &|_| true)).collect());
                continue;
            }
            for sender in all() {
                let sending = leaving(sender, action, &|it| it.sends);
                let others = all().filter(|at| *at != sender);
                if *kind == ActionKind::Channel {
                    teams.extend(
                        others
                            .map(|at| vec![sending.clone(), leaving(at, action, &|it| !it.sends)]),
                    );
                } else {
                    let hears = |edge: &Edge| {
                        !edge.sends && edge.guard.iter().all(|condition| state.passes(condition))
                    };
                    let hearers = others
                        .map(|at| leaving(at, action, &hears))
                        .filter(|edges| !edges.is_empty());
                    teams.push([sending].into_iter().chain(hearers).collect());
                }
            }
        }
        teams.iter().filter(|team| !team.is_empty()).flat_map(|team| choices(team)).collect()
    }
}

/// Each way to take one edge from every list.
fn choices<'a>(team: &[Step<'a>]) -> Vec<Step<'a>> {
    team.iter().fold(vec![Vec::new()], |steps, edges| {
        steps
            .iter()
            .flat_map(|step| edges.iter().map(move |edge| [&step[..], &[*edge]].concat()))
            .collect()
    })
}
