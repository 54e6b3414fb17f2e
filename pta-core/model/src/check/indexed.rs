//! Members of a family that the discrete state picks, and the branches of an `if`.

use super::Checker;
use super::scope::Reads;
use super::sum::Sort;
use crate::draft::{Call, Callee, DiagnosticKind, Ident, Path, Term, TermKind};
use crate::network::{Expr, Index, Label, Selection, VarType, combinations};

/// The choice, unless it is made already, and what there is to choose from.
pub(super) type Options<T> = (Option<Selection<()>>, Vec<T>);

/// The paths of a name, a location test or a call of a method.
fn paths(term: &Term) -> &[Path] {
    match &term.kind {
        TermKind::Path(path) => std::slice::from_ref(path),
        TermKind::At(paths) => &**paths,
        TermKind::Call(call) if let Callee::Method(queue, _) = &call.callee => {
            std::slice::from_ref(queue)
        }
        _ => &[],
    }
}

/// Whether the state picks the member of a family that a term names, tests or calls a method of.
pub(super) fn is_picked(term: &Term) -> bool {
    paths(term).iter().any(|path| !path.steps.is_empty())
}

impl Checker<'_> {
    /// The name of the member that a path picks with the first of the `values`, which are taken
    /// off.
    pub(super) fn member_of(&self, path: &Path, values: &mut &[i64]) -> Ident {
        let own;
        (own, *values) = values.split_at(path.choices().count());
        let picking = path.picking().expect("the draft is expanded");
        Ident { name: picking.member(self.scope.language.member_names, own), site: path.site() }
    }

    /// A term with a member in place of each path that picks one.
    fn member(&self, term: &Term, mut values: &[i64]) -> Term {
        let mut fill = |path: &Path| Path::from(self.member_of(path, &mut values));
        let kind = match &term.kind {
            TermKind::Path(path) => TermKind::Path(fill(path)),
            TermKind::At(paths) => TermKind::At(paths.each_ref().map(fill).into()),
            TermKind::Call(call) if let Callee::Method(queue, method) = &call.callee => {
                let callee = Callee::Method(fill(queue), method.clone());
                TermKind::Call(Call { callee, arguments: call.arguments.clone() }.into())
            }
            other => other.clone(),
        };
        Term { kind, site: term.site }
    }

    /// A member that has the type of them all.
    pub(super) fn first_member(&self, term: &Term) -> Term {
        let choices = paths(term).iter().flat_map(Path::choices);
        self.member(term, &Vec::from_iter(choices.map(|(_, range)| *range.start())))
    }

    /// Checks each member that a term may pick.
    pub(super) fn picked<T>(
        &mut self,
        term: &Term,
        reads: Reads,
        mut check: impl FnMut(&mut Self, &Term) -> Option<T>,
    ) -> Option<Options<T>> {
        let path = paths(term).iter().cloned().reduce(Path::joined)?;
        self.members(&path, reads, |this, values| check(this, &this.member(term, values)))
    }

    /// Calls `check` with each combination of values that the chosen indices of a path may have.
    pub(super) fn members<T>(
        &mut self,
        path: &Path,
        reads: Reads,
        mut check: impl FnMut(&mut Self, &[i64]) -> Option<T>,
    ) -> Option<Options<T>> {
        let may_change = self.may_change;
        let mut check = |this: &mut Self, values: &[i64]| {
            this.may_change = may_change;
            check(this, values)
        };
        let values = self.nested(path.site(), |this| {
            let values =
                path.choices().map(|(index, _)| this.index(index, reads.discrete("an index")));
            values.collect::<Vec<_>>().into_iter().collect::<Option<Vec<_>>>()
        })?;
        let constant: Option<Vec<_>> =
            values.iter().map(|(value, _)| value.as_number()?.to_i64()).collect();
        if let Some(constant) = constant {
            return Some((None, vec![check(self, &constant)?]));
        }
        let ranges: Vec<_> = path.choices().map(|(_, range)| range.clone()).collect();
        let sizes = ranges
            .iter()
            .map(|range| (range.end().abs_diff(*range.start()) as usize).saturating_add(1));
        self.expand(sizes.fold(1, usize::saturating_mul), path.site())?;
        let options =
            combinations(&ranges).map(|values| check(self, &values)).collect::<Option<_>>()?;
        let index =
            |((value, ty), range): ((Expr, Option<VarType>), std::ops::RangeInclusive<i64>)| {
                let (first, last) = range.into_inner();
                let fits = ty
                    .and_then(VarType::range)
                    .is_some_and(|(min, max)| first <= min && max <= last);
                Index { value, first, last, fits }
            };
        let indices = values.into_iter().zip(ranges).map(index).collect();
        let picking = Label(path.picking().map(Into::into));
        Some((Some(Selection { picking, indices, options: Vec::new() }), options))
    }

    /// An index, and its type if it is a variable alone.
    fn index(&mut self, term: &Term, reads: Reads) -> Option<(Expr, Option<VarType>)> {
        let sum =
            self.numeric(term, self.context(std::slice::from_ref(term), Sort::Integer, reads))?;
        if sum.sort == Sort::Fraction && !sum.as_constant().is_some_and(|value| value.is_integer())
        {
            return self.fail(
                DiagnosticKind::Type,
                term.site,
                "an index must be an integer",
                "use only integers here",
            );
        }
        let ty = match term.as_name().and_then(|name| self.scope.symbol(name)) {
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
