//! Turns that come ever more seldom, so that all of them together cost a fixed share of a search.

use crate::explore::Search;

/// What tells how far a search has come.
#[derive(Clone, Copy)]
pub(in crate::solve) enum Meter {
    /// The states expanded.
    States,
    /// What they have cost.
    Work,
}

#[derive(Clone, Copy)]
pub(in crate::solve) struct Schedule {
    meter: Meter,
    /// The reading at which the next turn is due.
    next: u64,
    /// After a turn, the reading must grow by itself divided by this.
    divisor: u64,
}

impl Schedule {
    /// A turn at the reading `first`, and another whenever it has doubled.
    pub const fn doubling(meter: Meter, first: u64) -> Schedule {
        Schedule { meter, next: first, divisor: 1 }
    }

    /// A turn at the reading `first`, and another whenever it has grown by half.
    pub const fn growing_by_half(meter: Meter, first: u64) -> Schedule {
        Schedule { meter, next: first, divisor: 2 }
    }

    /// The schedule with another first turn.
    pub fn starting_at(self, first: u64) -> Schedule {
        Schedule { next: first, ..self }
    }

    /// Whether a turn is due. If so it counts as taken, so that one which a time limit keeps
    /// cutting short does not hold a resumed search up for ever.
    pub fn take_turn(&mut self, search: &Search) -> bool {
        let reading = match self.meter {
            Meter::States => search.states(),
            Meter::Work => search.work(),
        };
        let is_due = reading >= self.next;
        if is_due {
            self.next = reading + reading / self.divisor;
        }
        is_due
    }
}
