//! The start of a search: the zone graph for a problem, its initial points and its deadline.

use std::sync::Arc;

use super::Problem;
use crate::explore::{
    Cutoff, Fault, Keeping, Objective, Order, Purpose, Search, Sought, ZoneGraph,
};
use crate::geometry::{Row, Vector, Zone};
use crate::model::{Network, Predicate};
use crate::number::Number;
use crate::property::Property;
use crate::reduce::{Preserved, Technique};
use crate::semantics::Space;

/// What a question wants searched.
#[derive(Clone)]
pub(super) struct Task {
    /// The problem's network, or that with an observer. What is added comes last in every list.
    pub network: Arc<Network>,
    pub sought: Sought,
    pub objective: Option<Objective>,
    /// What the reductions must preserve.
    pub needs: Preserved,
}

/// A zone graph, and where a problem starts and ends in it.
pub struct Setting {
    /// The graph.
    pub graph: ZoneGraph,
    /// The initial points, under the fixed values and the assumptions.
    pub origins: Vec<Zone>,
    /// The deadline.
    pub cutoff: Cutoff,
}

impl Setting {
    pub(super) fn new(problem: &Problem, task: &Task) -> Setting {
        let Property { deadline, fixed, assumed, .. } = &problem.property;
        // The time left changes which part of the answer `first` gives, and users keep that part as text.
        let keeps_order = problem.property.is_content_with_a_part();
        let has_time_left = problem.techniques.has(Technique::TimeLeft) && !keeps_order;
        let purpose = Purpose {
            sought: task.sought.clone(),
            objective: task.objective.clone(),
            has_deadline: deadline.is_some(),
            reductions: problem
                .techniques
                .with(Technique::TimeLeft, has_time_left)
                .preserving(task.needs),
        };
        let graph = ZoneGraph::new(Arc::clone(&task.network), purpose);
        let (space, scale) = (graph.space(), graph.space().scale());
        let fixing =
            |(param, value): &(_, Number)| Row::fixing(Space::param(*param), &(value * scale));
        let cases =
            graph.semantics().cases(&Predicate::all(assumed.clone()), &task.network.start());
        let origins = cases.unwrap_or_default().into_iter().filter_map(|mut rows| {
            rows.extend(fixed.iter().map(fixing));
            graph.origin(&rows)
        });
        let by = |deadline| Row::at_most(&Vector::unit(space.time()), &(deadline * scale));
        let cutoff = Cutoff { cuts: deadline.iter().map(by).collect(), ..Cutoff::default() };
        Setting { origins: origins.collect(), cutoff, graph }
    }

    pub(super) fn space(&self) -> &Space {
        self.graph.space()
    }

    /// The valuations under which there is an initial state, in convex pieces.
    pub(super) fn domain(&self) -> Vec<Zone> {
        self.origins.iter().map(|origin| origin.project(|dim| self.space().is_param(dim))).collect()
    }

    pub(super) fn into_search(self, order: (Order, Keeping)) -> Result<Search, Box<Fault>> {
        Search::new(self.graph, &self.origins, order, self.cutoff)
    }
}
