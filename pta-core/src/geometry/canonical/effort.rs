//! Operations on zones that count their cost, so that tidying a union can be given up.

use std::slice::from_ref;

use crate::geometry::{LinearConstraint, Relation, Zone};

/// The effort is spent.
pub(super) struct Spent;

pub(super) type Afforded<T> = Result<T, Spent>;

/// How much work is left. It is counted and never timed, so equal inputs give equal results.
pub(super) struct Effort(pub usize);

/// How many tests of a constraint cost as much as one cut by it.
const CUT: usize = 4;
/// How many constraints can be held against a zone's outline for the cost of one test.
const GLANCES_PER_TEST: usize = 4;
/// The cuts that one step of a difference takes, beside one for each hole.
const CUTS_PER_STEP: usize = 4;

impl Effort {
    fn spend(&mut self, zone: &Zone, tests: usize) -> Afforded<()> {
        self.0 = self.0.checked_sub(zone.test_cost() * tests).ok_or(Spent)?;
        Ok(())
    }

    pub fn satisfies(&mut self, zone: &Zone, constraint: &LinearConstraint) -> Afforded<bool> {
        self.spend(zone, 1)?;
        Ok(zone.satisfies(from_ref(constraint)))
    }

    pub fn keep(
        &mut self,
        zone: &Zone,
        constraints: &[LinearConstraint],
    ) -> Afforded<Option<Zone>> {
        if self.rules_out(zone, constraints)? {
            return Ok(None);
        }
        self.spend(zone, CUT * (constraints.len() + 2))?;
        Ok(zone.keep(constraints))
    }

    pub fn meets(&mut self, zone: &Zone, constraints: &[LinearConstraint]) -> Afforded<bool> {
        Ok(self.keep(zone, constraints)?.is_some())
    }

    pub fn misses_all(
        &mut self,
        zone: &Zone,
        holes: &[impl AsRef<[LinearConstraint]>],
    ) -> Afforded<bool> {
        for hole in holes {
            if self.meets(zone, hole.as_ref())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether one of `constraints` fails on the whole zone.
    pub fn rules_out(&mut self, zone: &Zone, constraints: &[LinearConstraint]) -> Afforded<bool> {
        self.spend(zone, 1 + constraints.len() / GLANCES_PER_TEST)?;
        Ok(zone.is_plainly_outside(constraints))
    }

    /// The part of a zone that satisfies constraints which are known to meet it.
    pub fn part(&mut self, zone: &Zone, constraints: &[LinearConstraint]) -> Afforded<Zone> {
        self.spend(zone, CUT * (constraints.len() + 2))?;
        Ok(zone.keep(constraints).expect("the rows meet the zone"))
    }

    /// The zone of constraints that are known to have a common point, in the space of `like`.
    pub fn zone(&mut self, like: &Zone, constraints: &[LinearConstraint]) -> Afforded<Zone> {
        self.part(&like.space(), constraints)
    }

    /// Up to `wanted` disjoint zones of the points outside all of `holes`.
    pub fn remainder<H: AsRef<[LinearConstraint]>>(
        &mut self,
        zone: &Zone,
        holes: impl IntoIterator<Item = H>,
        wanted: usize,
    ) -> Afforded<Vec<Zone>> {
        let mut near = Vec::new();
        for hole in holes {
            let hole = hole.as_ref();
            if !self.rules_out(zone, hole)? {
                // Pieces share most of their constraints, and every cut would test those again.
                self.spend(zone, hole.len())?;
                let crossing =
                    hole.iter().filter(|constraint| !zone.satisfies(from_ref(constraint)));
                let crossing: Vec<LinearConstraint> = crossing.cloned().collect();
                if crossing.is_empty() {
                    return Ok(Vec::new());
                }
                near.push(crossing);
            }
        }
        let mut found = Vec::new();
        for step in zone.remainder(&near) {
            self.spend(zone, CUT * (near.len() + CUTS_PER_STEP))?;
            found.extend(step);
            if found.len() == wanted {
                break;
            }
        }
        Ok(found)
    }

    pub fn is_covered<H: AsRef<[LinearConstraint]>>(
        &mut self,
        zone: &Zone,
        holes: impl IntoIterator<Item = H>,
    ) -> Afforded<bool> {
        Ok(self.remainder(zone, holes, 1)?.is_empty())
    }

    /// Takes an open `hole` and its border out of open `parts` of the same dimension. What is
    /// left is open too, so there are no slivers to carry along.
    pub fn carve(&mut self, parts: Vec<Zone>, hole: &[LinearConstraint]) -> Afforded<Vec<Zone>> {
        let mut left = Vec::new();
        for mut part in parts {
            if !self.meets(&part, hole)? {
                left.push(part);
                continue;
            }
            for half in hole {
                if let Some(beyond) = self.keep(&part, &[half.flipped(Relation::Positive)])? {
                    left.push(beyond);
                    part = self.part(&part, from_ref(half))?;
                }
            }
        }
        Ok(left)
    }
}
