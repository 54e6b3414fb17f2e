//! `pta check`

use pta_core::analysis::{Role, Violation, classes};
use pta_core::formats::{Language, Loaded};
use pta_core::syntax::Printer;
use serde_json::json;

use crate::args::{Check, Format};
use crate::input;
use crate::output::{Failure, Status, print, print_json};

pub fn run(arguments: &Check) -> Result<Status, Failure> {
    let loaded = input::within_memory(None, || input::load(&arguments.files, &[], false))?;
    let loaded = std::mem::ManuallyDrop::new(loaded);
    let Loaded { network, property, origin, .. } = &*loaded;
    let dialect =
        if let Language::Imitator(dialect) = origin.language { Some(dialect) } else { None };
    let automata = &network.automata;
    let sizes = [
        ("automata", automata.len()),
        ("locations", automata.iter().map(|automaton| automaton.locations.len()).sum()),
        ("edges", automata.iter().map(|automaton| automaton.edges.len()).sum()),
        ("clocks", network.clocks.len()),
        ("parameters", network.params.len()),
        ("variables", network.vars.len()),
        ("actions", network.actions.len()),
    ];
    let target = property.targets.iter().map(|target| Printer(network).predicate(target));
    let target = target.reduce(|all, next| format!("{all}, {next}"));
    let classes = classes(network);
    let roles = [
        ("lower", Role::Lower),
        ("upper", Role::Upper),
        ("both", Role::Both),
        ("unused", Role::Unused),
    ];
    let roles = roles.map(|(name, role)| {
        (name, classes.params(role).map(|param| network.params[param].as_str()).collect::<Vec<_>>())
    });
    let reasons = |violations: &[Violation]| -> Vec<String> {
        violations.iter().map(|violation| violation.describe(network)).collect()
    };
    let (not_lu, not_one_clock) =
        (reasons(&classes.not_lower_upper), reasons(&classes.not_one_clock));

    if arguments.format == Format::Json {
        let class = |reasons: &[String]| json!({"holds": reasons.is_empty(), "reasons": reasons});
        print_json(&json!({
            "dialect": dialect.map(|dialect| dialect.to_string()),
            "model": network.name.as_str(),
            "sizes": serde_json::Value::from_iter(sizes),
            "target": target,
            "lu": class(&not_lu),
            "partition": serde_json::Value::from_iter(roles),
            "one_clock": class(&not_one_clock),
            "warnings": input::warnings(&loaded),
        }))?;
        return Ok(Status::Done);
    }
    let mut lines = vec![match dialect {
        Some(dialect) => ("dialect".to_owned(), format!("IMITATOR {dialect}")),
        None => ("model".to_owned(), network.name.to_string()),
    }];
    lines.extend(sizes.map(|(name, size)| (name.to_owned(), size.to_string())));
    lines.extend(target.map(|target| ("target".to_owned(), target)));
    lines.push(("L/U".to_owned(), verdict(&not_lu)));
    let roles = roles.iter().filter(|(_, params)| !params.is_empty());
    lines.extend(roles.map(|(role, params)| (format!("  {role}"), params.join(", "))));
    lines.push(("one clock".to_owned(), verdict(&not_one_clock)));
    let lines = lines.into_iter().map(|(name, value)| format!("{:INDENT$}{value}\n", name + ":"));
    print(&lines.collect::<String>())?;
    Ok(Status::Done)
}

/// The column at which values start.
const INDENT: usize = 12;

/// The most reasons shown for a class.
const MAX_REASONS: usize = 5;

fn verdict(reasons: &[String]) -> String {
    let mut text = if reasons.is_empty() { "yes" } else { "no" }.to_owned();
    let more =
        (reasons.len() > MAX_REASONS).then(|| format!("and {} more", reasons.len() - MAX_REASONS));
    for reason in reasons.iter().take(MAX_REASONS).chain(&more) {
        text += &format!("\n{:INDENT$}- {reason}", "");
    }
    text
}
