//! A question as a property file of IMITATOR 3.

use super::model::lacking;
use super::syntax::Syntax;
use crate::lower::ConvertError;
use crate::network::{Comparison, Expr, VarType};
use crate::property::{Argument, Formula, Mode, Operator, Property, Question};
use crate::syntax::print::wrapped;

/// The property that reads the global time.
pub(super) const MIN_TIME: &str = "EFtmin";

/// Fails if IMITATOR has no property that asks the same.
pub fn can_ask(property: &Property) -> Result<(), ConvertError> {
    kind(property).map(drop)
}

/// The name of the property that asks the same.
pub(super) fn kind(property: &Property) -> Result<&'static str, ConvertError> {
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

pub(super) fn property_file(
    syntax: &mut Syntax<'_>,
    property: &Property,
    mut targets: Vec<Expr>,
) -> Result<Option<String>, ConvertError> {
    if property.check().is_err() {
        return Ok(None);
    }
    let network = syntax.network;
    let kind = kind(property)?;
    let mut arguments = Vec::new();
    for target in &mut targets {
        expand_equivalences(syntax, target)?;
        arguments.push(syntax.test(target));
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
        (Some(formula), [right, left]) => sides(syntax, formula, [left, right]),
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
        text += &wrapped("projectresult(", kept.iter().map(|param| &*network.params[*param]), ");");
    }
    Ok(Some(text))
}

/// What follows the `E` or the `A` of a formula.
fn sides(
    syntax: &mut Syntax<'_>,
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
            (matches!(comparison, Comparison::Le | Comparison::Ge), syntax.linear(bound))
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
fn expand_equivalences(syntax: &Syntax<'_>, expr: &mut Expr) -> Result<bool, ConvertError> {
    let mut is_nested = false;
    for operand in expr.parts_mut() {
        is_nested |= expand_equivalences(syntax, operand)?;
    }
    let Expr::Compare(comparison, sides) = expr else { return Ok(is_nested) };
    if syntax.type_of(&sides[0]) != Some(VarType::Bool) {
        return Ok(false);
    }
    // Each level would double the text.
    if is_nested {
        return Err(ConvertError::new(
            "an IMITATOR property cannot nest comparisons of conditions",
        ));
    }
    let [left, right] = (**sides).clone();
    let is = |side: &Expr, value: bool| if value { side.clone() } else { side.clone().negated() };
    let cases = [(true, true), (true, false), (false, true), (false, false)].into_iter();
    let cases = cases.filter(|(a, b)| comparison.accepts(a.cmp(b)));
    *expr = Expr::Any(cases.map(|(a, b)| Expr::All(vec![is(&left, a), is(&right, b)])).collect());
    Ok(true)
}
