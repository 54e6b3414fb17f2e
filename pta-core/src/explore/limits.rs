//! What stops a search, and what it has done so far.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Fault;
use super::memory::{self, Gauge, Rule};
use crate::interrupt::{Alarm, Cancel, Interrupted};

/// Where the program and its model already fill a limit on the process, a search may still add
/// this.
const LEAST_ROOM: u64 = 16 << 20;

/// What one run of a search may use.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// The threads; by default one for each core.
    pub threads: Option<NonZeroUsize>,
    /// The time for this run.
    pub timeout: Option<Duration>,
    /// When the time is up, whenever the run starts.
    pub until: Option<Instant>,
    /// The states expanded, those of earlier runs included.
    pub max_states: Option<u64>,
    /// The bytes held, as the search counts them; by default most of what the machine has free.
    pub max_memory: Option<u64>,
    /// The bytes of the whole process, as the system measures them.
    pub max_resident: Option<u64>,
    /// A switch that stops the run.
    pub cancel: Option<Cancel>,
}

impl Limits {
    /// The same limits with the time counted from now, for several searches to share.
    #[must_use]
    pub fn started(&self) -> Limits {
        let end = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Limits { timeout: None, until: self.until.into_iter().chain(end).min(), ..self.clone() }
    }

    /// Takes away the limit that has stopped a search.
    pub fn lift(&mut self, reason: StopReason) {
        match reason {
            StopReason::Timeout => (self.timeout, self.until) = (None, None),
            StopReason::MaxStates => self.max_states = None,
            StopReason::MaxMemory => (self.max_memory, self.max_resident) = (None, None),
            StopReason::Cancelled => self.cancel = None,
        }
    }

    /// Also holds the whole process to the limit on memory. That suits one that does nothing else.
    pub fn measure_the_process(&mut self) {
        let with_room = |max: u64| Some(max.max(memory::resident()? + max.min(LEAST_ROOM)));
        self.max_resident = self.max_memory.and_then(with_room);
    }

    /// About how many bytes a search that starts now may hold.
    pub fn memory(&self) -> u64 {
        self.rule().share().into_iter().chain(self.max_memory).min().unwrap_or(u64::MAX)
    }

    fn rule(&self) -> Rule {
        Rule { spares_the_machine: self.max_memory.is_none(), max_resident: self.max_resident }
    }

    /// What rings when the time, counted from now, is up, the run is cancelled, or the process has
    /// grown too large.
    pub fn alarm(&self) -> Alarm {
        let gauge = Gauge::new(self.rule());
        Alarm::new(self.started().until, self.cancel.clone()).watching(Arc::new(gauge))
    }
}

/// Why a search stopped before it had the whole answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StopReason {
    /// The search ran out of time.
    #[error("the time limit was reached")]
    Timeout,
    /// The search expanded as many states as it was allowed.
    #[error("the state limit was reached")]
    MaxStates,
    /// The search holds as much memory as it was allowed.
    #[error("the memory limit was reached")]
    MaxMemory,
    /// The search was cancelled.
    #[error("the search was cancelled")]
    Cancelled,
}

impl StopReason {
    /// Its name in JSON.
    #[doc(hidden)]
    pub fn key(self) -> &'static str {
        match self {
            StopReason::Timeout => "timeout",
            StopReason::MaxStates => "max-states",
            StopReason::MaxMemory => "max-memory",
            StopReason::Cancelled => "cancelled",
        }
    }
}

/// Why a search cannot go on.
#[derive(Clone, Debug)]
pub enum Halt {
    /// A limit was reached; with higher ones it can.
    Stopped(StopReason),
    /// The model is at fault.
    Fault(Box<Fault>),
}

impl Halt {
    /// Passes on what must end the main search, when a search beside it has halted. That is only
    /// the alarm: the main search has its own count of states and memory, and meets each real
    /// fault.
    pub fn of_side_search(self) -> Result<(), Halt> {
        match self {
            Halt::Fault(_) | Halt::Stopped(StopReason::MaxStates | StopReason::MaxMemory) => Ok(()),
            Halt::Stopped(StopReason::Timeout | StopReason::Cancelled) => Err(self),
        }
    }
}

impl From<StopReason> for Halt {
    fn from(reason: StopReason) -> Halt {
        Halt::Stopped(reason)
    }
}

impl From<Box<Fault>> for Halt {
    fn from(fault: Box<Fault>) -> Halt {
        Halt::Fault(fault)
    }
}

impl From<Interrupted> for StopReason {
    fn from(cause: Interrupted) -> StopReason {
        match cause {
            Interrupted::Timeout => StopReason::Timeout,
            Interrupted::Cancelled => StopReason::Cancelled,
            Interrupted::Memory => StopReason::MaxMemory,
        }
    }
}

impl From<Interrupted> for Halt {
    fn from(cause: Interrupted) -> Halt {
        Halt::Stopped(cause.into())
    }
}

/// What a search has done. The figures may change with any release.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The states whose successors were computed.
    pub states: u64,
    /// The successors that those had.
    pub transitions: u64,
    /// The states still waiting.
    pub waiting: u64,
    /// The states dropped because another includes them.
    pub inclusions: u64,
    /// The pairs of states replaced by their union.
    pub merges: u64,
    /// The states dropped because they could add nothing to the answer.
    pub pruned: u64,
    /// About how many bytes the search holds.
    pub memory: u64,
    /// The time spent searching.
    pub elapsed: Duration,
}

impl Stats {
    /// The work of two searches together, and the time given.
    pub(crate) fn with(self, other: Stats, elapsed: Duration) -> Stats {
        Stats {
            states: self.states + other.states,
            transitions: self.transitions + other.transitions,
            waiting: self.waiting + other.waiting,
            inclusions: self.inclusions + other.inclusions,
            merges: self.merges + other.merges,
            pruned: self.pruned + other.pruned,
            memory: self.memory + other.memory,
            elapsed,
        }
    }
}

/// The limits of a run that has started.
#[derive(Debug)]
pub struct Budget<'a> {
    limits: &'a Limits,
    alarm: Alarm,
    started: Instant,
    /// What another search of the same run has used.
    others: Stats,
    /// The states after which it is that one's turn.
    turn_ends: u64,
}

impl<'a> Budget<'a> {
    /// Starts the clock.
    pub fn start(limits: &'a Limits) -> Budget<'a> {
        Budget {
            limits,
            alarm: limits.alarm(),
            started: Instant::now(),
            others: Stats::default(),
            turn_ends: u64::MAX,
        }
    }

    /// The budget for one of two searches that take turns under the same limits.
    pub fn for_turn(&self, turn_ends: u64, others: Stats) -> Budget<'a> {
        Budget { others, turn_ends, alarm: self.alarm.clone(), ..*self }
    }

    /// The limits.
    pub fn limits(&self) -> &Limits {
        self.limits
    }

    /// What interrupts the run.
    pub fn alarm(&self) -> &Alarm {
        &self.alarm
    }

    /// The time since the start.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Fails if the alarm has rung, or `memory` bytes are too many.
    pub fn check(&self, memory: u64) -> Result<(), StopReason> {
        self.alarm.check()?;
        let memory = memory + self.others.memory;
        if self.limits.max_memory.is_some_and(|max| memory > max) {
            Err(StopReason::MaxMemory)
        } else {
            Ok(())
        }
    }

    /// How many more states may be expanded after so many; at least one.
    pub fn states_left(&self, expanded: u64) -> Result<u64, StopReason> {
        let most =
            self.limits.max_states.map_or(u64::MAX, |max| max.saturating_sub(self.others.states));
        let left = most.min(self.turn_ends).saturating_sub(expanded);
        if left == 0 { Err(StopReason::MaxStates) } else { Ok(left) }
    }
}
