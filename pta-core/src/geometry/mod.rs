//! Exact convex sets with strict and non-strict faces, and unions of them.
//!
//! A [`Zone`] is kept as a double description in machine words (`dual`) for as long as that
//! fits, and otherwise as rows alone in integers of any size (`rows`). Either may be put off
//! (`deferred`). Nothing here knows of automata.

mod antichain;
mod canonical;
mod deferred;
mod difference;
mod dual;
mod floor;
mod infimum;
mod merge;
mod outline;
mod point;
mod region;
mod row;
mod rows;
mod widening;
mod zone;

pub use antichain::{Antichain, Insertion, Reduction};
pub use canonical::{faces_up, piece_order};
pub use floor::Floor;
pub use infimum::Infimum;
pub use region::Region;
pub use row::{Dim, Operation, Relation, Row, Vector};
pub use zone::{BLOCK_OVERHEAD, Representation, Zone};

#[cfg(test)]
mod tests;
