//! Faults of a model that show only while it runs.

use std::fmt::Display;

use crate::network::{AutomatonId, EdgeId, LocationId, Network};
use crate::syntax::Printer;

/// A fault of the model, met in a state that some valuation reaches.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}, {place}")]
pub struct RunError {
    cause: String,
    place: String,
}

impl RunError {
    pub(crate) fn on_edge(
        network: &Network,
        (id, edge): (AutomatonId, EdgeId),
        cause: impl Display,
    ) -> RunError {
        let automaton = &network.automata[id].name;
        let edge = Printer(network).edge(id, edge);
        RunError {
            cause: cause.to_string(),
            place: format!("on this edge of `{automaton}`: {edge}"),
        }
    }

    pub(crate) fn in_location(
        network: &Network,
        automaton: AutomatonId,
        location: LocationId,
        cause: impl Display,
    ) -> RunError {
        let location = Printer(network).location(automaton, location);
        RunError { cause: cause.to_string(), place: format!("in the location `{location}`") }
    }

    pub(crate) fn in_target(cause: impl Display) -> RunError {
        RunError::in_question("target", cause)
    }

    pub(crate) fn in_question(part: &str, cause: impl Display) -> RunError {
        RunError { cause: cause.to_string(), place: format!("in the {part}") }
    }

    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }
}
