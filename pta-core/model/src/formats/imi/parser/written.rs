//! A property whose names are still to be resolved.

use crate::draft::{Ident, Site, Term};
use crate::property::{Formula, Pattern, Property};

#[derive(Default)]
pub(in crate::formats::imi) struct WrittenProperty {
    pub(in crate::formats::imi) site: Site,
    /// All that needs no names.
    pub(in crate::formats::imi) asked: Property,
    pub(in crate::formats::imi) targets: Vec<Term>,
    pub(in crate::formats::imi) param: Option<Ident>,
    pub(in crate::formats::imi) projection: Option<Vec<Ident>>,
    pub(in crate::formats::imi) formula: Option<Formula<Term, Term>>,
    pub(in crate::formats::imi) pattern: Option<Pattern<Ident, Term>>,
    pub(in crate::formats::imi) around: Vec<(Ident, Term)>,
}

impl WrittenProperty {
    pub(in crate::formats::imi) fn terms(&mut self) -> impl Iterator<Item = &mut Term> {
        let of_formula =
            self.formula.iter_mut().flat_map(|Formula { holding, interval, .. }| {
                interval.iter_mut().flatten().map(|(_, bound)| bound).chain([holding])
            });
        let (bound, values) = (
            self.pattern.iter_mut().flat_map(|it| &mut it.bound),
            self.around.iter_mut().map(|it| &mut it.1),
        );
        self.targets.iter_mut().chain(of_formula).chain(bound).chain(values)
    }

    /// The names outside its terms that may have an index.
    pub(in crate::formats::imi) fn names(&mut self) -> impl Iterator<Item = &mut Ident> {
        let actions = self.pattern.iter_mut().flat_map(|it| &mut it.actions);
        actions
            .chain(self.around.iter_mut().map(|it| &mut it.0))
            .chain(&mut self.param)
            .chain(self.projection.iter_mut().flatten())
    }
}
