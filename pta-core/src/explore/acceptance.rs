//! The runs that a search looks for, and how they show in one state.

use std::ops::ControlFlow;

use crate::geometry::{LinearConstraint, Zone};
use crate::network::{Discrete, Expr, Predicate};
use crate::reduce::{Guarantee, Needs};
use crate::semantics::{Cases, Direction, Dynamics, RunError, Semantics};

/// The runs that decide a valuation. One run of any of these kinds is enough.
#[derive(Clone, Debug)]
pub struct Acceptance {
    /// A run ends as soon as this holds, and is then none of those sought.
    pub end: Predicate,
    /// The runs that come to certain states.
    pub states: States,
    /// The runs that cannot or need not go on.
    pub stuck: Option<Stuck>,
    /// The runs with endlessly many steps.
    pub cycles: Option<Cycles>,
    /// A run is stuck, or has its cycle, only where this holds. It tests only locations.
    pub scope: Expr,
}

/// The states that a search looks for.
#[derive(Clone, Debug)]
pub enum States {
    /// Some state of a set. What follows it does not matter.
    Reaching(Predicate),
    /// Each state of a set, through which runs go on.
    Passing(Predicate),
    /// The states at which runs end. Where the end comes by waiting past a strict bound, it is the
    /// state on that bound.
    Ending,
}

/// The ways of not going on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// No step is possible, now or after any delay.
    Deadlock,
    /// A deadlock in which time cannot pass for ever.
    TimeLock,
    /// A deadlock from which waiting does not bring the end.
    Maximal,
    /// That, or waiting for ever without the end.
    MaximalOrIdle,
}

/// What a run with endlessly many steps must do.
#[derive(Clone, Debug, Default)]
pub struct Cycles {
    /// Each of these must hold again and again.
    pub through: Vec<Predicate>,
    /// Whether its time must diverge.
    pub non_zeno: bool,
}

/// What a discrete state leaves of the predicates of a [`Acceptance`].
pub struct Visit<'a> {
    states: &'a States,
    /// Where a run ends.
    pub ends: Cases,
    targets: Cases,
}

impl Acceptance {
    /// No run at all.
    pub const NOTHING: Acceptance = Acceptance {
        end: Predicate::NEVER,
        states: States::Reaching(Predicate::NEVER),
        stuck: None,
        cycles: None,
        scope: Expr::Bool(true),
    };

    /// The runs that reach a target.
    pub fn reaching(target: &Predicate) -> Acceptance {
        Acceptance { states: States::Reaching(target.clone()), ..Acceptance::NOTHING }
    }

    /// What a zone graph must at least preserve to show these runs.
    pub fn needs(&self) -> Needs {
        let mut needs = Needs::REACHABILITY;
        if self.stuck.is_some() {
            needs = needs.with(Guarantee::Deadlocks);
        }
        if self.cycles.is_some() {
            needs = needs.with(Guarantee::Cycles);
        }
        needs
    }

    /// The set in which [`Acceptance::states`] lie.
    pub fn target(&self) -> &Predicate {
        match &self.states {
            States::Reaching(target) | States::Passing(target) => target,
            States::Ending => &self.end,
        }
    }

    /// A discrete condition that every run sought can still come to.
    pub(super) fn goal(&self) -> Expr {
        let target = self.target().discrete_part();
        match (&self.stuck, &self.cycles) {
            (None, None) => target,
            (None, Some(Cycles { through, .. })) if !through.is_empty() => {
                Expr::Any(vec![target, through[0].discrete_part()])
            }
            _ => Expr::Bool(true),
        }
    }

    /// Whether a discrete state lies within the scope.
    pub fn covers(&self, state: &Discrete) -> bool {
        self.scope.holds(state) == Ok(true)
    }

    /// Evaluates the predicates in a discrete state.
    pub fn visit(&self, semantics: &Semantics, state: &Discrete) -> Result<Visit<'_>, RunError> {
        let targets = match &self.states {
            States::Reaching(target) | States::Passing(target) => semantics.cases(target, state)?,
            States::Ending => Cases::new(),
        };
        for predicate in self.cycles.iter().flat_map(|cycles| &cycles.through) {
            semantics.cases(predicate, state)?;
        }
        Ok(Visit { states: &self.states, ends: semantics.cases(&self.end, state)?, targets })
    }

    /// The points of a zone at which a run is stuck: all of them, less the past of the steps that
    /// are enabled (André, 2016). A zone that `is_closed` holds every delay from its points.
    pub fn stuck_in(
        &self,
        semantics: &Semantics,
        state: &Discrete,
        zone: &Zone,
        is_closed: bool,
    ) -> Vec<Zone> {
        let Some(stuck) = self.stuck.filter(|_| self.covers(state)) else { return Vec::new() };
        let dynamics = semantics.dynamics(state);
        let ends = semantics.cases(&self.end, state).unwrap_or_default();
        let past = |constraints: &[LinearConstraint]| {
            if is_closed && ends.is_empty() {
                Some(dynamics.delay(zone, constraints, Direction::Past)?.constraints().into_owned())
            } else {
                dynamics.cone(constraints, Direction::Past)
            }
        };
        let mut escapes = Cases::new();
        match stuck {
            Stuck::TimeLock if dynamics.is_endless() => return Vec::new(),
            Stuck::Deadlock | Stuck::TimeLock => {}
            Stuck::Maximal | Stuck::MaximalOrIdle => {
                escapes.extend(ends.iter().filter_map(|end| past(end)))
            }
        }
        if !(stuck == Stuck::MaximalOrIdle && dynamics.is_endless()) {
            let one_is_enough = semantics.each_step(state, |_, step| {
                let enabling = step.enabling();
                if zone.satisfies(&enabling) {
                    return ControlFlow::Break(());
                }
                match past(&enabling) {
                    Some(escape) if zone.satisfies(&escape) => return ControlFlow::Break(()),
                    escape => escapes.extend(escape),
                }
                ControlFlow::Continue(())
            });
            if one_is_enough.is_break() {
                return Vec::new();
            }
        }
        zone.remainder(&escapes).flatten().collect()
    }
}

impl Visit<'_> {
    /// Whether no point of the discrete state is sought or ends a run.
    pub fn is_plain(&self) -> bool {
        self.ends.is_empty() && self.targets.is_empty()
    }

    /// Whether every run ends as it enters.
    pub fn is_last(&self) -> bool {
        self.ends.iter().any(Vec::is_empty) || self.is_arrival()
    }

    /// Whether every run that enters is one of those sought, and ends.
    pub fn is_arrival(&self) -> bool {
        match self.states {
            States::Reaching(_) => self.ends.is_empty() && self.targets.iter().any(Vec::is_empty),
            States::Passing(_) => false,
            States::Ending => self.ends.iter().any(Vec::is_empty),
        }
    }

    /// The points that runs come to after they have entered at `entry`, and go on from.
    pub fn delayed(&self, dynamics: &Dynamics<'_>, entry: &Zone) -> Vec<Zone> {
        if self.is_last() {
            Vec::new()
        } else {
            dynamics.delay_avoiding(entry, &self.ends, Direction::Future)
        }
    }

    /// The points sought, given the [`delayed`](Visit::delayed) that grow from `entry`.
    pub fn hits(&self, dynamics: &Dynamics<'_>, entry: &Zone, delayed: &[Zone]) -> Vec<Zone> {
        let within = |zones: &[Zone], cases: &Cases| -> Vec<Zone> {
            zones.iter().flat_map(|zone| cases.iter().filter_map(|case| zone.keep(case))).collect()
        };
        match self.states {
            _ if self.is_arrival() => vec![entry.clone()],
            States::Reaching(_) | States::Passing(_) => within(delayed, &self.targets),
            States::Ending => {
                let invariant = || {
                    dynamics.invariant.iter().map(|constraint| LinearConstraint::clone(constraint))
                };
                let mut ends: Cases =
                    self.ends.iter().map(|end| invariant().chain(end.clone()).collect()).collect();
                let mut hits = within(std::slice::from_ref(entry), &ends);
                let brinks =
                    ends.iter().filter_map(|end| dynamics.approached(end, Direction::Past));
                ends.extend(brinks.collect::<Cases>());
                let limit = |zone: &Zone| {
                    Zone::of_constraints(
                        &zone.dims(),
                        &dynamics.approached(&zone.constraints(), Direction::Future)?,
                    )
                };
                let last: Vec<Zone> =
                    delayed.iter().filter_map(limit).chain(delayed.to_vec()).collect();
                hits.extend(within(&last, &ends));
                hits
            }
        }
    }
}
