//! The best value found so far, and what it leaves to be searched.

use super::Options;
use super::synthesis::at_most;
use crate::explore::{Cutoff, Search};
use crate::geometry::{Infimum, Relation, Row, Vector, Zone};
use crate::number::Number;
use crate::semantics::Space;

/// The least value of a sum over the target zones found so far.
pub(super) struct Incumbent {
    pub sum: Vector,
    pub first: bool,
    pub slack: Option<Number>,
    /// The cuts that hold whatever is found.
    given: Vec<Row>,
    best: Option<Infimum>,
}

impl Incumbent {
    pub fn new(sum: Vector, space: &Space, options: &Options, cutoff: &Cutoff) -> Incumbent {
        let slack = options.slack.as_ref().map(|slack| slack * space.scale());
        Incumbent { sum, first: options.first, slack, given: cutoff.cuts.clone(), best: None }
    }

    pub fn best(&self) -> Option<&Infimum> {
        self.best.as_ref()
    }

    /// The best value, if no waiting state can beat it.
    pub fn proven(&self, search: &mut Search) -> Option<&Infimum> {
        self.best().filter(|&best| search.frontier().is_none_or(|frontier| *best <= frontier))
    }

    /// Takes note of a target zone. True if it beats all before it.
    pub fn is_beaten_by(&mut self, target: &Zone) -> bool {
        let value = target.minimum(&self.sum);
        let better = self.best.as_ref().is_none_or(|best| value < *best);
        if better {
            self.best = Some(value);
        }
        better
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
        let cut = at_most(&self.sum, &last);
        if self.first && self.best().is_some_and(Infimum::is_attained) {
            return self.cut_by(
                Some(cut.with_relation(Relation::Positive)),
                Some(Infimum::Attained(last)),
            );
        }
        self.cut_by(Some(cut), Some(Infimum::Approached(last)))
    }

    /// The cutoff with one more cut, at which states with the bound `beyond` no longer matter.
    pub fn cut_by(&self, cut: Option<Row>, beyond: Option<Infimum>) -> Cutoff {
        Cutoff {
            cuts: self.given.iter().cloned().chain(cut).collect(),
            beyond,
            ..Cutoff::default()
        }
    }
}
