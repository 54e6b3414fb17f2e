//! A set within one flat, and the largest convex pieces that fill it there.
//!
//! The *walls* of the slice are the half-spaces on whose border it really ends. Unlike the
//! constraints of the pieces that it was given in, they depend on the set alone, and so does every
//! choice that is made from them in a fixed order. "Open" means open within the flat.

use super::convex::{Flat, constraint_order, leaving_out};
use super::effort::{Afforded, Effort};
use super::shape::Shape;
use crate::geometry::{LinearConstraint, Relation, Zone};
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
    constraint: LinearConstraint,
    /// The stretches of its border at which the set ends.
    patches: Vec<Zone>,
}

impl Wall {
    fn cuts_through(&self, open: &[LinearConstraint], effort: &mut Effort) -> Afforded<bool> {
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
    facets: Vec<LinearConstraint>,
}

impl<'a> Slice<'a> {
    /// The union of `pieces` within a flat, in which it must have an interior.
    pub fn new(flat: &'a Flat, pieces: &[Shape], effort: &mut Effort) -> Afforded<Slice<'a>> {
        let mut parts = Vec::new();
        for piece in pieces {
            parts.extend(effort.keep(&piece.zone, flat.constraints())?.map(Shape::new));
        }
        let mut solids = Vec::new();
        for part in parts.iter().filter(|part| part.equalities() == flat.constraints().len()) {
            let interior = part.interior(effort)?;
            solids.push(Solid { part, facets: flat.facets(&interior), interior });
        }
        let mut constraints: Vec<LinearConstraint> =
            solids.iter().flat_map(|solid| solid.facets.clone()).collect();
        sorting::sort_by(&mut constraints, constraint_order);
        constraints.dedup();

        let mut outer = flat.constraints().to_vec();
        let mut inner = Vec::new();
        for constraint in constraints {
            let mut beyond = Vec::new();
            for (index, solid) in solids.iter().enumerate() {
                if !effort.satisfies(&solid.interior, &constraint)? {
                    beyond.push(index);
                }
            }
            if beyond.is_empty() {
                outer.push(constraint)
            } else {
                inner.push((constraint, beyond))
            }
        }
        solids
            .iter_mut()
            .for_each(|solid| solid.facets.retain(|constraint| !outer.contains(constraint)));
        let hull = effort.zone(&parts[0].zone, &outer)?;

        let mut walls = Vec::new();
        for (constraint, beyond) in inner {
            let mut patches = Vec::new();
            for solid in solids.iter().filter(|solid| solid.facets.contains(&constraint)) {
                let facet = solid.facet(&constraint, &hull, effort)?;
                if effort.satisfies(&solid.part.zone, &constraint)? {
                    patches.extend(slits(&facet, &constraint, flat, &parts, effort)?);
                }
                let beyond = beyond.iter().map(|&index| &solids[index]);
                patches.extend(ends(facet, &constraint, beyond, effort)?);
            }
            if !patches.is_empty() {
                walls.push(Wall { constraint, patches });
            }
        }
        Ok(Slice { flat, parts, hull, walls })
    }

    /// Convex subsets of the slice that cover the open `gaps`, but for slivers of less dimension.
    pub fn cover(&self, mut gaps: Vec<Zone>, effort: &mut Effort) -> Afforded<Vec<Shape>> {
        let mut pieces = Vec::new();
        while !gaps.is_empty() {
            let around = self.walls_around_first_cell(&gaps, effort)?;
            let (open, constraints) = self.grow(&around, effort)?;
            gaps = effort.carve(gaps, &constraints)?;
            self.close(open, &mut pieces, effort)?;
        }
        Ok(pieces)
    }

    /// Of the cells into which the walls cut `gaps`, the first is the one that lies beyond the
    /// earliest walls: an outlying one, which few convex pieces can hold.
    fn walls_around_first_cell(&self, gaps: &[Zone], effort: &mut Effort) -> Afforded<Vec<&Wall>> {
        let mut cell = gaps.to_vec();
        let mut around = Vec::new();
        for wall in &self.walls {
            let outside = [wall.constraint.flipped(Relation::Positive)];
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
    /// With it come the constraints that cut it out of the hull.
    fn grow(
        &self,
        around: &[&Wall],
        effort: &mut Effort,
    ) -> Afforded<(Zone, Vec<LinearConstraint>)> {
        let mut constraints = Vec::new();
        for wall in around {
            if wall.cuts_through(&constraints, effort)? {
                constraints.push(wall.constraint.clone());
            }
        }
        let mut open = effort.part(&self.hull, &constraints)?;
        // A later wall may have hidden the patch for which an earlier one was taken.
        let mut next = 0;
        'constraints: while next < constraints.len() {
            let mut wider = constraints.clone();
            let dropped = wider.remove(next);
            next += 1;
            let own = around.iter().filter(|wall| wall.constraint == dropped);
            for wall in
                own.chain(around.iter().filter(|wall| !constraints.contains(&wall.constraint)))
            {
                if wall.cuts_through(&wider, effort)? {
                    if wall.constraint == dropped || !effort.satisfies(&open, &wall.constraint)? {
                        continue 'constraints;
                    }
                    wider.push(wall.constraint.clone());
                }
            }
            (open, constraints, next) = (effort.part(&self.hull, &wider)?, wider, next - 1);
        }
        Ok((open, constraints))
    }

    /// Adds to `open` each face that lies wholly in the set. Where the set lacks a line or a
    /// point inside it, it is split there first.
    fn close(&self, open: Zone, pieces: &mut Vec<Shape>, effort: &mut Effort) -> Afforded<()> {
        let mut pending = vec![open];
        while let Some(open) = pending.pop() {
            let facets: Vec<LinearConstraint> =
                self.flat.facets(&open).iter().map(LinearConstraint::closed).collect();
            let closure = effort.zone(&open, &[self.flat.constraints(), &facets].concat())?;
            let (mut constraints, mut punctures) = (Vec::new(), Vec::new());
            for missing in effort.remainder(&closure, &self.parts, usize::MAX)? {
                match leaving_out(&missing, &facets) {
                    Some(constraint) if constraints.contains(&constraint) => {}
                    Some(constraint) => constraints.push(constraint),
                    None => punctures.push(Flat::around(&missing)),
                }
            }
            let Some(puncture) = Flat::widest(punctures) else {
                pieces.push(Shape::new(effort.part(&closure, &constraints)?));
                continue;
            };
            let mut cuts = puncture
                .constraints()
                .iter()
                .map(|constraint| self.flat.reduce(constraint.clone()));
            let cut = cuts.find(|constraint| !constraint.weights().entries().is_empty());
            let cut = cut.expect("a puncture has less dimension than the flat");
            for side in [cut.with_relation(Relation::Positive), cut.flipped(Relation::Positive)] {
                pending.extend(effort.keep(&open, &[side])?);
            }
        }
        Ok(())
    }
}

impl Solid<'_> {
    /// The open facet on `constraint`.
    fn facet(
        &self,
        constraint: &LinearConstraint,
        hull: &Zone,
        effort: &mut Effort,
    ) -> Afforded<Zone> {
        let others = self.facets.iter().filter(|facet| *facet != constraint).cloned();
        let constraints: Vec<LinearConstraint> =
            [constraint.with_relation(Relation::Zero)].into_iter().chain(others).collect();
        effort.part(hull, &constraints)
    }
}

/// The stretches of a facet on `constraint` that border on none of the solids `beyond` it.
fn ends<'a>(
    facet: Zone,
    constraint: &LinearConstraint,
    mut beyond: impl Iterator<Item = &'a Solid<'a>>,
    effort: &mut Effort,
) -> Afforded<Vec<Zone>> {
    let mut ends = vec![facet];
    let opposite = constraint.flipped(constraint.relation());
    while let Some(solid) = beyond.next().filter(|_| !ends.is_empty()) {
        let sides: Vec<LinearConstraint> =
            solid.facets.iter().filter(|facet| **facet != opposite).cloned().collect();
        ends = effort.carve(ends, &sides)?;
    }
    Ok(ends)
}

/// The stretches of a facet on `constraint` that none of the `parts` holds.
fn slits(
    facet: &Zone,
    constraint: &LinearConstraint,
    flat: &Flat,
    parts: &[Shape],
    effort: &mut Effort,
) -> Afforded<Vec<Zone>> {
    let mut slits = vec![facet.clone()];
    let border = [constraint.with_relation(Relation::Zero)];
    for part in parts {
        if slits.is_empty() || effort.rules_out(facet, &part.constraints)? {
            continue;
        }
        let filled = effort.keep(&part.zone, &border)?.map(Shape::new);
        if let Some(filled) =
            filled.filter(|shape| shape.equalities() == flat.constraints().len() + 1)
        {
            slits = effort.carve(slits, &filled.open_sides().collect::<Vec<_>>())?;
        }
    }
    Ok(slits)
}
