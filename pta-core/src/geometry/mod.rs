//! Exact convex sets with strict and non-strict faces, and unions of them.
//!
//! A [`Zone`] is kept as a double description in machine words (`dual`) for as long as that fits,
//! and otherwise as constraints alone in integers of any size (`constraints`). Either may be put
//! off (`deferred`). Nothing here knows of automata.

mod antichain;
mod canonical;
mod constraint;
mod deferred;
mod difference;
mod dual;
mod floor;
mod infimum;
mod merge;
mod outline;
mod point;
mod polyhedron;
mod region;
mod widening;
mod zone;

pub use antichain::{Antichain, Insertion, Subsumption};
pub use canonical::{faces_up, piece_order};
pub use constraint::{Dim, LinearConstraint, Operation, Relation, Vector};
pub use floor::Floor;
pub use infimum::Infimum;
pub use region::Region;
pub use zone::{BLOCK_OVERHEAD, Representation, Zone};

#[cfg(test)]
mod tests;
