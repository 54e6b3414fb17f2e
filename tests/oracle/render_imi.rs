//! A generated network as IMITATOR's files, which alone have containers, arrays and `while`.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::network::*;
use crate::render::Style;

/// The model, a property with the target and the trigger, and the term in the syntax of `pta!`.
pub fn files(network: &Network, style: Style) -> (String, String, String) {
    let Language::Imitator { container, has_array } = network.language else { unreachable!() };
    let mut writer = Writer { network, style, container, has_array, functions: BTreeMap::new() };
    let automata: String = (0..network.automata.len()).map(|at| writer.automaton(at)).collect();
    let model = format!("{}{automata}{}end", writer.declarations(), writer.init());
    let [target, trigger] = [&network.target, &network.trigger].map(|own| writer.condition(own));
    let term = writer.sum(&network.term, true).replace("rational_of_int", "");
    (model, format!("property := #synth CycleThrough({target}, {trigger});"), term)
}

struct Writer<'a> {
    network: &'a Network,
    style: Style,
    container: Container,
    has_array: bool,
    /// The number of the function that has each body. One calls only those with lesser numbers.
    functions: BTreeMap<String, usize>,
}

impl Writer<'_> {
    fn kind(&self) -> &'static str {
        ["queue", "stack", "list"][self.container as usize]
    }

    fn declarations(&self) -> String {
        let (Network { clocks, params, counters, .. }, kind) = (self.network, self.kind());
        let mut text = format!("var flag, mode : bool; q : int {kind};\n");
        (0..clocks.len()).for_each(|index| _ = writeln!(text, "x{index} : clock;"));
        (0..params.len())
            .for_each(|at| _ = writeln!(text, "{} : parameter;", self.style.param(at)));
        if self.has_array {
            _ = writeln!(text, "n : int array({});", counters.len());
        } else {
            (0..counters.len()).for_each(|index| _ = writeln!(text, "n{index} : int;"));
        }
        let front = if self.container == Container::List {
            "list_hd".into()
        } else {
            format!("{kind}_top")
        };
        let all: String =
            (0..counters.len()).map(|at| format!(" + {}", self.counter(at))).collect();
        let picked = if self.has_array {
            "return n[i]".into()
        } else {
            format!(
                "var own : int = n0; if i = 1 then own := {} end return own",
                self.counter(counters.len() - 1)
            )
        };
        _ = write!(
            text,
            "fn next(i : int) : int begin return mod(i + 1, {COUNTER_END}) end
             fn front() : int begin
                 var item : int = 0; if not({kind}_is_empty(q)) then item := {front}(q) end return item
             end
             fn total() : int begin return mod(0{all}, {COUNTER_END}) end
             fn picked(i : int) : int begin {picked} end\n"
        );
        if self.container != Container::List {
            _ = writeln!(
                text,
                "fn put(item : int, own : int {kind}) : void begin {kind}_push(item, own); end"
            );
        }
        let mut functions: Vec<_> = self.functions.iter().map(|(body, at)| (at, body)).collect();
        functions.sort();
        for (number, body) in functions {
            _ = writeln!(text, "fn f{number}() : void begin {body} end");
        }
        text
    }

    fn init(&self) -> String {
        let Network { clocks, params, counters, automata, flag, assumptions, .. } = self.network;
        let empty = if self.container == Container::List { "[]" } else { "" };
        let flag = if *flag { "True" } else { "False" };
        let mut text = format!(
            "init := {{ discrete = flag := {flag}, mode := False, q := {}({empty})",
            self.kind()
        );
        (0..automata.len()).for_each(|index| _ = write!(text, ", loc[A{index}] := L0"));
        if self.has_array {
            _ = write!(text, ", n := {counters:?}");
        } else {
            counters
                .iter()
                .enumerate()
                .for_each(|(at, value)| _ = write!(text, ", n{at} := {value}"));
        }
        text += "; continuous = True";
        let clocks = clocks.iter().enumerate().map(|(at, range)| (Quantity::Clock(at), range));
        let params = params.iter().enumerate().map(|(at, range)| (Quantity::Param(at), range));
        for (real, Range { min, max }) in clocks.chain(params) {
            let ends =
                if min == max { vec![(Op::Eq, min)] } else { vec![(Op::Ge, min), (Op::Le, max)] };
            for (op, end) in ends.into_iter().filter_map(|(op, end)| Some((op, (*end)?))) {
                let bound = Condition::Compare(vec![(1, real)], op, vec![(end, Quantity::One)]);
                _ = write!(text, " & {}", self.condition(&bound));
            }
        }
        format!("{text} & {}; }}\n", self.conjunction(assumptions))
    }

    fn automaton(&mut self, own: usize) -> String {
        let Automaton { locations, edges } = &self.network.automata[own];
        let is_used = |action: &usize| edges.iter().any(|edge| edge.action == Some(*action));
        let actions = (0..self.network.actions.len()).filter(is_used).map(|at| format!("a{at}"));
        let actions = actions.collect::<Vec<_>>().join(", ");
        let mut text = format!("automaton A{own} actions: {actions};\n");
        for (index, Location { urgent, invariant, rates }) in locations.iter().enumerate() {
            let urgent = if *urgent { "urgent " } else { "" };
            _ = write!(text, "{urgent}loc L{index}: invariant {}", self.conjunction(invariant));
            rates.iter().for_each(|(clock, rate)| _ = write!(text, " flow {{x{clock}' = {rate}}}"));
            for Edge { to, action, guard, updates, .. } in
                edges.iter().filter(|own| own.from == index)
            {
                let sync = action.map_or(String::new(), |action| format!("sync a{action}"));
                let guard = self.conjunction(guard);
                let updates = self.block(updates, 0);
                _ = write!(text, "\n  when {guard} {sync} do {{ {updates} }} goto L{to};");
            }
            text += "\n";
        }
        text + "end\n"
    }

    /// Locals are named after the `depth` of their blocks and their places there.
    fn block(&mut self, updates: &[Update], depth: usize) -> String {
        let statement = |(at, update)| self.update(update, &format!("v{depth}_{at}"), depth + 1);
        updates.iter().enumerate().map(statement).collect::<Vec<_>>().join(" ")
    }

    fn update(&mut self, update: &Update, local: &str, depth: usize) -> String {
        let kind = self.kind();
        match update {
            Update::Clock(clock, value) => format!("x{clock} := {};", self.sum(value, true)),
            Update::Counter(counter, value) if value.len() == 1 => {
                format!("{} := {};", self.counter(*counter), self.sum(value, false))
            }
            Update::Counter(counter, value) => {
                format!(
                    "{} := mod({}, {COUNTER_END});",
                    self.counter(*counter),
                    self.sum(value, false)
                )
            }
            Update::Flag(value) => format!("flag := {};", self.condition(value)),
            Update::Mode(value) => format!("mode := {};", self.condition(value)),
            Update::ClockAt(index, value) => {
                let value = self.sum(value, true);
                self.by_cases(*index, |clock| format!("x{clock} := {value};"))
            }
            Update::CounterAt(index, value) if self.has_array => format!(
                "var {local} : int array({}) = n; {local}[{}] := {};",
                self.network.counters.len(),
                self.index(*index),
                self.quantity(*value)
            ),
            Update::CounterAt(index, value) => {
                self.by_cases(*index, |counter| format!("n{counter} := {};", self.quantity(*value)))
            }
            Update::Swap(a, b) => {
                let (a, b) = (self.counter(*a), self.counter(*b));
                format!("var {local} : int = {a}; {a} := {b}; {b} := {local};")
            }
            Update::Push(value) => {
                let item = self.quantity(*value);
                let push = match (self.container, depth % 2) {
                    (Container::List, _) => format!("q := list_cons({item}, q);"),
                    (_, 0) => format!("put({item}, q);"),
                    _ => format!("{kind}_push({item}, q);"),
                };
                format!("if {kind}_length(q) < {CAPACITY} then {push} end")
            }
            Update::Pop(counter) => {
                let pop = match self.container {
                    Container::List => "list_hd(q); q := list_tl(q);".into(),
                    _ => format!("{kind}_pop(q);"),
                };
                format!("if not({kind}_is_empty(q)) then {} := {pop} end", self.counter(*counter))
            }
            Update::If(test, blocks) => {
                let [then, otherwise] = blocks.each_ref().map(|block| self.block(block, depth));
                format!("if {} then {then} else {otherwise} end", self.condition(test))
            }
            Update::Repeat(counter, block) => {
                let times = self.counter(*counter);
                let block = self.block(block, depth);
                match counter {
                    0 => format!("for {local} from 1 to {times} do {block} done"),
                    _ => format!(
                        "var {local} : int = {times}; while {local} > 0 do {local} := {local} - 1; {block} done"
                    ),
                }
            }
            Update::Call(block) => {
                let body = self.block(block, depth);
                let next = self.functions.len();
                format!("f{}();", self.functions.entry(body).or_insert(next))
            }
        }
    }

    /// Nested branches, one for each value of an index.
    fn by_cases(&self, index: Index, statement: impl Fn(usize) -> String) -> String {
        (1..index.modulus).fold(statement(0), |others, value| {
            format!(
                "if {} = {value} then {} else {others} end",
                self.index(index),
                statement(value)
            )
        })
    }

    fn conjunction(&self, conditions: &[Condition]) -> String {
        conditions.iter().fold("True".into(), |all, own| format!("{all} & {}", self.condition(own)))
    }

    fn condition(&self, condition: &Condition) -> String {
        match condition {
            Condition::Flag => "flag".into(),
            Condition::Mode => "mode".into(),
            Condition::At(automaton, at) => format!("loc[A{automaton}] = L{at}"),
            Condition::Not(operand) => format!("not({})", self.condition(operand)),
            Condition::And(both) => {
                format!("({} & {})", self.condition(&both[0]), self.condition(&both[1]))
            }
            Condition::Or(both) => {
                format!("({} or {})", self.condition(&both[0]), self.condition(&both[1]))
            }
            Condition::Compare(left, op, right) => {
                let timed = !condition.is_discrete();
                let op = ["<", "<=", "=", "<>", ">=", ">"][*op as usize];
                let comparison =
                    format!("{} {op} {}", self.sum(left, timed), self.sum(right, timed));
                if timed { comparison } else { format!("({comparison})") }
            }
        }
    }

    /// In a `timed` sum, numbers and counters are durations.
    fn sum(&self, sum: &Sum, timed: bool) -> String {
        let (above, below) = self.style.scale;
        let parts = sum.iter().map(|(weight, quantity)| match *quantity {
            Quantity::One if timed => format!("{}/{below}", weight * above),
            Quantity::One => weight.to_string(),
            other if timed && other.is_discrete() => {
                format!("{}/{below} * rational_of_int({})", weight * above, self.quantity(other))
            }
            other if *weight == 1 => self.quantity(other),
            other => format!("{weight} * {}", self.quantity(other)),
        });
        parts.reduce(|text, part| text + " + " + &part).unwrap_or("0".into())
    }

    fn counter(&self, counter: usize) -> String {
        if self.has_array { format!("n[{counter}]") } else { format!("n{counter}") }
    }

    fn index(&self, Index { counter, modulus }: Index) -> String {
        format!("mod({}, {modulus})", self.counter(counter))
    }

    fn quantity(&self, quantity: Quantity) -> String {
        match quantity {
            Quantity::One => "1".into(),
            Quantity::Clock(clock) => format!("x{clock}"),
            Quantity::Param(param) => self.style.param(param),
            Quantity::Counter(counter) => self.counter(counter),
            Quantity::CounterAt(index) => format!("picked({})", self.index(index)),
            Quantity::Next(counter) => format!("next({})", self.counter(counter)),
            Quantity::Total => "total()".into(),
            Quantity::QueueLength => format!("{}_length(q)", self.kind()),
            Quantity::Front => "front()".into(),
            Quantity::ClockAt(_) | Quantity::ScaledClock(..) | Quantity::ScaledParam(..) => {
                unreachable!("the files have no such constraint")
            }
        }
    }
}
