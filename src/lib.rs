//! Parametric timed automata inside Rust, with exact parameter and minimal-time synthesis.

pub use pta_core::number::Rational;
