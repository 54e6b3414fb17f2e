//! Checking an answer as it is printed against plain searches under single valuations.

mod plain;
mod printed;
mod samples;

use std::fmt;

use self::plain::{PlainSearch, Verdict};
use self::printed::Printed;
use self::samples::{Point, Samples};
use super::{Answer, optimum};
use crate::error::Error;
use crate::geometry::Infimum;
use crate::model::names::param_id;
use crate::network::{Comparison, Linear, Predicate, Real};
use crate::number::Number;
use crate::property::{Argument, Mode, Property, Question};
use crate::query::notice::PendingNotice;
use crate::report::Valuation;

/// After so many searches in a row that do not end, the rest are not tried.
const MAX_MISSES: usize = 8;
/// Some valuation must come within one part in so many of a unit to an optimum that is not
/// attained.
const CLOSENESS: i64 = 16;
/// Some valuation must do this well where the optimum is called unbounded.
const BEYOND: i64 = -1_000;

/// How much of an answer [`Answer::confirm`] has checked. It displays as one sentence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Confirmation {
    /// The valuations at which the plain search agrees with the answer.
    pub checked: usize,
    /// The checks that gave no verdict, because their searches reached a limit.
    pub unchecked: usize,
}

impl fmt::Display for Confirmation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.checked {
            0 => f.write_str("confirmed at no valuation")?,
            1 => f.write_str("confirmed at 1 valuation")?,
            many => write!(f, "confirmed at {many} valuations")?,
        }
        match self.unchecked {
            0 => Ok(()),
            1 => f.write_str("; 1 check did not end"),
            many => write!(f, "; {many} checks did not end"),
        }
    }
}

impl<M> Answer<M> {
    /// Checks the answer as it is printed: at valuations within each piece, outside all, and on and
    /// to both sides of each boundary, it asks the question again with a plain search.
    ///
    /// That is evidence, and no proof. The searches share the question's time limit, and each has a
    /// limit on its states, so this always ends.
    ///
    /// ```
    #[doc = kettle!()]
    /// let confirmation = kettle.worst_time(Water::Served).run()?.confirm()?;
    /// assert!(confirmation.checked > 10 && confirmation.unchecked == 0);
    /// # Ok::<(), pta::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refuted`] names a valuation at which the two differ.
    pub fn confirm(&self) -> Result<Confirmation, Error> {
        let problem = &self.problem;
        let limits = self.limits.started();
        let _notice = PendingNotice::start("the check of", problem, &limits, self.is_quiet);
        let alarm = limits.alarm();
        let printed = Printed::of(self);
        let mut samples = Samples::default();
        let gathered = alarm.run(|| samples.gather(&printed, self.domain().region()));
        let params = self.constraint.params().map(|name| param_id(&problem.network, name));
        let (params, states) = (params.collect::<Result<_, _>>()?, self.stats().states);
        let mut check = Check {
            answer: self,
            search: PlainSearch { problem, params, limits, states },
            tally: Confirmation { checked: 0, unchecked: usize::from(gathered.is_err()) },
            best: None,
            printed,
        };
        let mut misses = 0;
        for point in &samples.points {
            let is_hopeful = misses < MAX_MISSES && alarm.check().is_ok();
            if is_hopeful && check.at(point)?.is_some() {
                misses = 0;
            } else {
                check.tally.unchecked += 1;
                misses += 1;
            }
        }
        if check.optimum()?.is_none() {
            check.tally.unchecked += 1;
        }
        Ok(check.tally)
    }
}

struct Check<'a, M> {
    answer: &'a Answer<M>,
    printed: Printed,
    search: PlainSearch<'a>,
    tally: Confirmation,
    /// The best value that a checked valuation has.
    best: Option<Infimum>,
}

/// `None` if a search did not end.
type Checked = Result<Option<()>, Error>;

impl<M> Check<'_, M> {
    fn property(&self) -> &Property {
        &self.answer.problem.property
    }

    fn at(&mut self, point: &Point) -> Checked {
        let Some(verdict) = self.search.verdict(point) else { return Ok(None) };
        if let Some(difference) = self.difference(point, &verdict) {
            let values = point.iter().map(Number::to_rational);
            let valuation: Valuation = self.answer.constraint.params().zip(values).collect();
            let place =
                if point.is_empty() { String::new() } else { format!("with {valuation}, ") };
            return Err(Error::Refuted(format!("{place}{difference}")));
        }
        self.tally.checked += 1;
        self.best = self.best.take().into_iter().chain(verdict.value).min();
        Ok(Some(()))
    }

    fn difference(&self, point: &Point, Verdict { holds, value }: &Verdict) -> Option<String> {
        let (Printed { optimum: best, function, pieces, .. }, own) =
            (&self.printed, self.text(value));
        if value.is_some() && (best.is_none() || value < best) {
            return Some(format!(
                "the plain search gives {own}, but the optimum is {}",
                self.text(best)
            ));
        }
        let times: Vec<_> = function.iter().flatten().filter_map(|piece| piece.at(point)).collect();
        if times.len() > 1 {
            return Some(format!("{} pieces of the function apply", times.len()));
        }
        if function.is_some() && times.first() != value.as_ref() {
            let printed = self.text(&times.first().cloned());
            return Some(format!("the function gives {printed}, but the plain search {own}"));
        }
        let slack = self.property().slack.as_ref();
        let belongs = match (value, best.as_ref().and_then(Infimum::value), slack) {
            _ if function.is_some() || self.answer.objective().is_none() => *holds,
            (Some(value), Some(best), Some(slack)) => *value <= Infimum::Attained(best + slack),
            (Some(_), Some(_), None) => value == best,
            _ => false,
        };
        // With `first` any part will do, and an empty one where the optimum is only approached.
        let may_lack = self.property().is_witness_mode()
            && function.is_none()
            && (!pieces.is_empty()
                || (slack.is_none() && matches!(best, Some(Infimum::Approached(_)))));
        match (self.printed.holds(point), belongs) {
            (true, false) => Some("the constraint holds, but should not".into()),
            (false, true) if !may_lack => Some("the constraint should hold, but does not".into()),
            _ => None,
        }
    }

    /// No valuation has beaten the optimum. This checks that one has it, or comes close.
    fn optimum(&mut self) -> Checked {
        let goal = match &self.printed.optimum {
            None => return Ok(Some(())),
            Some(Infimum::Attained(best)) => best.clone(),
            Some(Infimum::Approached(best)) => Number::ONE / Number::from(CLOSENESS) + best,
            Some(Infimum::Unbounded) => BEYOND.into(),
        };
        let is_met = |best: &Option<Infimum>| {
            best.as_ref().is_some_and(|best| *best <= Infimum::Attained(goal.clone()))
        };
        if !is_met(&self.best) {
            let Some(candidate) = self.candidate(&goal) else { return Ok(None) };
            if let Some(point) = candidate
                && self.at(&point)?.is_none()
            {
                return Ok(None);
            }
        }
        let optimum = self.text(&self.printed.optimum);
        if is_met(&self.best) {
            Ok(Some(()))
        } else {
            Err(Error::Refuted(format!("no valuation bears out the optimum {optimum}")))
        }
    }

    /// A valuation whose value is said to be at most `goal`, if there is one. The engine may use
    /// all its techniques to find it, since it is then checked. `None` if that search does not end.
    fn candidate(&self, goal: &Number) -> Option<Option<Point>> {
        let Printed { dims, optimum, function, .. } = &self.printed;
        if let Some(pieces) = function {
            return Some(
                pieces.iter().find_map(|piece| piece.by(dims, goal)).map(|zone| zone.sample(dims)),
            );
        }
        let mut problem = self.answer.problem.asking(|property| property.mode = Mode::First);
        let property = &mut problem.property;
        if let Some(best) = optimum.as_ref()?.value() {
            property.slack = Some(goal - best);
        } else {
            // An unbounded time has no such term, and shows only where one valuation has it.
            let param =
                property.param.filter(|_| property.question.signature().uses(Argument::Param));
            let term = property.term.take().or(param.map(|param| Linear::of(Real::Param(param))))?;
            let far = if property.question.maximises() {
                Predicate::comparing(term.minus(&Linear::constant(-goal)), Comparison::Ge)
            } else {
                Predicate::comparing(term.minus(&Linear::constant(goal.clone())), Comparison::Le)
            };
            property.targets = vec![Predicate::all(vec![property.target().clone(), far])];
            property.question = Question::Reach;
        }
        let region = self.search.exact(&problem, self.search.most_states())?.region;
        Some(region.pieces().next().map(|piece| piece.sample(dims)))
    }

    fn text(&self, value: &Option<Infimum>) -> String {
        let shown = value.as_ref().map(|value| optimum(self.property().question, value));
        shown.map_or("none".into(), |shown| shown.to_string())
    }
}

#[cfg(test)]
mod tests;
