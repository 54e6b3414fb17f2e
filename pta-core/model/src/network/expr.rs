//! The checked form of expressions and statements. They hold each other through functions.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{
    Arithmetic, AutomatonId, Builtin, ClockId, Comparison, IdVec, LocationId, Name, Picking, Real,
    VarId, VarType,
};
use crate::number::Number;

/// Where every automaton stands and what every variable holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Discrete {
    /// The current location of each automaton.
    pub locations: IdVec<AutomatonId, LocationId>,
    /// The value of each variable. A Boolean is 0 or 1.
    pub values: IdVec<VarId, Number>,
}

/// A well-typed expression without clocks or parameters. A Boolean evaluates to 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A numeric constant.
    Number(Number),
    /// A Boolean constant.
    Bool(bool),
    /// The value of a variable.
    Var(VarId),
    /// Whether an automaton is in a location.
    At(AutomatonId, LocationId),
    /// Negation of a Boolean.
    Not(Box<Expr>),
    /// Conjunction, evaluated from the left until an operand fails.
    All(Vec<Expr>),
    /// Disjunction, evaluated from the left until an operand holds.
    Any(Vec<Expr>),
    /// A comparison of two numbers, or of two Booleans for equality.
    Compare(Comparison, Box<[Expr; 2]>),
    /// Arithmetic on two numbers.
    Arithmetic(Arithmetic, Box<[Expr; 2]>),
    /// An argument, a `let` or the counter of a loop.
    Local(Local),
    /// One of several expressions. The others are not evaluated.
    Select(Box<Selection<Expr>>),
    /// The result of a function for these arguments, which are evaluated from the left.
    Call(Arc<Function>, Box<[Expr]>),
    /// A call of a built-in function, with the name by which it is called.
    Builtin(Box<(Builtin, Label)>, Box<[Expr]>),
}

/// A statement of an edge or a function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Update {
    /// An assignment to a variable.
    Var(VarId, Expr),
    /// An assignment to a clock.
    Clock(ClockId, Linear),
    /// A new local, its type and its first value.
    Let(Local, VarType, Expr),
    /// An assignment to a local that already has a value.
    Local(Local, Expr),
    /// One of several blocks.
    Select(Box<Selection<Vec<Update>>>),
    /// A block for each integer from the first end to the second, both included and computed once.
    For(Local, Box<[Expr; 2]>, Vec<Update>),
    /// A block, again and again while a condition holds.
    While(Expr, Vec<Update>),
    /// A call, for what it changes.
    Do(Expr),
    /// An error of the run, with its cause.
    Fail(Label),
}

/// A name or a place, for people. It plays no part when two pieces of a network are compared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Label<T = Name>(pub T);

impl<T> PartialEq for Label<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Label<T> {}

impl<T> Hash for Label<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// A value that lives only within one edge or one call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    /// Its place among the locals there.
    pub slot: usize,
    /// Its name.
    pub name: Label,
}

impl Local {
    /// The local in which a function leaves its result. It has no name.
    pub fn result(slot: usize) -> Local {
        Local { slot, name: Label::default() }
    }

    /// Whether it is that one.
    pub fn is_a_result(&self) -> bool {
        self.name.0.is_empty()
    }
}

/// A choice that the discrete state makes: of a family's member, or of a branch.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Selection<T> {
    /// The path that was written. An `if` has none, and its one index is the condition. Arithmetic
    /// may have changed the options since, so they need not be the members themselves.
    pub picking: Label<Option<Arc<Picking>>>,
    /// The indices.
    pub indices: Vec<Index>,
    /// One for each combination of indices, the last running fastest.
    pub options: Vec<T>,
}

/// One index of a [`Selection`]. A value outside its range is an error of the run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Index {
    /// Its value.
    pub value: Expr,
    /// The least value allowed.
    pub first: i64,
    /// The greatest.
    pub last: i64,
    /// Whether the types show that it is within those.
    pub fits: bool,
}

impl<T> Selection<T> {
    /// `if condition { then } else { otherwise }`
    pub fn branching(condition: Expr, [then, otherwise]: [T; 2]) -> Selection<T> {
        let indices = vec![Index { value: condition, first: 0, last: 1, fits: true }];
        Selection { picking: Label(None), indices, options: vec![otherwise, then] }
    }

    /// The condition, the first branch and the second, if it is an `if`.
    pub fn as_branching(&self) -> Option<(&Expr, &T, &T)> {
        self.picking
            .0
            .is_none()
            .then(|| (&self.indices[0].value, &self.options[1], &self.options[0]))
    }

    /// The same choice among other things.
    pub fn among<U>(&self, options: Vec<U>) -> Selection<U> {
        Selection { picking: self.picking.clone(), indices: self.indices.clone(), options }
    }

    /// The values of the indices for each option.
    pub fn combinations(&self) -> Vec<Vec<i64>> {
        let ranges: Vec<_> = self.indices.iter().map(|index| index.first..=index.last).collect();
        super::combinations(&ranges).collect()
    }

    /// The same choice as nested `if`s, each of which `nest` makes into an option. They halve the
    /// options, and do not check that an index is within its range.
    pub fn as_branches(&self, nest: &dyn Fn(Selection<T>) -> T) -> T
    where
        T: Clone + PartialEq,
    {
        branches(&self.indices, &self.options, nest)
    }

    fn may_fail(&self) -> bool {
        self.indices.iter().any(|index| !index.fits || index.value.may_fail())
    }
}

fn branches<T: Clone + PartialEq>(
    indices: &[Index],
    options: &[T],
    nest: &dyn Fn(Selection<T>) -> T,
) -> T {
    if options.iter().all(|option| *option == options[0]) {
        return options[0].clone();
    }
    let (index, inner) = indices.split_first().expect("options that differ have an index");
    if index.first == index.last {
        return branches(inner, options, nest);
    }
    let middle = index.first + (index.last - index.first) / 2;
    let per_value = options.len() / (index.last - index.first + 1) as usize;
    let (low, high) = options.split_at((middle - index.first + 1) as usize * per_value);
    let half = |first, last, options| {
        branches(&[&[Index { first, last, ..index.clone() }], inner].concat(), options, nest)
    };
    let comparison = if middle == index.first { Comparison::Eq } else { Comparison::Le };
    let is_low =
        Expr::Compare(comparison, [index.value.clone(), Expr::Number(middle.into())].into());
    nest(Selection::branching(
        is_low,
        [half(index.first, middle, low), half(middle + 1, index.last, high)],
    ))
}

/// A function. None calls itself, not even through others.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    /// Its name.
    pub name: Label,
    /// The types of its arguments, which are its first locals.
    pub params: Vec<VarType>,
    /// The type of its result, which the body leaves in the next local.
    pub result: Option<VarType>,
    /// Its statements.
    pub body: Vec<Update>,
}

impl Function {
    /// The names of its arguments. One that the body does not read gets a name here.
    pub fn param_names(&self) -> Vec<Name> {
        fn note(expr: &Expr, names: &mut [Name]) {
            if let Expr::Local(Local { slot, name }) = expr
                && let Some(own) = names.get_mut(*slot)
            {
                own.clone_from(&name.0);
            }
            expr.parts().for_each(|part| note(part, names));
        }
        let mut names: Vec<Name> =
            (0..self.params.len()).map(|slot| format!("unread_{slot}").into()).collect();
        let mut pending = Vec::from_iter(&self.body);
        while let Some(update) = pending.pop() {
            update.expressions().into_iter().for_each(|expr| note(expr, &mut names));
            pending.extend(update.blocks().iter().flatten());
        }
        names
    }
}

/// A weighted sum of clocks and parameters, plus a number that the discrete state determines.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear {
    /// The constant weights: sorted, none twice, none zero.
    pub weights: Vec<(Real, Number)>,
    /// The weights that the discrete state determines, of other clocks and parameters: sorted.
    pub varying: Vec<(Real, Expr)>,
    /// The rest; an [`Expr::Number`] unless it reads a variable.
    pub offset: Expr,
}

impl Linear {
    /// Its discrete parts.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.varying.iter().map(|(_, weight)| weight).chain([&self.offset])
    }

    /// Its discrete parts, to be changed.
    pub fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.varying.iter_mut().map(|(_, weight)| weight).chain([&mut self.offset])
    }
}

impl Update {
    /// The expressions directly inside it.
    pub fn expressions(&self) -> smallvec::SmallVec<[&Expr; 2]> {
        match self {
            Update::Var(_, value)
            | Update::Let(.., value)
            | Update::Local(_, value)
            | Update::While(value, _)
            | Update::Do(value) => smallvec::smallvec![value],
            Update::Clock(_, term) => term.expressions().collect(),
            Update::Select(choice) => choice.indices.iter().map(|index| &index.value).collect(),
            Update::For(_, ends, _) => ends.iter().collect(),
            Update::Fail(_) => Default::default(),
        }
    }

    /// The expressions directly inside it, to be changed.
    pub fn expressions_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Update::Var(_, value)
            | Update::Let(.., value)
            | Update::Local(_, value)
            | Update::While(value, _)
            | Update::Do(value) => vec![value],
            Update::Clock(_, term) => term.expressions_mut().collect(),
            Update::Select(choice) => {
                choice.indices.iter_mut().map(|index| &mut index.value).collect()
            }
            Update::For(_, ends, _) => ends.iter_mut().collect(),
            Update::Fail(_) => Vec::new(),
        }
    }

    /// The blocks directly inside it.
    pub fn blocks(&self) -> &[Vec<Update>] {
        match self {
            Update::Select(choice) => &choice.options,
            Update::For(.., body) | Update::While(_, body) => std::slice::from_ref(body),
            Update::Var(..)
            | Update::Clock(..)
            | Update::Let(..)
            | Update::Local(..)
            | Update::Do(_)
            | Update::Fail(_) => &[],
        }
    }

    /// The blocks directly inside it, to be changed.
    pub fn blocks_mut(&mut self) -> &mut [Vec<Update>] {
        match self {
            Update::Select(choice) => &mut choice.options,
            Update::For(.., body) | Update::While(_, body) => std::slice::from_mut(body),
            Update::Var(..)
            | Update::Clock(..)
            | Update::Let(..)
            | Update::Local(..)
            | Update::Do(_)
            | Update::Fail(_) => &mut [],
        }
    }

    /// Calls `visit` on every expression inside it, those of the functions that it calls too.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.expressions().into_iter().for_each(|expr| expr.walk(visit));
        self.blocks().iter().flatten().for_each(|inner| inner.walk(visit));
    }

    /// Whether it can be an error of the run, other than by a value outside a variable's range.
    pub fn may_fail(&self) -> bool {
        let own = match self {
            Update::Select(choice) => choice.may_fail(),
            other => matches!(other, Update::For(..) | Update::While(..) | Update::Fail(_)),
        };
        own || self.expressions().into_iter().any(Expr::may_fail)
            || self.blocks().iter().flatten().any(Update::may_fail)
    }
}

impl Expr {
    /// The value, if the expression is a plain number.
    #[inline]
    pub fn as_number(&self) -> Option<&Number> {
        match self {
            Expr::Number(value) => Some(value),
            _ => None,
        }
    }

    /// A call of a built-in function.
    pub fn builtin(builtin: Builtin, name: &str, arguments: impl Into<Box<[Expr]>>) -> Expr {
        Expr::Builtin((builtin, Label(name.into())).into(), arguments.into())
    }

    /// The negation of a Boolean expression.
    pub fn negated(self) -> Expr {
        match self {
            Expr::Bool(value) => Expr::Bool(!value),
            Expr::Not(operand) => *operand,
            Expr::Compare(comparison, sides) => Expr::Compare(comparison.negated(), sides),
            other => Expr::Not(Box::new(other)),
        }
    }

    /// The expressions directly inside this one, but for the indices of a selection.
    pub fn operands(&self) -> &[Expr] {
        match self {
            Expr::Number(_) | Expr::Bool(_) | Expr::Var(_) | Expr::At(..) | Expr::Local(_) => &[],
            Expr::Not(operand) => std::slice::from_ref(&**operand),
            Expr::All(operands) | Expr::Any(operands) => operands.as_slice(),
            Expr::Compare(_, sides) | Expr::Arithmetic(_, sides) => sides.as_slice(),
            Expr::Select(choice) => &choice.options,
            Expr::Call(_, arguments) | Expr::Builtin(_, arguments) => arguments,
        }
    }

    /// All expressions directly inside this one.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let indices = if let Expr::Select(choice) = self { &choice.indices[..] } else { &[] };
        indices.iter().map(|index| &index.value).chain(self.operands())
    }

    /// All expressions directly inside this one, to be changed.
    pub fn parts_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Expr::Number(_) | Expr::Bool(_) | Expr::Var(_) | Expr::At(..) | Expr::Local(_) => {
                Vec::new()
            }
            Expr::Not(operand) => vec![operand],
            Expr::All(operands) | Expr::Any(operands) => operands.iter_mut().collect(),
            Expr::Compare(_, sides) | Expr::Arithmetic(_, sides) => sides.iter_mut().collect(),
            Expr::Select(choice) => choice
                .indices
                .iter_mut()
                .map(|index| &mut index.value)
                .chain(&mut choice.options)
                .collect(),
            Expr::Call(_, arguments) | Expr::Builtin(_, arguments) => {
                arguments.iter_mut().collect()
            }
        }
    }

    /// Whether it, or any expression inside it or the functions that it calls, passes a test.
    pub fn has(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |part| is_found |= test(part));
        is_found
    }

    /// Calls `visit` on this expression and on every one inside it or the functions that it calls.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        self.parts().for_each(|part| part.walk(visit));
        if let Expr::Call(function, _) = self {
            function.body.iter().for_each(|statement| statement.walk(visit));
        }
    }

    /// Calls `visit` with each variable that it reads.
    pub fn each_variable(&self, mut visit: impl FnMut(VarId)) {
        self.walk(&mut |part| {
            if let Expr::Var(var) = part {
                visit(*var);
            }
        });
    }

    /// Whether a condition can have the `wanted` value while an automaton is in a location, as far
    /// as the tests of that automaton's locations tell.
    pub fn may_be(&self, wanted: bool, (automaton, location): (AutomatonId, LocationId)) -> bool {
        match self {
            Expr::Bool(value) => *value == wanted,
            Expr::At(own, at) => *own != automaton || (*at == location) == wanted,
            Expr::Not(operand) => operand.may_be(!wanted, (automaton, location)),
            Expr::All(operands) | Expr::Any(operands) => {
                let may_be = |operand: &Expr| operand.may_be(wanted, (automaton, location));
                if matches!(self, Expr::All(_)) == wanted {
                    operands.iter().all(may_be)
                } else {
                    operands.iter().any(may_be)
                }
            }
            _ => true,
        }
    }

    /// How many parts it has, with its calls written out.
    pub(crate) fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    pub(crate) fn depth(&self) -> usize {
        self.parts().map(|part| part.depth() + 1).max().unwrap_or(0)
    }

    /// Whether it may divide by zero, or leave the bounds of a family or a queue.
    pub fn may_fail(&self) -> bool {
        use Arithmetic::{Div, Quotient, Remainder};
        let own = match self {
            Expr::Arithmetic(Div | Quotient | Remainder, sides) => sides[1].as_number().is_none(),
            Expr::Select(choice) => choice.may_fail(),
            Expr::Call(function, _) => function.body.iter().any(Update::may_fail),
            Expr::Builtin(..) => true,
            _ => false,
        };
        own || self.operands().iter().any(Expr::may_fail)
    }
}
