//! `pta convert`

use pta_api::report::automata_dot;
use pta_core::formats::Loaded;
use pta_core::formats::imi::to_imi;
use pta_core::formats::pta::to_rust;
use pta_core::property::{Argument, Misfit};

use crate::args::{Convert, Language};
use crate::input;
use crate::output::{Failure, Status, print, remark, save};
use crate::values::dashed;

pub fn run(arguments: &Convert) -> Result<Status, Failure> {
    if arguments.property_out.is_some() && arguments.to != Language::Imi {
        return Err(Failure::usage("`--property-out` goes with `--to imi`"));
    }
    let outputs = [("--property-out", arguments.property_out.as_deref())];
    let loaded = input::within_memory(None, || {
        let mut loaded = input::load(&arguments.files, &outputs, false)?;
        input::ask(&mut loaded, &arguments.asked).map(|()| loaded)
    })?;
    let Loaded { network, property, origin, .. } = &loaded;
    if property.question.is_a_function() {
        let name = dashed(property.question.signature().name);
        return Err(Failure::usage(format!("`--query {name}` is only for `pta synth`")));
    }
    match property.check() {
        // A model may be converted without a question.
        Err(Misfit::Missing(Argument::Target)) if arguments.property_out.is_none() => {}
        outcome => outcome.map_err(|misfit| input::misfit(property.question, misfit))?,
    }
    let converted = match arguments.to {
        Language::Dot => return print(&automata_dot(network)).map(|()| Status::Done),
        Language::Rust => to_rust(network, Some(origin), property, true)?,
        Language::Imi => to_imi(network, property)?,
    };
    converted.notes().iter().for_each(|note| remark(format_args!("note: {note}")));
    print(converted.model())?;
    match (converted.property(), &arguments.property_out) {
        (Some(property), Some(path)) => save(path, property)?,
        (Some(property), None) => remark(format_args!(
            "note: IMITATOR 3 takes the property from a file of its own, which `--property-out` writes:\n{}",
            property.trim_end()
        )),
        (None, _) => {}
    }
    Ok(Status::Done)
}
