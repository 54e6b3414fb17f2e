//! The questions, and the arguments that each takes.

/// What can be asked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Question {
    /// Under which valuations does some run reach the target?
    Reach,
    /// Under which does none? It is what a file asks that names no question.
    #[default]
    Safe,
    /// How soon can it be reached, and under which valuations?
    MinTime,
    /// How small can a parameter be while it is reached?
    MinParam,
    /// How large?
    MaxParam,
    /// How soon can it be reached under each valuation?
    Arrival,
    /// Under which valuations does no run get stuck before the target?
    DeadlockFree,
    /// Under which does none get stuck where time cannot pass for ever?
    TimelockFree,
    /// Under which has some run endlessly many steps, and meets each target again and again?
    Cycle,
    /// Under which does every maximal run meet the target?
    Inevitable,
    /// Under which is the target inevitable from every state of the trigger?
    LeadsTo,
    /// How late can a run first reach the target, and under which valuations?
    MaxTime,
    /// Within what time is it inevitable under each valuation?
    WorstTime,
    /// How small can that time be, and under which valuations?
    MinWorstTime,
    /// How small can a term be where the target holds?
    MinValue,
    /// How large?
    MaxValue,
    /// Under which valuations are just the same sequences of steps possible as under a given one?
    SameBehaviour,
    /// Under which do the actions follow a pattern?
    Satisfies,
    /// Under which does one of IMITATOR's temporal formulas hold?
    Temporal,
    /// Under which is there an initial state?
    Valid,
}

/// What a question may be given. Every question takes fixed values, assumptions and a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    /// A target.
    Target,
    /// More than one.
    FurtherTarget,
    /// A trigger.
    Trigger,
    /// A parameter to optimise.
    Param,
    /// A term to optimise.
    Term,
    /// A bound on the time until the target.
    Within,
    /// A temporal operator.
    Formula,
    /// A pattern.
    Pattern,
    /// A valuation to stay around.
    Around,
    /// That Zeno runs do not count.
    NonZeno,
    /// That a run does not wait for ever while it could step.
    Eager,
    /// A slack.
    Slack,
    /// A deadline.
    Deadline,
    /// The parameters to keep.
    Projection,
}

impl Argument {
    /// The name of its option. The command writes `-` for `_`.
    pub fn name(self) -> &'static str {
        match self {
            Argument::Target | Argument::FurtherTarget => "target",
            Argument::Trigger => "trigger",
            Argument::Param => "param",
            Argument::Term => "term",
            Argument::Within => "within",
            Argument::Formula => "formula",
            Argument::Pattern => "pattern",
            Argument::Around => "around",
            Argument::NonZeno => "non_zeno",
            Argument::Eager => "eager",
            Argument::Slack => "slack",
            Argument::Deadline => "deadline",
            Argument::Projection => "project",
        }
    }

    /// Every argument.
    pub const ALL: [Argument; 14] = {
        use Argument::*;
        [
            Target,
            FurtherTarget,
            Trigger,
            Param,
            Term,
            Within,
            Formula,
            Pattern,
            Around,
            NonZeno,
            Eager,
            Slack,
            Deadline,
            Projection,
        ]
    };
}

/// How a question is called, and what it takes. Any other argument is refused.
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
}

impl Signature {
    /// Whether an argument has an effect.
    pub fn uses(&self, argument: Argument) -> bool {
        self.required.contains(&argument) || self.optional.contains(&argument)
    }
}

impl Question {
    /// The questions that the command takes by name. The others need a property file.
    pub const NAMED: [Question; 17] = {
        use Question::*;
        [
            Reach,
            Safe,
            MinTime,
            MinParam,
            MaxParam,
            Arrival,
            DeadlockFree,
            TimelockFree,
            Cycle,
            Inevitable,
            LeadsTo,
            MaxTime,
            WorstTime,
            MinWorstTime,
            MinValue,
            MaxValue,
            SameBehaviour,
        ]
    };

    /// Whether its optimum is a maximum.
    pub fn maximises(self) -> bool {
        match self {
            Question::MaxParam | Question::MaxTime | Question::MaxValue => true,
            Question::Reach
            | Question::Safe
            | Question::MinTime
            | Question::MinParam
            | Question::Arrival
            | Question::DeadlockFree
            | Question::TimelockFree
            | Question::Cycle
            | Question::Inevitable
            | Question::LeadsTo
            | Question::WorstTime
            | Question::MinWorstTime
            | Question::MinValue
            | Question::SameBehaviour
            | Question::Satisfies
            | Question::Temporal
            | Question::Valid => false,
        }
    }

    /// Whether its answer is a time under each valuation.
    pub fn is_a_function(self) -> bool {
        match self {
            Question::Arrival | Question::WorstTime => true,
            Question::Reach
            | Question::Safe
            | Question::MinTime
            | Question::MinParam
            | Question::MaxParam
            | Question::DeadlockFree
            | Question::TimelockFree
            | Question::Cycle
            | Question::Inevitable
            | Question::LeadsTo
            | Question::MaxTime
            | Question::MinWorstTime
            | Question::MinValue
            | Question::MaxValue
            | Question::SameBehaviour
            | Question::Satisfies
            | Question::Temporal
            | Question::Valid => false,
        }
    }

    /// How it is called, and what it takes.
    pub fn signature(self) -> Signature {
        use Argument::*;
        let (name, summary, required, optional, ignored): (_, _, &[_], &[_], &[_]) = match self {
            Question::Reach => (
                "reach",
                "The valuations under which some run reaches the target",
                &[Target],
                &[Deadline, Projection],
                &[Param, Slack],
            ),
            Question::Safe => (
                "safe",
                "The valuations under which none does",
                &[Target],
                &[Deadline, Projection],
                &[Param, Slack],
            ),
            Question::MinTime => (
                "min_time",
                "The least time to the target, and the valuations that give it",
                &[Target],
                &[Deadline, Slack],
                &[Param, Projection],
            ),
            Question::MinParam => (
                "min_param",
                "The least value of a parameter under which the target is reached",
                &[Target, Param],
                &[Deadline, Slack],
                &[Projection],
            ),
            Question::MaxParam => (
                "max_param",
                "The greatest such value",
                &[Target, Param],
                &[Deadline, Slack],
                &[Projection],
            ),
            Question::Arrival => (
                "arrival",
                "The least time to the target under each valuation",
                &[Target],
                &[Deadline],
                &[Param, Slack, Projection],
            ),
            Question::DeadlockFree => (
                "deadlock_free",
                "The valuations under which no run gets stuck; a target ends a run",
                &[],
                &[Target, Projection],
                &[Param],
            ),
            Question::TimelockFree => (
                "timelock_free",
                "Those under which none gets stuck where time cannot pass for ever",
                &[],
                &[Target, Projection],
                &[Param],
            ),
            Question::Cycle => (
                "cycle",
                "Those under which some run goes on for ever, through each target again and again",
                &[],
                &[Target, FurtherTarget, NonZeno, Projection],
                &[Param],
            ),
            Question::Inevitable => (
                "inevitable",
                "Those under which every run comes to the target",
                &[Target],
                &[Within, NonZeno, Eager, Projection],
                &[Param],
            ),
            Question::LeadsTo => (
                "leads_to",
                "Those under which the target always follows the trigger",
                &[Trigger, Target],
                &[Within, NonZeno, Eager, Projection],
                &[Param],
            ),
            Question::MaxTime => (
                "max_time",
                "The latest first arrival at the target, and the valuations that give it",
                &[Target],
                &[Deadline, Slack],
                &[Param],
            ),
            Question::WorstTime => (
                "worst_time",
                "The time by which every run has arrived, under each valuation",
                &[Target],
                &[NonZeno],
                &[Param],
            ),
            Question::MinWorstTime => (
                "min_worst_time",
                "The least such time, and the valuations that give it",
                &[Target],
                &[NonZeno, Slack],
                &[Param],
            ),
            Question::MinValue => (
                "min_value",
                "The least value of a term where the target holds",
                &[Target, Term],
                &[Deadline, Slack],
                &[Param],
            ),
            Question::MaxValue => (
                "max_value",
                "The greatest such value",
                &[Target, Term],
                &[Deadline, Slack],
                &[Param],
            ),
            Question::SameBehaviour => (
                "same_behaviour",
                "The valuations under which just the same sequences of steps are possible as under one",
                &[],
                &[Around],
                &[Param],
            ),
            Question::Satisfies => (
                "satisfies",
                "Those under which the actions follow a pattern",
                &[Pattern],
                &[Deadline, Projection],
                &[Param],
            ),
            Question::Temporal => (
                "temporal",
                "Those under which a temporal formula holds",
                &[Formula, Target],
                &[Projection],
                &[Param],
            ),
            Question::Valid => {
                ("valid", "Those under which the model can start", &[], &[Projection], &[Param])
            }
        };
        Signature { name, summary, required, optional, ignored }
    }
}
