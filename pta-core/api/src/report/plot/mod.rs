//! Pictures of answers, as SVG.

mod axis;
mod chart;
mod map;
mod plane;
mod svg;
mod timeline;

use self::chart::{Chart, Key, LEFT, PROVEN, WIDTH};
use self::svg::{Anchor, Sheet, Spot, shortened};
use super::arrival::TIME;
use super::{ArrivalTime, Constraint, IntoRational, Valuation};
use crate::geometry::{Region, Relation, Row, Vector, Zone};
use crate::model::{Name, nearest};
use crate::number::Number;

/// A picture of a [`Constraint`] or an [`ArrivalTime`] over one or two parameters.
///
/// A parameter that is neither an axis nor fixed is projected away: a point is drawn if some
/// value of it will do, and with the least time that any value gives.
#[derive(Clone, Debug)]
#[must_use = "a plot does nothing until `to_svg` draws it"]
pub struct Plot {
    subject: Subject,
    /// The arrival time beneath a worst time.
    best: Option<ArrivalTime>,
    undecided: Option<Constraint>,
    axes: Option<Vec<Name>>,
    fixed: Valuation,
    title: String,
}

#[derive(Clone, Debug)]
enum Subject {
    Set(Constraint),
    Arrival(ArrivalTime),
}

/// Why a [`Plot`] cannot be drawn: its axes or fixed parameters do not fit its subject.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot plot: {0}")]
pub struct PlotError(String);

impl Constraint {
    /// A picture of the set.
    pub fn plot(&self) -> Plot {
        Plot::of(Subject::Set(self.clone()))
    }
}

impl ArrivalTime {
    /// A picture of the function: a coloured map over two parameters, or a curve over one.
    pub fn plot(&self) -> Plot {
        Plot::of(Subject::Arrival(self.clone()))
    }
}

impl Plot {
    fn of(subject: Subject) -> Plot {
        Plot {
            subject,
            best: None,
            undecided: None,
            axes: None,
            fixed: Valuation::new(),
            title: String::new(),
        }
    }

    /// Chooses one or two parameters as the axes, the horizontal one first. The default is the
    /// first two that are not fixed, with those that have only one value last.
    pub fn axes(mut self, params: impl IntoIterator<Item: AsRef<str>>) -> Plot {
        self.axes = Some(params.into_iter().map(Name::new).collect());
        self
    }

    /// Shows only the valuations in which `param` has `value`.
    pub fn fix(mut self, param: impl AsRef<str>, value: impl IntoRational) -> Plot {
        self.fixed = self.fixed.with(param, value);
        self
    }

    /// Hatches the valuations that a stopped search has not decided.
    pub fn undecided(mut self, valuations: &Constraint) -> Plot {
        self.undecided = Some(valuations.clone());
        self
    }

    /// Shows a worst time together with the arrival time, and so the jitter between them: as a band
    /// over one parameter, and as the colour over two.
    pub fn above(mut self, arrival: &ArrivalTime) -> Plot {
        self.best = Some(arrival.clone());
        self
    }

    /// Puts a line of text above the picture.
    pub fn title(mut self, title: impl Into<String>) -> Plot {
        self.title = title.into();
        self
    }

    /// The picture, as a whole SVG document.
    ///
    /// # Errors
    /// If a name is not a parameter, or the axes are not one or two that are different and free.
    pub fn to_svg(&self) -> Result<String, PlotError> {
        let axes = self.chosen_axes()?;
        let fits = |best: &ArrivalTime| matches!(&self.subject, Subject::Arrival(own) if own.params().eq(best.params()));
        if !self.best.as_ref().is_none_or(fits) {
            return Err(PlotError(
                "only a time over the same parameters can be drawn above another".into(),
            ));
        }

        let seen = |set: &Constraint, axes: &[&str]| set.fixed(&self.fixed).over(axes);
        let undecided = match &self.undecided {
            Some(undecided) => seen(undecided, &axes),
            None => Constraint::from_region(&axes, Region::empty(axes.len())),
        };
        let (mut chart, is_empty) = match &self.subject {
            Subject::Set(set) => {
                let set = seen(set, &axes);
                if axes.is_empty() {
                    return Ok(self.statement(&set.to_string(), Some(&undecided)));
                }
                (set_chart(&axes, &set, &undecided), set.is_empty())
            }
            Subject::Arrival(arrival) => {
                let shown = |time: &ArrivalTime| {
                    let reached = seen(time.reached(), &[&axes[..], &[TIME]].concat());
                    ArrivalTime::measuring(time.measure(), &axes, reached.region().clone())
                };
                let (arrival, best) = match &self.best {
                    Some(best) if axes.len() != 1 => (shown(&arrival.less(best)), None),
                    best => (shown(arrival), best.as_ref().map(shown)),
                };

                let optimum = arrival.optimum().map_or("never".into(), |it| it.to_string());
                let chart = match axes.len() {
                    0 => {
                        return Ok(self.statement(
                            &format!("{}: {optimum}", arrival.measure()),
                            Some(&undecided),
                        ));
                    }
                    1 => map::curve(&arrival, best.as_ref(), &canonical(&undecided)),
                    _ => map::map(&arrival, &canonical(&undecided)),
                };
                (chart, arrival.floors().is_empty() && best.is_none_or(|it| it.floors().is_empty()))
            }
        };
        if is_empty && undecided.is_empty() {
            chart.remark("no valuation");
        }
        Ok(chart.finish(&self.title, &self.notes(&axes)))
    }

    /// What stands in for the picture where there was no time to draw it.
    #[doc(hidden)]
    pub fn to_apology(&self) -> String {
        self.statement("there was no time to draw this", None)
    }

    fn params(&self) -> Vec<&str> {
        match &self.subject {
            Subject::Set(set) => set.params().collect(),
            Subject::Arrival(arrival) => arrival.params().collect(),
        }
    }

    fn chosen_axes(&self) -> Result<Vec<&str>, PlotError> {
        let params = self.params();
        let asked: Vec<&str> = self.axes.iter().flatten().map(Name::as_str).collect();
        let mut named = asked.iter().copied().chain(self.fixed.iter().map(|(name, _)| name));
        if let Some(name) = named.find(|name| !params.contains(name)) {
            let hint = nearest(name, params.iter().copied());
            let hint = hint.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
            return Err(PlotError(format!("there is no parameter `{name}`{hint}")));
        }
        if let Some(name) = asked.iter().find(|name| self.fixed.get(name).is_some()) {
            return Err(PlotError(format!("`{name}` is fixed, and so cannot be an axis")));
        }
        match asked[..] {
            [] if self.axes.is_none() => Ok(self.default_axes(&params)),
            [_] => Ok(asked),
            [x, y] if x != y => Ok(asked),
            _ => Err(PlotError("the axes must be one parameter, or two different ones".into())),
        }
    }

    fn default_axes<'a>(&self, params: &[&'a str]) -> Vec<&'a str> {
        let set = match &self.subject {
            Subject::Set(set) => set,
            Subject::Arrival(arrival) => arrival.reached(),
        };
        let varies = |name: &str| {
            let mut bounds =
                [set].into_iter().chain(&self.undecided).flat_map(|it| it.bounds(name));
            bounds.any(|(low, high)| low != high || low == std::ops::Bound::Unbounded)
        };
        let mut free: Vec<usize> = (0..params.len()).collect();
        free.retain(|&index| self.fixed.get(params[index]).is_none());
        free.sort_by_cached_key(|&index| !varies(params[index]));
        free.truncate(2);
        free.sort_unstable();
        free.into_iter().map(|index| params[index]).collect()
    }

    /// What became of the parameters that are not axes.
    fn notes(&self, axes: &[&str]) -> Vec<String> {
        let mut others = self.params();
        others.retain(|name| !axes.contains(name) && self.fixed.get(name).is_none());
        let values = match self.subject {
            Subject::Set(_) => "some",
            Subject::Arrival(_) => "the best",
        };
        let fixed = (self.fixed.iter().len() > 0).then(|| format!("with {}", self.fixed));
        let others = (!others.is_empty()).then(|| format!("for {values} {}", others.join(", ")));
        fixed.into_iter().chain(others).collect()
    }

    /// With no axis there is only one thing to say.
    fn statement(&self, text: &str, undecided: Option<&Constraint>) -> String {
        let mut sheet = Sheet::default();
        sheet.title(Spot::new(LEFT, 20.0), &self.title, WIDTH - LEFT);
        let text = if undecided.is_none_or(Constraint::is_empty) { text } else { "undecided" };
        let lines: Vec<_> = [text.to_owned()].into_iter().chain(self.notes(&[])).collect();
        for (line, text) in lines.iter().enumerate() {
            let at = Spot::new(LEFT, 50.0 + 20.0 * line as f64);
            sheet.text(at, Anchor::Start, &shortened(text, 80), "");
        }
        sheet.finish(WIDTH, 90.0)
    }
}

fn set_chart(axes: &[&str], set: &Constraint, undecided: &Constraint) -> Chart {
    let [set, undecided] = [set, undecided].map(|set| {
        let level = Row::comparing(&Vector::unit(plane::dims()[1]), &Number::ZERO, Relation::Zero);
        if axes.len() == 1 { canonical(set).keep(&[level]) } else { canonical(set) }
    });
    let mut chart = Chart::new(axes, &plane_pieces(&[&set, &undecided]));
    chart.undecided(&undecided);
    chart.set(&set, PROVEN);
    chart.name_points(&set, axes.len());
    if !undecided.is_empty() {
        chart.explain(Key::Proven, "proven");
    }
    chart
}

/// A set of one or two parameters in the plane, in the pieces of its text, which makes the
/// picture as stable as that.
fn canonical(set: &Constraint) -> Region {
    Region::unreduced(2, set.pieces().filter_map(|piece| Zone::of_rows(&plane::dims(), piece.rows)))
}

fn plane_pieces<'a>(sets: &[&'a Region]) -> Vec<&'a Zone> {
    sets.iter().flat_map(|set| set.pieces()).collect()
}

#[cfg(test)]
mod tests;
