//! Reachability synthesis, the paper's EFSynth: the union of the target zones' shadows.

use super::Options;
use super::synthesis::{Algorithm, Run};
use super::undecided::{Partial, less, unexplored};
use crate::explore::{Halt, Search};
use crate::geometry::{Dim, Region};
use crate::semantics::Space;

pub(super) struct Reach {
    shown: Projection,
    first: bool,
}

impl Algorithm for Reach {
    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        while run.search.frontier().is_some()
            && !(self.first && run.search.found.pieces().len() > 0)
        {
            run.explore(None, |target, found, _| {
                found.insert(target.project(|dim| self.shown.has(dim)))
            })?;
        }
        Ok(())
    }

    fn answer(&self, search: &Search) -> Region {
        search.found.region(self.shown.axes())
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let open = unexplored(search, self.shown.axes()).project(|dim| self.shown.has(dim));
        let proven = self.answer(search);
        Partial { undecided: less(&open, &proven), proven }
    }
}

impl Reach {
    pub fn valuations(space: &Space, options: &Options) -> Reach {
        Reach { shown: Projection::params(space, options), first: options.first }
    }

    /// The valuations together with the times by which they reach the target.
    pub fn with_times(space: &Space) -> Reach {
        Reach { shown: Projection(vec![true; space.param_count() + 1]), first: false }
    }
}

/// For each axis of an answer, whether the answer speaks of it.
pub(super) struct Projection(Vec<bool>);

impl Projection {
    pub fn params(space: &Space, options: &Options) -> Projection {
        let mut shown = vec![options.projection.is_none(); space.param_count()];
        options
            .projection
            .iter()
            .flatten()
            .for_each(|&param| shown[Space::param(param).index()] = true);
        Projection(shown)
    }

    pub fn axes(&self) -> usize {
        self.0.len()
    }

    pub fn has(&self, dim: Dim) -> bool {
        self.0.get(dim.index()) == Some(&true)
    }
}
