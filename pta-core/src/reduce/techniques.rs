//! The ways in which the engine does less work, each of which can be switched off.

use super::Extrapolation;

/// A way to do less work. None changes an answer, but a search may end with it and not without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    /// Drop a zone that lies within another of the same discrete state.
    Inclusion,
    /// Replace two zones by their union where it is convex. It needs [`Technique::Inclusion`].
    Merging,
    /// Leave out clocks and variables that are written before they are next read.
    ActiveClocks,
    /// Open a zone upward in a clock that is only bounded from above, and the reverse.
    Monotonicity,
    /// Forget how far a clock has run past everything that it is compared with.
    Extrapolation,
    /// Demand now what every path to the target demands later.
    Lookahead,
    /// Drop a state whose valuations are all in the answer so far.
    Coverage,
    /// Keep one of the states that differ only by an exchange of like automata.
    Symmetry,
    /// Store zones as a double description where that fits.
    Generators,
}

impl Technique {
    /// Every technique, with its name.
    pub const ALL: [(Technique, &str); 9] = [
        (Technique::Inclusion, "inclusion"),
        (Technique::Merging, "merging"),
        (Technique::ActiveClocks, "active clocks"),
        (Technique::Monotonicity, "monotonicity"),
        (Technique::Extrapolation, "extrapolation"),
        (Technique::Lookahead, "lookahead"),
        (Technique::Coverage, "coverage"),
        (Technique::Symmetry, "symmetry"),
        (Technique::Generators, "generators"),
    ];
}

/// A set of techniques. The default has them all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Techniques {
    off: u16,
    forced: Option<Extrapolation>,
}

impl Techniques {
    /// The textbook zone graph, in which only equal states are recognised.
    pub const PLAIN: Techniques =
        Techniques { off: !(1 << Technique::Generators as u16), forced: None };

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

    pub(crate) fn forced(self) -> Option<Extrapolation> {
        self.forced
    }

    /// Whether a technique is on.
    pub fn has(self, technique: Technique) -> bool {
        self.off & (1 << technique as u16) == 0
    }
}
