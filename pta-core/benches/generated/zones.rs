//! Each operation on the first zones of a job shop's graph, in both representations.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::sync::Arc;

use divan::counter::ItemsCount;
use divan::{Bencher, black_box};
use pta_core::explore::{Acceptance, GraphSpec, Objective, Reached, State, ZoneGraph};
use pta_core::geometry::{Operation, Representation, Vector, Zone};
use pta_core::number::Int;
use pta_core::reduce::{Needs, Technique, Techniques};

use crate::families;

const BOTH: [Representation; 2] = [Representation::Adaptive, Representation::Constraints];
const STATES: usize = 2_000;

fn explore(representation: Representation) -> (ZoneGraph, Vec<State>) {
    let network = families::job_shop(3).network().clone();
    let dual = representation == Representation::Adaptive;
    let techniques = Techniques::default().with(Technique::Generators, dual);
    let spec = GraphSpec {
        acceptance: Acceptance::reaching(&network.goals[0].predicate),
        objective: Some(Objective::Earliest),
        has_deadline: false,
        techniques: techniques.preserving(Needs::REACHABILITY),
    };
    let graph = ZoneGraph::new(Arc::new(network), spec);
    let origin = graph.origin(&[]).unwrap();
    let Some(Reached::State(initial)) = graph.initial(&origin, &[]).unwrap().pop() else {
        unreachable!()
    };
    let mut states = vec![initial];
    let mut next = 0;
    while states.len() < STATES {
        states.extend(successors(&graph, &states[next]));
        next += 1;
    }
    (graph, states)
}

fn successors(graph: &ZoneGraph, State { discrete, zone, .. }: &State) -> Vec<State> {
    let mut states = Vec::new();
    let state = discrete.unpack(graph.network());
    let outcome = graph.successors(
        (&state, ZoneGraph::ALL_STEPS),
        std::slice::from_ref(zone),
        &[],
        |_, reached| {
            if let Reached::State(state) = reached {
                states.push(state);
            }
            ControlFlow::<()>::Continue(())
        },
    );
    assert!(outcome.is_ok());
    states
}

fn on_each<R>(
    bencher: Bencher<'_, '_>,
    representation: Representation,
    operation: impl Fn(&ZoneGraph, &State) -> R,
) {
    let (graph, states) = explore(representation);
    bencher.counter(ItemsCount::new(states.len())).bench_local(|| {
        states.iter().for_each(|state| drop(black_box(operation(&graph, state))));
    });
}

/// Pairs each zone with the one before it in the same discrete state.
fn on_pairs<R>(
    bencher: Bencher<'_, '_>,
    representation: Representation,
    operation: impl Fn(&Zone, &Zone) -> R,
) {
    let (_, states) = explore(representation);
    let pair = |index: usize| {
        let earlier =
            states[..index].iter().rfind(|other| other.discrete == states[index].discrete)?;
        Some((&earlier.zone, &states[index].zone))
    };
    let pairs: Vec<_> = (0..states.len()).filter_map(pair).collect();
    bencher.counter(ItemsCount::new(pairs.len())).bench_local(|| {
        pairs.iter().for_each(|(a, b)| drop(black_box(operation(a, b))));
    });
}

#[divan::bench(args = BOTH, sample_count = 5)]
fn expand(bencher: Bencher<'_, '_>, representation: Representation) {
    on_each(bencher, representation, successors);
}

#[divan::bench(args = BOTH, sample_count = 5)]
fn let_time_pass(bencher: Bencher<'_, '_>, representation: Representation) {
    on_each(bencher, representation, |graph, state| {
        let flow = graph.space().clock_dims().map(|dim| (dim, Int::ONE)).collect();
        state.zone.apply(&[Operation::Sweep(Cow::Owned(flow))])
    });
}

#[divan::bench(args = BOTH, sample_count = 5)]
fn project(bencher: Bencher<'_, '_>, representation: Representation) {
    on_each(bencher, representation, |graph, state| {
        state.zone.project(|dim| graph.space().is_param(dim))
    });
}

#[divan::bench(args = BOTH, sample_count = 5)]
fn least_time(bencher: Bencher<'_, '_>, representation: Representation) {
    on_each(bencher, representation, |graph, state| {
        state.zone.minimum(&Vector::unit(graph.space().time()))
    });
}

#[divan::bench(args = BOTH, sample_count = 5)]
fn include(bencher: Bencher<'_, '_>, representation: Representation) {
    on_pairs(bencher, representation, Zone::includes);
}

#[divan::bench(args = BOTH, sample_count = 5)]
fn merge(bencher: Bencher<'_, '_>, representation: Representation) {
    on_pairs(bencher, representation, Zone::merged);
}
