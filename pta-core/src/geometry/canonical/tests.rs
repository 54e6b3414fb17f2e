//! The pieces of a set must not depend on those that it was given in.

use super::*;
use crate::geometry::Representation;
use crate::geometry::tests::{Source, dims};

/// The same set in other pieces: split at random, and with overlaps added.
fn recut(region: &Region, source: &mut Source) -> Region {
    let mut pieces: Vec<Zone> = region.pieces().cloned().collect();
    for _ in 0..source.rng.usize(1..5) {
        let piece = pieces.swap_remove(source.rng.usize(..pieces.len()));
        let cut = source.constraint();
        let rests = cut.halves().into_iter().map(|half| half.complement());
        pieces.extend(rests.chain([cut]).filter_map(|constraint| piece.keep([&constraint])));
        pieces.extend(piece.keep([&source.constraint()]));
    }
    source.rng.shuffle(&mut pieces);
    let axes = region.dims().len();
    if source.rng.bool() { Region::of(axes, pieces) } else { Region::unreduced(axes, pieces) }
}

#[test]
fn a_zone_has_the_same_constraints_in_any_representation_and_order() {
    for seed in 0..1500 {
        let mut source = Source::new(seed, 3);
        let (zone, mut constraints) = source.zone(Representation::Adaptive);
        let canonical = zone.canonical_constraints();
        assert_eq!(Zone::of_constraints(&dims(3), &canonical), Some(zone), "seed {seed}");
        // Positive combinations are implied, and may stand in for a constraint that leaves out a
        // face.
        for _ in 0..4 {
            let [a, b] =
                [(); 2].map(|()| constraints[source.rng.usize(..constraints.len())].clone());
            constraints.push(a.combined(&source.rng.i64(1..4).into(), &b, &1.into()));
        }
        source.rng.shuffle(&mut constraints);
        for representation in [Representation::Adaptive, Representation::Constraints] {
            let again = Zone::universe(&dims(3), representation).keep(&constraints).unwrap();
            assert_eq!(again.canonical_constraints(), canonical, "seed {seed}");
        }
    }
}

#[test]
fn a_union_has_the_same_pieces_however_it_is_cut() {
    for seed in 0..600 {
        let axes = 1 + seed as usize % 4;
        // Every sixth source has small weights only, which keeps the test within the effort.
        let mut source = Source::new(seed * 6, axes);
        let mut union = || {
            let count = source.rng.usize(1..5);
            Region::of(axes, (0..count).map(|_| source.zone(Representation::Adaptive).0))
        };
        let region = match seed % 5 {
            0 => Region::universe(axes).difference(&union()),
            1 => union().difference(&union()),
            _ => union(),
        };
        if region.is_empty() {
            continue;
        }
        let pieces = region.canonical_pieces();
        let zones: Vec<_> =
            pieces.iter().flat_map(|piece| Zone::of_constraints(&dims(axes), piece)).collect();
        assert_eq!(Region::unreduced(axes, zones.clone()), region, "seed {seed}");
        for (index, zone) in zones.iter().enumerate() {
            let others = zones[..index].iter().chain(&zones[index + 1..]);
            assert!(!zone.is_covered_by(others), "seed {seed}");
        }
        for _ in 0..2 {
            assert_eq!(recut(&region, &mut source).canonical_pieces(), pieces, "seed {seed}");
        }
    }
}

#[test]
fn the_set_is_kept_wherever_the_effort_runs_out() {
    for seed in 0..300 {
        let mut source = Source::new(seed, 3);
        let region = Region::of(3, (0..4).map(|_| source.zone(Representation::Adaptive).0));
        if let Ok(pieces) = region.tidied(&mut Effort(1 << (seed % 20))) {
            let tidied = Region::unreduced(3, pieces.into_iter().map(|piece| piece.zone));
            assert_eq!(tidied, region, "seed {seed}");
        }
    }
}
