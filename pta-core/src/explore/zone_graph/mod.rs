//! Symbolic states and their successors.

mod dead_ends;
mod step;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

pub use dead_ends::DeadEnds;
use smallvec::SmallVec;

use crate::geometry::{Dim, Infimum, Operation, Representation, Row, Vector, Zone};
use crate::model::{Adjacency, Expr, Network};
use crate::number::{Int, Number};
use crate::reduce::active::ActiveClocks;
use crate::reduce::extrapolation::MaxBounds;
use crate::reduce::lookahead::Lookahead;
use crate::reduce::relevance::relevant_variables;
use crate::reduce::symmetry::Symmetry;
use crate::reduce::{Extrapolation, Technique, Techniques};
use crate::semantics::{Compiled, Moves, Packed, Part, RunError, Space};

/// What a zone graph is for; it leaves out what does not bear on that.
#[derive(Clone, Debug)]
pub struct Purpose {
    /// The states at which runs end.
    pub target: Expr,
    /// Whether it matters how soon they get there.
    pub timed: bool,
    /// What it may do to be smaller.
    pub techniques: Techniques,
}

/// A symbolic state that is no target.
#[derive(Clone, Debug)]
pub struct State {
    /// The locations and variables.
    pub discrete: Packed,
    /// The clocks and parameters, in the axes and the unit of the graph's [`Space`].
    pub zone: Zone,
    /// An estimate of the steps left to the target.
    pub distance: u32,
    /// A lower bound on the time of arrival that the zone does not show.
    pub earliest: Infimum,
}

/// Where a step leads.
#[derive(Clone, Debug)]
pub enum Reached {
    /// To a state to go on from.
    State(State),
    /// To the target, under these valuations. In a timed graph the zone also holds the times by
    /// which it is reached.
    Target(Zone),
}

impl Reached {
    /// The zone of the state or of the target.
    pub fn zone(&self) -> &Zone {
        let (Reached::State(State { zone, .. }) | Reached::Target(zone)) = self;
        zone
    }
}

/// The zone graph of a network.
pub struct ZoneGraph {
    moves: Moves,
    space: Space,
    purpose: Purpose,
    compiled: Compiled,
    active_clocks: ActiveClocks,
    lookahead: Lookahead,
    /// Most searches never need them.
    max_bounds: OnceLock<MaxBounds>,
    /// `None` until it is looked for.
    symmetry: Option<Symmetry>,
    /// The direction of time where no location sets a rate.
    flow: Vector,
    /// Up and down each clock's axis.
    axes: Vec<[Vector; 2]>,
}

type Operations<'a> = Vec<Operation<'a>>;

impl ZoneGraph {
    /// Analyses a network.
    pub fn new(network: Arc<Network>, purpose: Purpose) -> ZoneGraph {
        let Purpose { target, timed, techniques } = &purpose;
        let space = Space::new(&network);
        let incoming = network.automata.map(|automaton| Adjacency::new(automaton, |edge| edge.to));
        let mut moves = Moves::new(Arc::clone(&network));
        if techniques.has(Technique::ActiveClocks) {
            moves = moves.updating_only(relevant_variables(&network, target));
        }
        let lookahead = || Lookahead::new(&network, &space, &incoming, target);
        ZoneGraph {
            compiled: Compiled::new(&network),
            active_clocks: ActiveClocks::new(&moves, &space, &incoming, target, *timed),
            lookahead: techniques.has(Technique::Lookahead).then(lookahead).unwrap_or_default(),
            flow: space.clock_dims().map(|dim| (dim, Int::ONE)).collect(),
            axes: space
                .clock_dims()
                .map(Vector::unit)
                .map(|up| [up.clone(), up.negated()])
                .collect(),
            max_bounds: OnceLock::new(),
            symmetry: None,
            moves,
            space,
            purpose,
        }
    }

    /// From now on, gives one state for all those that differ by an exchange of like automata.
    /// Looking for them costs about as much as expanding a state for every edge.
    pub fn exploit_symmetry(&mut self) {
        if self.symmetry.is_none() && self.has(Technique::Symmetry) {
            self.symmetry = Some(Symmetry::new(self.network(), &self.space, &self.purpose.target));
        }
    }

    /// The network.
    pub fn network(&self) -> &Network {
        self.moves.network()
    }

    /// The axes and the unit of the zones.
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// What the graph is for.
    pub fn purpose(&self) -> &Purpose {
        &self.purpose
    }

    /// The points at time 0 that satisfy the invariants and `cuts`, if there are any.
    pub fn origin(&self, cuts: &[Row]) -> Result<Option<Zone>, RunError> {
        let start = self.network().start();
        if !self.moves.allows(&start)? {
            return Ok(None);
        }
        let mut steps: Operations<'_> = vec![Row::fixing(self.space.time(), &Number::ZERO).into()];
        for atom in &self.network().initial {
            let offset = atom.term.offset.value(&start).map_err(RunError::at_start)?;
            steps.push(self.space.row(atom, &offset).into());
        }
        steps.extend(cuts.iter().map(Operation::from));
        self.each_invariant(&start, |row| steps.push(Operation::Keep(row)))?;
        let dims: Vec<_> = (0..self.space.spare().index()).map(Dim::new).collect();
        let dual = self.has(Technique::Generators);
        let representation = if dual { Representation::Adaptive } else { Representation::Rows };
        Ok(Zone::universe(&dims, representation).apply(&steps))
    }

    /// The initial state that grows from the [`origin`](ZoneGraph::origin). Here and below, `cuts`
    /// are rows that only expire, and points that fail them are left out.
    pub fn initial(&self, origin: &Zone, cuts: &[Row]) -> Result<Option<Reached>, RunError> {
        self.enter(origin, &mut Vec::new(), &mut self.network().start(), &[], cuts)
    }

    /// Zones to expand in place of a state's own. They lead to the same target zones, but
    /// through fewer distinct states.
    pub fn extrapolate(&self, state: &State, extrapolation: Extrapolation) -> Vec<Zone> {
        if !self.has(Technique::Extrapolation) {
            return vec![state.zone.clone()];
        }
        let new = || MaxBounds::new(self.network(), &self.space, self.purpose.timed);
        let active = self.active_clocks.at(&state.discrete.unpack(self.network()));
        self.max_bounds.get_or_init(new).extrapolate(&state.zone, &active, extrapolation)
    }

    /// Calls `visit` with each move whose discrete tests hold, and where it leads, if anywhere,
    /// from each of `zones`.
    pub fn successors(
        &self,
        discrete: &Packed,
        zones: &[Zone],
        cuts: &[Row],
        mut visit: impl FnMut(&[Part], Option<Reached>) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, RunError> {
        let source = discrete.unpack(self.network());
        let (mut next, mut steps) = (source.clone(), Vec::with_capacity(32));
        let mut step = |zone: &Zone, parts: &[Part]| {
            steps.clear();
            for &part in parts {
                for row in self.compiled.guard(self.network(), &self.space, part, &source) {
                    steps.push(Operation::Keep(
                        row.map_err(|e| RunError::on_edge(self.network(), &part, e))?,
                    ));
                }
            }
            let guards = steps.len();
            next.locations.copy_from_slice(&source.locations);
            next.values.clone_from_slice(&source.values);
            let mut assignments = SmallVec::<[_; 4]>::new();
            let taken = self.moves.take(parts, &mut next, |clock, term, offset| {
                assignments.push((clock, term, offset))
            });
            match taken.and_then(|()| self.enter(zone, &mut steps, &mut next, &assignments, cuts)) {
                // A fault counts only on a step that the clocks allow.
                Err(_) if zone.apply(&steps[..guards]).is_none() => Ok(None),
                outcome => outcome,
            }
        };
        self.moves.each(&source, |parts| {
            for zone in zones {
                if visit(parts, step(zone, parts)?).is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    /// The part of a zone that satisfies `cuts`, as a [`Reached::Target`] would show it.
    pub fn shadow(&self, zone: &Zone, cuts: &[Row]) -> Option<Zone> {
        let mut steps = cuts.iter().map(Operation::from).collect();
        self.push_projection(&mut steps);
        zone.apply(&steps)
    }

    fn has(&self, technique: Technique) -> bool {
        self.purpose.techniques.has(technique)
    }
}
