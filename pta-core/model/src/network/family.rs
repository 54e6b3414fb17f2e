//! Families, and the names of their members.
//!
//! A member's name is made from the family and the indices, and is never taken apart again.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;

use super::Name;

/// Names in different namespaces do not clash.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Namespace {
    /// Constants, clocks, parameters, variables, functions and goals.
    Value,
    /// Actions.
    Action,
    /// Automata.
    Automaton,
    /// The locations of the automaton of this name.
    Location(Name),
}

/// Things that share a name, and are told apart by their indices.
#[derive(Clone, Debug, PartialEq)]
pub struct Family {
    /// What kind of things they are.
    pub namespace: Namespace,
    /// Their name, without indices.
    pub name: Name,
    /// The indices of each, in rising order.
    pub members: Vec<Vec<i64>>,
}

impl Family {
    /// The range of each index, if every combination is a member.
    pub fn ranges(&self) -> Option<Vec<RangeInclusive<i64>>> {
        let ends = self.members.first()?.iter().zip(self.members.last()?);
        let ranges: Vec<_> = ends.map(|(first, last)| *first..=*last).collect();
        combinations(&ranges).eq(self.members.iter().cloned()).then_some(ranges)
    }
}

/// Each choice of one value from every range, the last running fastest.
pub fn combinations(ranges: &[RangeInclusive<i64>]) -> impl Iterator<Item = Vec<i64>> {
    let first = ranges.iter().map(|range| range.clone().next()).collect();
    std::iter::successors(first, move |current: &Vec<i64>| {
        let raised = current.iter().zip(ranges).rposition(|(value, range)| value < range.end())?;
        let restarted = ranges[raised + 1..].iter().map(|range| *range.start());
        Some(
            current[..raised]
                .iter()
                .copied()
                .chain([current[raised] + 1])
                .chain(restarted)
                .collect(),
        )
    })
}

/// How the members of a family are named.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MemberNames {
    /// `x[2]`
    #[default]
    Bracketed,
    /// `x___2`, which is a name like any other and may be written as such.
    Underscored,
}

impl MemberNames {
    /// What stands before each index of an underscored name.
    pub const SEPARATOR: &str = "___";

    /// The name of the member of `family` at `indices`. With no index it is the name itself.
    pub fn of(self, family: &Name, indices: &[i64]) -> Name {
        if indices.is_empty() {
            return family.clone();
        }
        let mut name = family.to_string();
        for index in indices {
            _ = match self {
                MemberNames::Bracketed => write!(name, "[{index}]"),
                MemberNames::Underscored => write!(name, "{}{index}", Self::SEPARATOR),
            };
        }
        name.into()
    }
}

/// The whole name of what belongs to an automaton or an enum.
pub fn own_name(owner: &str, name: &str) -> Name {
    format!("{owner}::{name}").into()
}

/// A path whose indices the state chooses, such as `Node[_]::slot[2]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Picking {
    /// The first name.
    pub name: Name,
    /// What follows it.
    pub parts: Vec<Part>,
}

/// A part of a [`Picking`] after its first name.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    /// A constant index.
    Index(i64),
    /// An index that the state chooses.
    Chosen,
    /// A name after `::`.
    Inner(Name),
}

impl Picking {
    /// The name of the member that the `chosen` values pick. There must be one for each such index.
    pub fn member(&self, names: MemberNames, chosen: &[i64]) -> Name {
        let mut chosen = chosen.iter();
        self.parts.iter().fold(self.name.clone(), |name, part| match part {
            Part::Index(index) => names.of(&name, &[*index]),
            Part::Chosen => names.of(&name, &[*chosen.next().expect("a value for each index")]),
            Part::Inner(inner) => own_name(&name, inner),
        })
    }
}

impl fmt::Display for Picking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.parts.iter().try_for_each(|part| match part {
            Part::Index(index) => write!(f, "[{index}]"),
            Part::Chosen => f.write_str("[_]"),
            Part::Inner(inner) => write!(f, "::{inner}"),
        })
    }
}
