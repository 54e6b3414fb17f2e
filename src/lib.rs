//! Parametric timed automata inside Rust, with exact parameter and minimal-time synthesis.
//!
//! [`pta!`] checks a model at compile time. [`Model`] has the questions, [`Query`] their options,
//! and an [`Answer`] is exact. The [`manual`] has a tutorial, recipes and the reference.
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
//! assert_eq!(fastest.optimum().unwrap(), 2.5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use pta_api::answer::{Answer, Confirmation, Stopped};
pub use pta_api::error::Error;
pub use pta_api::model::builder::Builder;
pub use pta_api::model::{Dynamic, Model, Simulator, Transition, TypedModel, Vocabulary};
pub use pta_api::query::{
    IntoAction, IntoParam, IntoTarget, IntoTerm, LU, OneClock, OptimumBounds, Pattern, Progress,
    Query, Target,
};
pub use pta_api::report::{
    ArrivalPiece, ArrivalTime, Condition, Constraint, Ending, IntoAmount, IntoRational, Margins,
    Op, Optimum, ParseConstraintError, Piece, Plot, PlotError, Point, TakenEdge, Valuation, Value,
    Witness, WitnessStep,
};
pub use pta_core::explore::{Cancel, Stats, StopReason};
pub use pta_core::formats::Converted;
pub use pta_core::formats::imi::Dialect;
pub use pta_core::number::Rational;

/// The parts of a [`Builder`].
pub mod builder {
    pub use pta_api::model::builder::{AutomatonBuilder, Bounds, EdgeBuilder, LocationBuilder};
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
/// `Goal`, and the struct `Valuation`. [The language](manual::language) has all that it takes.
///
/// ```
/// pta::pta! {
///     model Crossing {
///         clock x, y;
///         param lowering in 1..=20, warning;
///         action approach;
///
///         automaton Train {
///             initial loc Far;
///             loc Near, Inside;
///             Far -> Near on approach do { x = 0; }
///             Near -> Inside when x >= warning;
///         }
///
///         automaton Gate {
///             initial loc Up;
///             loc Lowering while y <= lowering;
///             loc Down;
///             Up -> Lowering on approach do { y = 0; }
///             Lowering -> Down when y == lowering;
///         }
///
///         goal Crash = Train::Inside && !Gate::Down;
///     }
/// }
///
/// let safe = Crossing::new().safe(crossing::Goal::Crash).run()?;
/// assert_eq!(safe.to_string(), "safe when:\n1 <= lowering && lowering <= 20 && lowering < warning");
/// # Ok::<(), pta::Error>(())
/// ```
#[macro_export]
macro_rules! pta {
    ($($models:tt)*) => {
        $crate::__private::models! { $crate $($models)* }
    };
}

/// Makes the same typed model as [`pta!`] from an IMITATOR file, at compile time.
///
/// ```
/// pta::include_imi!("examples/imi/service.imi");      // `Service` and `service`, after the file
/// pta::include_imi!(pub model Rail = "examples/imi/trains.imi", "examples/imi/arrive.imiprop", dialect = 3);
///
/// assert_eq!(Rail::new().min_time(rail::Goal::Property).run()?.optimum().unwrap(), 405);
/// # Ok::<(), pta::Error>(())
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
    pub use pta_api::model::generated::*;
    pub use pta_macros::{included, models};
}

/// Shows each page of `docs` as a module, and tests its code.
#[cfg(any(doc, doctest))]
macro_rules! pages {
    ($($page:ident)*) => {$(
        #[cfg_attr(doctest, doc = include_str!(concat!("../docs/", stringify!($page), ".md")))]
        #[cfg_attr(not(doctest), doc = pta_macros::page!($page))]
        pub mod $page {}
    )*};
}

/// The manual. Start with the [tutorial](manual::tutorial), or with the [recipes](manual::recipes).
#[cfg(any(doc, doctest))]
pub mod manual {
    pages!(tutorial recipes language api answers builder command imitator guarantees performance architecture);

    #[cfg(doctest)]
    #[doc = include_str!("../README.md")]
    mod readme {}
}
