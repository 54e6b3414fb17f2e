//! The command's memory allocator: free lists for each thread and size, over the system's.
//!
//! A search frees on one thread what it made on another. glibc then makes the threads queue for
//! each other's locks, and two of them gain much less than they could (docs/performance.md has the
//! figures). The allocators that avoid this are C libraries, so this is the one `unsafe` module.
//!
//! Small blocks are never given back to the system, which suits a process that ends with its search.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::{Mutex, PoisonError};

/// The alignment of every small block, and the step between the smaller sizes.
const GRAIN: usize = 16;
/// Up to here sizes go by `GRAIN`, and above by `COARSE_GRAIN`.
const FINE_LIMIT: usize = 1 << 10;
const COARSE_GRAIN: usize = 128;
/// Larger blocks are the system's business.
const SMALL_LIMIT: usize = 8 << 10;
const CLASSES: usize = FINE_LIMIT / GRAIN + (SMALL_LIMIT - FINE_LIMIT) / COARSE_GRAIN;
/// How much a thread asks of the system at a time.
const CHUNK: Layout = Layout::new::<[u128; 1 << 18]>();
/// How many free blocks pass between threads at a time.
const BATCH: usize = 64;

pub struct Allocator;

/// What a free block holds.
struct Link {
    next: *mut Link,
    /// In the first block of a batch in [`SHARED`], the first of the next batch.
    next_batch: *mut Link,
}

/// One thread's free blocks of one size.
struct List {
    first: Cell<*mut Link>,
    len: Cell<usize>,
    /// A full batch or null. Holding one back keeps a list at its limit from passing batches to
    /// and fro.
    reserve: Cell<*mut Link>,
}

struct Cache {
    lists: [List; CLASSES],
    /// What is left of the thread's chunk, and how many bytes that is.
    rest: Cell<(*mut u8, usize)>,
}

struct Batches(*mut Link);

// SAFETY: the blocks are free, so whoever holds the lock is their only user.
unsafe impl Send for Batches {}

/// For each size, the batches that threads have had too many of.
static SHARED: [Mutex<Batches>; CLASSES] = [const { Mutex::new(Batches(null_mut())) }; CLASSES];

thread_local! {
    // It has no destructor, so it neither allocates nor goes away while its thread runs.
    static CACHE: Cache = const {
        Cache {
            lists: [const {
                List { first: Cell::new(null_mut()), len: Cell::new(0), reserve: Cell::new(null_mut()) }
            }; CLASSES],
            rest: Cell::new((null_mut(), 0)),
        }
    };
}

/// The class of a small layout, and the size of its blocks.
#[inline]
fn class_of(size: usize, align: usize) -> Option<(usize, usize)> {
    match size {
        _ if align > GRAIN || size == 0 || size > SMALL_LIMIT => None,
        ..=FINE_LIMIT => Some(((size - 1) / GRAIN, size.next_multiple_of(GRAIN))),
        _ => {
            let class = FINE_LIMIT / GRAIN + (size - FINE_LIMIT - 1) / COARSE_GRAIN;
            Some((class, size.next_multiple_of(COARSE_GRAIN)))
        }
    }
}

impl Cache {
    #[inline]
    fn take(&self, class: usize, size: usize) -> *mut u8 {
        let list = &self.lists[class];
        if list.len.get() == 0 {
            self.refill(class, size);
        }
        let block = list.first.get();
        if !block.is_null() {
            // SAFETY: a block on this thread's list holds a `Link`.
            list.first.set(unsafe { (*block).next });
            list.len.set(list.len.get() - 1);
        }
        block.cast()
    }

    /// Fills an empty list, unless the system has no memory left.
    #[cold]
    fn refill(&self, class: usize, size: usize) {
        let list = &self.lists[class];
        let mut batch = list.reserve.replace(null_mut());
        if batch.is_null() {
            let mut shared = SHARED[class].lock().unwrap_or_else(PoisonError::into_inner);
            batch = shared.0;
            if !batch.is_null() {
                // SAFETY: the first block of a shared batch holds a `Link`, and we hold the lock.
                shared.0 = unsafe { (*batch).next_batch };
            }
        }
        if !batch.is_null() {
            list.first.set(batch);
            return list.len.set(BATCH);
        }

        let count = (SMALL_LIMIT / 2 / size).clamp(1, BATCH);
        let (mut start, mut left) = self.rest.get();
        if left < count * size {
            // SAFETY: the layout is not empty.
            (start, left) = (unsafe { System.alloc(CHUNK) }, CHUNK.size());
            if start.is_null() {
                return;
            }
        }
        // SAFETY: these bytes lie in the chunk and were never handed out. Every size is a multiple
        // of `GRAIN`, which the chunk is aligned to.
        unsafe {
            (0..count).rev().for_each(|index| self.give(class, start.add(index * size)));
            self.rest.set((start.add(count * size), left - count * size));
        }
    }

    /// # Safety
    ///
    /// `block` must be of this class, and used by nobody.
    #[inline]
    unsafe fn give(&self, class: usize, block: *mut u8) {
        let list = &self.lists[class];
        if list.len.get() == BATCH {
            list.len.set(0);
            let spare = list.reserve.replace(list.first.replace(null_mut()));
            if !spare.is_null() {
                let mut shared = SHARED[class].lock().unwrap_or_else(PoisonError::into_inner);
                // SAFETY: the reserve was this thread's, and its first block holds a `Link`.
                unsafe { (*spare).next_batch = shared.0 };
                shared.0 = spare;
            }
        }
        let link = block.cast::<Link>();
        // SAFETY: every block is large enough and aligned for a `Link`.
        unsafe { link.write(Link { next: list.first.get(), next_batch: null_mut() }) };
        list.first.set(link);
        list.len.set(list.len.get() + 1);
    }
}

const _: () = assert!(size_of::<Link>() <= GRAIN && CHUNK.align() >= GRAIN);

// SAFETY: a layout always maps to the same class or to the system, a block of a class is at least
// as large and as aligned as its layouts, and a block is on a list only while it is free.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match class_of(layout.size(), layout.align()) {
            Some((class, size)) => CACHE.with(|cache| cache.take(class, size)),
            // SAFETY: as the caller promises.
            None => unsafe { System.alloc(layout) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller got the block from `alloc` with this layout, and is done with it.
        match class_of(layout.size(), layout.align()) {
            Some((class, _)) => CACHE.with(|cache| unsafe { cache.give(class, block) }),
            None => unsafe { System.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller promises a live block of `layout`, and a valid size for its alignment.
        unsafe {
            match [layout.size(), new_size].map(|size| class_of(size, layout.align())) {
                [None, None] => System.realloc(block, layout, new_size),
                [old, new] if old == new => block,
                _ => {
                    let moved =
                        self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, layout.size().min(new_size));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::mpsc::sync_channel;

    use super::*;

    #[test]
    fn every_size_has_a_class_that_holds_it() {
        let mut sizes = [0; CLASSES];
        for size in 1..=SMALL_LIMIT {
            let (class, rounded) = class_of(size, 8).unwrap();
            assert!(
                rounded >= size && rounded % GRAIN == 0 && [0, rounded].contains(&sizes[class])
            );
            sizes[class] = rounded;
        }
        assert_eq!([class_of(SMALL_LIMIT + 1, 8), class_of(8, 2 * GRAIN)], [None, None]);
    }

    #[test]
    fn blocks_keep_their_bytes_while_they_grow_and_change_threads() {
        let (sender, receiver) = sync_channel::<Vec<u8>>(500);
        let maker = std::thread::spawn(move || {
            let mut rng = fastrand::Rng::with_seed(1);
            for _ in 0..20_000 {
                let mut block = vec![rng.u8(..); rng.usize(1..300)];
                block.resize(rng.usize(1..=block.len() * 40), block[0]);
                block.shrink_to_fit();
                sender.send(block).unwrap();
            }
        });
        assert!(receiver.iter().all(|block| block.iter().all(|byte| *byte == block[0])));
        maker.join().unwrap();
    }

    #[test]
    fn what_one_thread_frees_another_gets_again() {
        let (sender, receiver) = sync_channel::<Vec<u8>>(10);
        let maker = std::thread::spawn(move || {
            (0..50_000).for_each(|_| sender.send(vec![1; 5_000]).unwrap())
        });
        let addresses: HashSet<usize> =
            receiver.iter().map(|block| block.as_ptr().addr()).collect();
        maker.join().unwrap();
        assert!(addresses.len() < 5_000, "{} different blocks", addresses.len());
    }
}
