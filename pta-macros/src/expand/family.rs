//! Families and loops: their sizes, their members, and the limits on both.

use std::ops::Range;

use pta_model::draft::{Ident, Site};
use pta_model::network::member_name;

use super::meaning::{Shape, Space};
use super::{Expander, MAX_PARTS};
use crate::syntax::{self, Binder, Declared, Loop, Repeated};

/// The most members of one family.
const MAX_MEMBERS: usize = 10_000;

/// Where a member stands in one dimension of its family.
#[derive(Clone, Copy)]
pub struct Place {
    pub position: usize,
    pub among: usize,
}

impl Expander<'_> {
    /// Counts `parts` against the limit, and tells whether there is room to go on.
    pub(super) fn spend(&mut self, parts: usize, site: Site) -> bool {
        if (1..=parts).contains(&self.budget) {
            let message = format!(
                "the model expands to more than the limit of {MAX_PARTS} parts\n\
                 help: make its families smaller, or assemble it at run time with the builder"
            );
            self.faults.error(site, message);
        }
        self.budget = self.budget.saturating_sub(parts);
        self.budget > 0
    }

    /// Enters a name in its namespace, and gives its shape unless that is at fault.
    pub(super) fn declare(&mut self, space: &Space, declared: &Declared) -> Option<Shape> {
        let Declared { ident, dimensions, .. } = declared;
        if !self.spend(1, ident.site) {
            return None;
        }
        let shape = self.shape(declared);
        let key = (space.clone(), ident.name.clone());
        let earlier = self.names.get(&key);
        // The check finds all other duplicates, but to it `x` and `x[0]` are two names.
        let is_family =
            |shape: &Option<Shape>| shape.as_ref().is_none_or(|shape| !shape.is_empty());
        if earlier.is_some_and(|earlier| is_family(earlier) || !dimensions.is_empty()) {
            let message = format!(
                "the name `{}` is declared twice\nhelp: rename or remove one of the two",
                ident.name
            );
            self.faults.error(ident.site, message);
            self.names.insert(key, None);
            return None;
        }
        self.names.insert(key, shape.clone());
        shape
    }

    fn shape(&mut self, declared: &Declared) -> Option<Shape> {
        let mut members = 1_usize;
        let mut shape = Shape::new();
        for dimension in &declared.dimensions {
            let Range { start, end } = self.bounds(&dimension.range)?;
            let fault = match (usize::try_from(start), usize::try_from(end)) {
                _ if start >= end => format!(
                    "the range {start}..{end} is empty\nhelp: a family needs at least one member"
                ),
                (Ok(start), Ok(end)) if members.saturating_mul(end - start) <= MAX_MEMBERS => {
                    members *= end - start;
                    shape.push(start..end);
                    continue;
                }
                (Err(_), _) => format!("a family's indices start at 0 or above, not at {start}"),
                _ => format!("a family may have at most {MAX_MEMBERS} members"),
            };
            self.faults.error(dimension.range.site, fault);
            return None;
        }
        Some(shape)
    }

    fn bounds(&mut self, range: &syntax::Range) -> Option<Range<i64>> {
        let (Some(start), Some(end)) = (&range.start, &range.end) else {
            self.faults.error(range.site, "a range of indices needs both ends, as in `0..N`");
            return None;
        };
        let (start, end) = (self.integer(start), self.integer(end));
        Some(start?..end?.saturating_add(range.inclusive.into()))
    }

    /// Visits each member of a family with its indices in scope, or else the one thing declared.
    pub(super) fn members(
        &mut self,
        declared: &Declared,
        shape: Option<&Shape>,
        mut visit: impl FnMut(&mut Self, Ident, &[Place]),
    ) {
        let Some(shape) = shape else { return };
        let site = declared.ident.site;
        let first = |range: &Range<usize>| Place { position: 0, among: range.len() };
        let mut place: Vec<_> = shape.iter().map(first).collect();
        while self.spend(1 + shape.len(), site) {
            let indices: Vec<_> =
                shape.iter().zip(&place).map(|(range, at)| range.start + at.position).collect();
            let outer = self.indices.len();
            for (binder, index) in declared.dimensions.iter().zip(&indices) {
                self.bind(binder, *index as i64);
            }
            visit(self, Ident { name: member_name(&declared.ident.name, &indices), site }, &place);
            self.indices.truncate(outer);

            let Some(last) = place.iter().rposition(|at| at.position + 1 < at.among) else { break };
            place[last].position += 1;
            place[last + 1..].iter_mut().for_each(|at| at.position = 0);
        }
    }

    fn bind(&mut self, binder: &Binder, index: i64) {
        let Some(Ident { name, site }) = &binder.name else { return };
        if self.constants.knows(name) || self.index(name).is_some() || self.locals.contains(name) {
            let message = format!("the index `{name}` hides another `{name}`\nhelp: rename it");
            self.faults.error(*site, message);
        }
        self.indices.push((name.clone(), index.into()));
    }

    /// Runs `body` for each round of a loop that passes its filter.
    pub(super) fn rounds(&mut self, head: &Loop, body: &mut dyn FnMut(&mut Self)) {
        self.rounds_within(&head.binders, head, body);
    }

    fn rounds_within(&mut self, binders: &[Binder], head: &Loop, body: &mut dyn FnMut(&mut Self)) {
        let [binder, inner @ ..] = binders else {
            if head.filter.as_ref().is_none_or(|filter| self.holds(filter)) {
                body(self);
            }
            return;
        };
        let range = self.bounds(&binder.range).unwrap_or_default();
        let rounds = usize::try_from(range.end.saturating_sub(range.start)).unwrap_or(0);
        self.spend(rounds, binder.range.site);
        for index in range {
            if self.budget == 0 {
                break;
            }
            self.bind(binder, index);
            self.rounds_within(inner, head, body);
            self.indices.pop();
        }
    }

    /// Writes out a list with its loops.
    pub(super) fn repeat<T, U>(
        &mut self,
        entries: &[Repeated<T>],
        expand: &mut dyn FnMut(&mut Self, &T) -> U,
    ) -> Vec<U> {
        let mut expanded = Vec::new();
        for entry in entries {
            match entry {
                _ if self.budget == 0 => break,
                Repeated::One(entry) => expanded.push(expand(self, entry)),
                Repeated::For(head, body) => {
                    self.rounds(head, &mut |this| expanded.extend(this.repeat(body, expand)));
                }
            }
        }
        expanded
    }
}
