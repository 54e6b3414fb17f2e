//! Which axis stands for which clock or parameter, and in what unit.

use smallvec::SmallVec;

use crate::geometry::{Dim, LinearConstraint, Relation};
use crate::network::{
    Affine, Atom, ClockId, Comparison, Discrete, EvalError, Id, IdVec, Linear, Network, ParamId,
    Real,
};
use crate::number::{Int, Number};

/// The axes of a network's zones: the parameters, the time since the start, the other clocks, and
/// three that only steps and fixpoints use.
#[derive(Clone, Debug)]
pub struct Space {
    params: usize,
    /// A clock that starts at 0, is never assigned and always runs at rate 1 is the time itself.
    clocks: IdVec<ClockId, Dim>,
    /// For each axis of a parameter, the time or a clock, whether its value never falls.
    rising: Vec<bool>,
    /// For each of them, whether no rate is negative.
    forward: Vec<bool>,
    /// For each of them, whether no rate is above 1.
    slow: Vec<bool>,
    /// For each of them, whether it is never ahead of the time.
    young: Vec<bool>,
    scale: Number,
}

/// A finer unit would waste more bits than whole constants save.
const MAX_SCALE_BITS: u64 = 20;

impl Space {
    /// The space of a network.
    pub fn new(network: &Network) -> Space {
        let mut is_time = network.clocks.map(|_| false);
        for Atom { term, comparison } in &network.initial {
            if let ([(Real::Clock(clock), _)], Comparison::Eq) = (&term.weights[..], comparison) {
                is_time[*clock] |= term.offset.as_number().is_some_and(Number::is_zero);
            }
        }
        let mut is_young = is_time.clone();
        let mut is_slow = network.clocks.map(|_| true);
        let (mut assigned, mut backward) =
            (network.clocks.map(|_| false), network.clocks.map(|_| false));
        let mut scale = Int::ONE;
        let mut refine = |term: &Linear| {
            if let Some(constant) =
                term.offset.as_number().filter(|_| scale.bits() <= MAX_SCALE_BITS)
            {
                scale = scale.lcm(constant.denom());
            }
        };
        network.initial.iter().for_each(|atom| refine(&atom.term));
        for automaton in &network.automata {
            for location in &automaton.locations {
                location.invariant.atoms.iter().for_each(|atom| refine(&atom.term));
                for (clock, rate) in &location.rates {
                    is_time[*clock] &= *rate == Number::ONE;
                    is_slow[*clock] &= *rate <= Number::ONE;
                    backward[*clock] |= rate.sign().is_lt();
                }
            }
            for edge in &automaton.edges {
                edge.guard.iter().flat_map(|case| &case.atoms).for_each(|atom| refine(&atom.term));
            }
        }
        for (clock, term) in network.clock_writes() {
            assigned[clock] = true;
            is_young[clock] &=
                term.weights.is_empty() && term.as_fixed().is_some_and(Number::is_zero);
            refine(term);
        }

        let params = network.params.len();
        let (mut rising, mut forward) = (vec![true; params + 1], vec![true; params + 1]);
        let (mut slow, mut young) = (rising.clone(), rising.clone());
        // Only the question reads a timer, so zones can be opened along it. They could not be if it
        // shared its axis with a clock that guards read.
        let timer = network.timer.filter(|timer| !assigned[*timer]);
        let axis = |clock: ClockId| {
            if is_time[clock] && !assigned[clock] && timer.is_none_or(|timer| timer == clock) {
                return Dim::new(params);
            }
            rising.push(!assigned[clock] && !backward[clock]);
            forward.push(!backward[clock]);
            slow.push(is_slow[clock]);
            young.push(is_slow[clock] && is_young[clock]);
            Dim::new(rising.len() - 1)
        };
        let clocks = network.clocks.ids().map(axis).collect();
        let scale = if scale.bits() <= MAX_SCALE_BITS { scale.into() } else { Number::ONE };
        Space { params, clocks, rising, forward, slow, young, scale }
    }

    /// The number of parameters, which is also the index of the time.
    pub fn param_count(&self) -> usize {
        self.params
    }

    /// The axis of a parameter.
    pub fn param(param: ParamId) -> Dim {
        Dim::new(param.index())
    }

    /// The axis of the time since the start.
    pub fn time(&self) -> Dim {
        Dim::new(self.params)
    }

    /// Whether a clock of the model is the time.
    pub fn has_time_clock(&self) -> bool {
        self.clocks.contains(&self.time())
    }

    /// The axis of a clock.
    pub fn clock(&self, clock: ClockId) -> Dim {
        self.clocks[clock]
    }

    /// The clock on an axis that steps assign.
    pub(super) fn clock_on(&self, dim: Dim) -> ClockId {
        self.clocks.ids().find(|clock| self.clocks[*clock] == dim).expect("a clock has this axis")
    }

    /// The axis of a clock or a parameter.
    pub fn real(&self, real: Real) -> Dim {
        match real {
            Real::Clock(clock) => self.clock(clock),
            Real::Param(param) => Space::param(param),
        }
    }

    /// The axes of the time and of all other clocks.
    pub fn clock_dims(&self) -> impl DoubleEndedIterator<Item = Dim> + use<> {
        (self.params..self.rising.len()).map(Dim::new)
    }

    /// An axis that no zone at rest uses.
    pub fn spare(&self) -> Dim {
        Dim::new(self.rising.len())
    }

    /// An axis that runs with the time and that no step touches, for measuring a stretch of a run.
    pub fn stopwatch(&self) -> Dim {
        Dim::new(self.rising.len() + 1)
    }

    /// An axis that never changes, like one more parameter.
    pub fn spare_param(&self) -> Dim {
        Dim::new(self.rising.len() + 2)
    }

    /// The first axis that nothing here uses.
    pub fn unused(&self) -> Dim {
        Dim::new(self.rising.len() + 3)
    }

    /// How many units of a zone make one of the model. It makes the constants whole.
    pub fn scale(&self) -> &Number {
        &self.scale
    }

    /// What 1 in a zone is in the model.
    pub fn unit(&self) -> Number {
        &Number::ONE / &self.scale
    }

    /// Whether an axis is a parameter's.
    pub fn is_param(&self, dim: Dim) -> bool {
        dim.index() < self.params
    }

    /// Whether no delay lowers the value on an axis.
    pub(crate) fn runs_forward(&self, dim: Dim) -> bool {
        self.forward[dim.index()]
    }

    /// Whether no delay raises the value on an axis by more than its own length.
    pub(crate) fn runs_no_faster_than_time(&self, dim: Dim) -> bool {
        self.slow[dim.index()]
    }

    /// Whether a clock is never ahead of the time.
    pub(crate) fn is_within_time(&self, dim: Dim) -> bool {
        self.young[dim.index()]
    }

    /// Whether an inequality bounds the time from above.
    pub(crate) fn is_deadline(&self, constraint: &LinearConstraint) -> bool {
        constraint.weights().get(self.time()).is_some_and(|weight| weight.sign().is_lt())
    }

    /// Whether an inequality that fails once fails for ever after.
    pub(crate) fn only_expires(&self, constraint: &LinearConstraint) -> bool {
        let mut weights = constraint.weights().entries().iter();
        weights.all(|(dim, weight)| {
            self.is_param(*dim) || (self.rising[dim.index()] && weight.sign().is_lt())
        })
    }

    /// Whether the value on an axis never falls.
    pub(crate) fn never_falls(&self, dim: Dim) -> bool {
        self.rising[dim.index()]
    }

    /// The constraint of an atom, unless that depends on the discrete state.
    pub fn fixed_constraint(&self, atom: &Atom) -> Option<LinearConstraint> {
        Some(self.constraint(&atom.term.weights, atom.term.as_fixed()?, atom.comparison))
    }

    /// The constraint of an atom in a discrete state.
    pub fn constraint_at(
        &self,
        atom: &Atom,
        state: &Discrete,
    ) -> Result<LinearConstraint, EvalError> {
        atom.term
            .at(state)
            .map(|term| self.constraint(&term.weights, &term.offset, atom.comparison))
    }

    /// The constraint that compares a term with zero.
    pub fn constraint(
        &self,
        weights: &[(Real, Number)],
        offset: &Number,
        comparison: Comparison,
    ) -> LinearConstraint {
        let weights: SmallVec<[_; 4]> =
            weights.iter().map(|(real, weight)| (self.real(*real), weight.clone())).collect();
        comparison_constraint(&weights, &(offset * &self.scale), comparison)
    }

    /// The constraint that sets an axis equal to a term.
    pub fn equation(&self, dim: Dim, term: &Affine<'_>) -> LinearConstraint {
        let weights = term.weights.iter().map(|(real, weight)| (self.real(*real), weight.clone()));
        let weights: SmallVec<[_; 4]> = weights.chain([(dim, -Number::ONE)]).collect();
        LinearConstraint::new(&weights, &(&term.offset * &self.scale), Relation::Zero)
    }
}

/// The constraint that compares a weighted sum plus a constant with zero.
pub fn comparison_constraint(
    weights: &[(Dim, Number)],
    constant: &Number,
    comparison: Comparison,
) -> LinearConstraint {
    let constraint = |relation| LinearConstraint::new(weights, constant, relation);
    match comparison {
        Comparison::Lt => constraint(Relation::Positive).flipped(Relation::Positive),
        Comparison::Le => constraint(Relation::NonNegative).flipped(Relation::NonNegative),
        Comparison::Eq => constraint(Relation::Zero),
        Comparison::Ge => constraint(Relation::NonNegative),
        Comparison::Gt => constraint(Relation::Positive),
        Comparison::Ne => unreachable!("the check splits `!=` into cases"),
    }
}
