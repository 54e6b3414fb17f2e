//! A model and its property as files of IMITATOR 3.

use super::arithmetic::{Rationals, is_boolean, retype};
use super::reserved::rename;
use super::syntax::Syntax;
use super::{Converted, wrapped};
use crate::formats::imi::GLOBAL_TIME;
use crate::lower::trackers::track_locations;
use crate::lower::{ConvertError, operands};
use crate::network::{
    Atom, Automaton, ClockId, Comparison, Conjunction, Edge, Expr, Location, Network, Real, VarType,
};
use crate::number::Number;
use crate::property::{Argument, Formula, Mode, Operator, Property, Question};

/// Writes a network for IMITATOR 3, and a property file unless `property` lacks an argument.
pub fn to_imi(network: &Network, property: &Property) -> Result<Converted, ConvertError> {
    let mut notes = Vec::new();
    let property = &mut property.clone();
    let mut network = network.clone();
    if property.pattern.is_some() {
        notes.push("the pattern is written as an observer".into());
        property.observe(&mut network);
    }
    let sides =
        property.targets.iter_mut().chain(property.formula.iter_mut().map(|it| &mut it.holding));
    let network = crate::lower::lower(&network, &mut Vec::from_iter(sides), &mut notes)?;
    let mut network = track_locations(&network, &mut notes);
    let targets = property.targets.iter().chain(property.formula.iter().map(|it| &it.holding));
    let targets = targets.map(|target| target.as_test().cloned());
    let targets: Vec<_> = targets
        .collect::<Option<_>>()
        .ok_or_else(|| lacking("clock and no parameter in a target"))?;
    let all = Expr::All(targets.clone());
    let rationals = retype(&mut network, &all)?;
    let has_interval = property.formula.iter().flat_map(|it| &it.interval).any(Option::is_some);
    let minimises_time = kind(property).is_ok_and(|kind| kind == MIN_TIME);
    let needs_time = (minimises_time || has_interval) && !has_global_time(&network);
    narrow_domain(&mut network, property)?;
    rename(&mut network, property, &all, needs_time, &mut notes);
    if needs_time {
        let clock = network.clocks.push(GLOBAL_TIME.into());
        network.initial.push(starts_at_zero(clock));
        let reader = if has_interval { "an interval" } else { "`EFtmin`" };
        notes.push(format!("the clock `{GLOBAL_TIME}` is added, since {reader} needs it"));
    }
    if network.vars.iter().any(|var| matches!(var.ty, VarType::Bounded { .. })) {
        notes.push("IMITATOR does not check that a variable stays within its range".into());
    }
    let mut sections = vec![declarations(&network, &rationals)];
    sections.extend(network.automata.iter().map(|it| automaton(&network, it)));
    sections.extend([init(&network), "end\n".into()]);
    Ok(Converted {
        model: sections.join("\n"),
        property: property_file(&network, property, targets)?,
        notes,
    })
}

fn lacking(what: &str) -> ConvertError {
    ConvertError(format!("IMITATOR has no {what}"))
}

/// Puts the fixed values and the assumptions into `init`.
fn narrow_domain(network: &mut Network, property: &Property) -> Result<(), ConvertError> {
    let fixed =
        property.fixed.iter().map(|(param, value)| Atom::fixing(Real::Param(*param), value));
    network.initial.extend(fixed);
    for assumption in &property.assumed {
        let cases = assumption.cases(&network.start()).unwrap_or_default();
        let case = match &cases[..] {
            [] => return Err(ConvertError("the assumption never holds".into())),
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
    let Some(clock) = network.clocks.ids().find(|it| network.clocks[*it] == GLOBAL_TIME) else {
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

fn declarations(network: &Network, rationals: &Rationals) -> String {
    let mut text = "var\n".to_owned();
    let mut group = |names: Vec<&str>, ty: &str| {
        if !names.is_empty() {
            text += &wrapped("    ", names, &format!(" : {ty};"));
        }
    };
    group(network.clocks.iter().map(|name| &**name).collect(), "clock");
    group(network.params.iter().map(|name| &**name).collect(), "parameter");
    let type_of = |var| match network.vars[var].ty {
        VarType::Bool => "bool",
        _ if rationals[var] => "rational",
        _ => "int",
    };
    for ty in ["bool", "int", "rational"] {
        let vars = network.vars.ids().filter(|var| type_of(*var) == ty);
        group(vars.map(|var| &*network.vars[var].name).collect(), ty);
    }
    if !network.constants.is_empty() {
        text += "    (* For properties. The automata hold the values, not the names. *)\n";
    }
    for constant in &network.constants {
        let ty = match (constant.ty, &constant.value) {
            (_, Expr::Bool(_)) => "bool",
            (Some(VarType::Int), Expr::Number(value)) if VarType::Int.admits(value) => "int",
            _ => "constant",
        };
        text += &format!(
            "    {} = {} : {ty};\n",
            constant.name,
            Syntax(network).value(&constant.value)
        );
    }
    text
}

fn automaton(network: &Network, automaton: &Automaton) -> String {
    let mut text = format!("automaton {}\n", automaton.name);
    text +=
        &wrapped("    actions: ", automaton.alphabet.iter().map(|it| &*network.actions[*it]), ";");
    let mut leaving = automaton.locations.map(|_| Vec::new());
    automaton.edges.iter().for_each(|edge| leaving[edge.from].push(edge));
    for (place, edges) in automaton.locations.iter().zip(&leaving) {
        text += &location(network, place);
        text.extend(edges.iter().map(|it| edge(network, automaton, it)));
    }
    text + "end\n"
}

fn location(network: &Network, location: &Location) -> String {
    let mut text = format!(
        "\n    {}{}loc {}: invariant {}",
        if location.urgent { "urgent " } else { "" },
        if location.accepting { "accepting " } else { "" },
        location.name,
        Syntax(network).conjunction(&location.invariant)
    );
    let (mut stopped, mut rated) = (Vec::new(), Vec::new());
    for (clock, rate) in &location.rates {
        let name = &network.clocks[*clock];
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
fn edge(network: &Network, automaton: &Automaton, edge: &Edge) -> String {
    let syntax = Syntax(network);
    let mut rest =
        edge.action.map(|it| format!(" sync {}", network.actions[it])).unwrap_or_default();
    if !edge.updates.is_empty() {
        let updates: Vec<_> = edge.updates.iter().map(|update| syntax.update(update)).collect();
        rest += &format!(" do {{{}}}", updates.join(", "));
    }
    let never = [Conjunction { tests: vec![Expr::Bool(false)], atoms: Vec::new() }];
    let cases = if edge.guard.is_empty() { &never } else { &edge.guard[..] };
    let to = &automaton.locations[edge.to].name;
    cases
        .iter()
        .map(|case| format!("        when {}{rest} goto {to};\n", syntax.conjunction(case)))
        .collect()
}

fn init(network: &Network) -> String {
    let mut text = "init := {\n    discrete =\n".to_owned();
    for automaton in &network.automata {
        let start = &automaton.locations[automaton.initial].name;
        text += &format!("        loc[{}] := {start},\n", automaton.name);
    }
    for var in &network.vars {
        let value = match var.ty {
            VarType::Bool => Expr::Bool(!var.initial.is_zero()),
            _ => Expr::Number(var.initial.clone()),
        };
        text += &format!("        {} := {},\n", var.name, Syntax(network).value(&value));
    }
    text += "    ;\n    continuous =\n";
    text.extend(
        network.initial.iter().map(|atom| format!("        & {}\n", Syntax(network).atom(atom))),
    );
    text + "    ;\n}\n"
}

/// The property that reads the global time.
const MIN_TIME: &str = "EFtmin";

/// Fails if IMITATOR has no property that asks the same.
pub fn can_ask(property: &Property) -> Result<(), ConvertError> {
    kind(property).map(drop)
}

/// The name of the property that asks the same.
fn kind(property: &Property) -> Result<&'static str, ConvertError> {
    let Property { question, targets, within, non_zeno, eager, slack, deadline, .. } = property;
    if slack.is_some() || deadline.is_some() {
        return Err(lacking("slack and no deadline"));
    }
    match question {
        Question::Reach => Ok("EF"),
        Question::Safe | Question::Satisfies => Ok("AGnot"),
        Question::Valid => Ok("Valid"),
        Question::SameBehaviour => Ok(if property.is_witness_mode() { "IMconvex" } else { "IM" }),
        Question::Temporal => Ok(if property.is_existential() { "E" } else { "A" }),
        Question::MinTime => Ok(MIN_TIME),
        Question::MinParam => Ok("EFpmin"),
        Question::MaxParam => Ok("EFpmax"),
        Question::DeadlockFree if targets.is_empty() => Ok("DeadlockFree"),
        Question::DeadlockFree => Err(lacking("target for `DeadlockFree`")),
        Question::Cycle if targets.is_empty() => Ok(if *non_zeno { "NZCycle" } else { "Cycle" }),
        Question::Cycle if *non_zeno => Err(lacking("target for `NZCycle`")),
        Question::Cycle => Ok("CycleThrough"),
        Question::Inevitable if *eager && !non_zeno && within.is_none() => Ok("AF"),
        Question::Inevitable => {
            Err(lacking("such question: its `AF` is eager, counts Zeno runs and has no bound"))
        }
        Question::Arrival => Err(lacking("question for the arrival time")),
        Question::TimelockFree
        | Question::LeadsTo
        | Question::MaxTime
        | Question::WorstTime
        | Question::MinWorstTime
        | Question::MinValue
        | Question::MaxValue => {
            Err(lacking(&format!("question like `{}`", question.signature().name)))
        }
    }
}

fn property_file(
    network: &Network,
    property: &Property,
    mut targets: Vec<Expr>,
) -> Result<Option<String>, ConvertError> {
    if property.check().is_err() {
        return Ok(None);
    }
    let (kind, mut arguments) = (kind(property)?, Vec::new());
    for target in &mut targets {
        expand_equivalences(network, target)?;
        arguments.push(Syntax(network).test(target));
    }
    let param = property.param.filter(|_| property.question.signature().uses(Argument::Param));
    arguments.extend(param.map(|param| network.params[param].to_string()));
    let values = property
        .around
        .iter()
        .map(|(param, value)| format!("{} = {value}", network.params[*param]));
    let has_point = property.question.signature().uses(Argument::Around);
    if has_point {
        arguments.push(Vec::from_iter(values).join(" & "));
    }
    let arguments = match (&property.formula, &arguments[..]) {
        (Some(formula), [right, left]) => sides(network, formula, [left, right]),
        (_, []) => String::new(),
        _ => format!("({})", arguments.join(", ")),
    };
    let mode = match property.mode {
        _ if has_point => "#synth",
        Mode::All => "#synth",
        Mode::First => "#witness",
        Mode::Example => "#exemplify",
    };
    let mut text = format!("property := {mode} {kind}{arguments};\n");
    if let Some(kept) = &property.projection {
        text += &wrapped("projectresult(", kept.iter().map(|it| &*network.params[*it]), ");");
    }
    Ok(Some(text))
}

/// What follows the `E` or the `A` of a formula.
fn sides(
    network: &Network,
    Formula { operator, interval, .. }: &Formula,
    [left, right]: [&String; 2],
) -> String {
    let word = match operator {
        Operator::SomeNever => return format!("G(not({right}))"),
        Operator::SomeUntil | Operator::AllUntil => 'U',
        Operator::SomeWeakUntil | Operator::AllWeakUntil => 'W',
        Operator::AllRelease => 'R',
    };
    let [start, end] = interval.each_ref().map(|end| {
        end.as_ref().map(|(comparison, bound)| {
            (matches!(comparison, Comparison::Le | Comparison::Ge), Syntax(network).linear(bound))
        })
    });
    let interval = (start.is_some() || end.is_some()).then(|| {
        let ((has_start, start), (has_end, end)) =
            (start.unwrap_or((true, "0".into())), end.unwrap_or((false, "inf".into())));
        format!(
            "_{}{start}, {end}{}",
            if has_start { '[' } else { '(' },
            if has_end { ']' } else { ')' }
        )
    });
    format!(" ({left}) {word}{} ({right})", interval.unwrap_or_default())
}

/// A property cannot compare conditions, so `a = b` becomes `a & b | not(a) & not(b)`. Tells
/// whether anything changed.
fn expand_equivalences(network: &Network, expr: &mut Expr) -> Result<bool, ConvertError> {
    let mut is_nested = false;
    for operand in operands(expr) {
        is_nested |= expand_equivalences(network, operand)?;
    }
    let Expr::Compare(comparison, sides) = expr else { return Ok(is_nested) };
    if !is_boolean(network, &sides[0]) {
        return Ok(false);
    }
    // Each level would double the text.
    if is_nested {
        return Err(ConvertError(
            "an IMITATOR property cannot nest comparisons of conditions".into(),
        ));
    }
    let [left, right] = (**sides).clone();
    let is = |side: &Expr, value: bool| if value { side.clone() } else { side.clone().negated() };
    let cases = [(true, true), (true, false), (false, true), (false, false)].into_iter();
    let cases = cases.filter(|(a, b)| comparison.accepts(a.cmp(b)));
    *expr = Expr::Any(cases.map(|(a, b)| Expr::All(vec![is(&left, a), is(&right, b)])).collect());
    Ok(true)
}
