//! A run through a fixpoint that does, lap after lap, all that an endless run must.
//!
//! Each point of a fixpoint that has converged can go on to meet every Büchi set, so a
//! breadth-first search comes to the next one. Where there are finitely many regions, two laps end
//! in the same one, and the steps between them can be repeated.

use std::collections::VecDeque;

use super::fixpoint::Fixpoint;
use crate::geometry::{LinearConstraint, Zone};
use crate::number::Number;
use crate::semantics::{Cases, Direction};

/// Where some runs along the same links have come to.
#[derive(Clone)]
struct Position {
    node: usize,
    points: Zone,
}

pub(super) struct Tour<'a> {
    fixpoint: &'a Fixpoint<'a>,
    position: Position,
    links: Vec<usize>,
    /// How many links there were at the start of each lap, and are now.
    laps: Vec<usize>,
}

impl<'a> Tour<'a> {
    /// Starts at some points that the search has reached, if there are any.
    pub fn new(fixpoint: &'a Fixpoint<'a>) -> Option<Tour<'a>> {
        let component = fixpoint.component;
        let position = component.links.iter().zip(&fixpoint.exits).find_map(|(link, exits)| {
            let (_, stored) = &component.nodes[link.from];
            let points = exits.iter().find_map(|exit| exit.intersection(stored))?;
            Some(Position { node: link.from, points })
        })?;
        Some(Tour { fixpoint, position, links: Vec::new(), laps: vec![0] })
    }

    /// Takes at least one step, lets a unit of time pass if time must diverge, and meets each Büchi
    /// set. Gives the closed paths of whole laps that end here, the shortest first.
    pub fn lap(&mut self) -> Option<Vec<&[usize]>> {
        let Fixpoint { semantics, acceptance, component, places, .. } = self.fixpoint;
        let stopwatch = semantics.space().stopwatch();
        let unmeasured = self.position.points.project(|dim| dim != stopwatch);
        let is_timed = acceptance.cycles.as_ref().is_some_and(|cycles| cycles.non_zeno);
        let reading = |value| is_timed.then(|| LinearConstraint::at_least(stopwatch, value));
        let start = is_timed.then(|| LinearConstraint::fixing(stopwatch, &Number::ZERO));
        self.position.points = unmeasured.keep(&start)?;

        // Without regions, ever fewer runs may follow one link for ever longer, and none for ever.
        let uses = |(link, _): &(usize, _)| self.links.iter().filter(|own| *own == link).count();
        let (link, position) = self.successors(&self.position).into_iter().min_by_key(uses)?;
        self.position = position;
        self.links.push(link);
        let progress = vec![Vec::from_iter(reading(&Number::ONE))];
        self.advance(|_| &progress)?;
        for set in 0..component.buchi_sets.len() {
            self.advance(|node| &places[node].buchi_sets[set])?;
        }

        self.laps.push(self.links.len());
        let earlier = self.laps.iter().rev().skip(1).map(|start| &self.links[*start..]);
        Some(earlier.filter(|path| component.links[path[0]].from == self.position.node).collect())
    }

    /// Takes the fewest links to points of a goal from which the run can go on.
    fn advance<'g>(&mut self, goal: impl Fn(usize) -> &'g Cases) -> Option<()> {
        let mut seen = vec![Vec::<Zone>::new(); self.fixpoint.places.len()];
        let mut pending = VecDeque::from([(self.position.clone(), Vec::new())]);
        loop {
            let (position, links) = pending.pop_front()?;
            let node = position.node;
            if seen[node].iter().any(|earlier| earlier.includes(&position.points)) {
                continue;
            }
            for later in self.delayed(&position) {
                for points in goal(node).iter().filter_map(|case| later.keep(case)) {
                    let met = Position { node, points };
                    if !self.successors(&met).is_empty() {
                        self.position = met;
                        self.links.extend(links);
                        return Some(());
                    }
                }
            }
            for (link, next) in self.successors(&position) {
                pending.push_back((next, [&links[..], &[link]].concat()));
            }
            seen[node].push(position.points);
        }
    }

    fn delayed(&self, Position { node, points }: &Position) -> Vec<Zone> {
        let place = &self.fixpoint.places[*node];
        place.dynamics.delay_avoiding(points, &place.ends, Direction::Future)
    }

    /// Where each link leads after a delay, within the fixpoint.
    fn successors(&self, position: &Position) -> Vec<(usize, Position)> {
        let (Fixpoint { component, steps, exits, .. }, mut all) = (self.fixpoint, Vec::new());
        for later in self.delayed(position) {
            for link in component.leaving(position.node) {
                let leaving = exits[link].iter().filter_map(|exit| exit.intersection(&later));
                for points in leaving.filter_map(|points| steps[link].enter(&points)) {
                    all.push((link, Position { node: component.links[link].to, points }));
                }
            }
        }
        all
    }
}
