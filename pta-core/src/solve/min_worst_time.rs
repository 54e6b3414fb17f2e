//! The least worst time, and the valuations that have it: Algorithm 2 of the paper, for guarantees.
//!
//! As in `worst_time`, the bound is one more parameter. A state is *due* at the least time to which
//! runs in it can wait, whatever the valuation. A smaller bound is already known to be missed under
//! all of its valuations, so the state cannot bear on that.
//!
//! ```text
//! best = ∞
//! while a waiting state is due no later than best:
//!     expand the one that is due first; note the valuations and bounds that a run misses
//!     now and then: best = the least bound that is not missed, and that no waiting state bears on
//! answer = the valuations under which best is not missed
//! ```

use super::cycles::Detector;
use super::finder::Finder;
use super::incumbent::Incumbent;
use super::plan::{Algorithm, Plan, Run};
use super::projection::Projection;
use super::setting::Setting;
use super::undecided::{MAX_CUTS, Partial, gathered, less, unexplored};
use super::{Bounds, Problem, worst_time};
use crate::explore::{Halt, Keeping, Order, Search};
use crate::geometry::{Dim, Infimum, Region, Relation, Row, Vector, Zone};
use crate::property::Property;

/// The states after which the best is first looked for.
const FIRST_LOOK: u64 = 16;

pub(super) fn plan(problem: &Problem) -> Plan {
    Plan {
        algorithm: |setting, property| Box::new(MinWorstTime::new(setting, property)),
        ..worst_time::plan(problem)
    }
}

struct MinWorstTime {
    bound: Dim,
    domain: Vec<Zone>,
    finder: Finder,
    least: Incumbent,
    /// Valuations with bounds that are proven to be met.
    met: Vec<Zone>,
    /// No smaller bound is met, unless the best. `None` once the search has ended.
    floor: Option<Infimum>,
    next_look: u64,
}

impl Algorithm for MinWorstTime {
    fn order(&self) -> (Order, Keeping) {
        (Order::DueFirst, Keeping::Edges)
    }

    fn run(
        &mut self,
        Run { search, budget, report, side_searches }: &mut Run<'_>,
    ) -> Result<(), Halt> {
        while self.floor.is_some() {
            let known = self.bounds(search);
            let report = &mut |search: &mut Search, _: &dyn Fn(&mut Search) -> Bounds| {
                report(search, &|_| known.clone())
            };
            if !self.finder.advance(&mut Run { search, budget, report, side_searches })? {
                let met = self.not_missed(search, &search.cutoff.cuts, &[], usize::MAX);
                self.note(search, met.unwrap_or_default());
                self.floor = None;
            } else if search.stats().states >= self.next_look {
                self.look(search);
                self.next_look = search.stats().states * 3 / 2;
            }
        }
        Ok(())
    }

    fn answer(&self, _: &Search) -> Region {
        let good = self.least.tolerated().map(|value| Row::at_most(&self.least.sum, &value));
        let pieces = self.met.iter().filter_map(|piece| piece.keep([good.as_ref()?]));
        Region::of(self.bound.index(), pieces.map(|piece| piece.project(|dim| dim != self.bound)))
    }

    fn partial(&self, search: &mut Search) -> Partial {
        let axes = self.bound.index();
        let proven = self.at_hand(search).unwrap_or_else(|| Region::empty(axes));
        let good = self.least.tolerated().map(|value| Row::at_most(&self.least.sum, &value));
        let open = self
            .not_missed(search, good.as_slice(), &[], MAX_CUTS)
            .unwrap_or_else(|| self.domain.clone());
        let open =
            gathered(axes, open.iter().map(|it| it.project(|dim| dim != self.bound)).collect());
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

impl MinWorstTime {
    fn new(setting: &Setting, property: &Property) -> MinWorstTime {
        let axes = setting.space().param_count();
        let bound = Dim::new(axes - 1);
        MinWorstTime {
            domain: setting.domain(),
            finder: Finder::new(setting, Projection::whole(axes)),
            least: Incumbent::new(Vector::unit(bound), setting, property),
            met: Vec::new(),
            floor: Some(Infimum::Unbounded),
            next_look: FIRST_LOOK,
            bound,
        }
    }

    /// The points of the domain within `rows` that no run is known to miss and that lie in none of
    /// the `open` zones, unless that takes too many cuts.
    fn not_missed(
        &self,
        search: &Search,
        rows: &[Row],
        open: &[Zone],
        most: usize,
    ) -> Option<Vec<Zone>> {
        let (open, mut cuts, mut rest): (Vec<_>, _, Vec<_>) =
            (open.iter().map(Zone::rows).collect(), 0..most, Vec::new());
        for domain in self.domain.iter().filter_map(|domain| domain.keep(rows)) {
            let holes: Vec<&[Row]> =
                open.iter().map(|rows| &**rows).chain(search.targets.near(&domain)).collect();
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
    fn look(&mut self, search: &mut Search) {
        let (axes, most) = (self.bound.index() + 1, MAX_CUTS + 16 * search.stats().states as usize);
        let circling = Detector::unsettled(search, &self.finder.projection);
        let circling: Vec<_> =
            circling.iter().map(|zone| zone.project(|dim| dim.index() < axes)).collect();
        let frontier = search.frontier();
        if let Some((frontier, value)) = frontier.as_ref().and_then(|it| Some((it, it.value()?))) {
            let relation =
                if frontier.is_attained() { Relation::Positive } else { Relation::NonNegative };
            let mut before = search.cutoff.cuts.clone();
            before.push(Row::at_most(&self.least.sum, value).with_relation(relation));
            if let Some(possible) = self.not_missed(search, &before, &[], most) {
                let floor = possible
                    .iter()
                    .map(|it| it.minimum(&self.least.sum))
                    .chain([frontier.clone()])
                    .min();
                let met = possible.iter().flat_map(|it| it.without(&circling)).collect();
                self.note(search, met);
                self.floor = self.floor.clone().max(floor);
            }
        }
        // Where some valuations keep the frontier low, others may be settled all the same.
        let open: Vec<_> = unexplored(search, axes, circling).pieces().cloned().collect();
        let met = self.not_missed(search, &search.cutoff.cuts, &open, MAX_CUTS / 16);
        self.note(search, met.unwrap_or_default());
    }
}
