//! What a property asks, with its names resolved.

use super::assemble::unknown;
use super::message::Remark;
use super::parser::Statement;
use crate::model::draft::Ident;
use crate::model::{Expr, Network, ParamId, check_target};

/// What the property file and the model's own tail say. Either may leave any part open.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Property {
    /// The states in question.
    pub target: Option<Expr>,
    /// The question; a 2.10 model names none.
    pub question: Option<Question>,
    /// How much of the answer is wanted.
    pub mode: Mode,
    /// The parameter to optimise.
    pub param: Option<ParamId>,
    /// The parameters that `projectresult` keeps, sorted.
    pub projection: Option<Vec<ParamId>>,
}

/// The kinds of property that can be answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// `EF`
    Reach,
    /// `AGnot`
    Safe,
    /// `EFtmin`
    MinTime,
    /// `EFpmin`
    MinParam,
    /// `EFpmax`
    MaxParam,
}

/// How much of an answer a property wants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// `#synth`: all valuations.
    #[default]
    Synth,
    /// `#witness`: the first ones found.
    Witness,
    /// `#exemplify`: the first ones found, and a run.
    Exemplify,
}

impl Property {
    pub(super) fn resolve(
        statement: Statement,
        network: &Network,
        remarks: &mut Vec<Remark>,
    ) -> Self {
        let Statement { target, question, mode, param, projection, .. } = statement;
        let target = target.and_then(|term| {
            let checked = check_target(network, &term);
            checked.map_err(|faults| remarks.extend(faults.into_iter().map(Remark::from))).ok()
        });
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
        Property { target, question, mode, param, projection }
    }
}
