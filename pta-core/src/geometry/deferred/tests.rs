//! Deferred zones against those that are worked out at once.

use std::borrow::Cow;

use super::PROJECTIONS;
use crate::geometry::tests::{Source, dims};
use crate::geometry::{Dim, Operation, Relation, Representation, Row, Zone};

const AXES: usize = 5;

#[test]
fn a_deferred_zone_is_the_same_set() {
    let (mut compared, mut emptied) = (0, 0);
    'seeds: for seed in 0..400 {
        let mut source = Source::new(seed, AXES);
        let (mut explicit, _) = source.zone(Representation::Adaptive);
        let mut deferred = explicit.deferring(Dim::new(AXES));
        for _ in 0..4 {
            let change = match source.rng.bool() {
                true => Operation::Sweep(Cow::Owned(source.direction())),
                false => Operation::Forget(Dim::new(source.rng.usize(..AXES))),
            };
            let steps = [change, source.row().into(), source.row().into()];
            match (explicit.apply(&steps), deferred.apply(&steps)) {
                (Some(a), Some(b)) => (explicit, deferred) = (a, b),
                (a, b) => {
                    assert!(a.is_none() && b.is_none(), "seed {seed}");
                    emptied += 1;
                    continue 'seeds;
                }
            }
            let row = source.row();
            assert_eq!(
                deferred.minimum(row.weights()),
                explicit.minimum(row.weights()),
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
fn each_projection_gives_the_shadow() {
    let (hidden, mut compared) = (3..6, 0);
    for seed in (0..1_500).step_by(3) {
        let mut source = Source::new(seed, hidden.end);
        let rows =
            std::iter::repeat_with(|| source.row()).filter(|it| it.relation() != Relation::Zero);
        let rows: Vec<Row> = rows.take(14).collect();
        let Some(zone) = Zone::of_rows(&dims(hidden.end), &rows) else { continue };
        let expected = zone.project(|dim| dim.index() < hidden.start);
        let (lifted, sides): (Vec<_>, Vec<_>) = rows
            .into_iter()
            .partition(|row| row.weights().dims().any(|it| it.index() >= hidden.start));
        for shadow in PROJECTIONS {
            let Some(cuts) = shadow(&lifted, &sides, &hidden) else { continue };
            assert!(
                Zone::of_rows(&[], &[cuts, sides.clone()].concat()).unwrap() == expected,
                "seed {seed}"
            );
            compared += 1;
        }
    }
    assert!(compared > 300, "{compared}");
}
