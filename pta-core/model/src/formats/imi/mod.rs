//! IMITATOR's files, in the dialects 2.10 and 3.
//!
//! Reading decodes the bytes, parses them, merges the included files, expands templates, deals
//! `init` out to a draft, puts updates in the order in which they take effect, and hands the draft to [`crate::check`].

mod assemble;
mod dialect;
mod equals;
mod expand;
mod hoist;
mod include;
mod lenience;
mod lexer;
pub mod limits;
mod parser;
mod property;
mod read;
mod signs;
mod simultaneous;
mod statics;
mod write;

pub use dialect::Dialect;
pub use read::{Loaded, Options, Origin, read_files, read_str, read_text};
pub use write::{Converted, can_ask, to_imi, to_rust, type_name};

#[cfg(test)]
mod tests;

/// The clock from which IMITATOR reads the time.
const GLOBAL_TIME: &str = "global_time";
