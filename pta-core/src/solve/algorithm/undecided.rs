//! What a stopped search leaves open. The user is waiting for the report, so the effort is
//! bounded, and beyond it more valuations are called undecided than need be.

use crate::explore::Search;
use crate::geometry::{Infimum, LinearConstraint, Region, Relation, Vector, Zone};

/// The units of work that one difference of sets may take.
pub(super) const MAX_CUTS: usize = 20_000;
/// How many waiting zones are projected exactly, and to how many pieces.
const MAX_PROJECTIONS: usize = 5_000;
const MAX_PIECES: usize = 64;
/// Merging compares zones in pairs, so more than these are left as they are.
const MAX_MERGED: usize = 4 * MAX_PIECES;
/// Each hole takes several cuts, so no more than these could be cut out of one piece.
const MAX_HOLES: usize = MAX_CUTS / 10;

/// The true answer holds all of `proven`, and nothing beyond that and `undecided`.
pub(in crate::solve) struct Partial {
    pub proven: Region,
    pub undecided: Region,
}

impl Partial {
    /// For sets whose last axis is a time: keeps only the valuations whose time is settled. Any
    /// other becomes undecided at all times.
    pub fn by_valuation(self) -> Partial {
        let (dims, axes) = (self.proven.dims(), self.proven.dims().len());
        let is_param = |dim| dim != dims[axes - 1];
        let mut undecided = self.undecided.project(is_param);
        let holes: Vec<_> =
            undecided.pieces().map(|piece| piece.constraints().into_owned()).collect();
        let mut cuts = 0..MAX_CUTS;
        let mut settled = Vec::new();
        for piece in self.proven.pieces() {
            settled.extend(piece.remainder(&holes).zip(&mut cuts).flat_map(|(part, _)| part));
        }
        if cuts.is_empty() {
            settled.clear();
            undecided.extend(self.proven.pieces().map(|piece| piece.project(is_param)));
        }
        Partial { proven: Region::of(axes, settled), undecided }
    }
}

/// A set on the first `axes` that holds all that the unexplored states can add to the answer, and
/// the projections of `further` zones.
pub(super) fn unexplored(search: &Search, axes: usize, further: Vec<Zone>) -> Region {
    let mut open = Region::empty(axes);
    let mut pieces = Vec::<Vec<LinearConstraint>>::new();
    let mut projections = 0;
    let plain = search.pending_targets().chain(&further).map(|zone| (zone, None));
    let mut zones = plain.chain(search.unexplored().map(|state| (&state.zone, Some(state))));
    while projections < MAX_PROJECTIONS && pieces.len() < MAX_PIECES {
        let Some((zone, state)) = zones.next() else { return open };
        if pieces.iter().any(|piece| zone.probe(piece) && zone.satisfies(piece)) {
            continue;
        }
        projections += 1;
        let projection = state.map_or(Some(zone.clone()), |state| search.prospects(state));
        let projection = projection.map(|projection| projection.project(|dim| dim.index() < axes));
        if projection.is_some_and(|projection| open.insert(projection)) {
            pieces = open.pieces().map(|piece| piece.constraints().into_owned()).collect();
        }
    }
    // One zone around them all: a box, and those facets of the first piece that hold on all.
    let mut sides: Vec<LinearConstraint> =
        pieces.iter().take(1).flatten().flat_map(LinearConstraint::halves).collect();
    let ups = open.dims().iter().map(|&dim| Vector::unit(dim));
    let mut walls: Vec<_> = ups.flat_map(|up| [(up.negated(), None), (up, None)]).collect();
    for zone in open.pieces().chain(zones.map(|(zone, _)| -> &Zone { zone })) {
        sides.retain(|side| zone.satisfies(std::slice::from_ref(side)));
        for (direction, least) in
            walls.iter_mut().filter(|(_, least)| *least != Some(Infimum::Unbounded))
        {
            *least = least.take().into_iter().chain([zone.minimum(direction)]).min();
        }
    }
    sides.extend(walls.iter().filter_map(|(direction, least)| {
        let least = least.as_ref()?;
        let relation = if least.is_attained() { Relation::NonNegative } else { Relation::Positive };
        Some(LinearConstraint::comparing(direction, least.value()?, relation))
    }));
    Region::of(axes, Zone::of_constraints(open.dims(), &sides))
}

/// A set between `whole` less `part`, and `whole`.
pub(super) fn less(whole: &Region, part: &Region) -> Region {
    let mut cuts = 0;
    let mut rest = Vec::new();
    for piece in whole.pieces() {
        if cuts >= MAX_CUTS {
            rest.extend([piece.clone()]);
            continue;
        }
        let holes: Vec<_> =
            part.pieces_near(piece).take(MAX_HOLES).map(Zone::constraints).collect();
        let outside = piece.remainder(&holes).map(|outside| {
            cuts += 1;
            (cuts < MAX_CUTS).then_some(outside)
        });
        match outside.collect::<Option<Vec<_>>>() {
            Some(outside) => rest.extend(outside.into_iter().flatten()),
            None => rest.extend([piece.clone()]),
        }
    }
    gathered(whole.dims().len(), rest)
}

/// The union of zones, merged only if they are few.
pub(super) fn gathered(axes: usize, zones: Vec<Zone>) -> Region {
    if zones.len() <= MAX_MERGED { Region::of(axes, zones) } else { Region::unreduced(axes, zones) }
}
