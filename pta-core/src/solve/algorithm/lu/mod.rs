//! The decision procedure for L/U models (Hune, Romijn, Stoelinga and Vaandrager, 2002; for minimal
//! time, the paper): reachability and minimal time, sure to end.
//!
//! One valuation, perhaps at infinity, allows every run of every other. Under it the network is a
//! plain timed automaton, whose zones are finitely many once extrapolated. The time is not
//! extrapolated, but a zone is only ever bounded in it from below, by whole numbers: so among
//! endlessly many zones one would be included in an earlier one (Dickson's lemma).
//!
//! ```text
//! best = lower-bound parameters at their least, upper-bound ones at their greatest
//! search the extrapolated zones under best, earliest first, for a path to the target
//! answer = the valuations under which that path arrives as early
//! ```

mod dbm;
mod exploration;
mod lu_bounds;
mod plain;
mod valuations;

pub(in crate::solve) use self::exploration::Aim;
use self::exploration::Exploration;
use self::plain::{Abort, Plain, Precision};
use super::projection::Projection;
use crate::analysis::{Best, best_valuation};
use crate::explore::{Budget, Halt, RootedGraph, Stats};
use crate::geometry::{Infimum, Region, Vector, Zone};
use crate::network::{Atom, Comparison, Expr, Linear, Predicate, Real};
use crate::number::Number;
use crate::reduce::Technique;
use crate::semantics::{Semantics, Space};
use crate::solve::{Bounds, Problem};

/// A question that the procedure answers, and the state of its search.
pub(in crate::solve) struct Decision {
    problem: Problem,
    aim: Aim,
    domain: Zone,
    exploration: Exploration,
}

impl Decision {
    /// The procedure, if it answers `problem`. It gives only a part of the constraint. Inclusion of
    /// its own zones is what makes it end, so the option against reductions does not touch it.
    pub fn new(problem: &Problem, rooted: &RootedGraph) -> Option<Decision> {
        let Problem { network, property, techniques, .. } = problem;
        let aim = Aim::of(property.question)?;
        let applies = property.is_witness_mode()
            && property.target().as_test().is_some()
            && techniques.has(Technique::Extrapolation);
        let [domain] = <[Zone; 1]>::try_from(applies.then(|| rooted.domain())?).ok()?;
        let best = best(problem, rooted.space(), &domain)?;
        let scale = rooted.space().scale();
        let best = best.iter().map(|best| match best {
            Best::Value(value) => Best::Value(value * scale),
            infinite => infinite.clone(),
        });
        let plain = Plain::new(Semantics::new(network.clone()), best.collect(), Precision::WHOLE);
        let exploration = Exploration::new(plain, aim, property, Stats::default());
        Some(Decision { problem: problem.clone(), aim, domain, exploration })
    }

    pub fn stats(&self) -> Stats {
        self.exploration.stats()
    }

    /// Deals with one state. False once the answer is known. After a stop it may be called again.
    pub fn advance(&mut self, budget: &Budget<'_>) -> Result<bool, Halt> {
        match self.exploration.advance(budget) {
            Ok(has_more) => Ok(has_more),
            Err(Abort::Halt(halt)) => Err(halt),
            // Variables take finitely many values, so this happens finitely often.
            Err(Abort::Unforeseen(constant)) => {
                let Plain { best, precision, .. } = self.exploration.plain();
                let semantics = Semantics::new(self.problem.network.clone());
                let plain = Plain::new(semantics, best.clone(), precision.admitting(&constant));
                self.exploration =
                    Exploration::new(plain, self.aim, &self.problem.property, self.stats());
                Ok(true)
            }
        }
    }

    fn is_timed(&self) -> bool {
        self.aim == Aim::Earliest
    }

    pub fn bounds(&self) -> Bounds {
        if self.is_timed() { self.exploration.bounds() } else { Bounds::default() }
    }

    /// The optimum in the model's unit, and some valuations in that of the zones.
    pub fn answer(&self) -> (Option<Infimum>, Region) {
        let plain = self.exploration.plain();
        let property = &self.problem.property;
        let shown = Projection::of(plain.semantics.space(), property);
        let Some(path) = self.exploration.path() else {
            return (None, Region::empty(shown.axes()));
        };
        let (arrival, zone) = valuations::along(plain, &self.domain, &path);
        let optimum = self.is_timed().then_some(arrival);
        let is_missed =
            matches!(optimum, Some(Infimum::Approached(_))) && property.slack == Some(Number::ZERO);
        (optimum, shown.apply(Region::of(shown.axes(), (!is_missed).then_some(zone))))
    }
}

/// The best valuation of the domain, if the problem is in the class.
fn best(
    Problem { network, property, .. }: &Problem,
    space: &Space,
    domain: &Zone,
) -> Option<Vec<Best>> {
    let assumed = Predicate::all(property.assumed.clone());
    let [case] = <[_; 1]>::try_from(assumed.cases(&network.start()).ok()?).ok()?;
    let mut implied: Vec<Atom> = case.into_iter().cloned().collect();
    if let Some(best) = best_valuation(network, &property.fixed, &implied) {
        return Some(best.to_vec());
    }
    // A fixed or assumed value may bound another parameter, as in `v <= w`.
    for param in
        network.params.ids().filter(|_| !(property.fixed.is_empty() && property.assumed.is_empty()))
    {
        let up = Vector::unit(Space::param(param));
        for (way, sign) in [(up.negated(), -Number::ONE), (up, Number::ONE)] {
            let end = domain.minimum(&way);
            let comparison = if end.is_attained() { Comparison::Ge } else { Comparison::Gt };
            implied.extend(end.value().map(|least| {
                let offset = Expr::Number(-least / space.scale());
                Atom { term: Linear::plain(vec![(Real::Param(param), sign)], offset), comparison }
            }));
        }
    }
    best_valuation(network, &property.fixed, &implied).map(|best| best.to_vec())
}

#[cfg(test)]
mod tests;
