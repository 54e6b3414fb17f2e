//! A set within one flat, and the largest convex pieces that fill it there.
//!
//! The *walls* of the slice are the half-spaces on whose border it really ends. Unlike the rows
//! of the pieces that it was given in, they depend on the set alone, and so does every choice
//! that is made from them in a fixed order. "Open" means open within the flat.

use super::convex::{Flat, leaving_out, row_order};
use super::effort::{Afforded, Effort};
use super::shape::Shape;
use crate::geometry::{Relation, Row, Zone};
use crate::sorting;

pub(super) struct Slice<'a> {
    flat: &'a Flat,
    /// The given pieces, cut to the flat.
    parts: Vec<Shape>,
    /// The open part of the flat within the walls that hold on all of the slice's interior.
    hull: Zone,
    /// The other walls, sorted.
    walls: Vec<Wall>,
}

struct Wall {
    /// Strict, and positive on the side of the set.
    row: Row,
    /// The stretches of its border at which the set ends.
    patches: Vec<Zone>,
}

impl Wall {
    fn cuts_through(&self, open: &[Row], effort: &mut Effort) -> Afforded<bool> {
        for patch in &self.patches {
            if effort.meets(patch, open)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A part with the dimension of the flat.
struct Solid<'a> {
    part: &'a Shape,
    interior: Zone,
    /// Strict and reduced; once the hull is known, without its own.
    facets: Vec<Row>,
}

impl<'a> Slice<'a> {
    /// The union of `pieces` within a flat, in which it must have an interior.
    pub fn new(flat: &'a Flat, pieces: &[Shape], effort: &mut Effort) -> Afforded<Slice<'a>> {
        let mut parts = Vec::new();
        for piece in pieces {
            parts.extend(effort.keep(&piece.zone, flat.rows())?.map(Shape::new));
        }
        let mut solids = Vec::new();
        for part in parts.iter().filter(|part| part.equalities() == flat.rows().len()) {
            let interior = part.interior(effort)?;
            solids.push(Solid { part, facets: flat.sides(&interior), interior });
        }
        let mut rows: Vec<Row> = solids.iter().flat_map(|solid| solid.facets.clone()).collect();
        sorting::sort_by(&mut rows, row_order);
        rows.dedup();

        let (mut outer, mut inner) = (flat.rows().to_vec(), Vec::new());
        for row in rows {
            let mut beyond = Vec::new();
            for (index, solid) in solids.iter().enumerate() {
                if !effort.satisfies(&solid.interior, &row)? {
                    beyond.push(index);
                }
            }
            if beyond.is_empty() { outer.push(row) } else { inner.push((row, beyond)) }
        }
        solids.iter_mut().for_each(|solid| solid.facets.retain(|row| !outer.contains(row)));
        let hull = effort.zone(&parts[0].zone, &outer)?;

        let mut walls = Vec::new();
        for (row, beyond) in inner {
            let mut patches = Vec::new();
            for solid in solids.iter().filter(|solid| solid.facets.contains(&row)) {
                let facet = solid.facet(&row, &hull, effort)?;
                if effort.satisfies(&solid.part.zone, &row)? {
                    patches.extend(slits(&facet, &row, flat, &parts, effort)?);
                }
                let beyond = beyond.iter().map(|&index| &solids[index]);
                patches.extend(ends(facet, &row, beyond, effort)?);
            }
            if !patches.is_empty() {
                walls.push(Wall { row, patches });
            }
        }
        Ok(Slice { flat, parts, hull, walls })
    }

    /// Convex subsets of the slice that cover the open `gaps`, but for slivers of less dimension.
    pub fn cover(&self, mut gaps: Vec<Zone>, effort: &mut Effort) -> Afforded<Vec<Shape>> {
        let mut pieces = Vec::new();
        while !gaps.is_empty() {
            let around = self.walls_around_first_cell(&gaps, effort)?;
            let (open, rows) = self.grow(&around, effort)?;
            gaps = effort.carve(gaps, &rows)?;
            self.close(open, &mut pieces, effort)?;
        }
        Ok(pieces)
    }

    /// Of the cells into which the walls cut `gaps`, the first is the one that lies beyond the
    /// earliest walls: an outlying one, which few convex pieces can hold.
    fn walls_around_first_cell(&self, gaps: &[Zone], effort: &mut Effort) -> Afforded<Vec<&Wall>> {
        let (mut cell, mut around) = (gaps.to_vec(), Vec::new());
        for wall in &self.walls {
            let outside = [wall.row.flipped(Relation::Positive)];
            let mut beyond = Vec::new();
            for part in &cell {
                beyond.extend(effort.keep(part, &outside)?);
            }
            if beyond.is_empty() {
                around.push(wall);
            } else {
                cell = beyond;
            }
        }
        Ok(around)
    }

    /// A large open convex subset that holds the cell with these walls `around` it. A straight
    /// way out of the set first crosses a patch of one of them, so it is enough to avoid those.
    /// With it come the rows that cut it out of the hull.
    fn grow(&self, around: &[&Wall], effort: &mut Effort) -> Afforded<(Zone, Vec<Row>)> {
        let mut rows = Vec::new();
        for wall in around {
            if wall.cuts_through(&rows, effort)? {
                rows.push(wall.row.clone());
            }
        }
        let mut open = effort.part(&self.hull, &rows)?;
        // A later wall may have hidden the patch for which an earlier one was taken.
        let mut next = 0;
        'rows: while next < rows.len() {
            let mut wider = rows.clone();
            let dropped = wider.remove(next);
            next += 1;
            let own = around.iter().filter(|wall| wall.row == dropped);
            for wall in own.chain(around.iter().filter(|wall| !rows.contains(&wall.row))) {
                if wall.cuts_through(&wider, effort)? {
                    if wall.row == dropped || !effort.satisfies(&open, &wall.row)? {
                        continue 'rows;
                    }
                    wider.push(wall.row.clone());
                }
            }
            (open, rows, next) = (effort.part(&self.hull, &wider)?, wider, next - 1);
        }
        Ok((open, rows))
    }

    /// Adds to `open` each face that lies wholly in the set. Where the set lacks a line or a
    /// point inside it, it is split there first.
    fn close(&self, open: Zone, pieces: &mut Vec<Shape>, effort: &mut Effort) -> Afforded<()> {
        let mut pending = vec![open];
        while let Some(open) = pending.pop() {
            let facets: Vec<Row> = self.flat.sides(&open).iter().map(Row::closed).collect();
            let closure = effort.zone(&open, &[self.flat.rows(), &facets].concat())?;
            let (mut rows, mut punctures) = (Vec::new(), Vec::new());
            for missing in effort.remainder(&closure, &self.parts, usize::MAX)? {
                match leaving_out(&missing, &facets) {
                    Some(row) if rows.contains(&row) => {}
                    Some(row) => rows.push(row),
                    None => punctures.push(Flat::around(&missing)),
                }
            }
            let Some(puncture) = Flat::widest(punctures) else {
                pieces.push(Shape::new(effort.part(&closure, &rows)?));
                continue;
            };
            let mut cuts = puncture.rows().iter().map(|row| self.flat.reduce(row.clone()));
            let cut = cuts.find(|row| !row.weights().entries().is_empty());
            let cut = cut.expect("a puncture has less dimension than the flat");
            for side in [cut.with_relation(Relation::Positive), cut.flipped(Relation::Positive)] {
                pending.extend(effort.keep(&open, &[side])?);
            }
        }
        Ok(())
    }
}

impl Solid<'_> {
    /// The open facet on `row`.
    fn facet(&self, row: &Row, hull: &Zone, effort: &mut Effort) -> Afforded<Zone> {
        let others = self.facets.iter().filter(|facet| *facet != row).cloned();
        let rows: Vec<Row> =
            [row.with_relation(Relation::Zero)].into_iter().chain(others).collect();
        effort.part(hull, &rows)
    }
}

/// The stretches of a facet on `row` that border on none of the solids `beyond` it.
fn ends<'a>(
    facet: Zone,
    row: &Row,
    mut beyond: impl Iterator<Item = &'a Solid<'a>>,
    effort: &mut Effort,
) -> Afforded<Vec<Zone>> {
    let (mut ends, opposite) = (vec![facet], row.flipped(row.relation()));
    while let Some(solid) = beyond.next().filter(|_| !ends.is_empty()) {
        let sides: Vec<Row> = solid.facets.iter().filter(|it| **it != opposite).cloned().collect();
        ends = effort.carve(ends, &sides)?;
    }
    Ok(ends)
}

/// The stretches of a facet on `row` that none of the `parts` holds.
fn slits(
    facet: &Zone,
    row: &Row,
    flat: &Flat,
    parts: &[Shape],
    effort: &mut Effort,
) -> Afforded<Vec<Zone>> {
    let (mut slits, border) = (vec![facet.clone()], [row.with_relation(Relation::Zero)]);
    for part in parts {
        if slits.is_empty() || effort.rules_out(facet, &part.rows)? {
            continue;
        }
        let filled = effort.keep(&part.zone, &border)?.map(Shape::new);
        if let Some(filled) = filled.filter(|it| it.equalities() == flat.rows().len() + 1) {
            slits = effort.carve(slits, &filled.open_sides().collect::<Vec<_>>())?;
        }
    }
    Ok(slits)
}
