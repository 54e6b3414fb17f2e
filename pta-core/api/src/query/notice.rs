//! What a search says without being asked: that it takes long, and that its answer is suspect.
//!
//! It writes to standard error itself. The test harness holds back what `eprintln!` writes until
//! the test fails, and a test that hangs or passes never does.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use super::Progress;
use super::advice::{Advice, Spelling};
use super::environment::Environment;
use crate::draft::readable;
use crate::network::Name;
use crate::solve::{Limits, Problem};
use crate::syntax::Printer;

/// A loop over valuations must not fill the screen.
const WARNINGS_PER_MODEL: usize = 5;
const LIMIT: &str =
    "with a `timeout`, or `PTA_TIMEOUT` in seconds, it stops with what it has proven\n";
const OFF: &str = "`quiet()` or `PTA_QUIET=1` switches this off";

/// A search that gets a notice if this is still alive when the patience is over.
pub(crate) struct PendingNotice {
    what: &'static str,
    problem: Problem,
    is_limited: bool,
    /// The test, if the harness has started the thread.
    caller: thread::Thread,
    progress: Mutex<Option<Progress>>,
}

/// The notices in the order in which they are due. One thread serves them, for as long as there are
/// any: the search itself may be stuck in one long operation.
struct Queue {
    pending: VecDeque<(Instant, Weak<PendingNotice>)>,
    is_served: bool,
}

static QUEUE: Mutex<Queue> = Mutex::new(Queue { pending: VecDeque::new(), is_served: false });

impl PendingNotice {
    /// Queues the notice, unless the search is quiet. It calls the search `what`.
    pub fn start(
        what: &'static str,
        problem: &Problem,
        limits: &Limits,
        is_quiet: bool,
    ) -> Option<Arc<PendingNotice>> {
        let environment = Environment::get().ok().filter(|_| !is_quiet)?;
        let problem = problem.clone();
        let caller = thread::current();
        let is_limited = limits.timeout.is_some() || limits.max_states.is_some();
        let notice = Arc::new(PendingNotice {
            what,
            problem,
            is_limited,
            caller,
            progress: Mutex::default(),
        });
        let mut queue = locked(&QUEUE);
        queue.pending.retain(|(_, notice)| notice.strong_count() > 0);
        let due = Instant::now().checked_add(environment.patience)?;
        queue.pending.push_back((due, Arc::downgrade(&notice)));
        // If the system refuses the thread, there is only no notice.
        queue.is_served = queue.is_served || thread::Builder::new().spawn(serve).is_ok();
        Some(notice)
    }

    pub fn note(&self, progress: &Progress) {
        *locked(&self.progress) = Some(progress.clone());
    }

    fn text(&self, after: Duration) -> String {
        let progress = locked(&self.progress).clone();
        format!(
            "pta: {} {}{} has not ended after {after:?}\n{}{}\n{}({OFF})",
            self.what,
            question(&self.problem),
            in_test(&self.caller),
            progress.map(|progress| format!("at {progress}\n")).unwrap_or_default(),
            Advice::new(&self.problem, None, &Advice::patience()).text(Spelling::Rust),
            if self.is_limited { "" } else { LIMIT },
        )
    }
}

fn serve() {
    let next = || {
        let mut queue = locked(&QUEUE);
        let next = queue.pending.pop_front();
        queue.is_served = next.is_some();
        next
    };
    while let Some((due, notice)) = next() {
        thread::sleep(due.saturating_duration_since(Instant::now()));
        if let (Some(notice), Ok(environment)) = (notice.upgrade(), Environment::get()) {
            say(&notice.text(environment.patience));
        }
    }
}

/// Writes the warnings of an answer that have not been written for its model.
pub(crate) fn warn(problem: &Problem, warnings: &[String]) {
    static SAID: Mutex<BTreeMap<Name, BTreeSet<String>>> = Mutex::new(BTreeMap::new());
    for warning in warnings {
        let mut said = locked(&SAID);
        let said = said.entry(problem.network.name.clone()).or_default();
        if said.len() < WARNINGS_PER_MODEL && said.insert(warning.clone()) {
            let is_last = said.len() == WARNINGS_PER_MODEL;
            let more = if is_last { "no more are shown for this model" } else { OFF };
            let question = question(problem);
            let test = in_test(&thread::current());
            say(&format!("pta: warning for {question}{test}: {}\n({more})", readable(warning)));
        }
    }
}

/// `` `reach(A::Done)` on `Ticks` ``
fn question(Problem { network, property, .. }: &Problem) -> String {
    let states = property.trigger.iter().chain(&property.targets);
    let states: Vec<_> = states.map(|states| Printer(network).predicate(states)).collect();
    let name = property.question.signature().name;
    readable(&format!("`{name}({})` on `{}`", states.join(", "), network.name))
}

fn in_test(caller: &thread::Thread) -> String {
    let name = caller.name().filter(|name| *name != "main");
    name.map(|name| format!(" in `{}`", readable(name))).unwrap_or_default()
}

/// If standard error fails, there is nowhere left to say so.
fn say(text: &str) {
    _ = std::io::stderr().write_all(format!("\n{text}\n").as_bytes());
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
