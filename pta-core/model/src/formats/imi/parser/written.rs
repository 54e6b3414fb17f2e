//! A property whose names are still to be resolved.

use crate::draft::{Path, Site, Term};
use crate::network::Namespace;
use crate::property::{Formula, Pattern, Property};

#[derive(Default)]
pub(in crate::formats::imi) struct WrittenProperty {
    pub(in crate::formats::imi) site: Site,
    /// All that needs no names.
    pub(in crate::formats::imi) asked: Property,
    pub(in crate::formats::imi) targets: Vec<Term>,
    pub(in crate::formats::imi) param: Option<Path>,
    pub(in crate::formats::imi) projection: Option<Vec<Path>>,
    pub(in crate::formats::imi) formula: Option<Formula<Term, Term>>,
    pub(in crate::formats::imi) pattern: Option<Pattern<Path, Term>>,
    pub(in crate::formats::imi) around: Vec<(Path, Term)>,
}

impl WrittenProperty {
    pub(in crate::formats::imi) fn terms(&mut self) -> impl Iterator<Item = &mut Term> {
        let of_formula =
            self.formula.iter_mut().flat_map(|Formula { holding, interval, .. }| {
                interval.iter_mut().flatten().map(|(_, bound)| bound).chain([holding])
            });
        let (bound, values) = (
            self.pattern.iter_mut().flat_map(|pattern| &mut pattern.bound),
            self.around.iter_mut().map(|entry| &mut entry.1),
        );
        self.targets.iter_mut().chain(of_formula).chain(bound).chain(values)
    }

    /// The names outside its terms that may have an index.
    pub(in crate::formats::imi) fn names(
        &mut self,
    ) -> impl Iterator<Item = (Namespace, &mut Path)> {
        let actions = self.pattern.iter_mut().flat_map(|pattern| &mut pattern.actions);
        let params = (self.around.iter_mut().map(|(param, _)| param))
            .chain(&mut self.param)
            .chain(self.projection.iter_mut().flatten());
        actions
            .map(|action| (Namespace::Action, action))
            .chain(params.map(|param| (Namespace::Value, param)))
    }
}
