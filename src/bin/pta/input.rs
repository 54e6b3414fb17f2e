//! The files, and the question that they and the command line make together.

use pta_core::imi::{self, Loaded, Mode, Question};
use pta_core::model::{Network, ParamId, nearest};

use crate::args::{Asked, Dialect, Files, Query};
use crate::output::{Failure, remark};

/// Reads the files, and prints their warnings.
pub fn load(files: &Files) -> Result<Loaded, Failure> {
    let dialect = files.dialect.map(|dialect| match dialect {
        Dialect::V2 => imi::Dialect::V2,
        Dialect::V3 => imi::Dialect::V3,
    });
    if files.model.extension().is_some_and(|extension| extension == "imiprop") {
        return Err(Failure::usage("the model comes first, and then its property"));
    }
    let loaded =
        imi::read_files(&files.model, files.property.as_deref(), imi::Options { dialect })?;
    loaded.warnings.iter().for_each(|warning| remark(format_args!("{warning}\n")));
    Ok(loaded)
}

/// Lets the command line override the property.
pub fn ask(Loaded { network, property, .. }: &mut Loaded, asked: &Asked) -> Result<(), Failure> {
    if let Some(target) = &asked.target {
        property.target = Some(imi::read_target(network, "--target", target)?);
    }
    if let Some(query) = asked.query {
        property.mode = Mode::Synth;
        property.question = Some(match query {
            Query::Reach => Question::Reach,
            Query::Safe => Question::Safe,
            Query::MinTime | Query::Arrival => Question::MinTime,
            Query::MinParam => Question::MinParam,
            Query::MaxParam => Question::MaxParam,
        });
    }
    if asked.first && property.mode == Mode::Synth {
        property.mode = Mode::Witness;
    }
    let question = *property.question.get_or_insert(Question::Safe);
    let optimises = matches!(question, Question::MinParam | Question::MaxParam);
    if let Some(name) = &asked.param {
        property.param = Some(param(network, "--param", name)?);
        if !optimises {
            remark("warning: `--param` has an effect only on min-param and max-param");
        }
    }
    if optimises && property.param.is_none() {
        return Err(Failure::usage("no parameter to optimise is named: give one with `--param`"));
    }
    Ok(())
}

pub fn no_target() -> Failure {
    Failure::usage("there is no target: give a property file, or `--target 'loc[a] = l'`")
}

/// The parameter that an option names.
pub fn param(network: &Network, option: &str, name: &str) -> Result<ParamId, Failure> {
    network.params.ids().find(|id| network.params[*id] == name).ok_or_else(|| {
        let known = network.params.iter().map(|name| name.as_str());
        let hint = if network.constants.iter().any(|constant| constant.name == name) {
            "; a name that is given a value is a constant".to_owned()
        } else {
            nearest(name, known).map(|it| format!("; did you mean `{it}`?")).unwrap_or_default()
        };
        let name = name.escape_debug();
        Failure::input(format!("the model has no parameter `{name}` for `{option}`{hint}"))
    })
}
