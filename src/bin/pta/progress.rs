//! The work of a search: a line on the terminal while it runs, and figures at its end.

use std::io::{IsTerminal, stderr};
use std::time::Duration;

use pta::{Progress, Stats};

use crate::output::{remark, write_aside};

/// A search that ends sooner shows no line.
const PATIENCE: Duration = Duration::from_millis(300);

/// The line on standard error, which each report overwrites. Dropping it wipes it.
pub struct ProgressLine {
    is_wanted: bool,
    is_shown: bool,
}

impl ProgressLine {
    pub fn new() -> ProgressLine {
        let is_dumb = || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        ProgressLine { is_wanted: stderr().is_terminal() && !is_dumb(), is_shown: false }
    }

    pub fn show(&mut self, progress: &Progress) {
        if self.is_wanted && progress.stats.elapsed >= PATIENCE {
            self.is_shown = true;
            // With wrapping off, a line too long for the terminal is still one line.
            write_aside(&format!("\r\x1b[?7l{progress}\x1b[K\x1b[?7h"));
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.is_shown {
            write_aside("\r\x1b[K");
        }
    }
}

pub fn print_stats(stats: &Stats, reading: Duration, total: Duration) {
    let seconds = |time: Duration| format!("{:.3} s", time.as_secs_f64());
    let figures = [
        ("states", stats.states.to_string()),
        ("transitions", stats.transitions.to_string()),
        ("inclusions", stats.inclusions.to_string()),
        ("merges", stats.merges.to_string()),
        ("pruned", stats.pruned.to_string()),
        ("waiting", stats.waiting.to_string()),
        ("memory", format!("{:.1} MiB", stats.memory as f64 / f64::from(1 << 20))),
        ("reading time", seconds(reading)),
        ("search time", seconds(stats.elapsed)),
        ("total time", seconds(total)),
    ];
    remark(figures.map(|(name, figure)| format!("{:14}{figure}", format!("{name}:"))).join("\n"));
}
