//! The axes that an answer speaks of.

use crate::geometry::{Dim, Region};
use crate::property::{Argument, Property};
use crate::semantics::Space;

/// For each axis of an answer, whether the answer speaks of it.
#[derive(Clone)]
pub(in crate::solve) struct Projection(Vec<bool>);

impl Projection {
    /// All of so many axes.
    pub fn whole(axes: usize) -> Projection {
        Projection(vec![true; axes])
    }

    /// The parameters that a property keeps.
    pub fn of(space: &Space, property: &Property) -> Projection {
        let applies = property.question.signature().uses(Argument::Projection);
        let kept = property.projection.as_ref().filter(|_| applies);
        let mut shown = vec![kept.is_none(); space.param_count()];
        kept.into_iter().flatten().for_each(|&param| shown[Space::param(param).index()] = true);
        Projection(shown)
    }

    pub fn axes(&self) -> usize {
        self.0.len()
    }

    pub fn has(&self, dim: Dim) -> bool {
        self.0.get(dim.index()) == Some(&true)
    }

    pub fn apply(&self, region: Region) -> Region {
        if self.0.contains(&false) { region.project(|dim| self.has(dim)) } else { region }
    }
}
