//! The types of IMITATOR's arrays, lists, stacks and queues.

use std::fmt;

use super::VarType;

/// How deep containers may nest.
pub const MAX_LAYERS: usize = 6;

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

/// What the innermost container holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Leaf {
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
    pub(super) outer: Layer,
    /// The containers within it, from the outside in.
    pub(super) inner: [Option<Layer>; MAX_LAYERS - 1],
    pub(super) leaf: Leaf,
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

impl VarType {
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
