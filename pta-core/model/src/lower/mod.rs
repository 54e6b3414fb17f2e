//! Passes that rewrite a network without some construct. A writer asks for those that its format
//! lacks.

mod bounds;
mod cases;
mod lacks;
mod locations;
mod messages;

pub(crate) use self::bounds::hold_bounds;
pub(crate) use self::lacks::Lacks;
pub(crate) use self::locations::track_locations;
use crate::draft::Site;
use crate::network::{Name, Network, Predicate, Var, VarType};

/// Why a model cannot be written in another language.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConvertError(String);

impl ConvertError {
    pub(crate) fn new(cause: impl Into<String>) -> ConvertError {
        ConvertError(cause.into())
    }

    /// The error for the part of a network that stands at a site.
    pub(crate) fn at(network: &Network, site: Site, cause: String) -> ConvertError {
        ConvertError(network.placed(cause, site))
    }
}

/// The network without what a format `lacks`, which is worked out for each value of the variables
/// that it reads. The `targets` are rewritten too.
pub(crate) fn value_by_value(
    network: &Network,
    lacks: Lacks,
    targets: &mut [&mut Predicate],
    notes: &mut Vec<String>,
) -> Result<Network, ConvertError> {
    let is_lacked = |ty| lacks.ty(ty);
    if let Some(Var { name, ty, .. }) = network.vars.iter().find(|var| is_lacked(var.ty)) {
        return Err(ConvertError::new(format!(
            "`{name}` is of the type `{ty}`, which cannot be written value by value"
        )));
    }
    let mut lowered = network.clone();
    lowered.constants.retain(|constant| !constant.ty.is_some_and(is_lacked));
    // To split an edge, one must know which updates run before its own, and joint actions make that
    // plain.
    if lacks != Lacks::Library {
        messages::as_joint_actions(&mut lowered, notes)?;
    }
    cases::work_out(&mut lowered, lacks, notes)?;
    for target in targets {
        cases::work_out_predicate(&lowered, lacks, target)?;
    }
    let mut goals = std::mem::take(&mut lowered.goals);
    goals
        .iter_mut()
        .try_for_each(|goal| cases::work_out_predicate(&lowered, lacks, &mut goal.predicate))?;
    lowered.goals = goals;
    if lacks == Lacks::Structure {
        lowered.queues.clear();
    }
    // The methods of queues go by their positions, so with queues the list stays whole.
    if lowered.queues.is_empty() {
        lowered.functions.retain(|function| !lacks.function(function));
    }
    Ok(lowered)
}

/// Makes each enum the integers from 0.
pub(crate) fn count_variants(network: &mut Network, notes: &mut Vec<String>) {
    for var in network.vars.iter_mut() {
        if let VarType::Enum(_, variants) = var.ty {
            var.ty = VarType::Bounded { min: 0, max: variants as i64 - 1 };
        }
    }
    network.constants.retain(|constant| !matches!(constant.ty, Some(VarType::Enum(..))));
    for declared in &network.enums {
        notes.push(format!(
            "the variants of `{}` are counted from 0: {}",
            declared.name,
            declared.variants.join(", ")
        ));
    }
}

/// A name that is none of those `taken`, and is then one of them.
pub(crate) fn unused(mut name: String, taken: &mut Vec<Name>) -> Name {
    while taken.iter().any(|other| *other == name) {
        name.push('_');
    }
    taken.push_mut(name.into()).clone()
}
