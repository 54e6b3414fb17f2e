//! The alarm may ring at any checkpoint, and the search then goes on to the same answer.

use std::num::NonZeroUsize;

use pta_core::solve::{Cancel, Limits, Outcome, Problem, Synthesis};

use crate::harness::{Tally, ensure};
use crate::product::MAX_STATES;

/// The work grows with the square of a search's checkpoints, so longer ones are left out.
const MAX_CHECKPOINTS: u64 = 700;

fn run(synthesis: &mut Synthesis, max_states: u64, cancel: Option<&Cancel>) -> Outcome {
    let threads = NonZeroUsize::new(1);
    let max_states = Some(max_states);
    let limits = Limits { threads, max_states, cancel: cancel.cloned(), ..Limits::default() };
    synthesis.run(&limits, &mut |_| {}).unwrap()
}

/// Rings at each checkpoint in turn, of a search that may take `max_states` at first. Where those
/// are too few, the alarm also rings while the partial answer is worked out.
pub fn examine(problem: &Problem, max_states: u64, tally: &Tally) -> Result<(), String> {
    let most =
        std::env::var("PTA_ORACLE_CHECKPOINTS").map_or(MAX_CHECKPOINTS, |own| own.parse().unwrap());
    let long = Cancel::after_checkpoints(most);
    let undisturbed = run(&mut Synthesis::new(problem), MAX_STATES, Some(&long));
    if undisturbed.stopped.is_some() || long.is_cancelled() {
        return Ok(());
    }
    let is_part = problem.property.is_witness_mode();
    let whole = run(
        &mut Synthesis::new(&problem.asking(|own| own.mode = Default::default())),
        MAX_STATES,
        None,
    );
    if whole.stopped.is_some() {
        return Ok(());
    }
    tally.count("searches");
    for checkpoints in 0.. {
        let mut synthesis = Synthesis::new(problem);
        let cancel = Cancel::after_checkpoints(checkpoints);
        let early = run(&mut synthesis, max_states, Some(&cancel));
        if !cancel.is_cancelled() {
            break;
        }
        tally.count("interruptions");
        let fault =
            |what: &str| format!("after {checkpoints} checkpoints, {what}\n{:?}", problem.property);
        let frames = early.stopped.as_ref().is_none_or(|stopped| {
            let bounds = &stopped.bounds;
            let best = whole.optimum.as_ref();
            early.region.union(&stopped.undecided).includes(&whole.region)
                && bounds.best_possible.as_ref().zip(best).is_none_or(|(own, best)| own <= best)
                && bounds.best_found.as_ref().is_none_or(|own| best.is_some_and(|best| best <= own))
        });
        let is_true = whole.region.includes(&early.region)
            && (early.optimum.is_none() || early.optimum == whole.optimum);
        ensure(frames && is_true, || fault("the partial answer is wrong"))?;

        let resumed = run(&mut synthesis, 100 * MAX_STATES, None);
        let has_the_set = if is_part {
            let may_be_empty = whole.region.is_empty()
                || (problem.property.slack.is_none()
                    && whole.optimum.as_ref().is_some_and(|best| !best.is_attained()));
            whole.region.includes(&resumed.region) && (may_be_empty || !resumed.region.is_empty())
        } else {
            resumed.region.canonical_pieces() == whole.region.canonical_pieces()
        };
        let is_same = resumed.stopped.is_none() && resumed.optimum == whole.optimum && has_the_set;
        ensure(is_same, || fault("the resumed search has another answer"))?;
    }
    Ok(())
}
