//! The runs that avoid a target, or reach it too late. Several questions rule those out.

use std::sync::Arc;

use crate::explore::{Acceptance, Cycles, States, Stuck};
use crate::network::{Atom, ClockId, Comparison, Expr, Linear, Network, Predicate, Real};
use crate::number::Number;
use crate::property::Property;
use crate::solve::Problem;
use crate::solve::algorithm::Constructor;
use crate::solve::algorithm::universal::no_run;
use crate::solve::plan::Plan;

/// Adds a clock that starts at 0.
pub(super) fn add_timer(network: &mut Arc<Network>) -> ClockId {
    let network = Arc::make_mut(network);
    let timer = network.clocks.push("(timer)".into());
    network.initial.push(Atom::fixing(Real::Clock(timer), &Number::ZERO));
    network.timer = Some(timer);
    timer
}

/// Seeks the runs that avoid the target while it is `due`. The `timer` shows for how long it has
/// been, if the property has a bound.
pub(super) fn avoiding(
    network: Arc<Network>,
    property: &Property,
    due: Expr,
    timer: Option<ClockId>,
) -> Plan {
    let when_due = |states| Predicate::all(vec![Predicate::Test(due.clone()), states]);
    let mut arrived = property.target().clone();
    let mut late = Predicate::NEVER;
    if let Some((bound, timer)) = property.within.as_ref().zip(timer) {
        // Even a target that holds at once misses a negative bound.
        let is_possible = Predicate::comparing(bound.clone(), Comparison::Ge);
        arrived = Predicate::all(vec![arrived, is_possible]);
        let excess = Linear::of(Real::Clock(timer)).minus(bound);
        late = when_due(Predicate::comparing(excess, Comparison::Gt));
    }
    let acceptance = Acceptance {
        end: when_due(arrived),
        states: States::Reaching(late),
        stuck: Some(if property.eager { Stuck::Maximal } else { Stuck::MaximalOrIdle }),
        cycles: Some(Cycles { through: Vec::new(), non_zeno: property.non_zeno }),
        scope: due,
    };
    Plan::new(network, acceptance, no_run)
}

/// Seeks the runs that miss a bound which is one more parameter, the last.
pub(super) fn missing_any_bound(
    Problem { network, property, .. }: &Problem,
    algorithm: Constructor,
) -> Plan {
    let mut network = Arc::clone(network);
    let timer = add_timer(&mut network);
    let own = Arc::make_mut(&mut network);
    let bound = Linear::of(Real::Param(own.params.push("(bound)".into())));
    own.initial.push(Atom { term: bound.clone(), comparison: Comparison::Ge });
    let property = Property { within: Some(bound), ..property.clone() };
    let mut plan = avoiding(network, &property, Expr::Bool(true), Some(timer));
    // This bound is never negative.
    plan.acceptance.end = property.target().clone();
    Plan { algorithm, ..plan }
}
