//! Models assembled at run time, with their guards and updates as text.

mod automaton;
mod bounds;
mod name;
mod source;

use std::fmt::Display;

pub use automaton::{AutomatonBuilder, EdgeBuilder, LocationBuilder};
pub use bounds::Bounds;

use self::source::Source;
use crate::analysis::contradictions;
use crate::check::check;
use crate::draft::{Automaton, Draft, Faults, Goal, Ident, Item, Range, Type, expand};
use crate::network::{ActionKind, LanguageOptions, Network};

/// Assembles a model at run time. `Model::builder` makes one.
///
/// Conditions and updates are text in the syntax of `pta!`. Wherever a number is wanted, anything
/// that prints as a constant expression will do: `3`, `2.5`, a `Rational`, or `"2*PERIOD"`.
/// A name such as `Node::quiet` declares a clock or a variable of that automaton's own.
/// Nothing is checked until `build`, which reports all mistakes at once.
///
/// ```
/// let mut builder = pta::Model::builder("Egg");
/// builder.clock("x").param("boil").automaton("Pot", |pot| {
///     pot.loc("Raw").initial();
///     pot.loc("Done");
///     pot.edge("Raw", "Done").when("x >= boil + 3");
/// });
/// assert_eq!(builder.build()?.min_time("Pot::Done").run()?.optimum().unwrap(), 3);
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    draft: Draft,
    source: Source,
}

/// A builder with nothing in it.
pub fn new_builder(name: &str) -> Builder {
    // A program writes out its own loops, so one in a text is meant for the run.
    let language = LanguageOptions { unrolls_statements: false, ..LanguageOptions::default() };
    Builder {
        draft: Draft { name: Ident::unplaced(name), language, ..Draft::default() },
        source: Source::default(),
    }
}

/// The network and its warnings, or the errors. Each names its item and marks the place.
pub fn check_builder(builder: &Builder) -> Result<(Network, Vec<String>), Vec<String>> {
    let mut faults = Faults::default();
    let expanded = expand(&builder.draft, &mut faults);
    let mut network = None;
    if expanded.is_complete {
        let checked = check(&expanded.draft);
        faults.add_checked(checked.diagnostics);
        network = checked.network.filter(|_| builder.source.is_clean() && !faults.has_errors());
    }
    if let Some(network) = &network {
        faults.add_checked(contradictions(&expanded.draft, network));
    }
    let messages = builder.source.messages(faults.into_diagnostics());
    match network {
        Some(network) => Ok((network, messages)),
        None => Err(messages),
    }
}

impl Builder {
    /// Declares a constant, which may use those declared before it. Its value is exact.
    pub fn constant(&mut self, name: impl AsRef<str>, value: impl Display) -> &mut Self {
        self.constant_of(None, name.as_ref(), value)
    }

    /// Declares a constant of the type `int`: dividing it by an integer rounds towards zero.
    pub fn int_constant(&mut self, name: impl AsRef<str>, value: impl Display) -> &mut Self {
        self.constant_of(Some(Type::Int), name.as_ref(), value)
    }

    /// Declares a clock that starts at 0.
    pub fn clock(&mut self, name: impl AsRef<str>) -> &mut Self {
        self.declare(name.as_ref(), |_| Item::Clock(None))
    }

    /// Declares a clock that starts anywhere in a range.
    pub fn clock_in(&mut self, name: impl AsRef<str>, start: impl Bounds) -> &mut Self {
        let name = name.as_ref();
        self.declare(name, |source| Item::Clock(Some(range(source, name, &start))))
    }

    /// Declares a parameter that is at least 0.
    pub fn param(&mut self, name: impl AsRef<str>) -> &mut Self {
        self.declare(name.as_ref(), |_| Item::Param(None, None))
    }

    /// Declares a parameter within a range, such as `1..=60`, `-5..` or `..`.
    pub fn param_in(&mut self, name: impl AsRef<str>, values: impl Bounds) -> &mut Self {
        let name = name.as_ref();
        self.declare(name, |source| Item::Param(Some(range(source, name, &values)), None))
    }

    /// Declares an integer variable within a range. Leaving the range is an error.
    pub fn var(
        &mut self,
        name: impl AsRef<str>,
        values: impl Bounds,
        initial: impl Display,
    ) -> &mut Self {
        let name = name.as_ref();
        self.var_of(|source| Type::Bounded(range(source, name, &values)), name, initial)
    }

    /// Declares a Boolean variable.
    pub fn bool_var(&mut self, name: impl AsRef<str>, initial: bool) -> &mut Self {
        self.var_of(|_| Type::Bool, name.as_ref(), initial)
    }

    /// Declares an integer variable of 32 bits.
    pub fn int_var(&mut self, name: impl AsRef<str>, initial: impl Display) -> &mut Self {
        self.var_of(|_| Type::Int, name.as_ref(), initial)
    }

    /// Declares a variable that holds any fraction.
    pub fn rational_var(&mut self, name: impl AsRef<str>, initial: impl Display) -> &mut Self {
        self.var_of(|_| Type::Rational, name.as_ref(), initial)
    }

    /// Declares an action, which all automata that have an edge on it take together.
    pub fn action(&mut self, name: impl AsRef<str>) -> &mut Self {
        self.declare(name.as_ref(), |_| Item::Action(ActionKind::Joint))
    }

    /// Declares a broadcast: one automaton sends, and all others that can receive do.
    pub fn broadcast(&mut self, name: impl AsRef<str>) -> &mut Self {
        self.declare(name.as_ref(), |_| Item::Action(ActionKind::Broadcast))
    }

    /// Declares a channel: one automaton sends, and one other receives.
    pub fn channel(&mut self, name: impl AsRef<str>) -> &mut Self {
        self.declare(name.as_ref(), |_| Item::Action(ActionKind::Channel))
    }

    /// Declares an enum. Its values are written `Name::Variant`.
    pub fn enumeration(
        &mut self,
        name: impl AsRef<str>,
        variants: impl IntoIterator<Item: AsRef<str>>,
    ) -> &mut Self {
        let item = format!("the variants of `{}`", name.as_ref());
        self.declare(name.as_ref(), |source| {
            Item::Enum(
                variants
                    .into_iter()
                    .map(|variant| source.declared(&item, variant.as_ref()).whole())
                    .collect(),
            )
        })
    }

    /// Declares a variable of an enum, with an initial value such as `"Role::Follower"`.
    pub fn enum_var(
        &mut self,
        name: impl AsRef<str>,
        ty: impl AsRef<str>,
        initial: impl Display,
    ) -> &mut Self {
        let name = name.as_ref();
        self.var_of(
            |source| source.ty(format_args!("the type of `{name}`"), ty.as_ref()),
            name,
            initial,
        )
    }

    /// Declares a queue that starts empty. Its items have a range such as `"0..N"`, or a named
    /// type.
    pub fn queue(
        &mut self,
        name: impl AsRef<str>,
        items: impl AsRef<str>,
        capacity: impl Display,
    ) -> &mut Self {
        let item = format!("the queue `{}`", name.as_ref());
        self.declare(name.as_ref(), |source| {
            Item::Queue(source.ty(&item, items.as_ref()), source.term(&item, capacity))
        })
    }

    /// Defines a function, as in `"fn next(i: int) -> int { (i + 1) % N }"`.
    pub fn function(&mut self, text: impl AsRef<str>) -> &mut Self {
        let parsed = self.source.function(
            format_args!("declaration {}", self.draft.declarations.len() + 1),
            text.as_ref(),
        );
        self.draft.declarations.extend(parsed);
        self
    }

    /// Says what 1 means as a time: `"ns"`, `"us"`, `"ms"`, `"s"`, `"min"` or `"h"`. Conditions may
    /// then have literals such as `150ms`.
    pub fn unit(&mut self, name: impl AsRef<str>) -> &mut Self {
        self.draft.unit = self.source.unit(name.as_ref());
        self
    }

    /// Gives a parameter the value that it has in the configuration that is shipped.
    pub fn setting(&mut self, param: impl AsRef<str>, value: impl Display) -> &mut Self {
        let item = format!("the setting of `{}`", param.as_ref());
        self.draft
            .settings
            .push((self.source.used(&item, param.as_ref()), self.source.term(&item, value)));
        self
    }

    /// Restricts the parameters, and the clocks at the start, by linear constraints.
    pub fn assume(&mut self, condition: impl AsRef<str>) -> &mut Self {
        let term = self.source.term("an assumption", condition.as_ref());
        self.draft.assumptions.push(term);
        self
    }

    /// Adds an automaton, whose locations and edges `fill` gives.
    pub fn automaton(
        &mut self,
        name: impl AsRef<str>,
        fill: impl FnOnce(&mut AutomatonBuilder<'_>),
    ) -> &mut Self {
        let name = self.source.declared("the name of an automaton", name.as_ref());
        let (ident, shape) = name.family();
        let mut automaton = Automaton { ident, shape, ..Automaton::default() };
        fill(&mut AutomatonBuilder::new(name.whole().name, &mut automaton, &mut self.source));
        self.draft.automata.push(automaton);
        self
    }

    /// Names a target: a condition on locations, variables, clocks, parameters and earlier goals.
    pub fn goal(&mut self, name: impl AsRef<str>, condition: impl AsRef<str>) -> &mut Self {
        let name = self.source.declared("the name of a goal", name.as_ref());
        let condition =
            self.source.term(format_args!("the goal `{}`", name.whole().name), condition.as_ref());
        let (ident, shape) = name.family();
        self.draft.goals.push(Goal { ident, shape, condition });
        self
    }

    fn declare(&mut self, name: &str, item: impl FnOnce(&mut Source) -> Item) -> &mut Self {
        let number = self.draft.declarations.len() + 1;
        let name = self.source.declared(format_args!("declaration {number}"), name);
        self.draft.declarations.push(name.declaring(item(&mut self.source)));
        self
    }

    fn constant_of(&mut self, ty: Option<Type>, name: &str, value: impl Display) -> &mut Self {
        self.declare(name, |source| {
            Item::Const(ty, source.term(format_args!("the value of `{name}`"), value))
        })
    }

    fn var_of(
        &mut self,
        ty: impl FnOnce(&mut Source) -> Type,
        name: &str,
        initial: impl Display,
    ) -> &mut Self {
        self.declare(name, |source| {
            let ty = ty(source);
            Item::Var(ty, Some(source.term(format_args!("the initial value of `{name}`"), initial)))
        })
    }
}

fn range(source: &mut Source, name: &str, bounds: &impl Bounds) -> Range {
    let (start, end, inclusive) = bounds.ends();
    source.range(format_args!("the range of `{name}`"), [start, end], inclusive)
}

#[cfg(test)]
mod tests;
