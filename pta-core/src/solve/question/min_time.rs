//! Minimal-time synthesis: Algorithm 2 of the paper (MinTimeSynth), and MinTimeReach with `first`.
//!
//! ```text
//! best = ∞
//! while the earliest waiting state is no later than best:
//!     for each successor of it:
//!         if it is a target: best = min(best, its least time); keep it
//!         else if no stored zone includes it: it waits
//! answer = the valuations under which a target zone has the time best
//! ```
//!
//! It differs from the paper's in two ways. A strict bound is kept as such, with no ε. And some
//! states are taken out of turn, so an arrival is only known to be the earliest once no waiting
//! state is earlier.
//!
//! `algorithm::optimum` runs this loop, for the time as for any other objective.

use crate::explore::Objective;
use crate::solve::Problem;
use crate::solve::algorithm::optimum::optimise;
use crate::solve::plan::Plan;

pub(super) fn plan(problem: &Problem) -> Plan {
    Plan::reaching(problem, optimise).minimising(Objective::Earliest)
}
