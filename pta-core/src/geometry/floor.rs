//! The lower envelope of a set that is closed upward along its last axis.

use std::borrow::Cow;

use super::{Antichain, Dim, Infimum, LinearConstraint, Operation, Region, Relation, Vector, Zone};
use crate::number::{Int, Number};
use crate::sorting;

/// A convex part of the other axes over which the least value on the last axis is linear.
#[derive(Clone, Debug, PartialEq)]
pub struct Floor {
    /// The part, as canonical constraints without the last axis.
    pub domain: Vec<LinearConstraint>,
    /// The equality that gives the last axis.
    pub height: LinearConstraint,
    /// Whether the set holds the floor itself, or only what lies above it.
    pub attained: bool,
    /// The points of the floor.
    pub zone: Zone,
}

impl Region {
    /// Floors with disjoint domains, which together make the projection of the set. It must be
    /// closed upward along the last axis, and bounded below there over each point of the others.
    ///
    /// They come from the canonical pieces of the envelope's graph, and are as stable as those.
    pub fn floors(&self) -> Vec<Floor> {
        let up = self.dims()[self.dims().len() - 1];
        let given: Vec<Zone> = self.pieces().cloned().collect();
        let open: Vec<Zone> = given.iter().map(|piece| without_ceiling(piece, up)).collect();
        let exact = self.levels(&open).expect("no piece has a ceiling");
        if given.iter().zip(&open).all(|(given, open)| given.includes(open)) {
            return exact;
        }
        // The ceilings can join floors into larger pieces, and users keep those in their snapshots.
        self.levels(&given).filter(|joined| self.are_alike(joined, &exact)).unwrap_or(exact)
    }

    /// The parts of the pieces' bounds on the last axis that lie inside no piece. Those are the
    /// floors if no piece has a ceiling.
    fn levels(&self, pieces: &[Zone]) -> Option<Vec<Floor>> {
        let (axes, up) = (self.dims().len(), self.dims()[self.dims().len() - 1]);
        let above = pieces.iter().map(|piece| with_bounds(piece, up, Relation::Positive));
        let above = Region::unreduced(axes, above.collect::<Option<Vec<_>>>()?);
        let (mut held, mut lacking) = (Region::empty(axes), Region::empty(axes));
        for piece in pieces {
            let with_floor = with_bounds(piece, up, Relation::NonNegative)?;
            for constraint in piece
                .constraints()
                .iter()
                .filter(|constraint| constraint.weights().get(up).is_some())
            {
                let level = constraint.with_relation(Relation::Zero);
                if let Some(floor) = piece.keep([&level]) {
                    held.extend(floor.without(above.pieces_near(&floor)));
                }
                if let Some(floor) =
                    with_floor.keep([&level]).filter(|floor| !piece.includes(floor))
                {
                    lacking.extend(floor.without(self.pieces_near(&floor)));
                }
            }
        }
        let mut floors = disjoint(&held, up, true);
        floors.extend(disjoint(&lacking, up, false));
        Some(floors)
    }

    /// Whether some floors are disjoint, and give the same function as the `exact` ones.
    fn are_alike(&self, floors: &[Floor], exact: &[Floor]) -> bool {
        let graph = |floors: &[Floor], attained| {
            let own = floors.iter().filter(|floor| floor.attained == attained);
            Region::unreduced(self.dims().len(), own.map(|floor| floor.zone.clone()))
        };
        let is_apart = |(index, floor): (usize, &Floor)| {
            floors[..index].iter().all(|earlier| earlier.zone.intersection(&floor.zone).is_none())
        };
        [true, false].into_iter().all(|attained| graph(floors, attained) == graph(exact, attained))
            && floors.iter().enumerate().all(is_apart)
    }
}

/// A piece with all the points above it. Only the union is closed upward: one piece may end where
/// another begins.
fn without_ceiling(piece: &Zone, up: Dim) -> Zone {
    piece.apply(&[Operation::Sweep(Cow::Owned(Vector::unit(up)))]).expect("a sweep loses no point")
}

/// The piece over the same projection, with each bound on `up` under `relation`.
fn with_bounds(piece: &Zone, up: Dim, relation: Relation) -> Option<Zone> {
    let constraints = piece.constraints();
    let bounds = constraints.iter().filter(|constraint| constraint.weights().get(up).is_some());
    let bounds: Vec<_> = bounds.map(|constraint| constraint.with_relation(relation)).collect();
    piece.project(|dim| dim != up).keep(&bounds)
}

/// The pieces of a function's graph, with each overlap left to the wider or earlier piece.
fn disjoint(graph: &Region, up: Dim, attained: bool) -> Vec<Floor> {
    let mut pieces = graph.canonical_pieces();
    sorting::sort_by_key(&mut pieces, |constraints| {
        LinearConstraint::count_equalities(constraints)
    });
    let mut earlier: Antichain<Vec<LinearConstraint>> = Antichain::new(graph.dims());
    let mut floors = Vec::new();
    for constraints in pieces {
        let zone = Zone::of_constraints(graph.dims(), &constraints).expect("a piece is not empty");
        let holes: Vec<_> = earlier.near(&zone).into_iter().map(|(_, domain)| domain).collect();
        let rest = Region::of(graph.dims().len(), zone.remainder(&holes).flatten());
        floors.extend(rest.pieces().map(|part| Floor::new(part, up, attained)));
        earlier.push(
            zone,
            constraints
                .into_iter()
                .filter(|constraint| constraint.weights().get(up).is_none())
                .collect(),
        );
    }
    floors
}

impl Floor {
    fn new(zone: &Zone, up: Dim, attained: bool) -> Floor {
        let mut domain = zone.canonical_constraints();
        // In reduced form the last axis stands in one constraint only.
        let height = domain.iter().position(|constraint| constraint.weights().get(up).is_some());
        let height = domain.remove(height.expect("a floor has one height over each point"));
        Floor { domain, height, attained, zone: zone.clone() }
    }

    /// The height over a point of the other axes, whether or not it lies in the domain.
    pub fn height_at(&self, point: &[Number]) -> Number {
        let (slopes, offset) = self.slopes();
        slopes.iter().map(|(dim, slope)| slope * &point[dim.index()]).sum::<Number>() + offset
    }

    /// The height as the weights of the other axes, and a constant.
    pub fn slopes(&self) -> (Vec<(Dim, Number)>, Number) {
        let entries = self.height.weights().entries();
        let ((_, own), others) = entries.split_last().expect("the height has its axis");
        let solved = |value: &Int| Number::new(-value, own.clone());
        let slopes = others.iter().map(|(dim, weight)| (*dim, solved(weight)));
        (slopes.collect(), solved(self.height.constant()))
    }

    /// The least height over the domain, attained only if the set holds it.
    pub fn lowest(&self) -> Infimum {
        let up = self.height.weights().dims().last().expect("the height has its axis");
        match self.zone.minimum(&Vector::unit(up)) {
            Infimum::Attained(height) if !self.attained => Infimum::Approached(height),
            lowest => lowest,
        }
    }
}
