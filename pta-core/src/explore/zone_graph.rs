//! The zone graph: the steps of a network, with the reductions that one question allows.

use std::ops::{ControlFlow, Range};
use std::sync::{Arc, OnceLock};

use super::{Acceptance, Fault, Objective, Reached, State, States};
use crate::geometry::{Dim, LinearConstraint, Operation, Representation, Zone};
use crate::network::{Adjacency, Discrete, Expr, Network, Predicate, VarId};
use crate::reduce::active::{Active, ActiveClocks};
use crate::reduce::dead_ends::Lead;
use crate::reduce::extrapolation::MaxBounds;
use crate::reduce::lookahead::{Estimate, Lookahead};
use crate::reduce::monotonicity::Openings;
use crate::reduce::relevance::relevant_variables;
use crate::reduce::symmetry::Symmetry;
use crate::reduce::time_left::TimeLeft;
use crate::reduce::{Extrapolation, Observation, Observed, OneSided, SoundTechniques, Technique};
use crate::semantics::{Direction, Flow, Packed, Part, RunError, Semantics, Space, Step};

/// What a zone graph is for; it leaves out what does not bear on that.
#[derive(Clone, Debug)]
pub struct GraphSpec {
    /// The runs to look for.
    pub acceptance: Acceptance,
    /// What to minimise over them.
    pub objective: Option<Objective>,
    /// Whether the search will cut the runs off at some time.
    pub has_deadline: bool,
    /// What it may do to be smaller.
    pub techniques: SoundTechniques,
}

/// The zone graph of a network.
pub struct ZoneGraph {
    semantics: Semantics,
    spec: GraphSpec,
    observed: Observed,
    goal: Expr,
    active_clocks: ActiveClocks,
    openings: Openings,
    lookahead: Lookahead,
    /// Most searches never need these two.
    max_bounds: OnceLock<MaxBounds>,
    time_left: OnceLock<TimeLeft>,
    /// `None` until it is looked for.
    symmetry: Option<Symmetry>,
}

impl GraphSpec {
    /// Whether all that counts is which valuations reach a target, and perhaps how soon.
    pub fn is_plain_reachability(&self) -> bool {
        let Acceptance { end, states, stuck, cycles, .. } = &self.acceptance;
        matches!((states, stuck, cycles), (States::Reaching(_), None, None))
            && *end == Predicate::NEVER
            && matches!(self.objective, None | Some(Objective::Earliest))
    }

    fn observed(&self, space: &Space) -> Observed {
        let GraphSpec { acceptance, objective, has_deadline, techniques } = self;
        let is_earliest = matches!(objective, Some(Objective::Earliest));
        let measured =
            objective.iter().filter(|_| !is_earliest).flat_map(|objective| objective.reads(space));
        let plain = |states: &Predicate, both_ways| Observation {
            states: states.clone(),
            both_ways,
            measured: Vec::new(),
        };
        let is_end = matches!(acceptance.states, States::Ending);
        let target =
            Observation { measured: measured.collect(), ..plain(acceptance.target(), is_end) };
        let mut observations = vec![target, plain(&acceptance.end, true)];
        let through = acceptance.cycles.iter().flat_map(|cycles| &cycles.through);
        observations.extend(through.map(|states| plain(states, false)));
        let offset = objective.as_ref().and_then(Objective::offset);
        Observed {
            observations,
            values: offset.into_iter().chain([&acceptance.scope]).cloned().collect(),
            is_timed: is_earliest || *has_deadline,
            one_sided: OneSided {
                in_network: techniques.has(Technique::Monotonicity),
                in_question: techniques.has(Technique::Dominance),
            },
        }
    }
}

impl ZoneGraph {
    /// For [`ZoneGraph::successors`].
    pub const ALL_STEPS: Range<usize> = 0..usize::MAX;

    /// Analyses a network.
    pub fn new(network: Arc<Network>, spec: GraphSpec) -> ZoneGraph {
        let techniques = spec.techniques;
        let is_sound = spec.acceptance.needs().iter().all(|need| techniques.preserve(need));
        assert!(is_sound, "a need is not declared");
        let mut semantics = Semantics::new(Arc::clone(&network));
        let observed = spec.observed(semantics.space());
        let goal = spec.acceptance.goal();
        if techniques.has(Technique::ActiveClocks) {
            semantics = semantics.updating_only(relevant_variables(&network, &observed));
        }
        let space = semantics.space();
        let incoming = network.automata.map(|automaton| Adjacency::new(automaton, |edge| edge.to));
        let counts_waits = techniques.has(Technique::TimeLeft);
        let lookahead = || Lookahead::new(&network, space, &incoming, &goal, counts_waits);
        ZoneGraph {
            active_clocks: ActiveClocks::new(semantics.moves(), space, &incoming, &observed),
            openings: Openings::new(space),
            lookahead: techniques.has(Technique::Lookahead).then(lookahead).unwrap_or_default(),
            max_bounds: OnceLock::new(),
            time_left: OnceLock::new(),
            symmetry: None,
            semantics,
            spec,
            observed,
            goal,
        }
    }

    /// The graph of the same network for another purpose.
    pub fn with_spec(&self, spec: GraphSpec) -> ZoneGraph {
        ZoneGraph::new(self.semantics.moves().shared_network(), spec)
    }

    /// From now on, gives one state for all those that differ by an exchange of like automata.
    /// Looking for them costs about as much as expanding a state for every edge.
    pub fn exploit_symmetry(&mut self) {
        if self.symmetry.is_none() && self.has(Technique::Symmetry) {
            self.symmetry = Some(Symmetry::new(self.network(), self.space(), &self.observed));
        }
    }

    /// The steps.
    pub fn semantics(&self) -> &Semantics {
        &self.semantics
    }

    /// The network.
    pub fn network(&self) -> &Network {
        self.semantics.network()
    }

    /// The axes and the unit of the zones.
    pub fn space(&self) -> &Space {
        self.semantics.space()
    }

    /// What the graph is for.
    pub fn spec(&self) -> &GraphSpec {
        &self.spec
    }

    /// Whether a technique is on.
    pub fn has(&self, technique: Technique) -> bool {
        self.spec.techniques.has(technique)
    }

    /// The variables whose values still matter in a discrete state.
    pub fn active_variables(&self, state: &Discrete) -> Vec<VarId> {
        let active = self.active_clocks.at(state);
        self.network().vars.ids().filter(|var| active.has_var(*var)).collect()
    }

    /// The axes of the clocks whose values still matter in a discrete state.
    pub fn active_clocks(&self, state: &Discrete) -> Vec<Dim> {
        let active = self.active_clocks.at(state);
        self.space().clock_dims().filter(|dim| active.has_clock(*dim)).collect()
    }

    /// The initial points that satisfy `constraints`, if there are any.
    pub fn origin(&self, constraints: &[LinearConstraint]) -> Option<Zone> {
        let dual = self.has(Technique::Generators);
        let representation =
            if dual { Representation::Adaptive } else { Representation::Constraints };
        let universe = Zone::universe(&Dim::first(self.space().spare().index()), representation);
        let mut start = self.semantics.start()?;
        start.guard.extend(constraints.iter().cloned().map(std::borrow::Cow::Owned));
        start.enter(&universe)
    }

    /// What grows from an [`origin`](ZoneGraph::origin). Here and below, `bounds` are constraints
    /// that no run can come to satisfy once it has failed them, and points that fail them are left
    /// out.
    pub fn initial(
        &self,
        origin: &Zone,
        bounds: &[LinearConstraint],
    ) -> Result<Vec<Reached>, Box<Fault>> {
        let mut reached = Vec::new();
        if let Some(mut start) = self.semantics.start() {
            start.guard.clear();
            self.follow(origin, (&[], &mut start), bounds, &mut Vec::new(), &mut |it| {
                reached.push(it)
            })?;
        }
        Ok(reached)
    }

    /// Zones to expand in place of a state's own. They lead to the same target zones, but
    /// through fewer distinct states.
    pub fn extrapolate(&self, state: &Discrete, zone: &Zone, how: Extrapolation) -> Vec<Zone> {
        let new = || MaxBounds::new(self.network(), self.space(), &self.observed);
        self.max_bounds.get_or_init(new).extrapolate(zone, &self.active_clocks.at(state), how)
    }

    /// The valuations under which a run is stuck in a zone.
    pub fn stuck(&self, state: &Discrete, zone: &Zone, bounds: &[LinearConstraint]) -> Vec<Zone> {
        let points = self.spec.acceptance.stuck_in(&self.semantics, state, zone, bounds.is_empty());
        points.iter().filter_map(|points| self.projection(state, points, bounds)).collect()
    }

    /// How many steps a discrete state has.
    pub(super) fn step_count(&self, state: &Discrete) -> usize {
        let mut count = 0;
        _ = self.semantics.each_step(state, |_, _| {
            count += 1;
            ControlFlow::<()>::Continue(())
        });
        count
    }

    /// Calls `visit` with the move of each of some `steps`, counted from 0, and where it leads from
    /// each of `zones`, until it breaks.
    pub fn successors<B>(
        &self,
        (state, steps): (&Discrete, Range<usize>),
        zones: &[Zone],
        bounds: &[LinearConstraint],
        mut visit: impl FnMut(&[Part], Reached) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Box<Fault>> {
        let mut operations = Vec::with_capacity(32);
        let mut count = 0;
        let stop = self.semantics.each_step(state, |parts, step| {
            count += 1;
            if !steps.contains(&(count - 1)) {
                return ControlFlow::Continue(());
            }
            let mut stop = None;
            let mut emit =
                |reached| stop = stop.take().or_else(|| visit(parts, reached).break_value());
            for zone in zones {
                if let Err(fault) =
                    self.follow(zone, (parts, step), bounds, &mut operations, &mut emit)
                {
                    return ControlFlow::Break(Err(fault));
                }
            }
            stop.map_or(ControlFlow::Continue(()), |stop| ControlFlow::Break(Ok(stop)))
        });
        stop.break_value()
            .map_or(Ok(ControlFlow::Continue(())), |stop| stop.map(ControlFlow::Break))
    }

    /// The part of a zone that satisfies `bounds`, as a [`Reached::Target`] would show it.
    pub fn projection(
        &self,
        state: &Discrete,
        zone: &Zone,
        bounds: &[LinearConstraint],
    ) -> Option<Zone> {
        let mut operations = bounds.iter().map(Operation::from).collect();
        if self.push_projection(state, &mut operations).is_err() {
            // Where the objective has no value, it is not known to be any good or bad.
            operations.extend(self.space().clock_dims().map(Operation::Forget));
        }
        zone.apply(&operations).map(Zone::resolved)
    }

    fn push_projection(
        &self,
        state: &Discrete,
        operations: &mut Vec<Operation<'_>>,
    ) -> Result<(), RunError> {
        let Some(objective) = &self.spec.objective else {
            operations.extend(self.space().clock_dims().rev().map(Operation::Forget));
            return Ok(());
        };
        objective
            .push_projection(self.space(), state, operations)
            .map_err(|cause| RunError::in_question("term", cause))
    }

    /// Takes one step from one zone. `operations` only saves an allocation.
    fn follow<'a>(
        &'a self,
        zone: &Zone,
        (parts, step): (&[Part], &mut Step<'a>),
        bounds: &'a [LinearConstraint],
        operations: &mut Vec<Operation<'a>>,
        emit: &mut impl FnMut(Reached),
    ) -> Result<(), Box<Fault>> {
        operations.clear();
        let outcome = match step.fault.clone() {
            Some(error) => Err(error),
            None => self.enter(zone, step, bounds, operations, emit),
        };
        // An error counts only on a step that the clocks allow.
        let Some((error, points)) =
            outcome.err().and_then(|error| Some((error, step.enter(zone)?)))
        else {
            return Ok(());
        };
        let point = points.ordinary_sample(&Dim::first(self.space().param_count()));
        let valuation = point.iter().map(|value| value / self.space().scale()).collect();
        Err(Box::new(Fault { error, parts: parts.into(), valuation: Some(valuation) }))
    }

    fn enter<'a>(
        &'a self,
        zone: &Zone,
        step: &mut Step<'a>,
        bounds: &'a [LinearConstraint],
        operations: &mut Vec<Operation<'a>>,
        emit: &mut impl FnMut(Reached),
    ) -> Result<(), RunError> {
        let Some(estimate) = self.lookahead.from(&step.to) else { return Ok(()) };
        let visit = self.spec.acceptance.visit(&self.semantics, &step.to)?;
        if let (Flow::Clash(error), false) = (&step.dynamics.flow, visit.is_last()) {
            return Err(RunError::clone(error));
        }
        let active = self.active_clocks.at(&step.to);
        step.push_jump(|dim| self.keeps(&active, dim), operations);
        let dims = zone.dims();
        let dead =
            dims.iter().filter(|&&dim| !self.space().is_param(dim) && !self.keeps(&active, dim));
        operations.extend(dead.map(|&dim| Operation::Forget(dim)));

        if visit.is_plain() {
            step.dynamics.push_delay(Direction::Future, operations);
            self.push_reductions(&step.to, (&active, estimate), bounds, operations);
            if let Some(zone) = zone.apply(operations) {
                emit(self.state(&mut step.to, zone, (&active, estimate)));
            }
            return Ok(());
        }
        step.dynamics.push_invariant(operations);
        let mut to_target: Vec<_> = bounds.iter().map(Operation::from).collect();
        if visit.is_arrival() {
            operations.append(&mut to_target);
            self.push_projection(&step.to, operations)?;
            zone.apply(operations)
                .into_iter()
                .for_each(|arrival| emit(Reached::Target(arrival.resolved())));
            return Ok(());
        }
        let Some(entry) = zone.apply(operations) else { return Ok(()) };
        let delayed = visit.delayed(&step.dynamics, &entry);
        let hits = visit.hits(&step.dynamics, &entry, &delayed);
        if !hits.is_empty() {
            self.push_projection(&step.to, &mut to_target)?;
        }
        hits.iter()
            .filter_map(|hit| hit.apply(&to_target))
            .for_each(|arrival| emit(Reached::Target(arrival.resolved())));
        operations.clear();
        self.push_reductions(&step.to, (&active, estimate), bounds, operations);
        for zone in delayed.iter().filter_map(|zone| zone.apply(operations)) {
            emit(self.state(&mut step.to, zone, (&active, estimate)));
        }
        Ok(())
    }

    fn push_reductions<'a>(
        &'a self,
        state: &Discrete,
        (active, estimate): (&Active, Estimate),
        bounds: &'a [LinearConstraint],
        operations: &mut Vec<Operation<'a>>,
    ) {
        operations.extend(self.lookahead.constraints(estimate).chain(bounds).map(Operation::from));
        let space = self.space();
        for cut in
            bounds.iter().filter(|cut| self.has(Technique::TimeLeft) && space.is_deadline(cut))
        {
            let left =
                self.time_left.get_or_init(|| TimeLeft::new(self.network(), space, &self.goal));
            operations.extend(left.constraints(space, state, cut).map(Operation::from));
        }
        self.openings.push(active, operations);
    }

    /// The state that stands for a zone. It may change variables that no longer matter.
    fn state(
        &self,
        state: &mut Discrete,
        zone: Zone,
        (active, estimate): (&Active, Estimate),
    ) -> Reached {
        self.clear_variables(state, active);
        let (discrete, zone) =
            match self.symmetry.as_ref().filter(|symmetry| !symmetry.is_trivial()) {
                Some(symmetry) => {
                    let mut image = state.clone();
                    let zone = symmetry.normalise(&mut image, &zone).unwrap_or(zone);
                    (Packed::new(&image), zone)
                }
                None => (Packed::new(state), zone),
            };
        let distance = estimate.distance;
        let earliest = self.lookahead.earliest(estimate);
        Reached::State(State { discrete, zone, distance, earliest })
    }

    fn clear_variables(&self, state: &mut Discrete, active: &Active) {
        if self.has(Technique::ActiveClocks) {
            active.clear_variables(self.network(), state);
        }
    }

    /// Whether a clock's axis stays in the zones of a state.
    fn keeps(&self, active: &Active, dim: Dim) -> bool {
        let is_written = || dim != self.space().time() || self.space().has_time_clock();
        active.has_clock(dim) || (!self.has(Technique::ActiveClocks) && is_written())
    }

    /// Calls `visit` with where each step leads if the clocks allow it.
    pub(super) fn leads(
        &self,
        source: &Packed,
        visit: &mut dyn FnMut(Lead) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.semantics.each_step(&source.unpack(self.network()), |_, step| {
            visit(if step.fault.is_none() && self.lookahead.from(&step.to).is_none() {
                Lead::Nowhere
            } else if step.fault.is_some() || self.goal.holds(&step.to) != Ok(false) {
                Lead::Target
            } else {
                let active = self.active_clocks.at(&step.to);
                self.clear_variables(&mut step.to, &active);
                Lead::State(Packed::new(&step.to))
            })
        })
    }
}
