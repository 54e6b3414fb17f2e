//! A witness as a timeline, with a lane for each automaton.

use super::axis::Axis;
use super::chart::horizontal_axis;
use super::svg::{Anchor, INK, Sheet, Spot, shortened, width_of};
use crate::model::{Automaton, AutomatonId, Id, LocationId};
use crate::number::Number;
use crate::report::{Ending, Witness};

const LENGTH: f64 = 720.0;
const TOP: f64 = 44.0;
const LANE: f64 = 66.0;
const BAR: f64 = 24.0;
const MAX_NAME: usize = 24;
const COLOURS: [&str; 8] =
    ["#b9d5f1", "#fbd9a8", "#bfe5c3", "#f3c1c6", "#d8ccef", "#f3eba6", "#b5e3e3", "#dcd3c8"];
const SMALL: &str = r#"font-size="11""#;

impl Witness {
    /// The run as a whole SVG document: a lane for each automaton, a bar for each stay in a
    /// location, and the times of the steps as far as there is room for them.
    pub fn to_svg(&self) -> String {
        let automata = &self.network.automata;
        let label = |name: &str| width_of(&shortened(name, MAX_NAME));
        let left = 28.0 + automata.iter().map(|it| label(&it.name)).fold(16.0, f64::max);
        let last = self.end();
        let width =
            left + LENGTH + 40.0 + last.locations().map(|(_, at)| label(at)).fold(0.0, f64::max);
        let bottom = TOP + LANE * automata.len() as f64;
        let end = &last.after.time;
        let high = if end.is_zero() { Number::ONE } else { end.clone() };
        let axis = Axis { low: Number::ZERO, high, pixels: [left, left + LENGTH] };

        let mut sheet = Sheet::default();
        let what = match self.ending() {
            Ending::Target => "Target reached",
            Ending::Deadlock => "Deadlock",
            Ending::TimeLock => "Time-lock",
            Ending::Idle => "Waiting for ever",
            Ending::Late => "Too late",
            Ending::Loop => "Loop closed",
            Ending::ZenoLoop => "Zeno loop closed",
            Ending::Error => "Error",
        };
        let under = match self.network.params.len() {
            0 => String::new(),
            _ => format!(" with {}", self.valuation()),
        };
        sheet.title(Spot::new(left, 20.0), &format!("{what} at time {end}{under}"), width - left);
        horizontal_axis(&mut sheet, &axis, "time", [TOP, bottom]);
        for (id, automaton) in automata.entries() {
            let middle = TOP + LANE * (id.index() as f64 + 0.5);
            let name = shortened(&automaton.name, MAX_NAME);
            sheet.text(Spot::new(left - 14.0, middle), Anchor::End, &name, r#"font-weight="bold""#);
            Lane { sheet: &mut sheet, axis: &axis, automaton, middle }.draw(&self.stays(id), end);
        }
        sheet.finish(width, bottom + 56.0)
    }

    /// The locations that an automaton enters, each with the time.
    fn stays(&self, id: AutomatonId) -> Vec<(&Number, LocationId)> {
        let steps = [self.start()].into_iter().chain(self.steps().filter(|step| step.moves(id)));
        steps.map(|step| (&step.after.time, step.after.discrete.locations[id])).collect()
    }
}

struct Lane<'a> {
    sheet: &'a mut Sheet,
    axis: &'a Axis,
    automaton: &'a Automaton,
    middle: f64,
}

impl Lane<'_> {
    fn draw(mut self, stays: &[(&Number, LocationId)], end: &Number) {
        // How far the labels above and below the bars reach so far, and the last mark.
        let (mut above, mut below, mut marked) = (f64::MIN, f64::MIN, f64::MIN);
        for (index, &(since, location)) in stays.iter().enumerate() {
            let next = stays.get(index + 1);
            let [from, to] = [since, next.map_or(end, |next| next.0)].map(|it| self.axis.pixel(it));
            let name = shortened(&self.automaton.locations[location].name, MAX_NAME);
            if to - from >= 0.5 {
                let style = format!(r#"fill="{}""#, COLOURS[location.index() % COLOURS.len()]);
                self.sheet.rectangle(
                    Spot::new(from, self.middle - BAR / 2.0),
                    to - from,
                    BAR,
                    &style,
                );
            }
            let centre = Spot::new((from + to) / 2.0, self.middle);
            if width_of(&name) + 2.0 <= to - from {
                self.sheet.text(centre, Anchor::Middle, &name, "");
            } else if next.is_none() {
                self.sheet.text(Spot::new(to + 8.0, self.middle), Anchor::Start, &name, "");
            } else {
                self.label(centre.moved(0.0, -21.0), &name, &mut above);
            }
            if index > 0 && from - marked >= 1.0 {
                let foot = Spot::new(from, self.middle + BAR / 2.0 + 3.0);
                self.sheet.line(foot, foot.moved(0.0, -BAR - 3.0), &format!(r#"stroke="{INK}""#));
                self.label(foot.moved(0.0, 7.0), &shortened(&since.to_string(), 12), &mut below);
                marked = from;
            }
        }
    }

    /// A small label, unless it would run into the one before, which has `reached` so far.
    fn label(&mut self, at: Spot, text: &str, reached: &mut f64) {
        let half = width_of(text) / 2.0;
        if at.x - half >= *reached {
            self.sheet.text(at, Anchor::Middle, text, SMALL);
            *reached = at.x + half;
        }
    }
}
