//! The one evaluator: the values of expressions, and what statements do to a discrete state.

use std::borrow::Cow;

use super::value::{Items, Value, check_live_items};
use super::{
    Builtin, ClockId, Discrete, EvalError, Expr, Function, IdVec, Label, Linear, Local, Real,
    Selection, Update, Var, VarId, VarType,
};
use crate::interrupt::checkpoint;
use crate::number::Number;

/// The most rounds that the loops of one edge, or of one condition, may take together.
const MAX_ROUNDS: i64 = 1_000_000;

/// The most rounds of `while` loops, and items that built-in functions go through, in one step.
const MAX_WORK: usize = 100_000_000;

/// A [`Linear`] in one discrete state.
#[derive(Clone, Debug)]
pub struct Affine<'a> {
    /// The weights, none twice and none zero.
    pub weights: Cow<'a, [(Real, Number)]>,
    /// The rest.
    pub offset: Number,
}

/// What statements act on.
pub struct Executor<'m, 'a> {
    /// The state whose variables they change.
    pub state: &'m mut Discrete,
    /// The declarations of those.
    pub vars: &'a IdVec<VarId, Var>,
    /// If given, only the assignments to these variables are carried out.
    pub relevant: Option<&'a IdVec<VarId, bool>>,
    /// Gets each assignment to a clock, in order.
    pub assign: &'m mut dyn FnMut(ClockId, Affine<'a>),
}

enum Access<'e, 'm, 'a> {
    Reading(&'e Discrete),
    Writing(&'e mut Executor<'m, 'a>),
}

struct Machine<'e, 'm, 'a> {
    access: Access<'e, 'm, 'a>,
    locals: Vec<Value>,
    /// The variables whose containers are in use, and so may differ from those in the state.
    open: Vec<(VarId, Items)>,
    /// Where the locals of the current call start.
    base: usize,
    rounds: i64,
    work: usize,
}

type Evaluated<T> = Result<T, EvalError>;

impl Expr {
    /// The value in a state.
    #[inline]
    pub fn value(&self, state: &Discrete) -> Evaluated<Number> {
        Machine::new(Access::Reading(state)).value(self)
    }

    /// Whether a Boolean expression is true in a state.
    #[inline]
    pub fn holds(&self, state: &Discrete) -> Evaluated<bool> {
        Machine::new(Access::Reading(state)).holds(self)
    }

    /// The value of an expression that reads no state, before it is stored as a number.
    pub(crate) fn closed_value(&self) -> Evaluated<Value> {
        Machine::new(Access::Reading(&Discrete::default())).shared(self)
    }
}

impl Linear {
    /// The term in a state.
    #[inline]
    pub fn at(&self, state: &Discrete) -> Evaluated<Affine<'_>> {
        Machine::new(Access::Reading(state)).affine(self)
    }
}

impl<'a> Executor<'_, 'a> {
    /// Runs the statements of the edges of one step. An error comes with the position of its edge.
    #[inline]
    pub fn run(
        &mut self,
        edges: impl Iterator<Item = &'a [Update]>,
    ) -> Result<(), (usize, EvalError)> {
        let mut machine = Machine::new(Access::Writing(self));
        let mut last = 0;
        for (at, updates) in edges.enumerate().filter(|(_, updates)| !updates.is_empty()) {
            (last, machine.rounds) = (at, 0);
            machine.run(updates).map_err(|error| (at, error))?;
        }
        while let Some((var, items)) = machine.open.pop() {
            let container = Value::Container(items);
            let executor = machine.executor();
            let stored = container.clone().into_number().map_err(|error| (last, error))?;
            // An item may have been set through another name, of a wider type.
            let Var { name, ty, .. } = &executor.vars[var];
            if let Some(item) = container.misfit(*ty) {
                return out_of_bounds(format!("`{name}`, of the type `{ty}`, cannot hold {item}"))
                    .map_err(|error| (last, error));
            }
            executor.state.values[var] = stored;
        }
        Ok(())
    }
}

#[cold]
fn out_of_bounds<T>(cause: String) -> Evaluated<T> {
    Err(EvalError::OutOfBounds(cause.into()))
}

impl<'e, 'm, 'a> Machine<'e, 'm, 'a> {
    #[inline]
    fn new(access: Access<'e, 'm, 'a>) -> Self {
        Machine { access, locals: Vec::new(), open: Vec::new(), base: 0, rounds: 0, work: 0 }
    }

    #[inline]
    fn state(&self) -> &Discrete {
        match &self.access {
            Access::Reading(state) => state,
            Access::Writing(executor) => executor.state,
        }
    }

    #[inline]
    fn executor(&mut self) -> &mut Executor<'m, 'a> {
        match &mut self.access {
            Access::Reading(_) => unreachable!("the check lets no condition change anything"),
            Access::Writing(executor) => executor,
        }
    }

    #[inline]
    fn value(&mut self, expr: &'a Expr) -> Evaluated<Number> {
        match expr {
            Expr::Number(value) => Ok(value.clone()),
            Expr::Var(var) => Ok(self.state().values[*var].clone()),

            Expr::Arithmetic(operator, sides) => {
                operator.apply(&self.value(&sides[0])?, &self.value(&sides[1])?)
            }
            Expr::Select(choice) => self.chosen(choice).and_then(|option| self.value(option)),
            Expr::Local(_) | Expr::Call(..) | Expr::Builtin(..) => self.shared(expr)?.into_number(),
            Expr::Bool(_)
            | Expr::At(..)
            | Expr::Not(_)
            | Expr::All(_)
            | Expr::Any(_)
            | Expr::Compare(..) => Ok(i64::from(self.holds(expr)?).into()),
        }
    }

    #[inline]
    fn holds(&mut self, expr: &'a Expr) -> Evaluated<bool> {
        Ok(match expr {
            Expr::Bool(value) => *value,
            Expr::At(automaton, location) => self.state().locations[*automaton] == *location,
            Expr::Not(operand) => !self.holds(operand)?,
            Expr::All(operands) => !self.some_is(operands, false)?,
            Expr::Any(operands) => self.some_is(operands, true)?,
            Expr::Compare(comparison, sides) => {
                comparison.accepts(self.value(&sides[0])?.cmp(&self.value(&sides[1])?))
            }
            Expr::Number(_)
            | Expr::Var(_)
            | Expr::Local(_)
            | Expr::Arithmetic(..)
            | Expr::Select(_)
            | Expr::Call(..)
            | Expr::Builtin(..) => !self.value(expr)?.is_zero(),
        })
    }

    /// A value that may be a container.
    #[inline]
    fn shared(&mut self, expr: &'a Expr) -> Evaluated<Value> {
        match expr {
            Expr::Local(local) => Ok(self.locals[self.base + local.slot].clone()),
            Expr::Call(function, arguments) => self.call(function, arguments),
            Expr::Builtin(call, arguments) => self.builtin(call, arguments),
            _ => self.value(expr).map(Value::Scalar),
        }
    }

    fn builtin(
        &mut self,
        (builtin, name): &(Builtin, Label),
        arguments: &'a [Expr],
    ) -> Evaluated<Value> {
        if let (Builtin::Open, [Expr::Var(var)]) = (builtin, arguments) {
            let known =
                self.open.iter().find(|(own, _)| own == var).map(|(_, items)| items.clone());
            let items = known.unwrap_or_else(|| {
                let items = Value::Scalar(self.state().values[*var].clone()).into_items();
                self.open.push_mut((*var, items)).1.clone()
            });
            return check_live_items().map(|()| Value::Container(items));
        }
        let values =
            arguments.iter().map(|argument| self.shared(argument)).collect::<Evaluated<_>>()?;
        let (result, work) = builtin.apply(&name.0, values)?;
        check_live_items()?;
        self.spend(work).map(|()| result)
    }

    fn spend(&mut self, work: usize) -> Evaluated<()> {
        checkpoint(1 + work / 16);
        self.work += work;
        if self.work > MAX_WORK {
            return Err(EvalError::Endless(MAX_WORK));
        }
        Ok(())
    }

    #[inline]
    fn some_is(&mut self, operands: &'a [Expr], wanted: bool) -> Evaluated<bool> {
        for operand in operands {
            if self.holds(operand)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn chosen<T>(&mut self, choice: &'a Selection<T>) -> Evaluated<&'a T> {
        let mut position = 0;
        for index in &choice.indices {
            let value = self.value(&index.value)?;
            let first = index.first;
            let last = index.last;
            let Some(whole) = value.to_i64().filter(|whole| (first..=last).contains(whole)) else {
                let family = choice.picking.0.as_ref().expect("a condition is 0 or 1");
                return out_of_bounds(format!(
                    "the index {value} of `{family}` is outside its range {first}..={last}"
                ));
            };
            position = position * (last - first + 1) + whole - first;
        }
        Ok(&choice.options[position as usize])
    }

    #[inline]
    fn call(&mut self, function: &'a Function, arguments: &'a [Expr]) -> Evaluated<Value> {
        checkpoint(1);
        let base = self.locals.len();
        for argument in arguments {
            let value = self.shared(argument)?;
            self.locals.push(value);
        }
        self.locals.push(Value::ZERO);
        let caller = std::mem::replace(&mut self.base, base);
        self.run(&function.body)?;
        let result = self.locals.swap_remove(base + arguments.len());
        self.locals.truncate(base);
        self.base = caller;
        match result {
            // As from a negative power.
            Value::Scalar(value)
                if function.result == Some(VarType::Int) && !value.denom().is_one() =>
            {
                out_of_bounds(format!("a function of the type `int` gives {value}"))
            }
            result => Ok(result),
        }
    }

    #[inline]
    fn affine(&mut self, term: &'a Linear) -> Evaluated<Affine<'a>> {
        let mut weights = Cow::Borrowed(&term.weights[..]);
        for (real, weight) in &term.varying {
            let weight = self.value(weight)?;
            if !weight.is_zero() {
                weights.to_mut().push((*real, weight));
            }
        }
        Ok(Affine { weights, offset: self.value(&term.offset)? })
    }

    #[inline]
    fn run(&mut self, updates: &'a [Update]) -> Evaluated<()> {
        for update in updates {
            match update {
                Update::Var(var, _)
                    if self.executor().relevant.is_some_and(|relevant| !relevant[*var]) => {}
                Update::Var(var, value) => match self.shared(value)? {
                    Value::Scalar(value) => self.store(*var, value)?,
                    Value::Container(items) => {
                        self.open.retain(|(own, _)| own != var);
                        self.open.push((*var, items));
                    }
                },
                Update::Clock(clock, term) => {
                    let value = self.affine(term)?;
                    (self.executor().assign)(*clock, value);
                }
                Update::Let(local, _, value) | Update::Local(local, value) => {
                    let value = self.shared(value)?;
                    self.bind(local, value);
                }
                Update::Select(choice) => self.chosen(choice).and_then(|block| self.run(block))?,
                Update::For(counter, ends, body) => self.repeat(counter, ends, body)?,
                Update::While(condition, body) => {
                    while self.holds(condition)? {
                        self.spend(1 + body.len())?;
                        self.run(body)?;
                    }
                }
                Update::Do(call) => drop(self.shared(call)?),
                Update::Fail(cause) => return out_of_bounds(cause.0.to_string()),
            }
        }
        Ok(())
    }

    #[inline]
    fn store(&mut self, id: VarId, value: Number) -> Evaluated<()> {
        let Executor { state, vars, .. } = self.executor();
        let Var { name, ty, .. } = &vars[id];
        if let Some((min, max)) = ty.range().filter(|_| !ty.admits(&value)) {
            return out_of_bounds(format!(
                "`{name}` would be {value}, outside its range {min}..={max}"
            ));
        }
        state.values[id] = value;
        Ok(())
    }

    #[inline]
    fn bind(&mut self, local: &Local, value: Value) {
        let place = self.base + local.slot;
        self.locals.resize(self.locals.len().max(place + 1), Value::ZERO);
        self.locals[place] = value;
    }

    fn repeat(
        &mut self,
        counter: &Local,
        ends: &'a [Expr; 2],
        body: &'a [Update],
    ) -> Evaluated<()> {
        let (first, last) = (self.value(&ends[0])?, self.value(&ends[1])?);
        let count = (last - &first + Number::ONE).max(Number::ZERO).to_i64();
        let Some(count) = count.filter(|count| *count <= MAX_ROUNDS - self.rounds) else {
            return out_of_bounds(format!(
                "the loops would take more than the limit of {MAX_ROUNDS} rounds"
            ));
        };
        self.rounds += count;
        (0..count).try_for_each(|round| {
            checkpoint(1);
            self.bind(counter, Value::Scalar(&first + &Number::from(round)));
            self.run(body)
        })
    }
}
