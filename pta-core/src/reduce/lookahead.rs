//! Lookahead: what the bare location graphs say about the way from a discrete state to the target.
//!
//! If every path there passes a guard or an invariant that can only expire (`p >= x` for a clock
//! that is never reset, or any constraint on parameters alone), that must hold now already. This
//! lets the search see a parameter's bound long before the edge that sets it. Likewise, if every
//! path waits for the time to reach a constant, no arrival is sooner than that.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Guarantee;
use crate::geometry::{Dim, Infimum, LinearConstraint, Operation, Relation, Vector, Zone};
use crate::network::{
    ActionId, Adjacency, Atom, Automaton, AutomatonId, Conjunction, Discrete, Edge, EdgeId, Expr,
    IdVec, LocationId, Network, Real, propagate_backward,
};
use crate::semantics::Space;
use crate::sorting;

/// The lookahead drops the points that cannot reach the target, whether or not they get stuck.
pub(super) fn preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Cycles | Paths => true,
        Deadlocks | Traces => false,
    }
}

/// A set of indices into [`Lookahead::needs`].
type Needs = u64;

/// What every path from somewhere to the target must meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    needs: Needs,
    /// An estimate of the steps left, or `u32::MAX` if there is no path.
    pub distance: u32,
}

impl Estimate {
    const OPEN: Estimate = Estimate { needs: 0, distance: 0 };
    const HOPELESS: Estimate = Estimate { needs: Needs::MAX, distance: u32::MAX };

    fn both(self, other: Estimate) -> Estimate {
        Estimate {
            needs: self.needs | other.needs,
            distance: self.distance.saturating_add(other.distance),
        }
    }

    fn either(self, other: Estimate) -> Estimate {
        Estimate { needs: self.needs & other.needs, distance: self.distance.min(other.distance) }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Need {
    /// A constraint that must hold now, as it cannot come true later.
    Now(LinearConstraint),
    /// A constraint that bounds the time of arrival from below.
    Eventually(LinearConstraint),
}

/// The target, with its tests of variables taken for true.
#[derive(Default)]
enum Aim {
    #[default]
    Anywhere,
    Locations(AutomatonId, IdVec<LocationId, Estimate>),
    All(Vec<Aim>),
    Any(Vec<Aim>),
}

#[derive(Default)]
pub(crate) struct Lookahead {
    needs: Vec<Need>,
    aim: Aim,
}

/// The analysis gives up on the rest of a target after visiting this many locations and edges.
const MAX_WORK: usize = 1 << 24;

/// A timetable would fill the catalogue with constants, which prune less than parameters do.
const MAX_CONSTANT_NEEDS: usize = 16;

impl Lookahead {
    pub fn new(
        network: &Network,
        space: &Space,
        incoming: &IdVec<AutomatonId, Adjacency>,
        target: &Expr,
        counts_waits: bool,
    ) -> Lookahead {
        let mut catalogue =
            Catalogue { space, counts_waits, needs: Vec::new(), known: FxHashMap::default() };
        let mut own = network.automata.map(|_| IdVec::default());
        // The catalogue may fill up, so the automata that the target names come first.
        let mut order: Vec<_> = network.automata.ids().collect();
        let mut named = network.automata.map(|_| false);
        target.walk(&mut |part| {
            if let Expr::At(automaton, _) = part {
                named[*automaton] = true;
            }
        });
        sorting::sort_by_key(&mut order, |&id| !named[id]);
        for &id in &order {
            own[id] = network.automata[id].edges.map(|edge| catalogue.of_edge(edge));
        }
        // An edge also needs the invariant that it enters. Guards tend to prune more, and come
        // first.
        for id in order {
            let Automaton { locations, edges, .. } = &network.automata[id];
            let on_entry = locations.map(|location| catalogue.of_condition(&location.invariant));
            for (estimate, edge) in own[id].iter_mut().zip(edges) {
                estimate.needs |= on_entry[edge.to];
            }
        }
        let joint = joint_estimates(network, &own);
        let mut analysis = Analysis { network, incoming, own, joint, work: 0 };
        Lookahead { aim: analysis.aim(target, true), needs: catalogue.needs }
    }

    /// The estimate from a state, unless no path leads from it to the target.
    pub fn from(&self, state: &Discrete) -> Option<Estimate> {
        Some(self.aim.estimate(state)).filter(|estimate| estimate.distance < u32::MAX)
    }

    /// The constraints that a point must satisfy to have a chance.
    pub fn constraints(&self, estimate: Estimate) -> impl Iterator<Item = &LinearConstraint> {
        self.each(estimate).filter_map(|need| match need {
            Need::Now(constraint) => Some(constraint),
            Need::Eventually(_) => None,
        })
    }

    /// A lower bound on the time of arrival.
    pub fn earliest(&self, estimate: Estimate) -> Infimum {
        let bounds = self.each(estimate).filter_map(|need| match need {
            Need::Now(_) => None,
            Need::Eventually(constraint) => Some(constraint.lower_bound()),
        });
        bounds.max().unwrap_or(Infimum::Unbounded)
    }

    fn each(&self, Estimate { needs, .. }: Estimate) -> impl Iterator<Item = &Need> {
        let listed = self.needs.iter().take((Needs::BITS - needs.leading_zeros()) as usize);
        listed.enumerate().filter(move |(index, _)| needs >> index & 1 == 1).map(|(_, need)| need)
    }
}

impl Aim {
    fn estimate(&self, state: &Discrete) -> Estimate {
        match self {
            Aim::Anywhere => Estimate::OPEN,
            Aim::Locations(automaton, table) => table[state.locations[*automaton]],
            Aim::All(aims) => {
                aims.iter().map(|a| a.estimate(state)).fold(Estimate::OPEN, Estimate::both)
            }
            Aim::Any(aims) => {
                aims.iter().map(|a| a.estimate(state)).fold(Estimate::HOPELESS, Estimate::either)
            }
        }
    }
}

/// The needs that guards and invariants express, as many as a set can hold.
struct Catalogue<'a> {
    space: &'a Space,
    /// Whether to use that a clock which is only ever reset to 0 is never ahead of the time.
    counts_waits: bool,
    needs: Vec<Need>,
    known: FxHashMap<Vec<&'a Atom>, Needs>,
}

impl<'a> Catalogue<'a> {
    fn of_edge(&mut self, edge: &'a Edge) -> Estimate {
        let cases =
            edge.guard.iter().map(|case| Estimate { needs: self.of_condition(case), distance: 0 });
        cases.fold(Estimate::HOPELESS, Estimate::either)
    }

    fn of_condition(&mut self, condition: &'a Conjunction) -> Needs {
        let space = self.space;
        let lasting = |atom: &&Atom| {
            atom.term.as_fixed().is_some()
                && atom.term.weights.iter().all(|(real, _)| space.never_falls(space.real(*real)))
        };
        let mut atoms: Vec<_> = condition.atoms.iter().filter(lasting).collect();
        if atoms.is_empty() {
            return 0;
        }
        let reads_time =
            |atom: &&Atom| atom.term.clocks().any(|clock| space.clock(clock) == space.time());
        if self.counts_waits && atoms.iter().any(reads_time) {
            atoms.extend(condition.atoms.iter().filter(|atom| !lasting(atom)));
        }
        if let Some(&needs) = self.known.get(&atoms) {
            return needs;
        }
        let mut reals = atoms.iter().flat_map(|atom| &atom.term.weights);
        let has_param = reals.any(|(real, _)| matches!(real, Real::Param(_)));
        if self.needs.len() >= if has_param { Needs::BITS as usize } else { MAX_CONSTANT_NEEDS } {
            return 0;
        }
        let constraints = atoms.iter().filter_map(|atom| space.fixed_constraint(atom));
        let mut constraints: Vec<_> = constraints.collect();
        constraints.extend(self.consequences(&constraints));
        let halves = constraints.iter().flat_map(LinearConstraint::halves);
        let needs = halves.fold(0, |needs, constraint| needs | self.of_constraint(constraint));
        self.known.insert(atoms, needs);
        needs
    }

    /// What several constraints together demand of any earlier moment: `p >= 5` of
    /// `t == 5 && p >= t`.
    fn consequences(&self, constraints: &[LinearConstraint]) -> Vec<LinearConstraint> {
        let space = self.space;
        let read = |dim: &Dim| {
            constraints.iter().any(|constraint| constraint.weights().get(*dim).is_some())
        };
        let (lasting, passing): (Vec<_>, Vec<_>) =
            space.clock_dims().filter(read).partition(|dim| space.never_falls(*dim));
        let young = passing.iter().filter(|dim| space.is_within_time(**dim));
        let within = |dim: &Dim| {
            LinearConstraint::equating(space.time(), *dim).with_relation(Relation::NonNegative)
        };
        let mut steps: Vec<_> = young.map(within).map(Operation::from).collect();
        steps.extend(passing.into_iter().map(Operation::Forget));
        steps.extend(
            lasting.iter().map(|dim| Operation::Sweep(Cow::Owned(Vector::unit(*dim).negated()))),
        );
        let past = || Zone::of_constraints(&[], constraints)?.apply(&steps);
        (constraints.len() > 1)
            .then(past)
            .flatten()
            .map_or(Vec::new(), |past| past.constraints().into_owned())
    }

    fn of_constraint(&mut self, constraint: LinearConstraint) -> Needs {
        let need = match constraint.weights().entries() {
            _ if self.space.only_expires(&constraint) => Need::Now(constraint),
            [(dim, _)] if *dim == self.space.time() => Need::Eventually(constraint),
            _ => return 0,
        };
        let index = self.needs.iter().position(|known| *known == need).unwrap_or(self.needs.len());
        if index == Needs::BITS as usize {
            return 0;
        }
        if index == self.needs.len() {
            self.needs.push(need);
        }
        1 << index
    }
}

/// For each action, what its participants need whichever of their edges they take.
fn joint_estimates(
    network: &Network,
    own: &IdVec<AutomatonId, IdVec<EdgeId, Estimate>>,
) -> IdVec<ActionId, Estimate> {
    let mut joint = network.actions.map(|_| Estimate::OPEN);
    let mut common = joint.clone();
    for (automaton, own) in network.automata.iter().zip(own) {
        automaton.alphabet.iter().for_each(|&action| common[action] = Estimate::HOPELESS);
        for (edge, &own) in automaton.edges.iter().zip(own) {
            edge.action.inspect(|&action| common[action] = common[action].either(own));
        }
        automaton
            .alphabet
            .iter()
            .for_each(|&action| joint[action] = joint[action].both(common[action]));
    }
    joint
}

struct Analysis<'a> {
    network: &'a Network,
    incoming: &'a IdVec<AutomatonId, Adjacency>,
    own: IdVec<AutomatonId, IdVec<EdgeId, Estimate>>,
    joint: IdVec<ActionId, Estimate>,
    work: usize,
}

impl Analysis<'_> {
    /// The aim of making `expr` have the `wanted` value.
    fn aim(&mut self, expr: &Expr, wanted: bool) -> Aim {
        match expr {
            Expr::Bool(value) if *value != wanted => Aim::Any(Vec::new()),
            Expr::Not(operand) => self.aim(operand, !wanted),
            Expr::All(operands) | Expr::Any(operands) => {
                let aims = operands.iter().map(|operand| self.aim(operand, wanted)).collect();
                if matches!(expr, Expr::All(_)) == wanted { Aim::All(aims) } else { Aim::Any(aims) }
            }
            Expr::At(id, location) if self.work < MAX_WORK => {
                let automaton = &self.network.automata[*id];
                self.work += automaton.locations.len() + automaton.edges.len();
                let goals = automaton.locations.ids().filter(|other| (other == location) == wanted);
                Aim::Locations(*id, self.prospects(*id, automaton, goals))
            }
            _ => Aim::Anywhere,
        }
    }

    fn prospects(
        &self,
        id: AutomatonId,
        automaton: &Automaton,
        goals: impl Iterator<Item = LocationId> + Clone,
    ) -> IdVec<LocationId, Estimate> {
        let mut table = automaton.locations.map(|_| Estimate::HOPELESS);
        goals.clone().for_each(|goal| table[goal] = Estimate::OPEN);
        propagate_backward(automaton, &self.incoming[id], goals, |edge_id, edge| {
            let step = Estimate { needs: 0, distance: 1 }.both(self.own[id][edge_id]);
            let step = edge.action.map_or(step, |action| step.both(self.joint[action]));
            let joined = table[edge.from].either(step.both(table[edge.to]));
            std::mem::replace(&mut table[edge.from], joined) != joined
        });
        table
    }
}
