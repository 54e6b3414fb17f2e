//! A sequence of moves that reaches the target.

use std::time::Duration;

use super::reporter::Reporter;
use super::{Options, Problem, Question, Synthesis};
use crate::explore::{Budget, Halt, Limits};
use crate::reduce::Technique;
use crate::semantics::Move;

/// The moves of some run that reaches the problem's target, under its fixed parameters and by its
/// deadline; `None` if there is no such run. The question and the other options play no part.
///
/// The search is fair, so it ends if there is a run. Every zone on the path holds only points that
/// a real point of the same path can mimic, no later; so delays that fit these moves exist.
pub fn find_path(problem: &Problem, limits: &Limits) -> Result<Option<Vec<Move>>, Halt> {
    let Options { deadline, fixed, techniques, .. } = problem.options.clone();
    let techniques = techniques
        .with(Technique::Merging, false)
        .with(Technique::Symmetry, false)
        .with(Technique::Inclusion, true);
    let options = Options { first: true, deadline, fixed, techniques, ..Options::default() };
    let mut synthesis =
        Synthesis::new(&Problem { question: Question::Reach, options, ..problem.clone() })?;
    synthesis.search().keep_paths();
    synthesis
        .search_under(&Budget::start(limits), &mut Reporter::new(&mut |_| {}, Duration::ZERO))?;
    let search = synthesis.search();
    Ok((search.found.pieces().len() > 0).then(|| search.first_path()))
}
