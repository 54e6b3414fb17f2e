//! The one way in which long work is cut short.
//!
//! Work runs under an [`Alarm`], and every loop of unbounded cost calls [`checkpoint`]. Once the
//! alarm has rung, a checkpoint unwinds the stack to the nearest [`attempt`]. So arithmetic and
//! geometry need no error path, but whoever keeps state across them must compute first and store
//! afterwards. Comparing, cloning and moving values never unwinds.
//!
//! Under `panic = "abort"` nothing can unwind, and work stops only where it asks the alarm itself.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// Stops a search from another thread, a callback or a signal handler. Clones share one switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    /// The checkpoints still to pass before it cancels itself, if it does.
    countdown: Option<Arc<AtomicU64>>,
}

impl Cancel {
    /// A handle that is not yet cancelled.
    pub fn new() -> Cancel {
        Cancel::default()
    }

    /// Makes every search that holds this handle stop with what it has proven.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
    }

    /// The switch itself, for a signal handler to set.
    #[doc(hidden)]
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.flag.clone()
    }

    /// A handle that cancels itself once so many checkpoints have been passed, and leaves no grace.
    /// So a test can interrupt work at every place where that is possible.
    #[doc(hidden)]
    pub fn after_checkpoints(count: u64) -> Cancel {
        Cancel { countdown: Some(Arc::new(count.into())), ..Cancel::default() }
    }

    fn count_checkpoint(&self) {
        let Some(left) = &self.countdown else { return };
        let less = |left: u64| left.checked_sub(1);
        if left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, less).is_err() {
            self.cancel();
        }
    }
}

/// Why work was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupted {
    /// Its time was up.
    Timeout,
    /// The work was cancelled.
    Cancelled,
    /// The process had grown too large.
    Memory,
}

/// Tells whether the process has grown too large. It is asked often, and must be quick.
pub trait MemoryGauge: Debug + Send + Sync {
    /// Whether work must stop. Once that is so, it stays so.
    fn is_exceeded(&self) -> bool;

    /// A gauge with some more room, in which to report what the work has found.
    fn for_a_report(&self) -> Arc<dyn MemoryGauge>;
}

/// When work must stop. The default never rings.
#[derive(Clone, Debug, Default)]
pub struct Alarm {
    until: Option<Instant>,
    cancel: Option<Cancel>,
    memory: Option<Arc<dyn MemoryGauge>>,
    /// How long work may go on after it has first heard the alarm.
    grace: Duration,
    heard: Option<Instant>,
}

/// How long each stage of a report may go on once the alarm has rung. One after the other, they
/// leave time to print within a second.
pub mod grace {
    use std::time::Duration;

    /// Setting a search up, and cutting the answer out of one that has ended.
    pub const AT_THE_ENDS: Duration = Duration::from_millis(40);
    /// Telling the proven valuations from the undecided ones.
    pub const PARTIAL_ANSWER: Duration = Duration::from_millis(150);
    /// Failing that, gathering those that are proven at a glance.
    pub const COARSE_ANSWER: Duration = Duration::from_millis(60);
    /// Putting a set into its canonical form.
    pub const TEXT: Duration = Duration::from_millis(100);
    /// Failing that, as many of its pieces as there is time for.
    pub const COARSE_TEXT: Duration = Duration::from_millis(50);
    /// Fitting advice to the model.
    pub const ADVICE: Duration = Duration::from_millis(50);
    /// Drawing a picture.
    pub const PICTURE: Duration = Duration::from_millis(120);
}

/// The work between two looks at the alarm, in units of about one test of a row on a small zone.
const STRIDE: usize = 512;

thread_local! {
    static ALARM: RefCell<Alarm> = RefCell::default();
    /// The work left until the next look. It stays 0 once the grace is over.
    static COUNTDOWN: Cell<usize> = const { Cell::new(STRIDE) };
}

impl Alarm {
    /// An alarm that rings at a time, or on cancellation.
    pub fn new(until: Option<Instant>, cancel: Option<Cancel>) -> Alarm {
        Alarm { until, cancel, ..Alarm::default() }
    }

    /// The same alarm, which also rings when the process has grown too large.
    #[must_use]
    pub fn watching(self, memory: Arc<dyn MemoryGauge>) -> Alarm {
        Alarm { memory: Some(memory), ..self }
    }

    /// The alarm of the work in hand, to pass on to a thread that shares it.
    pub fn current() -> Alarm {
        ALARM.with_borrow(Alarm::clone)
    }

    /// The same alarm, for work that may go on for a while after it rings, in a little more memory.
    #[must_use]
    pub fn with_grace(&self, grace: Duration) -> Alarm {
        let grace = if self.counts_checkpoints() { Duration::ZERO } else { grace };
        let memory = self.memory.as_ref().map(|memory| memory.for_a_report());
        Alarm { grace, heard: None, memory, ..self.clone() }
    }

    /// When it rings at the latest.
    pub fn until(&self) -> Option<Instant> {
        self.until
    }

    /// Whether it has a time limit or can be cancelled.
    pub fn is_set(&self) -> bool {
        self.until.is_some() || self.cancel.is_some()
    }

    /// Fails if it has rung, whatever the grace.
    pub fn check(&self) -> Result<(), Interrupted> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Err(Interrupted::Cancelled)
        } else if self.until.is_some_and(|until| Instant::now() >= until) {
            Err(Interrupted::Timeout)
        } else {
            self.check_memory()
        }
    }

    fn check_memory(&self) -> Result<(), Interrupted> {
        let is_exceeded = self.memory.as_ref().is_some_and(|memory| memory.is_exceeded());
        if is_exceeded { Err(Interrupted::Memory) } else { Ok(()) }
    }

    fn counts_checkpoints(&self) -> bool {
        self.cancel.as_ref().is_some_and(|cancel| cancel.countdown.is_some())
    }

    /// The work between two looks at it.
    fn stride(&self) -> usize {
        if self.counts_checkpoints() { 1 } else { STRIDE }
    }

    /// Does `work` under this alarm alone, unless that cuts it short.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Interrupted> {
        self.around(|| attempt(work))
    }

    /// Does `work` under this alarm alone. It must catch the interruption itself.
    pub fn around<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Alarm, usize);
        impl Drop for Restore {
            fn drop(&mut self) {
                ALARM.set(std::mem::take(&mut self.0));
                COUNTDOWN.set(self.1);
            }
        }
        let _outer = Restore(ALARM.replace(self.clone()), COUNTDOWN.replace(self.stride()));
        work()
    }

    fn poll(&mut self) -> Result<(), Interrupted> {
        self.cancel.iter().for_each(Cancel::count_checkpoint);
        let Err(cause) = self.check() else { return Ok(()) };
        let now = Instant::now();
        if now - *self.heard.get_or_insert(now) >= self.grace {
            Err(cause)
        } else {
            self.check_memory()
        }
    }
}

/// Does `work`, unless the current alarm cuts it short.
#[inline]
pub fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Interrupted> {
    if COUNTDOWN.get() == 0 {
        look()?;
    }
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast() {
        Ok(cause) => *cause,
        Err(panic) => resume_unwind(panic),
    })
}

/// Counts some work, and unwinds to the nearest [`attempt`] if the time for it is over. A cost
/// need only be right within a small factor: it decides how often the clock is read.
#[inline]
pub fn checkpoint(cost: usize) {
    #[cold]
    fn unwind_if_due() {
        if let Err(cause) = look()
            && cfg!(panic = "unwind")
        {
            resume_unwind(Box::new(cause));
        }
    }
    let left = COUNTDOWN.get().saturating_sub(cost);
    COUNTDOWN.set(left);
    if left == 0 {
        unwind_if_due();
    }
}

fn look() -> Result<(), Interrupted> {
    ALARM.with_borrow_mut(|alarm| alarm.poll().map(|()| COUNTDOWN.set(alarm.stride())))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rung() -> Alarm {
        let cancel = Cancel::new();
        cancel.cancel();
        Alarm::new(None, Some(cancel))
    }

    fn work() {
        (0..10 * STRIDE).for_each(|_| checkpoint(1));
    }

    #[test]
    fn an_alarm_ends_only_the_work_under_it() {
        assert_eq!(rung().run(work), Err(Interrupted::Cancelled));
        assert_eq!(Alarm::new(Some(Instant::now()), None).run(work), Err(Interrupted::Timeout));
        assert_eq!(attempt(work), Ok(()));
        assert_eq!(rung().run(|| Alarm::default().run(work)), Ok(Ok(())));
        assert_eq!(rung().with_grace(Duration::MAX).run(work), Ok(()));
    }

    #[test]
    fn after_one_attempt_has_failed_the_next_does_not_start() {
        let outcomes = rung().around(|| [attempt(work), attempt(|| ())]);
        assert_eq!(outcomes, [Err(Interrupted::Cancelled); 2]);
    }

    #[test]
    #[should_panic(expected = "a real one")]
    fn a_panic_passes_through() {
        _ = rung().run(|| panic!("a real one"));
    }
}
