//! One row of a timeline, drawn.

use std::ops::Range;

use super::content::{MAX_NAME, Timeline};
use super::layout::{PADDING, Row, share};
use crate::network::Id;
use crate::number::Number;
use crate::report::Ending;
use crate::report::plot::svg::{Anchor, INK, Sheet, Spot, shortened};

/// The height of a line of text above or below the lanes.
pub(super) const LINE: f64 = 20.0;
pub(super) const ALERT: &str = "#c62828";
pub(super) const FAINT: &str = r##"fill="#57606a""##;
const LANE: f64 = 30.0;
const BAR: f64 = 22.0;
const COLOURS: [&str; 8] =
    ["#b9d5f1", "#fbd9a8", "#bfe5c3", "#f3c1c6", "#d8ccef", "#f3eba6", "#b5e3e3", "#dcd3c8"];
const LOOP: &str = "#6a3fb5";

pub(super) struct Staff<'a> {
    pub timeline: &'a Timeline<'a>,
    pub row: &'a Row,
    pub sheet: &'a mut Sheet,
    /// Where its first lane starts.
    pub top: f64,
}

impl Staff<'_> {
    /// Gives where it ends.
    pub fn draw(mut self) -> f64 {
        let Timeline { run, lanes, times, left, .. } = self.timeline;
        for (index, (name, lane)) in lanes.iter().enumerate() {
            let is_automaton = index < run.network.automata.len();
            let style = if is_automaton { r#"font-weight="bold""# } else { "" };
            self.sheet.text(Spot::new(left - 14.0, self.middle(index)), Anchor::End, name, style);
            lane.spans(&self.row.columns).into_iter().for_each(|span| self.bar(index, span));
        }
        self.row.columns.clone().filter(|column| *column > 0).for_each(|column| self.step(column));
        let below = self.bottom() + LINE / 2.0;
        self.sheet.text(Spot::new(left - 14.0, below), Anchor::End, &run.time_heading(), FAINT);
        for (span, time) in times.spans(&self.row.columns) {
            let at = Spot::new(self.x(span.start), below);
            self.sheet.line(
                at.moved(0.0, -LINE / 2.0),
                at.moved(0.0, 4.0),
                &format!(r#"stroke="{INK}""#),
            );
            self.sheet.text(at.moved(3.0, 0.0), Anchor::Start, time, "");
        }
        let mut end = below + LINE / 2.0;
        for (time, name) in [
            (run.trigger_time().as_ref().map(Number::from), "trigger"),
            (run.due.clone(), "deadline"),
        ] {
            end += time.map_or(0.0, |time| self.moment(&time, name, end));
        }
        end += run
            .loop_start()
            .map_or(0.0, |first| self.bracket(first..self.timeline.steps.len() - 1, end));
        if self.row.columns.end == self.timeline.steps.len() {
            self.finish(below);
        }
        end
    }

    fn x(&self, column: usize) -> f64 {
        self.timeline.left + self.row.edge(column)
    }

    fn middle(&self, lane: usize) -> f64 {
        self.top + LANE * (lane as f64 + 0.5)
    }

    fn bottom(&self) -> f64 {
        self.top + LANE * self.timeline.lanes.len() as f64
    }

    /// A stay in a location, or with a value.
    fn bar(&mut self, lane: usize, (columns, text): (Range<usize>, &str)) {
        let Timeline { steps, delays, .. } = self.timeline;
        let location = steps[columns.start].after.discrete.locations.get(lane);
        let colour = location.map_or("#e6e9ed", |at| COLOURS[at.index() % COLOURS.len()]);
        let is_instant = |column: &usize| delays[*column].is_zero();
        let columns: Vec<usize> = columns.collect();
        for run in columns.chunk_by(|a, b| is_instant(a) == is_instant(b)) {
            let [from, to] = [run[0], run[run.len() - 1] + 1].map(|column| self.x(column));
            let height = if is_instant(&run[0]) { 4.0 } else { BAR };
            let corner = Spot::new(from, self.middle(lane) + BAR / 2.0 - height);
            self.sheet.rectangle(corner, to - from, height, &format!(r#"fill="{colour}""#));
        }
        self.sheet.text(
            Spot::new(self.x(columns[0]) + PADDING, self.middle(lane) - 1.0),
            Anchor::Start,
            text,
            "",
        );
    }

    /// The step into a column: its action, and a line with a dot for each automaton that takes it.
    fn step(&mut self, column: usize) {
        let Timeline { run, steps, actions, lanes, .. } = self.timeline;
        let x = self.x(column);
        let stroke = format!(r#"stroke="{INK}""#);
        let movers = run.network.automata.ids().filter(|id| steps[column].moves(*id));
        let movers: Vec<Spot> = movers.map(|id| Spot::new(x, self.middle(id.index()))).collect();
        let head = Spot::new(x, self.top - LINE / 2.0);
        let action = actions.0[column].as_deref().filter(|name| !name.is_empty());
        let from = if action.is_some() { head } else { Spot::new(x, self.top) };
        self.sheet.line(
            from,
            Spot::new(x, self.bottom()),
            r##"stroke="#c4cad1" stroke-width="0.6""##,
        );
        action.into_iter().for_each(|name| {
            self.sheet.text(head.moved(3.0, 0.0), Anchor::Start, name, r#"font-style="italic""#)
        });
        if let [first, .., last] = movers[..] {
            self.sheet.line(first, last, &format!(r#"{stroke} stroke-width="1.6""#));
        }
        movers.into_iter().for_each(|at| self.sheet.circle(at, 3.2, ""));
        let variables = lanes.iter().enumerate().skip(run.network.automata.len());
        for (index, _) in variables.filter(|(_, (_, lane))| lane.0[column].is_some()) {
            let at = Spot::new(x, self.middle(index));
            self.sheet.line(at.moved(0.0, -BAR / 2.0), at.moved(0.0, BAR / 2.0), &stroke);
        }
    }

    /// Marks a time with a name at the height `y`, if it lies in this row. Gives the height taken.
    fn moment(&mut self, time: &Number, name: &str, y: f64) -> f64 {
        let Timeline { steps, delays, .. } = self.timeline;
        let column = steps.iter().rposition(|step| step.after.time <= *time).unwrap_or(0);
        if !self.row.columns.contains(&column) {
            return 0.0;
        }
        let waited = time - &steps[column].after.time;
        let part = if delays[column].is_zero() {
            0.0
        } else {
            share(&waited, &delays[column]).clamp(0.0, 1.0)
        };
        let foot = Spot::new(
            self.x(column) + part * (self.x(column + 1) - self.x(column)),
            y + LINE / 2.0,
        );
        let style = format!(r#"stroke="{ALERT}" stroke-width="1.6" stroke-dasharray="5 3""#);
        self.sheet.line(Spot::new(foot.x, self.top), foot, &style);
        let text = format!("{name} at {}", shortened(&time.to_string(), MAX_NAME));
        let (anchor, aside) =
            if foot.x > self.x(0) + 240.0 { (Anchor::End, -4.0) } else { (Anchor::Start, 4.0) };
        self.sheet.text(foot.moved(aside, 0.0), anchor, &text, &format!(r#"fill="{ALERT}""#));
        LINE
    }

    /// Marks the columns of the loop at the height `y`, if some lie in this row. Gives the height
    /// taken.
    fn bracket(&mut self, round: Range<usize>, y: f64) -> f64 {
        let own = &self.row.columns;
        if round.end < own.start || round.start >= own.end {
            return 0.0;
        }
        let [from, to] = [round.start, round.end].map(|column| Spot::new(self.x(column), y + 8.0));
        let stroke = format!(r#"stroke="{LOOP}" stroke-width="2""#);
        self.sheet.line(from, to, &stroke);
        if own.contains(&round.end) {
            self.sheet.line(to, to.moved(0.0, -10.0), &stroke);
        }
        if own.contains(&round.start) {
            self.sheet.arrowhead(from, from.moved(0.0, -2.0), LOOP);
        }
        let is_zeno = self.timeline.run.ending() == Ending::ZenoLoop;
        let text = if is_zeno { "for ever, in bounded time" } else { "for ever" };
        self.sheet.text(from.moved(0.0, 12.0), Anchor::Start, text, &format!(r#"fill="{LOOP}""#));
        1.5 * LINE
    }

    /// The end of the last row, whose times stand at the height `y`.
    fn finish(&mut self, y: f64) {
        let Timeline { run, steps, delays, .. } = self.timeline;
        let (top, bottom) = (
            Spot::new(self.x(steps.len()), self.top),
            Spot::new(self.x(steps.len()), self.bottom()),
        );
        if !delays[steps.len() - 1].is_zero() {
            self.sheet.text(
                Spot::new(top.x + 3.0, y),
                Anchor::Start,
                &shortened(&run.time().to_string(), 16),
                "",
            );
        }
        let middle = Spot::centre(&[top, bottom]);
        let red = format!(r#"fill="{ALERT}" font-weight="bold""#);
        let word = match run.ending() {
            Ending::Target | Ending::Loop | Ending::ZenoLoop => return,
            Ending::Idle => {
                self.sheet.arrowhead(middle, middle.moved(4.0, 0.0), ALERT);
                return self.sheet.text(middle.moved(18.0, 0.0), Anchor::Start, "for ever", &red);
            }
            Ending::Deadlock => "deadlock",
            Ending::TimeLock => "time-lock",
            Ending::Late => "too late",
            Ending::Error => "error",
        };
        self.sheet.line(top, bottom, &format!(r#"stroke="{ALERT}" stroke-width="4""#));
        self.sheet.text(middle.moved(8.0, 0.0), Anchor::Start, word, &red);
    }
}
