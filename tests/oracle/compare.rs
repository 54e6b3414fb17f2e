//! The product's answers against the oracle's verdicts, one valuation at a time.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::harness::{Tally, ensure};
use crate::naive::{Verdict, judge};
use crate::network::Network;
use crate::numbers::{Fraction, rational};
use crate::product::{Product, Reply, Score, TIME, valuation};
use crate::query::{Query, Question};
use crate::sample::{self, Point};

/// How many states the oracle follows at first, and while the product claims a run that it lacks.
const EFFORTS: [usize; 3] = [40, 600, 5_000];

/// Holds answers about one network against the oracle.
pub struct Examiner<'a> {
    network: &'a Network,
    tally: &'a Tally,
    /// The verdicts so far, each with the effort spent. Every answer is held against them all.
    verdicts: BTreeMap<Point, (Verdict, usize)>,
}

impl<'a> Examiner<'a> {
    pub fn new(network: &'a Network, tally: &'a Tally, rng: &mut Rng) -> Self {
        let mut examiner = Examiner { network, tally, verdicts: BTreeMap::new() };
        for _ in 0..4 {
            examiner.verdict(&sample::anywhere(rng, network.params.len()), EFFORTS[0]);
        }
        examiner
    }

    fn verdict(&mut self, point: &Point, effort: usize) -> Verdict {
        if self.verdicts.get(point).is_none_or(|(_, spent)| *spent < effort) {
            self.verdicts.insert(point.clone(), (judge(self.network, point, effort), effort));
        }
        self.verdicts[point].0
    }

    /// Asks a query and examines the reply. An optimum that no valuation has is confirmed by a
    /// valuation that comes close to it.
    pub fn ask(
        &mut self,
        product: &Product,
        query: Query,
        max_states: u64,
        rng: &mut Rng,
    ) -> Result<Reply, String> {
        let reply = product.ask(query, max_states);
        self.examine(query, &reply, rng)?;
        if let (Some((Some(_), true)), None) = (reply.optimum, query.slack) {
            let close = Query { slack: Some(Fraction::new(1, 16)), first: true, ..query };
            let near = self.ask(product, close, max_states, rng)?;
            ensure(near.optimum.is_none_or(|optimum| Some(optimum) == reply.optimum), || {
                format!("slack moves the optimum\n{query:?}\n{reply:#?}\n{near:#?}")
            })?;
        }
        Ok(reply)
    }

    pub fn examine(&mut self, query: Query, reply: &Reply, rng: &mut Rng) -> Result<(), String> {
        let params = self.network.params.len();
        let mut points = sample::around(rng, &reply.constraint, params);
        points.extend(sample::inside(&reply.constraint, params));
        points.extend(self.verdicts.keys().cloned());
        points.sort_unstable();
        points.dedup();
        self.tally.count(if reply.partial.is_none() { "exact answers" } else { "partial answers" });
        let context = |fault| format!("{fault}\n{query:?}\n{reply:#?}");
        points.iter().try_for_each(|point| self.at(point, query, reply)).map_err(context)?;
        let must_have_points = reply.partial.is_none()
            && reply.optimum.is_some_and(|(value, open)| {
                value.is_some() && (!open || query.slack.is_some_and(|slack| slack > 0.into()))
            });
        ensure(!must_have_points || !reply.constraint.is_empty(), || {
            context("no valuation has the optimum".into())
        })
    }

    /// An answer to [`Question::Arrival`] holds each valuation with the times by which it arrives.
    pub fn examine_arrival(&self, query: Query, reply: &Reply) -> Result<(), String> {
        for (point, (verdict, _)) in &self.verdicts {
            let earliest = verdict.arrival.map_or(5.into(), |(time, _)| time);
            for time in [-1, 0, 1].map(|step| earliest + Fraction::new(step, 8)) {
                let limit = query.deadline.map_or(time, |deadline| deadline.min(time));
                let Some(arrives) = verdict.arrives(Some((limit, false))) else { continue };
                let expected = arrives && query.allows(point);
                let at = valuation(point).with(TIME, rational(time));
                let claimed = reply.constraint.contains(&at);
                let is_open =
                    reply.partial.as_ref().is_some_and(|partial| partial.undecided.contains(&at));
                self.tally.count(if expected { "times inside" } else { "times outside" });
                let fault =
                    || format!("the arrival is wrong at {at}: {verdict:?}\n{query:?}\n{reply:?}");
                ensure(claimed == expected || (expected && is_open), fault)?;
            }
        }
        Ok(())
    }

    fn at(&mut self, point: &Point, query: Query, reply: &Reply) -> Result<(), String> {
        let claimed = reply.constraint.contains(valuation(point));
        let mut verdict = self.verdict(point, EFFORTS[0]);
        // The oracle's search may never end, but one that the product claims a run for should.
        let claims_run = reply.partial.is_none()
            && claimed != (query.question == Question::Safe)
            && (claimed || !query.first);
        for effort in EFFORTS {
            if claims_run && belongs(point, query, reply.optimum, &verdict).is_none() {
                verdict = self.verdict(point, effort);
            }
        }
        let fault = |what: &str| format!("{what} at {}: {verdict:?}", valuation(point));

        if let Some(score) =
            best_score(point, query, &verdict).filter(|_| query.question.has_optimum())
        {
            let least =
                reply.optimum.or(reply.partial.as_ref().and_then(|partial| partial.best_possible));
            let holds = least.map_or(reply.partial.is_some(), |least| least <= score);
            ensure(holds, || fault("a run beats the optimum"))?;
        }
        let Some(expected) = belongs(point, query, reply.optimum, &verdict) else {
            self.tally.count("valuations undecided");
            return ensure(!claims_run, || {
                fault("the oracle gave up looking for the run that is claimed")
            });
        };
        self.tally.count(if expected { "valuations inside" } else { "valuations outside" });
        ensure(expected || !claimed, || fault("the answer wrongly holds the valuation"))?;
        let is_allowed_for = match &reply.partial {
            Some(partial) => partial.undecided.contains(valuation(point)),
            None if query.first => {
                !reply.constraint.is_empty()
                    || reply.optimum.is_some_and(|(_, open)| open && query.slack.is_none())
            }
            None => false,
        };
        ensure(!expected || claimed || is_allowed_for, || fault("the answer lacks the valuation"))
    }
}

/// The score of the best run that the oracle has found and that the query counts.
fn best_score(point: &Point, query: Query, verdict: &Verdict) -> Option<Score> {
    let counts =
        query.allows(point) && verdict.arrives(query.deadline.map(|deadline| (deadline, false)))?;
    let (time, open) = verdict.arrival.filter(|_| counts)?;
    Some(match query.question {
        Question::MinParam(param) => (Some(point[param]), false),
        Question::MaxParam(param) => (Some(-point[param]), false),
        _ => (Some(time), open),
    })
}

/// Whether the whole answer holds a point, given its optimum; `None` if the oracle cannot tell.
fn belongs(point: &Point, query: Query, optimum: Option<Score>, verdict: &Verdict) -> Option<bool> {
    if !verdict.in_domain || !query.allows(point) {
        return Some(false);
    }
    let deadline = query.deadline.map(|time| (time, false));
    let (best, open) = match (query.question, optimum) {
        (Question::Reach, _) => return verdict.arrives(deadline),
        (Question::Safe, _) => return verdict.arrives(deadline).map(|arrives| !arrives),
        (_, Some((Some(best), open))) => (best, open),
        _ => return Some(false),
    };
    let worst = best + query.slack.unwrap_or_default();
    let within =
        |value: Fraction| if value <= worst { verdict.arrives(deadline) } else { Some(false) };
    match query.question {
        Question::MinParam(param) => within(point[param]),
        Question::MaxParam(param) => within(-point[param]),
        _ => {
            let limit = (worst, open && query.slack.is_none());
            verdict.arrives(Some(deadline.map_or(limit, |deadline| deadline.min(limit))))
        }
    }
}
