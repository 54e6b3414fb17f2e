//! The names that IMITATOR 3 does not take.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::arrays::Arrays;
use crate::check::is_built_in;
use crate::formats::imi::GLOBAL_TIME;
use crate::formats::imi::lexer::Keyword;
use crate::formats::imi::parser::is_question;
use crate::formats::names::{ascii, respell};
use crate::network::{Expr, MemberNames, Name, Network, Real, Update};
use crate::property::Property;

/// What a 3.x model reserves beyond the words of both dialects.
const IN_MODELS: &str = "accepting action actions array begin binary bool continuous controllable \
    done downto else flow fn for from function inf infinity inside instantiate int is list queue \
    rat rational return stack template to uncontrollable void";

/// What a property reserves beyond the names of the questions.
const IN_PROPERTIES: &str = "R U W always and before eventually \
    everytime happened has next once or projectresult property sequence step within";

/// The new names of what expressions name by labels: arrays, constants, functions and locals.
pub(super) struct Renamed {
    globals: FxHashMap<Name, Name>,
    locals: FxHashMap<Name, Name>,
    /// No other name starts with this.
    choice: String,
}

/// The label under which the local for a function's result is renamed. No local of a model has it.
const RESULT: &str = "result]";

impl Renamed {
    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        self.globals.get(name).map_or(name, Name::as_str)
    }

    pub fn of_local(&self, name: &str) -> &str {
        &self.locals[name]
    }

    /// The local in which a function keeps its result.
    pub fn result(&self) -> &str {
        self.of_local(RESULT)
    }

    /// The function for the conditional value at a position.
    pub fn choice(&self, position: usize) -> String {
        format!("{}{}", self.choice, position + 1)
    }
}

/// Renames what IMITATOR would refuse. All but locations share one namespace there. `is_timed`
/// keeps [`GLOBAL_TIME`] free.
pub(super) fn rename(
    network: &mut Network,
    property: &Property,
    targets: &Expr,
    arrays: &Arrays,
    is_timed: bool,
    notes: &mut Vec<String>,
) -> Renamed {
    let in_models: FxHashSet<_> = IN_MODELS.split(' ').collect();
    let mentioned = mentioned(network, property, targets, arrays);
    let is_reserved = |name: &str| {
        let in_properties =
            || is_question(name) || IN_PROPERTIES.split(' ').any(|word| word == name);
        Keyword::find(name.as_bytes()).is_some()
            || in_models.contains(name)
            || is_built_in(name)
            || name.contains(MemberNames::SEPARATOR)
            || (is_timed && name == GLOBAL_TIME)
            || (mentioned.contains(name) && in_properties())
    };
    let rename = |names: Vec<&mut Name>, notes: &mut Vec<String>| {
        let old: Vec<&Name> = names.iter().map(|name| &**name).collect();
        let new = respell(&old, ascii, is_reserved, notes);
        names.into_iter().zip(&new).for_each(|(name, new)| name.clone_from(new));
        new
    };
    for automaton in network.automata.iter_mut() {
        rename(automaton.locations.iter_mut().map(|location| &mut location.name).collect(), notes);
    }

    let constants: Vec<_> =
        network.constants.iter().map(|constant| constant.name.clone()).collect();
    let functions = network.functions.iter().map(|function| &function.name.0);
    let labels: Vec<_> =
        arrays.all.iter().map(|array| &array.name).chain(functions).cloned().collect();
    let mut new_labels = labels.clone();
    // Of two equal names the first is kept: those that answers and properties show come first.
    let stands_alone = |name: &&mut Name| !arrays.has_member(name);
    let globals = (network.params.iter_mut())
        .chain(network.automata.iter_mut().map(|automaton| &mut automaton.name))
        .chain(network.vars.iter_mut().map(|var| &mut var.name).filter(stands_alone))
        .chain(network.constants.iter_mut().map(|constant| &mut constant.name).filter(stands_alone))
        .chain(&mut new_labels)
        .chain(network.clocks.iter_mut())
        .chain(network.actions.iter_mut());
    let mut taken = rename(globals.collect(), notes);

    // A local could hide a global that has a new name, so none keeps the name of any. No answer
    // shows them.
    let locals = local_names(network);
    let new_locals =
        respell(&Vec::from_iter(taken.iter().chain(&locals)), ascii, is_reserved, &mut Vec::new())
            .split_off(taken.len());
    taken.extend_from_slice(&new_locals);
    let mut choice = "choice_".to_owned();
    while taken.iter().any(|name| name.starts_with(&choice)) {
        choice.insert(0, 'a');
    }
    let constants =
        constants.into_iter().zip(network.constants.iter().map(|constant| constant.name.clone()));
    Renamed {
        globals: constants.chain(labels.into_iter().zip(new_labels)).collect(),
        locals: locals.into_iter().zip(new_locals).collect(),
        choice,
    }
}

fn local_names(network: &Network) -> BTreeSet<Name> {
    let mut names = BTreeSet::from([Name::from(RESULT)]);
    names.extend(network.functions.iter().flat_map(|function| function.param_names()));
    let bodies = network.functions.iter().map(|function| &function.body);
    let mut pending: Vec<_> =
        network.edges().map(|edge| &edge.updates).chain(bodies).flatten().collect();
    while let Some(update) = pending.pop() {
        if let Update::Let(local, ..) | Update::For(local, ..) = update {
            names.insert(local.name.0.clone());
        }
        pending.extend(update.blocks().iter().flatten());
    }
    names
}

/// The names that the property file will hold.
fn mentioned(
    network: &Network,
    property: &Property,
    targets: &Expr,
    arrays: &Arrays,
) -> FxHashSet<String> {
    let params = property.param.iter().chain(property.projection.iter().flatten());
    let ends = property.formula.iter().flat_map(|formula| formula.interval.iter().flatten());
    let in_ends = ends.flat_map(|(_, end)| &end.weights).filter_map(|(real, _)| match real {
        Real::Param(param) => Some(param),
        Real::Clock(_) => None,
    });
    let params = params.chain(property.around.iter().map(|(param, _)| param)).chain(in_ends);
    let mut names: Vec<_> = params.map(|param| &network.params[*param]).collect();
    targets.walk(&mut |part| match part {
        Expr::Var(var) => names
            .push(arrays.place_of(*var).map_or(&network.vars[*var].name, |(array, _)| &array.name)),
        Expr::Call(function, _) => names.push(&function.name.0),
        Expr::Select(choice) => names.extend(choice.picking.0.iter().map(|picking| &picking.name)),
        Expr::At(automaton, location) => {
            let automaton = &network.automata[*automaton];
            names.extend([&automaton.name, &automaton.locations[*location].name]);
        }
        _ => {}
    });
    names.into_iter().map(|name| ascii(name)).collect()
}
