//! The threads of a search, started only once there is work for them.

use std::num::NonZeroUsize;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rayon_core::{ThreadPool, ThreadPoolBuilder, Yield};

use crate::interrupt::Alarm;

/// With less to hand over, waking a thread costs more than it saves. The smallest zone costs 1.
const MIN_COST: usize = 3;
/// More threads than a batch has work for would only cost memory.
const MAX_THREADS: usize = 256;
/// How long a thread looks out for work before it sleeps. Waking takes a good part of that.
const PATIENCE: Duration = Duration::from_micros(300);

/// Keeps what one thread writes off the cache lines that another does.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Padded<T>(pub T);

#[derive(Default)]
pub(super) struct Workers {
    wanted: Option<NonZeroUsize>,
    /// The threads that help the caller's; `Some(None)` once it is settled that it works alone.
    helpers: Option<Option<ThreadPool>>,
}

impl Workers {
    pub fn want(&mut self, threads: Option<NonZeroUsize>) {
        if self.wanted != threads {
            *self = Workers { wanted: threads, helpers: None };
        }
    }

    /// The threads at work so far, the caller's included.
    pub fn started(&self) -> usize {
        1 + self.helpers.iter().flatten().map(ThreadPool::current_num_threads).sum::<usize>()
    }

    /// Whether items with these costs would go to several threads.
    pub fn would_share(&mut self, costs: impl Iterator<Item = usize>) -> bool {
        costs.skip(1).take(MIN_COST).sum::<usize>() >= MIN_COST && self.has_helpers()
    }

    /// Whether there is more than the caller's thread. It starts the others.
    pub fn has_helpers(&mut self) -> bool {
        self.helpers().is_some()
    }

    /// The results of `work` on all items, in their order. If they are `shared`, the caller does
    /// the `meanwhile` while the helpers start on them, and then joins in. Both must catch
    /// their own interruptions.
    ///
    /// Items with the same `home` go to the same thread, call after call, unless another has
    /// nothing left to do. That keeps their data in one core's cache.
    pub fn map<T: Send, R: Send>(
        &mut self,
        shared: bool,
        items: Vec<T>,
        home: impl Fn(&T) -> usize,
        work: impl Fn(T) -> R + Sync,
        meanwhile: impl FnOnce(),
    ) -> Vec<R> {
        let Some(pool) = self.helpers.as_ref().and_then(Option::as_ref).filter(|_| shared) else {
            meanwhile();
            return items.into_iter().map(work).collect();
        };
        let count = items.len();
        let threads = pool.current_num_threads() + 1;
        let mut lanes: Vec<_> = (0..threads).map(|_| Vec::new()).collect();
        items.into_iter().enumerate().for_each(|job| lanes[home(&job.1) % threads].push(job));
        let lanes: Vec<_> =
            lanes.into_iter().map(|lane| Padded(Mutex::new(lane.into_iter()))).collect();
        let drain = |own: usize| {
            let mut done = Vec::with_capacity(count / threads + 1);
            for Padded(lane) in lanes[own..].iter().chain(&lanes[..own]) {
                let jobs = std::iter::from_fn(|| locked(lane).next());
                done.extend(jobs.map(|(index, item)| (index, work(item))));
            }
            done
        };

        let helpers = (threads - 1).min(count);
        let alarm = Alarm::current();
        let handed_in = Mutex::new(Vec::with_capacity(threads));
        pool.in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(|_| {
                    let own = rayon_core::current_thread_index().map_or(0, |index| index + 1);
                    let done = alarm.around(|| drain(own));
                    locked(&handed_in).push(done);
                    rayon_core::spawn(|| {
                        stay_awake(|| rayon_core::yield_now() == Some(Yield::Executed))
                    });
                });
            }
            meanwhile();
            let done = drain(0);
            locked(&handed_in).push(done);
            stay_awake(|| locked(&handed_in).len() > helpers);
        });
        in_order(std::mem::take(&mut locked(&handed_in)))
    }

    fn helpers(&mut self) -> Option<&ThreadPool> {
        let start = || {
            let threads = self.wanted.or_else(|| std::thread::available_parallelism().ok())?.get();
            let builder = ThreadPoolBuilder::new().num_threads(threads.min(MAX_THREADS) - 1);
            // If the system refuses the threads, the search is only slower.
            (threads > 1).then(|| builder.build().ok()).flatten()
        };
        self.helpers.get_or_insert_with(start).as_ref()
    }
}

/// The results of several threads, each with its place among them all, in that order.
pub(super) fn in_order<R>(shares: Vec<Vec<(usize, R)>>) -> Vec<R> {
    let mut results: Vec<_> = shares.iter().flatten().map(|_| None).collect();
    shares.into_iter().flatten().for_each(|(index, result)| results[index] = Some(result));
    results.into_iter().flatten().collect()
}

fn stay_awake(is_over: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_over() && start.elapsed() < PATIENCE {
        std::thread::yield_now();
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
