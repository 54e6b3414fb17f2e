//! Ctrl-C.

use pta::Cancel;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// What a shell reports of a process that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// A handle that the first Ctrl-C cancels. The second ends the process.
pub fn on_ctrl_c() -> Cancel {
    let cancel = Cancel::new();
    // Handlers run in this order, so the first signal finds the flag still down. Where none can
    // be set, Ctrl-C keeps its usual meaning.
    _ = flag::register_conditional_shutdown(SIGINT, INTERRUPTED, cancel.flag())
        .and_then(|_| flag::register(SIGINT, cancel.flag()));
    cancel
}
