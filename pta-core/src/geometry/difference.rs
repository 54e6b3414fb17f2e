//! What is left of a zone outside some others.

use std::slice::from_ref;

use super::{LinearConstraint, Relation, Zone};

/// Sifting this many holes costs about as much as cutting one out.
const HOLES_PER_UNIT: usize = 8;

impl Zone {
    /// Disjoint zones that hold the points outside all of `holes`.
    pub fn without<'a>(&self, holes: impl IntoIterator<Item = &'a Zone>) -> Vec<Zone> {
        let holes: Vec<_> = holes.into_iter().map(Zone::constraints).collect();
        self.remainder(&holes).flatten().collect()
    }

    /// Whether every point lies in one of `pieces`.
    pub fn is_covered_by<'a>(&self, pieces: impl IntoIterator<Item = &'a Zone>) -> bool {
        let pieces: Vec<_> = pieces.into_iter().map(Zone::constraints).collect();
        self.remainder(&pieces).flatten().next().is_none()
    }

    /// The points outside all of `holes`, each given by its constraints. An item is one unit of
    /// work, with the zone that it found, if any; so a caller can give up after a number of them.
    pub fn remainder<'a, H: AsRef<[LinearConstraint]>>(
        &self,
        holes: &'a [H],
    ) -> impl Iterator<Item = Option<Zone>> + use<'a, H> {
        let mut pending = vec![(self.clone(), holes.iter().map(H::as_ref).collect::<Vec<_>>())];
        let cuts = std::iter::from_fn(move || {
            let (zone, holes) = pending.pop()?;
            let sifting = std::iter::repeat_n(None, holes.len() / HOLES_PER_UNIT);
            Some(sifting.chain([zone.carve(holes, &mut pending)]))
        });
        cuts.flatten()
    }

    /// Takes one hole out, and lists the parts around it with the holes that may meet them. Gives
    /// the zone back if no hole meets it.
    fn carve<'a>(
        self,
        mut holes: Vec<&'a [LinearConstraint]>,
        parts: &mut Vec<(Zone, Vec<&'a [LinearConstraint]>)>,
    ) -> Option<Zone> {
        let central: Vec<_> = (0..holes.len()).filter(|&index| self.probe(holes[index])).collect();
        if central.iter().any(|&index| self.satisfies(holes[index])) {
            return None;
        }
        // A hole around the centre is likely to take the most. Failing that, one from the middle
        // of the list is likely to halve it.
        let mut central = central.first().copied();
        let hole = loop {
            if holes.is_empty() {
                return Some(self);
            }
            let hole = holes.remove(central.take().unwrap_or(holes.len() / 2));
            if self.keep(hole).is_some() {
                break hole;
            }
        };
        let mut inside = self;
        for half in hole.iter().flat_map(LinearConstraint::halves) {
            if inside.satisfies(from_ref(&half)) {
                continue;
            }
            if let Some(outside) = inside.keep([&half.complement()]) {
                let near = holes
                    .iter()
                    .copied()
                    .filter(|hole| !outside.is_plainly_outside(hole))
                    .collect();
                parts.push((outside, near));
            }
            inside = inside.keep([&half]).expect("the hole meets the zone");
            if holes.len() > HOLES_PER_UNIT {
                holes.retain(|hole| !inside.is_plainly_outside(hole));
            }
        }
        None
    }

    /// Whether one of `constraints` fails on the whole zone.
    pub(super) fn is_plainly_outside(&self, constraints: &[LinearConstraint]) -> bool {
        let is_beyond = |half: &LinearConstraint| self.satisfies(&[half.complement()]);
        constraints.iter().filter(|constraint| !self.probe(from_ref(constraint))).any(
            |constraint| match constraint.relation() {
                Relation::Zero => constraint.halves().iter().any(is_beyond),
                _ => is_beyond(constraint),
            },
        )
    }
}
