//! What the reader refuses, so that no file exhausts the memory or the stack.

/// The most bytes in a model with its included files and its property.
pub const MAX_BYTES: usize = 64 << 20;
/// The most names and numbers in the expressions of a model.
pub const MAX_OPERANDS: usize = 4_000_000;
/// The deepest nesting of brackets, signs and negations.
pub const MAX_NESTING: usize = 64;
/// The longest chain of files that include each other.
pub const MAX_INCLUDE_DEPTH: usize = 32;
/// The most `#include` lines in a model, counted each time that they are read.
pub const MAX_INCLUDES: usize = 1_000;
