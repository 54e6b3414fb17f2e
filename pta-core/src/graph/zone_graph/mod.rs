//! Symbolic states and their successors.

mod dead_ends;
mod step;

pub use dead_ends::DeadEnds;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::adjacency::Adjacency;
use super::compiled::Compiled;
use super::extrapolation::{Ceilings, Widening};
use super::liveness::Liveness;
use super::outlook::Outlook;
use super::relevance::relevant_variables;
use super::symmetry::Symmetry;
use super::{Moves, Packed, Part, RunError, Space, Technique, Techniques};
use crate::geometry::{Dim, Infimum, Representation, Row, Step, Vector, Zone};
use crate::model::{Expr, Network};
use crate::number::{Int, Number};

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
    liveness: Liveness,
    outlook: Outlook,
    /// Most searches never need them.
    ceilings: OnceLock<Ceilings>,
    /// `None` until it is looked for.
    symmetry: Option<Symmetry>,
    /// The direction of time where no location sets a rate.
    flow: Vector,
    /// Up and down each clock's axis.
    axes: Vec<[Vector; 2]>,
}

type Steps<'a> = Vec<Step<'a>>;

impl ZoneGraph {
    /// Analyses a network.
    pub fn new(network: Arc<Network>, purpose: Purpose) -> ZoneGraph {
        let Purpose { target, timed, techniques } = &purpose;
        let space = Space::new(&network);
        let incoming = network.automata.map(|automaton| Adjacency::new(automaton, |edge| edge.to));
        let mut moves = Moves::new(Arc::clone(&network));
        if techniques.has(Technique::Liveness) {
            moves = moves.updating_only(relevant_variables(&network, target));
        }
        let outlook = || Outlook::new(&network, &space, &incoming, target);
        ZoneGraph {
            compiled: Compiled::new(&network),
            liveness: Liveness::new(&moves, &space, &incoming, target, *timed),
            outlook: techniques.has(Technique::Outlook).then(outlook).unwrap_or_default(),
            flow: space.clock_dims().map(|dim| (dim, Int::ONE)).collect(),
            axes: space
                .clock_dims()
                .map(Vector::unit)
                .map(|up| [up.clone(), up.negated()])
                .collect(),
            ceilings: OnceLock::new(),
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
        let mut steps: Steps<'_> = vec![Row::fixing(self.space.time(), &Number::ZERO).into()];
        for atom in &self.network().initial {
            let offset = atom.term.offset.value(&start).map_err(RunError::at_start)?;
            steps.push(self.space.row(atom, &offset).into());
        }
        steps.extend(cuts.iter().map(Step::from));
        self.each_invariant(&start, |row| steps.push(Step::Keep(row)))?;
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
    pub fn widen(&self, state: &State, widening: Widening) -> Vec<Zone> {
        if !self.has(Technique::Extrapolation) {
            return vec![state.zone.clone()];
        }
        let new = || Ceilings::new(self.network(), &self.space, self.purpose.timed);
        let live = self.liveness.at(&state.discrete.unpack(self.network()));
        self.ceilings.get_or_init(new).widen(&state.zone, &live, widening)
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
                    steps.push(Step::Keep(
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
        let mut steps = cuts.iter().map(Step::from).collect();
        self.cast_shadow(&mut steps);
        zone.apply(&steps)
    }

    fn has(&self, technique: Technique) -> bool {
        self.purpose.techniques.has(technique)
    }
}
