//! The names that IMITATOR 3 does not take.

use rustc_hash::FxHashSet;

use super::names::{ascii, respell};
use crate::formats::imi::GLOBAL_TIME;
use crate::formats::imi::expand::SEPARATOR;
use crate::formats::imi::lexer::Keyword;
use crate::formats::imi::parser::is_question;
use crate::network::{Expr, Name, Network, Real};
use crate::property::Property;

/// What a 3.x model reserves beyond the words of both dialects.
const IN_MODELS: &str = "accepting action actions array begin binary bool continuous controllable \
    done downto else flow fn for from function inf infinity inside instantiate int is list queue \
    rat rational return stack template to uncontrollable void";

/// What a property reserves beyond the names of the questions.
const IN_PROPERTIES: &str = "R U W always and before eventually \
    everytime happened has next once or projectresult property sequence step within";

/// Renames what IMITATOR would refuse. All but locations share one namespace there. `is_timed`
/// keeps [`GLOBAL_TIME`] free.
pub(super) fn rename(
    network: &mut Network,
    property: &Property,
    targets: &Expr,
    is_timed: bool,
    notes: &mut Vec<String>,
) {
    let in_models: FxHashSet<_> = IN_MODELS.split(' ').collect();
    let mentioned = mentioned(network, property, targets);
    let is_reserved = |name: &str| {
        let in_properties = || is_question(name) || IN_PROPERTIES.split(' ').any(|it| it == name);
        Keyword::find(name.as_bytes()).is_some()
            || in_models.contains(name)
            || name.contains(SEPARATOR)
            || (is_timed && name == GLOBAL_TIME)
            || (mentioned.contains(name) && in_properties())
    };
    let mut rename = |names: Vec<&mut Name>| {
        let old: Vec<&Name> = names.iter().map(|name| &**name).collect();
        let new = respell(&old, ascii, is_reserved, notes);
        names.into_iter().zip(new).for_each(|(name, new)| *name = new);
    };
    for automaton in network.automata.iter_mut() {
        rename(automaton.locations.iter_mut().map(|it| &mut it.name).collect());
    }
    // Of two equal names the first is kept: those that answers and properties show come first.
    let globals = (network.params.iter_mut())
        .chain(network.automata.iter_mut().map(|it| &mut it.name))
        .chain(network.vars.iter_mut().map(|it| &mut it.name))
        .chain(network.constants.iter_mut().map(|it| &mut it.name))
        .chain(network.clocks.iter_mut())
        .chain(network.actions.iter_mut());
    rename(globals.collect());
}

/// The names that the property file will hold.
fn mentioned(network: &Network, property: &Property, targets: &Expr) -> FxHashSet<String> {
    let params = property.param.iter().chain(property.projection.iter().flatten());
    let ends = property.formula.iter().flat_map(|formula| formula.interval.iter().flatten());
    let in_ends = ends.flat_map(|(_, end)| &end.weights).filter_map(|(real, _)| match real {
        Real::Param(param) => Some(param),
        Real::Clock(_) => None,
    });
    let params = params.chain(property.around.iter().map(|(param, _)| param)).chain(in_ends);
    let mut names: Vec<_> = params.map(|param| &network.params[*param]).collect();
    targets.walk(&mut |part| match part {
        Expr::Var(var) => names.push(&network.vars[*var].name),
        Expr::At(automaton, location) => {
            let automaton = &network.automata[*automaton];
            names.extend([&automaton.name, &automaton.locations[*location].name]);
        }
        _ => {}
    });
    names.into_iter().map(|name| ascii(name)).collect()
}
