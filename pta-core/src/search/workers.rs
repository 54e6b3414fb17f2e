//! The threads of a search, started only once there is work for them.

use std::num::NonZeroUsize;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// With fewer items, waking a thread costs more than it saves.
const MIN_ITEMS: usize = 8;
/// More threads than a batch has work for would only cost memory.
const MAX_THREADS: usize = 256;

#[derive(Default)]
pub(super) struct Workers {
    wanted: Option<NonZeroUsize>,
    /// `Some(None)` once it is settled that the caller's thread works alone.
    pool: Option<Option<ThreadPool>>,
}

impl Workers {
    pub fn want(&mut self, threads: Option<NonZeroUsize>) {
        if self.wanted != threads {
            *self = Workers { wanted: threads, pool: None };
        }
    }

    /// Whether so many items would go to several threads.
    pub fn would_share(&mut self, items: usize) -> bool {
        items >= MIN_ITEMS && self.pool().is_some()
    }

    /// The results of `work` on all items, in their order.
    pub fn map<T: Send, R: Send>(
        &mut self,
        items: Vec<T>,
        work: impl Fn(T) -> R + Sync + Send,
    ) -> Vec<R> {
        match (items.len() >= MIN_ITEMS).then(|| self.pool()).flatten() {
            Some(pool) => {
                pool.install(|| items.into_par_iter().with_max_len(1).map(work).collect())
            }
            None => items.into_iter().map(work).collect(),
        }
    }

    fn pool(&mut self) -> Option<&ThreadPool> {
        let start = || {
            let threads = self.wanted.or_else(|| std::thread::available_parallelism().ok())?.get();
            let builder = ThreadPoolBuilder::new().num_threads(threads.min(MAX_THREADS));
            // If the system refuses the threads, the search is only slower.
            (threads > 1).then(|| builder.build().ok()).flatten()
        };
        self.pool.get_or_insert_with(start).as_ref()
    }
}
