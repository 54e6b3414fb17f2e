//! A parsed file with its templates, families and quantifiers written out, `init` and the lists of
//! actions too.

use super::parser::{File, WrittenProperty};
use crate::check::Constants;
use crate::draft::{Diagnostic, Draft, Expander, Faults, Path, Term, TermKind, expand};
use crate::network::{Arithmetic, Namespace};

/// Leaves a file with only plain automata and names.
pub(super) fn expand_file(file: &mut File) -> Result<(), Vec<Diagnostic>> {
    let mut faults = Faults::default();
    file.draft = expand(&file.draft, &mut faults).draft;
    if faults.has_errors() {
        return Err(faults.into_diagnostics());
    }
    let mut expander = Expander::of_draft(&file.draft, &mut faults);
    file.controlled = expander
        .repeat(&file.controlled, &mut |this, action| this.name(&Namespace::Action, action))
        .into();
    let init = &mut file.init;
    let mut placed = |this: &mut Expander<'_>, [automaton, location]: &[Path; 2]| {
        [this.name(&Namespace::Automaton, automaton), location.clone()]
    };
    init.locations = expander.repeat(&init.locations, &mut placed).into();
    for term in init.values.iter_mut().map(|(_, value)| value).chain(&mut init.constraints) {
        *term = expander.term(term);
    }
    faults.into_result(())
}

/// Leaves a property about an expanded draft with only plain names.
pub(super) fn expand_property(
    written: &mut WrittenProperty,
    draft: &Draft,
) -> Result<(), Vec<Diagnostic>> {
    let mut faults = Faults::default();
    let mut expander = Expander::of_draft(draft, &mut faults);
    written.terms().for_each(|term| *term = expander.term(term));
    written.names().for_each(|(namespace, path)| *path = expander.name(&namespace, path));
    faults.into_result(())
}

/// IMITATOR computes a rate before it looks at types, so `k/2` is not rounded even if `k` is an
/// `int`.
pub(super) fn make_rates_exact(draft: &mut Draft) {
    let locations = draft.automata.iter().flat_map(|automaton| &automaton.locations);
    if !locations.flat_map(|location| &location.rates).any(|(_, rate)| divides(rate)) {
        return;
    }
    let constants = Constants::of_draft(draft);
    let locations = draft.automata.iter_mut().flat_map(|automaton| &mut automaton.locations);
    let rates = locations.flat_map(|location| &mut location.rates).map(|(_, rate)| rate);
    rates.filter(|rate| divides(rate)).for_each(|rate| constants.make_exact(rate));
}

fn divides(term: &Term) -> bool {
    match &term.kind {
        TermKind::Neg(operand) => divides(operand),
        TermKind::Chain(first, rest) => {
            divides(first)
                || rest
                    .iter()
                    .any(|(operator, operand)| *operator == Arithmetic::Div || divides(operand))
        }
        _ => false,
    }
}
