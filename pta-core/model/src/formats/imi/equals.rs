//! The statement `n = 5`, which assigns in IMITATOR 2.10. In 3 it compares, and drops the result.

use rustc_hash::FxHashSet;

use super::dialect::{Dialect, Verdict};
use super::parser::compared;
use crate::draft::Diagnostic;
use crate::draft::visit::{blocks, statements};
use crate::draft::{Draft, Item, Site, Statement};
use crate::formats::imi::warning;
use crate::network::Comparison;

const DROPPED: &str =
    "in IMITATOR 3 this is a comparison whose result is dropped, so it assigns nothing";
const ON_A_CLOCK: &str = "IMITATOR 3 refuses `=` here; it is read as an assignment to the clock";
const DIFFERENCE: &str = "this `=` assigns in 2.10 but only compares in 3";

/// Gives such statements the meaning of the dialect. `written` has their sites: that of the name
/// where the parser has read an assignment, and else that of the comparison, as for `a[0] = 5`.
pub(super) fn settle(
    draft: &mut Draft,
    written: &[Site],
    verdict: Verdict,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Some(first) = written.first() else { return };
    if verdict.dialect == Dialect::V2 {
        if !verdict.is_sure {
            diagnostics.push(verdict.doubt(*first, DIFFERENCE));
        }
        return;
    }
    let clocks =
        draft.declarations.iter().filter(|declared| matches!(declared.item, Item::Clock(_)));
    let clocks: FxHashSet<_> = clocks.map(|clock| clock.ident.name.clone()).collect();
    let (written, mut told) = (FxHashSet::from_iter(written), FxHashSet::default());
    let mut settle = |statement: &mut Statement| {
        let (site, text) = match statement {
            Statement::Assign(to, _) if !written.contains(&to.head.site) => return,
            Statement::Assign(to, _) if clocks.contains(&to.head.name) => {
                (to.head.site, ON_A_CLOCK)
            }
            Statement::Assign(to, value) => {
                let name = to.clone().into();
                *statement = Statement::dropping(compared(name, Comparison::Eq, value.clone()));
                (statement.site(), DROPPED)
            }
            Statement::Let(_, value) if written.contains(&value.site) => (value.site, DROPPED),
            _ => return,
        };
        // The instances of a template share their sites.
        if told.insert(site) {
            diagnostics.push(warning(site, text).with_help("to assign, write `:=`"));
        }
    };
    blocks(draft).for_each(|block| statements(block, &mut settle));
}
