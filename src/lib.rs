//! Parametric timed automata inside Rust, with exact parameter and minimal-time synthesis.
//!
//! [`pta!`] checks a model at compile time. [`Model`] has the questions, [`Query`] their options,
//! and an [`Answer`] is exact.
//!
//! ```
//! use pta::prelude::*;
//!
//! pta! {
//!     model Toaster {
//!         clock x;
//!         param timer in 1..=10;
//!
//!         automaton Bread {
//!             initial loc Heating while x <= timer;
//!             loc Toast, Burnt;
//!
//!             Heating -> Toast when x == timer && x >= 2.5;
//!             Heating -> Burnt when x > 4;
//!         }
//!     }
//! }
//!
//! let model = Toaster::new();
//! let safe = model.safe(toaster::Bread::Burnt).run()?;
//! assert_eq!(*safe.constraint(), "1 <= timer && timer <= 4".parse()?);
//!
//! let fastest = model.min_time(toaster::Bread::Toast).run()?;
//! assert_eq!(fastest.optimum().unwrap().to_string(), "5/2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use pta_api::api::builder::Builder;
pub use pta_api::api::{
    Answer, Dynamic, Error, IntoAction, IntoParam, IntoTarget, IntoTerm, LU, Model, OneClock,
    OptimumBounds, Pattern, Progress, Query, Simulator, Stopped, Target, Transition, TypedModel,
    Vocabulary,
};
pub use pta_api::report::{
    ArrivalPiece, ArrivalTime, Condition, Constraint, Ending, IntoRational, Margins, Op, Optimum,
    ParseConstraintError, Piece, Plot, PlotError, TakenEdge, Valuation, Witness, WitnessStep,
};
pub use pta_core::explore::{Cancel, Stats, StopReason};
pub use pta_core::imi::{Converted, Dialect};
pub use pta_core::number::Rational;

/// The parts of a [`Builder`].
pub mod builder {
    pub use pta_api::api::builder::{AutomatonBuilder, Bounds, EdgeBuilder, LocationBuilder};
}

/// All that most programs need: `use pta::prelude::*;`.
pub mod prelude {
    pub use crate::{
        Answer, Constraint, LU, Model, OneClock, Optimum, Rational, Target, TypedModel,
        include_imi, pta,
    };
}

/// Defines models, and checks them at compile time.
///
/// `model Crossing` generates the struct `Crossing`, which dereferences to a [`Model`], and the
/// module `crossing`. That holds an enum of locations for each automaton, the enums `Param` and
/// `Goal`, and the struct `Valuation`.
#[macro_export]
macro_rules! pta {
    ($($models:tt)*) => {
        $crate::__private::models! { $crate $($models)* }
    };
}

/// Makes the same typed model as [`pta!`] from an IMITATOR file, at compile time.
///
/// ```text
/// include_imi!("models/trains.imi");      // `Trains` and `trains`, after the file
/// include_imi!(pub model Rail<LU> = "models/trains.imi", "models/arrive.imiprop", dialect = 3);
/// ```
///
/// A path starts from the calling file or, failing that, from the crate's manifest. The target of
/// the property becomes `Goal::Property`. The crate is rebuilt when any file that was read changes.
#[macro_export]
macro_rules! include_imi {
    ($($input:tt)*) => {
        $crate::__private::included! { $crate $($input)* }
    };
}

#[doc(hidden)]
pub mod __private {
    pub use pta_api::api::generated::*;
    pub use pta_macros::{included, models};
}

#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/answers.md")]
    mod answers {}
    #[doc = include_str!("../docs/api.md")]
    mod api {}
    #[doc = include_str!("../docs/imitator.md")]
    mod imitator {}
    #[doc = include_str!("../docs/builder.md")]
    mod builder {}
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/language.md")]
    mod language {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
}
