//! Inevitability: the domain, less the valuations under which a maximal run avoids the target.
//!
//! ```text
//! explore the runs up to the target; a valuation is bad if one of them
//!     is stuck, or
//!     can wait for ever (unless it is eager), or
//!     has endlessly many steps (with divergent time, if it is non-Zeno), or
//!     lets more time pass than the bound
//! ```

use std::sync::Arc;

use super::Problem;
use super::plan::Plan;
use super::safe::no_run;
use super::setting::Task;
use crate::explore::{Cycles, Sought, States, Stuck};
use crate::model::{Atom, ClockId, Comparison, Expr, Linear, Network, Predicate, Real};
use crate::number::Number;
use crate::property::Property;
use crate::reduce::Preserved;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let mut network = Arc::clone(network);
    let timer = property.within.is_some().then(|| add_timer(&mut network));
    avoiding(network, property, Expr::Bool(true), timer)
}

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
    let (mut arrived, mut late) = (property.target().clone(), Predicate::NEVER);
    if let Some((bound, timer)) = property.within.as_ref().zip(timer) {
        // Even a target that holds at once misses a negative bound.
        let is_possible = Predicate::comparing(bound.clone(), Comparison::Ge);
        arrived = Predicate::all(vec![arrived, is_possible]);
        let excess = Linear::of(Real::Clock(timer)).minus(bound);
        late = when_due(Predicate::comparing(excess, Comparison::Gt));
    }
    let sought = Sought {
        end: when_due(arrived),
        states: States::Reaching(late),
        stuck: Some(if property.eager { Stuck::ForGood } else { Stuck::ForGoodOrIdle }),
        cycles: Some(Cycles { through: Vec::new(), non_zeno: property.non_zeno }),
        scope: due,
    };
    let task = Task {
        network,
        sought,
        objective: None,
        needs: Preserved::REACHABILITY.and(Preserved::DEADLOCKS).and(Preserved::CYCLES),
    };
    Plan { task, algorithm: no_run }
}
