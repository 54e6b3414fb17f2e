//! Safety synthesis: the domain, less the valuations that reach the target.
//!
//! ```text
//! bad = the answer to `reach`, over all parameters
//! answer = the domain \ bad, projected
//! ```

use super::finder::Finder;
use super::plan::{Algorithm, Plan, Run};
use super::projection::Projection;
use super::setting::{Setting, Task};
use super::undecided::{MAX_CUTS, Partial, gathered, less};
use super::{Problem, reach};
use crate::explore::{Halt, Keeping, Order, Search};
use crate::geometry::{Region, Zone};
use crate::property::Property;
use crate::reduce::Preserved;

pub(super) fn plan(problem: &Problem) -> Plan {
    let task = Task { needs: Preserved::REACHABILITY, ..reach::plan(problem).task };
    Plan { task, algorithm: no_run }
}

/// The valuations under which no run is one of those sought.
pub(super) fn no_run(setting: &Setting, property: &Property) -> Box<dyn Algorithm> {
    Box::new(NoRun::new(setting, property))
}

pub(super) struct NoRun {
    domain: Vec<Zone>,
    /// It keeps all parameters, since the complement comes before the projection.
    pub finder: Finder,
    shown: Projection,
    /// With `first`, the states after which to see whether some valuation is settled.
    next_look: Option<u64>,
    answer: Option<Region>,
}

impl Algorithm for NoRun {
    fn order(&self) -> (Order, Keeping) {
        self.finder.order()
    }

    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        while self.answer.is_none() && self.finder.advance(run)? {
            // Some valuation may be safe long before the search ends, if it ever does.
            let states = run.search.stats().states;
            if self.next_look.is_some_and(|next| states >= next) {
                self.answer = Some(self.partial(run.search).proven).filter(|safe| !safe.is_empty());
                self.next_look = Some(2 * states);
            }
        }
        if self.answer.is_none() {
            self.answer = Some(self.shown.apply(self.complement(run)?));
        }
        Ok(())
    }

    fn answer(&self, _: &Search) -> Region {
        self.answer.clone().expect("the search has ended")
    }

    /// A valuation that is neither found nor open is safe.
    fn partial(&self, search: &mut Search) -> Partial {
        let axes = self.shown.axes();
        let (open, found) = (self.finder.open(search), self.finder.found(search));
        let holes: Vec<_> = open.pieces().chain(found.pieces()).map(Zone::rows).collect();
        let mut rest = self.domain.iter().flat_map(|domain| domain.remainder(&holes));
        let settled = gathered(axes, rest.by_ref().take(MAX_CUTS).flatten().collect());
        let (proven, is_complete) = (self.shown.apply(settled), rest.next().is_none());
        let domain = Region::of(axes, self.domain.clone());
        let open = if is_complete { open.intersection(&domain) } else { domain };
        Partial { undecided: less(&self.shown.apply(less(&open, &found)), &proven), proven }
    }

    fn at_hand(&self, _: &mut Search) -> Option<Region> {
        self.answer.clone()
    }
}

impl NoRun {
    pub fn new(setting: &Setting, property: &Property) -> NoRun {
        let shown = Projection::of(setting.space(), property);
        NoRun {
            domain: setting.domain(),
            finder: Finder::new(setting, Projection::whole(shown.axes())),
            next_look: property.is_content_with_a_part().then_some(64),
            answer: None,
            shown,
        }
    }

    /// The domain, less all that has been found.
    pub fn complement(&self, run: &Run<'_>) -> Result<Region, Halt> {
        let (mut safe, mut memory) = (Region::empty(self.shown.axes()), run.search.stats().memory);
        for domain in &self.domain {
            for (cuts, piece) in domain.remainder(&run.search.targets.near(domain)).enumerate() {
                memory += piece.as_ref().map_or(0, Zone::heap_size) as u64;
                safe.extend(piece);
                if cuts >= MAX_CUTS {
                    run.budget.check(memory)?;
                }
            }
        }
        Ok(safe)
    }
}
