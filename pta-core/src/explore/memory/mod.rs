//! Watching the size of the process, so that a search stops with its partial answer before the
//! system ends it.
//!
//! A search counts its own bytes against an explicit limit, which is repeatable. But the count is
//! an estimate, and knows nothing of other searches. The gauge here measures instead.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(any(test, not(target_os = "linux")))]
mod portable;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

#[cfg(target_os = "linux")]
use self::linux as system;
#[cfg(not(target_os = "linux"))]
use self::portable as system;
pub use self::system::resident;
use crate::interrupt::MemoryGauge;

/// The time between two measurements, in which a thread can fill some megabytes. A search that ends
/// sooner never asks the system.
const INTERVAL: Duration = Duration::from_millis(4);
/// Work may take this many times what it leaves free. The rest is for its report and for others.
const SHARE: u64 = 3;
/// Work counts as having taken this much more, so that even a series of short runs leaves
/// something.
const RESERVE: u64 = 32 << 20;
/// To learn what is free takes several files, so that is done again only after this much growth.
const STEP: u64 = 4 << 20;
/// What a report may add to a limit on the process, as a fraction of that limit.
const REPORT_DIVISOR: u64 = 5;
/// What is taken to be free at the start where the system does not tell. A search then stops at 4
/// GiB.
const ASSUMED_FREE: u64 = (4 << 30) / SHARE * (SHARE + 1);

/// What the system can still give the process.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Free {
    /// Before it has to swap.
    available: Option<u64>,
    /// Before it refuses or kills.
    allowed: Option<u64>,
}

impl Free {
    /// The least of the two, or of what is allowed alone.
    fn least(self, growth: u64, spares_the_machine: bool) -> Option<u64> {
        let available = self.available.unwrap_or(ASSUMED_FREE.saturating_sub(growth));
        self.allowed.into_iter().chain(spares_the_machine.then_some(available)).min()
    }
}

/// When the process is too large for one run of a search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    /// Whether to leave some of the machine's memory free. An explicit limit takes the place of
    /// that.
    pub spares_the_machine: bool,
    /// The most bytes that the process may have resident.
    pub max_resident: Option<u64>,
}

impl Rule {
    /// Whether a process that has grown by so much during the work has too little left.
    fn leaves_too_little(self, growth: u64, free: Free) -> bool {
        let free = free.least(growth, self.spares_the_machine);
        free.is_some_and(|free| growth + RESERVE > SHARE.saturating_mul(free))
    }

    /// About how many bytes work that starts now may take of what is free.
    pub fn share(self) -> Option<u64> {
        Some(system::free().least(0, self.spares_the_machine)? / (SHARE + 1) * SHARE)
    }
}

/// Applies a rule from time to time.
#[derive(Debug)]
pub(super) struct Gauge {
    rule: Rule,
    started: Instant,
    /// The microseconds after the start at which the next measurement is due.
    due: AtomicU64,
    /// The resident size at the first measurement, and when the free memory was last read.
    sizes: Mutex<Option<[u64; 2]>>,
    is_exceeded: AtomicBool,
}

impl Gauge {
    pub fn new(rule: Rule) -> Gauge {
        let due = (INTERVAL.as_micros() as u64).into();
        let (sizes, is_exceeded) = Default::default();
        Gauge { rule, started: Instant::now(), due, sizes, is_exceeded }
    }

    fn measure(&self, sizes: &mut Option<[u64; 2]>) -> bool {
        let Some(resident) = system::resident() else { return false };
        let [first, last] = sizes.get_or_insert([resident; 2]);
        if self.rule.max_resident.is_some_and(|max| resident > max) {
            return true;
        }
        if resident < *last + STEP {
            return false;
        }
        *last = resident;
        self.rule.leaves_too_little(resident - *first, system::free())
    }
}

impl MemoryGauge for Gauge {
    fn is_exceeded(&self) -> bool {
        let now = self.started.elapsed().as_micros() as u64;
        // One thread measures, and the others go on.
        if now >= self.due.load(Relaxed)
            && let Ok(mut sizes) = self.sizes.try_lock()
        {
            self.due.store(now + INTERVAL.as_micros() as u64, Relaxed);
            self.is_exceeded.fetch_or(self.measure(&mut sizes), Relaxed);
        }
        self.is_exceeded.load(Relaxed)
    }

    fn for_a_report(&self) -> Arc<dyn MemoryGauge> {
        let max_resident =
            self.rule.max_resident.map(|max| max.saturating_add(max / REPORT_DIVISOR));
        Arc::new(Gauge::new(Rule { max_resident, ..self.rule }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GIB: u64 = 1 << 30;

    #[test]
    fn the_system_tells_what_is_used_and_free() {
        let figures = [
            system::resident(),
            system::free().available,
            portable::resident(),
            portable::free().available,
        ];
        for bytes in figures {
            assert!(bytes.is_some_and(|bytes| (1 << 20..1 << 50).contains(&bytes)), "{figures:?}");
        }
    }

    #[test]
    fn work_leaves_a_quarter_of_what_was_free() {
        let default = Rule { spares_the_machine: true, max_resident: None };
        let available = |bytes| Free { available: Some(bytes), allowed: None };
        assert!(!default.leaves_too_little(5 * GIB, available(3 * GIB)));
        assert!(default.leaves_too_little(6 * GIB, available(2 * GIB)));
        assert!(!default.leaves_too_little(3 * GIB, Free::default()));
        assert!(default.leaves_too_little(4 * GIB, Free::default()));

        let explicit = Rule { spares_the_machine: false, ..default };
        assert!(!explicit.leaves_too_little(6 * GIB, available(0)));
        let confined = Free { allowed: Some(2 * GIB), ..available(100 * GIB) };
        assert!(explicit.leaves_too_little(6 * GIB, confined));
    }
}
