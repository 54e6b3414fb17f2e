//! Collecting the valuations under which some run is one of those sought.

use super::cycles::Detector;
use super::plan::Run;
use super::projection::Projection;
use super::setting::Setting;
use super::undecided::unexplored;
use crate::explore::{Halt, Keeping, Order, Search};
use crate::geometry::Region;

/// Puts those valuations into the search's targets. The states show the finite runs, and the edges
/// between them the endless ones.
pub(super) struct Finder {
    pub projection: Projection,
    pub cycles: Option<Detector>,
}

impl Finder {
    pub fn new(setting: &Setting, projection: Projection) -> Finder {
        let cycles = setting.graph.purpose().sought.cycles.is_some().then(Detector::default);
        Finder { projection, cycles }
    }

    pub fn order(&self) -> (Order, Keeping) {
        // A cycle is closed sooner by going deep.
        match self.cycles {
            Some(_) => (Order::DepthFirst, Keeping::Edges),
            None => (Order::Fair, Keeping::Nothing),
        }
    }

    /// Does a little of the work. False if there is none left.
    pub fn advance(&mut self, run: &mut Run<'_>) -> Result<bool, Halt> {
        let Finder { projection, cycles } = self;
        let is_exploring = run.search.frontier().is_some();
        if let Some(cycles) = cycles.as_mut().filter(|it| it.is_due(run.search, is_exploring)) {
            (run.report)(run.search, &|_| Default::default());
            cycles.look(run.search, run.budget, is_exploring, projection)?;
            return Ok(true);
        }
        if is_exploring {
            run.explore(None, |target, targets, _| {
                targets.insert(target.project(|dim| projection.has(dim)))
            })?;
        }
        Ok(is_exploring)
    }

    /// The valuations found so far.
    pub fn found(&self, search: &Search) -> Region {
        search.targets.region(self.projection.axes())
    }

    /// A set that holds all that may yet be found. It may find some.
    pub fn open(&self, search: &mut Search) -> Region {
        let circling = self.cycles.as_ref().map(|_| Detector::unsettled(search, &self.projection));
        let open = unexplored(search, self.projection.axes(), circling.unwrap_or_default());
        self.projection.apply(open)
    }
}
