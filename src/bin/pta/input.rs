//! The files, and the question that they and the command line make together.

use std::cell::LazyCell;

use pta_core::check::{check_assumption, check_target, check_term};
use pta_core::draft::sources::Input;
use pta_core::draft::{Diagnostic, ReadError, Term, allowance, suggestion};
use pta_core::explore::Limits;
use pta_core::formats::{self, Loaded, imi, read_text};
use pta_core::network::{Namespace, Network, ParamId};
use pta_core::number::Number;
use pta_core::property::{Argument, Misfit, Mode, Property, Question, Signature};
use pta_core::syntax::Quantity;

use crate::args::{Asked, Dialect, Files};
use crate::output::{Failure, remark};
use crate::overwrite::{Written, refuse_clashes};
use crate::values::dashed;

/// Refuses what `read` reads if, written out, it is too large for the memory limit. By default that
/// is the one of a search.
pub fn within_memory<T>(max_memory: Option<u64>, read: impl FnOnce() -> T) -> T {
    let limit = LazyCell::new(move || Limits { max_memory, ..Limits::default() }.memory());
    allowance::within(move |bytes| bytes <= *limit, read)
}

/// Reads the files, and prints their warnings. None may be among the `outputs`. The search for
/// contradictions takes long.
pub fn load(
    files: &Files,
    outputs: &[Written<'_>],
    skips_contradictions: bool,
) -> Result<Loaded, Failure> {
    let has_extension = |wanted: &str| {
        files.model.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
    };
    if has_extension("imiprop") {
        return Err(Failure::usage("the model comes first, and then its property"));
    }
    refuse_clashes(files.property.iter().chain([&files.model]).map(AsRef::as_ref), outputs)?;
    let loaded = if has_extension("pta") || has_extension("rs") {
        read_pta(files)?
    } else {
        read_imi(files, skips_contradictions)?
    };
    // Only now are the included files known.
    refuse_clashes(loaded.origin.files(), outputs)?;
    loaded.warnings.iter().for_each(|warning| remark(format_args!("{warning}\n")));
    Ok(loaded)
}

fn read_pta(files: &Files) -> Result<Loaded, Failure> {
    if files.property.is_some() {
        return Err(Failure::usage(
            "a property file goes only with an .imi file; ask with `--query` and `--target`",
        ));
    }
    if files.dialect.is_some() {
        return Err(Failure::usage("`--dialect` goes only with an .imi file"));
    }
    let options = formats::pta::Options { model: files.name.as_deref(), naming: "`--model NAME`" };
    Ok(formats::pta::read(Input::File(&files.model), options)?)
}

fn read_imi(files: &Files, skips_contradictions: bool) -> Result<Loaded, Failure> {
    if files.name.is_some() {
        return Err(Failure::usage("`--model` goes only with a .pta or an .rs file"));
    }
    let dialect = files.dialect.map(|dialect| match dialect {
        Dialect::V2 => imi::Dialect::V2,
        Dialect::V3 => imi::Dialect::V3,
    });
    Ok(imi::read_files(
        &files.model,
        files.property.as_deref(),
        imi::Options { dialect, skips_contradictions },
    )?)
}

/// Reads the text of an option.
fn read<T>(
    network: &Network,
    option: &str,
    text: &str,
    check: impl Fn(&Term) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, ReadError> {
    read_text(network, text, check).map_err(|faults| ReadError::in_text(option, text, faults))
}

/// The number that an option gives, in the unit of the model.
pub fn number(network: &Network, option: &str, quantity: &Quantity) -> Result<Number, Failure> {
    quantity
        .in_unit(network.unit)
        .map_err(|cause| Failure::input(format!("in `{option}`, {cause}")))
}

/// The texts of the reader's warnings, for JSON.
pub fn warnings(loaded: &Loaded) -> Vec<String> {
    loaded.warnings.iter().map(|warning| warning.text().to_owned()).collect()
}

/// Lets the command line override the property.
pub fn ask(Loaded { network, property, .. }: &mut Loaded, asked: &Asked) -> Result<(), Failure> {
    if let Some(question) = asked.query {
        let Property { targets, param, projection, around, .. } = std::mem::take(property);
        // A target that is meant to be reached or avoided is seldom where runs should end or
        // circle.
        let signature @ Signature { required, ignored, .. } = question.signature();
        let needs_target = required.contains(&Argument::Target);
        // A file's projection is meant for the questions about arrivals, which take a deadline too.
        let keeps_projection = ignored.contains(&Argument::Projection)
            || (signature.uses(Argument::Projection) && signature.uses(Argument::Deadline));
        *property = Property {
            targets: if needs_target { targets } else { Vec::new() },
            projection: projection.filter(|_| keeps_projection),
            around: if signature.uses(Argument::Around) { around } else { Vec::new() },
            question,
            param,
            ..Property::default()
        };
    }
    let states =
        |option, text: &String| read(network, option, text, |term| check_target(network, term));
    if !asked.target.is_empty() {
        property.targets =
            asked.target.iter().map(|text| states("--target", text)).collect::<Result<_, _>>()?;
    }
    if let Some(text) = &asked.trigger {
        property.trigger = Some(states("--trigger", text)?);
    }
    if let Some(text) = &asked.within {
        property.within = Some(read(network, "--within", text, |term| {
            check_term(network, term, Some("a bound"))
        })?);
    }
    if let Some(text) = &asked.term {
        property.term =
            Some(read(network, "--term", text, |term| check_term(network, term, None))?);
    }
    for text in &asked.assume {
        let assumption = read(network, "--assume", text, |term| {
            check_assumption(network, &property.assumed, term)
        })?;
        property.assumed.push(assumption);
    }
    let of_the_file = std::mem::take(&mut property.around);
    assign(&mut property.around, network, "--around", &asked.around)?;
    let given = property.around.clone();
    property.around.extend(
        of_the_file.into_iter().filter(|(own, _)| given.iter().all(|other| other.0 != *own)),
    );
    property.non_zeno |= asked.non_zeno;
    property.eager |= asked.eager;
    if asked.first && property.mode == Mode::All {
        property.mode = Mode::First;
    }
    if let Some(name) = &asked.param {
        property.param = Some(param(network, "--param", name)?);
        if !property.question.signature().uses(Argument::Param) {
            remark("warning: `--param` has an effect only on min-param and max-param");
        }
    }
    Ok(())
}

/// The mistake in a command line whose options do not fit its question.
pub fn misfit(question: Question, misfit: Misfit) -> Failure {
    let name = dashed(question.signature().name);
    Failure::usage(match misfit {
        Misfit::Missing(Argument::Target) => {
            "there is no target: give one as in `--target 'a::l'`, or a property file".into()
        }
        Misfit::Missing(Argument::Param) => {
            "no parameter to optimise is named: give one with `--param`".into()
        }
        Misfit::Missing(argument) => format!("`{name}` needs `--{}`", dashed(argument.name())),
        Misfit::Unwanted(Argument::FurtherTarget) => {
            format!("`{name}` takes one target; join several with `&` or `|`")
        }
        Misfit::Unwanted(argument) => {
            format!("`{name}` cannot use `--{}`", dashed(argument.name()))
        }
    })
}

/// Adds the values that an option gives to parameters.
pub fn assign(
    values: &mut Vec<(ParamId, Number)>,
    network: &Network,
    option: &str,
    given: &[(String, Quantity)],
) -> Result<(), Failure> {
    for (name, value) in given {
        let own = (param(network, option, name)?, number(network, option, value)?);
        match values.iter().find(|(param, _)| *param == own.0) {
            None => values.push(own),
            Some(earlier) if *earlier == own => {}
            Some(_) => return Err(Failure::usage(format!("`{option}` gives `{name}` two values"))),
        }
    }
    Ok(())
}

/// The parameter that an option names, or each member of the family that it names.
pub fn params(network: &Network, option: &str, name: &str) -> Result<Vec<ParamId>, Failure> {
    let family = network
        .families
        .iter()
        .find(|family| family.namespace == Namespace::Value && family.name == name);
    let members = family.iter().flat_map(|family| {
        family.members.iter().map(|indices| network.language.member_names.of(&family.name, indices))
    });
    let members: Vec<_> =
        members.filter_map(|member| param(network, option, &member).ok()).collect();
    if members.is_empty() { Ok(vec![param(network, option, name)?]) } else { Ok(members) }
}

/// The parameter that an option names.
pub fn param(network: &Network, option: &str, name: &str) -> Result<ParamId, Failure> {
    network.params.ids().find(|id| network.params[*id] == name).ok_or_else(|| {
        let known = network.params.iter().map(|name| name.as_str());
        let hint = if network.constants.iter().any(|constant| constant.name == name) {
            "; a name that is given a value is a constant".to_owned()
        } else {
            suggestion(name, known).map(|hint| format!("; {hint}")).unwrap_or_default()
        };
        let name = name.escape_debug();
        Failure::input(format!("the model has no parameter `{name}` for `{option}`{hint}"))
    })
}
