//! What is asked of a network. The API, the command and IMITATOR's files all build or read this
//! one form.

mod formula;
mod pattern;
mod question;
mod signature;

pub use formula::{Formula, Operator};
pub use pattern::{Form, Occurrences, Pattern};
pub use question::{Argument, Question};
pub use signature::{Availability, Quantifier, Shape, Signature};

use crate::network::{Linear, Network, ParamId, Predicate};
use crate::number::Number;

/// A question with its arguments. All numbers are in the model's own unit.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Property {
    /// What is asked.
    pub question: Question,
    /// The states in question. Only [`Question::Cycle`] takes several.
    pub targets: Vec<Predicate>,
    /// The states from which the target must follow.
    pub trigger: Option<Predicate>,
    /// The parameter to optimise.
    pub param: Option<ParamId>,
    /// The term to optimise.
    pub term: Option<Linear>,
    /// The time within which the target must follow, as a term over the parameters.
    pub within: Option<Linear>,
    /// The temporal operator, with its left side.
    pub formula: Option<Formula>,
    /// The pattern.
    pub pattern: Option<Pattern>,
    /// The valuation whose behaviour is to be kept.
    pub around: Vec<(ParamId, Number)>,
    /// Whether a run with endlessly many steps counts only if its time diverges.
    pub non_zeno: bool,
    /// Whether waiting for ever is no run while a step stays possible.
    pub eager: bool,
    /// How much of the answer is wanted.
    pub mode: Mode,
    /// How far from the optimum a valuation may be; not negative.
    pub slack: Option<Number>,
    /// The time by which a run must reach the target to count.
    pub deadline: Option<Number>,
    /// Parameters with the only values that they may take.
    pub fixed: Vec<(ParamId, Number)>,
    /// The parameters that are not fixed at their settings, though the others are.
    pub freed: Vec<ParamId>,
    /// Conditions on the parameters, which all narrow the domain.
    pub assumed: Vec<Predicate>,
    /// The parameters that the answer keeps, if not all.
    pub projection: Option<Vec<ParamId>>,
}

impl Property {
    /// Fixes each parameter that has a setting at that value, unless it has been freed.
    pub fn fix_at_settings(&mut self, network: &Network) {
        let settings = network.settings.iter().filter(|(param, _)| !self.freed.contains(param));
        self.fixed.retain(|(fixed, _)| settings.clone().all(|(param, _)| param != fixed));
        self.fixed.extend(settings.cloned());
    }

    /// Frees a parameter. The first one that is freed fixes the others at their settings, unless
    /// they have been given values.
    pub fn free(&mut self, network: &Network, param: ParamId) {
        if self.freed.is_empty() {
            let is_open =
                |(own, _): &&(ParamId, Number)| self.fixed.iter().all(|(fixed, _)| fixed != own);
            let settings: Vec<_> = network.settings.iter().filter(is_open).cloned().collect();
            self.fixed.extend(settings);
        }
        self.freed.push(param);
        self.fixed.retain(|(fixed, _)| *fixed != param);
    }
}

/// How much of an answer is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// All valuations: IMITATOR's `#synth`.
    #[default]
    All,
    /// The first valuations found: `#witness`.
    First,
    /// The first valuations found, and a run: `#exemplify`.
    Example,
}

/// Why the arguments of a property do not fit its question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misfit {
    /// The question needs this one.
    Missing(Argument),
    /// The question cannot use this one.
    Unwanted(Argument),
}

impl Property {
    /// A question about a target, with nothing else given.
    pub fn new(question: Question, target: Predicate) -> Property {
        Property { question, targets: vec![target], ..Property::default() }
    }

    /// The one target. Without any, no state is one.
    pub fn target(&self) -> &Predicate {
        self.targets.first().unwrap_or(const { &Predicate::NEVER })
    }

    /// Whether any part of the constraint will do.
    pub fn is_witness_mode(&self) -> bool {
        self.mode != Mode::All
    }

    /// Whether one run can put a valuation into the answer. Otherwise one can only rule it out.
    pub fn is_existential(&self) -> bool {
        match self.question.signature().quantifier {
            Quantifier::Existential => true,
            Quantifier::Universal => false,
            Quantifier::OfTheFormula => {
                self.formula.as_ref().is_some_and(|formula| formula.operator.is_existential())
            }
        }
    }

    /// Turns a pattern into the safety of its observer, which joins the network.
    pub fn observe(&mut self, network: &mut Network) {
        if let Some(pattern) = self.pattern.take() {
            (self.question, self.targets) = (Question::Safe, vec![pattern.observe(network)]);
        }
    }

    /// Whether an argument is given.
    pub fn has(&self, argument: Argument) -> bool {
        match argument {
            Argument::Target => !self.targets.is_empty(),
            Argument::FurtherTarget => self.targets.len() > 1,
            Argument::Trigger => self.trigger.is_some(),
            Argument::Param => self.param.is_some(),
            Argument::Term => self.term.is_some(),
            Argument::Within => self.within.is_some(),
            Argument::Formula => self.formula.is_some(),
            Argument::Pattern => self.pattern.is_some(),
            Argument::Around => !self.around.is_empty(),
            Argument::NonZeno => self.non_zeno,
            Argument::Eager => self.eager,
            Argument::Slack => self.slack.is_some(),
            Argument::Deadline => self.deadline.is_some(),
            Argument::Projection => self.projection.is_some(),
        }
    }

    /// Fails unless the question has all that it needs, and nothing that it refuses.
    pub fn check(&self) -> Result<(), Misfit> {
        let signature = self.question.signature();
        if let Some(missing) = signature.required.iter().find(|argument| !self.has(**argument)) {
            return Err(Misfit::Missing(*missing));
        }
        let is_refused = |argument: &Argument| {
            !signature.uses(*argument) && !signature.ignored.contains(argument)
        };
        let unwanted =
            Argument::ALL.into_iter().find(|argument| self.has(*argument) && is_refused(argument));
        unwanted.map_or(Ok(()), |argument| Err(Misfit::Unwanted(argument)))
    }
}
