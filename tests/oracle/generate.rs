//! Seeded random networks.
//!
//! Each network draws its own set of features, and most draw few. A feature such as a stopwatch
//! switches reductions off, so networks that had everything would leave those untested.

use fastrand::Rng;

use crate::mirror::Mirror;
use crate::network::Quantity::{Clock, Counter, One, Param};
use crate::network::*;

/// The class that a network must belong to.
#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Any,
    LowerUpper,
    OneClock,
    /// Under each valuation a plain timed automaton, which has a region graph.
    Regions,
}

pub fn generate(seed: u64, class: Class) -> Network {
    let mut rng = Rng::with_seed(seed);
    let (any, not_lu) = (class == Class::Any, class != Class::LowerUpper);
    let mut draw = |allowed: bool, percent: u8| allowed && rng.u8(0..100) < percent;
    // The classes are promised only where each variable has a range.
    let files = draw(any || class == Class::Regions, 20);
    let rivals = draw(class != Class::OneClock, if files { 35 } else { 6 });
    let prompt = draw(!rivals, if class == Class::Regions { 25 } else { 10 });
    let tasks = draw(!prompt && class != Class::OneClock, if any { 45 } else { 12 });
    let twins = rivals || draw(class != Class::OneClock, if tasks { 35 } else { 10 });
    let features = Features {
        cycles: draw(
            true,
            if prompt {
                20
            } else if any {
                55
            } else {
                90
            },
        ),
        strict: draw(true, 60),
        urgent: draw(true, 30),
        weights: draw(true, 25),
        choices: draw(!files, 30),
        location_tests: draw(!files, 25),
        counters_in_constraints: draw(true, 30),
        assignments: draw(true, 25),
        ranges: draw(true, 40),
        assumptions: draw(not_lu, 20),
        free_clocks: draw(not_lu, if twins { 5 } else { 15 }),
        reads_time: draw(any, if twins { 5 } else { 20 }),
        stopwatches: draw(any, 15),
        rates: draw(any, 10),
        diagonals: draw(any, 15),
        distant: tasks || draw(!prompt, if class == Class::Regions { 15 } else { 60 }),
        clocked_targets: draw(!files && (any || class == Class::Regions), 25),
        twins,
        messages: draw(!files && !rivals, 35),
        data: files || rivals || draw(true, 30),
        files,
        rivals,
        prompt,
        tasks,
    };
    let clocks = if class == Class::OneClock { 1 } else { rng.usize(1..=MAX_CLOCKS) };
    let clocks = clocks.max(if features.twins || features.reads_time || tasks { 2 } else { 1 });
    let automata = rng.choice([1, 1, 2, 2, 3]).unwrap().max(1 + usize::from(tasks));
    let sizes = (0..automata).map(|_| rng.usize(2 + usize::from(tasks)..=4)).collect();
    let kind = if features.messages {
        rng.choice([ActionKind::Broadcast, ActionKind::Channel]).unwrap()
    } else {
        ActionKind::Joint
    };
    let mut actions = vec![kind; rng.usize(usize::from(features.messages || rivals)..=2)];
    if features.messages && rng.u8(0..4) == 0 {
        actions.push(ActionKind::Joint);
    }
    let generator = Generator {
        class,
        clocks,
        resettable: if clocks > 1 && (features.reads_time || rng.u8(0..4) == 0) {
            clocks - 1
        } else {
            clocks
        },
        params: rng.choice([1, 2, 2, MAX_PARAMS]).unwrap(),
        counters: if rivals { 2 } else { rng.usize(usize::from(features.data)..=2) },
        flag: rng.u8(0..3) == 0,
        actions,
        sizes,
        features,
        rng,
    };
    generator.network()
}

struct Features {
    cycles: bool,
    strict: bool,
    urgent: bool,
    /// Coefficients other than 1, and sums of parameters.
    weights: bool,
    /// `||`, `!=` and `!` over clocks.
    choices: bool,
    location_tests: bool,
    counters_in_constraints: bool,
    /// Clocks given something other than 0.
    assignments: bool,
    ranges: bool,
    assumptions: bool,
    free_clocks: bool,
    /// The edges into the target compare a parameter with a clock that is never reset.
    reads_time: bool,
    stopwatches: bool,
    rates: bool,
    diagonals: bool,
    /// The target asks something of every automaton, and the first must go round a cycle.
    distant: bool,
    clocked_targets: bool,
    /// The last automaton is a mirror image of the first.
    twins: bool,
    /// Channels or broadcasts.
    messages: bool,
    /// Indices and weights that read counters, an enum, a queue, branches, loops and functions.
    data: bool,
    /// It is written as IMITATOR's files.
    files: bool,
    /// The twins hand on their own values in one joint step, so that their order shows.
    rivals: bool,
    /// Every location bounds the wait, often in two ways, so that there is a worst time.
    prompt: bool,
    /// Several automata each wait on a clock of their own, and seldom block each other. So their
    /// steps interleave in many orders, and discrete states are met again.
    tasks: bool,
}

struct Generator {
    rng: Rng,
    class: Class,
    features: Features,
    clocks: usize,
    /// Clocks from this one on are never assigned or stopped.
    resettable: usize,
    params: usize,
    counters: usize,
    flag: bool,
    actions: Vec<ActionKind>,
    /// How many locations each automaton has.
    sizes: Vec<usize>,
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(0..100) < percent
    }

    fn pick<T, const N: usize>(&mut self, options: [T; N]) -> T {
        self.rng.choice(options).unwrap()
    }

    fn network(mut self) -> Network {
        if self.features.twins {
            let kept = self.pick([1, 1, 2]);
            self.sizes.truncate(kept);
            self.sizes.push(self.sizes[0]);
        }
        let mut automata: Vec<_> = (0..self.sizes.len()).map(|at| self.automaton(at)).collect();
        let goal = self.sizes[0] - 1;
        let mut target = Condition::At(0, goal);
        if self.features.rivals {
            target = Condition::And(Box::new([target, self.contest(&mut automata[0])]));
        }
        if self.features.twins {
            target = self.make_twins(&mut automata, target);
        } else if self.chance(35) {
            let both = Box::new([target, self.test(true)]);
            target = if self.chance(80) { Condition::And(both) } else { Condition::Or(both) };
        }
        if self.features.distant && !self.features.twins {
            let laps = self.laps(&mut automata[0]);
            let ends =
                self.sizes.iter().enumerate().skip(1).map(|(at, size)| Condition::At(at, size - 1));
            target =
                ends.chain(laps).fold(target, |all, part| Condition::And(Box::new([all, part])));
        }
        let mut params: Vec<_> = (0..self.params).map(|_| self.range()).collect();
        if self.features.reads_time {
            let own = params.len() < MAX_PARAMS && self.chance(80);
            if own {
                params.push(Range::NOT_NEGATIVE);
            }
            let time = Clock(self.clocks - 1);
            let op = self.pick([Op::Eq, Op::Eq, Op::Ge]);
            let arrival =
                Condition::Compare(vec![(1, Param(params.len() - 1))], op, vec![(1, time)]);
            let entering =
                automata[0].edges.iter_mut().filter(|edge| edge.to == goal && !self.listens(edge));
            entering.for_each(|edge| edge.guard.push(arrival.clone()));
        }
        let language = if self.features.files {
            Language::Imitator {
                container: self.pick([Container::Queue, Container::Stack, Container::List]),
                has_array: !self.features.rivals && self.chance(40),
            }
        } else {
            Language::Own
        };
        let first = i64::from(!self.features.twins || self.chance(20));
        Network {
            language,
            clocks: (0..self.clocks).map(|clock| self.clock_start(clock)).collect(),
            params,
            counters: (0..self.counters).map(|_| self.pick([0, 0, first])).collect(),
            flag: self.chance(20),
            actions: self.actions.clone(),
            has_data: self.features.data,
            assumptions: self.features.assumptions.then(|| self.assumption()).into_iter().collect(),
            automata,
            target: self.clocked(target),
            trigger: self.trigger(),
            term: self.term(language),
        }
    }

    fn term(&mut self, language: Language) -> Sum {
        let mut term = vec![(self.pick([1, 1, 1, 2, -1, 0]), self.clock())];
        if self.chance(30) {
            term.push((self.pick([1, -1]), self.param()));
        }
        // The term is written in our own syntax, where brackets pick a member of a family.
        let has_array = matches!(language, Language::Imitator { has_array: true, .. });
        if self.counters > 0 && !has_array && self.chance(40) {
            term.push((self.pick([2, -1]), self.counter()));
        }
        term
    }

    fn trigger(&mut self) -> Condition {
        let automaton = self.rng.usize(0..self.sizes.len());
        let at = Condition::At(automaton, self.rng.usize(0..self.sizes[automaton]));
        let states =
            if self.chance(25) { Condition::And(Box::new([at, self.test(true)])) } else { at };
        self.clocked(states)
    }

    /// Perhaps adds a comparison of a clock to a set of states.
    fn clocked(&mut self, states: Condition) -> Condition {
        if !self.features.clocked_targets || self.chance(25) {
            return states;
        }
        let op = self.pick([Op::Ge, Op::Ge, Op::Gt, Op::Le, Op::Eq, Op::Ne]);
        let both = Box::new([states, self.constraint(op)]);
        if self.chance(80) { Condition::And(both) } else { Condition::Or(both) }
    }

    /// Lets one twin set its own counter, and then both hand theirs on in a joint step. Gives a
    /// test of whose value has come through.
    fn contest(&mut self, automaton: &mut Automaton) -> Condition {
        let is_one = |quantity| Condition::Compare(vec![(1, quantity)], Op::Eq, vec![(1, One)]);
        let not = |condition| Condition::Not(Box::new(condition));
        let edge =
            |to, action, guard, updates| Edge { from: 0, to, action, sends: false, guard, updates };
        let push = Update::Push(Counter(0));
        let handing = self.pick([
            push.clone(),
            push.clone(),
            Update::Call(vec![push]),
            Update::Flag(is_one(Counter(0))),
        ]);
        let reading = match handing {
            Update::Flag(_) => Vec::new(),
            _ => vec![Update::Flag(is_one(Quantity::Front))],
        };
        let claim = vec![Update::Counter(0, vec![(1, One)]), Update::Mode(not(Condition::Mode))];
        let last = automaton.locations.len() - 1;
        automaton.edges.retain(|edge| edge.from > 0 && edge.to > 0 && edge.action != Some(0));
        automaton.edges.extend([
            edge(0, None, vec![not(Condition::Mode)], claim),
            edge(1, Some(0), vec![Condition::Mode], vec![handing]),
            Edge { from: 1, ..edge(last, None, Vec::new(), reading) },
        ]);
        self.pick([Condition::Flag, not(Condition::Flag)])
    }

    /// Gives a target that is most often symmetric too.
    fn make_twins(&mut self, automata: &mut [Automaton], target: Condition) -> Condition {
        let rivals = self.features.rivals;
        let mirror = Mirror {
            last_automaton: automata.len() - 1,
            actions: !rivals && matches!(self.actions[..], [a, b, ..] if a == b) && self.chance(70),
            counters: rivals || (self.counters == 2 && self.chance(40)),
            identities: !rivals && self.chance(if self.features.tasks { 20 } else { 50 }),
        };
        automata[mirror.last_automaton] = mirror.automaton(&automata[0]);
        if automata.len() == 3 && self.chance(80) {
            mirror.complete(&mut automata[1]);
        }
        let mut both = Box::new([target.clone(), target.clone()]);
        mirror.condition(&mut both[1]);
        self.pick([
            if self.features.tasks { Condition::And(both.clone()) } else { target },
            Condition::And(both.clone()),
            Condition::And(both.clone()),
            Condition::Or(both),
        ])
    }

    /// Adds an edge back to the start that counts the laps, and gives the test for the last lap.
    fn laps(&mut self, automaton: &mut Automaton) -> Option<Condition> {
        if self.counters == 0 || !self.features.cycles {
            return None;
        }
        let last = automaton.locations.len() - 1;
        let back = automaton.edges.push_mut(self.edge((last, 0)));
        back.updates.push(Update::Clock(0, Vec::new()));
        back.updates.push(Update::Counter(0, vec![(1, Counter(0)), (1, One)]));
        Some(Condition::Compare(vec![(1, Counter(0))], Op::Eq, vec![(COUNTER_END - 1, One)]))
    }

    fn range(&mut self) -> Range {
        if !self.features.ranges || self.chance(25) {
            return Range::NOT_NEGATIVE;
        }
        let min = self.pick([Some(0), Some(0), Some(1), Some(2), Some(-2), None]);
        Range { min, max: self.pick([Some(2), Some(3), Some(5), Some(5), None]) }
    }

    fn clock_start(&mut self, clock: usize) -> Range {
        let has_regions = self.class == Class::Regions;
        if !self.features.free_clocks || self.chance(40) || (has_regions && clock > 0) {
            return Range::ZERO;
        }
        let (min, max) =
            self.pick([(Some(0), None), (Some(0), Some(2)), (Some(1), Some(1)), (None, None)]);
        Range { min: min.or(has_regions.then_some(-1)), max }
    }

    fn assumption(&mut self) -> Condition {
        let mut left = vec![(1, self.param())];
        if self.features.free_clocks && self.chance(40) {
            left.push((-1, self.clock()));
        } else if self.chance(60) {
            left.push((self.pick([1, -1, -2]), Param(self.params - 1)));
        }
        let op = self.pick([Op::Lt, Op::Le, Op::Le, Op::Ge, Op::Gt, Op::Eq]);
        // A sum that cancels out would be a plain mistake, which the check refuses.
        left.dedup_by_key(|(_, quantity)| *quantity);
        Condition::Compare(left, op, vec![(self.rng.i64(0..4), One)])
    }

    fn automaton(&mut self, index: usize) -> Automaton {
        let size = self.sizes[index];
        let mut locations: Vec<_> = (0..size).map(|_| self.location(index)).collect();
        let mut hops: Vec<_> = (1..size).map(|to| (to - 1, to)).collect();
        for _ in 0..self.rng.usize(usize::from(self.features.cycles)..=3) {
            let from = self.rng.usize(0..size - usize::from(!self.features.cycles));
            let first = if self.features.cycles { 0 } else { from + 1 };
            hops.push((from, self.rng.usize(first..size)));
        }
        let mut edges: Vec<_> = hops.into_iter().map(|hop| self.edge(hop)).collect();
        if self.features.tasks {
            self.make_task(index % self.resettable, &mut locations, &mut edges);
        }
        Automaton { locations, edges }
    }

    /// Replaces most invariants and guards by bounds on one clock, which most edges then reset.
    fn make_task(&mut self, clock: usize, locations: &mut [Location], edges: &mut [Edge]) {
        let bound = |this: &mut Self, op, constants: std::ops::RangeInclusive<i64>| {
            let mut right = vec![(this.rng.i64(constants), One)];
            if this.chance(30) {
                right.extend(this.bound(op));
            }
            Condition::Compare(vec![(1, Clock(clock))], op, right)
        };
        for location in locations {
            if self.chance(85) {
                location.invariant =
                    Vec::from_iter(self.chance(70).then(|| bound(self, Op::Le, 2..=4)));
            }
        }
        for edge in edges {
            if self.chance(80) && !self.listens(edge) {
                let op = self.pick([Op::Ge, Op::Ge, Op::Ge, Op::Eq]);
                edge.guard = vec![bound(self, op, 0..=2)];
                edge.action.take_if(|_| !self.features.messages && self.chance(70));
                edge.updates.retain(|update| !matches!(update, Update::Clock(..)));
                if self.chance(70) {
                    edge.updates.push(Update::Clock(clock, Vec::new()));
                }
            }
        }
    }

    fn location(&mut self, automaton: usize) -> Location {
        let mut location =
            Location { urgent: self.features.urgent && self.chance(25), ..Location::default() };
        // Where time may pass for ever, hardly anything is inevitable.
        let percents = match self.class {
            _ if self.features.prompt => [100, 70],
            Class::Regions => [80, 18],
            _ => [45, 10],
        };
        for percent in percents {
            if self.chance(percent) {
                let op =
                    self.pick([Op::Le, Op::Le, Op::Le, Op::Le, Op::Le, Op::Le, Op::Le, Op::Ge]);
                location.invariant.push(self.constraint(op));
            }
        }
        if self.chance(if self.features.data { 8 } else { 4 }) {
            location.invariant.push(self.test(self.features.location_tests));
        }
        // Rates come from one automaton, so that they never clash. Stops agree anyway.
        let clock = self.rng.usize(0..self.resettable);
        if self.features.rates {
            if automaton == 0 && !self.features.twins && self.chance(50) {
                location.rates.push((clock, self.pick([0, 2, 3, -1, -1])));
            }
        } else if self.features.stopwatches && self.chance(40) {
            location.rates.push((clock, 0));
        }
        location
    }

    fn edge(&mut self, (from, to): (usize, usize)) -> Edge {
        let percent = if self.features.messages {
            55
        } else if self.features.prompt {
            10
        } else {
            35
        };
        let action = self.rng.choice(0..self.actions.len()).filter(|_| self.chance(percent));
        let sends = self.chance(50);
        let conditions = if self.features.prompt { [0, 0, 0, 0, 1, 1] } else { [0, 1, 1, 1, 1, 2] };
        let guard = (0..self.pick(conditions)).map(|_| self.guard()).collect();
        let updates = (0..self.pick([0, 1, 1, 2, 2, 3])).map(|_| self.update()).collect();
        let mut edge = Edge { from, to, action, sends, guard, updates };
        if self.listens(&edge) {
            edge.guard.retain(Condition::is_discrete);
        }
        edge
    }

    fn listens(&self, edge: &Edge) -> bool {
        !edge.sends
            && edge.action.is_some_and(|action| self.actions[action] == ActionKind::Broadcast)
    }

    fn guard(&mut self) -> Condition {
        if self.features.choices && self.chance(30) {
            if self.class != Class::LowerUpper && self.chance(50) {
                return if self.chance(50) {
                    self.constraint(Op::Ne)
                } else {
                    Condition::Not(Box::new(self.guard()))
                };
            }
            return Condition::Or(Box::new([self.guard(), self.guard()]));
        }
        if (self.counters > 0 || self.flag || self.features.location_tests) && self.chance(25) {
            return self.test(self.features.location_tests);
        }
        let op = self.pick([Op::Ge, Op::Ge, Op::Ge, Op::Le, Op::Le, Op::Eq]);
        self.constraint(op)
    }

    /// A condition on the discrete state.
    fn test(&mut self, locations: bool) -> Condition {
        let test = if self.with_data(15) {
            Condition::Mode
        } else if self.counters > 0 && self.chance(60) {
            let op = self.pick([Op::Lt, Op::Eq, Op::Eq, Op::Ne, Op::Ge]);
            Condition::Compare(
                vec![(1, self.counter())],
                op,
                vec![(self.rng.i64(1..COUNTER_END), One)],
            )
        } else if locations && !(self.flag && self.chance(50)) {
            let automaton = self.rng.usize(0..self.sizes.len());
            Condition::At(automaton, self.rng.usize(0..self.sizes[automaton]))
        } else {
            Condition::Flag
        };
        if self.chance(35) { Condition::Not(Box::new(test)) } else { test }
    }

    fn constraint(&mut self, op: Op) -> Condition {
        let mut left = vec![(self.weight(), self.compared_clock())];
        if self.features.diagonals && self.chance(35) {
            left.push((self.pick([-1, -1, -1, 1]), self.clock()));
        } else if op != Op::Eq && self.chance(5) {
            left = vec![(self.rng.i64(1..4), One)];
        }
        let mut right = Vec::new();
        for percent in [60, if self.features.weights { 20 } else { 0 }] {
            if self.chance(percent) {
                right.extend(self.bound(op));
            }
        }
        if self.features.counters_in_constraints && self.counters > 0 && self.chance(40) {
            right.push((self.pick([1, 2, -1]), self.counter()));
        }
        if right.is_empty() || self.chance(30) {
            right.push((self.rng.i64(if right.is_empty() { 0 } else { -2 }..=4), One));
        }
        let op = match op {
            Op::Le if self.features.strict && self.chance(35) => Op::Lt,
            Op::Ge if self.features.strict && self.chance(35) => Op::Gt,
            other => other,
        };
        Condition::Compare(left, op, right)
    }

    /// A parameter for the right side of `op`. In an L/U network the even ones are lower bounds.
    fn bound(&mut self, op: Op) -> Option<(i64, Quantity)> {
        let param = self.rng.usize(0..self.params);
        let weight = self.weight();
        let weight = if self.features.weights && self.chance(20) { -weight } else { weight };
        let is_lower = (op == Op::Ge) == (weight > 0);
        let fits = op != Op::Eq && is_lower == param.is_multiple_of(2);
        let param = if !self.features.files && self.with_data(30) {
            Quantity::ScaledParam(self.any_counter(), param)
        } else {
            Param(param)
        };
        (self.class != Class::LowerUpper || fits).then_some((weight, param))
    }

    fn with_data(&mut self, percent: u8) -> bool {
        // Whatever tells the rivals apart, or may fail in a guard, rules their symmetry out.
        self.features.data && self.chance(if self.features.rivals { percent / 10 } else { percent })
    }

    fn block(&mut self) -> Vec<Update> {
        (0..self.pick([0, 1, 1, 2])).map(|_| self.update()).collect()
    }

    fn statement(&mut self) -> Update {
        let locations = self.features.location_tests;
        match self.rng.u8(0..10) {
            0 => Update::Mode(self.test(locations)),
            1 => Update::CounterAt(self.index(self.counters), self.counter()),
            2 => Update::Swap(0, self.counters - 1),
            3 | 4 => Update::Push(self.counter()),
            5 => Update::Pop(self.any_counter()),
            6 | 7 => Update::If(self.test(locations), [self.block(), self.block()]),
            8 => Update::Repeat(self.any_counter(), self.block()),
            _ => Update::Call(self.block()),
        }
    }

    fn update(&mut self) -> Update {
        if self.with_data(45) {
            return self.statement();
        }
        if self.counters > 0 && self.chance(35) {
            let counter = self.rng.usize(0..self.counters);
            let other = self.counter();
            let constant = self.rng.i64(0..COUNTER_END);
            let step = vec![(1, Counter(counter)), (1, One)];
            return Update::Counter(
                counter,
                self.pick([step.clone(), step, vec![(constant, One)], vec![(1, other)]]),
            );
        }
        if self.flag && self.chance(25) {
            return Update::Flag(self.test(self.features.location_tests));
        }
        let mut value = Vec::new();
        if self.features.assignments && self.chance(50) {
            value.push((
                self.rng.i64(if self.class == Class::LowerUpper { 0 } else { -1 }..=2),
                One,
            ));
            match self.rng.u8(0..5) {
                _ if self.class == Class::LowerUpper => {}
                0 => value.push((1, self.param())),
                1 | 2 if self.counters > 0 => value.push((1, self.counter())),
                2.. if self.class == Class::Any => value.push((self.weight(), self.clock())),
                _ => {}
            }
        }
        if self.with_data(30) {
            return Update::ClockAt(self.index(self.resettable), value);
        }
        Update::Clock(self.rng.usize(0..self.resettable), value)
    }

    fn weight(&mut self) -> i64 {
        if self.features.weights { self.pick([1, 1, 2, 3]) } else { 1 }
    }

    fn clock(&mut self) -> Quantity {
        Clock(self.rng.usize(0..self.clocks))
    }

    fn param(&mut self) -> Quantity {
        Param(self.rng.usize(0..self.params))
    }

    fn compared_clock(&mut self) -> Quantity {
        match !self.features.files && self.with_data(35) {
            true if self.chance(70) => Quantity::ClockAt(self.index(self.clocks)),
            true => Quantity::ScaledClock(self.any_counter(), self.rng.usize(0..self.clocks)),
            false => self.clock(),
        }
    }

    /// A counter, or something else that has a value of that range.
    fn counter(&mut self) -> Quantity {
        let (counter, index) = (self.any_counter(), self.index(self.counters));
        if self.with_data(50) {
            self.pick([
                Quantity::CounterAt(index),
                Quantity::Next(counter),
                Quantity::Total,
                Quantity::QueueLength,
                Quantity::Front,
            ])
        } else {
            Counter(counter)
        }
    }

    fn any_counter(&mut self) -> usize {
        self.rng.usize(0..self.counters)
    }

    fn index(&mut self, modulus: usize) -> Index {
        Index { counter: self.any_counter(), modulus }
    }
}
