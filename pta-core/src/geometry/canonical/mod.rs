//! Forms that depend on a set alone, and not on the steps that led to it.
//!
//! A union is cut into its connected parts. Each is covered anew, flat by flat from the widest
//! down, with convex pieces that are as large as the set allows; then those that the others
//! cover are dropped.

mod convex;
mod effort;
mod shape;
mod slice;

pub use convex::{faces_up, piece_order};

use self::convex::Flat;
use self::effort::{Afforded, Effort};
use self::shape::Shape;
use self::slice::Slice;
use super::{Antichain, Dim, LinearConstraint, Region, Relation, Zone};
use crate::sorting;

/// A union of more pieces than this is only sorted.
const MAX_PIECES: usize = 1_000;
/// The work that one union may take, in units of [`Zone::test_cost`].
const EFFORT: usize = 2_000_000;

impl Region {
    /// The sorted pieces by which the set is shown, each as its canonical constraints. They depend
    /// on the set alone, but for connected parts that are too intricate and stay as they are.
    pub fn canonical_pieces(&self) -> Vec<Vec<LinearConstraint>> {
        let tidy = (2..=MAX_PIECES).contains(&self.pieces().len());
        let mut pieces: Vec<_> = match tidy.then(|| self.tidied(&mut Effort(EFFORT))) {
            Some(Ok(pieces)) => {
                pieces.iter().map(|piece| piece.zone.canonical_constraints()).collect()
            }
            _ => self.map_pieces(Zone::canonical_constraints),
        };
        sorting::sort_by(&mut pieces, |a, b| piece_order(a, b));
        pieces.dedup();
        pieces
    }

    fn tidied(&self, effort: &mut Effort) -> Afforded<Vec<Shape>> {
        let pieces = self.pieces().cloned().map(Shape::new).collect();
        let mut parts = connected_parts(self.dims(), pieces, effort)?;
        // The small parts are served before a large one can use the effort up.
        sorting::sort_by_key(&mut parts, Vec::len);
        let tidied = |part: Vec<Shape>| match part.len() {
            1 => part,
            _ => covered_anew(&part, effort).unwrap_or(part),
        };
        Ok(parts.into_iter().flat_map(tidied).collect())
    }
}

/// Two pieces are connected if one meets the closure of the other.
fn connected_parts(
    dims: &[Dim],
    pieces: Vec<Shape>,
    effort: &mut Effort,
) -> Afforded<Vec<Vec<Shape>>> {
    let closed =
        |piece: &Shape| piece.constraints.iter().map(LinearConstraint::closed).collect::<Vec<_>>();
    let closures: Vec<_> = pieces.iter().map(closed).collect();
    let mut part_of: Vec<usize> = (0..pieces.len()).collect();
    let mut earlier: Antichain<usize> = Antichain::new(dims);
    for (index, piece) in pieces.iter().enumerate() {
        for (zone, other) in earlier.near(&piece.zone) {
            let (own, theirs) = (part_of[index], part_of[*other]);
            if own != theirs
                && (effort.meets(zone, &closures[index])?
                    || effort.meets(&piece.zone, &closures[*other])?)
            {
                part_of.iter_mut().filter(|part| **part == own).for_each(|part| *part = theirs);
            }
        }
        earlier.push(piece.zone.clone(), index);
    }
    let mut parts: Vec<Vec<Shape>> = pieces.iter().map(|_| Vec::new()).collect();
    pieces.into_iter().zip(part_of).for_each(|(piece, part)| parts[part].push(piece));
    parts.retain(|part| !part.is_empty());
    Ok(parts)
}

fn covered_anew(given: &[Shape], effort: &mut Effort) -> Afforded<Vec<Shape>> {
    let with_flat = |zone: Zone| (Flat::around(&zone), zone);
    let mut uncovered: Vec<_> = given.iter().map(|piece| with_flat(piece.zone.clone())).collect();
    let fewest_equalities = given.iter().map(Shape::equalities).min().unwrap_or(0);
    let mut chosen: Vec<Shape> = Vec::new();
    while let Some(flat) = Flat::widest(uncovered.iter().map(|(flat, _)| flat)).cloned() {
        let mut gaps = Vec::new();
        for (_, zone) in uncovered.iter().filter(|(around, _)| *around == flat) {
            gaps.push(Shape::new(zone.clone()).interior(effort)?);
        }
        let before = chosen.len();
        for piece in Slice::new(&flat, given, effort)?.cover(gaps, effort)? {
            let is_thin = flat.constraints().len() > fewest_equalities;
            chosen.push(if is_thin { thickened(piece, given, effort)? } else { piece });
        }
        for (flat, zone) in std::mem::take(&mut uncovered) {
            if effort.misses_all(&zone, &chosen[before..])? {
                uncovered.push((flat, zone));
            } else {
                let rest = effort.remainder(&zone, &chosen[before..], usize::MAX)?;
                uncovered.extend(rest.into_iter().map(with_flat));
            }
        }
    }
    for index in (0..chosen.len()).rev() {
        let others = chosen[..index].iter().chain(&chosen[index + 1..]);
        if effort.is_covered(&chosen[index].zone, others)? {
            chosen.remove(index);
        }
    }
    Ok(chosen)
}

/// The piece without each equality that it does not need to stay within `given`.
fn thickened(piece: Shape, given: &[Shape], effort: &mut Effort) -> Afforded<Shape> {
    let (mut constraints, mut zone) = (piece.zone.canonical_constraints(), piece.zone);
    for index in (0..constraints.len()).rev() {
        if constraints[index].relation() == Relation::Zero {
            let fewer = [&constraints[..index], &constraints[index + 1..]].concat();
            let thicker = effort.zone(&zone, &fewer)?;
            if effort.is_covered(&thicker, given)? {
                (constraints, zone) = (fewer, thicker);
            }
        }
    }
    Ok(Shape::new(zone))
}

#[cfg(test)]
mod tests;
