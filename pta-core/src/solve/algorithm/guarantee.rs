//! The least bound that no run misses, where the bound is the last parameter.
//!
//! A state is *due* at the least time to which runs in it can wait, whatever the valuation. A
//! smaller bound is already known to be missed under all of its valuations, so the state cannot
//! bear on that.

use super::buchi::Detector;
use super::forward::Collector;
use super::incumbent::Incumbent;
use super::projection::Projection;
use super::undecided::{MAX_CUTS, Partial, gathered, less, unexplored};
use super::{Algorithm, Review};
use crate::explore::{Budget, Halt, Order, RootedGraph, Search};
use crate::geometry::{Dim, Infimum, LinearConstraint, Region, Relation, Vector, Zone};
use crate::property::Property;
use crate::solve::Bounds;

/// A review may make so many more cuts for each state of the search, and so gets further each time.
const CUTS_PER_STATE: usize = 16;
/// The cuts for the valuations that are settled ahead of the others. That is only a short cut.
const CUTS_FOR_EARLY_VALUATIONS: usize = MAX_CUTS / 16;

pub(in crate::solve) fn least_bound(
    rooted: &RootedGraph,
    property: &Property,
) -> Box<dyn Algorithm> {
    Box::new(Guarantee::new(rooted, property))
}

struct Guarantee {
    bound: Dim,
    domain: Vec<Zone>,
    collector: Collector,
    least: Incumbent,
    /// Valuations with bounds that are proven to be met.
    met: Vec<Zone>,
    /// No smaller bound is met, unless the best. `None` once the search has ended.
    floor: Option<Infimum>,
}

impl Algorithm for Guarantee {
    fn order(&self) -> Order {
        Order::DueFirst
    }

    fn projection(&self) -> Option<&Projection> {
        Some(&self.collector.projection)
    }

    fn explore(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        self.collector.explore(search, budget)
    }

    fn is_decided(&self, _: &mut Search) -> bool {
        self.floor.is_none()
    }

    fn wanted_review(&self) -> Option<Review> {
        Some(Review::Guarantee)
    }

    fn review(&mut self, search: &mut Search, _: &Budget<'_>) -> Result<(), Halt> {
        self.improve(search);
        Ok(())
    }

    fn conclude(&mut self, search: &mut Search, _: &Budget<'_>) -> Result<(), Halt> {
        let met = self.not_missed(search, &search.cutoff.bounds, &[], usize::MAX);
        self.note(search, met.unwrap_or_default());
        self.floor = None;
        Ok(())
    }

    fn answer(&self, _: &Search) -> Region {
        let good =
            self.least.tolerated().map(|value| LinearConstraint::at_most(&self.least.sum, &value));
        let pieces = self.met.iter().filter_map(|piece| piece.keep([good.as_ref()?]));
        Region::of(self.bound.index(), pieces.map(|piece| piece.project(|dim| dim != self.bound)))
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let axes = self.bound.index();
        let proven = self.at_hand(search).unwrap_or_else(|| Region::empty(axes));
        let good =
            self.least.tolerated().map(|value| LinearConstraint::at_most(&self.least.sum, &value));
        let open = self
            .not_missed(search, good.as_slice(), &[], MAX_CUTS)
            .unwrap_or_else(|| self.domain.clone());
        let open =
            gathered(axes, open.iter().map(|zone| zone.project(|dim| dim != self.bound)).collect());
        Partial { undecided: less(&open, &proven), proven }
    }

    fn optimum(&self, _: &mut Search) -> Option<Infimum> {
        self.least
            .best()
            .filter(|best| self.floor.as_ref().is_none_or(|floor| *best <= floor))
            .cloned()
    }

    fn bounds(&self, _: &mut Search) -> Bounds {
        Bounds::between(self.floor.clone(), self.least.best().cloned())
    }
}

impl Guarantee {
    fn new(rooted: &RootedGraph, property: &Property) -> Guarantee {
        let axes = rooted.space().param_count();
        let bound = Dim::new(axes - 1);
        Guarantee {
            domain: rooted.domain(),
            collector: Collector::new(rooted, Projection::whole(axes)),
            least: Incumbent::new(Vector::unit(bound), rooted, property),
            met: Vec::new(),
            floor: Some(Infimum::Unbounded),
            bound,
        }
    }

    /// The points of the domain within `constraints` that no run is known to miss and that lie in
    /// none of the `open` zones, unless that takes too many cuts.
    fn not_missed(
        &self,
        search: &Search,
        constraints: &[LinearConstraint],
        open: &[Zone],
        most: usize,
    ) -> Option<Vec<Zone>> {
        let (open, mut cuts, mut rest): (Vec<_>, _, Vec<_>) =
            (open.iter().map(Zone::constraints).collect(), 0..most, Vec::new());
        for domain in self.domain.iter().filter_map(|domain| domain.keep(constraints)) {
            let holes: Vec<&[LinearConstraint]> = open
                .iter()
                .map(|constraints| &**constraints)
                .chain(search.targets.near(&domain))
                .collect();
            rest.extend(domain.remainder(&holes).zip(&mut cuts).flat_map(|(part, _)| part));
        }
        (!cuts.is_empty()).then_some(rest)
    }

    fn note(&mut self, search: &mut Search, met: Vec<Zone>) {
        // The alarm must not come between a best value and the valuations that have it.
        let least = met.iter().map(|zone| zone.minimum(&self.least.sum)).min();
        least.into_iter().for_each(|least| self.least.note_value(least));
        self.met.extend(met);
        search.cutoff = self.least.cutoff();
    }

    /// Improves the best and the floor.
    fn improve(&mut self, search: &mut Search) {
        let axes = self.bound.index() + 1;
        let most = MAX_CUTS + CUTS_PER_STATE * search.stats().states as usize;
        let circling = Detector::unsettled(search, &self.collector.projection);
        let circling: Vec<_> =
            circling.iter().map(|zone| zone.project(|dim| dim.index() < axes)).collect();
        let frontier = search.frontier();
        if let Some((frontier, value)) =
            frontier.as_ref().and_then(|frontier| Some((frontier, frontier.value()?)))
        {
            let relation =
                if frontier.is_attained() { Relation::Positive } else { Relation::NonNegative };
            let mut before = search.cutoff.bounds.clone();
            before.push(LinearConstraint::at_most(&self.least.sum, value).with_relation(relation));
            if let Some(possible) = self.not_missed(search, &before, &[], most) {
                let floor = possible
                    .iter()
                    .map(|zone| zone.minimum(&self.least.sum))
                    .chain([frontier.clone()])
                    .min();
                let met = possible.iter().flat_map(|zone| zone.without(&circling)).collect();
                self.note(search, met);
                self.floor = self.floor.clone().max(floor);
            }
        }
        // Where some valuations keep the frontier low, others may be settled all the same.
        let open: Vec<_> = unexplored(search, axes, circling).pieces().cloned().collect();
        let met = self.not_missed(search, &search.cutoff.bounds, &open, CUTS_FOR_EARLY_VALUATIONS);
        self.note(search, met.unwrap_or_default());
    }
}
