//! Forms that depend on a set alone, and not on the steps that led to it.

mod convex;

pub use convex::{Flat, faces_up, piece_order};

use super::{Region, Row, Zone};

impl Region {
    /// The sorted pieces by which the set is shown, each as its canonical rows.
    pub fn canonical_pieces(&self) -> Vec<Vec<Row>> {
        let mut pieces: Vec<_> = self.pieces().map(Zone::canonical_rows).collect();
        pieces.sort_unstable_by(|a, b| piece_order(a, b));
        pieces.dedup();
        pieces
    }
}
