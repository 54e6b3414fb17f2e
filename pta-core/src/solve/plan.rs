//! What each question's file provides: the graph to search, and the algorithm that answers from it.

use std::sync::Arc;

use super::Problem;
use super::algorithm::Constructor;
use crate::explore::{Acceptance, Cutoff, GraphSpec, Objective, RootedGraph, ZoneGraph};
use crate::geometry::{LinearConstraint, Vector};
use crate::network::{Network, Predicate};
use crate::number::Number;
use crate::property::Property;
use crate::reduce::{Needs, Technique};
use crate::semantics::Space;

/// How a question is answered.
#[derive(Clone)]
pub(super) struct Plan {
    /// The problem's network, or that with an observer. What is added comes last in every list.
    pub network: Arc<Network>,
    pub acceptance: Acceptance,
    pub objective: Option<Objective>,
    /// What the reductions must preserve.
    pub needs: Needs,
    pub algorithm: Constructor,
    /// Whether a time-lock would make the answer misleading, and so is looked for afterwards.
    pub warns_of_time_locks: bool,
}

impl Plan {
    /// The plan that needs no more than to show the runs sought.
    pub fn new(network: Arc<Network>, acceptance: Acceptance, algorithm: Constructor) -> Plan {
        let needs = acceptance.needs();
        Plan { network, acceptance, objective: None, needs, algorithm, warns_of_time_locks: false }
    }

    /// The plan that seeks the runs to a problem's target.
    pub fn reaching(Problem { network, property, .. }: &Problem, algorithm: Constructor) -> Plan {
        Plan::new(network.clone(), Acceptance::reaching(property.target()), algorithm)
    }

    /// The same plan, which also minimises something over those runs.
    pub fn minimising(self, objective: Objective) -> Plan {
        Plan { objective: Some(objective), ..self }
    }

    /// Its graph, under the problem's techniques, fixed values, assumptions and deadline.
    pub fn graph(&self, problem: &Problem) -> RootedGraph {
        let Property { deadline, fixed, assumed, .. } = &problem.property;
        // The time left changes which part of the answer `first` gives, and users keep that part as
        // text.
        let keeps_order = problem.property.is_witness_mode();
        let has_time_left = problem.techniques.has(Technique::TimeLeft) && !keeps_order;
        let spec = GraphSpec {
            acceptance: self.acceptance.clone(),
            objective: self.objective.clone(),
            has_deadline: deadline.is_some(),
            techniques: problem
                .techniques
                .with(Technique::TimeLeft, has_time_left)
                .preserving(self.needs),
        };
        let graph = ZoneGraph::new(Arc::clone(&self.network), spec);
        let (space, scale) = (graph.space(), graph.space().scale());
        let fixing = |(param, value): &(_, Number)| {
            LinearConstraint::fixing(Space::param(*param), &(value * scale))
        };
        let cases =
            graph.semantics().cases(&Predicate::all(assumed.clone()), &self.network.start());
        let origins = cases.unwrap_or_default().into_iter().filter_map(|mut constraints| {
            constraints.extend(fixed.iter().map(fixing));
            graph.origin(&constraints)
        });
        let by =
            |deadline| LinearConstraint::at_most(&Vector::unit(space.time()), &(deadline * scale));
        let cutoff = Cutoff { bounds: deadline.iter().map(by).collect(), ..Cutoff::default() };
        RootedGraph { origins: origins.collect(), cutoff, graph }
    }
}
