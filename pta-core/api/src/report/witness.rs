//! A concrete run, to read step by step or as a table.

use std::fmt;
use std::sync::Arc;

use super::Valuation;
use crate::network::{AutomatonId, EdgeId, Linear, Name, Network, Real};
use crate::number::{Number, Rational};
use crate::simulation::Concrete;
use crate::solve::{self, Trace};
use crate::syntax::Printer;

/// One valuation, and a run under it that shows an answer: one that reaches the target, gets stuck,
/// goes round a loop or comes too late. A simulator that shares no code with the search has
/// replayed it.
///
/// It displays as a table with a row for each step: the time, the delay before it, the edges, and
/// the locations and variables after it. A variable that never changes has no column. Unless the
/// run ends in the target, a line below says how it does.
///
/// ```
#[doc = kettle!()]
/// let run = kettle.min_time(Water::Served).run()?.witness()?.unwrap();
/// assert!(run.steps().filter_map(|step| step.action()).eq(["press", "pour"]));
/// println!("{run}");
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Witness {
    pub(super) network: Arc<Network>,
    trace: Trace,
    /// The time by which the target should have come, if the run is late.
    pub(super) due: Option<Number>,
}

/// A step of a [`Witness`], with the state just after it.
#[derive(Clone, Copy)]
pub struct WitnessStep<'a> {
    network: &'a Network,
    before: &'a Concrete,
    edges: &'a [(AutomatonId, EdgeId)],
    pub(super) after: &'a Concrete,
}

/// The edge that one automaton takes in a [`WitnessStep`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TakenEdge<'a> {
    /// The automaton.
    pub automaton: &'a str,
    /// The location that it leaves.
    pub from: &'a str,
    /// The location that it enters.
    pub to: &'a str,
    /// The whole edge in the syntax of the language, with its guard and updates.
    pub text: String,
}

/// How the run of a [`Witness`] ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// In the target.
    Target,
    /// Where no step is possible, now or later, though time can pass for ever.
    Deadlock,
    /// Where no step is possible, and time cannot pass for ever.
    TimeLock,
    /// Where it may wait for ever, and the target does not come.
    Idle,
    /// Past the bound on the time, without the target.
    Late,
    /// The steps from [`Witness::loop_start`] on can be repeated for ever, perhaps with other
    /// delays.
    Loop,
    /// The last steps can be repeated for ever, but only in bounded time.
    ZenoLoop,
    /// Just before a step that is an error of the model.
    Error,
}

impl Witness {
    pub(crate) fn new(network: Arc<Network>, trace: Trace) -> Witness {
        Witness { network, trace, due: None }
    }

    /// The same run, for a question in which the target must come `within` a term over the
    /// parameters.
    pub(crate) fn bounded_by(self, within: Option<&Linear>) -> Witness {
        let Trace { start, triggered, .. } = &self.trace;
        let due = within.filter(|_| self.ending() == Ending::Late).and_then(|bound| {
            let value = |(real, weight): &(Real, Number)| match real {
                Real::Param(param) => Some(weight * &start.params[*param]),
                Real::Clock(_) => None,
            };
            let from = bound.as_fixed()? + triggered.as_ref().unwrap_or(&Number::ZERO);
            bound.weights.iter().try_fold(from, |sum, term| Some(sum + value(term)?))
        });
        Witness { due, ..self }
    }

    /// Each variable that changes, with its value at the start and after each step.
    pub(super) fn changing_variables(&self) -> Vec<(String, Vec<String>)> {
        let data = |step: WitnessStep<'_>| Printer(&self.network).data(&step.after.discrete);
        let mut all: Vec<_> =
            data(self.start()).into_iter().map(|(name, value)| (name, vec![value])).collect();
        for now in self.steps().map(data) {
            all.iter_mut().zip(now).for_each(|((_, values), (_, value))| values.push(value));
        }
        all.retain(|(_, values)| values.iter().any(|value| *value != values[0]));
        all
    }

    /// `time`, with the unit if there is one.
    pub(super) fn time_heading(&self) -> String {
        self.network.unit.map_or("time".into(), |unit| format!("time ({})", unit.name()))
    }

    /// The value of every parameter.
    pub fn valuation(&self) -> Valuation {
        named(&self.network.params, &self.trace.start.params).collect()
    }

    /// The time at which the run ends: for most questions, when the target is reached.
    pub fn time(&self) -> Rational {
        self.trace.end.time.to_rational()
    }

    /// How the run ends.
    pub fn ending(&self) -> Ending {
        match &self.trace.ending {
            solve::Ending::Target => Ending::Target,
            solve::Ending::Deadlock { time_lock: None, .. } => Ending::Deadlock,
            solve::Ending::Deadlock { time_lock: Some(_), .. } => Ending::TimeLock,
            solve::Ending::Idle => Ending::Idle,
            solve::Ending::Late => Ending::Late,
            solve::Ending::Loop { is_zeno: false, .. } => Ending::Loop,
            solve::Ending::Loop { is_zeno: true, .. } => Ending::ZenoLoop,
            solve::Ending::Fault(_) => Ending::Error,
        }
    }

    /// The last state, as a step with no edge. Its delay is the wait after the last step.
    pub fn end(&self) -> WitnessStep<'_> {
        let before = self.trace.steps.last().map_or(&self.trace.start, |(_, after)| after);
        WitnessStep { network: &self.network, before, edges: &[], after: &self.trace.end }
    }

    /// The index among the [`steps`](Witness::steps) of the first one of the loop, if there is one.
    pub fn loop_start(&self) -> Option<usize> {
        match self.trace.ending {
            solve::Ending::Loop { from, .. } => Some(from),
            _ => None,
        }
    }

    /// For `leads_to`, the time at which the trigger holds that gets no response.
    pub fn trigger_time(&self) -> Option<Rational> {
        self.trace.triggered.as_ref().map(Number::to_rational)
    }

    /// In a deadlock, each edge that leaves the last locations, with the reason why it is blocked.
    pub fn blocked(&self) -> impl ExactSizeIterator<Item = (TakenEdge<'_>, &str)> + Clone {
        let blocked = match &self.trace.ending {
            solve::Ending::Deadlock { blocked, .. } => &blocked[..],
            _ => &[],
        };
        blocked
            .iter()
            .map(|blocked| (TakenEdge::new(&self.network, blocked.edge), blocked.reason.as_str()))
    }

    /// The sentence that says how the run ends, unless that is in the target.
    pub(super) fn verdict(&self) -> Option<String> {
        let time = &self.trace.end.time;
        Some(match &self.trace.ending {
            solve::Ending::Target => return None,
            solve::Ending::Deadlock { time_lock: None, .. } => {
                format!("deadlock at time {time}: no step is possible, now or later")
            }
            solve::Ending::Deadlock { time_lock: Some(cause), .. } => {
                format!("time-lock at time {time}: no step is possible, and {cause}")
            }
            solve::Ending::Idle => format!("from time {time} the run may wait for ever"),
            solve::Ending::Late => {
                format!("at time {time} the bound has passed without the target")
            }
            solve::Ending::Loop { is_zeno, .. } => format!(
                "the steps marked * can be repeated for ever{}",
                if *is_zeno { ", but only in bounded time: the run is Zeno" } else { "" }
            ),
            solve::Ending::Fault(edges) if edges.is_empty() => {
                format!("at time {time} the trigger has no value")
            }
            solve::Ending::Fault(edges) => {
                format!("at time {time} this step fails: {}", WitnessStep { edges, ..self.end() })
            }
        })
    }

    /// The first state, as a step at time 0 with no edge.
    pub fn start(&self) -> WitnessStep<'_> {
        let start = &self.trace.start;
        WitnessStep { network: &self.network, before: start, edges: &[], after: start }
    }

    /// The steps in order. There is none if the first state is a target.
    pub fn steps(
        &self,
    ) -> impl ExactSizeIterator<Item = WitnessStep<'_>> + DoubleEndedIterator + Clone {
        let Trace { start, steps, .. } = &self.trace;
        steps.iter().enumerate().map(move |(index, (edges, after))| {
            let before = index.checked_sub(1).map_or(start, |earlier| &steps[earlier].1);
            WitnessStep { network: &self.network, before, edges, after }
        })
    }
}

impl<'a> TakenEdge<'a> {
    fn new(network: &'a Network, (id, edge): (AutomatonId, EdgeId)) -> TakenEdge<'a> {
        let automaton = &network.automata[id];
        let ends = [automaton.edges[edge].from, automaton.edges[edge].to];
        let [from, to] = ends.map(|at| automaton.locations[at].name.as_str());
        TakenEdge { automaton: &automaton.name, from, to, text: Printer(network).edge(id, edge) }
    }
}

impl<'a> WitnessStep<'a> {
    /// The time since the start.
    pub fn time(self) -> Rational {
        self.after.time.to_rational()
    }

    /// The time since the step before.
    pub fn delay(self) -> Rational {
        (&self.after.time - &self.before.time).to_rational()
    }

    /// The action on which the edges fire, if they have one.
    pub fn action(self) -> Option<&'a str> {
        let (automaton, edge) = *self.edges.first()?;
        Some(&self.network.actions[self.network.automata[automaton].edges[edge].action?])
    }

    /// The edge of each automaton that moves.
    pub fn edges(self) -> impl ExactSizeIterator<Item = TakenEdge<'a>> + Clone {
        self.edges.iter().map(move |edge| TakenEdge::new(self.network, *edge))
    }

    /// Each automaton with its location.
    pub fn locations(self) -> impl ExactSizeIterator<Item = (&'a str, &'a str)> + Clone {
        let current = self.network.automata.iter().zip(&self.after.discrete.locations);
        current.map(|(automaton, at)| (&*automaton.name, &*automaton.locations[*at].name))
    }

    /// Each variable with its value. A Boolean is 0 or 1, and a variant its position. A queue `q`
    /// is `q.len` and its slots `q[0]`, `q[1]` and so on.
    pub fn variables(self) -> impl ExactSizeIterator<Item = (&'a str, Rational)> + Clone {
        let values = self.network.vars.iter().zip(&self.after.discrete.values);
        let scalars = values.filter(|(var, _)| var.ty.is_scalar());
        scalars
            .map(|(var, value)| (var.name.as_str(), value.to_rational()))
            .collect::<Vec<_>>()
            .into_iter()
    }

    /// Each array, list, stack and queue of an IMITATOR file, with its items as text: `[1, 2]`.
    pub fn containers(self) -> impl Iterator<Item = (&'a str, String)> + Clone {
        let values = self.network.vars.iter().zip(&self.after.discrete.values);
        let containers = values.filter(|(var, _)| !var.ty.is_scalar());
        containers
            .map(|(var, value)| (var.name.as_str(), Printer(self.network).value(value, var.ty)))
    }

    /// Each clock with its value.
    pub fn clocks(self) -> impl ExactSizeIterator<Item = (&'a str, Rational)> + Clone {
        named(&self.network.clocks, &self.after.clocks)
    }

    fn is_start(self) -> bool {
        self.edges.is_empty() && self.before.time == self.after.time
    }

    pub(super) fn moves(self, automaton: AutomatonId) -> bool {
        self.edges.iter().any(|(mover, _)| *mover == automaton)
    }
}

fn named<'a>(
    names: &'a [Name],
    values: &'a [Number],
) -> impl ExactSizeIterator<Item = (&'a str, Rational)> + Clone {
    names.iter().map(Name::as_str).zip(values.iter().map(Number::to_rational))
}

/// `approach: Train Far -> Near, Gate Up -> Lowering`, `start` or `wait`.
impl fmt::Display for WitnessStep<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(action) = self.action() {
            write!(f, "{action}: ")?;
        }
        let edges =
            self.edges().map(|edge| format!("{} {} -> {}", edge.automaton, edge.from, edge.to));
        super::text::write_joined(f, edges, ", ", if self.is_start() { "start" } else { "wait" })
    }
}

impl fmt::Debug for WitnessStep<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "WitnessStep({self} at {})", self.after.time)
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.network.params.is_empty() {
            writeln!(f, "with {}", self.valuation())?;
        }
        let set: Valuation =
            self.start().clocks().filter(|(_, value)| *value != Rational::default()).collect();
        if set.iter().len() > 0 {
            writeln!(f, "from {set}")?;
        }
        let (variables, time) = (self.changing_variables(), self.time_heading());
        let automata = self.network.automata.iter().map(|automaton| &*automaton.name);
        let titles = [&time, "delay", "step"].into_iter().chain(automata);
        let titles = titles.chain(variables.iter().map(|(name, _)| name.as_str()));
        let row = |(index, step): (usize, WitnessStep<'_>)| -> Vec<String> {
            let delay = if step.is_start() { String::new() } else { step.delay().to_string() };
            let cells = [step.time().to_string(), delay, step.to_string()].into_iter();
            let cells = cells.chain(step.locations().map(|(_, location)| location.into()));
            cells.chain(variables.iter().map(|(_, values)| values[index].clone())).collect()
        };
        let mut rows: Vec<Vec<String>> = vec![titles.map(String::from).collect()];
        rows.extend([self.start()].into_iter().chain(self.steps()).enumerate().map(row));
        for row in self.loop_start().map_or(&mut [][..], |from| &mut rows[2 + from..]) {
            row[2].insert_str(0, "* ");
        }
        let wait = Some(self.end()).filter(|end| end.before.time != end.after.time);
        rows.extend(wait.map(|end| row((self.steps().len(), end))));
        write_table(f, &rows, 2)?;
        if let Some(time) = self.trigger_time() {
            write!(f, "\nthe trigger holds at time {time}")?;
        }
        self.verdict().iter().try_for_each(|verdict| write!(f, "\n{verdict}"))?;
        self.blocked()
            .try_for_each(|(edge, why)| write!(f, "\n  {}: `{}`: {why}", edge.automaton, edge.text))
    }
}

impl fmt::Debug for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Aligns the first `numeric` columns to the right, and the others to the left.
fn write_table(f: &mut fmt::Formatter<'_>, rows: &[Vec<String>], numeric: usize) -> fmt::Result {
    let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..rows[0].len()).flat_map(widest).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let padding = " ".repeat(width - cell.chars().count());
            if column < numeric { padding + cell } else { cell.clone() + &padding }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    super::text::write_joined(f, rows.iter().map(line), "\n", "")
}
