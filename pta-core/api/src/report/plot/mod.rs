//! Pictures of answers, as SVG.

mod axis;
mod chart;
mod map;
mod plane;
mod set;
mod svg;
mod timeline;
mod view;

use std::ops::RangeInclusive;

use self::chart::{Chart, LEFT, WIDTH};
use self::set::{Shadow, canonical};
use self::svg::{Anchor, Sheet, Spot, shortened};
use self::view::View;
use super::arrival::TIME;
use super::{ArrivalTime, Constraint, IntoAmount, Valuation};
use crate::draft::suggestion;
use crate::geometry::Region;
use crate::network::{Name, Unit};
use crate::number::Number;

/// What [`Plot::range`] calls the upright axis of a curve.
const TIME_AXIS: &str = "time";
const ONLY_TIMES: &str = "only a time over the same parameters can be drawn above another";

/// A picture of a [`Constraint`] or an [`ArrivalTime`] over one or two parameters.
///
/// A parameter that is neither an axis nor fixed is projected away. A set then has one colour where
/// all values of it will do, and another where only some will. A time is the least that any value
/// gives.
///
/// ```
#[doc = kettle!()]
/// let safe = kettle.safe(Water::Dry).run()?;
/// let svg = safe.plot().axes(["cutoff"]).range("cutoff", 0..=12).to_svg()?;
/// assert!(svg.contains("for all values of heat"));
/// # Ok::<(), pta::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a plot does nothing until `to_svg` draws it"]
pub struct Plot {
    subject: Subject,
    /// The arrival time beneath a worst time.
    best: Option<ArrivalTime>,
    undecided: Option<Constraint>,
    context: Context,
    axes: Option<Vec<Name>>,
    ranges: Vec<(Name, [Number; 2])>,
    fixed: Valuation,
    title: String,
    /// The first number given that is none.
    mistake: Option<PlotError>,
}

/// What a plot knows of the model, if it is that of an answer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    /// The valuations that were asked about.
    pub domain: Option<Constraint>,
    /// Whether the answer may lack valuations that would do.
    pub is_a_part: bool,
    pub settings: Valuation,
    pub unit: Option<Unit>,
}

#[derive(Clone, Debug)]
enum Subject {
    Set(Constraint),
    Arrival(ArrivalTime),
}

enum Drawing {
    /// With no axis there is only one thing to say.
    Statement(String),
    Chart {
        chart: Box<Chart>,
        is_empty: bool,
    },
}

/// Why a [`Plot`] cannot be drawn: its axes, ranges or fixed parameters do not fit its subject.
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
            context: Context::default(),
            ranges: Vec::new(),
            mistake: None,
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
    pub fn fix(mut self, param: impl AsRef<str>, value: impl IntoAmount) -> Plot {
        let value = self.number(value);
        self.fixed = self.fixed.with(param, value.to_rational());
        self
    }

    /// Sets the range of an axis; `"time"` is the upright one of a curve. The default has the
    /// settings and all corners, except a few that lie far out and the later pieces of a partial
    /// answer.
    pub fn range(mut self, axis: impl AsRef<str>, range: RangeInclusive<impl IntoAmount>) -> Plot {
        let (low, high) = range.into_inner();
        let ends = [self.number(low), self.number(high)];
        self.ranges.push((Name::new(axis), ends));
        self
    }

    pub(crate) fn within(self, context: Context) -> Plot {
        Plot { context, ..self }
    }

    fn number(&mut self, amount: impl IntoAmount) -> Number {
        amount.into_amount().number(self.context.unit).unwrap_or_else(|cause| {
            self.mistake.get_or_insert(PlotError(cause));
            Number::ZERO
        })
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
    ///
    /// If a name is not a parameter, the axes are not one or two that are different and free, or a
    /// range is empty or not that of an axis.
    pub fn to_svg(&self) -> Result<String, PlotError> {
        self.mistake.clone().map_or(Ok(()), Err)?;
        let axes = self.chosen_axes()?;
        let view = self.view(&axes)?;
        let undecided = match &self.undecided {
            Some(undecided) => undecided.fixed(&self.fixed).over(&axes),
            None => Constraint::from_region(&axes, Region::empty(axes.len())),
        };
        let drawing = match &self.subject {
            Subject::Set(_) if self.best.is_some() => return Err(PlotError(ONLY_TIMES.into())),
            Subject::Set(set) => self.draw_set(set, &axes, &view, &undecided),
            Subject::Arrival(time) => self.draw_time(time, &axes, &view, &undecided)?,
        };
        Ok(match drawing {
            Drawing::Statement(_) if !undecided.is_empty() => self.statement("undecided"),
            Drawing::Statement(text) => self.statement(&text),
            Drawing::Chart { mut chart, is_empty } => {
                if is_empty && undecided.is_empty() {
                    chart.remark("no valuation");
                }
                chart.setting(
                    &view.setting,
                    axes.len() == 2 || matches!(self.subject, Subject::Arrival(_)),
                    &self.setting_text(&axes),
                );
                chart.finish(&self.title, &self.notes(&axes))
            }
        })
    }

    fn draw_set(
        &self,
        set: &Constraint,
        axes: &[&str],
        view: &View,
        undecided: &Constraint,
    ) -> Drawing {
        let others = self.others(axes);
        let slice = set.fixed(&self.fixed);
        let shadow = if others.is_empty() {
            Shadow::whole(slice.over(axes))
        } else {
            // Without a model, the others range over the values that they have anywhere in the set.
            let domain = self.context.domain.clone().unwrap_or_else(|| set.project(&others));
            Shadow::new(&slice, &set.universe().intersection(&domain).fixed(&self.fixed), axes)
        };
        match axes {
            [] => Drawing::Statement(shadow.some.to_string()),
            _ => Drawing::Chart {
                chart: shadow.chart(axes, &others, view, undecided, !self.context.is_a_part).into(),
                is_empty: slice.is_empty(),
            },
        }
    }

    fn draw_time(
        &self,
        time: &ArrivalTime,
        axes: &[&str],
        view: &View,
        undecided: &Constraint,
    ) -> Result<Drawing, PlotError> {
        if self.best.as_ref().is_some_and(|best| !time.params().eq(best.params())) {
            return Err(PlotError(ONLY_TIMES.into()));
        }
        let shown = |time: &ArrivalTime| {
            let reached = time.reached().fixed(&self.fixed).over(&[axes, &[TIME]].concat());
            ArrivalTime::measuring(time.measure(), axes, reached.region().clone())
        };
        let (time, best) = match &self.best {
            Some(best) if axes.len() != 1 => (shown(&time.less(best)), None),
            best => (shown(time), best.as_ref().map(shown)),
        };
        let chart = match axes.len() {
            0 => {
                let optimum = time.optimum().map_or("never".into(), |optimum| optimum.to_string());
                return Ok(Drawing::Statement(format!("{}: {optimum}", time.measure())));
            }
            1 => map::curve(&time, best.as_ref(), view, &canonical(undecided)),
            _ => map::map(&time, view, &canonical(undecided)),
        };
        let is_empty = [time].iter().chain(&best).all(|function| function.floors().is_empty());
        Ok(Drawing::Chart { chart: chart.into(), is_empty })
    }

    fn view(&self, axes: &[&str]) -> Result<View, PlotError> {
        let is_curve = matches!((&self.subject, axes), (Subject::Arrival(_), [_]));
        let names: Vec<_> = axes.iter().copied().chain(is_curve.then_some(TIME_AXIS)).collect();
        let mut view = View::default();
        for (name, ends @ [low, high]) in &self.ranges {
            let Some(index) = names.iter().position(|axis| axis == name) else {
                let names = names.join("`, `");
                return Err(PlotError(format!("`{name}` has a range, but the axes are `{names}`")));
            };
            if low >= high {
                return Err(PlotError(format!(
                    "the range of `{name}`, from {low} to {high}, has no length"
                )));
            }
            view.ranges[index] = Some(ends.clone());
        }
        for (setting, name) in view.setting.iter_mut().zip(axes) {
            *setting = self.context.settings.get(name).map(Number::from);
        }
        Ok(view)
    }

    /// The settings on the axes. Since the picture may hide other parameters, it also tells whether
    /// all the settings together lie in the set.
    fn setting_text(&self, axes: &[&str]) -> String {
        let settings = &self.context.settings;
        let shown: Valuation = settings.iter().filter(|(name, _)| axes.contains(name)).collect();
        let verdict = match &self.subject {
            Subject::Set(set) if set.params().all(|name| settings.get(name).is_some()) => {
                match (
                    set.contains(settings),
                    self.undecided.as_ref().is_some_and(|undecided| undecided.contains(settings)),
                ) {
                    (true, _) => " (inside)",
                    (false, true) => " (undecided)",
                    (false, false) if self.context.is_a_part => "",
                    (false, false)
                        if self
                            .context
                            .domain
                            .as_ref()
                            .is_some_and(|domain| !domain.contains(settings)) =>
                    {
                        " (not asked about)"
                    }
                    (false, false) => " (outside)",
                }
            }
            Subject::Set(_) | Subject::Arrival(_) => "",
        };
        format!("setting{verdict}: {shown}")
    }

    /// What stands in for the picture where there was no time to draw it.
    #[doc(hidden)]
    pub fn apology() -> String {
        Constraint::from_region([""; 0], Region::empty(0))
            .plot()
            .statement("there was no time to draw this")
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
            let hint = suggestion(name, params.iter().copied());
            let hint = hint.map_or(String::new(), |hint| format!("; {hint}"));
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
        let varies =
            |name: &str| [set].into_iter().chain(&self.undecided).any(|set| set.varies(name));
        let mut free: Vec<usize> = (0..params.len()).collect();
        free.retain(|&index| self.fixed.get(params[index]).is_none());
        free.sort_by_cached_key(|&index| !varies(params[index]));
        free.truncate(2);
        free.sort_unstable();
        free.into_iter().map(|index| params[index]).collect()
    }

    /// The parameters that are projected away.
    fn others(&self, axes: &[&str]) -> Vec<&str> {
        let mut others = self.params();
        others.retain(|name| !axes.contains(name) && self.fixed.get(name).is_none());
        others
    }

    /// What became of the parameters that are not axes, where the legend does not say.
    fn notes(&self, axes: &[&str]) -> Vec<String> {
        let others = self.others(axes);
        let fixed = (self.fixed.iter().len() > 0).then(|| format!("with {}", self.fixed));
        let others = (!others.is_empty() && matches!(self.subject, Subject::Arrival(_)))
            .then(|| format!("for the best {}", others.join(", ")));
        fixed.into_iter().chain(others).collect()
    }

    fn statement(&self, text: &str) -> String {
        let mut sheet = Sheet::default();
        sheet.title(Spot::new(LEFT, 20.0), &self.title, WIDTH - LEFT);

        let lines: Vec<_> = [text.to_owned()].into_iter().chain(self.notes(&[])).collect();
        for (line, text) in lines.iter().enumerate() {
            let at = Spot::new(LEFT, 50.0 + 20.0 * line as f64);
            sheet.text(at, Anchor::Start, &shortened(text, 80), "");
        }
        sheet.finish(WIDTH, 90.0)
    }
}

#[cfg(test)]
mod tests;
