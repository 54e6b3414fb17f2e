//! Plots of answers, and the diagram of a search.

use super::{Answer, Stopped};
use crate::error::{Error, run_error};
use crate::model::settings;
use crate::number::Number;
use crate::query::Query;
use crate::report::{ArrivalTime, Context, Optimum, Plot, PlotError, zone_graph_dot};

/// More than this is past reading.
const DEFAULT_STATES: u64 = 100;

impl<M> Answer<M> {
    /// A picture of the constraint, or of the arrival time, with a title that says what it is and a
    /// mark at the settings.
    pub fn plot(&self) -> Plot {
        self.plot_titled(if self.problem.property.is_witness_mode() { " (a part)" } else { "" })
    }

    fn plot_titled(&self, suffix: &str) -> Plot {
        let name = &self.problem.network.name;
        let title = match (self.objective(), self.optimum()) {
            _ if let Some(time) = &self.arrival => match &self.problem.property.deadline {
                Some(deadline) => format!("{name}: {} up to {deadline}", time.measure()),
                None => format!("{name}: {}", time.measure()),
            },
            (Some(objective), Some(Optimum::Unbounded)) => format!("{name}: {objective} unbounded"),
            (Some(objective), Some(optimum)) => {
                format!("{name}: {objective} {optimum}, {} here", self.meaning())
            }
            (Some(objective), None) => format!("{name}: {objective}"),
            (None, _) => format!("{name}: {}", self.meaning()),
        };

        let plot =
            self.arrival.as_ref().map_or_else(|| self.constraint().plot(), ArrivalTime::plot);
        let params = &self.problem.network.params;
        let shown = |name: &str| self.constraint().params().any(|param| param == name);
        let fixed = self.problem.property.fixed.iter().filter(|(id, _)| shown(&params[*id]));
        let fix =
            |plot: Plot, (id, value): &(_, Number)| plot.fix(&params[*id], value.to_rational());
        let context = Context {
            domain: self.arrival.is_none().then(|| self.domain()),
            is_a_part: self.problem.property.is_witness_mode(),
            settings: settings(&self.problem.network),
            unit: self.problem.network.unit,
        };
        fixed.fold(plot.title(title + suffix).within(context), fix)
    }
}

impl Stopped {
    /// Like [`Answer::plot`] for what is proven, with the undecided valuations hatched.
    pub fn plot(&self) -> Plot {
        self.partial.plot_titled(" (stopped early)").undecided(self.undecided())
    }
}

impl<M> Query<'_, M> {
    /// The zone graph on the way to the target, as Graphviz dot, for a model that is small enough
    /// to read. It explores 100 states unless [`max_states`](Query::max_states) says otherwise,
    /// and ends early at the time limit.
    ///
    /// # Errors
    ///
    /// As for [`run`](Query::run), but a graph that is cut short is no error: it says so itself.
    pub fn zone_graph_dot(self) -> Result<String, Error> {
        let (problem, limits) = (self.checked()?, self.limits()?.started());
        let states = limits.max_states.unwrap_or(DEFAULT_STATES);
        zone_graph_dot(&problem, states, &limits.alarm())
            .map_err(|fault| run_error(&problem, &limits, fault))
    }
}

/// So that one function can use `?` on both its questions and their plots.
impl From<PlotError> for Error {
    fn from(error: PlotError) -> Error {
        Error::Question(error.to_string())
    }
}
