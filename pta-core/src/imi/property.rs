//! A property as written, with its names resolved.

use super::assemble::unknown;
use super::message::Remark;
use super::parser::Statement;
use crate::model::draft::{Ident, Term};
use crate::model::{Network, check_target};
use crate::property::Property;

pub(super) fn resolve(
    statement: Statement,
    network: &Network,
    remarks: &mut Vec<Remark>,
) -> Property {
    let Statement { targets, asked, param, projection, .. } = statement;
    let check = |term: &Term| {
        let checked = check_target(network, term);
        checked.map_err(|faults| remarks.extend(faults.into_iter().map(Remark::from))).ok()
    };
    let targets = targets.iter().filter_map(check).collect();
    let ids: rustc_hash::FxHashMap<_, _> =
        network.params.entries().map(|(id, name)| (name, id)).collect();
    let mut find = |ident: Ident| {
        let found = ids.get(&ident.name).copied();
        if found.is_none() {
            let known = network.params.iter().map(|name| name.as_str());
            remarks.push(unknown("parameter", &ident, known, remarks.len()));
        }
        found
    };
    let param = param.and_then(&mut find);
    let projection = projection.map(|idents| {
        let kept: std::collections::BTreeSet<_> = idents.into_iter().filter_map(find).collect();
        kept.into_iter().collect()
    });
    Property { targets, param, projection, ..asked }
}
