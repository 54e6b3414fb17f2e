//! The ways in which the engine does less work, and which of them a question may use.

use pta_model::listed;

use super::{
    Extrapolation, Guarantee, Needs, active, coverage, deferral, extrapolation, lookahead,
    monotonicity, relaxation, subsumption, symmetry, time_left, widening,
};
use crate::geometry::Subsumption;

listed! {
    /// A way to do less work. None changes an answer, but a search may end with it and not without.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Technique {
        /// Drop a zone that lies within another of the same discrete state.
        Inclusion,
        /// Replace two zones by their union where it is convex. It needs [`Technique::Inclusion`].
        Merging,
        /// Leave out clocks and variables that are written before they are next read.
        ActiveClocks,
        /// Open a zone upward in a clock that the network only bounds from above, and the reverse.
        Monotonicity,
        /// Open it likewise in what the question reads, such as the time, of which less is better.
        Dominance,
        /// Forget how far a clock has run past everything that it is compared with.
        Extrapolation,
        /// Demand now what every path to the target demands later.
        Lookahead,
        /// Drop the valuations that are decided.
        Coverage,
        /// Keep one of the states that differ only by an exchange of like automata.
        Symmetry,
        /// Store zones as a double description where that fits.
        Generators,
        /// Leave the facets of an intricate zone uncomputed until something compares it.
        Deferral,
        /// End a search once an easier network proves that nothing more can be found.
        Relaxation,
        /// End it once a search with widened zones proves that.
        Widening,
        /// Drop the points from which the waits still to come would overshoot the time allowed.
        TimeLeft,
        /// Send a cheap search ahead for one arrival, by which states can then be dropped.
        Scouting,
    }
}

impl Technique {
    /// What it is called in the manual.
    pub fn name(self) -> &'static str {
        match self {
            Technique::Inclusion => "inclusion",
            Technique::Merging => "merging",
            Technique::ActiveClocks => "active clocks",
            Technique::Monotonicity => "monotonicity",
            Technique::Dominance => "dominance",
            Technique::Extrapolation => "extrapolation",
            Technique::Lookahead => "lookahead",
            Technique::Coverage => "coverage",
            Technique::Symmetry => "symmetry",
            Technique::Generators => "generators",
            Technique::Deferral => "deferral",
            Technique::Relaxation => "relaxation",
            Technique::Widening => "widening",
            Technique::TimeLeft => "time left",
            Technique::Scouting => "scouting",
        }
    }

    /// What its file declares.
    fn preserves(self, guarantee: Guarantee) -> bool {
        use Guarantee::*;
        match self {
            Technique::Inclusion => subsumption::inclusion_preserves(guarantee),
            Technique::Merging => subsumption::merging_preserves(guarantee),
            Technique::ActiveClocks => active::preserves(guarantee),
            Technique::Monotonicity => monotonicity::monotonicity_preserves(guarantee),
            Technique::Dominance => monotonicity::dominance_preserves(guarantee),
            Technique::Extrapolation => extrapolation::preserves(guarantee),
            Technique::Lookahead => lookahead::preserves(guarantee),
            Technique::Coverage => coverage::preserves(guarantee),
            Technique::Symmetry => symmetry::preserves(guarantee),
            // Like deferral, it changes only how a set is stored.
            Technique::Deferral | Technique::Generators => deferral::preserves(guarantee),
            Technique::Relaxation => relaxation::preserves(guarantee),
            Technique::Widening => widening::preserves(guarantee),
            Technique::TimeLeft => time_left::preserves(guarantee),
            // What it finds has no path in the search.
            Technique::Scouting => match guarantee {
                Reachability => true,
                Deadlocks | Cycles | Paths | Traces => false,
            },
        }
    }
}

/// The techniques that a caller allows. The default has them all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Techniques {
    is_off: [bool; Technique::ALL.len()],
    forced: Option<Extrapolation>,
    is_immediate: bool,
}

impl Techniques {
    /// The textbook zone graph, in which only equal states are recognised.
    pub const PLAIN: Techniques =
        Techniques { is_off: [true; _], forced: None, is_immediate: false }
            .with(Technique::Generators, true);

    /// This set with one technique switched on or off.
    #[must_use]
    pub const fn with(mut self, technique: Technique, on: bool) -> Techniques {
        self.is_off[technique as usize] = !on;
        self
    }

    /// This set with every state extrapolated in one way. A search otherwise waits until that
    /// pays, which the small models of tests seldom reach.
    #[must_use]
    pub fn forcing(self, extrapolation: Extrapolation) -> Techniques {
        Techniques { forced: Some(extrapolation), ..self }
    }

    /// This set with deferral, relaxation, scouting, symmetry and the sharing of one state's steps
    /// at work from the first state, so that the small models of tests meet them too.
    #[must_use]
    pub fn immediate(self) -> Techniques {
        Techniques { is_immediate: true, ..self }
    }

    /// The techniques of this set that preserve all that a question `needs`.
    pub fn preserving(mut self, needs: Needs) -> SoundTechniques {
        for technique in Technique::ALL {
            if !needs.iter().all(|guarantee| technique.preserves(guarantee)) {
                self = self.with(technique, false);
            }
        }
        SoundTechniques { techniques: self, needs }
    }

    /// Whether a technique is on.
    pub fn has(self, technique: Technique) -> bool {
        !self.is_off[technique as usize]
    }
}

/// The techniques that are sound for one question.
#[derive(Clone, Copy, Debug)]
pub struct SoundTechniques {
    techniques: Techniques,
    needs: Needs,
}

impl SoundTechniques {
    /// Whether a technique is on.
    pub fn has(self, technique: Technique) -> bool {
        self.techniques.has(technique)
    }

    /// Whether the techniques were chosen to preserve a guarantee.
    pub fn preserve(self, guarantee: Guarantee) -> bool {
        self.needs.has(guarantee)
    }

    /// The techniques that preserve one more guarantee, with inclusion in any case.
    #[must_use]
    pub fn also_preserving(self, more: Guarantee) -> SoundTechniques {
        self.techniques.with(Technique::Inclusion, true).preserving(self.needs.with(more))
    }

    pub(crate) fn are_immediate(self) -> bool {
        self.techniques.is_immediate
    }

    pub(crate) fn forced(self) -> Option<Extrapolation> {
        self.techniques.forced
    }

    /// What the store does about zones that resemble each other.
    pub(crate) fn subsumption(self) -> Subsumption {
        match (self.has(Technique::Inclusion), self.has(Technique::Merging)) {
            (false, _) => Subsumption::Equality,
            (true, false) => Subsumption::Inclusion,
            (true, true) => Subsumption::Merging,
        }
    }
}
