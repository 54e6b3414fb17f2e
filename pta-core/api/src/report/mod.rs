//! Answers as users see them: values, text, JSON and pictures.

mod arrival;
mod automata;
mod constraint;
#[cfg(feature = "serde")]
mod json;
mod margins;
mod optimum;
mod parse;
mod piece;
mod plot;
mod valuation;
mod witness;
mod zone_graph;

pub(crate) use arrival::Measure;
pub use arrival::{ArrivalPiece, ArrivalTime};
pub use automata::automata_dot;
pub use constraint::Constraint;
pub use margins::Margins;
pub use optimum::Optimum;
pub use parse::ParseConstraintError;
pub use piece::{Condition, Op, Piece};
pub use plot::{Plot, PlotError};
pub use valuation::{IntoRational, Valuation};
pub use witness::{Ending, TakenEdge, Witness, WitnessStep};
pub(crate) use zone_graph::zone_graph_dot;

#[cfg(test)]
mod tests;
