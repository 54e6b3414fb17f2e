//! Members of a family that the discrete state picks, and the branches of an `if`.

use super::Checker;
use super::scope::Reads;
use super::sum::Sort;
use crate::draft::{DiagnosticKind, Site, Term, TermKind};
use crate::network::{Expr, Index, Label, Name, Selection, VarType};

/// The choice, unless it is made already, and what there is to choose from.
pub(super) type Options<T> = (Option<Selection<()>>, Vec<T>);

/// The numbers that `name` has where `pattern` has `#`.
fn matching(pattern: &str, name: &str) -> Option<Vec<i64>> {
    let mut parts = pattern.split('#');
    let (mut rest, mut indices) = (name.strip_prefix(parts.next()?)?, Vec::new());
    for part in parts {
        let (index, after) = rest.split_at(rest.find(']')?);
        indices.push(index.parse().ok()?);
        rest = after.strip_prefix(part)?;
    }
    rest.is_empty().then_some(indices)
}

/// A pattern with the next indices in place of its `#`.
pub(super) fn filled(pattern: &str, indices: &mut impl Iterator<Item = i64>) -> Name {
    let mut parts = pattern.split('#');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.zip(indices).fold(first, |name, (part, index)| format!("{name}{index}{part}")).into()
}

fn text(pattern: &Term) -> String {
    match &pattern.kind {
        TermKind::At(names) => format!("{}::{}", names[0].name, names[1].name),
        TermKind::Call(call) => call.0.to_string(),
        TermKind::Name(name) => name.to_string(),
        _ => unreachable!("only names have indices"),
    }
}

fn member(pattern: &Term, indices: &[i64]) -> Term {
    let (mut member, indices) = (pattern.clone(), &mut indices.iter().copied());
    match &mut member.kind {
        TermKind::At(names) => names.iter_mut().for_each(|it| it.name = filled(&it.name, indices)),
        TermKind::Call(call) => call.0 = filled(&call.0, indices),
        TermKind::Name(name) => *name = filled(name, indices),
        _ => {}
    }
    member
}

impl Checker<'_> {
    /// The least and the greatest value that each index of a pattern has among the declared names.
    fn ranges(&self, pattern: &str) -> Option<Vec<[i64; 2]>> {
        let hull = |found: &mut dyn Iterator<Item = Vec<i64>>| {
            let boxes =
                found.map(|indices| indices.into_iter().map(|it| [it, it]).collect::<Vec<_>>());
            boxes.reduce(|a, b| {
                a.iter().zip(b).map(|(a, b)| [a[0].min(b[0]), a[1].max(b[1])]).collect()
            })
        };
        let qualified = self.scope.qualified(pattern);
        hull(&mut self.scope.values.keys().filter_map(|name| matching(&qualified, name))).or_else(
            || {
                let (automaton, location) = pattern.split_once("::")?;
                let automata = self
                    .scope
                    .automata
                    .iter()
                    .filter_map(|(name, id)| Some((matching(automaton, name)?, id)));
                hull(&mut automata.flat_map(|(outer, id)| {
                    let inner = self.scope.locations[*id]
                        .keys()
                        .filter_map(|name| matching(location, name));
                    inner.map(move |inner| [&outer[..], &inner].concat())
                }))
            },
        )
    }

    /// A member that has the type of them all.
    pub(super) fn some_member(&self, pattern: &Term) -> Option<Term> {
        Some(member(
            pattern,
            &self.ranges(&text(pattern))?.iter().map(|range| range[0]).collect::<Vec<_>>(),
        ))
    }

    /// Checks each member that some indices may pick.
    pub(super) fn indexed<T>(
        &mut self,
        pattern: &Term,
        indices: &[Term],
        reads: Reads,
        mut check: impl FnMut(&mut Self, &Term) -> Option<T>,
    ) -> Option<Options<T>> {
        self.members(&text(pattern), pattern.site, indices, reads, |this, indices| {
            check(this, &member(pattern, indices))
        })
    }

    /// Calls `check` with each combination of values that the indices may have.
    pub(super) fn members<T>(
        &mut self,
        pattern: &str,
        site: Site,
        indices: &[Term],
        reads: Reads,
        mut check: impl FnMut(&mut Self, &[i64]) -> Option<T>,
    ) -> Option<Options<T>> {
        let may_change = self.may_change;
        let values = self.nested(site, |this| {
            let values = indices.iter().map(|index| this.index(index, reads.discrete("an index")));
            values.collect::<Vec<_>>().into_iter().collect::<Option<Vec<_>>>()
        })?;
        self.expand(self.scope.values.len() / 16, site)?;
        let mut check = |this: &mut Self, indices: &[i64]| {
            this.may_change = may_change;
            check(this, indices)
        };
        let constant: Option<Vec<_>> =
            values.iter().map(|(value, _)| value.as_number()?.to_i64()).collect();
        let (None, Some(ranges)) = (&constant, self.ranges(pattern)) else {
            // A name that is no family gets its error from its first member.
            return Some((None, vec![check(self, &constant.unwrap_or(vec![0; values.len()]))?]));
        };
        let sizes = ranges.iter().map(|[first, last]| last.abs_diff(*first) as usize + 1);
        self.expand(sizes.fold(1, usize::saturating_mul), site)?;
        let mut all = vec![Vec::new()];
        for [first, last] in &ranges {
            all = all
                .iter()
                .flat_map(|outer| (*first..=*last).map(move |it| [&outer[..], &[it]].concat()))
                .collect();
        }
        let options = all.iter().map(|indices| check(self, indices)).collect::<Option<_>>()?;
        let index = |((value, ty), [first, last]): ((Expr, Option<VarType>), [i64; 2])| {
            let fits =
                ty.and_then(VarType::range).is_some_and(|(min, max)| first <= min && max <= last);
            Index { value, first, last, fits }
        };
        let (pattern, indices) = (
            Label(self.scope.qualified(pattern).as_ref().into()),
            values.into_iter().zip(ranges).map(index).collect(),
        );
        Some((Some(Selection { pattern, indices, options: Vec::new() }), options))
    }

    /// An index, and its type if it is a variable alone.
    fn index(&mut self, term: &Term, reads: Reads) -> Option<(Expr, Option<VarType>)> {
        let sum =
            self.numeric(term, self.context(std::slice::from_ref(term), Sort::Integer, reads))?;
        if sum.sort == Sort::Fraction && !sum.as_constant().is_some_and(|it| it.is_integer()) {
            return self.fail(
                DiagnosticKind::Type,
                term.site,
                "an index must be an integer",
                "use only integers here",
            );
        }
        let ty = match self.scope.name_in(term).and_then(|name| self.scope.symbol(&name)) {
            Some(super::scope::Symbol::Var(_, ty)) => Some(ty),
            _ => None,
        };
        Some((sum.into_linear().offset, ty))
    }

    /// Checks both branches of an `if` that has a value.
    pub(super) fn branches<T>(
        &mut self,
        [condition, then, otherwise]: &[Term; 3],
        reads: Reads,
        mut check: impl FnMut(&mut Self, &Term) -> Option<T>,
    ) -> Option<Options<T>> {
        self.nested(condition.site, |this| {
            let condition = this.test(condition, reads.discrete("the condition of an `if`"));
            let (then, otherwise) = (check(this, then), check(this, otherwise));
            Some(match (condition?, then?, otherwise?) {
                (Expr::Bool(true), chosen, _) | (Expr::Bool(false), _, chosen) => {
                    (None, vec![chosen])
                }
                (condition, then, otherwise) => {
                    (Some(Selection::branching(condition, [(), ()])), vec![otherwise, then])
                }
            })
        })
    }
}
