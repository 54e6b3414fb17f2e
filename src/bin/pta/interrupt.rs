//! Ctrl-C: the first cancels the search, and the second ends the process.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use pta::{Cancel, Progress};
use signal_hook::consts::SIGINT;
use signal_hook::{SigId, flag, low_level};

/// What a shell reports of a process that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Signals closer together than this are one: `timeout` sends each of its own twice.
const ECHO: Duration = Duration::from_millis(20);

pub struct CtrlC {
    cancel: Cancel,
    /// Whether the next signal ends the process.
    armed: Arc<AtomicBool>,
    /// The handler that arms at once, for as long as no thread does so after [`ECHO`].
    eager: Option<SigId>,
}

impl CtrlC {
    /// Sets the handlers. Where that fails, Ctrl-C keeps its usual meaning.
    pub fn catch() -> CtrlC {
        let (cancel, armed) = (Cancel::new(), Arc::<AtomicBool>::default());
        // Handlers run in this order, so the first signal finds nothing armed.
        let eager = flag::register_conditional_shutdown(SIGINT, INTERRUPTED, armed.clone())
            .and_then(|_| flag::register(SIGINT, cancel.flag()))
            .and_then(|_| flag::register(SIGINT, armed.clone()));
        CtrlC { cancel, armed, eager: eager.ok() }
    }

    pub fn handle(&self) -> &Cancel {
        &self.cancel
    }

    /// Telling an echo from a second signal takes a thread, which only a long search is worth.
    pub fn follow(&mut self, progress: &Progress) {
        let Some(eager) = self.eager.take_if(|_| progress.stats.elapsed > ECHO) else { return };
        let (cancel, armed) = (self.cancel.clone(), self.armed.clone());
        let watcher = thread::Builder::new().stack_size(1 << 16).spawn(move || {
            while !cancel.is_cancelled() {
                thread::sleep(ECHO);
            }
            thread::sleep(ECHO);
            armed.store(true, Ordering::SeqCst);
        });
        if watcher.is_ok() {
            low_level::unregister(eager);
        }
    }
}
