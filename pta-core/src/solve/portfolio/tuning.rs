//! When each algorithm gets its turns, and how long they are. All are counted and never timed, so
//! equal searches give equal results.

use super::schedule::{Meter, Schedule};
use crate::solve::algorithm::Review;

/// The search for cycles. Most cycles are short, and the valuations that it decides prune the rest,
/// so it starts almost at once.
pub(super) const CYCLES: Schedule = Schedule::doubling(Meter::States, 4);

/// The scout. It costs a second zone graph, which only a search of large zones earns back.
pub(super) const SCOUT: Schedule = Schedule::doubling(Meter::Work, 24_000);
/// The work of the main search for each unit of the scout's.
pub(super) const SCOUT_RATIO: u64 = 2;
/// A scout that has not arrived after so many states is not going to save much.
pub(super) const SCOUT_STATES: u64 = 20_000;

/// The refuter. Most searches that end by themselves do so before its first round.
pub(super) const REFUTER: Schedule = Schedule::doubling(Meter::States, 1_024);
/// Until a discrete state has had this many zones, nothing suggests that the search will not end.
pub(super) const REFUTER_MIN_ZONES: u32 = 12;
/// The states of the main search for each of the refuter's, and the same while the answer grows,
/// when a proof that it is complete is unlikely.
pub(super) const REFUTER_RATIO: u64 = 2;
pub(super) const REFUTER_RATIO_WHILE_GROWING: u64 = 8;
/// Past so many states, each round in which no search ends doubles the ratio, up to the greatest. A
/// large search that does end then loses little.
pub(super) const REFUTER_PATIENCE: u64 = 4_096;
pub(super) const REFUTER_MAX_RATIO: u64 = 16;
/// The states of a round where techniques start at once, which is enough for the models of tests.
pub(super) const REFUTER_IMMEDIATE_ROUND: u64 = 200;

/// The states of the first turn of the procedure for L/U models, within which most of them end.
pub(super) const LU_FIRST_TURN: u64 = 1_024;
/// The states that it gets for each one of the general search, which are that much dearer.
pub(super) const LU_RATIO: u64 = 4;

/// The states of the main search for each one of a review that searches too.
pub(super) const REVIEW_RATIO: u64 = 2;

pub(super) fn of_review(review: Review) -> Schedule {
    match review {
        // A shorter search ends before this would pay.
        Review::Settled => Schedule::doubling(Meter::States, 64),
        // Only a review can end this search, so they come closer together.
        Review::Guarantee => Schedule::growing_by_half(Meter::States, 16),
        // By then a path can have gone round a short loop a few times.
        Review::Convergence => Schedule::doubling(Meter::States, 24),
    }
}
