//! Telling the caller how a search is doing.

use std::time::Duration;

use crate::explore::{Budget, Stats};
use crate::interrupt::Alarm;
use crate::solve::Progress;

/// Often enough for a progress line to look alive.
const INTERVAL: Duration = Duration::from_millis(100);

pub(in crate::solve) struct Reporter<'a> {
    callback: &'a mut dyn FnMut(&Progress),
    /// The time of earlier runs.
    earlier: Duration,
    due: Duration,
    /// The work of the search whose turn it is not.
    pub others: Stats,
}

impl<'a> Reporter<'a> {
    pub fn new(callback: &'a mut dyn FnMut(&Progress), earlier: Duration) -> Reporter<'a> {
        Reporter { callback, earlier, due: Duration::ZERO, others: Stats::default() }
    }

    /// Reports, if it is time to.
    pub fn offer(&mut self, budget: &Budget<'_>, progress: impl FnOnce() -> Progress) {
        let now = budget.elapsed();
        if now >= self.due {
            self.due = now + INTERVAL;
            let Progress { stats, bounds } = progress();
            let stats = stats.with(self.others, self.earlier + now);
            // The caller's code is not written to be interrupted.
            Alarm::default().around(|| (self.callback)(&Progress { stats, bounds }));
        }
    }
}
