//! Answers as users see them: values, text, JSON and pictures.

mod automata;
mod constraint;
#[cfg(feature = "serde")]
mod json;
mod optimum;
mod parse;
mod piece;
mod valuation;

pub use automata::automata_dot;
pub use constraint::Constraint;
pub use optimum::Optimum;
pub use parse::ParseConstraintError;
pub use piece::{Condition, Op, Piece};
pub use valuation::{IntoRational, Valuation};

#[cfg(test)]
mod tests;
