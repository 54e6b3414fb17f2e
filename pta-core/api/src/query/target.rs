//! The states that a question is about, and the parameters that it names.

use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::{BitAnd, BitOr, Not};

use crate::check::MAX_DEPTH;
use crate::model::Dynamic;
use crate::network::Predicate;
use crate::report::{Amount, IntoAmount};

/// A set of states of the model `M`, given by locations, variables, clocks and parameters.
///
/// Locations and goals combine into targets with `&`, `|` and `!`, and so do targets.
///
/// ```
#[doc = kettle!()]
/// let overdue = Water::Boiled & pta::Target::text("x > 15");
/// kettle.reach(overdue | Water::Dry).assume("cutoff <= 8").run()?.assert_nowhere();
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Target<M = Dynamic> {
    pub(crate) tree: Tree,
    depth: usize,
    model: PhantomData<fn() -> M>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tree {
    /// A goal, or `Automaton::Location`. Unlike text, it may be made of any words.
    Named(String),
    Text(String),
    /// The target of the model's own property.
    Property,
    Checked(Predicate),
    Not(Box<Tree>),
    All(Vec<Tree>),
    Any(Vec<Tree>),
    TooDeep,
}

/// What a question takes as its target: a location or a goal of the model `M`, or a [`Target`].
/// A model made at run time also takes text.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a target of the model `{M}`",
    label = "expected a location or a goal of `{M}`",
    note = "combine locations and goals with `&`, `|` and `!`; for text, use `Target::text`"
)]
pub trait IntoTarget<M> {
    /// The states that this stands for.
    fn into_target(self) -> Target<M>;
}

/// What a question takes as a parameter: the `Param` of the model `M`, or a name if the model is
/// made at run time. It displays as the parameter's name.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a parameter of the model `{M}`",
    label = "expected a variant of the `Param` of `{M}`"
)]
pub trait IntoParam<M>: Display {}

#[diagnostic::do_not_recommend]
impl<T: AsRef<str> + Display> IntoParam<Dynamic> for T {}

impl<M> Target<M> {
    /// The target of one location or goal.
    pub fn new(target: impl IntoTarget<M>) -> Self {
        target.into_target()
    }

    /// A condition in the syntax of goals, such as `Train::Inside && trains > 1`. It is checked
    /// when the question is run. For a model read from an `.imi` file, IMITATOR's syntax will do.
    pub fn text(condition: impl Into<String>) -> Self {
        Self::of(Tree::Text(condition.into()), 0)
    }

    /// The states that are in all of the targets.
    pub fn all<T: IntoTarget<M>>(targets: impl IntoIterator<Item = T>) -> Self {
        targets.into_iter().fold(Self::of(Tree::All(Vec::new()), 1), BitAnd::bitand)
    }

    /// The states that are in any of the targets.
    pub fn any<T: IntoTarget<M>>(targets: impl IntoIterator<Item = T>) -> Self {
        targets.into_iter().fold(Self::of(Tree::Any(Vec::new()), 1), BitOr::bitor)
    }

    /// A predicate that was checked against the model's network.
    #[doc(hidden)]
    pub fn checked(predicate: Predicate) -> Self {
        Self::of(Tree::Checked(predicate), 0)
    }

    pub(crate) fn of(tree: Tree, depth: usize) -> Self {
        let tree = if depth > MAX_DEPTH { Tree::TooDeep } else { tree };
        Target { tree, depth, model: PhantomData }
    }

    /// Joins two targets. A chain of one operator stays flat.
    fn join(self, other: Self, join: fn(Vec<Tree>) -> Tree) -> Self {
        let (mut operands, depth) = match (self.tree, join(Vec::new())) {
            (Tree::All(chain), Tree::All(_)) | (Tree::Any(chain), Tree::Any(_)) => {
                (chain, self.depth)
            }
            (tree, _) => (vec![tree], self.depth + 1),
        };
        operands.push(other.tree);
        Self::of(join(operands), depth.max(other.depth + 1))
    }
}

impl<M, T: IntoTarget<M>> BitAnd<T> for Target<M> {
    type Output = Self;

    fn bitand(self, other: T) -> Self {
        self.join(other.into_target(), Tree::All)
    }
}

impl<M, T: IntoTarget<M>> BitOr<T> for Target<M> {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        self.join(other.into_target(), Tree::Any)
    }
}

impl<M> Not for Target<M> {
    type Output = Self;

    fn not(self) -> Self {
        Self::of(Tree::Not(self.tree.into()), self.depth + 1)
    }
}

#[diagnostic::do_not_recommend]
impl<M> IntoTarget<M> for Target<M> {
    fn into_target(self) -> Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<M, T: IntoTarget<M> + Clone> IntoTarget<M> for &T {
    fn into_target(self) -> Target<M> {
        self.clone().into_target()
    }
}

#[diagnostic::do_not_recommend]
impl IntoTarget<Dynamic> for &str {
    fn into_target(self) -> Target {
        Target::text(self)
    }
}

#[diagnostic::do_not_recommend]
impl IntoTarget<Dynamic> for String {
    fn into_target(self) -> Target {
        Target::text(self)
    }
}

/// What a question takes as a bound or a term: a [number](IntoAmount), a parameter of the model
/// `M`, or text such as `"2*p + 1"`, which is checked when the question is run.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a number, nor a parameter of the model `{M}`, nor text",
    label = "expected a number, a `Duration`, a variant of the `Param` of `{M}`, or a `&str`"
)]
pub trait IntoTerm<M> {
    #[doc(hidden)]
    fn into_term(self) -> Amount;
}

#[diagnostic::do_not_recommend]
impl<M, T: IntoAmount> IntoTerm<M> for T {
    fn into_term(self) -> Amount {
        self.into_amount()
    }
}

#[diagnostic::do_not_recommend]
impl<M> IntoTerm<M> for String {
    fn into_term(self) -> Amount {
        Amount::Text(self)
    }
}

#[diagnostic::do_not_recommend]
impl<M> IntoTerm<M> for &String {
    fn into_term(self) -> Amount {
        Amount::Text(self.clone())
    }
}
