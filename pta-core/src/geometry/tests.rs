//! Each operation against plain evaluation at rational points, in both representations.

use std::borrow::Cow;

use fastrand::Rng;

use super::*;
use crate::number::{Int, Number};

const AXES: usize = 3;
const BOTH: [Representation; 2] = [Representation::Adaptive, Representation::Constraints];

pub(super) fn dims(axes: usize) -> Vec<Dim> {
    (0..axes).map(Dim::new).collect()
}

/// Random constraints on a coarse grid, so that borders and vertices often coincide.
pub(super) struct Source {
    pub(super) rng: Rng,
    axes: usize,
    /// Multiplies each axis's unit. Large ones overflow machine words.
    units: Vec<Int>,
}

impl Source {
    pub(super) fn new(seed: u64, axes: usize) -> Source {
        let mut rng = Rng::with_seed(seed);
        let bits = [1, 1, 1, 20, 40, 62][seed as usize % 6];
        let units = (0..axes).map(|_| Int::from(rng.i64(1..1 << bits))).collect();
        Source { rng, axes, units }
    }

    fn vector(&mut self) -> Vector {
        let entries = (0..self.rng.usize(1..=3)).map(|_| {
            let axis = self.rng.usize(..self.axes);
            let weight = Int::from([-2, -1, -1, 1, 1, 1][self.rng.usize(..6)]);
            (Dim::new(axis), weight * &self.units[axis])
        });
        entries.collect()
    }

    pub(super) fn direction(&mut self) -> Vector {
        let entries = self.units.iter().enumerate().map(|(axis, unit)| {
            (Dim::new(axis), Number::new(self.rng.i64(-1..=1).into(), unit.clone()))
        });
        Vector::along(&entries.collect::<Vec<_>>())
    }

    pub(super) fn constraint(&mut self) -> LinearConstraint {
        let relation = match self.rng.u8(..10) {
            0 => Relation::Zero,
            1..=5 => Relation::NonNegative,
            _ => Relation::Positive,
        };
        LinearConstraint::of_integers(self.vector(), self.rng.i64(-1..=2).into(), relation)
    }

    fn constraints(&mut self) -> Vec<LinearConstraint> {
        (0..self.rng.usize(1..=2 * self.axes)).map(|_| self.constraint()).collect()
    }

    fn point(&mut self) -> Vec<Number> {
        let denom = Int::from(self.rng.i64(1..=2));
        self.units
            .iter()
            .map(|unit| Number::new(self.rng.i64(-3..=3).into(), unit * &denom))
            .collect()
    }

    pub(super) fn zone(&mut self, representation: Representation) -> (Zone, Vec<LinearConstraint>) {
        loop {
            let constraints = self.constraints();
            if let Some(zone) = Zone::universe(&dims(self.axes), representation).keep(&constraints)
            {
                return (zone, constraints);
            }
        }
    }

    fn region(&mut self) -> (Region, Vec<Vec<LinearConstraint>>) {
        let count = self.rng.usize(..4);
        let (zones, constraints): (Vec<_>, _) = (0..count).map(|_| self.zone(BOTH[0])).unzip();
        (Region::of(self.axes, zones), constraints)
    }
}

fn holds(constraints: &[LinearConstraint], point: &[Number]) -> bool {
    constraints.iter().all(|constraint| constraint.holds_at(point))
}

/// Whether `point − d · direction` satisfies `constraints` for some `d`, which is at least 0 if
/// `forward`.
fn reached(
    constraints: &[LinearConstraint],
    point: &[Number],
    direction: &Vector,
    forward: bool,
) -> bool {
    let back = |distance: &Number| {
        let mut moved = point.to_vec();
        for (dim, entry) in direction.entries() {
            moved[dim.index()] = &point[dim.index()] - &(distance * &entry.clone().into());
        }
        moved
    };
    // Truth changes only where a constraint is zero: try those distances, and all between and
    // beyond.
    let mut marks = vec![Number::ZERO];
    for constraint in
        constraints.iter().filter(|constraint| !constraint.weights().dot(direction).is_zero())
    {
        let terms = constraint.weights().entries().iter();
        let value: Number = terms.map(|(d, w)| Number::from(w.clone()) * &point[d.index()]).sum();
        let value = value + Number::from(constraint.constant().clone());
        marks.push(value / Number::from(constraint.weights().dot(direction)));
    }
    marks.sort();
    let middles: Vec<_> = marks.windows(2).map(|w| (&w[0] + &w[1]) / Number::from(2)).collect();
    let ends = [&marks[0] - &Number::ONE, &marks[marks.len() - 1] + &Number::ONE];
    let mut distances = marks.iter().chain(&middles).chain(&ends);
    distances.any(|d| (!forward || d.sign().is_ge()) && holds(constraints, &back(d)))
}

fn assert_minimal(zone: &Zone) {
    let constraints = zone.constraints();
    let space = Zone::universe(&[], Representation::Constraints);
    for (index, constraint) in constraints.iter().enumerate() {
        let others =
            space.keep(constraints[..index].iter().chain(&constraints[index + 1..])).unwrap();
        assert!(
            !others.satisfies(std::slice::from_ref(constraint)),
            "{constraint:?} is redundant in {constraints:?}"
        );
        let tight = zone.satisfies(&[constraint.with_relation(Relation::Zero)]);
        assert_eq!(
            tight,
            constraint.relation() == Relation::Zero,
            "{constraint:?} in {constraints:?}"
        );
    }
}

#[test]
fn a_zone_holds_the_points_that_satisfy_its_constraints() {
    for (seed, representation) in (0..600).flat_map(|seed| BOTH.map(|r| (seed, r))) {
        let mut source = Source::new(seed, AXES);
        let constraints = source.constraints();
        let zone = Zone::universe(&[], representation).keep(&constraints);
        for point in (0..40).map(|_| source.point()) {
            let inside = zone.as_ref().is_some_and(|zone| zone.contains(&point));
            assert_eq!(inside, holds(&constraints, &point), "seed {seed}");
        }
        if let Some(zone) = zone {
            assert!(holds(&constraints, &zone.sample(&dims(AXES))), "seed {seed}");
            assert_minimal(&zone);
        }
    }
}

#[test]
fn sweeping_and_forgetting_add_the_points_along_a_direction() {
    for (seed, representation) in (0..600).flat_map(|seed| BOTH.map(|r| (seed, r))) {
        let mut source = Source::new(seed, AXES);
        let (zone, constraints) = source.zone(representation);
        let direction = source.direction();
        let dim = Dim::new(seed as usize % AXES);
        let swept = zone.apply(&[Operation::Sweep(Cow::Borrowed(&direction))]).unwrap();
        let freed = zone.apply(&[Operation::Forget(dim)]).unwrap();
        for point in (0..30).map(|_| source.point()) {
            assert_eq!(
                swept.contains(&point),
                reached(&constraints, &point, &direction, true),
                "seed {seed}"
            );
            let axis = Vector::unit(dim);
            assert_eq!(
                freed.contains(&point),
                reached(&constraints, &point, &axis, false),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn closing_scaling_and_renaming_move_the_points_as_they_say() {
    for (seed, representation) in (0..200).flat_map(|seed| BOTH.map(|r| (seed, r))) {
        let mut source = Source::new(seed, AXES);
        let (zone, constraints) = source.zone(representation);
        let factor = Number::new(source.rng.i64(1..9).into(), source.rng.i64(1..9).into());
        let (closure, scaled) = (zone.closure(), zone.scaled(&factor));
        let rotated = zone.renamed(|dim| Dim::new((dim.index() + 1) % AXES));
        let closed: Vec<_> = constraints.iter().map(LinearConstraint::closed).collect();
        for mut point in (0..30).map(|_| source.point()) {
            let inside = holds(&constraints, &point);
            assert_eq!(closure.contains(&point), holds(&closed, &point), "seed {seed}");
            assert_eq!(
                scaled.contains(&point.iter().map(|x| x * &factor).collect::<Vec<_>>()),
                inside,
                "seed {seed}"
            );
            point.rotate_right(1);
            assert_eq!(rotated.contains(&point), inside, "seed {seed}");
        }
        // The generators must have moved with the constraints.
        for moved in [closure, scaled, rotated] {
            assert!(
                moved == Zone::of_constraints(&dims(AXES), &moved.constraints()).unwrap(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_representations_agree_along_chains_of_steps() {
    for seed in 0..500 {
        let mut source = Source::new(seed, 2 + seed as usize % 5);
        let mut zones = BOTH.map(|r| Zone::universe(&dims(source.axes), r));
        for _ in 0..6 {
            let step = |_| match source.rng.u8(..8) {
                0 => Operation::Forget(Dim::new(source.rng.usize(..source.axes))),
                1 => Operation::Sweep(Cow::Owned(source.direction())),
                _ => source.constraint().into(),
            };
            let steps: Vec<_> = (0..1 + seed % 7).map(step).collect();
            let [dual, constraints] = match zones.each_ref().map(|zone| zone.apply(&steps)) {
                [Some(dual), Some(constraints)] => [dual, constraints],
                [None, None] => continue,
                other => panic!("seed {seed}: {other:?}"),
            };
            assert!(
                dual == constraints,
                "seed {seed}: {:?} and {:?}",
                dual.constraints(),
                constraints.constraints()
            );
            assert_eq!(dual.constraints().len(), constraints.constraints().len(), "seed {seed}");
            assert_eq!(dual.includes(&zones[0]), constraints.includes(&zones[1]), "seed {seed}");
            let (weights, constraint) = (source.vector(), [source.constraint()]);
            assert_eq!(dual.minimum(&weights), constraints.minimum(&weights), "seed {seed}");
            assert_eq!(
                dual.satisfies(&constraint),
                constraints.satisfies(&constraint),
                "seed {seed}"
            );
            zones = [dual, constraints];
        }
    }
}

#[test]
fn an_infimum_is_tight_and_knows_whether_it_is_attained() {
    for (seed, representation) in (0..600).flat_map(|seed| BOTH.map(|r| (seed, r))) {
        let mut source = Source::new(seed, AXES);
        let (zone, constraints) = source.zone(representation);
        let weights = source.vector();
        // Whether some point lies below a value, confirmed by evaluation where there is one.
        let dips = |value: &Number, relation| {
            let cut = LinearConstraint::comparing(&weights.negated(), &-value, relation);
            let point = zone.keep([&cut]).map(|part| part.sample(&dims(AXES)));
            point.inspect(|p| assert!(holds(&constraints, p) && cut.holds_at(p))).is_some()
        };
        let least = zone.minimum(&weights);
        let Some(value) = least.value() else {
            assert!(dips(&Number::from(i64::MIN), Relation::Positive), "seed {seed}");
            continue;
        };
        assert!(!dips(value, Relation::Positive), "seed {seed}");
        assert_eq!(dips(value, Relation::NonNegative), least.is_attained(), "seed {seed}");
        assert!(dips(&(value + &Number::new(Int::ONE, 1000.into())), Relation::Positive));
    }
}

#[test]
fn the_two_parts_of_a_split_zone_merge_back() {
    for (seed, representation) in (0..600).flat_map(|seed| BOTH.map(|r| (seed, r))) {
        let mut source = Source::new(seed, AXES);
        let (zone, _) = source.zone(representation);
        let side = source.constraint().closed().halves().swap_remove(0);
        if let (Some(a), Some(b)) =
            (zone.keep([&side]), zone.keep([&side.flipped(Relation::NonNegative)]))
        {
            assert!(a.merged(&b).is_some_and(|merged| merged == zone), "seed {seed}");
        }
    }
}

#[test]
fn a_merged_zone_is_the_union_and_no_closed_convex_union_is_missed() {
    let mut merges = 0;
    for seed in 0..1500 {
        let mut source = Source::new(seed * 6, 2 + seed as usize % 3);
        // Two cuts of one zone have a convex union far more often than two random zones.
        let (zone, _) = source.zone(BOTH[0]);
        let cuts =
            [(); 2].map(|()| (0..1 + seed % 2).map(|_| source.constraint()).collect::<Vec<_>>());
        let [Some(a), Some(b)] = cuts.map(|constraints| zone.keep(&constraints)) else { continue };
        if let Some(merged) = a.merged(&b) {
            merges += 1;
            assert!(merged.includes(&a) && merged.includes(&b), "seed {seed}");
            assert!(merged.is_covered_by([&a, &b]), "seed {seed}");
            assert_minimal(&merged);
        }
        let [dual, constraints] = BOTH.map(|representation| {
            let closed = |zone: &Zone| {
                Zone::universe(&dims(source.axes), representation)
                    .intersection(&zone.closure())
                    .unwrap()
            };
            closed(&a).merged(&closed(&b))
        });
        assert!(dual == constraints, "seed {seed}");
    }
    assert!(merges > 300, "only {merges} merges");
}

#[test]
fn an_insertion_among_the_kin_is_like_any_other() {
    let techniques = [Subsumption::Equality, Subsumption::Inclusion, Subsumption::Merging];
    for (seed, representation) in (0..30).flat_map(|seed| BOTH.map(|r| (seed, r))) {
        let mut source = Source::new(seed * 6, 2);
        let subsumption = techniques[seed as usize % 3];
        let [mut plain, mut previewed] = [(); 2].map(|()| Antichain::new(&dims(2)));
        assert_eq!(plain.dims(), dims(2));
        for tag in 0..20 {
            let (zone, _) = source.zone(representation);
            let expected = plain.insert(zone.clone(), tag, subsumption, |_, _| {});
            let candidates: Option<Vec<i32>> = previewed
                .candidates(&zone, subsumption)
                .map(|candidates| candidates.into_iter().copied().collect());
            let found = candidates.map(|candidates| {
                previewed.insert_among(
                    zone,
                    tag,
                    subsumption,
                    |old| candidates.contains(old),
                    |_, _| {},
                )
            });
            match expected {
                Insertion::Covered(_) => {
                    assert!(matches!(found, None | Some(Insertion::Covered(_))), "seed {seed}")
                }
                _ => assert_eq!(found, Some(expected), "seed {seed}"),
            }
            assert!(plain.entries() == previewed.entries(), "seed {seed}");
        }
    }
}

#[test]
fn set_operations_on_regions_agree_with_logic() {
    for seed in 0..400 {
        let mut source = Source::new(seed, 2 + seed as usize % 2);
        let ((a, a_constraints), (b, b_constraints)) = (source.region(), source.region());
        let (union, both, only_a) = (a.union(&b), a.intersection(&b), a.difference(&b));
        for point in (0..60).map(|_| source.point()) {
            let [in_a, in_b] =
                [&a_constraints, &b_constraints].map(|all| all.iter().any(|r| holds(r, &point)));
            assert_eq!(a.contains(&point), in_a, "seed {seed}");
            assert_eq!(union.contains(&point), in_a || in_b, "seed {seed}");
            assert_eq!(both.contains(&point), in_a && in_b, "seed {seed}");
            assert_eq!(only_a.contains(&point), in_a && !in_b, "seed {seed}");
        }
        assert!(only_a.union(&both) == a, "seed {seed}");
        assert_eq!(b.includes(&a), only_a.is_empty(), "seed {seed}");
    }
}

#[test]
fn a_zone_leaves_the_double_description_only_while_its_numbers_are_too_large() {
    let at_least = |value: i64| {
        LinearConstraint::comparing(
            &Vector::unit(Dim::new(0)),
            &value.into(),
            Relation::NonNegative,
        )
    };
    let is_dual = |zone: &Zone| zone.test_cost() == 1;
    assert!(is_dual(&Zone::of_constraints(&dims(1), &[at_least((1 << 50) - 1)]).unwrap()));
    let large = Zone::of_constraints(&dims(1), &[at_least(1 << 50)]).unwrap();
    assert!(!is_dual(&large));
    assert!(is_dual(&large.scaled(&Number::new(Int::ONE, 1024.into()))));
}

#[test]
fn a_box_with_too_many_vertices_is_still_exact() {
    let axes = dims(24);
    let sides = axes.iter().flat_map(|&dim| {
        let axis = Vector::unit(dim);
        [
            LinearConstraint::comparing(&axis, &Number::ZERO, Relation::Positive),
            LinearConstraint::comparing(&axis.negated(), &Number::from(-1), Relation::NonNegative),
        ]
    });
    let cube = Zone::of_constraints(&axes, &sides.collect::<Vec<_>>()).unwrap();
    let sum: Vector = axes.iter().map(|&dim| (dim, Int::ONE)).collect();
    assert_eq!(cube.minimum(&sum), Infimum::Approached(Number::ZERO));
    assert_eq!(cube.minimum(&sum.negated()), Infimum::Attained(Number::from(-24)));
    assert_eq!(cube.project(|dim| dim.index() < 2).constraints().len(), 4);
}

#[test]
fn hundreds_of_constraints_are_thinned_to_those_that_matter() {
    // The tangents of a parabola, each also shifted down so that it is redundant.
    let tangent = |at: i64, drop: i64| {
        let weights = [(Dim::new(0), Int::from(-2 * at)), (Dim::new(1), Int::ONE)];
        LinearConstraint::of_integers(
            weights.into_iter().collect(),
            (at * at + drop).into(),
            Relation::NonNegative,
        )
    };
    let constraints: Vec<_> =
        (-40..40).flat_map(|at| (0..4).map(move |drop| tangent(at, drop))).collect();
    let mut kept = Zone::of_constraints(&dims(2), &constraints).unwrap().constraints().into_owned();
    kept.sort_by_key(|constraint| {
        constraint.weights().get(Dim::new(0)).map_or(Int::ZERO, |slope| -slope)
    });
    assert_eq!(kept, (-40..40).map(|at| tangent(at, 0)).collect::<Vec<_>>());
}

#[test]
fn a_long_list_finds_every_covering_zone() {
    let axis = dims(1);
    let interval = |low: i64, high: i64| {
        let unit = Vector::unit(axis[0]);
        let low = LinearConstraint::comparing(&unit, &low.into(), Relation::NonNegative);
        let high =
            LinearConstraint::comparing(&unit.negated(), &(-high).into(), Relation::NonNegative);
        Zone::of_constraints(&axis, &[low, high]).unwrap()
    };
    let mut region = Region::of(1, (0..600).map(|i| interval(4 * i, 4 * i + 2)));
    assert_eq!(region.pieces().len(), 600);
    assert!(region.insert(interval(401, 1999)));
    assert_eq!(region.pieces().len(), 201);
    for i in 0..600 {
        assert!(!region.insert(interval(4 * i, 4 * i + 1)));
        assert_eq!(region.covers(&interval(4 * i, 4 * i + 3)), (100..500).contains(&i));
    }
}

#[test]
fn a_widened_zone_holds_both_and_keeps_the_landmarks_that_do() {
    for seed in 0..300 {
        let mut source = Source::new(seed, 3);
        let [(a, _), (b, _)] = [(); 2].map(|()| source.zone(Representation::Adaptive));
        let landmark = [LinearConstraint::at_most(&Vector::unit(Dim::new(0)), &2.into())];
        let wide = a.widened(&b, landmark.iter());
        assert!(wide.includes(&a) && wide.includes(&b), "seed {seed}");
        assert_eq!(wide.satisfies(&landmark), a.satisfies(&landmark) && b.satisfies(&landmark));
    }
}
