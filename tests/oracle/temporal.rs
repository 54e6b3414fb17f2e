//! IMITATOR's temporal operators, decided on regions.

use fastrand::Rng;
use pta_core::property::Operator::{self, *};

use crate::network::{Condition, Network, Op, Quantity};
use crate::numbers::Fraction;
use crate::query::{Bound, Question};
use crate::regions::{Label, Region, Regions, TIMER, Verdict};

type Interval = [Option<(Bound, bool)>; 2];

/// One question for each operator that the network's trigger can stand on the left of.
pub fn questions(network: &Network, rng: &mut Rng) -> Vec<Question> {
    let all = [SomeUntil, SomeWeakUntil, SomeNever, AllUntil, AllWeakUntil, AllRelease];
    let fitting = all.into_iter().filter(|question| {
        network.trigger.is_discrete() || !matches!(question, SomeUntil | SomeWeakUntil)
    });
    let question = |operator| {
        let interval = [0..3, 1..6].map(|numbers| {
            let bound = [
                Bound::Number(rng.i128(numbers).into()),
                Bound::Param(rng.usize(0..network.params.len())),
            ];
            let is_timed = !matches!(operator, SomeWeakUntil | SomeNever) && rng.u8(0..5) < 2;
            is_timed.then(|| (bound[usize::from(rng.u8(0..3) == 0)], rng.bool()))
        });
        Question::Temporal { operator, interval }
    };
    fitting.map(question).collect()
}

/// Whether a run makes an `E` formula true, or an `A` formula false. `None` if the graph is too
/// large.
pub fn judge(
    network: &Network,
    point: &[Fraction],
    (operator, interval): (Operator, Interval),
) -> Option<Verdict> {
    let measured = interval.iter().flatten().map(|(bound, _)| (TIMER, bound.at(point)));
    let regions = Regions::new(network, point, measured, false);
    let starts: Vec<_> = regions.starts().iter().map(|start| regions.timed(start)).collect();
    if starts.is_empty() {
        return Some(Verdict::OutsideTheDomain);
    }
    let side = |end: Option<(Bound, bool)>, signs: [Op; 2]| match end {
        Some((bound, is_closed)) => {
            let bound = match bound {
                Bound::Number(value) => (value.to_integer() as i64, Quantity::One),
                Bound::Param(param) => (1, Quantity::Param(param)),
            };
            Condition::Compare(
                vec![(1, Quantity::Clock(TIMER))],
                signs[usize::from(is_closed)],
                vec![bound],
            )
        }
        None => Condition::Compare(Vec::new(), Op::Eq, Vec::new()),
    };
    let and = |a: &Condition, b: &Condition| Condition::And([a.clone(), b.clone()].into());
    let or = |a: &Condition, b: &Condition| Condition::Or([a.clone(), b.clone()].into());
    let not = |a: &Condition| Condition::Not(a.clone().into());
    let (begun, unfinished) =
        (side(interval[0], [Op::Gt, Op::Ge]), side(interval[1], [Op::Lt, Op::Le]));
    let left = &network.trigger;
    let right = &network.target;
    let during = and(&begun, &unfinished);
    let past = not(&unfinished);
    let arrived = and(right, &during);

    // Whether some run, before `end`, meets `bad`, is stuck for good, or perhaps goes on for ever.
    let fails = |end: &Condition, bad: Option<Condition>, loops_count: bool| {
        let graph = regions.graph(starts.clone(), Some(end))?;
        let is_stuck = |region: &Region| {
            regions
                .future(region)
                .all(|later| !regions.holds(end, &later) && regions.successors(&later).is_empty())
        };
        let is_bad = |region: &Region| bad.as_ref().is_some_and(|bad| regions.holds(bad, region));
        Some(
            graph.regions.iter().any(|region| is_bad(region) || is_stuck(region))
                || (loops_count && graph.recurs(&[Label::Step], &[])),
        )
    };
    let has_run = match operator {
        SomeUntil | SomeWeakUntil => {
            let graph =
                regions.graph_stepping(starts.clone(), None, &|it| regions.holds(left, it))?;
            graph.regions.iter().any(|region| regions.holds(&arrived, region))
                || (operator == SomeWeakUntil && graph.recurs(&[Label::Step], &[]))
        }
        SomeNever => fails(right, None, true)?,
        AllUntil => fails(&arrived, Some(or(&not(left), &past)), true)?,
        AllWeakUntil => fails(&or(&arrived, &past), Some(not(left)), false)?,
        AllRelease => {
            let bad = and(&not(right), &during);
            fails(&or(&and(left, &not(&bad)), &past), Some(bad), false)?
        }
    };
    Some(if has_run { Verdict::SomeRun } else { Verdict::NoRun })
}
