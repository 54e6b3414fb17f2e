//! Active clocks (Daws and Yovine, 1996), and likewise variables: what may still be read, from a
//! discrete state on, before it is next written.
//!
//! A clock that is not active is no axis at all, and such a variable is put back to its initial
//! value. The analysis also tells from which sides a clock will be bounded. It runs backward over
//! each automaton alone: the network reads a clock if any automaton may, and the question does if
//! every automaton may come to where it looks.

use fixedbitset::FixedBitSet;

use super::relevance::relevant_clocks;
use super::{Guarantee, Observation, Observed, Reads};
use crate::geometry::Dim;
use crate::network::{
    ActionId, Adjacency, Automaton, AutomatonId, Cell, ClockId, Conjunction, Discrete, Edge,
    EdgeId, Effects, Expr, Id, IdVec, LocationId, Network, Real, Side, VarId, propagate_backward,
};
use crate::semantics::{Moves, Space};

/// States that differ only in what is never read again are bisimilar.
pub(super) fn preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Deadlocks | Cycles | Paths | Traces => true,
    }
}

/// For each automaton, a set for each location.
type Table = IdVec<AutomatonId, IdVec<LocationId, FixedBitSet>>;

/// Where the bits of a set lie: two for each clock's axis, then one for each variable.
#[derive(Clone, Copy)]
struct Layout {
    first_clock: usize,
    first_var: usize,
    len: usize,
}

impl Layout {
    fn empty(self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.len)
    }

    fn clock(self, dim: Dim) -> [usize; 2] {
        let below = 2 * (dim.index() - self.first_clock);
        [below, below + 1]
    }

    fn var(self, var: VarId) -> usize {
        self.first_var + var.index()
    }
}

/// What may still be read from one discrete state on.
pub(crate) struct Active {
    layout: Layout,
    bits: FixedBitSet,
}

impl Active {
    pub fn reads(&self, dim: Dim) -> Reads {
        let [from_below, from_above] = self.layout.clock(dim).map(|bit| self.bits[bit]);
        Reads { from_below, from_above }
    }

    pub fn has_clock(&self, dim: Dim) -> bool {
        let reads = self.reads(dim);
        reads.from_below || reads.from_above
    }

    pub fn has_var(&self, var: VarId) -> bool {
        self.bits[self.layout.var(var)]
    }

    /// Puts the other variables back to their initial values.
    pub fn clear_variables(&self, network: &Network, state: &mut Discrete) {
        for (id, var) in network.vars.entries().filter(|(id, _)| !self.has_var(*id)) {
            state.values[id] = var.initial.clone();
        }
    }
}

pub(crate) struct ActiveClocks {
    layout: Layout,
    always: FixedBitSet,
    in_network: Table,
    /// A table for each observation that reads a clock.
    in_question: Vec<Table>,
}

impl ActiveClocks {
    pub fn new(
        moves: &Moves,
        space: &Space,
        incoming: &IdVec<AutomatonId, Adjacency>,
        observed: &Observed,
    ) -> ActiveClocks {
        let network = moves.network();
        let first_var = 2 * space.clock_dims().count();
        let len = first_var + network.vars.len();
        let layout = Layout { first_clock: space.time().index(), first_var, len };
        let relevant = &relevant_clocks(network, space, observed);
        let one_sided = observed.one_sided.in_network;
        let own = Analysis { moves, space, layout, relevant, one_sided };
        let asked = Analysis { one_sided: observed.one_sided.in_question, ..own };

        let mut always = layout.empty();
        observed.expressions().iter().for_each(|expr| own.read_expr(expr, &mut always));
        if observed.is_timed {
            asked.read_clock(
                space.time(),
                Reads { from_below: false, from_above: true },
                &mut always,
            );
        }
        let joint_writes = own.joint_writes();
        let mut in_network = Table::default();
        let mut written = IdVec::<AutomatonId, _>::default();
        for automaton in &network.automata {
            let (reads, writes) = own.reads_and_writes(automaton, &joint_writes);
            in_network.push(reads);
            written.push(writes);
        }
        let observations = observed.observations.iter();
        let mut in_question: Vec<Table> =
            observations.filter_map(|observation| asked.observed(observation)).collect();
        for table in in_question.iter_mut().chain([&mut in_network]) {
            for (id, automaton) in network.automata.entries() {
                own.propagate(automaton, &incoming[id], &written[id], &mut table[id]);
            }
        }
        ActiveClocks { layout, always, in_network, in_question }
    }

    pub fn at(&self, state: &Discrete) -> Active {
        let mut bits = self.always.clone();
        for (sets, location) in self.in_network.iter().zip(&state.locations) {
            bits.union_with(&sets[*location]);
        }
        for table in &self.in_question {
            let mut sets = table.iter().zip(&state.locations).map(|(sets, at)| &sets[*at]);
            let Some(mut common) = sets.next().cloned() else { continue };
            sets.for_each(|set| common.intersect_with(set));
            bits.union_with(&common);
        }
        Active { layout: self.layout, bits }
    }
}

#[derive(Clone, Copy)]
struct Analysis<'a> {
    moves: &'a Moves,
    space: &'a Space,
    layout: Layout,
    relevant: &'a IdVec<ClockId, bool>,
    one_sided: bool,
}

impl Analysis<'_> {
    /// For each action, what some participant writes on every one of its edges with that action.
    fn joint_writes(&self) -> IdVec<ActionId, FixedBitSet> {
        let network = self.moves.network();
        let mut joint = network.actions.map(|_| self.layout.empty());
        let mut common = joint.clone();
        let mut own = self.layout.empty();
        for automaton in &network.automata {
            automaton.alphabet.iter().for_each(|&action| common[action].insert_range(..));
            for edge in &automaton.edges {
                let (Some(action), Side::Equal) = (edge.action, edge.side) else { continue };
                let written = Effects::of(&edge.updates).overwrites;
                own.clear();
                own.extend(written.into_iter().flat_map(|cell| self.bits(cell)));
                common[action].intersect_with(&own);
            }
            for &action in &automaton.alphabet {
                joint[action].union_with(&common[action]);
            }
        }
        joint
    }

    /// What an observation reads in each location, unless it reads no clock.
    fn observed(&self, Observation { states, both_ways, measured }: &Observation) -> Option<Table> {
        let atoms = Conjunction { tests: Vec::new(), ..states.leaves() };
        if atoms.atoms.is_empty() && measured.is_empty() {
            return None;
        }
        let mut read = self.layout.empty();
        let nothing = self.layout.empty();
        Analysis { one_sided: self.one_sided && !both_ways, ..*self }
            .read_condition(&atoms, &mut read);
        measured.iter().for_each(|(dim, reads)| self.read_clock(*dim, *reads, &mut read));
        let place = states.discrete_part();
        let sets = |(id, automaton): (AutomatonId, &Automaton)| {
            let own = |at| if place.may_be(true, (id, at)) { &read } else { &nothing };
            automaton.locations.ids().map(own).cloned().collect()
        };
        Some(self.moves.network().automata.entries().map(sets).collect())
    }

    /// What each location and its edges read at once, and what each edge is sure to write.
    fn reads_and_writes(
        &self,
        automaton: &Automaton,
        joint_writes: &IdVec<ActionId, FixedBitSet>,
    ) -> (IdVec<LocationId, FixedBitSet>, IdVec<EdgeId, FixedBitSet>) {
        let mut active = automaton.locations.map(|_| self.layout.empty());
        for (id, location) in automaton.locations.entries() {
            self.read_condition(&location.invariant, &mut active[id]);
        }
        let mut written = automaton.edges.map(|_| self.layout.empty());
        for (id, edge) in automaton.edges.entries() {
            self.effect(edge, &mut active[edge.from], &mut written[id]);
            if let Some(action) = edge.action {
                written[id].union_with(&joint_writes[action]);
            }
        }
        (active, written)
    }

    fn propagate(
        &self,
        automaton: &Automaton,
        incoming: &Adjacency,
        written: &IdVec<EdgeId, FixedBitSet>,
        active: &mut IdVec<LocationId, FixedBitSet>,
    ) {
        let mut carried = self.layout.empty();
        propagate_backward(automaton, incoming, automaton.locations.ids().rev(), |id, edge| {
            carried.clone_from(&active[edge.to]);
            carried.difference_with(&written[id]);
            let has_grown = !carried.is_subset(&active[edge.from]);
            active[edge.from].union_with(&carried);
            has_grown
        });
    }

    /// What an edge reads before it writes it, and what it writes.
    fn effect(&self, edge: &Edge, read: &mut FixedBitSet, written: &mut FixedBitSet) {
        let is_skipped = |var| !self.moves.is_relevant(var);
        let effects = Effects::skipping(&edge.updates, &is_skipped);
        effects
            .overwrites
            .iter()
            .flat_map(|cell| self.bits(*cell))
            .for_each(|bit| written.insert(bit));
        for cell in effects.reads {
            if !matches!(cell, Cell::Real(Real::Clock(clock)) if !self.relevant[clock]) {
                self.bits(cell).for_each(|bit| read.insert(bit));
            }
        }
        edge.guard.iter().for_each(|case| self.read_condition(case, read));
    }

    fn bits(&self, cell: Cell) -> impl Iterator<Item = usize> + use<> {
        let bits = match cell {
            Cell::Var(var) => Some([self.layout.var(var); 2]),
            Cell::Real(Real::Clock(clock)) => Some(self.layout.clock(self.space.clock(clock))),
            Cell::Real(Real::Param(_)) | Cell::Location(_) => None,
        };
        bits.into_iter().flatten()
    }

    fn read_condition(&self, condition: &Conjunction, read: &mut FixedBitSet) {
        condition.expressions().for_each(|expr| self.read_expr(expr, read));
        for (real, sides) in condition.atoms.iter().flat_map(|atom| atom.sides()) {
            self.read_real(real, sides, read);
        }
    }

    fn read_real(
        &self,
        real: Real,
        (from_below, from_above): (bool, bool),
        read: &mut FixedBitSet,
    ) {
        if let Real::Clock(clock) = real {
            self.read_clock(self.space.clock(clock), Reads { from_below, from_above }, read);
        }
    }

    fn read_clock(&self, dim: Dim, reads: Reads, read: &mut FixedBitSet) {
        let Reads { from_below, from_above } = if self.one_sided { reads } else { Reads::BOTH };
        let sides = self.layout.clock(dim).into_iter().zip([from_below, from_above]);
        sides.filter(|(_, bounded)| *bounded).for_each(|(bit, _)| read.insert(bit));
    }

    fn read_expr(&self, expr: &Expr, read: &mut FixedBitSet) {
        expr.each_variable(|var| read.insert(self.layout.var(var)));
    }
}
