//! What each question's file provides: the search that it needs, and the algorithm that drives it.

use super::Bounds;
use super::incumbent::Incumbent;
use super::refuter::Refuter;
use super::scout::Scout;
use super::setting::{Setting, Task};
use super::undecided::Partial;
use crate::explore::{Budget, Cutoff, Halt, Keeping, Order, Search};
use crate::geometry::{Infimum, Region, Zone};
use crate::property::Property;
use crate::reduce::TargetZones;

/// How a question is answered.
pub(super) struct Plan {
    pub task: Task,
    pub algorithm: fn(&Setting, &Property) -> Box<dyn Algorithm>,
}

/// The way to answer one kind of question. It works in the unit of the search's zones.
///
/// An alarm may interrupt any of these methods. They leave the algorithm fit to be called again.
pub(super) trait Algorithm: Send + Sync {
    /// The order in which it wants the states, and what the search must keep.
    fn order(&self) -> (Order, Keeping);

    /// Searches until the answer is known.
    fn run(&mut self, run: &mut Run<'_>) -> Result<(), Halt>;

    /// The valuations of the answer, once the search has ended.
    fn answer(&self, search: &Search) -> Region;

    /// What is known of them before that.
    fn partial(&self, search: &mut Search) -> Partial;

    /// Those that it knows to be in the answer without a look at the waiting states. It is asked
    /// when there is no time for [`Algorithm::partial`].
    fn at_hand(&self, search: &mut Search) -> Option<Region> {
        self.optimum(search).is_some().then(|| self.answer(search))
    }

    /// The best value so far, if the question has an optimum.
    fn incumbent(&self) -> Option<&Incumbent> {
        None
    }

    /// The optimum, once it is proven.
    fn optimum(&self, search: &mut Search) -> Option<Infimum> {
        self.incumbent()?.proven(search).cloned()
    }

    /// Between what it lies.
    fn bounds(&self, search: &mut Search) -> Bounds {
        Bounds::between(search.frontier(), self.incumbent().and_then(Incumbent::best).cloned())
    }
}

/// Is told of a search, and of the way to its bounds in case they are wanted.
pub(super) type Report<'a> = dyn FnMut(&mut Search, &dyn Fn(&mut Search) -> Bounds) + 'a;

/// The searches that get a turn now and then, and may shorten the main one.
#[derive(Default)]
pub(super) struct SideSearches {
    pub scout: Option<Scout>,
    pub refuter: Option<Refuter>,
}

/// A search under the limits of one run.
pub(super) struct Run<'a> {
    pub search: &'a mut Search,
    pub budget: &'a Budget<'a>,
    pub report: &'a mut Report<'a>,
    pub side_searches: &'a mut SideSearches,
}

impl Run<'_> {
    /// Expands the next few states, and hands the target zones that they lead to over to `record`.
    /// `best` is for whoever watches the progress.
    pub fn explore(
        &mut self,
        best: Option<Infimum>,
        record: impl FnMut(&Zone, &mut TargetZones, &mut Cutoff),
    ) -> Result<(), Halt> {
        (self.report)(self.search, &|search| Bounds::between(search.frontier(), best.clone()));
        match self.side_searches {
            SideSearches { scout: Some(it), .. } if it.is_due(self.search) => {
                it.look(self.search, self.budget)
            }
            SideSearches { refuter: Some(it), .. } if it.is_due(self.search) => {
                it.look(self.search, self.budget)
            }
            SideSearches { .. } => self.search.explore(self.budget, record),
        }
    }
}
