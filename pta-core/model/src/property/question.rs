//! The questions, and the arguments that each takes.

use crate::listed;

listed! {
    /// What can be asked. Code that depends on it reads its [`Signature`](super::Signature) or
    /// matches on every variant, so that a new question cannot be overlooked.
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
        /// Under which valuations are just the same sequences of steps possible as under a given
        /// one?
        SameBehaviour,
        /// Under which do the actions follow a pattern?
        Satisfies,
        /// Under which does one of IMITATOR's temporal formulas hold?
        Temporal,
        /// Under which is there an initial state?
        Valid,
    }
}

listed! {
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
        /// The option that Zeno runs do not count.
        NonZeno,
        /// The option that a run does not wait for ever while it could step.
        Eager,
        /// A slack.
        Slack,
        /// A deadline.
        Deadline,
        /// The parameters to keep.
        Projection,
    }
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
}
