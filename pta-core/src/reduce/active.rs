//! What may still be read, from a discrete state on, before it is next written.
//!
//! A clock that nothing will read is no axis at all. One that will only be bounded from above is
//! never worse for being smaller, so a zone may take in all larger values: whatever run such a
//! point has, a point of the original zone has too, with the same delays and parameters. The same
//! goes the other way. This holds at any rates and under constraints between clocks.

use smallvec::SmallVec;

use super::relevance::{each_variable, expressions};
use crate::geometry::Dim;
use crate::model::{
    Adjacency, Automaton, AutomatonId, Conjunction, Discrete, Edge, Expr, Id, IdVec, Real, Update,
    VarId, propagate_backward,
};
use crate::semantics::{Moves, Space};

/// How a clock may still be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reads {
    pub from_below: bool,
    pub from_above: bool,
}

/// Where the bits of a set lie: two for each clock's axis, then one for each variable.
#[derive(Clone, Copy)]
struct Layout {
    first_clock: usize,
    first_var: usize,
    words: usize,
}

impl Layout {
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
    bits: SmallVec<[u64; 4]>,
}

impl Active {
    pub fn reads(&self, dim: Dim) -> Reads {
        let [from_below, from_above] = self.layout.clock(dim).map(|bit| get(&self.bits, bit));
        Reads { from_below, from_above }
    }

    pub fn has_clock(&self, dim: Dim) -> bool {
        let reads = self.reads(dim);
        reads.from_below || reads.from_above
    }

    pub fn has_var(&self, var: VarId) -> bool {
        get(&self.bits, self.layout.var(var))
    }
}

pub(crate) struct ActiveClocks {
    layout: Layout,
    always: SmallVec<[u64; 4]>,
    /// For each automaton, a set for each location.
    local: IdVec<AutomatonId, Vec<u64>>,
}

impl ActiveClocks {
    /// With `timed`, the time counts as bounded from above everywhere: sooner is better.
    pub fn new(
        moves: &Moves,
        space: &Space,
        incoming: &IdVec<AutomatonId, Adjacency>,
        target: &Expr,
        timed: bool,
    ) -> ActiveClocks {
        let network = moves.network();
        let first_var = 2 * space.clock_dims().count();
        let words = (first_var + network.vars.len()).div_ceil(64);
        let layout = Layout { first_clock: space.time().index(), first_var, words };
        let analysis = Analysis { moves, space, layout };

        let mut always = smallvec::smallvec![0; words];
        analysis.read_expr(target, &mut always);
        if timed {
            set(&mut always, layout.clock(space.time())[1]);
        }
        let joint_writes = analysis.joint_writes();
        let automata = network.automata.iter().zip(incoming);
        let local = automata
            .map(|(automaton, incoming)| analysis.solve(automaton, incoming, &joint_writes));
        ActiveClocks { layout, always, local: local.collect() }
    }

    pub fn at(&self, state: &Discrete) -> Active {
        let (mut bits, words) = (self.always.clone(), self.layout.words);
        for (sets, location) in self.local.iter().zip(&state.locations) {
            let own = &sets[location.index() * words..][..words];
            bits.iter_mut().zip(own).for_each(|(all, own)| *all |= own);
        }
        Active { layout: self.layout, bits }
    }
}

struct Analysis<'a> {
    moves: &'a Moves,
    space: &'a Space,
    layout: Layout,
}

impl Analysis<'_> {
    /// For each action, what some participant writes on every one of its edges with that action.
    fn joint_writes(&self) -> Vec<u64> {
        let (network, words) = (self.moves.network(), self.layout.words);
        let mut joint = vec![0; network.actions.len() * words];
        let (mut common, mut own) = (joint.clone(), vec![0; words]);
        for automaton in &network.automata {
            let range = |action: crate::model::ActionId| {
                action.index() * words..(action.index() + 1) * words
            };
            automaton.alphabet.iter().for_each(|&action| common[range(action)].fill(u64::MAX));
            for edge in &automaton.edges {
                let Some(action) = edge.action else { continue };
                own.fill(0);
                edge.updates
                    .iter()
                    .flat_map(|u| self.written(u))
                    .for_each(|bit| set(&mut own, bit));
                common[range(action)].iter_mut().zip(&own).for_each(|(all, own)| *all &= own);
            }
            for word in automaton.alphabet.iter().flat_map(|&action| range(action)) {
                joint[word] |= common[word];
            }
        }
        joint
    }

    fn solve(&self, automaton: &Automaton, incoming: &Adjacency, joint_writes: &[u64]) -> Vec<u64> {
        let words = self.layout.words;
        let mut active = vec![0; automaton.locations.len() * words];
        for (location, set) in automaton.locations.iter().zip(active.chunks_exact_mut(words)) {
            self.read_condition(&location.invariant, set);
        }
        let mut written = vec![0; automaton.edges.len() * words];
        let mut read = vec![0; words];
        for (edge, written) in automaton.edges.iter().zip(written.chunks_exact_mut(words)) {
            read.fill(0);
            self.effect(edge, &mut read, written);
            if let Some(action) = edge.action {
                let joint = &joint_writes[action.index() * words..];
                written.iter_mut().zip(joint).for_each(|(own, joint)| *own |= joint);
            }
            let source = &mut active[edge.from.index() * words..];
            source.iter_mut().zip(&read).for_each(|(active, read)| *active |= read);
        }
        propagate_backward(automaton, incoming, automaton.locations.ids().rev(), |id, edge| {
            let mut changed = false;
            for word in 0..words {
                let carried =
                    active[edge.to.index() * words + word] & !written[id.index() * words + word];
                let source = &mut active[edge.from.index() * words + word];
                changed |= carried & !*source != 0;
                *source |= carried;
            }
            changed
        });
        active
    }

    /// What an edge reads before it writes it, and what it writes.
    fn effect(&self, edge: &Edge, read: &mut [u64], written: &mut [u64]) {
        for update in edge.updates.iter().rev() {
            for bit in self.written(update) {
                set(written, bit);
                read[bit / 64] &= !(1 << (bit % 64));
            }
            match update {
                Update::Var(var, value) if self.moves.is_relevant(*var) => {
                    self.read_expr(value, read)
                }
                Update::Var(..) => {}
                Update::Clock(_, term) => {
                    self.read_expr(&term.offset, read);
                    term.weights
                        .iter()
                        .for_each(|(real, _)| self.read_real(*real, (true, true), read));
                }
            }
        }
        edge.guard.iter().for_each(|case| self.read_condition(case, read));
    }

    fn written(&self, update: &Update) -> [usize; 2] {
        match update {
            Update::Var(var, _) => [self.layout.var(*var); 2],
            Update::Clock(clock, _) => self.layout.clock(self.space.clock(*clock)),
        }
    }

    fn read_condition(&self, condition: &Conjunction, read: &mut [u64]) {
        expressions(condition).for_each(|expr| self.read_expr(expr, read));
        for atom in &condition.atoms {
            for (real, weight) in &atom.term.weights {
                self.read_real(*real, atom.bounds(weight), read);
            }
        }
    }

    fn read_real(&self, real: Real, (from_below, from_above): (bool, bool), read: &mut [u64]) {
        if let Real::Clock(clock) = real {
            let sides = self
                .layout
                .clock(self.space.clock(clock))
                .into_iter()
                .zip([from_below, from_above]);
            sides.filter(|(_, bounded)| *bounded).for_each(|(bit, _)| set(read, bit));
        }
    }

    fn read_expr(&self, expr: &Expr, read: &mut [u64]) {
        each_variable(expr, |var| set(read, self.layout.var(var)));
    }
}

fn set(bits: &mut [u64], bit: usize) {
    bits[bit / 64] |= 1 << (bit % 64);
}

fn get(bits: &[u64], bit: usize) -> bool {
    bits[bit / 64] >> (bit % 64) & 1 == 1
}
