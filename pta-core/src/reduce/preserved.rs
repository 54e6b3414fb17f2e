//! What a reduced zone graph still tells of its network.

/// A set of the things that a zone graph can be relied on for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preserved(u8);

impl Preserved {
    /// Under each valuation, a zone holds a point of the target just if a run reaches one, and with
    /// the same best time or value.
    pub const REACHABILITY: Preserved = Preserved(1);
    /// Likewise for the points at which a run gets stuck.
    pub const DEADLOCKS: Preserved = Preserved(2);
    /// Every endless run stays within the zones and follows their edges, and a point of a zone has
    /// one only if a reachable point has. A cycle of edges alone proves nothing.
    pub const CYCLES: Preserved = Preserved(4);
    /// Each zone is reached by one sequence of steps, which some run can take.
    pub const SEQUENCES: Preserved = Preserved(8);
    /// Under each valuation, the points of a zone allow together just the sequences of steps that the
    /// reachable ones among them do, and no state is dropped or stands for another.
    pub const TRACES: Preserved = Preserved(16);
    /// All of these.
    pub const EVERYTHING: Preserved = Preserved(31);

    /// Both sets.
    #[must_use]
    pub const fn and(self, other: Preserved) -> Preserved {
        Preserved(self.0 | other.0)
    }

    /// This set less another.
    #[must_use]
    pub const fn except(self, other: Preserved) -> Preserved {
        Preserved(self.0 & !other.0)
    }

    /// Whether it has all of `other`.
    pub fn includes(self, other: Preserved) -> bool {
        self.and(other) == self
    }
}
