//! What a reduced zone graph still tells of its network.
//!
//! Each technique says in a `match` of its own which guarantees it preserves, so a new guarantee is
//! a question that the compiler puts to each.

use pta_model::listed;

listed! {
    /// Something that a zone graph can be relied on for.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Guarantee {
        /// Under each valuation, a zone holds a point of the target just if a run reaches one, and
        /// with the same best time or value.
        Reachability,
        /// Under each valuation, a zone holds a point at which a run is stuck just if a run reaches
        /// one.
        Deadlocks,
        /// Every endless run stays within the zones and follows their edges, and a point of a zone
        /// has one only if a reachable point has. A cycle of edges alone proves nothing.
        Cycles,
        /// Each zone is reached by one sequence of steps, which some run can take.
        Paths,
        /// Under each valuation, the points of a zone allow together just the sequences of steps
        /// that the reachable ones among them do, and no state is dropped or stands for another.
        Traces,
    }
}

/// The guarantees that a search relies on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Needs([bool; Guarantee::ALL.len()]);

impl Needs {
    /// What every search needs.
    pub const REACHABILITY: Needs = Needs([false; _]).with(Guarantee::Reachability);

    /// These and one more.
    #[must_use]
    pub const fn with(mut self, guarantee: Guarantee) -> Needs {
        self.0[guarantee as usize] = true;
        self
    }

    /// Whether a guarantee is among them.
    pub fn has(self, guarantee: Guarantee) -> bool {
        self.0[guarantee as usize]
    }

    /// Each of them.
    pub fn iter(self) -> impl Iterator<Item = Guarantee> {
        Guarantee::ALL.into_iter().filter(move |guarantee| self.has(*guarantee))
    }
}
