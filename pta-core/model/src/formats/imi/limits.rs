//! What the reader refuses, so that no file exhausts the memory or the stack.

/// The most names and numbers in a model, counted wherever they stand.
pub const MAX_PARTS: usize = 4_000_000;
/// The most declared names, listed actions and automata in a model, together.
pub const MAX_DECLARED: usize = 200_000;
/// The deepest nesting of brackets, signs and negations.
pub const MAX_NESTING: usize = 64;
/// The longest chain of files that include each other.
pub const MAX_INCLUDE_DEPTH: usize = 32;
/// The most `#include` lines in a model, counted each time that they are read.
pub const MAX_INCLUDES: usize = 1_000;

/// How much of [`MAX_PARTS`] and [`MAX_DECLARED`] the files read so far have used.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub(super) parts: usize,
    pub(super) declared: usize,
}
