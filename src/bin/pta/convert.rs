//! `pta convert`

use pta_core::imi::{Loaded, to_imi, to_rust};
use pta_core::report::automata_dot;

use crate::args::{Convert, Language, Query};
use crate::input;
use crate::output::{Failure, Status, print, remark, save};

pub fn run(arguments: &Convert) -> Result<Status, Failure> {
    if arguments.property_out.is_some() && arguments.to != Language::Imi {
        return Err(Failure::usage("`--property-out` goes with `--to imi`"));
    }
    if arguments.asked.query == Some(Query::Arrival) {
        return Err(Failure::usage("`--query arrival` is only for `pta synth`"));
    }
    let mut loaded = input::load(&arguments.files)?;
    input::ask(&mut loaded, &arguments.asked)?;
    let Loaded { network, property, origin, .. } = &loaded;
    if arguments.property_out.is_some() && property.target.is_none() {
        return Err(input::no_target());
    }
    let converted = match arguments.to {
        Language::Dot => return print(&automata_dot(network)).map(|()| Status::Done),
        Language::Rust => to_rust(network, Some(&origin.draft), property)?,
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
