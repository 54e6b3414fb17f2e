//! Arrival time: what is settled of it when its search is stopped.

use super::Outcome;
use super::undecided::MAX_CUTS;
use crate::geometry::{Region, Zone};

impl Outcome {
    /// Reduces a stopped outcome of [`Question::Arrival`](super::Question::Arrival) to the
    /// valuations whose least time is settled. Any other becomes undecided at all times.
    pub(crate) fn settle_arrival(&mut self) {
        let Some(stopped) = &mut self.stopped else { return };
        let (dims, axes) = (self.region.dims(), self.region.dims().len());
        let is_param = |dim| dim != dims[axes - 1];
        let open = stopped.undecided.project(is_param);
        let holes: Vec<_> = open.pieces().map(Zone::rows).collect();
        let mut cuts = 0..MAX_CUTS;
        let mut settled = Vec::new();
        for piece in self.region.pieces() {
            settled.extend(piece.remainder(&holes).zip(&mut cuts).flat_map(|(part, _)| part));
        }
        stopped.undecided = open;
        if cuts.is_empty() {
            // The user is waiting, so nothing is called settled.
            settled.clear();
            stopped.undecided.extend(self.region.pieces().map(|piece| piece.project(is_param)));
        }
        self.region = Region::of(axes, settled);
    }
}
