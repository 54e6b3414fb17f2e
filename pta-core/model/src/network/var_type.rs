//! The types of variables, among them IMITATOR's arrays, lists, stacks and queues.

use std::fmt;

use super::EnumId;
use crate::number::Number;

/// How deep containers may nest.
pub const MAX_LAYERS: usize = 6;

/// The values that a variable may hold. Assigning another is an error of the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VarType {
    /// 0 or 1.
    Bool,
    /// An integer of a declared range.
    Bounded {
        /// The least value.
        min: i64,
        /// The greatest value.
        max: i64,
    },
    /// An integer of 32 bits, with no declared range.
    Int,
    /// The position of one of so many variants of an enum.
    Enum(EnumId, usize),
    /// Any fraction.
    Rational,
    /// A word of so many bits, as the number that it spells.
    Binary(u16),
    /// A container, as the number that stands for its items.
    Container(Container),
}

impl VarType {
    /// The least and the greatest value of a type of whole numbers.
    #[inline]
    pub fn range(self) -> Option<(i64, i64)> {
        match self {
            VarType::Bool => Some((0, 1)),
            VarType::Bounded { min, max } => Some((min, max)),
            VarType::Int => Some((i32::MIN.into(), i32::MAX.into())),
            VarType::Enum(_, variants) => Some((0, variants as i64 - 1)),
            VarType::Rational | VarType::Binary(_) | VarType::Container(_) => None,
        }
    }

    /// Whether it is no container.
    pub fn is_scalar(self) -> bool {
        !matches!(self, VarType::Container(_))
    }

    /// Whether a variable of this type may hold `value`.
    #[inline]
    pub fn admits(self, value: &Number) -> bool {
        let within = |(min, max)| value.to_i64().is_some_and(|whole| (min..=max).contains(&whole));
        self.range().is_none_or(within)
    }

    /// The type that has the values of both, if there is one.
    pub fn joined(self, other: VarType) -> Option<VarType> {
        use VarType::{Bounded, Int, Rational};
        match (self, other) {
            (Int | Bounded { .. }, Int | Bounded { .. }) => Some(Int),
            (Int | Bounded { .. } | Rational, Int | Bounded { .. } | Rational) => Some(Rational),
            (VarType::Container(a), VarType::Container(b)) if a.outer == b.outer => {
                let item = match (a.item(), b.item()) {
                    (Some(a), Some(b)) => Some(a.joined(b)?),
                    (a, b) => a.or(b),
                };
                Container::of(a.outer, item).map(VarType::Container)
            }
            _ => (self == other).then_some(self),
        }
    }
}

/// A kind of container.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Layer {
    /// So many items, by index.
    Array(u16),
    /// Any number, which never change.
    List,
    /// Last in, first out.
    Stack,
    /// First in, first out.
    Queue,
}

impl Layer {
    /// What a message calls such a container.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Layer::Array(_) => "an array",
            Layer::List => "a list",
            Layer::Stack => "a stack",
            Layer::Queue => "a queue",
        }
    }
}

/// What the innermost container holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Leaf {
    /// Any type, as in `[]`.
    Open,
    Bool,
    Int,
    Rational,
    Binary(u16),
}

/// The type of a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Container {
    pub(crate) outer: Layer,
    /// The containers within it, from the outside in.
    pub(crate) inner: [Option<Layer>; MAX_LAYERS - 1],
    pub(crate) leaf: Leaf,
}

impl Container {
    /// A container of items, whose type may be open. `None` if it would nest too deep.
    pub fn of(outer: Layer, item: Option<VarType>) -> Option<Container> {
        let leaf = match item {
            None => Leaf::Open,
            Some(VarType::Bool) => Leaf::Bool,
            Some(VarType::Int | VarType::Bounded { .. } | VarType::Enum(..)) => Leaf::Int,
            Some(VarType::Rational) => Leaf::Rational,
            Some(VarType::Binary(bits)) => Leaf::Binary(bits),
            Some(VarType::Container(Container { outer: next, mut inner, leaf })) => {
                inner.rotate_right(1);
                return inner[0].replace(next).is_none().then_some(Container {
                    outer,
                    inner,
                    leaf,
                });
            }
        };
        Some(Container { outer, inner: Default::default(), leaf })
    }

    /// Its kind.
    pub fn layer(self) -> Layer {
        self.outer
    }

    /// The type of its items, unless that is open.
    pub fn item(mut self) -> Option<VarType> {
        if let Some(outer) = self.inner[0].take() {
            self.inner.rotate_left(1);
            return Some(VarType::Container(Container { outer, ..self }));
        }
        match self.leaf {
            Leaf::Open => None,
            Leaf::Bool => Some(VarType::Bool),
            Leaf::Int => Some(VarType::Int),
            Leaf::Rational => Some(VarType::Rational),
            Leaf::Binary(bits) => Some(VarType::Binary(bits)),
        }
    }
}

/// As IMITATOR writes it.
impl fmt::Display for VarType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            VarType::Bool => f.write_str("bool"),
            VarType::Int | VarType::Bounded { .. } | VarType::Enum(..) => f.write_str("int"),
            VarType::Rational => f.write_str("rational"),
            VarType::Binary(bits) => write!(f, "binary({bits})"),
            VarType::Container(container) => {
                container.item().iter().try_for_each(|item| write!(f, "{item} "))?;
                match container.outer {
                    Layer::Array(length) => write!(f, "array({length})"),
                    Layer::List => f.write_str("list"),
                    Layer::Stack => f.write_str("stack"),
                    Layer::Queue => f.write_str("queue"),
                }
            }
        }
    }
}
