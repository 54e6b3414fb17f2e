//! The best value found so far, and what it leaves to be searched.

use super::undecided::{Partial, less, unexplored};
use crate::explore::{Cutoff, RootedGraph, Search};
use crate::geometry::{Infimum, LinearConstraint, Region, Relation, Vector, Zone};
use crate::number::Number;
use crate::property::Property;

/// The least value of a sum over the target zones found so far.
pub(in crate::solve) struct Incumbent {
    pub sum: Vector,
    pub first: bool,
    pub slack: Option<Number>,
    /// The cuts that hold whatever is found.
    given: Vec<LinearConstraint>,
    best: Option<Infimum>,
    domain: Vec<Zone>,
}

impl Incumbent {
    pub fn new(sum: Vector, rooted: &RootedGraph, property: &Property) -> Incumbent {
        let slack = property.slack.as_ref().map(|slack| slack * rooted.space().scale());
        let first = property.is_witness_mode();
        let given = rooted.cutoff.bounds.clone();
        Incumbent { sum, first, slack, given, best: None, domain: rooted.domain() }
    }

    pub fn best(&self) -> Option<&Infimum> {
        self.best.as_ref()
    }

    /// The best value, if no waiting state can beat it.
    pub fn proven(&self, search: &mut Search) -> Option<&Infimum> {
        self.best().filter(|&best| search.frontier().is_none_or(|frontier| *best <= frontier))
    }

    /// Takes note of a target zone.
    pub fn note(&mut self, target: &Zone) {
        self.note_value(target.minimum(&self.sum));
    }

    pub fn note_value(&mut self, value: Infimum) {
        self.best = self.best.take().into_iter().chain([value]).min();
    }

    /// The best value with the slack added, if there is such a number.
    pub fn tolerated(&self) -> Option<Number> {
        Some(self.best()?.value()? + self.slack.as_ref().unwrap_or(&Number::ZERO))
    }

    /// What can still beat the best value, or, unless any part will do, come within the slack.
    pub fn cutoff(&self) -> Cutoff {
        let last = match self.best() {
            Some(best) if self.first => best.value().cloned(),
            _ => self.tolerated(),
        };
        let Some(last) = last else { return self.cut_by(None, None) };
        let cut = LinearConstraint::at_most(&self.sum, &last);
        if self.first && self.best().is_some_and(Infimum::is_attained) {
            return self.cut_by(
                Some(cut.with_relation(Relation::Positive)),
                Some(Infimum::Attained(last)),
            );
        }
        self.cut_by(Some(cut), Some(Infimum::Approached(last)))
    }

    /// What a stopped search knows, where `best` are the valuations as good as the best found.
    pub fn partial(&self, search: &mut Search, best: Region) -> Partial {
        let axes = best.dims().len();
        let open = match self.tolerated().filter(|_| self.first) {
            // The cutoff has dropped points that tie with the best, or lie within its slack.
            Some(last) => {
                let is_param = self.sum.dims().all(|dim| dim.index() < axes);
                let good = is_param.then(|| LinearConstraint::at_most(&self.sum, &last));
                Region::of(axes, self.domain.iter().filter_map(|piece| piece.keep(&good)))
            }
            None => unexplored(search, axes, Vec::new()),
        };
        match self.proven(search) {
            Some(_) => Partial { undecided: less(&open, &best), proven: best },
            None => Partial { undecided: open.union(&best), proven: Region::empty(axes) },
        }
    }

    /// The cutoff with one more cut, at which states with the bound `beyond` no longer matter.
    pub fn cut_by(&self, cut: Option<LinearConstraint>, beyond: Option<Infimum>) -> Cutoff {
        Cutoff {
            bounds: self.given.iter().cloned().chain(cut).collect(),
            beyond,
            ..Cutoff::default()
        }
    }
}
