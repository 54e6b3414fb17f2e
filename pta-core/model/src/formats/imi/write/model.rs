//! A model and its property as files of IMITATOR 3.

use rustc_hash::FxHashSet;

use super::arithmetic::{flatten, retype};
use super::arrays::{Array, Arrays};
use super::property::{MIN_TIME, kind, property_file};
use super::reserved::rename;
use super::syntax::Syntax;
use super::types::of_constant;
use crate::formats::Converted;
use crate::formats::imi::GLOBAL_TIME;
use crate::lower::{self, ConvertError, Lacks};
use crate::network::{
    Atom, Automaton, ClockId, Conjunction, Edge, Expr, Location, Network, Real, VarId, VarType,
};
use crate::number::Number;
use crate::property::Property;
use crate::syntax::print::wrapped;

/// Writes a network for IMITATOR 3, and a property file unless `property` lacks an argument.
pub fn to_imi(network: &Network, property: &Property) -> Result<Converted, ConvertError> {
    let mut notes = Vec::new();
    let property = &mut property.clone();
    let mut network = lowered(network, property, &mut notes)?;
    let targets =
        property.targets.iter().chain(property.formula.iter().map(|formula| &formula.holding));
    let targets: Option<Vec<_>> = targets.map(|target| target.as_test().cloned()).collect();
    let targets = targets.ok_or_else(|| lacking("clock and no parameter in a target"))?;
    let all = Expr::All(targets.clone());

    let arrays = Arrays::of(&network);
    let is_plain = arrays.all.iter().all(Array::is_constant) && has_only_arithmetic(&network, &all);
    let rationals = if is_plain {
        retype(&mut network, &all)?
            .entries()
            .filter(|(_, is_rational)| **is_rational)
            .map(|(var, _)| var)
            .collect()
    } else {
        hold_bounds(&mut network, &arrays, &mut notes)?;
        FxHashSet::default()
    };
    let has_interval =
        property.formula.iter().flat_map(|formula| &formula.interval).any(Option::is_some);
    let minimises_time = kind(property).is_ok_and(|kind| kind == MIN_TIME);
    let needs_time = (minimises_time || has_interval) && !has_global_time(&network);
    narrow_domain(&mut network, property)?;
    let names = rename(&mut network, property, &all, &arrays, needs_time, &mut notes);
    if needs_time {
        let clock = network.clocks.push(GLOBAL_TIME.into());
        network.initial.push(starts_at_zero(clock));
        let reader = if has_interval { "an interval" } else { "`EFtmin`" };
        notes.push(format!("the clock `{GLOBAL_TIME}` is added, since {reader} needs it"));
    }
    if network.vars.iter().any(|var| matches!(var.ty, VarType::Bounded { .. })) {
        notes.push("IMITATOR does not check that a variable stays within its range".into());
    }

    let network = &network;
    let rationals = &rationals;
    let arrays = &arrays;
    let names = &names;
    let syntax = &mut Syntax {
        network,
        rationals,
        arrays,
        names,
        is_plain,
        locals: Vec::new(),
        choices: Vec::new(),
    };
    let mut sections = vec![declarations(syntax)];
    let functions =
        network.functions.iter().filter(|function| !Lacks::NestedLocations.function(function));
    sections.extend(functions.map(|function| format!("fn {}", syntax.function(function))));
    let automata: Vec<_> = network.automata.iter().map(|own| automaton(syntax, own)).collect();
    let start = init(syntax);
    let property = property_file(syntax, property, targets)?;
    let choices = syntax.choices.iter().enumerate();
    sections.extend(
        choices.map(|(position, definition)| format!("fn {}{definition}", names.choice(position))),
    );
    sections.extend(automata.into_iter().chain([start, "end\n".into()]));
    Ok(Converted { model: sections.join("\n"), property, notes })
}

/// The network without the constructs that IMITATOR lacks. The property is rewritten to match.
fn lowered(
    network: &Network,
    property: &mut Property,
    notes: &mut Vec<String>,
) -> Result<Network, ConvertError> {
    let mut network = network.clone();
    network.goals.clear();
    if property.pattern.is_some() {
        notes.push("the pattern is written as an observer".into());
        property.observe(&mut network);
    }
    let sides = property
        .targets
        .iter_mut()
        .chain(property.formula.iter_mut().map(|formula| &mut formula.holding));
    let mut network =
        lower::value_by_value(&network, Lacks::NestedLocations, &mut Vec::from_iter(sides), notes)?;
    lower::count_variants(&mut network, notes);
    for queue in &network.queues {
        let name = &queue.name;
        notes.push(format!("the queue `{name}` is written as an array, a length and functions"));
    }
    if let Some(unit) = network.unit {
        notes.push(format!("times are in {}", unit.name()));
    }
    if !network.settings.is_empty() {
        notes.push("the settings of the parameters are left out".into());
    }
    Ok(lower::track_locations(&network, notes))
}

fn has_only_arithmetic(network: &Network, targets: &Expr) -> bool {
    let lacks = Lacks::Structure;
    let is_rich = |Conjunction { tests, atoms }: &Conjunction| {
        tests.iter().any(|test| lacks.expr(test)) || atoms.iter().any(|atom| lacks.term(&atom.term))
    };
    network.functions.is_empty()
        && !lacks.expr(targets)
        && !network.conditions().any(is_rich)
        && !network.edges().flat_map(|edge| &edge.updates).any(|update| lacks.update(update))
}

/// Where there are functions or arrays, integers stay integers. IMITATOR lets only a rational
/// variable that is no item of an array meet a clock, so any other bound gets such a variable.
fn hold_bounds(
    network: &mut Network,
    arrays: &Arrays,
    notes: &mut Vec<String>,
) -> Result<(), ConvertError> {
    let is_wide = |ty: VarType| {
        ty.range()
            .is_some_and(|(min, max)| [min, max].into_iter().any(|end| i32::try_from(end).is_err()))
    };
    if let Some(var) = network.vars.iter().find(|var| is_wide(var.ty)) {
        return Err(lacking(&format!("integer as wide as `{}`; it has 32 bits", var.name)));
    }
    let may_meet_a_clock =
        |var: &VarId| network.vars[*var].ty == VarType::Rational && arrays.place_of(*var).is_none();
    let allowed: FxHashSet<_> = network.vars.ids().filter(may_meet_a_clock).collect();
    let is_sum_of_names = |expr: &Expr| {
        flatten(expr).is_some_and(|sum| sum.keys().flatten().all(|var| allowed.contains(var)))
    };
    lower::hold_bounds(network, &is_sum_of_names, notes)
}

pub(super) fn lacking(what: &str) -> ConvertError {
    ConvertError::new(format!("IMITATOR has no {what}"))
}

/// Puts the fixed values and the assumptions into `init`.
fn narrow_domain(network: &mut Network, property: &Property) -> Result<(), ConvertError> {
    let fixed =
        property.fixed.iter().map(|(param, value)| Atom::fixing(Real::Param(*param), value));
    network.initial.extend(fixed);
    for assumption in &property.assumed {
        let cases = assumption.cases(&network.start()).unwrap_or_default();
        let case = match &cases[..] {
            [] => return Err(ConvertError::new("the assumption never holds")),
            [case] => case,
            _ => return Err(lacking("`init` that is not convex")),
        };
        network.initial.extend(case.iter().copied().cloned());
    }
    Ok(())
}

fn starts_at_zero(clock: ClockId) -> Atom {
    Atom::fixing(Real::Clock(clock), &Number::ZERO)
}

/// Whether the model has a clock of that name which does measure the time.
fn has_global_time(network: &Network) -> bool {
    let Some(clock) = network.clocks.ids().find(|id| network.clocks[*id] == GLOBAL_TIME) else {
        return false;
    };
    let disturbs = |automaton: &Automaton| {
        let mut rates = automaton.locations.iter().flat_map(|location| &location.rates);
        automaton.name == GLOBAL_TIME || rates.any(|(rated, _)| *rated == clock)
    };
    network.initial.contains(&starts_at_zero(clock))
        && !network.automata.iter().any(disturbs)
        && network.clock_writes().all(|(own, _)| own != clock)
}

fn declarations(syntax: &Syntax<'_>) -> String {
    let Syntax { network, arrays, names, .. } = *syntax;
    let mut text = "var\n".to_owned();
    let mut group = |names: Vec<&str>, ty: &str| {
        if !names.is_empty() {
            text += &wrapped("    ", names, &format!(" : {ty};"));
        }
    };
    group(network.clocks.iter().map(|name| &**name).collect(), "clock");
    group(network.params.iter().map(|name| &**name).collect(), "parameter");
    let alone = || network.vars.ids().filter(|var| arrays.place_of(*var).is_none());
    for ty in [VarType::Bool, VarType::Int, VarType::Rational] {
        let vars = alone().filter(|var| syntax.type_of_var(*var) == ty);
        group(vars.map(|var| &*network.vars[var].name).collect(), &ty.to_string());
    }
    for var in alone().map(|var| &network.vars[var]).filter(|var| !var.ty.is_scalar()) {
        group(vec![&var.name], &var.ty.to_string());
    }
    for array in &arrays.all {
        let layers: String = array
            .ranges
            .iter()
            .rev()
            .map(|range| format!(" array({})", range.clone().count()))
            .collect();
        let value = if array.is_constant() {
            format!(" = {}", first_value(syntax, array))
        } else {
            String::new()
        };
        text += &format!("    {}{value} : {}{layers};\n", names.of(&array.name), array.ty);
    }
    let constants = network.constants.iter().filter(|constant| !arrays.has_member(&constant.name));
    let (scalars, containers): (Vec<_>, Vec<_>) =
        constants.partition(|constant| of_constant(constant).is_scalar());
    for (position, constant) in containers.iter().chain(&scalars).enumerate() {
        if position == containers.len() {
            text += "    (* For properties. The automata hold the values, not the names. *)\n";
        }
        let ty = of_constant(constant);
        let is_untyped = ty == VarType::Rational || (ty == VarType::Int && constant.ty.is_none());
        let value = constant.value.value(&Default::default()).unwrap_or(Number::ZERO);
        let written = if is_untyped { "constant".into() } else { ty.to_string() };
        text += &format!("    {} = {} : {written};\n", constant.name, syntax.stored(&value, ty));
    }
    text
}

/// The literal of what an array holds at the start.
fn first_value(syntax: &Syntax<'_>, array: &Array) -> String {
    let start = syntax.network.start();
    let value = |item: &Expr| syntax.stored(&item.value(&start).unwrap_or(Number::ZERO), array.ty);
    let rows = |texts: Vec<String>, length| {
        texts.chunks(length).map(|row| format!("[{}]", row.join(", "))).collect::<Vec<_>>()
    };
    let lengths = array.ranges.iter().rev().map(|range| range.clone().count());
    lengths.fold(array.items.iter().map(value).collect(), rows).concat()
}

fn automaton(syntax: &mut Syntax<'_>, automaton: &Automaton) -> String {
    let network = syntax.network;
    let mut text = format!("automaton {}\n", automaton.name);
    text += &wrapped(
        "    actions: ",
        automaton.alphabet.iter().map(|action| &*network.actions[*action]),
        ";",
    );
    let mut leaving = automaton.locations.map(|_| Vec::new());
    automaton.edges.iter().for_each(|edge| leaving[edge.from].push(edge));
    for (place, edges) in automaton.locations.iter().zip(&leaving) {
        text += &location(syntax, place);
        text.extend(edges.iter().map(|own| edge(syntax, automaton, own)));
    }
    text + "end\n"
}

fn location(syntax: &mut Syntax<'_>, location: &Location) -> String {
    let mut text = format!(
        "\n    {}{}loc {}: invariant {}",
        if location.urgent { "urgent " } else { "" },
        if location.accepting { "accepting " } else { "" },
        location.name,
        syntax.conjunction(&location.invariant)
    );
    let (mut stopped, mut rated) = (Vec::new(), Vec::new());
    for (clock, rate) in &location.rates {
        let name = &syntax.network.clocks[*clock];
        if rate.is_zero() {
            stopped.push(name.to_string())
        } else {
            rated.push(format!("{name}' = {rate}"))
        }
    }
    for (keyword, clocks) in [("stop", stopped), ("flow", rated)] {
        if !clocks.is_empty() {
            text += &format!(" {keyword} {{{}}}", clocks.join(", "));
        }
    }
    text + "\n"
}

/// One line for each case of the guard.
fn edge(syntax: &mut Syntax<'_>, automaton: &Automaton, edge: &Edge) -> String {
    let network = syntax.network;
    let mut rest =
        edge.action.map(|action| format!(" sync {}", network.actions[action])).unwrap_or_default();
    if !edge.updates.is_empty() {
        rest += &format!(" do {{{}}}", syntax.block(&edge.updates));
    }
    let never = [Conjunction { tests: vec![Expr::Bool(false)], atoms: Vec::new() }];
    let cases = if edge.guard.is_empty() { &never } else { &edge.guard[..] };
    let to = &automaton.locations[edge.to].name;
    cases
        .iter()
        .map(|case| format!("        when {}{rest} goto {to};\n", syntax.conjunction(case)))
        .collect()
}

fn init(syntax: &mut Syntax<'_>) -> String {
    let Syntax { network, arrays, names, .. } = *syntax;
    let mut text = "init := {\n    discrete =\n".to_owned();
    for automaton in &network.automata {
        let start = &automaton.locations[automaton.initial].name;
        text += &format!("        loc[{}] := {start},\n", automaton.name);
    }
    for (_, var) in network.vars.entries().filter(|(var, _)| arrays.place_of(*var).is_none()) {
        text += &format!("        {} := {},\n", var.name, syntax.stored(&var.initial, var.ty));
    }
    for array in arrays.all.iter().filter(|array| !array.is_constant()) {
        text += &format!("        {} := {},\n", names.of(&array.name), first_value(syntax, array));
    }
    text += "    ;\n    continuous =\n";
    text.extend(network.initial.iter().map(|atom| format!("        & {}\n", syntax.atom(atom))));
    text + "    ;\n}\n"
}
