//! The valuations under which no run is one of those sought: the domain, less those that have one.

use super::forward::Collector;
use super::projection::Projection;
use super::undecided::{MAX_CUTS, Partial, gathered, less};
use super::{Algorithm, Review};
use crate::explore::{Budget, Halt, Order, RootedGraph, Search};
use crate::geometry::{Region, Zone};
use crate::property::Property;

pub(in crate::solve) fn no_run(rooted: &RootedGraph, property: &Property) -> Box<dyn Algorithm> {
    Box::new(NoRun::new(rooted, property))
}

pub(super) struct NoRun {
    domain: Vec<Zone>,
    /// The valuations that have such a run. It keeps all parameters, since the complement comes
    /// before the projection.
    pub collector: Collector,
    shown: Projection,
    first: bool,
    answer: Option<Region>,
}

impl Algorithm for NoRun {
    fn order(&self) -> Order {
        self.collector.order()
    }

    fn projection(&self) -> Option<&Projection> {
        Some(&self.collector.projection)
    }

    fn explore(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        self.collector.explore(search, budget)
    }

    fn is_decided(&self, _: &mut Search) -> bool {
        self.answer.is_some()
    }

    fn wanted_review(&self) -> Option<Review> {
        self.first.then_some(Review::Settled)
    }

    /// Some valuation may be safe long before the search ends, if it ever does.
    fn review(&mut self, search: &mut Search, _: &Budget<'_>) -> Result<(), Halt> {
        self.answer = Some(self.partial(search).proven).filter(|safe| !safe.is_empty());
        Ok(())
    }

    fn conclude(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        self.answer = Some(self.shown.apply(self.complement(search, budget)?));
        Ok(())
    }

    fn answer(&self, _: &Search) -> Region {
        self.answer.clone().expect("the search has ended")
    }

    /// A valuation that is neither found nor open is safe.
    fn partial(&self, search: &mut Search) -> Partial {
        let axes = self.shown.axes();
        let (open, found) = (self.collector.open(search), self.collector.found(search));
        let holes: Vec<_> = open.pieces().chain(found.pieces()).map(Zone::constraints).collect();
        let mut rest = self.domain.iter().flat_map(|domain| domain.remainder(&holes));
        let settled = gathered(axes, rest.by_ref().take(MAX_CUTS).flatten().collect());
        let proven = self.shown.apply(settled);
        let is_complete = rest.next().is_none();
        let domain = Region::of(axes, self.domain.clone());
        let open = if is_complete { open.intersection(&domain) } else { domain };
        Partial { undecided: less(&self.shown.apply(less(&open, &found)), &proven), proven }
    }

    fn at_hand(&self, _: &mut Search) -> Option<Region> {
        self.answer.clone()
    }
}

impl NoRun {
    pub fn new(rooted: &RootedGraph, property: &Property) -> NoRun {
        let shown = Projection::of(rooted.space(), property);
        NoRun {
            domain: rooted.domain(),
            collector: Collector::new(rooted, Projection::whole(shown.axes())),
            first: property.is_witness_mode(),
            answer: None,
            shown,
        }
    }

    /// The domain, less all that has been found.
    fn complement(&self, search: &Search, budget: &Budget<'_>) -> Result<Region, Halt> {
        let mut safe = Region::empty(self.shown.axes());
        let mut memory = search.stats().memory;
        for domain in &self.domain {
            for (cuts, piece) in domain.remainder(&search.targets.near(domain)).enumerate() {
                memory += piece.as_ref().map_or(0, Zone::heap_size) as u64;
                safe.extend(piece);
                if cuts >= MAX_CUTS {
                    budget.check(memory)?;
                }
            }
        }
        Ok(safe)
    }
}
