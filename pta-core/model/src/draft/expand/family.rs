//! Families and loops: their sizes, their members, and the limits on both.

use std::ops::RangeInclusive;

use super::Expander;
use crate::draft::{
    Binder, Diagnostic, DiagnosticKind, Dimension, Entries, Entry, Ident, Loop, Range, Repeated,
    Site, Term, allowance,
};
use crate::network::{MemberNames, Name, Namespace, Wording, combinations};

/// A name takes the memory of one more part for each so many bytes.
const BYTES_OF_A_PART: usize = 32;

/// The values of each index of a family.
pub(super) type Ranges = Vec<RangeInclusive<i64>>;

/// Where a member stands in one dimension of its family.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub position: usize,
    pub among: usize,
}

impl Expander<'_> {
    /// Counts `parts` against the limits if they are copies, and tells whether there is room to go
    /// on.
    pub(super) fn spend(&mut self, parts: usize, site: Site) -> bool {
        if self.is_copy && !self.is_exhausted {
            self.copies = self.copies.saturating_add(parts);
            if self.copies >= self.language.max_copies {
                self.exhaust(self.too_many_copies(site));
            }
        }
        self.spend_memory(parts, site)
    }

    /// Accounts for the memory of so many parts without counting them as copies. Tells whether
    /// there is room.
    pub(super) fn spend_memory(&mut self, parts: usize, site: Site) -> bool {
        if self.is_copy
            && !self.is_exhausted
            && let Err(error) = allowance::spend_on_parts(parts, site)
        {
            self.exhaust(*error);
        }
        !self.is_exhausted
    }

    fn too_many_copies(&self, site: Site) -> Diagnostic {
        let limit = self.language.max_copies;
        let message = format!("the model expands to more than the limit of {limit} parts");
        Diagnostic::new(DiagnosticKind::Limit, site, message).with_help(
            match self.language.wording {
                Wording::Pta => {
                    "make its families smaller, or assemble it at run time with the builder"
                }
                Wording::Imitator => "make its families smaller",
            },
        )
    }

    fn exhaust(&mut self, error: Diagnostic) {
        self.faults.add(error);
        self.is_exhausted = true;
    }

    pub(super) fn copying<T>(&mut self, copy: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_copy, true);
        let copied = copy(self);
        self.is_copy = outer;
        copied
    }

    /// The name of a member. It is made anew for each use, so a long one counts for its memory.
    pub(super) fn member_name(&mut self, family: &Name, indices: &[i64], site: Site) -> Name {
        if !indices.is_empty() {
            self.spend_memory(family.len() / BYTES_OF_A_PART, site);
        }
        self.language.member_names.of(family, indices)
    }

    /// Enters a name in its namespace, and gives the ranges of its indices unless it is at fault.
    pub(super) fn declare(
        &mut self,
        namespace: &Namespace,
        ident: &Ident,
        shape: &[Dimension],
    ) -> Option<Ranges> {
        if !self.spend(1, ident.site) {
            return None;
        }
        let ranges = self.ranges(shape);
        let has_ranges = shape.iter().any(|dimension| matches!(dimension, Dimension::Range(..)));
        // The check finds all other duplicates, but to it `x` and `x[0]` are two names.
        let is_repeated = self.language.member_names == MemberNames::Bracketed
            && self
                .table
                .get(namespace, &ident.name)
                .is_some_and(|earlier| earlier.has_ranges || has_ranges);
        if is_repeated {
            let message = format!("the name `{}` is declared twice", ident.name);
            self.faults.error_with_help(ident.site, message, "rename or remove one of the two");
        }
        let declared = self.table.entry(namespace, &ident.name);
        declared.is_plain |= shape.is_empty();
        declared.has_ranges |= has_ranges;
        declared.is_faulty |= is_repeated || ranges.is_none();
        let ranges = ranges.filter(|_| !is_repeated)?;
        if !shape.is_empty() {
            declared.members.extend(combinations(&ranges));
            let count = combinations(&ranges).count();
            self.copying(|this| this.spend(count, ident.site));
        }
        Some(ranges)
    }

    /// What [`Expander::declare`] gave, unless a later declaration has put the name at fault.
    pub(super) fn ranges_of_declared(
        &mut self,
        namespace: &Namespace,
        ident: &Ident,
        shape: &[Dimension],
    ) -> Option<Ranges> {
        self.table.get(namespace, &ident.name).filter(|declared| !declared.is_faulty)?;
        self.ranges(shape)
    }

    fn ranges(&mut self, shape: &[Dimension]) -> Option<Ranges> {
        let mut members = 1_u64;
        let mut ranges = Ranges::new();
        for dimension in shape {
            let range = match dimension {
                Dimension::Member(index) => {
                    let index = self.index(index)?;
                    ranges.push(index..=index);
                    continue;
                }
                Dimension::Range(_, range) => range,
            };
            let (start, end) = self.bounds(range)?;
            members = members.saturating_mul(end.abs_diff(start));
            let fault = |message: String| Diagnostic::error(range.site, message);
            let error = if start > end && self.language.allows_empty_families {
                fault(format!(
                    "a size cannot be negative, but this is {}",
                    i128::from(end) - i128::from(start)
                ))
            } else if start >= end && !self.language.allows_empty_families {
                fault(format!("the range {start}..{end} is empty"))
                    .with_help("a family needs at least one member")
            } else if start < 0 {
                fault(format!("a family's indices start at 0 or above, not at {start}"))
            } else if members > self.language.max_members as u64 {
                fault(format!("a family may have at most {} members", self.language.max_members))
            } else {
                ranges.push(start..=end - 1);
                continue;
            };
            self.faults.add(error);
            return None;
        }
        Some(ranges)
    }

    /// The value of an index that must be constant.
    pub(super) fn index(&mut self, term: &Term) -> Option<i64> {
        let index = self.integer(term)?;
        if index < 0 && self.language.member_names == MemberNames::Underscored {
            self.faults.error_with_help(
                term.site,
                format!("the index {index} is out of range"),
                "indices start at 0",
            );
            return None;
        }
        Some(index)
    }

    /// The first value of a range, and the one after the last.
    fn bounds(&mut self, range: &Range) -> Option<(i64, i64)> {
        let (Some(start), Some(end)) = (&range.start, &range.end) else {
            self.faults.error(range.site, "a range of indices needs both ends, as in `0..N`");
            return None;
        };
        let (start, end) = (self.integer(start), self.integer(end));
        Some((start?, end?.saturating_add(range.inclusive.into())))
    }

    /// Visits each member of a family with its indices in scope, or else the one thing declared.
    pub(super) fn members(
        &mut self,
        family: &Ident,
        shape: &[Dimension],
        ranges: Option<&[RangeInclusive<i64>]>,
        mut visit: impl FnMut(&mut Self, Ident, &[Place]),
    ) {
        let Some(ranges) = ranges else { return };
        let was_copy = self.is_copy;
        self.is_copy |= shape.iter().any(|dimension| matches!(dimension, Dimension::Range(..)));
        for indices in combinations(ranges) {
            if !self.spend(shape.len(), family.site) {
                break;
            }
            let outer = self.indices.len();
            let mut places = Vec::new();
            for ((dimension, range), index) in shape.iter().zip(ranges).zip(&indices) {
                let Dimension::Range(name, _) = dimension else { continue };
                name.iter().for_each(|name| self.bind(name, *index));
                let among = (range.end() - range.start() + 1) as usize;
                places.push(Place { position: (index - range.start()) as usize, among });
            }
            let name = self.member_name(&family.name, &indices, family.site);
            visit(self, Ident { name, site: family.site }, &places);
            self.indices.truncate(outer);
        }
        self.is_copy = was_copy;
    }

    fn bind(&mut self, Ident { name, site }: &Ident, index: i64) {
        let hides = || {
            self.constants.kind(name).is_some()
                || self.bound(name).is_some()
                || self.locals.contains(name)
        };
        if !self.language.allows_hiding_indices && hides() {
            let message = format!("the index `{name}` hides another `{name}`");
            self.faults.error_with_help(*site, message, "rename it");
        }
        self.indices.push((name.clone(), index.into()));
    }

    /// Runs `body` for each round of a loop that passes its filter.
    pub(super) fn rounds(&mut self, head: &Loop, body: &mut dyn FnMut(&mut Self)) {
        self.rounds_within(&head.binders, head.filter.as_ref(), body);
    }

    pub(super) fn rounds_within(
        &mut self,
        binders: &[Binder],
        filter: Option<&Term>,
        body: &mut dyn FnMut(&mut Self),
    ) {
        let [binder, inner @ ..] = binders else {
            if filter.is_none_or(|filter| self.holds(filter)) {
                body(self);
            }
            return;
        };
        let (start, end) = self.bounds(&binder.range).unwrap_or_default();
        self.copying(|this| {
            this.spend(usize::try_from(end.saturating_sub(start)).unwrap_or(0), binder.range.site);
            for index in start..end {
                if this.is_exhausted {
                    break;
                }
                this.bind(&binder.ident, index);
                this.rounds_within(inner, filter, body);
                this.indices.pop();
            }
        });
    }

    /// Writes out a list with its loops.
    pub fn repeat<T, U>(
        &mut self,
        list: &Repeated<T>,
        expand: &mut dyn FnMut(&mut Self, &T) -> U,
    ) -> Vec<U> {
        let mut expanded = Vec::with_capacity(list.len());
        self.repeat_into(list.outermost(), expand, &mut expanded);
        expanded
    }

    fn repeat_into<T, U>(
        &mut self,
        entries: Entries<'_, T>,
        expand: &mut dyn FnMut(&mut Self, &T) -> U,
        expanded: &mut Vec<U>,
    ) {
        for entry in entries {
            match entry {
                _ if self.is_exhausted => break,
                Entry::One(entry) => expanded.push(expand(self, entry)),
                Entry::Loop(head, body) => {
                    self.rounds(head, &mut |this| this.repeat_into(body.clone(), expand, expanded));
                }
            }
        }
    }
}
