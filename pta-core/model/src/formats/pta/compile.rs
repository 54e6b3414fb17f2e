//! The way of a parsed model through the stages, which is the same for the macro and for files.

use super::rust_names;
use crate::analysis::{self, Classes};
use crate::check::check;
use crate::draft::{Expanded, Faults, expand};
use crate::network::Network;
use crate::syntax::Model;

/// What has become of a model.
pub struct Compiled {
    /// Its expanded draft.
    pub expanded: Expanded,
    /// Its network and the classes of that, unless there is an error.
    pub checked: Option<(Network, Classes)>,
}

/// Expands and checks a model, and holds it to its claims.
pub fn compile(model: &Model, faults: &mut Faults) -> Compiled {
    let expanded = expand(&model.draft, faults);
    rust_names::refuse_clashes(&model.draft, faults);
    let draft = &expanded.draft;
    let mut checked = None;
    if expanded.is_complete {
        let outcome = check(draft);
        faults.add_checked(outcome.diagnostics);
        if let Some(network) = outcome.network.filter(|_| !faults.has_errors()) {
            // What stands in for the values from Rust proves nothing.
            if expanded.given.is_empty() {
                faults.add_checked(analysis::contradictions(draft, &network));
            }
            let classes = analysis::classes(&network);
            classes
                .refutations(&model.header.claims, draft, &network)
                .into_iter()
                .for_each(|error| faults.add(error));
            checked = Some((network, classes));
        }
    }
    faults.allow(&model.allowances);
    if checked.is_none() && !faults.has_errors() {
        faults.error(model.header.ident.site, "this model has a fault that could not be located");
    }
    Compiled { checked: checked.filter(|_| !faults.has_errors()), expanded }
}
