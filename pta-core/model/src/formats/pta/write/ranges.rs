//! Plain bounds among the assumptions, moved into the declarations where a person would put them.

use rustc_hash::FxHashMap;

use crate::draft::{Draft, Item, Range, Term, TermKind};
use crate::network::Comparison;
use crate::number::Number;

/// An assumption that compares a name with a literal.
struct Bound<'a> {
    assumption: usize,
    comparison: Comparison,
    value: Number,
    term: &'a Term,
}

pub(super) fn fold_assumptions(draft: &mut Draft) {
    let mut bounds = FxHashMap::<_, Vec<Bound>>::default();
    for (assumption, term) in draft.assumptions.iter().enumerate() {
        let TermKind::Compare(comparison, sides) = &term.kind else { continue };
        let [left, right] = &**sides;
        for (named, comparison, term) in
            [(left, *comparison, right), (right, comparison.mirrored(), left)]
        {
            if let (Some(name), Some(value)) = (named.as_name(), term.as_literal()) {
                bounds.entry(name).or_default().push(Bound { assumption, comparison, value, term });
            }
        }
    }
    let mut is_folded = vec![false; draft.assumptions.len()];
    for declaration in &mut draft.declarations {
        let Some(bounds) = bounds.get(&declaration.ident.name) else { continue };
        let mut fold = |bound: &Bound| is_folded[bound.assumption] = true;
        let is_free = |range: &Option<Range>| *range == Some(Range::default());
        match &mut declaration.item {
            Item::Clock(start) if is_free(start) => {
                match bounds
                    .iter()
                    .find(|bound| bound.comparison == Comparison::Eq && bound.value.is_zero())
                {
                    Some(zero) => {
                        fold(zero);
                        *start = None;
                    }
                    None => *start = Some(range(bounds, fold)),
                }
            }
            Item::Param(values, _) if is_free(values) => {
                let range = range(bounds, fold);
                let is_usual = match range.start.as_ref().and_then(Term::as_literal) {
                    Some(start) => start.is_zero(),
                    // The assumption stays, and says all.
                    None => bounds.iter().any(|bound| {
                        bound.comparison == Comparison::Gt && bound.value.sign().is_ge()
                    }),
                };
                *values = (!is_usual || range.end.is_some()).then_some(range);
            }
            _ => {}
        }
    }
    let mut is_folded = is_folded.into_iter();
    draft.assumptions.retain(|_| is_folded.next() == Some(false));
}

/// The range that some of the bounds make, which is never empty.
fn range(bounds: &[Bound], mut fold: impl FnMut(&Bound)) -> Range {
    use Comparison::{Eq, Ge, Le, Lt};
    let start = bounds.iter().find(|bound| matches!(bound.comparison, Ge | Eq));
    let end = start.and_then(|start| match start.comparison {
        Eq => Some(start),
        _ => bounds.iter().find(|end| matches!(end.comparison, Le | Lt) && end.value > start.value),
    });
    start.into_iter().chain(end).for_each(&mut fold);
    Range {
        start: start.map(|bound| bound.term.clone()),
        end: end.map(|bound| bound.term.clone()),
        inclusive: end.is_some_and(|end| end.comparison != Lt),
        ..Range::default()
    }
}
