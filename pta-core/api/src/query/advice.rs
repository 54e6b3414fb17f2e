//! What may let a search end, fitted to its model and its question.

use std::ops::Bound;
use std::time::{Duration, Instant};

use crate::analysis::{Classes, Role, classes};
use crate::interrupt::Alarm;
use crate::network::{Name, ParamId};
use crate::number::{Number, Rational};
use crate::property::{Argument, Mode, Question};
use crate::report::Constraint;
use crate::solve::{Problem, StopReason, Technique, domain, is_decided_as_lu};

/// More names than this are no advice.
const MAX_NAMES: usize = 4;
/// A model on which the advice takes longer gets only that on limits.
const PATIENCE: Duration = Duration::from_secs(2);

/// Whose names for the options the advice uses.
#[derive(Clone, Copy, Debug)]
pub enum Spelling {
    /// The methods of a query.
    Rust,
    /// The flags of the command.
    Command,
}

/// Where a search has stopped.
#[derive(Clone, Copy)]
pub(crate) struct Stop<'a> {
    pub reason: StopReason,
    pub proven: &'a Constraint,
    pub undecided: &'a Constraint,
}

pub(crate) struct Advice {
    /// The class in which the search is sure to end, if it is.
    class: Option<&'static str>,
    remedies: Vec<Remedy>,
}

enum Remedy {
    Raise(StopReason),
    Reductions,
    /// These parameters can be ever larger, and this is large for the model.
    Bound(Vec<Name>, Number),
    /// These can be ever closer to 0.
    Lift(Vec<Name>),
    Fix(Vec<Name>),
    Deadline,
    /// With these fixed, the model is L/U.
    Decide(Vec<Name>),
    Settle,
}

impl Advice {
    /// What rings when advice has taken too long.
    pub fn patience() -> Alarm {
        Alarm::new(Instant::now().checked_add(PATIENCE), None)
    }

    /// The advice for a search that has `stopped`, or else is still under way.
    pub fn new(problem: &Problem, stopped: Option<Stop<'_>>, alarm: &Alarm) -> Advice {
        let mut remedies = match stopped.map(|stopped| stopped.reason) {
            None | Some(StopReason::Cancelled) => Vec::new(),
            Some(reason) => vec![Remedy::Raise(reason)],
        };
        if !problem.techniques.has(Technique::Inclusion) {
            remedies.push(Remedy::Reductions);
        }
        let (class, fitted) = alarm.run(|| fitted(problem, stopped)).unwrap_or_default();
        remedies.extend(fitted);
        Advice { class, remedies }
    }

    pub fn text(&self, spelling: Spelling) -> String {
        let outlook = match self.class {
            Some(class) => format!("this search is sure to end, since the model {class}"),
            None => "some searches never end".into(),
        };
        let remedies =
            self.remedies.iter().map(|remedy| format!("\n  - {}", remedy.text(spelling)));
        let help = if self.remedies.is_empty() { "" } else { "; it may help to" };
        format!("{outlook}{help}{}", remedies.collect::<String>())
    }
}

/// The class in which the search is sure to end, and the remedies that depend on the model.
fn fitted(problem: &Problem, stopped: Option<Stop<'_>>) -> (Option<&'static str>, Vec<Remedy>) {
    let Problem { network, property, .. } = problem;
    let classes = classes(network);
    let class = if is_decided_as_lu(problem) {
        Some("is L/U")
    } else {
        ends_with_one_clock(problem, &classes).then_some("has one clock")
    };
    let domain = Constraint::from_region(&network.params, domain(problem));
    let ends = |param: &ParamId| domain.bounds(&network.params[*param]);
    let varies = |param: &ParamId| domain.varies(&network.params[*param]);
    let read = network.params.ids().filter(|param| classes.roles[*param] != Role::Unused);
    let (two_sided, one_sided): (Vec<_>, Vec<_>) =
        read.filter(varies).partition(|param| classes.roles[*param] == Role::Both);
    let names = |params: &mut dyn Iterator<Item = &ParamId>| -> Option<Vec<Name>> {
        let names = params.take(MAX_NAMES).map(|param| network.params[*param].clone());
        Some(names.collect::<Vec<_>>()).filter(|names| !names.is_empty())
    };
    let free = || two_sided.iter().chain(&one_sided);
    if class.is_some() {
        return (class, names(&mut free()).map(Remedy::Fix).into_iter().collect());
    }

    // To bound what the search has decided for all large values would gain nothing.
    let open = stopped.map_or(&domain, |stopped| stopped.undecided);
    let is_unbounded = |param: &&ParamId| {
        let sets = [ends(param), open.bounds(&network.params[**param])];
        sets.iter().all(|ends| matches!(ends, Some((_, Bound::Unbounded))))
    };
    let nears_zero = |param: &&ParamId| matches!(ends(param), Some((Bound::Included(low) | Bound::Excluded(low), _)) if low == Rational::default());
    let bound = names(&mut free().filter(is_unbounded));
    let decide = (two_sided.len() <= MAX_NAMES && is_lu_when_fixed(problem, &domain, &two_sided))
        .then(|| Remedy::Decide(names(&mut two_sided.iter()).unwrap_or_default()));
    let signature = property.question.signature();
    let has_a_part = stopped.is_some_and(|stopped| !stopped.proven.is_empty())
        && !property.is_witness_mode()
        && !property.question.is_a_function();
    let remedies = [
        bound.map(|names| Remedy::Bound(names, beyond_the_constants(problem, open))),
        names(&mut two_sided.iter().filter(nears_zero)).map(Remedy::Lift),
        names(&mut free()).map(Remedy::Fix),
        (property.deadline.is_none() && signature.uses(Argument::Deadline))
            .then_some(Remedy::Deadline),
        decide.or(has_a_part.then_some(Remedy::Settle)),
    ];
    (None, remedies.into_iter().flatten().collect())
}

fn ends_with_one_clock(Problem { property, techniques, .. }: &Problem, classes: &Classes) -> bool {
    let is_sure = match property.question {
        Question::Reach
        | Question::Safe
        | Question::MinParam
        | Question::MaxParam
        | Question::DeadlockFree
        | Question::TimelockFree
        | Question::Cycle
        | Question::Inevitable
        | Question::LeadsTo => true,
        Question::MinTime
        | Question::Arrival
        | Question::MaxTime
        | Question::WorstTime
        | Question::MinWorstTime
        | Question::MinValue
        | Question::MaxValue
        | Question::SameBehaviour
        | Question::Satisfies
        | Question::Temporal
        | Question::Valid => false,
    };
    let reads_no_clock = || {
        property.targets.iter().chain(&property.trigger).all(|states| states.as_test().is_some())
    };
    classes.is_one_clock()
        && techniques.has(Technique::Inclusion)
        && is_sure
        && property.deadline.is_none()
        && property.within.is_none()
        && (!property.non_zeno || reads_no_clock())
}

/// Whether the procedure for L/U models gives a part of the answer once some parameters are fixed.
fn is_lu_when_fixed(problem: &Problem, domain: &Constraint, params: &[ParamId]) -> bool {
    let Some(point) = domain.ordinary_sample() else { return false };
    let value =
        |param: &ParamId| Some((*param, point.get(&problem.network.params[*param])?.into()));
    is_decided_as_lu(&problem.asking(|property| {
        property.mode = Mode::First;
        property.fixed.extend(params.iter().filter_map(value));
    }))
}

/// The least power of ten above the constants of all constraints, and above some `open` valuation.
fn beyond_the_constants(Problem { network, property, .. }: &Problem, open: &Constraint) -> Number {
    let point = open.ordinary_sample().unwrap_or_default();
    let values = point.iter().map(|(_, value)| Number::from(value));
    let values = values.chain(property.around.iter().map(|(_, value)| value.clone()));
    let atoms = network.conditions().flat_map(|condition| &condition.atoms).chain(&network.initial);
    let largest =
        atoms.filter_map(|atom| atom.term.as_fixed()).map(Number::abs).chain(values).max();
    let mut power = Number::from(10);
    while largest.as_ref().is_some_and(|largest| power <= *largest) {
        power = power * Number::from(10);
    }
    power
}

impl Remedy {
    fn text(&self, spelling: Spelling) -> String {
        let option = |name: &str| match spelling {
            Spelling::Rust => format!("`{}`", name.replace('-', "_")),
            Spelling::Command => format!("`--{name}`"),
        };
        let assumption = |text: String| match spelling {
            Spelling::Rust => format!("`.assume({text:?})`"),
            Spelling::Command => format!("`--assume '{text}'`"),
        };
        match (self, spelling) {
            (Remedy::Raise(reason), _) => format!("raise {}", option(reason.key())),
            (Remedy::Reductions, Spelling::Rust) => "leave out `reductions(false)`".into(),
            (Remedy::Reductions, Spelling::Command) => "leave out `--no-reductions`".into(),
            (Remedy::Bound(names, most), _) => {
                let bounds: Vec<_> = names.iter().map(|name| format!("{name} <= {most}")).collect();
                format!(
                    "bound {}, as with {}",
                    listed(names, "and"),
                    assumption(bounds.join(" && "))
                )
            }
            (Remedy::Lift(names), _) => format!(
                "keep {} away from 0, where a loop can take next to no time",
                listed(names, "and")
            ),
            (Remedy::Fix(names), _) => {
                format!("give {} one value with {}", listed(names, "or"), option("fix"))
            }
            (Remedy::Deadline, _) => format!("count only the runs up to a {}", option("deadline")),
            (Remedy::Decide(names), _) if names.is_empty() => format!(
                "settle for a part with {}, which is sure to end, since the model is L/U",
                option("first")
            ),
            (Remedy::Decide(names), _) => format!(
                "fix {} and settle for a part with {}: the model is then L/U, so that is sure to end",
                listed(names, "and"),
                option("first")
            ),
            (Remedy::Settle, _) => format!("settle for a part with {}", option("first")),
        }
    }
}

/// `` `a`, `b` or `c` ``
fn listed(names: &[Name], conjunction: &str) -> String {
    let names: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => names.concat(),
    }
}
