//! The question under one valuation, asked without the techniques that make a synthesis fast.

use crate::geometry::{Dim, Infimum, Vector};
use crate::network::{Atom, ParamId, Predicate, Real};
use crate::number::Number;
use crate::property::{Argument, Mode};
use crate::solve::{Limits, Outcome, Problem, Synthesis, Technique, Techniques};

/// What a search needs to end on a timed automaton, and to stop once its valuation is decided.
const TEXTBOOK: [Technique; 3] =
    [Technique::Inclusion, Technique::Extrapolation, Technique::Coverage];
/// The states of the first attempt, which has only those.
const FIRST_ATTEMPT: u64 = 2_000;
/// What the second attempt adds, for models with an endless counter and for questions with a timer.
const FURTHER: [Technique; 4] =
    [Technique::Merging, Technique::ActiveClocks, Technique::Dominance, Technique::Monotonicity];
/// Its states: so many, and so many more for each state of the answer's own search.
const SECOND_ATTEMPT: u64 = 20_000;
const STATES_PER_STATE: u64 = 4;

/// What holds under one valuation.
pub(super) struct Verdict {
    /// Whether the answer under it alone holds it.
    pub holds: bool,
    /// Its own optimum, or the time that a function has there.
    pub value: Option<Infimum>,
}

pub(super) struct PlainSearch<'a> {
    pub problem: &'a Problem,
    /// The parameters that a valuation gives. The others are projected away, and stay free.
    pub params: Vec<ParamId>,
    pub limits: Limits,
    /// The states that the answer took.
    pub states: u64,
}

impl PlainSearch<'_> {
    /// `None` if the search does not end within its limits, or meets an error of the model that the
    /// answer's own search had no need to look at.
    pub fn verdict(&self, point: &[Number]) -> Option<Verdict> {
        let values = || self.params.iter().copied().zip(point.iter().cloned());
        let question = self.problem.property.question;
        let compares = question.signature().uses(Argument::Around);
        let problem = self.problem.asking(|property| {
            (property.mode, property.slack) = (Mode::All, None);
            if compares {
                let both = [property.around.clone(), values().collect()].map(|own| only(&own));
                property.assumed.push(Predicate::any(both.into()));
            } else {
                property.fixed.extend(values());
            }
        });
        let with = |set: Techniques, technique| set.with(technique, true);
        let textbook = TEXTBOOK.into_iter().fold(Techniques::PLAIN, with);
        let Outcome { optimum, region, .. } = self
            .exact(&Problem { techniques: textbook, ..problem.clone() }, FIRST_ATTEMPT)
            .or_else(|| {
                let techniques = FURTHER.into_iter().fold(textbook, with);
                self.exact(&Problem { techniques, ..problem }, self.most_states())
            })?;
        let time = Vector::unit(Dim::new(point.len()));
        Some(Verdict {
            holds: if compares { region.contains(point) } else { !region.is_empty() },
            value: if question.is_a_function() { region.minimum(&time) } else { optimum },
        })
    }

    pub fn most_states(&self) -> u64 {
        SECOND_ATTEMPT.saturating_add(self.states.saturating_mul(STATES_PER_STATE))
    }

    /// The outcome of a search, if it ends within so many states.
    pub fn exact(&self, problem: &Problem, states: u64) -> Option<Outcome> {
        let limits = Limits { max_states: Some(states), ..self.limits.clone() };
        let outcome = Synthesis::new(problem).run(&limits, &mut |_| {}).ok()?;
        outcome.stopped.is_none().then_some(outcome)
    }
}

fn only(valuation: &[(ParamId, Number)]) -> Predicate {
    let fixing = |(param, value): &(ParamId, Number)| {
        Predicate::Atom(Atom::fixing(Real::Param(*param), value))
    };
    Predicate::all(valuation.iter().map(fixing).collect())
}
