//! The inverse method: the valuations that allow just the sequences of steps that one point does.
//!
//! A sequence is followed only until it comes to the same set of states as an earlier one, under
//! the valuations that are left. A smaller set may have fewer sequences, so inclusion will not do,
//! and this algorithm has its own store.

use std::collections::{BTreeMap, VecDeque};
use std::ops::ControlFlow;
use std::slice::from_ref;

use rustc_hash::FxHashMap;

use super::Algorithm;
use super::undecided::{Partial, less};
use crate::explore::{Budget, Halt, Order, Reached, RootedGraph, Search, ZoneGraph};
use crate::geometry::{Dim, LinearConstraint, Region, Zone};
use crate::number::Number;
use crate::property::Property;
use crate::reduce::{Extrapolation, Technique};
use crate::semantics::{Packed, Part};

/// After so many sets in one discrete state, a new one is extrapolated.
const EXTRAPOLATE_AFTER: usize = 4;
/// After so many, its zones are also split at the maximal bounds. That costs more for each set, but
/// leaves finitely many under one valuation.
const SPLIT_AFTER: usize = 32;

/// The points that one sequence of steps leads to. They are in several zones where a guard has
/// cases.
struct ZoneSet {
    zones: Vec<Zone>,
    /// How often the hull had shrunk when they were last cut to it.
    age: usize,
}

pub(in crate::solve) struct InverseMethod {
    origins: Vec<Zone>,
    valuations: Valuations,
    seen: FxHashMap<Packed, Vec<ZoneSet>>,
    /// Places in `seen`.
    waiting: VecDeque<(Packed, usize)>,
    memory: usize,
}

/// The valuations that are not ruled out: a convex hull, less some holes. They always hold the
/// point.
struct Valuations {
    point: Vec<Number>,
    hull: Zone,
    constraints: Vec<LinearConstraint>,
    age: usize,
    holes: Region,
    /// Whether a convex part will do.
    stays_convex: bool,
}

impl Valuations {
    fn narrow(&mut self, constraints: &[LinearConstraint]) {
        if !self.hull.satisfies(constraints) {
            let hull = self.hull.keep(constraints).expect("it holds the point");
            (self.constraints, self.hull, self.age) =
                (hull.constraints().into_owned(), hull, self.age + 1);
        }
    }

    /// Takes out a set that does not hold the point.
    fn exclude(&mut self, hole: Zone) {
        let constraints = hole.constraints();
        let sides: Vec<_> = constraints
            .iter()
            .flat_map(LinearConstraint::halves)
            .filter(|side| !self.hull.satisfies(from_ref(side)))
            .collect();
        let broken = sides.iter().find(|side| !side.holds_at(&self.point));
        match broken.filter(|_| self.stays_convex || sides.len() == 1) {
            Some(side) => self.narrow(&[side.complement()]),
            None => _ = self.holes.insert(hole.clone()),
        }
    }

    /// Keeps those that agree with the point on whether they come to some zones. Tells whether they
    /// do.
    fn agree_on(&mut self, zones: &[Zone]) -> bool {
        let projections: Vec<_> =
            zones.iter().map(|zone| zone.project(|dim| dim.index() < self.point.len())).collect();
        let is_allowed = projections.iter().any(|projection| projection.contains(&self.point));
        match &projections[..] {
            [projection] if is_allowed => self.narrow(&projection.constraints()),
            _ if is_allowed => {
                self.hull.without(&projections).into_iter().for_each(|hole| self.exclude(hole))
            }
            _ => projections.into_iter().for_each(|hole| self.exclude(hole)),
        }
        is_allowed
    }

    fn cut(&self, states: &mut ZoneSet) {
        if states.age < self.age {
            let inside = |zone: &Zone| {
                if zone.satisfies(&self.constraints) {
                    Some(zone.clone())
                } else {
                    zone.keep(&self.constraints)
                }
            };
            *states =
                ZoneSet { zones: states.zones.iter().filter_map(inside).collect(), age: self.age };
        }
    }

    fn region(&self) -> Region {
        Region::of(self.point.len(), self.hull.without(self.holes.pieces()))
    }
}

fn are_the_same(a: &[Zone], b: &[Zone]) -> bool {
    match (a, b) {
        ([a], [b]) => a.includes(b) && b.includes(a),
        _ => {
            a.iter().all(|zone| zone.is_covered_by(b)) && b.iter().all(|zone| zone.is_covered_by(a))
        }
    }
}

impl InverseMethod {
    pub fn boxed(rooted: &RootedGraph, property: &Property) -> Box<dyn Algorithm> {
        let point: Vec<_> =
            property.around.iter().map(|(_, value)| value * rooted.space().scale()).collect();
        let valuations = Valuations {
            hull: Zone::of_constraints(&Dim::first(point.len()), &[])
                .expect("no row rules anything out"),
            constraints: Vec::new(),
            age: 0,
            holes: Region::empty(point.len()),
            stays_convex: property.is_witness_mode(),
            point,
        };
        let (seen, waiting) = Default::default();
        Box::new(InverseMethod {
            origins: rooted.origins.clone(),
            valuations,
            seen,
            waiting,
            memory: 0,
        })
    }

    /// Judges where one sequence of steps leads, from zones that were cut to the hull at some
    /// `age`.
    fn meet(&mut self, graph: &ZoneGraph, reached: Vec<Reached>, age: usize) {
        let mut place = None;
        let mut states = ZoneSet { zones: Vec::new(), age };
        for reached in reached {
            if let Reached::State(state) = reached
                && !states.zones.iter().any(|zone| zone.includes(&state.zone))
            {
                states.zones.retain(|zone| !state.zone.includes(zone));
                states.zones.push(state.zone);
                place = Some(state.discrete);
            }
        }
        let Some(place) = place else { return };
        let valuations = &mut self.valuations;
        let earlier = self.seen.entry(place.clone()).or_default();
        let extrapolation = graph.spec().techniques.forced().or(match earlier.len() {
            ..EXTRAPOLATE_AFTER => None,
            EXTRAPOLATE_AFTER..SPLIT_AFTER => Some(Extrapolation::Convex),
            SPLIT_AFTER.. => Some(Extrapolation::Split),
        });
        if let Some(how) = extrapolation.filter(|_| graph.has(Technique::Extrapolation)) {
            let state = place.unpack(graph.network());
            let wider = states.zones.iter().flat_map(|zone| graph.extrapolate(&state, zone, how));
            states.zones = Zone::merged_all(wider);
        }
        valuations.cut(&mut states);
        let is_known = |old: &mut ZoneSet| {
            valuations.cut(old);
            are_the_same(&old.zones, &states.zones)
        };
        if !earlier.iter_mut().rev().any(is_known) && valuations.agree_on(&states.zones) {
            self.memory += size_of::<(Packed, ZoneSet)>() * 4
                + 2 * place.heap_size()
                + states
                    .zones
                    .iter()
                    .map(|zone| size_of::<Zone>() + zone.heap_size())
                    .sum::<usize>();
            self.waiting.push_back((place, earlier.len()));
            earlier.push(states);
        }
    }

    fn expand(
        &mut self,
        graph: &ZoneGraph,
        (place, at): (Packed, usize),
        budget: &Budget<'_>,
    ) -> Result<(), Halt> {
        let states = &mut self.seen.get_mut(&place).expect("what waits is stored")[at];
        self.valuations.cut(states);
        // The cases of a guard are one step, and need not come one after the other.
        let (mut steps, age) = (BTreeMap::<Vec<_>, Vec<_>>::new(), states.age);
        let mut memory = self.memory;
        let collect = |parts: &[Part], reached: Reached| {
            memory += size_of_val(parts) + 2 * size_of::<Reached>() + reached.heap_size();
            let edges = parts.iter().map(Part::taken).collect();
            steps.entry(edges).or_insert_with(|| Vec::with_capacity(1)).push(reached);
            budget.check(memory as u64).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        let from = (&place.unpack(graph.network()), ZoneGraph::ALL_STEPS);
        if let ControlFlow::Break(reason) = graph.successors(from, &states.zones, &[], collect)? {
            return Err(reason.into());
        }
        for reached in steps.into_values() {
            self.meet(graph, reached, age);
            budget.check(self.memory as u64)?;
        }
        Ok(())
    }
}

impl Algorithm for InverseMethod {
    fn order(&self) -> Order {
        Order::Fair
    }

    fn has_states(&self, _: &mut Search) -> bool {
        !(self.origins.is_empty() && self.waiting.is_empty())
    }

    fn explore(&mut self, search: &mut Search, budget: &Budget<'_>) -> Result<(), Halt> {
        if !self.origins.is_empty() {
            let initial = self.origins.iter().map(|origin| search.graph.initial(origin, &[]));
            let initial = initial.collect::<Result<Vec<_>, _>>()?;
            self.meet(&search.graph, initial.concat(), 0);
            self.origins.clear();
        } else if let Some(next) = self.waiting.front().cloned() {
            search.charge(1, budget)?;
            self.expand(&search.graph, next, budget)?;
            self.waiting.pop_front();
        }
        search.account_for(self.waiting.len(), self.memory);
        Ok(())
    }

    fn answer(&self, _: &Search) -> Region {
        self.valuations.region()
    }

    /// Any valuation but the point itself may yet be ruled out.
    fn partial(&self, search: &mut Search) -> Partial {
        let (Valuations { point, hull, holes, .. }, proven) =
            (&self.valuations, self.at_hand(search).expect("it has the point"));
        let open = less(&Region::of(point.len(), [hull.clone()]), holes);
        Partial { undecided: less(&open, &proven), proven }
    }

    fn at_hand(&self, _: &mut Search) -> Option<Region> {
        let point = &self.valuations.point;
        let dims = Dim::first(self.valuations.point.len());
        let constraints: Vec<_> = dims
            .iter()
            .zip(point)
            .map(|(dim, value)| LinearConstraint::fixing(*dim, value))
            .collect();
        Some(Region::of(point.len(), Zone::of_constraints(&dims, &constraints)))
    }
}
