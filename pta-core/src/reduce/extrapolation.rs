//! Extrapolation by lower and upper bounds (Behrmann, Bouyer, Larsen and Pelánek, 2006): forgetting
//! how far a clock has run past everything that it is compared with.
//!
//! Past all its lower bounds, a larger value of a clock can do nothing that the smaller cannot;
//! past all its upper bounds, a smaller value can do nothing that the larger cannot. The bounds may
//! hold parameters. This is not sound, and not done, for a clock that can run backward, that an
//! assignment reads, or that is compared with another clock or a variable; and a clock that the
//! question measures is never moved to the better side. Where the sides are not told apart, each
//! bound counts as both, and an added point can do just what a real one can.

use std::borrow::Cow;

use super::active::Active;
use super::{Guarantee, Observed, OneSided, Reads};
use crate::geometry::{Dim, LinearConstraint, Operation, Vector, Zone};
use crate::network::{Atom, Linear, Network};
use crate::semantics::Space;

/// Where deadlocks count, the sides are not told apart, and an added point is bisimilar to a real
/// one.
pub(super) fn preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Deadlocks | Cycles | Paths | Traces => true,
    }
}

/// Constraints that together say that a clock is past all bounds of one side; `None` if there are
/// none such, or too many.
type MaxBound = Option<Vec<LinearConstraint>>;

const MAX_CONSTRAINTS: usize = 4;
/// Splitting stops when one zone has become this many.
const MAX_PIECES: usize = 64;

/// How far to go for a coarser zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extrapolation {
    /// Only while the result is one zone.
    Convex,
    /// Also splitting zones at the maximal bounds. That leaves finitely many where all bounds are
    /// constants.
    Split,
}

pub(crate) struct MaxBounds {
    first_clock: usize,
    /// For each clock's axis, the greatest of its lower bounds and that of its upper bounds.
    max_bounds: Vec<[MaxBound; 2]>,
}

impl MaxBounds {
    pub fn new(network: &Network, space: &Space, observed: &Observed) -> MaxBounds {
        let open = |dim| std::array::from_fn(|_| space.runs_forward(dim).then(Vec::new));
        let max_bounds = space.clock_dims().map(open).collect();
        let mut this = MaxBounds { first_clock: space.time().index(), max_bounds };
        let OneSided { in_network, in_question } = observed.one_sided;
        for atom in network.conditions().flat_map(|condition| &condition.atoms) {
            this.raise(atom, in_network, space);
        }
        for (_, term) in network.clock_writes() {
            clocks(term, space).for_each(|dim| *this.of(dim) = [None, None]);
        }
        let time = (space.time(), Reads { from_below: false, from_above: true });
        let mut measured = Vec::from_iter(observed.is_timed.then_some(time));
        for observation in &observed.observations {
            for atom in &observation.states.leaves().atoms {
                this.raise(atom, in_question && !observation.both_ways, space);
            }
            measured.extend(&observation.measured);
        }
        for (dim, Reads { from_below, from_above }) in measured {
            for (bound, is_read) in this.of(dim).iter_mut().zip([from_below, from_above]) {
                bound.take_if(|_| is_read);
            }
        }
        this
    }

    fn of(&mut self, dim: Dim) -> &mut [MaxBound; 2] {
        &mut self.max_bounds[dim.index() - self.first_clock]
    }

    fn raise(&mut self, atom: &Atom, one_sided: bool, space: &Space) {
        let mut dims = clocks(&atom.term, space);
        let (Some(dim), None, Some(constraint)) =
            (dims.next(), dims.next(), space.fixed_constraint(atom))
        else {
            return clocks(&atom.term, space).for_each(|dim| *self.of(dim) = [None, None]);
        };
        let halves = constraint.halves();
        let opposites = halves.iter().filter(|_| !one_sided).map(LinearConstraint::complement);
        for half in halves.iter().cloned().chain(opposites) {
            let is_lower = half.weights().get(dim).is_some_and(|weight| weight.sign().is_gt());
            let past = if is_lower { half } else { half.complement() };
            let max_bound = &mut self.of(dim)[usize::from(!is_lower)];
            let Some(constraints) = max_bound else { continue };
            let height =
                |constraint: &LinearConstraint| (-constraint.constant(), constraint.relation());
            match constraints.iter().position(|constraint| constraint.weights() == past.weights()) {
                Some(index) if height(&constraints[index]) < height(&past) => {
                    constraints[index] = past
                }
                Some(_) => {}
                None if constraints.len() < MAX_CONSTRAINTS => constraints.push(past),
                None => *max_bound = None,
            }
        }
    }

    /// Zones that hold `zone`, and otherwise only points that a point of it can mimic.
    pub fn extrapolate(
        &self,
        zone: &Zone,
        active: &Active,
        extrapolation: Extrapolation,
    ) -> Vec<Zone> {
        let mut pieces = vec![zone.clone()];
        for (index, max_bounds) in self.max_bounds.iter().enumerate() {
            let dim = Dim::new(self.first_clock + index);
            let Reads { from_below, from_above } = active.reads(dim);
            let [lower, upper] = max_bounds;
            let (lower, upper) =
                (lower.as_ref().filter(|_| from_below), upper.as_ref().filter(|_| from_above));
            let past: Vec<&LinearConstraint> = lower.into_iter().chain(upper).flatten().collect();
            if past.is_empty() {
                continue;
            }
            let up = Vector::unit(dim);
            let mut steps: Vec<Operation<'_>> = past.iter().copied().map(Operation::from).collect();
            steps.extend(lower.map(|_| Operation::Sweep(Cow::Borrowed(&up))));
            if let Some(upper) = upper {
                steps.push(Operation::Sweep(Cow::Owned(up.negated())));
                steps.extend(upper.iter().map(Operation::from));
            }
            for index in 0..pieces.len() {
                let piece = &pieces[index];
                let Some(wide) = piece.apply(&steps).filter(|wide| !piece.includes(wide)) else {
                    continue;
                };
                if wide.includes(piece) {
                    pieces[index] = wide;
                } else if let Some(union) = piece.merged(&wide) {
                    pieces[index] = union;
                } else if extrapolation == Extrapolation::Split && pieces.len() < MAX_PIECES {
                    let short: Vec<_> = past
                        .iter()
                        .filter_map(|constraint| piece.keep([&constraint.complement()]))
                        .collect();
                    pieces[index] = wide;
                    pieces.extend(short);
                }
            }
        }
        pieces
    }
}

fn clocks<'a>(term: &'a Linear, space: &'a Space) -> impl Iterator<Item = Dim> + 'a {
    term.clocks().map(|clock| space.clock(clock))
}
