//! Why an exact answer may not say what its reader takes it to say.

use std::ops::Bound;
use std::sync::Arc;
use std::time::Duration;

use super::Problem;
use super::question::deadlock;
use crate::explore::{Budget, Keeping, Limits, Order, RootedGraph, Search, Stuck};
use crate::geometry::{Dim, Infimum, LinearConstraint, Vector, Zone};
use crate::network::{Network, ParamId, Predicate};
use crate::number::Number;
use crate::property::Property;
use crate::semantics::{Semantics, Space};
use crate::syntax::{Printer, interval};

/// The states of the answer's own search for each one of the search for a time-lock.
const RATIO: u64 = 10;
/// The search for a time-lock gets at least so many states, in which a small model shows one.
const LEAST_STATES: u64 = 50;
/// Where single states are very slow, it gets no longer than that search had, or this.
const LEAST_TIME: Duration = Duration::from_secs(1);
/// How many convex parts of the safe valuations it starts from, and the cuts to find them.
const MAX_STARTS: usize = 8;
const MAX_CUTS: usize = 256;

/// The warnings for a search that has ended.
pub(super) fn of(problem: &Problem, origins: &[Zone]) -> Vec<String> {
    let Problem { network, property, .. } = problem;
    if origins.is_empty() {
        return vec![format!("{}, so the answer is empty", why_no_start(network, property))];
    }
    let mut warnings = Vec::new();
    if let Some(deadline) = property.deadline.as_ref().filter(|deadline| deadline.sign().is_lt()) {
        warnings.push(format!("the deadline {deadline} is before the start, so no run counts"));
    }
    // The right side of a formula is often `False` on purpose.
    let named = property
        .targets
        .iter()
        .filter(|_| property.formula.is_none())
        .map(|target| ("target", target));
    for (what, states) in named.chain(property.trigger.iter().map(|trigger| ("trigger", trigger))) {
        if is_impossible(network, states) {
            warnings.push(format!(
                "the {what} `{}` can never hold",
                Printer(network).predicate(states)
            ));
        }
    }
    warnings
}

/// The warning for a safe valuation under which time stops, if a brief search finds one.
pub(super) fn of_a_time_lock(
    problem: &Problem,
    origins: &[Zone],
    safety: &Search,
    budget: &Budget<'_>,
) -> Option<String> {
    let valuation = time_lock(problem, origins, safety, budget)?;
    Some(format!(
        "a run gets stuck where time cannot pass{valuation}, so what is called safe may be so only \
         because time has stopped; `timelock_free` tells where that happens"
    ))
}

fn why_no_start(network: &Arc<Network>, Property { fixed, assumed, .. }: &Property) -> String {
    let semantics = Semantics::new(Arc::clone(network));
    let universe = Zone::of_constraints(&[], &[]);
    let start = semantics.start().zip(universe).and_then(|(start, all)| start.enter(&all));
    let Some(start) = start else {
        return "the model has no initial state under any valuation".into();
    };
    let mut domain = start.scaled(&semantics.space().unit());
    for (index, (param, value)) in fixed.iter().enumerate() {
        match domain.keep([&LinearConstraint::fixing(Space::param(*param), value)]) {
            Some(narrower) => domain = narrower,
            None => {
                let name = &network.params[*param];
                let range = range(network, &domain, *param);
                let given = if index > 0 { " beside the other fixed values" } else { "" };
                return format!(
                    "`{name}` is fixed at {value}, but{given} the model allows only {range}"
                );
            }
        }
    }
    let given = if fixed.is_empty() { "" } else { " with the fixed values" };
    let assumed = Printer(network).predicate(&Predicate::all(assumed.clone()));
    format!("no valuation that the model allows{given} satisfies the assumption `{assumed}`")
}

fn range(network: &Network, domain: &Zone, param: ParamId) -> String {
    let end = |way: &Vector, sign: Number| match domain.minimum(way) {
        Infimum::Attained(value) => Bound::Included(value * sign),
        Infimum::Approached(value) => Bound::Excluded(value * sign),
        Infimum::Unbounded => Bound::Unbounded,
    };
    let up = Vector::unit(Space::param(param));
    interval(&network.params[param], &(end(&up, Number::ONE), end(&up.negated(), -Number::ONE)))
}

/// Whether a set of states is plainly empty, as when it asks an automaton to be in two locations.
fn is_impossible(network: &Network, states: &Predicate) -> bool {
    let test = states.discrete_part();
    let mut named = network.automata.map(|_| false);
    test.walk(&mut |part| {
        if let crate::network::Expr::At(automaton, _) = part {
            named[*automaton] = true;
        }
    });
    let nowhere = |id| !network.automata[id].locations.ids().any(|at| test.may_be(true, (id, at)));
    network.automata.ids().any(|id| named[id] && nowhere(id))
        || !crate::analysis::Ranges::declared(network).allow(network, [&test])
}

/// Looks briefly for a time-lock under the safe valuations, and tells under which.
fn time_lock(
    problem: &Problem,
    origins: &[Zone],
    safety: &Search,
    budget: &Budget<'_>,
) -> Option<String> {
    let is_whole = !problem.property.is_witness_mode();
    let safe = |origin: &Zone| -> Vec<Zone> {
        origin
            .remainder(&safety.targets.near(origin))
            .take(MAX_CUTS)
            .flatten()
            .take(MAX_STARTS)
            .collect()
    };
    let starts: Vec<Zone> =
        origins.iter().filter(|_| is_whole).flat_map(safe).take(MAX_STARTS).collect();
    if starts.is_empty() {
        return None;
    }
    let plan = deadlock::plan(problem, Stuck::TimeLock);
    let rooted = RootedGraph { origins: starts, ..plan.graph(problem) };
    let limits = Limits {
        max_states: Some(LEAST_STATES.max(safety.states() / RATIO)),
        until: budget.alarm().until(),
        timeout: Some(LEAST_TIME.max(budget.elapsed())),
        ..budget.limits().clone()
    };
    let budget = Budget::start(&limits);
    let look = || {
        let mut search = rooted.into_search((Order::Fair, Keeping::Nothing)).ok()?;
        while search.targets.pieces().len() == 0 {
            search.frontier()?;
            search.explore(&budget, |zone, targets, _| targets.insert(zone.clone())).ok()?;
        }
        let found = search.targets.pieces().next()?;
        let space = search.graph.space();
        Some(found.scaled(&space.unit()).ordinary_sample(&Dim::first(space.param_count())))
    };
    let point = budget.alarm().run(look).ok()??;
    let values =
        problem.network.params.iter().zip(point).map(|(name, value)| format!("{name} = {value}"));
    let values = values.collect::<Vec<_>>().join(", ");
    Some(if values.is_empty() { values } else { format!(" with {values}") })
}
