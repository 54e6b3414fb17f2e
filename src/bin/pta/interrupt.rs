//! Ctrl-C and SIGTERM: the first signal cancels the search, and the second ends the process.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use pta::{Cancel, Progress};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag, low_level};

/// A shell reports this plus the signal's number of a process that a signal has ended.
const SIGNALLED: i32 = 128;

/// Signals closer together than this are one: `timeout` sends each of its own twice.
const ECHO: Duration = Duration::from_millis(20);

pub struct Signals {
    cancel: Cancel,
    /// Whether the next signal ends the process.
    armed: Arc<AtomicBool>,
    /// The handlers that arm at once, for as long as no thread does so after [`ECHO`].
    eager: Vec<SigId>,
}

impl Signals {
    /// Sets the handlers. Where that fails, a signal keeps its usual meaning.
    pub fn catch() -> Signals {
        let cancel = Cancel::new();
        let armed = Arc::<AtomicBool>::default();
        // Handlers run in this order, so the first signal finds nothing armed.
        let catch = |signal| {
            flag::register_conditional_shutdown(signal, SIGNALLED + signal, armed.clone())?;
            flag::register(signal, cancel.flag())?;
            flag::register(signal, armed.clone())
        };
        let eager = [SIGINT, SIGTERM].into_iter().flat_map(catch).collect();
        Signals { cancel, armed, eager }
    }

    pub fn handle(&self) -> &Cancel {
        &self.cancel
    }

    /// Telling an echo from a second signal takes a thread, which only a long search is worth.
    pub fn follow(&mut self, progress: &Progress) {
        if self.eager.is_empty() || progress.stats.elapsed <= ECHO {
            return;
        }
        let eager = std::mem::take(&mut self.eager);
        let (cancel, armed) = (self.cancel.clone(), self.armed.clone());
        let watcher = thread::Builder::new().stack_size(1 << 16).spawn(move || {
            while !cancel.is_cancelled() {
                thread::sleep(ECHO);
            }
            thread::sleep(ECHO);
            armed.store(true, Ordering::SeqCst);
        });
        if watcher.is_ok() {
            eager.into_iter().for_each(|handler| _ = low_level::unregister(handler));
        }
    }
}
