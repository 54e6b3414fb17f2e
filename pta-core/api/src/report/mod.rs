//! Answers as users see them: values, text, JSON and pictures.

mod abridged;
mod amount;
mod arrival;
mod automata;
mod constraint;
mod dot;
#[cfg(feature = "serde")]
mod json;
mod margins;
mod optimum;
mod parse;
mod piece;
mod plot;
mod text;
mod valuation;
mod value;
mod witness;
mod zone_graph;

pub use abridged::Length;
pub use amount::{Amount, IntoAmount};
pub(crate) use arrival::Measure;
pub use arrival::{ArrivalPiece, ArrivalTime};
pub use automata::automata_dot;
pub use constraint::Constraint;
pub use margins::Margins;
pub use optimum::Optimum;
pub use parse::ParseConstraintError;
pub use piece::{Condition, Op, Piece};
pub(crate) use plot::Context;
pub use plot::{Plot, PlotError};
pub use valuation::{IntoRational, Valuation};
pub use value::{Point, Value};
pub use witness::{Ending, TakenEdge, Witness, WitnessStep};
pub(crate) use zone_graph::zone_graph_dot;

#[cfg(test)]
mod tests;
