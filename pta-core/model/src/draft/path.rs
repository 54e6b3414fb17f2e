//! A name where it is used, with what picks a part of it.

use std::ops::RangeInclusive;

use thin_vec::ThinVec;

use super::{Ident, Site, Term, TermKind};
use crate::network::{MemberNames, Name, Part, Picking, own_name};

/// `x`, `x[i + 1]` or `Node[i]::quiet`. The site of each name in it covers the indices of that
/// name.
///
/// In an expanded draft, a path either has no steps, or has an index that is [`Step::Chosen`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    /// The first name.
    pub head: Ident,
    /// What follows it.
    pub steps: ThinVec<Step>,
}

/// A part of a [`Path`] after its first name.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// `[i + 1]`
    Index(Term),
    /// An index that the state decides, with the values that the members of the family have there.
    /// Only expansion writes it.
    Chosen(Term, RangeInclusive<i64>),
    /// `::quiet`: a location, an automaton's own name, or a variant of an enum.
    Inner(Ident),
}

impl From<Ident> for Path {
    #[inline]
    fn from(head: Ident) -> Path {
        Path { head, steps: ThinVec::new() }
    }
}

impl From<Path> for Term {
    #[inline]
    fn from(path: Path) -> Term {
        Term { site: path.site(), kind: TermKind::Path(path) }
    }
}

impl Path {
    /// The name, if nothing follows it.
    #[inline]
    pub fn as_name(&self) -> Option<&Name> {
        self.steps.is_empty().then_some(&self.head.name)
    }

    /// Where all of it stands.
    #[inline]
    pub fn site(&self) -> Site {
        let last = self.steps.iter().rev().find_map(|step| match step {
            Step::Inner(ident) => Some(ident.site),
            Step::Index(_) | Step::Chosen(..) => None,
        });
        last.map_or(self.head.site, |last| self.head.site.to(last))
    }

    /// The indices of the first name, and the name after `::` with its own.
    pub fn segments(&self) -> (&[Step], Option<(&Ident, &[Step])>) {
        let inner = self.steps.iter().enumerate().find_map(|(position, step)| match step {
            Step::Inner(ident) => Some((position, ident)),
            Step::Index(_) | Step::Chosen(..) => None,
        });
        match inner {
            Some((position, ident)) => {
                (&self.steps[..position], Some((ident, &self.steps[position + 1..])))
            }
            None => (&self.steps, None),
        }
    }

    /// All its indices.
    pub fn indices(&self) -> impl Iterator<Item = &Term> {
        self.steps.iter().filter_map(|step| match step {
            Step::Index(index) | Step::Chosen(index, _) => Some(index),
            Step::Inner(_) => None,
        })
    }

    /// All indices of the path, to be changed.
    pub fn indices_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        self.steps.iter_mut().filter_map(|step| match step {
            Step::Index(index) | Step::Chosen(index, _) => Some(index),
            Step::Inner(_) => None,
        })
    }

    /// The indices that the state decides.
    pub fn choices(&self) -> impl Iterator<Item = (&Term, &RangeInclusive<i64>)> {
        self.steps.iter().filter_map(|step| match step {
            Step::Chosen(index, range) => Some((index, range)),
            Step::Index(_) | Step::Inner(_) => None,
        })
    }

    /// `self::inner`, for expanded paths.
    #[must_use]
    pub fn joined(mut self, inner: Path) -> Path {
        if let Some(owner) = self.as_name() {
            let name = own_name(owner, &inner.head.name);
            return Path {
                head: Ident { name, site: self.head.site.to(inner.head.site) },
                ..inner
            };
        }
        self.steps.push(Step::Inner(inner.head));
        self.steps.extend(inner.steps);
        self
    }

    /// The members among which it picks, if each of its indices is chosen or a whole number.
    pub fn picking(&self) -> Option<Picking> {
        let part = |step: &Step| match step {
            Step::Index(index) => index.as_literal()?.to_i64().map(Part::Index),
            Step::Chosen(..) => Some(Part::Chosen),
            Step::Inner(ident) => Some(Part::Inner(ident.name.clone())),
        };
        let parts = self.steps.iter().map(part).collect::<Option<_>>()?;
        Some(Picking { name: self.head.name.clone(), parts })
    }

    /// The name of what it stands for, if its indices are whole numbers. No declaration is looked
    /// at.
    pub fn spelling(&self) -> Option<Name> {
        if let Some(name) = self.as_name() {
            return Some(name.clone());
        }
        self.picking()
            .filter(|_| self.choices().next().is_none())?
            .member(MemberNames::Bracketed, &[])
            .into()
    }
}
