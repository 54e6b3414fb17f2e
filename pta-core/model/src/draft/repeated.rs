//! Loops, and lists that have them.

use std::ops::{self, Deref, DerefMut};

use thin_vec::ThinVec;

use super::{Ident, Range, Term};

/// `i in 0..N`
#[derive(Clone, Debug, PartialEq)]
pub struct Binder {
    /// The name of the index.
    pub ident: Ident,
    /// Its values.
    pub range: Range,
}

/// `i in 0..N, j in 0..N if i != j`. An `if` around entries of a list is a loop without binders.
#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    /// The indices, outermost first.
    pub binders: Vec<Binder>,
    /// What a round must satisfy.
    pub filter: Option<Term>,
}

impl From<Binder> for Loop {
    fn from(binder: Binder) -> Loop {
        Loop { binders: vec![binder], filter: None }
    }
}

impl Loop {
    /// The ends of its ranges, and its filter.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let ends = self.binders.iter().flat_map(|Binder { range, .. }| [&range.start, &range.end]);
        ends.chain([&self.filter]).flatten()
    }

    /// The terms of the loop's head, to be changed.
    pub fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        let ranges = self.binders.iter_mut().map(|binder| &mut binder.range);
        let ends = ranges.flat_map(|Range { start, end, .. }| [start, end]);
        ends.chain([&mut self.filter]).flatten()
    }
}

/// A list in which some stretches of entries stand in a loop. It dereferences to the entries as
/// they are written, so a pass that visits them need not know of the loops. An expanded draft has
/// none.
#[derive(Clone, Debug, PartialEq)]
pub struct Repeated<T> {
    pub(crate) entries: Vec<T>,
    /// In the order in which they open.
    pub(crate) loops: ThinVec<Stretch>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stretch {
    pub head: Loop,
    pub entries: ops::Range<usize>,
    /// How many of the loops that follow stand within this one.
    pub inner: usize,
}

impl<T> Repeated<T> {
    /// Adds an entry outside all loops.
    #[inline]
    pub fn push(&mut self, entry: T) -> &mut T {
        self.entries.push_mut(entry)
    }

    /// Adds a loop around a list.
    pub fn push_loop(&mut self, head: Loop, body: Repeated<T>) {
        let entries = self.len()..self.len() + body.len();
        self.loops.push(Stretch { head, entries, inner: body.loops.len() });
        self.append(body);
    }

    /// Adds another list, with its loops.
    pub fn append(&mut self, other: Repeated<T>) {
        let shift = self.len();
        self.loops.extend(other.loops.into_iter().map(|stretch| Stretch {
            entries: stretch.entries.start + shift..stretch.entries.end + shift,
            ..stretch
        }));
        self.entries.extend(other.entries);
    }

    /// The entries and the loops that stand in no other loop.
    pub(crate) fn outermost(&self) -> Entries<'_, T> {
        Entries { all: &self.entries, left: 0..self.len(), loops: &self.loops }
    }
}

/// One entry of a list, or a loop with what stands in it.
pub(crate) enum Entry<'a, T> {
    One(&'a T),
    Loop(&'a Loop, Entries<'a, T>),
}

/// What stands directly in a list or a loop.
pub(crate) struct Entries<'a, T> {
    all: &'a [T],
    left: ops::Range<usize>,
    loops: &'a [Stretch],
}

impl<T> Clone for Entries<'_, T> {
    fn clone(&self) -> Self {
        Entries { left: self.left.clone(), ..*self }
    }
}

impl<'a, T> Iterator for Entries<'a, T> {
    type Item = Entry<'a, T>;

    fn next(&mut self) -> Option<Entry<'a, T>> {
        let Some((stretch, later)) =
            self.loops.split_first().filter(|(next, _)| next.entries.start == self.left.start)
        else {
            return self.left.next().map(|position| Entry::One(&self.all[position]));
        };
        let (inner, after) = later.split_at(stretch.inner);
        self.left.start = stretch.entries.end;
        self.loops = after;
        let body = Entries { all: self.all, left: stretch.entries.clone(), loops: inner };
        Some(Entry::Loop(&stretch.head, body))
    }
}

impl<T> Default for Repeated<T> {
    #[inline]
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> From<Vec<T>> for Repeated<T> {
    #[inline]
    fn from(entries: Vec<T>) -> Self {
        Repeated { entries, loops: ThinVec::new() }
    }
}

impl<T> FromIterator<T> for Repeated<T> {
    fn from_iter<Items: IntoIterator<Item = T>>(entries: Items) -> Self {
        Vec::from_iter(entries).into()
    }
}

impl<T> Deref for Repeated<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.entries
    }
}

impl<T> DerefMut for Repeated<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }
}

impl<'a, T> IntoIterator for &'a Repeated<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut Repeated<T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.iter_mut()
    }
}
