//! Response: inevitability from every state of the trigger.
//!
//! ```text
//! add an observer that may, once and in any state of the trigger, make the target due and start a timer
//! bad = the valuations under which a maximal run avoids the target while it is due, as in `inevitable`
//! answer = the domain \ bad
//! ```

use std::sync::Arc;

use super::avoidance::{add_timer, avoiding};
use crate::network::{
    Automaton, Edge, Expr, IdVec, Linear, Location, LocationId, Predicate, Side, Update,
};
use crate::number::Number;
use crate::solve::Problem;
use crate::solve::plan::Plan;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let mut network = Arc::clone(network);
    let timer = property.within.is_some().then(|| add_timer(&mut network));
    let mut locations = IdVec::<LocationId, _>::default();
    let [idle, due] = ["idle", "due"]
        .map(|name| locations.push(Location { name: name.into(), ..Location::default() }));
    let trigger = property.trigger.as_ref().unwrap_or(&Predicate::NEVER);
    let triggering = Edge {
        site: Default::default(),
        from: idle,
        to: due,
        action: None,
        side: Side::Equal,
        guard: trigger.as_guard().expect("the trigger has passed its check").into(),
        updates: Vec::from_iter(
            timer.map(|timer| Update::Clock(timer, Linear::constant(Number::ZERO))),
        ),
    };
    let observer = Arc::make_mut(&mut network).automata.push(Automaton {
        name: "(trigger)".into(),
        alphabet: Vec::new(),
        locations,
        initial: idle,
        edges: vec![triggering].into(),
    });
    avoiding(network, property, Expr::At(observer, due), timer)
}
