//! All that is known of a question without running it.

use super::{Argument, Question};

/// How a question is called, what it takes and what it gives. Any other argument is refused.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    /// The name of its method. The command writes `-` for `_`.
    pub name: &'static str,
    /// What its answer is, in one line.
    pub summary: &'static str,
    /// What it cannot do without.
    pub required: &'static [Argument],
    /// What it can use.
    pub optional: &'static [Argument],
    /// What has no effect on it, but is no error: a file names it, or a release accepted it.
    pub ignored: &'static [Argument],
    /// The method of a query that gives it a target, if that is optional.
    pub target_option: Option<&'static str>,
    /// What its answer has beside a constraint.
    pub result: Shape,
    /// Whether it is about some run or about all.
    pub quantifier: Quantifier,
    /// Where it can be asked.
    pub availability: Availability,
}

/// What an answer has beside its constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Nothing.
    Set,
    /// An infimum.
    Minimum,
    /// A supremum.
    Maximum,
    /// The least time to the target under each valuation.
    ArrivalTime,
    /// The time by which every run has arrived, under each valuation.
    WorstTime,
}

/// What one run can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// One run shows that a valuation is in the answer.
    Existential,
    /// One run shows that a valuation is not in the answer.
    Universal,
    /// The one or the other, as the temporal formula says.
    OfTheFormula,
}

/// Where a question can be asked, beside a property file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Availability {
    /// As a method, and by its name in the command.
    Everywhere,
    /// As a method.
    Library,
    /// Nowhere else.
    Files,
}

impl Signature {
    /// Whether an argument has an effect.
    pub fn uses(&self, argument: Argument) -> bool {
        self.required.contains(&argument) || self.optional.contains(&argument)
    }
}

impl Question {
    /// Whether its optimum is a maximum.
    pub fn maximises(self) -> bool {
        self.signature().result == Shape::Maximum
    }

    /// Whether its answer is a time under each valuation.
    pub fn is_a_function(self) -> bool {
        match self.signature().result {
            Shape::ArrivalTime | Shape::WorstTime => true,
            Shape::Set | Shape::Minimum | Shape::Maximum => false,
        }
    }

    /// How it is called, what it takes and what it gives.
    pub fn signature(self) -> Signature {
        use Argument::*;
        match self {
            Question::Reach => Signature {
                name: "reach",
                summary: "The valuations under which some run reaches the target",
                required: &[Target],
                optional: &[Deadline, Projection],
                ignored: &[Param, Slack],
                target_option: None,
                result: Shape::Set,
                quantifier: Quantifier::Existential,
                availability: Availability::Everywhere,
            },
            Question::Safe => Signature {
                name: "safe",
                summary: "The valuations under which none does",
                required: &[Target],
                optional: &[Deadline, Projection],
                ignored: &[Param, Slack],
                target_option: None,
                result: Shape::Set,
                quantifier: Quantifier::Universal,
                availability: Availability::Everywhere,
            },
            Question::MinTime => Signature {
                name: "min_time",
                summary: "The least time to the target, and the valuations that give it",
                required: &[Target],
                optional: &[Deadline, Slack],
                ignored: &[Param, Projection],
                target_option: None,
                result: Shape::Minimum,
                quantifier: Quantifier::Existential,
                availability: Availability::Everywhere,
            },
            Question::MinParam => Signature {
                name: "min_param",
                summary: "The least value of a parameter under which the target is reached",
                required: &[Target, Param],
                optional: &[Deadline, Slack],
                ignored: &[Projection],
                target_option: None,
                result: Shape::Minimum,
                quantifier: Quantifier::Existential,
                availability: Availability::Everywhere,
            },
            Question::MaxParam => Signature {
                name: "max_param",
                summary: "The greatest such value",
                required: &[Target, Param],
                optional: &[Deadline, Slack],
                ignored: &[Projection],
                target_option: None,
                result: Shape::Maximum,
                quantifier: Quantifier::Existential,
                availability: Availability::Everywhere,
            },
            Question::Arrival => Signature {
                name: "arrival",
                summary: "The least time to the target under each valuation",
                required: &[Target],
                optional: &[Deadline],
                ignored: &[Param, Slack, Projection],
                target_option: None,
                result: Shape::ArrivalTime,
                quantifier: Quantifier::Existential,
                availability: Availability::Everywhere,
            },
            Question::DeadlockFree => Signature {
                name: "deadlock_free",
                summary: "The valuations under which no run gets stuck; a target ends a run",
                required: &[],
                optional: &[Target, Projection],
                ignored: &[Param],
                target_option: Some("until"),
                result: Shape::Set,
                quantifier: Quantifier::Universal,
                availability: Availability::Everywhere,
            },
            Question::TimelockFree => Signature {
                name: "timelock_free",
                summary: "Those under which none gets stuck where time cannot pass for ever",
                required: &[],
                optional: &[Target, Projection],
                ignored: &[Param],
                target_option: Some("until"),
                result: Shape::Set,
                quantifier: Quantifier::Universal,
                availability: Availability::Everywhere,
            },
            Question::Cycle => Signature {
                name: "cycle",
                summary: "Those under which some run goes on for ever, through each target again and again",
                required: &[],
                optional: &[Target, FurtherTarget, NonZeno, Projection],
                ignored: &[Param],
                target_option: Some("through"),
                result: Shape::Set,
                quantifier: Quantifier::Existential,
                availability: Availability::Everywhere,
            },
            Question::Inevitable => Signature {
                name: "inevitable",
                summary: "Those under which every run comes to the target",
                required: &[Target],
                optional: &[Within, NonZeno, Eager, Projection],
                ignored: &[Param],
                target_option: None,
                result: Shape::Set,
                quantifier: Quantifier::Universal,
                availability: Availability::Everywhere,
            },
            Question::LeadsTo => Signature {
                name: "leads_to",
                summary: "Those under which the target always follows the trigger",
                required: &[Trigger, Target],
                optional: &[Within, NonZeno, Eager, Projection],
                ignored: &[Param],
                target_option: None,
                result: Shape::Set,
                quantifier: Quantifier::Universal,
                availability: Availability::Everywhere,
            },
            Question::MaxTime => Signature {
                name: "max_time",
                summary: "The latest first arrival at the target, and the valuations that give it",
                required: &[Target],
                optional: &[Deadline, Slack],
                ignored: &[Param],
                target_option: None,
                result: Shape::Maximum,
                quantifier: Quantifier::Existential,
                availability: Availability::Everywhere,
            },
            Question::WorstTime => Signature {
                name: "worst_time",
                summary: "The time by which every run has arrived, under each valuation",
                required: &[Target],
                optional: &[NonZeno],
                ignored: &[Param],
                target_option: None,
                result: Shape::WorstTime,
                quantifier: Quantifier::Universal,
                availability: Availability::Everywhere,
            },
            Question::MinWorstTime => Signature {
                name: "min_worst_time",
                summary: "The least such time, and the valuations that give it",
                required: &[Target],
                optional: &[NonZeno, Slack],
                ignored: &[Param],
                target_option: None,
                result: Shape::Minimum,
                quantifier: Quantifier::Universal,
                availability: Availability::Everywhere,
            },
            Question::MinValue => Signature {
                name: "min_value",
                summary: "The least value of a term where the target holds",
                required: &[Target, Term],
                optional: &[Deadline, Slack],
                ignored: &[Param],
                target_option: None,
                result: Shape::Minimum,
                quantifier: Quantifier::Existential,
                availability: Availability::Everywhere,
            },
            Question::MaxValue => Signature {
                name: "max_value",
                summary: "The greatest such value",
                required: &[Target, Term],
                optional: &[Deadline, Slack],
                ignored: &[Param],
                target_option: None,
                result: Shape::Maximum,
                quantifier: Quantifier::Existential,
                availability: Availability::Everywhere,
            },
            Question::SameBehaviour => Signature {
                name: "same_behaviour",
                summary: "The valuations under which just the same sequences of steps are possible as under one",
                required: &[],
                optional: &[Around],
                ignored: &[Param],
                target_option: None,
                result: Shape::Set,
                quantifier: Quantifier::Universal,
                availability: Availability::Everywhere,
            },
            Question::Satisfies => Signature {
                name: "satisfies",
                summary: "Those under which the actions follow a pattern",
                required: &[Pattern],
                optional: &[Deadline, Projection],
                ignored: &[Param],
                target_option: None,
                result: Shape::Set,
                quantifier: Quantifier::Universal,
                availability: Availability::Library,
            },
            Question::Temporal => Signature {
                name: "temporal",
                summary: "Those under which a temporal formula holds",
                required: &[Formula, Target],
                optional: &[Projection],
                ignored: &[Param],
                target_option: None,
                result: Shape::Set,
                quantifier: Quantifier::OfTheFormula,
                availability: Availability::Files,
            },
            Question::Valid => Signature {
                name: "valid",
                summary: "Those under which the model can start",
                required: &[],
                optional: &[Projection],
                ignored: &[Param],
                target_option: None,
                result: Shape::Set,
                quantifier: Quantifier::Universal,
                availability: Availability::Files,
            },
        }
    }
}
