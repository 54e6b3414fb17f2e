//! The states that a question is about, and the parameters that it names.

use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::{BitAnd, BitOr, Not};

use super::{Dynamic, Error, Model};
use crate::imi;
use crate::model::draft::{Ident, Site, Term, TermKind};
use crate::model::{Diagnostic, Expr, MAX_DEPTH, Network, ParamId, check_target, nearest, text};

/// A set of states of the model `M`, given by locations and variables.
///
/// Locations and goals combine into targets with `&`, `|` and `!`, and so do targets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Target<M = Dynamic> {
    tree: Tree,
    depth: usize,
    model: PhantomData<fn() -> M>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Tree {
    /// A goal, or `Automaton::Location`. Unlike text, it may be made of any words.
    Named(String),
    Text(String),
    /// The target of the model's own property.
    Property,
    Checked(Expr),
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
    pub fn checked(predicate: Expr) -> Self {
        Self::of(Tree::Checked(predicate), 0)
    }

    pub(super) fn of(tree: Tree, depth: usize) -> Self {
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

impl<M> Model<M> {
    /// The predicate that a target stands for in this model.
    pub(super) fn predicate(&self, target: impl IntoTarget<M>) -> Result<Expr, Error> {
        self.resolve(&target.into_target().tree)
    }

    fn resolve(&self, tree: &Tree) -> Result<Expr, Error> {
        let each = |trees: &[Tree]| -> Result<Vec<Expr>, Error> {
            trees.iter().map(|tree| self.resolve(tree)).collect()
        };
        match tree {
            Tree::Named(name) => check_target(self.network(), &named(name))
                .map_err(|faults| bad_target(name, &faults)),
            Tree::Text(condition) => {
                match (text::parse_term(condition), self.shared.property.is_some()) {
                    (Ok(term), _) => check_target(self.network(), &term)
                        .map_err(|faults| bad_target(condition, &faults)),
                    (Err(fault), false) => Err(bad_target(condition, &[fault])),
                    (Err(_), true) => imi::read_target(self.network(), "<target>", condition)
                        .map_err(|error| Error::Question(error.to_string())),
                }
            }
            Tree::Property => (self.shared.property.as_ref().and_then(|it| it.target.clone()))
                .ok_or_else(|| Error::Question("the model was read without a property".into())),
            Tree::Checked(predicate) => Ok(predicate.clone()),
            Tree::Not(operand) => Ok(self.resolve(operand)?.negated()),
            Tree::All(operands) => each(operands).map(Expr::All),
            Tree::Any(operands) => each(operands).map(Expr::Any),
            Tree::TooDeep => Err(Error::Question(format!(
                "the target nests deeper than the limit of {MAX_DEPTH} levels"
            ))),
        }
    }
}

/// The parameter of a name.
pub(super) fn param_id(network: &Network, param: impl Display) -> Result<ParamId, Error> {
    let (name, params) = (param.to_string(), &network.params);
    params.ids().find(|id| params[*id] == name).ok_or_else(|| {
        let meant = nearest(&name, params.iter().map(|known| known.as_str()));
        let hint = meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
        Error::Question(format!("the model has no parameter `{}`{hint}", name.escape_debug()))
    })
}

fn named(name: &str) -> Term {
    let site = Site { start: 0, end: name.len() as u32 };
    let ident = |name: &str| Ident { name: name.into(), site };
    let kind = match name.split_once("::") {
        Some((automaton, location)) => TermKind::At([ident(automaton), ident(location)].into()),
        None => TermKind::Name(name.into()),
    };
    Term { kind, site }
}

fn bad_target(source: &str, faults: &[Diagnostic]) -> Error {
    let show = |Diagnostic { message, site, help, .. }: &Diagnostic| {
        let excerpt = text::excerpt(source, site.start as usize..site.end as usize);
        let help = help.as_ref().map(|help| format!("\n    help: {help}")).unwrap_or_default();
        format!("in the target: {message}\n{excerpt}{help}")
    };
    Error::Question(faults.iter().map(show).collect::<Vec<_>>().join("\n"))
}
