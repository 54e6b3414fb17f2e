//! IMITATOR's temporal operators, as the runs that the other questions seek.
//!
//! ```text
//! E P U Q    reach Q, where every guard also demands P
//! E P W Q    that, or a cycle there
//! EG not Q   the runs that refute "Q is inevitable"
//! A P U Q    none of those, and no run that leaves P before Q
//! A P W Q    no run that leaves P before Q, or gets stuck
//! ```
//!
//! With an interval, Q counts only within it, and a run is decided once it has passed.

use std::sync::Arc;

use super::avoidance::add_timer;
use crate::explore::{Acceptance, Cycles, States, Stuck};
use crate::network::{Expr, Linear, Network, Predicate, Real};
use crate::property::{Formula, Operator};
use crate::solve::Problem;
use crate::solve::algorithm::existential::some_run;
use crate::solve::algorithm::universal::no_run;
use crate::solve::plan::Plan;

pub(super) fn plan(Problem { network, property, .. }: &Problem) -> Plan {
    let formula @ Formula { operator, holding, interval } =
        property.formula.as_ref().expect("it has passed its check");
    let mut network = Arc::clone(network);
    let target = property.target();
    let timer = interval.iter().any(Option::is_some).then(|| add_timer(&mut network));
    let [begun, unfinished] = interval.each_ref().map(|end| match end.as_ref().zip(timer) {
        Some(((comparison, bound), timer)) => {
            Predicate::comparing(Linear::of(Real::Clock(timer)).minus(bound), *comparison)
        }
        None => Predicate::ALWAYS,
    });
    let in_time =
        |states: Predicate| Predicate::all(vec![states, begun.clone(), unfinished.clone()]);
    let arrived = in_time(target.clone());
    let past = unfinished.clone().negated();
    let breach = formula.breach(target);
    let refuting =
        |end, bad| Acceptance { end, stuck: Some(Stuck::Maximal), ..Acceptance::reaching(&bad) };
    let cycles = Some(Cycles::default());
    let acceptance = match operator {
        Operator::SomeUntil | Operator::SomeWeakUntil => {
            step_only_from(&mut network, holding.discrete_part());
            let cycles = cycles.filter(|_| *operator == Operator::SomeWeakUntil);
            Acceptance {
                end: past,
                states: States::Reaching(arrived),
                cycles,
                ..Acceptance::NOTHING
            }
        }
        Operator::SomeNever => Acceptance { cycles, ..refuting(arrived, Predicate::NEVER) },
        Operator::AllUntil => {
            Acceptance { cycles, ..refuting(arrived, Predicate::any(vec![breach, past])) }
        }
        Operator::AllWeakUntil => refuting(Predicate::any(vec![arrived, past]), breach),
        Operator::AllRelease => {
            let is_kept = Predicate::any(vec![target.clone(), begun.clone().negated()]);
            refuting(
                Predicate::any(vec![Predicate::all(vec![holding.clone(), is_kept]), past]),
                in_time(breach),
            )
        }
    };
    Plan::new(network, acceptance, if operator.is_existential() { some_run } else { no_run })
}

fn step_only_from(network: &mut Arc<Network>, states: Expr) {
    if states != Expr::Bool(true) {
        let edges = Arc::make_mut(network)
            .automata
            .iter_mut()
            .flat_map(|automaton| automaton.edges.iter_mut());
        edges
            .flat_map(|edge| &mut edge.guard)
            .for_each(|case| case.tests.insert(0, states.clone()));
    }
}
