//! A network in the plain part of the language: joint actions, and assignments one after the other.
//!
//! The writers start from that. What the discrete state decides (an index, a branch, a call, a weight)
//! is worked out by the evaluator for each value of the variables that it reads.

mod cases;
mod messages;
mod plain;
pub(crate) mod trackers;

pub(crate) use plain::{Assignment, operands, parts, value_of};

use crate::network::{Name, Network, Predicate, Var, VarType};

/// Why a model cannot be written in another language.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConvertError(pub(crate) String);

/// The plain network, in which the `targets` are made plain too.
pub(crate) fn lower(
    network: &Network,
    targets: &mut [&mut Predicate],
    notes: &mut Vec<String>,
) -> Result<Network, ConvertError> {
    let is_rich = |ty| matches!(ty, VarType::Binary(_) | VarType::Container(_));
    if let Some(Var { name, ty, .. }) = network.vars.iter().find(|var| is_rich(var.ty)) {
        return Err(ConvertError(format!(
            "`{name}` is of the type `{ty}`, which cannot be written value by value"
        )));
    }
    let mut plain = network.clone();
    plain.constants.retain(|constant| !constant.ty.is_some_and(is_rich));
    messages::as_joint_actions(&mut plain, notes)?;
    cases::work_out(&mut plain, notes)?;
    let mut goals = std::mem::take(&mut plain.goals);
    for predicate in targets
        .iter_mut()
        .map(|it| &mut **it)
        .chain(goals.iter_mut().map(|goal| &mut goal.predicate))
    {
        cases::work_out_predicate(&plain, predicate)?;
    }
    for var in plain.vars.iter_mut() {
        if let VarType::Enum(_, variants) = var.ty {
            var.ty = VarType::Bounded { min: 0, max: variants as i64 - 1 };
        }
    }
    plain.constants.retain(|constant| !matches!(constant.ty, Some(VarType::Enum(..))));
    notes.extend(plain.enums.iter().map(|it| {
        format!("the variants of `{}` are counted from 0: {}", it.name, it.variants.join(", "))
    }));
    notes.extend(plain.unit.map(|unit| format!("times are in {}", unit.name())));
    notes.extend(
        (!plain.settings.is_empty()).then(|| "the settings of the parameters are left out".into()),
    );
    let mut taken: Vec<Name> = plain
        .clocks
        .iter()
        .chain(&plain.params)
        .chain(plain.vars.iter().map(|it| &it.name))
        .cloned()
        .collect();
    for name in plain
        .clocks
        .iter_mut()
        .chain(plain.vars.iter_mut().map(|var| &mut var.name))
        .filter(|it| it.contains([':', '.']))
    {
        *name =
            unused(name.replace(']', "").replace("::", "_").replace(['[', '.'], "_"), &mut taken);
    }
    let (enums, queues, functions, unit, settings) = Default::default();
    Ok(Network { goals, enums, queues, functions, unit, settings, ..plain })
}

/// A name that is none of those `taken`, and is then one of them.
fn unused(mut name: String, taken: &mut Vec<Name>) -> Name {
    while taken.iter().any(|other| *other == name) {
        name.push('_');
    }
    taken.push_mut(name.into()).clone()
}
