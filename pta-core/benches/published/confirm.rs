//! Checking an answer that has no reference: fix valuations inside and outside it, and ask again
//! with only the textbook reductions.

use std::ops::AddAssign;
use std::time::Duration;

use pta_api::api::{Answer, Error, Query};
use pta_api::report::Optimum;
use pta_core::geometry::{Dim, Row, Vector, Zone};
use pta_core::number::{Number, Rational};
use pta_core::solve::{Technique, Techniques};

/// For the answer, and for each search that checks it.
const TIMEOUTS: [Duration; 2] = [Duration::from_secs(60), Duration::from_secs(1)];
/// The pieces from which valuations are taken, on each side.
const MAX_PIECES: usize = 4;

/// What the searches under one valuation have said.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub agree: usize,
    pub disagree: usize,
    pub stopped: usize,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Tally) {
        self.agree += other.agree;
        self.disagree += other.disagree;
        self.stopped += other.stopped;
    }
}

/// `None` if the question itself does not end. `slack` is that of the query.
pub fn confirm(query: &Query<'static>, slack: Option<&Rational>) -> Result<Option<Tally>, Error> {
    let Some(answer) = unless_stopped(query.clone().timeout(TIMEOUTS[0]))? else { return Ok(None) };
    let (constraint, mut tally) = (answer.constraint(), Tally::default());
    let textbook = [Technique::Inclusion, Technique::Merging, Technique::ActiveClocks];
    let textbook = textbook.into_iter().fold(Techniques::PLAIN, |set, it| set.with(it, true));
    let inside: Vec<&Zone> = constraint.region().pieces().collect();
    let dims = Dim::first(constraint.params().len());
    let holes: Vec<_> = inside.iter().map(|piece| piece.rows()).collect();
    let signs = dims.iter().map(|dim| Vector::unit(*dim).negated());
    let signs: Vec<_> = signs.map(|it| Row::at_most(&it, &Number::ZERO)).collect();
    let orthant = Zone::of_rows(&dims, &signs).expect("the origin is in it");
    // The last parts cut off lie nearest to the answer, and so within the model's domain.
    let outside: Vec<Zone> =
        orthant.remainder(&holes).take(1_000).flatten().take(4 * MAX_PIECES).collect();
    let spread = inside.iter().copied().step_by(inside.len().div_ceil(MAX_PIECES).max(1));
    for piece in spread.chain(&outside) {
        for point in [piece.sample(&dims), piece.ordinary_sample(&dims)] {
            let values = constraint.params().zip(&point);
            let fixed =
                values.fold(query.clone(), |query, (name, it)| query.fix(name, it.to_rational()));
            let Some(again) = unless_stopped(fixed.techniques(textbook).timeout(TIMEOUTS[1]))?
            else {
                tally.stopped += 1;
                continue;
            };
            if belongs(&again, &answer, slack) == Some(constraint.region().contains(&point)) {
                tally.agree += 1;
            } else {
                println!("  disagreement at {point:?}:\n{again}");
                tally.disagree += 1;
            }
        }
    }
    Ok(Some(tally))
}

fn unless_stopped(query: Query<'static>) -> Result<Option<Answer>, Error> {
    match query.threads(1).timelock_check(false).run() {
        Err(Error::Stopped(_)) => Ok(None),
        result => result.map(Some),
    }
}

/// Whether a valuation belongs in a minimum's `answer`, or any other, by the answer under it
/// `alone`. `None` if it beats the optimum.
fn belongs(alone: &Answer, answer: &Answer, slack: Option<&Rational>) -> Option<bool> {
    let rank = |optimum: &Optimum| (optimum.value().cloned(), !optimum.is_attained());
    match (alone.optimum().map(rank), answer.optimum().map(rank)) {
        (None, _) => Some(!alone.constraint().is_empty()),
        (Some(own), Some(best)) if own >= best => Some(match (slack, &best.0) {
            (Some(slack), Some(best)) => own <= (Some(best + slack), false),
            _ => own == best,
        }),
        (Some(_), _) => None,
    }
}
