//! A witness as a timeline, with a lane for each automaton and each variable that changes.

mod content;
mod layout;
mod staff;

use self::content::Timeline;
use self::layout::{Row, rows};
use self::staff::{ALERT, FAINT, LINE, Staff};
use super::svg::{Anchor, Sheet, Spot, shortened};
use crate::report::text::filled;
use crate::report::{Ending, Witness};

/// Of a longer run, the middle is left out.
const MAX_COLUMNS: usize = 300;
const MAX_BLOCKED: usize = 12;

impl Witness {
    /// The run as a whole SVG document. It has a lane for each automaton and each variable that
    /// changes, and a line for each step that joins the automata which take it. It marks a
    /// deadlock, a loop, a trigger and a missed deadline.
    pub fn to_svg(&self) -> String {
        Timeline::new(self).draw()
    }
}

impl Timeline<'_> {
    fn draw(&self) -> String {
        let count = self.steps.len();
        let is_cut = count > MAX_COLUMNS;
        let cut = if is_cut { MAX_COLUMNS / 2..count - MAX_COLUMNS / 2 } else { count..count };
        let lanes = self.lanes.iter().map(|(_, lane)| lane).chain([&self.actions, &self.times]);
        let rows = rows(&[0..cut.start, cut.end..count], &self.delays, &lanes.collect::<Vec<_>>());
        let width = self.left + 130.0 + rows.iter().map(Row::width).fold(460.0, f64::max);
        let room = ((width - self.left) / 6.8) as usize;

        let mut sheet = Sheet::default();
        let mut y = 20.0;
        sheet.title(Spot::new(self.left, y), &self.title(), width - self.left);
        let say = |sheet: &mut Sheet, y: &mut f64, text: &str, style: &str| {
            for line in filled(shortened(text, 4 * room).split(' '), " ", room) {
                *y += LINE;
                sheet.text(Spot::new(self.left, *y), Anchor::Start, &shortened(&line, room), style);
            }
        };
        if !self.run.network.params.is_empty() {
            say(&mut sheet, &mut y, &format!("with {}", self.run.valuation()), "");
        }
        for row in &rows {
            if is_cut && row.columns.start == cut.end {
                say(&mut sheet, &mut y, &format!("… {} steps are left out …", cut.len()), FAINT);
            }
            y = Staff { timeline: self, row, sheet: &mut sheet, top: y + 2.0 * LINE }.draw();
        }
        for line in self.ending() {
            say(&mut sheet, &mut y, &line, &format!(r#"fill="{ALERT}""#));
        }
        if self.hidden > 0 {
            say(&mut sheet, &mut y, &format!("{} more variables change", self.hidden), FAINT);
        }
        say(
            &mut sheet,
            &mut y,
            "Widths are not to scale. No time passes where a bar is thin.",
            FAINT,
        );
        sheet.finish(width, y + LINE)
    }

    fn title(&self) -> String {
        let what = match self.run.ending() {
            Ending::Target => "Target reached",
            Ending::Deadlock => "Deadlock",
            Ending::TimeLock => "Time-lock",
            Ending::Idle => "Waiting for ever",
            Ending::Late => "Too late",
            Ending::Loop => "Loop closed",
            Ending::ZenoLoop => "Zeno loop closed",
            Ending::Error => "Error",
        };
        format!("{}: {what} at time {}", self.run.network.name, self.run.time())
    }

    /// How the run ends, where a mark does not say it all.
    fn ending(&self) -> Vec<String> {
        let mut blocked = self
            .run
            .blocked()
            .map(|(edge, why)| format!("{} {} → {}: {why}", edge.automaton, edge.from, edge.to));
        let mut lines =
            Vec::from_iter(self.run.verdict().filter(|_| self.run.loop_start().is_none()));
        lines.extend(blocked.by_ref().take(MAX_BLOCKED));
        if blocked.len() > 0 {
            lines.push(format!("and {} more edges", blocked.len()));
        }
        lines
    }
}
