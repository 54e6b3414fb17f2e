//! What a timeline shows of a run.

use super::layout::Lane;
use crate::number::Number;
use crate::report::plot::svg::{shortened, width_of};
use crate::report::{Witness, WitnessStep};

pub(super) const MAX_NAME: usize = 32;
const MAX_VARIABLES: usize = 16;

pub(super) struct Timeline<'a> {
    pub run: &'a Witness,
    /// The step into the state of each column, and how long the run stays there.
    pub steps: Vec<WitnessStep<'a>>,
    pub delays: Vec<Number>,
    pub actions: Lane,
    /// The automata, and then the variables.
    pub lanes: Vec<(String, Lane)>,
    pub times: Lane,
    /// The variables that have no lane.
    pub hidden: usize,
    /// Where the lanes start.
    pub left: f64,
}

impl<'a> Timeline<'a> {
    pub fn new(run: &'a Witness) -> Timeline<'a> {
        let steps: Vec<_> = [run.start()].into_iter().chain(run.steps()).collect();
        let next = steps.iter().copied().skip(1).chain([run.end()]);
        let delays = steps.iter().zip(next).map(|(step, next)| &next.after.time - &step.after.time);
        let short = |text: &str| shortened(text, MAX_NAME);
        let changes = |texts: Vec<String>| {
            let is_new = |at: usize| at == 0 || texts[at - 1] != texts[at];
            Lane((0..texts.len()).map(|at| is_new(at).then(|| short(&texts[at]))).collect())
        };
        let mut lanes = Vec::new();
        for (id, automaton) in run.network.automata.entries() {
            let entered = |(column, step): (usize, &WitnessStep<'_>)| {
                let at = step.after.discrete.locations[id];
                (column == 0 || step.moves(id)).then(|| short(&automaton.locations[at].name))
            };
            lanes.push((
                short(&automaton.name),
                Lane(steps.iter().enumerate().map(entered).collect()),
            ));
        }
        let mut variables = run.changing_variables().into_iter();
        lanes.extend(
            variables
                .by_ref()
                .take(MAX_VARIABLES)
                .map(|(name, values)| (short(&name), changes(values))),
        );
        Timeline {
            actions: Lane(
                steps.iter().map(|step| Some(short(step.action().unwrap_or_default()))).collect(),
            ),
            times: changes(steps.iter().map(|step| step.after.time.to_string()).collect()),
            left: 28.0
                + lanes
                    .iter()
                    .map(|(name, _)| width_of(name))
                    .fold(width_of(&run.time_heading()), f64::max),
            delays: delays.collect(),
            hidden: variables.len(),
            run,
            steps,
            lanes,
        }
    }
}
