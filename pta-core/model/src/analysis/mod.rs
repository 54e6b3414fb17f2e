//! What can be told of a network without a search: its classes, the ranges of its variables, and
//! conditions that never hold.

mod classes;
mod contradictions;
mod ranges;

pub use classes::{Best, Class, Classes, Place, Role, Use, Violation, best_valuation, classes};
pub use contradictions::contradictions;
pub use ranges::{Interval, Ranges};
