//! Deferred zones against those that are worked out at once.

use std::borrow::Cow;

use super::PROJECTIONS;
use crate::geometry::tests::{Source, dims};
use crate::geometry::{Dim, LinearConstraint, Operation, Relation, Representation, Zone};

const AXES: usize = 5;

#[test]
fn a_deferred_zone_is_the_same_set() {
    let (mut compared, mut emptied) = (0, 0);
    'seeds: for seed in 0..400 {
        let mut source = Source::new(seed, AXES);
        let (mut explicit, _) = source.zone(Representation::Adaptive);
        let mut deferred = explicit.deferring(Dim::new(AXES));
        for _ in 0..4 {
            let change = if source.rng.bool() {
                Operation::Sweep(Cow::Owned(source.direction()))
            } else {
                Operation::Forget(Dim::new(source.rng.usize(..AXES)))
            };
            let steps = [change, source.constraint().into(), source.constraint().into()];
            match (explicit.apply(&steps), deferred.apply(&steps)) {
                (Some(a), Some(b)) => (explicit, deferred) = (a, b),
                (a, b) => {
                    assert!(a.is_none() && b.is_none(), "seed {seed}");
                    emptied += 1;
                    continue 'seeds;
                }
            }
            let constraint = source.constraint();
            assert_eq!(
                deferred.minimum(constraint.weights()),
                explicit.minimum(constraint.weights()),
                "seed {seed}"
            );
            assert!(deferred.clone().resolved() == explicit, "seed {seed}");
            compared += usize::from(deferred.is_deferred());
        }
        assert!(deferred.explicit() == explicit, "seed {seed}");
    }
    assert!(compared > 500 && emptied > 20, "{compared} compared, {emptied} emptied");
}

#[test]
fn each_method_gives_the_projection() {
    let hidden = 3..6;
    let mut compared = 0;
    for seed in (0..1_500).step_by(3) {
        let mut source = Source::new(seed, hidden.end);
        let constraints = std::iter::repeat_with(|| source.constraint())
            .filter(|constraint| constraint.relation() != Relation::Zero);
        let constraints: Vec<LinearConstraint> = constraints.take(14).collect();
        let Some(zone) = Zone::of_constraints(&dims(hidden.end), &constraints) else { continue };
        let expected = zone.project(|dim| dim.index() < hidden.start);
        let (lifted, given): (Vec<_>, Vec<_>) = constraints.into_iter().partition(|constraint| {
            constraint.weights().dims().any(|dim| dim.index() >= hidden.start)
        });
        for projection in PROJECTIONS {
            let Some(cuts) = projection(&lifted, &given, &hidden) else { continue };
            assert!(
                Zone::of_constraints(&[], &[cuts, given.clone()].concat()).unwrap() == expected,
                "seed {seed}"
            );
            compared += 1;
        }
    }
    assert!(compared > 300, "{compared}");
}
