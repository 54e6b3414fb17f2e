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
        let automaton = &network.automata[id];
        let place =
            format!("on this edge of `{}`: {}", automaton.name, Printer(network).edge(id, edge));
        RunError {
            cause: cause.to_string(),
            place: network.placed(place, automaton.edges[edge].site.0),
        }
    }

    pub(crate) fn in_location(
        network: &Network,
        automaton: AutomatonId,
        location: LocationId,
        cause: impl Display,
    ) -> RunError {
        let place = format!("in the location `{}`", Printer(network).location(automaton, location));
        let site = network.automata[automaton].locations[location].site.0;
        RunError { cause: cause.to_string(), place: network.placed(place, site) }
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
