//! Safety synthesis: the domain, less the valuations that reach the target.

use super::Options;
use super::reach::Projection;
use super::synthesis::{Algorithm, Run};
use super::undecided::{MAX_CUTS, Partial, gathered, less, unexplored};
use crate::explore::{Halt, Search};
use crate::geometry::{Region, Zone};
use crate::semantics::Space;

pub(super) struct Safe {
    /// The valuations under which there is an initial state.
    domain: Option<Zone>,
    shown: Projection,
    first: bool,
    answer: Option<Region>,
}

impl Algorithm for Safe {
    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        let mut next_look = 64;
        while self.answer.is_none() && run.search.frontier().is_some() {
            run.explore(None, |target, found, _| {
                found.insert(target.project(|dim| dim.index() < self.shown.axes()))
            })?;
            // Some valuation may be safe long before the search ends, if it ever does.
            if self.first && run.search.stats().states >= next_look {
                next_look = 2 * run.search.stats().states;
                self.answer = Some(self.partial(run.search).proven).filter(|safe| !safe.is_empty());
            }
        }
        if self.answer.is_none() {
            let mut safe = Region::empty(self.shown.axes());
            if let Some(domain) = &self.domain {
                let memory = run.search.stats().memory;
                for (cuts, piece) in domain.remainder(&run.search.found.near(domain)).enumerate() {
                    safe.extend(piece);
                    if cuts >= MAX_CUTS {
                        run.budget.check(memory)?;
                    }
                }
            }
            self.answer = Some(self.show(safe));
        }
        Ok(())
    }

    fn answer(&self, _: &Search) -> Region {
        self.answer.clone().expect("the search has ended")
    }

    /// A valuation that is neither found nor under a waiting zone is safe.
    fn partial(&self, search: &mut Search) -> Partial {
        let axes = self.shown.axes();
        let reaching = search.found.region(axes);
        let open = unexplored(search, axes);
        let holes: Vec<_> = open.pieces().chain(reaching.pieces()).map(Zone::rows).collect();
        let mut rest = self.domain.iter().flat_map(|domain| domain.remainder(&holes));
        let proven = self.show(gathered(axes, rest.by_ref().take(MAX_CUTS).flatten().collect()));
        let is_complete = rest.next().is_none();
        let domain = Region::of(axes, self.domain.clone());
        let open = if is_complete { open.intersection(&domain) } else { domain };
        Partial { undecided: less(&self.show(less(&open, &reaching)), &proven), proven }
    }
}

impl Safe {
    pub fn new(space: &Space, options: &Options, origin: Option<&Zone>) -> Safe {
        let domain = origin.map(|origin| origin.project(|dim| space.is_param(dim)));
        Safe {
            domain,
            shown: Projection::params(space, options),
            first: options.first,
            answer: None,
        }
    }

    fn show(&self, region: Region) -> Region {
        let is_whole = region.dims().iter().all(|&dim| self.shown.has(dim));
        if is_whole { region } else { region.project(|dim| self.shown.has(dim)) }
    }
}
