//! What a simulation refuses.

/// Why a simulation cannot do what it is asked. Its state stays as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    /// A name, a number or a condition that was given does not fit the model.
    #[error("{message}")]
    #[non_exhaustive]
    Input {
        /// What is wrong with it.
        message: String,
    },
    /// The valuation or the clocks' first values are ruled out.
    #[error("the model cannot start with these values: they break {condition}")]
    #[non_exhaustive]
    CannotStart {
        /// The range, assumption or invariant that they break.
        condition: String,
    },
    /// That much time cannot pass.
    #[error("cannot wait for {duration}: {reason}")]
    #[non_exhaustive]
    CannotDelay {
        /// The delay that was asked for.
        duration: String,
        /// What prevents it.
        reason: String,
    },
    /// The step is not enabled.
    #[error("cannot take the step: {reason}")]
    #[non_exhaustive]
    CannotStep {
        /// What prevents it.
        reason: String,
    },
    /// The model is at fault: a variable leaves its range, a divisor is zero, or two locations
    /// give one clock different rates.
    #[error("{cause}, in {place}")]
    #[non_exhaustive]
    Model {
        /// What went wrong.
        cause: String,
        /// The edge or the locations at fault.
        place: String,
    },
}
