//! The ways in which the engine does less work, and which of them a question may use.

use super::{
    Extrapolation, Preserved, active, coverage, deferral, extrapolation, lookahead, monotonicity,
    relaxation, subsumption, symmetry, time_left,
};
use crate::geometry::Reduction;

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
    /// Leave the sides of an intricate zone uncomputed until something compares it.
    Deferral,
    /// End a search once an easier network, or wider zones, prove that nothing more can be found.
    Relaxation,
    /// Drop the points from which the waits still to come would overshoot the time allowed.
    TimeLeft,
    /// Send a cheap search ahead for one arrival, by which states can then be dropped.
    Scouting,
}

impl Technique {
    /// Every technique, with its name.
    pub const ALL: [(Technique, &str); 14] = [
        (Technique::Inclusion, "inclusion"),
        (Technique::Merging, "merging"),
        (Technique::ActiveClocks, "active clocks"),
        (Technique::Monotonicity, "monotonicity"),
        (Technique::Dominance, "dominance"),
        (Technique::Extrapolation, "extrapolation"),
        (Technique::Lookahead, "lookahead"),
        (Technique::Coverage, "coverage"),
        (Technique::Symmetry, "symmetry"),
        (Technique::Generators, "generators"),
        (Technique::Deferral, "deferral"),
        (Technique::Relaxation, "relaxation"),
        (Technique::TimeLeft, "time left"),
        (Technique::Scouting, "scouting"),
    ];

    /// What its file declares.
    fn preserves(self) -> Preserved {
        match self {
            Technique::Inclusion => subsumption::INCLUSION_PRESERVES,
            Technique::Merging => subsumption::MERGING_PRESERVES,
            Technique::ActiveClocks => active::PRESERVES,
            Technique::Monotonicity => monotonicity::MONOTONICITY_PRESERVES,
            Technique::Dominance => monotonicity::DOMINANCE_PRESERVES,
            Technique::Extrapolation => extrapolation::PRESERVES,
            Technique::Lookahead => lookahead::PRESERVES,
            Technique::Coverage => coverage::PRESERVES,
            Technique::Symmetry => symmetry::PRESERVES,
            Technique::Deferral => deferral::PRESERVES,
            Technique::Relaxation => relaxation::PRESERVES,
            Technique::TimeLeft => time_left::PRESERVES,
            // What it finds has no path in the search.
            Technique::Scouting => Preserved::REACHABILITY,
            // It changes no set.
            Technique::Generators => Preserved::EVERYTHING,
        }
    }
}

/// The techniques that a caller allows. The default has them all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Techniques {
    off: u16,
    forced: Option<Extrapolation>,
    is_eager: bool,
}

impl Techniques {
    /// The textbook zone graph, in which only equal states are recognised.
    pub const PLAIN: Techniques =
        Techniques { off: !(1 << Technique::Generators as u16), forced: None, is_eager: false };

    /// This set with one technique switched on or off.
    #[must_use]
    pub fn with(self, technique: Technique, on: bool) -> Techniques {
        let bit = 1 << technique as u16;
        Techniques { off: if on { self.off & !bit } else { self.off | bit }, ..self }
    }

    /// This set with every state extrapolated in one way. A search otherwise waits until that
    /// pays, which the small models of tests seldom reach.
    #[must_use]
    pub fn forcing(self, extrapolation: Extrapolation) -> Techniques {
        Techniques { forced: Some(extrapolation), ..self }
    }

    /// This set with deferral, relaxation, scouting, symmetry and the sharing of one state's steps at
    /// work from the first state, so that the small models of tests meet them too.
    #[must_use]
    pub fn eager(self) -> Techniques {
        Techniques { is_eager: true, ..self }
    }

    /// Those of this set that preserve all that a question `needs`.
    pub fn preserving(self, needs: Preserved) -> Reductions {
        let unsound = Technique::ALL.iter().filter(|(it, _)| !it.preserves().includes(needs));
        Reductions { techniques: unsound.fold(self, |set, (it, _)| set.with(*it, false)), needs }
    }

    /// Whether a technique is on.
    pub fn has(self, technique: Technique) -> bool {
        self.off & (1 << technique as u16) == 0
    }
}

/// The techniques that are sound for one question.
#[derive(Clone, Copy, Debug)]
pub struct Reductions {
    techniques: Techniques,
    needs: Preserved,
}

impl Reductions {
    /// Whether a technique is on.
    pub fn has(self, technique: Technique) -> bool {
        self.techniques.has(technique)
    }

    /// What they were chosen to preserve.
    pub fn preserved(self) -> Preserved {
        self.needs
    }

    /// Those of them that preserve some more, with inclusion in any case.
    #[must_use]
    pub fn also_preserving(self, more: Preserved) -> Reductions {
        self.techniques.with(Technique::Inclusion, true).preserving(self.needs.and(more))
    }

    pub(crate) fn are_eager(self) -> bool {
        self.techniques.is_eager
    }

    pub(crate) fn forced(self) -> Option<Extrapolation> {
        self.techniques.forced
    }

    /// What the store does about zones that resemble each other.
    pub(crate) fn subsumption(self) -> Reduction {
        match (self.has(Technique::Inclusion), self.has(Technique::Merging)) {
            (false, _) => Reduction::Equality,
            (true, false) => Reduction::Inclusion,
            (true, true) => Reduction::Merging,
        }
    }
}
