//! The time left: how long each automaton must still wait on its way to the target.
//!
//! If every edge out of a location needs `x >= t`, no arrival is sooner than `t - x` from now, and
//! such waits add up along the way. A point from which that overshoots a deadline, or the best time
//! so far, is dropped at once and not only when the time has passed.

use super::Guarantee;
use crate::geometry::{Dim, LinearConstraint, Relation, Vector, Zone};
use crate::network::{
    Adjacency, Automaton, AutomatonId, Cell, ClockId, Discrete, Edge, Effects, Expr, IdVec,
    LocationId, Network, Real, Write, propagate_backward,
};
use crate::number::{Int, Number};
use crate::semantics::Space;

/// This technique drops the points that would arrive too late, whether or not they get stuck.
pub(super) fn preserves(guarantee: Guarantee) -> bool {
    use Guarantee::*;
    match guarantee {
        Reachability | Cycles | Paths => true,
        Deadlocks | Traces => false,
    }
}

/// A location's bound is true after each revision, and around a loop it could be revised for ever.
const MAX_REVISIONS: u8 = 4;
/// A longer sum costs more than it prunes.
const MAX_TERMS: usize = 32;

/// A sum of parameters and a constant, in the unit of the zones.
#[derive(Clone, Debug, PartialEq)]
struct Duration {
    /// Sorted by axis.
    weights: Vec<(Dim, Number)>,
    constant: Number,
}

/// Lower bounds on the time from one location to the target.
#[derive(Clone, PartialEq)]
struct Left {
    /// This much, less the value of the clock.
    by_clock: Option<(ClockId, Duration)>,
    /// This much, whatever the clocks.
    anyway: Duration,
}

/// For each automaton that the target names, and each location with a bound, the constraint that
/// puts the earliest arrival on the spare axis.
#[derive(Default)]
pub(crate) struct TimeLeft(Vec<(AutomatonId, IdVec<LocationId, Option<LinearConstraint>>)>);

impl TimeLeft {
    pub fn new(network: &Network, space: &Space, target: &Expr) -> TimeLeft {
        let initial: Vec<LinearConstraint> =
            network.initial.iter().filter_map(|atom| space.fixed_constraint(atom)).collect();
        let demands = match target {
            Expr::All(demands) => &demands[..],
            demand => std::slice::from_ref(demand),
        };
        let mut writers = network.clocks.map(|_| Vec::new());
        for (id, automaton) in network.automata.entries() {
            for write in automaton.edges.iter().flat_map(|edge| Effects::of(&edge.updates).writes) {
                if let Write::Clock(clock, _) = write
                    && !writers[clock].contains(&id)
                {
                    writers[clock].push(id);
                }
            }
        }
        let of_demand = |demand: &Expr| {
            let Expr::At(id, goal) = *demand else { return None };
            let is_own = |(clock, writers): (ClockId, &Vec<_>)| {
                *writers == [id] && space.runs_no_faster_than_time(space.clock(clock))
            };
            let own: IdVec<ClockId, bool> = writers.entries().map(is_own).collect();
            let analysis =
                own.contains(&true).then_some(Analysis { space, initial: &initial, own })?;
            let table = analysis.table(&network.automata[id], goal);
            Some((id, table.map(|left| analysis.arrival(left.as_ref()?))))
        };
        TimeLeft(demands.iter().filter_map(of_demand).collect())
    }

    /// The constraints that a state's points must satisfy for a `cut` to hold on arrival.
    pub fn constraints(
        &self,
        space: &Space,
        state: &Discrete,
        cut: &LinearConstraint,
    ) -> impl Iterator<Item = LinearConstraint> {
        let (time, spare) = (space.time(), space.spare());
        let arrivals = self.0.iter().filter_map(|(id, table)| table[state.locations[*id]].as_ref());
        arrivals.map(move |arrival| {
            let later = cut.renamed(|dim| if dim == time { spare } else { dim });
            later.cancelled(arrival, &Vector::unit(spare))
        })
    }
}

struct Analysis<'a> {
    space: &'a Space,
    initial: &'a [LinearConstraint],
    /// The clocks that only this automaton assigns, and that run no faster than the time.
    own: IdVec<ClockId, bool>,
}

impl Analysis<'_> {
    /// No bound where no path leads to the goal.
    fn table(&self, automaton: &Automaton, goal: LocationId) -> IdVec<LocationId, Option<Left>> {
        let [incoming, outgoing] = [|edge: &Edge| edge.to, |edge: &Edge| edge.from]
            .map(|end| Adjacency::new(automaton, end));
        let (mut table, mut revisions) =
            (automaton.locations.map(|_| None), automaton.locations.map(|_| 0));
        let nothing = Left { by_clock: None, anyway: Duration::ZERO };
        table[goal] = Some(nothing.clone());
        propagate_backward(automaton, &incoming, [goal].into_iter(), |_, edge| {
            table[edge.from].is_none() && table[edge.from].replace(nothing.clone()).is_none()
        });
        propagate_backward(automaton, &incoming, [goal].into_iter(), |_, &Edge { from, .. }| {
            if from == goal || revisions[from] == MAX_REVISIONS {
                return false;
            }
            revisions[from] += 1;
            let edges = outgoing.at(from).iter().map(|id| &automaton.edges[*id]);
            let ways = edges.filter(|edge| edge.to != from || self.writes_a_clock(edge));
            let ways = ways.filter_map(|edge| Some(self.by_way_of(edge, table[edge.to].as_ref()?)));
            let left = ways.reduce(|a, b| self.either(a, b));
            std::mem::replace(&mut table[from], left) != table[from] || revisions[from] == 1
        });
        table
    }

    fn writes_a_clock(&self, edge: &Edge) -> bool {
        let is_own =
            |write: &Write<'_>| matches!(write, Write::Clock(clock, _) if self.own[*clock]);
        Effects::of(&edge.updates).writes.iter().any(is_own)
    }

    fn by_way_of(&self, edge: &Edge, next: &Left) -> Left {
        let restarted = next.by_clock.as_ref().filter(|(clock, _)| restarts(edge, *clock));
        let anyway = restarted.map_or(&next.anyway, |(_, whole)| whole).clone();
        let by_clock = self.wait(edge).map(|(clock, wait)| (clock, wait.plus(&anyway)));
        Left { by_clock: by_clock.filter(|(_, sum)| sum.weights.len() <= MAX_TERMS), anyway }
    }

    /// A clock, and the value that it must have reached for an edge.
    fn wait(&self, edge: &Edge) -> Option<(ClockId, Duration)> {
        let [guard] = &edge.guard[..] else { return None };
        guard.atoms.iter().find_map(|atom| {
            let [clock] = atom.term.clocks().collect::<Vec<_>>()[..] else { return None };
            let dim = self.space.clock(clock);
            let constraint = self.space.fixed_constraint(atom).filter(|_| self.own[clock])?;
            let is_lower = |half: &LinearConstraint| {
                half.weights().get(dim).is_some_and(|weight| weight.sign().is_gt())
            };
            let half = constraint.halves().into_iter().find(is_lower)?;
            let share = |weight: &Int| Some(Number::new(-weight, half.weights().get(dim)?.clone()));
            let params = half.weights().entries().iter().filter(|(other, _)| *other != dim);
            let weights =
                params.map(|(dim, weight)| Some((*dim, share(weight)?))).collect::<Option<_>>()?;
            Some((clock, Duration { weights, constant: share(half.constant())? }))
        })
    }

    fn either(&self, a: Left, b: Left) -> Left {
        let both = a.by_clock.zip(b.by_clock).filter(|(a, b)| a.0 == b.0);
        let by_clock = both.and_then(|((clock, a), (_, b))| Some((clock, self.lesser(a, b)?)));
        Left { by_clock, anyway: self.lesser(a.anyway, b.anyway).unwrap_or(Duration::ZERO) }
    }

    /// A duration that is no longer than either, under any valuation.
    fn lesser(&self, a: Duration, b: Duration) -> Option<Duration> {
        if a.weights == b.weights {
            return Some(if a.constant < b.constant { a } else { b });
        }
        let spare = self.space.spare();
        let mut least = None::<Number>;
        for duration in [a, b] {
            let value = duration.on_axis(spare, []);
            let shares_an_axis = |constraint: &&LinearConstraint| {
                constraint.weights().dims().all(|dim| value.weights().get(dim).is_some())
            };
            let constraints: Vec<LinearConstraint> =
                self.initial.iter().filter(shares_an_axis).chain([&value]).cloned().collect();
            let own = Zone::of_constraints(&[], &constraints)?
                .minimum(&Vector::unit(spare))
                .value()?
                .clone();
            least = least.into_iter().chain([own]).min();
        }
        least.map(|constant| Duration { constant, ..Duration::ZERO })
    }

    fn arrival(&self, left: &Left) -> Option<LinearConstraint> {
        let now = (self.space.time(), Number::ONE);
        match &left.by_clock {
            Some((clock, whole)) => Some(
                whole.on_axis(self.space.spare(), [now, (self.space.clock(*clock), -Number::ONE)]),
            ),
            None => (left.anyway != Duration::ZERO)
                .then(|| left.anyway.on_axis(self.space.spare(), [now])),
        }
    }
}

/// Whether an edge leaves a clock at 0.
fn restarts(edge: &Edge, clock: ClockId) -> bool {
    let Effects { writes, overwrites, .. } = Effects::of(&edge.updates);
    let keeps_zero = |write: &Write<'_>| match write {
        Write::Clock(own, term) if *own == clock => {
            term.weights.is_empty() && term.as_fixed().is_some_and(Number::is_zero)
        }
        Write::Clock(..) | Write::Var(..) | Write::InPlace(_) => true,
    };
    overwrites.contains(&Cell::Real(Real::Clock(clock))) && writes.iter().all(keeps_zero)
}

impl Duration {
    const ZERO: Duration = Duration { weights: Vec::new(), constant: Number::ZERO };

    fn plus(mut self, other: &Duration) -> Duration {
        for (dim, weight) in &other.weights {
            match self.weights.binary_search_by_key(dim, |(own, _)| *own) {
                Ok(at) => self.weights[at].1 = &self.weights[at].1 + weight,
                Err(at) => self.weights.insert(at, (*dim, weight.clone())),
            }
        }
        Duration { constant: self.constant + &other.constant, ..self }
    }

    /// The constraint that sets an axis equal to this and some further terms.
    fn on_axis(
        &self,
        dim: Dim,
        further: impl IntoIterator<Item = (Dim, Number)>,
    ) -> LinearConstraint {
        let weights = self.weights.clone().into_iter().chain(further).chain([(dim, -Number::ONE)]);
        LinearConstraint::new(&weights.collect::<Vec<_>>(), &self.constant, Relation::Zero)
    }
}
