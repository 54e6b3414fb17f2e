//! Zones that are worked out only when their facets are needed.
//!
//! Projection is where facets multiply: after k delays a zone may have 2^k of them. With a hidden
//! axis for each delay, the same set is the projection of about 2k constraints. Those tell whether
//! it is empty and what its bounds are, and the last projection of a run, on the parameters, is
//! usually simple. Only a comparison needs the facets, and then the steps are taken after all.

mod elimination;
mod generators;
mod outer;

use std::ops::Range;
use std::sync::OnceLock;

use super::constraint::Way;
use super::polyhedron::{Polyhedron, drop_parallel, eliminate, to_be_paired};
use super::{Dim, LinearConstraint, Operation, Vector, Zone};
use crate::number::Number;

/// Each deferred zone holds the one before it, so a line of them must end.
const MAX_DEPTH: usize = 400;
const MAX_HIDDEN: usize = 1_000;

type Projection =
    fn(&[LinearConstraint], &[LinearConstraint], &Range<usize>) -> Option<Vec<LinearConstraint>>;
const PROJECTIONS: [Projection; 3] = [
    outer::projection::<Zone>,
    elimination::projection,
    outer::projection::<generators::Generators>,
];

#[derive(Debug)]
pub(super) struct Deferred {
    source: Zone,
    steps: Vec<Operation<'static>>,
    depth: usize,
    /// The set that the `steps` make of the source.
    explicit: OnceLock<Zone>,
    /// The set with a hidden axis for each delay, of which the zone is the projection. No equality
    /// has a hidden axis.
    lifted: Polyhedron,
    dims: Vec<Dim>,
    hidden: Range<usize>,
}

impl Deferred {
    pub fn new(source: Zone, unused: Dim) -> Deferred {
        Deferred {
            lifted: Polyhedron::of_minimal(source.constraints().into_owned()),
            dims: source.dims().into_owned(),
            hidden: unused.index()..unused.index(),
            steps: Vec::new(),
            depth: 0,
            explicit: OnceLock::new(),
            source,
        }
    }

    pub fn dims(&self) -> &[Dim] {
        &self.dims
    }

    pub fn lifted(&self) -> &Polyhedron {
        &self.lifted
    }

    pub fn is_worked_out(&self) -> bool {
        self.explicit.get().is_some()
    }

    pub fn explicit(&self) -> &Zone {
        self.explicit.get_or_init(|| {
            self.source.explicit().apply(&self.steps).expect("the lifted set is not empty")
        })
    }

    /// The set, by whichever projection does not grow too large. The first suits a projection with
    /// few vertices, the second a lifted set whose constraints combine in few ways, and the last is
    /// the first for very many axes.
    pub fn projection(&self) -> Option<Zone> {
        let is_lifted = |constraint: &LinearConstraint| {
            constraint.weights().dims().any(|dim| self.hidden.contains(&dim.index()))
        };
        let (lifted, mut given): (Vec<LinearConstraint>, Vec<LinearConstraint>) =
            self.lifted.constraints().iter().cloned().partition(is_lifted);
        let cuts =
            PROJECTIONS.iter().find_map(|projection| projection(&lifted, &given, &self.hidden))?;
        given.extend(cuts);
        Zone::of_constraints(&self.dims, &given)
    }

    pub fn has_room_for(&self, steps: &[Operation<'_>]) -> bool {
        self.depth < MAX_DEPTH
            && self.hidden.len() < MAX_HIDDEN
            && self.hidden.end + steps.len() < usize::from(u16::MAX)
    }

    /// The set after `steps`, unless it is empty. `source` is the zone that holds this one.
    pub fn apply(&self, source: Zone, steps: &[Operation<'_>]) -> Option<Deferred> {
        let mut constraints = self.lifted.constraints().to_vec();
        let mut dims = self.dims.clone();
        let mut hidden = self.hidden.clone();
        for step in steps {
            match step {
                Operation::Keep(constraint) => {
                    dims.extend(constraint.weights().dims());
                    constraints.push(LinearConstraint::clone(constraint));
                }
                Operation::Sweep(way) => {
                    constraints = swept(constraints, way, Way::Forward, &mut hidden)
                }
                Operation::Forget(dim) => {
                    dims.retain(|other| other != dim);
                    constraints = swept(constraints, &Vector::unit(*dim), Way::Both, &mut hidden);
                }
            }
        }
        dims.sort_unstable();
        dims.dedup();
        drop_parallel(&mut constraints);
        Some(Deferred {
            lifted: Polyhedron::unreduced(constraints)?,
            steps: steps.iter().map(Operation::to_static).collect(),
            depth: self.depth + 1,
            explicit: OnceLock::new(),
            source,
            dims,
            hidden,
        })
    }
}

/// Eliminates the distance travelled if that makes no more constraints, and otherwise hides it on
/// an axis.
fn swept(
    mut constraints: Vec<LinearConstraint>,
    direction: &Vector,
    way: Way,
    hidden: &mut Range<usize>,
) -> Vec<LinearConstraint> {
    let [falling, rising] = to_be_paired(&constraints, direction);
    let dropped = if way == Way::Both { falling + rising } else { falling + 1 };
    if falling * rising <= dropped {
        return eliminate(constraints, direction, way);
    }
    let new = Dim::new(hidden.end);
    hidden.end += 1;
    for constraint in &mut constraints {
        let slope = constraint.weights().dot(direction);
        match way {
            _ if slope.is_zero() => {}
            Way::Forward => *constraint = constraint.plus(new, -slope),
            Way::Both => {
                *constraint = constraint.renamed(|dim| direction.get(dim).map_or(dim, |_| new))
            }
        }
    }
    if way == Way::Forward {
        constraints.push(LinearConstraint::at_least(new, &Number::ZERO));
    }
    constraints
}

#[cfg(test)]
mod tests;
