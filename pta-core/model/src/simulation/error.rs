//! What a simulation refuses.

/// Why a simulation cannot do what it is asked. Its state stays as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SimulationError {
    /// The valuation or the clocks' first values are ruled out.
    #[error("the model cannot start with these values: they break {condition}")]
    CannotStart {
        /// The range, assumption or invariant that they break.
        condition: String,
    },
    /// The time that was asked for cannot pass.
    #[error("cannot wait for {duration}: {reason}")]
    CannotDelay {
        /// The delay that was asked for.
        duration: String,
        /// What prevents it.
        reason: String,
    },
    /// The step is not enabled.
    #[error("cannot take the step: {reason}")]
    CannotStep {
        /// What prevents it.
        reason: String,
    },
    /// The model is at fault: a variable leaves its range, a divisor is zero, or two locations
    /// give one clock different rates.
    #[error("{cause}, in {place}")]
    Model {
        /// What went wrong.
        cause: String,
        /// The edge or the locations at fault.
        place: String,
    },
}
