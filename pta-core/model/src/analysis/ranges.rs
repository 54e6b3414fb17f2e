//! The values that each variable can take, by interval analysis (Cousot and Cousot, 1977).
//!
//! One interval for each variable holds in every reachable state. It starts as the initial value
//! and grows by what each edge assigns under its guard. An end that keeps moving is put at the end
//! of the type, and then pulled in again as far as the guards show.

use rustc_hash::FxHashMap;

use crate::interrupt::checkpoint;
use crate::network::{
    ActionId, Arithmetic, AutomatonId, Comparison, Edge, Effects, Expr, IdVec, Network, Side,
    Update, VarId, VarType, Write,
};
use crate::number::Number;

/// The rounds before an end that still moves is given up, the most rounds, and the rounds that
/// pull ends in again.
const WIDEN_AFTER: usize = 3;
const MAX_PASSES: usize = 32;
const NARROWING_ROUNDS: usize = 3;

/// The numbers between two ends, both included. `None` is no end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Interval {
    /// The least value.
    pub low: Option<Number>,
    /// The greatest value.
    pub high: Option<Number>,
}

impl Interval {
    /// The values of a type.
    pub fn of_type(ty: VarType) -> Interval {
        let (low, high) = ty.range().map(|(low, high)| (low.into(), high.into())).unzip();
        Interval { low, high }
    }

    /// The numbers from `low` to `high`.
    pub fn between(low: Number, high: Number) -> Interval {
        Interval { low: Some(low), high: Some(high) }
    }

    /// Whether it holds all of `other`.
    pub fn includes(&self, other: &Interval) -> bool {
        self.hull(other) == *self
    }

    fn point(value: &Number) -> Interval {
        Interval::between(value.clone(), value.clone())
    }

    /// Both ends, if it has them.
    pub fn ends(&self) -> Option<(&Number, &Number)> {
        self.low.as_ref().zip(self.high.as_ref())
    }

    fn hull(&self, other: &Interval) -> Interval {
        let high = self.high.clone().zip(other.high.clone()).map(|(a, b)| a.max(b));
        Interval { low: self.low.clone().min(other.low.clone()), high }
    }

    fn meet(&self, other: &Interval) -> Option<Interval> {
        let high = self.high.iter().chain(&other.high).min().cloned();
        let both = Interval { low: self.low.clone().max(other.low.clone()), high };
        both.ends().is_none_or(|(low, high)| low <= high).then_some(both)
    }

    fn applied(&self, operator: Arithmetic, other: &Interval) -> Interval {
        let end =
            |a: &Option<Number>, b: &Option<Number>| operator.apply(a.as_ref()?, b.as_ref()?).ok();
        let corners = || {
            let all = [&self.low, &self.high].map(|a| [&other.low, &other.high].map(|b| end(a, b)));
            let all = all.into_iter().flatten().collect::<Option<Vec<_>>>().unwrap_or_default();
            Interval { low: all.iter().min().cloned(), high: all.iter().max().cloned() }
        };
        let within = |bound: &Interval, less: &Number| {
            let size = bound.ends().map(|(low, high)| low.abs().max(high.abs()) - less);
            Interval { low: size.as_ref().map(|size| -size), high: size }
        };
        let may_be_zero = other.includes(&Interval::point(&Number::ZERO));
        match operator {
            Arithmetic::Add => {
                Interval { low: end(&self.low, &other.low), high: end(&self.high, &other.high) }
            }
            Arithmetic::Sub => {
                Interval { low: end(&self.low, &other.high), high: end(&self.high, &other.low) }
            }
            Arithmetic::Div if may_be_zero => Interval::default(),
            Arithmetic::Quotient if may_be_zero => within(self, &Number::ZERO),
            Arithmetic::Mul | Arithmetic::Div | Arithmetic::Quotient => corners(),
            // It has the sign of the dividend.
            Arithmetic::Remainder => {
                let signs = self.hull(&Interval::point(&Number::ZERO));
                within(other, &Number::ONE).meet(&signs).unwrap_or(signs)
            }
        }
    }
}

/// An interval for each variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranges(IdVec<VarId, Interval>);

impl Ranges {
    /// The ranges of the types.
    pub fn declared(network: &Network) -> Ranges {
        Ranges(network.vars.map(|var| Interval::of_type(var.ty)))
    }

    /// Ranges that no run leaves.
    pub fn inferred(network: &Network) -> Ranges {
        let declared = Ranges::declared(network);
        let writers = first_writers(network);
        // A container changes in place, and the number that stands for it has no useful range.
        let start = Ranges(network.vars.map(|var| {
            if var.ty.is_scalar() { Interval::point(&var.initial) } else { Interval::default() }
        }));
        let after_a_step = |ranges: &Ranges| {
            let mut next = start.clone();
            for (id, automaton) in network.automata.entries() {
                for edge in &automaton.edges {
                    let writer = |var| writers.get(&(edge.action?, var));
                    let is_overwritten = |var| {
                        writer(var).is_some_and(|first| match edge.side {
                            Side::Equal => *first < id,
                            Side::Sends => false,
                            Side::Receives => true,
                        })
                    };
                    ranges.follow(network, edge, is_overwritten, &mut next);
                }
            }
            next
        };
        let mut ranges = start.clone();
        for round in 0..MAX_PASSES {
            let next = after_a_step(&ranges);
            let mut is_stable = true;
            for (var, next) in next.0.entries() {
                let (old, all) = (&mut ranges.0[var], &declared.0[var]);
                let mut new = old.hull(next);
                is_stable &= new == *old;
                if round >= WIDEN_AFTER {
                    new.low = if new.low == old.low { new.low } else { all.low.clone() };
                    new.high = if new.high == old.high { new.high } else { all.high.clone() };
                }
                *old = new;
            }
            if is_stable {
                return (0..NARROWING_ROUNDS).fold(ranges, |ranges, _| after_a_step(&ranges));
            }
        }
        declared
    }

    /// The range of a variable.
    pub fn of(&self, var: VarId) -> &Interval {
        &self.0[var]
    }

    /// The values that an expression can have.
    pub fn values(&self, expr: &Expr) -> Interval {
        Known { ranges: self, narrowed: Vec::new() }.values(expr)
    }

    /// False only if the tests cannot all hold.
    pub fn allow<'a>(&self, network: &Network, tests: impl IntoIterator<Item = &'a Expr>) -> bool {
        let mut known = Known { ranges: self, narrowed: Vec::new() };
        tests.into_iter().all(|test| known.assume(network, test, true))
    }

    /// Widens `next` by what an edge assigns. A variable that `is_overwritten` may have changed
    /// since the guard was tested.
    fn follow(
        &self,
        network: &Network,
        edge: &Edge,
        is_overwritten: impl Fn(VarId) -> bool,
        next: &mut Ranges,
    ) {
        for case in &edge.guard {
            checkpoint(1 + edge.updates.len());
            let mut known = Known { ranges: self, narrowed: Vec::new() };
            if !case.tests.iter().all(|test| known.assume(network, test, true)) {
                continue;
            }
            known.narrowed.retain(|(var, _)| !is_overwritten(*var));
            known.run(network, &edge.updates, next);
        }
    }
}

/// For each action and variable, the first automaton that assigns the variable on that action.
fn first_writers(network: &Network) -> FxHashMap<(ActionId, VarId), AutomatonId> {
    let mut writers = FxHashMap::default();
    for (id, automaton) in network.automata.entries() {
        for edge in &automaton.edges {
            for write in Effects::of(&edge.updates).writes {
                if let (Some(action), Write::Var(var, _)) = (edge.action, write) {
                    writers.entry((action, var)).or_insert(id);
                }
            }
        }
    }
    writers
}

/// The ranges at one place, where tests and updates have told more of some variables.
#[derive(Clone)]
struct Known<'a> {
    ranges: &'a Ranges,
    /// The last entry for a variable counts.
    narrowed: Vec<(VarId, Interval)>,
}

impl Known<'_> {
    fn values(&self, expr: &Expr) -> Interval {
        match expr {
            Expr::Number(value) => Interval::point(value),
            Expr::Bool(value) => Interval::point(&i64::from(*value).into()),
            Expr::Var(var) => {
                let narrowed = self.narrowed.iter().rfind(|(own, _)| own == var);
                narrowed.map_or(self.ranges.of(*var), |(_, values)| values).clone()
            }
            Expr::Arithmetic(operator, sides) => {
                self.values(&sides[0]).applied(*operator, &self.values(&sides[1]))
            }
            Expr::Local(_) | Expr::Builtin(..) => Interval::default(),
            Expr::Select(choice) => choice
                .options
                .iter()
                .map(|option| self.values(option))
                .reduce(|a, b| a.hull(&b))
                .unwrap_or_default(),
            // Only what is stored is held to the range of an `int`.
            Expr::Call(function, _) => function
                .result
                .filter(|ty| *ty != VarType::Int)
                .map(Interval::of_type)
                .unwrap_or_default(),
            Expr::At(..) | Expr::Not(_) | Expr::All(_) | Expr::Any(_) | Expr::Compare(..) => {
                Interval::of_type(VarType::Bool)
            }
        }
    }

    /// Widens `next` by every value that a block stores, even for a moment. So the ranges hold in
    /// the middle of a step too, and to forget what was narrowed is always safe.
    fn run(&mut self, network: &Network, updates: &[Update], next: &mut Ranges) {
        let store = |known: &Known<'_>, var: VarId, value: &Expr, next: &mut Ranges| {
            let values = known.values(value).meet(&Interval::of_type(network.vars[var].ty))?;
            next.0[var] = next.0[var].hull(&values);
            Some(values)
        };
        for update in updates {
            let writes = Effects::of(std::slice::from_ref(update)).writes;
            let before = self.clone();
            self.narrowed.retain(|(var, _)| {
                !writes.iter().any(|write| write.cell() == crate::network::Cell::Var(*var))
            });
            match update {
                Update::Var(var, value) if writes.len() == 1 => {
                    match store(&before, *var, value, next) {
                        Some(values) => self.narrowed.push((*var, values)),
                        None => return,
                    }
                }
                Update::Select(choice)
                    if let Some((condition, then, otherwise)) = choice.as_branching() =>
                {
                    for (wanted, block) in [(true, then), (false, otherwise)] {
                        let mut branch = before.clone();
                        if branch.assume(network, condition, wanted) {
                            branch.run(network, block, next);
                        }
                    }
                }
                _ => {
                    for write in writes {
                        if let Write::Var(var, value) = write {
                            store(self, var, value, next);
                        }
                    }
                }
            }
        }
    }

    /// Narrows the ranges to where a test has the `wanted` value. False if that is nowhere.
    fn assume(&mut self, network: &Network, test: &Expr, wanted: bool) -> bool {
        match test {
            Expr::Not(operand) => self.assume(network, operand, !wanted),
            Expr::All(operands) | Expr::Any(operands) => {
                if matches!(test, Expr::All(_)) == wanted {
                    operands.iter().all(|operand| self.assume(network, operand, wanted))
                } else {
                    operands.iter().any(|operand| self.clone().assume(network, operand, wanted))
                }
            }
            Expr::Compare(comparison, sides) => {
                let comparison = if wanted { *comparison } else { comparison.negated() };
                let [left, right] = &**sides;
                self.bound(network, left, comparison, right)
                    && self.bound(network, right, comparison.mirrored(), left)
            }
            _ => self.bound(network, test, Comparison::Eq, &Expr::Bool(wanted)),
        }
    }

    /// Narrows `side`, if it is a variable, to where it compares so with `other`.
    fn bound(&mut self, network: &Network, side: &Expr, how: Comparison, other: &Expr) -> bool {
        let (own, Interval { low, high }) = (self.values(side), self.values(other));
        let holds_one = &|var| network.vars[var].ty != VarType::Rational;
        let gap = Number::from(i64::from(side.is_whole(holds_one) && other.is_whole(holds_one)));
        let (below, above) = (|end: Number| end - &gap, |end: Number| end + &gap);
        let allowed = match how {
            Comparison::Lt => Interval { low: None, high: high.map(below) },
            Comparison::Le => Interval { low: None, high },
            Comparison::Eq => Interval { low, high },
            Comparison::Ge => Interval { low, high: None },
            Comparison::Gt => Interval { low: low.map(above), high: None },
            Comparison::Ne if low != high => Interval::default(),
            Comparison::Ne => Interval {
                low: low.filter(|end| own.low.as_ref() == Some(end)).map(above),
                high: high.filter(|end| own.high.as_ref() == Some(end)).map(below),
            },
        };
        let Some(values) = own.meet(&allowed) else { return false };
        if let Expr::Var(var) = side {
            self.narrowed.push((*var, values));
        }
        true
    }
}

impl Expr {
    /// Whether its value is sure to be an integer, given which variables hold one.
    pub(super) fn is_whole(&self, holds_one: &dyn Fn(VarId) -> bool) -> bool {
        let all = || self.operands().iter().all(|operand| operand.is_whole(holds_one));
        match self {
            Expr::Number(value) => value.is_integer(),
            Expr::Var(var) => holds_one(*var),
            Expr::Arithmetic(operator, _) => *operator != Arithmetic::Div && all(),
            Expr::Select(_) => all(),
            Expr::Local(_) | Expr::Builtin(..) => false,
            Expr::Call(function, _) => function.result != Some(VarType::Rational),
            Expr::Bool(_)
            | Expr::At(..)
            | Expr::Not(_)
            | Expr::All(_)
            | Expr::Any(_)
            | Expr::Compare(..) => true,
        }
    }
}
