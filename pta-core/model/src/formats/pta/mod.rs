//! The language of `pta!` as a format: in the macro, in `.pta` files, and in the blocks of `.rs`
//! files.

mod compile;
mod read;
pub mod rust_names;
mod write;

pub use self::compile::{Compiled, compile};
pub use self::read::{Options, read};
pub use self::write::to_rust;
