//! Trace preservation, the inverse method (André, Chatain, Encrenaz and Fribourg, 2009), in its
//! complete form (André and Markey, FORMATS 2015).
//!
//! ```text
//! answer = the domain
//! for each sequence of steps that the point allows, and each step more:
//!     if the point allows that too: answer ∩= the valuations that allow it
//!     else: answer \= those
//! ```

use std::sync::Arc;

use crate::explore::Acceptance;
use crate::geometry::{Dim, LinearConstraint, Zone};
use crate::network::{ParamId, Predicate, Real};
use crate::number::Number;
use crate::reduce::Guarantee;
use crate::semantics::{Semantics, Space};
use crate::solve::Problem;
use crate::solve::algorithm::inverse_method::InverseMethod;
use crate::solve::plan::Plan;

pub(super) fn plan(Problem { network, .. }: &Problem) -> Plan {
    let plan = Plan::new(network.clone(), Acceptance::NOTHING, InverseMethod::boxed);
    Plan { needs: plan.needs.with(Guarantee::Traces), ..plan }
}

/// The point with a value for every parameter, or what is wrong with it. A parameter that no
/// automaton reads may be left out.
pub fn reference_point(
    Problem { network, property, .. }: &Problem,
) -> Result<Vec<(ParamId, Number)>, String> {
    let terms = network.conditions().flat_map(|condition| &condition.atoms).map(|atom| &atom.term);
    let mut is_needed = network.params.map(|_| false);
    for real in
        terms.chain(network.clock_writes().map(|(_, term)| term)).flat_map(|term| term.reals())
    {
        if let Real::Param(param) = real {
            is_needed[param] = true;
        }
    }
    let given = || property.around.iter().chain(&property.fixed);
    given().for_each(|(param, _)| is_needed[*param] = false);
    if let Some(param) = network.params.ids().find(|param| is_needed[*param]) {
        return Err(format!(
            "the point gives no value to the parameter `{}`",
            network.params[param]
        ));
    }
    let semantics = Semantics::new(Arc::clone(network));
    let scale = semantics.space().scale();
    let fixing: Vec<_> = given()
        .map(|(param, value)| LinearConstraint::fixing(Space::param(*param), &(value * scale)))
        .collect();
    let start = Zone::of_constraints(&[], &fixing)
        .zip(semantics.start())
        .and_then(|(zone, start)| start.enter(&zone));
    let assumed = semantics
        .cases(&Predicate::all(property.assumed.clone()), &network.start())
        .unwrap_or_default();
    let Some(start) = assumed.iter().find_map(|constraints| start.as_ref()?.keep(constraints))
    else {
        let values: Vec<_> =
            given().map(|(param, value)| format!("{} = {value}", network.params[*param])).collect();
        return Err(format!(
            "the point lies outside the domain: there is no initial state with {}",
            values.join(", ")
        ));
    };
    let point = start
        .project(|dim| semantics.space().is_param(dim))
        .sample(&Dim::first(network.params.len()));
    Ok(network.params.ids().zip(point.iter().map(|value| value / scale)).collect())
}
