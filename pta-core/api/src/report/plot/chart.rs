//! A sheet with axes, on which sets are drawn in layers.

use super::axis::Axis;
use super::plane::{Border, Window, distinct_parts, is_tiny};
use super::svg::{Anchor, INK, Sheet, Spot, shortened, width_of};
use super::view::View;
use crate::geometry::{Region, Zone};
use crate::number::Number;

pub(super) const LEFT: f64 = 92.0;
pub(super) const RIGHT: f64 = 572.0;
pub(super) const TOP: f64 = 50.0;
pub(super) const WIDTH: f64 = 700.0;
const MAX_NAMED_POINTS: usize = 8;
const DASHED: &str = r#"stroke-dasharray="6 4""#;

/// How a set is coloured.
#[derive(Clone, Copy)]
pub(super) struct Paint<'a> {
    pub area: &'a str,
    pub line: &'a str,
}

pub(super) const PROVEN: Paint<'static> = Paint { area: "#b9d5f1", line: "#1a5fa8" };
pub(super) const PARTLY: Paint<'static> = Paint { area: "#ece7f6", line: "#9a86c4" };
pub(super) const UNDECIDED: Paint<'static> = Paint { area: "url(#hatch)", line: "#d9822b" };

/// A kind of mark that the legend explains once it is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Proven,
    /// Where only some values of the other parameters will do.
    Partly,
    /// A curve of this colour.
    Line(&'static str),
    Undecided,
    Open,
    Unattained,
    Lacking,
    Exit,
    Best,
    Setting,
}

pub(super) struct Chart {
    pub sheet: Sheet,
    pub window: Window,
    pub bottom: f64,
    keys: Vec<(Key, String)>,
    /// The farthest corners outside the window.
    cut: Vec<String>,
}

impl Chart {
    /// Axes around `pieces`, of which the first matter most, with the `undecided` set on them. With
    /// one name, the second axis is not shown.
    pub fn new(names: &[&str], view: &View, pieces: &[&Zone], undecided: &Region) -> Chart {
        let bottom = TOP + if names.len() == 2 { 380.0 } else { 56.0 };
        let open: Vec<_> = undecided.pieces().collect();
        let extents = view.extents(pieces, &open, [[LEFT, RIGHT], [bottom, TOP]]);
        let cut = names.iter().zip(&extents).flat_map(|(name, extent)| {
            extent.cut.iter().flatten().map(move |value| format!("{name} = {value}"))
        });
        let cut: Vec<_> = cut.collect();
        let mut window = Window::new(extents.map(|extent| extent.axis));
        if names.len() < 2 {
            window.axes[1].pixels = [(TOP + bottom) / 2.0; 2];
        }
        let mut sheet = Sheet::default();
        horizontal_axis(&mut sheet, &window.axes[0], names[0], [TOP, bottom]);
        if let Some(name) = names.get(1) {
            let ticks = window.axes[1].ticks(name, 8);
            for (y, label) in &ticks.marks {
                sheet.line(Spot::new(LEFT, *y), Spot::new(RIGHT, *y), GRID);
                sheet.text(Spot::new(LEFT - 12.0, *y), Anchor::End, label, "");
            }
            upright_title(
                &mut sheet,
                Spot::new(LEFT - 22.0 - ticks.width(), (TOP + bottom) / 2.0),
                &ticks.title,
            );
        }
        let frame = r##"fill="none" stroke="#8c959f""##;
        sheet.rectangle(Spot::new(LEFT, TOP), RIGHT - LEFT, bottom - TOP, frame);
        let mut chart = Chart { sheet, window, bottom, keys: Vec::new(), cut };
        chart.undecided(undecided);
        chart
    }

    pub fn explain(&mut self, key: Key, text: &str) {
        if self.keys.iter().all(|(known, _)| *known != key) {
            self.keys.push((key, text.into()));
        }
    }

    /// Draws a whole set with its border.
    pub fn set(&mut self, set: &Region, paint: Paint<'_>) {
        self.fill(set, paint);
        self.border(self.window.border(set), paint.line);
    }

    fn fill(&mut self, set: &Region, paint: Paint<'_>) {
        let parts = set.pieces().flat_map(|piece| distinct_parts(piece, set));
        let mut parts: Vec<_> = parts.map(|part| self.window.spots(&part)).collect();
        parts.sort_by_key(|corners| std::cmp::Reverse(corners.len().min(3)));
        parts.iter().for_each(|corners| self.piece(corners, paint));
    }

    /// Writes beside each lone point what it is, if there are only a few.
    pub fn name_points(&mut self, set: &Region, axes: usize) {
        let corners = set.pieces().map(|piece| self.window.corners(piece));
        let points: Vec<_> = corners.filter(|corners| corners.len() == 1).flatten().collect();
        let mut named: Vec<Spot> = Vec::new();
        for point in points.iter().filter(|_| points.len() <= MAX_NAMED_POINTS) {
            let ([x, y], at) = (point, self.window.spot(point));
            let text = if axes == 1 { x.to_string() } else { format!("({x}, {y})") };
            let is_apart =
                |spot: &Spot| (spot.y - at.y).abs() > 14.0 || (spot.x - at.x).abs() > 90.0;
            if text.len() <= 16 && named.iter().all(is_apart) {
                self.sheet.text(at.moved(7.0, -11.0), Anchor::Start, &text, "");
                named.push(at);
            }
        }
    }

    pub fn piece(&mut self, corners: &[Spot], Paint { area, line }: Paint<'_>) {
        let thick = format!(r#"stroke="{line}" stroke-width="3.5""#);
        match *corners {
            [] => {}
            [point, ..] if is_tiny(corners) => {
                self.sheet.circle(point, 4.0, &format!(r#"fill="{line}""#))
            }
            [a, b] => self.sheet.line(a, b, &thick),
            _ => self.sheet.polygon(corners, &format!(r#"fill="{area}" stroke="{area}""#)),
        }
    }

    pub fn border(&mut self, border: Border, colour: &str) {
        let stroke = format!(r#"stroke="{colour}" stroke-width="2""#);
        for [a, b] in border.closed {
            self.sheet.line(a, b, &format!(r#"{stroke} stroke-linecap="round""#));
        }
        for [a, b] in border.open {
            self.dashed(a, b, colour);
            self.explain(Key::Open, "border left out");
        }
        for end in border.ends {
            self.sheet.circle(end, 4.0, &format!(r#"fill="{colour}""#));
        }
        for point in border.lacking {
            self.hollow(point, colour);
        }
        let mut marked: Vec<Spot> = Vec::new();
        for [from, tip] in border.exits {
            if marked.iter().all(|other| other.distance(tip) > 12.0) {
                self.sheet.arrowhead(from, tip, colour);
                self.explain(Key::Exit, if self.cut.is_empty() { "unbounded" } else { "goes on" });
                marked.push(tip);
            }
        }
    }

    pub fn dashed(&mut self, from: Spot, to: Spot, colour: &str) {
        self.sheet.line(from, to, r#"stroke="white" stroke-width="2.5""#);
        self.sheet.line(from, to, &format!(r#"stroke="{colour}" stroke-width="2" {DASHED}"#));
    }

    pub fn hollow(&mut self, at: Spot, colour: &str) {
        self.sheet.circle(at, 3.5, &format!(r#"fill="white" stroke="{colour}" stroke-width="2""#));
        self.explain(Key::Lacking, "point left out");
    }

    /// A dark rim, so that a line or a point drawn over it shows on any colour.
    pub fn outline(&mut self, corners: &[Spot]) {
        match *corners {
            [point] => self.sheet.circle(point, 5.0, ""),
            [a, b] => self.sheet.line(a, b, &format!(r#"stroke="{INK}" stroke-width="5""#)),
            _ => {}
        }
    }

    fn undecided(&mut self, set: &Region) {
        if !set.is_empty() {
            self.sheet.markup(format_args!(
                "<pattern id=\"hatch\" width=\"8\" height=\"8\" patternUnits=\"userSpaceOnUse\">\
                 <path d=\"M0,0H8V8H0Z\" fill=\"#fdf3e7\"/>\
                 <path d=\"M-2,2 2,-2M0,8 8,0M6,10 10,6\" stroke=\"#e8b27c\"/></pattern>"
            ));
            self.fill(set, UNDECIDED);
            // A point that it lacks is as likely to be proven as to be left out.
            let border = Border { lacking: Vec::new(), ..self.window.border(set) };
            self.border(border, UNDECIDED.line);
            let is_seen = set.pieces().any(|piece| !self.window.corners(piece).is_empty());
            self.explain(
                Key::Undecided,
                if is_seen { "undecided" } else { "undecided, not shown" },
            );
        }
    }

    pub fn star(&mut self, at: Spot) {
        let tips = [(0.0, -9.0), (8.6, -2.8), (5.3, 7.3), (-5.3, 7.3), (-8.6, -2.8)];
        let corners = (0..5).flat_map(|tip| {
            let (opposite_x, opposite_y) = tips[(tip + 3) % 5];
            [at.moved(tips[tip].0, tips[tip].1), at.moved(opposite_x * -0.42, opposite_y * -0.42)]
        });
        self.sheet.polygon(&corners.collect::<Vec<_>>(), r##"fill="#e5322d" stroke="white""##);
    }

    /// Marks a setting: as a point, or as a line where only one of two axes has one.
    pub fn setting(&mut self, setting: &[Option<Number>; 2], has_two_axes: bool, text: &str) {
        let [x, y] = [0, 1].map(|index| {
            let axis = &self.window.axes[index];
            let value = setting[index].as_ref()?;
            Some((axis.low <= *value && *value <= axis.high).then(|| axis.pixel(value)))
        });
        let middle = (TOP + self.bottom) / 2.0;
        let dotted = format!(r#"stroke="{INK}" stroke-dasharray="2 3""#);
        let at = match (x, y) {
            (None, None) => return,
            (Some(None), _) | (_, Some(None)) => None,
            (Some(Some(x)), Some(Some(y))) => Some(Spot::new(x, y)),
            (Some(Some(x)), None) => {
                self.sheet.line(Spot::new(x, TOP), Spot::new(x, self.bottom), &dotted);
                Some(Spot::new(x, if has_two_axes { TOP } else { middle }))
            }
            (None, Some(Some(y))) => {
                self.sheet.line(Spot::new(LEFT, y), Spot::new(RIGHT, y), &dotted);
                Some(Spot::new(RIGHT, y))
            }
        };
        at.into_iter().for_each(|at| self.diamond(at));
        self.explain(
            Key::Setting,
            &format!("{text}{}", if at.is_some() { "" } else { ", not shown" }),
        );
    }

    fn diamond(&mut self, at: Spot) {
        let tips = [(0.0, -7.0), (7.0, 0.0), (0.0, 7.0), (-7.0, 0.0)];
        self.sheet.polygon(&tips.map(|(right, down)| at.moved(right, down)), r#"stroke="white""#);
    }

    /// Says in the middle of the window that there is nothing to see.
    pub fn remark(&mut self, text: &str) {
        let middle = Spot::new((LEFT + RIGHT) / 2.0, (TOP + self.bottom) / 2.0);
        self.sheet.text(middle, Anchor::Middle, text, r#"font-size="14" font-style="italic""#);
    }

    /// Adds the title, the legend and one line for each of `notes`.
    pub fn finish(mut self, title: &str, notes: &[String]) -> String {
        self.sheet.title(Spot::new(LEFT, 20.0), title, WIDTH - LEFT);
        let mut at = Spot::new(LEFT, self.bottom + 68.0);
        let mut keys = std::mem::take(&mut self.keys);
        keys.sort();
        for (key, text) in &keys {
            let text = shortened(text, 72);
            if at.x > LEFT && at.x + 28.0 + width_of(&text) > WIDTH {
                at = Spot::new(LEFT, at.y + 20.0);
            }
            self.sample(*key, at);
            self.sheet.text(at.moved(26.0, 0.0), Anchor::Start, &text, "");
            at = at.moved(38.0 + width_of(&text), 0.0);
        }
        let mut y = if keys.is_empty() { at.y - 20.0 } else { at.y };
        let cut = (!self.cut.is_empty()).then(|| {
            format!("not all is shown: there are corners as far as {}", self.cut.join(", "))
        });
        for note in notes.iter().chain(&cut) {
            y += 20.0;
            let style = r##"fill="#57606a""##;
            self.sheet.text(Spot::new(LEFT, y), Anchor::Start, &shortened(note, 80), style);
        }
        self.sheet.finish(WIDTH, y + 16.0)
    }

    fn sample(&mut self, key: Key, at: Spot) {
        let middle = at.moved(10.0, 0.0);
        let stroke = format!(r#"stroke="{INK}" stroke-width="2""#);
        let mut swatch = |Paint { area, line }| {
            let style = format!(r#"fill="{area}" stroke="{line}""#);
            self.sheet.rectangle(at.moved(0.0, -6.0), 20.0, 12.0, &style);
        };
        match key {
            Key::Proven => swatch(PROVEN),
            Key::Partly => swatch(PARTLY),
            Key::Line(colour) => self.sheet.line(
                at,
                at.moved(18.0, 0.0),
                &format!(r#"stroke="{colour}" stroke-width="3.5""#),
            ),
            Key::Undecided => swatch(UNDECIDED),
            Key::Open => self.sheet.line(at, at.moved(18.0, 0.0), &format!("{stroke} {DASHED}")),
            Key::Unattained => self.dashed(at, at.moved(18.0, 0.0), PROVEN.line),
            Key::Lacking => self.sheet.circle(middle, 3.5, &format!(r#"fill="white" {stroke}"#)),
            Key::Exit => self.sheet.arrowhead(at, middle, INK),
            Key::Best => self.star(middle),
            Key::Setting => self.diamond(middle),
        }
    }
}

const GRID: &str = r##"stroke="#e6e9ed""##;

/// Labels below `bottom`, with a grid line from each up to `top`.
fn horizontal_axis(sheet: &mut Sheet, axis: &Axis, name: &str, [top, bottom]: [f64; 2]) {
    let ticks = axis.ticks(name, ((axis.pixels[1] - axis.pixels[0]) / 60.0) as i64);
    for (x, label) in &ticks.marks {
        sheet.line(Spot::new(*x, top), Spot::new(*x, bottom), GRID);
        sheet.text(Spot::new(*x, bottom + 18.0), Anchor::Middle, label, "");
    }
    let middle = Spot::new((axis.pixels[0] + axis.pixels[1]) / 2.0, bottom + 40.0);
    sheet.text(middle, Anchor::Middle, &ticks.title, r#"font-size="13""#);
}

pub(super) fn upright_title(sheet: &mut Sheet, at: Spot, title: &str) {
    let style = format!(r#"font-size="13" transform="rotate(-90 {at})""#);
    sheet.text(at, Anchor::Middle, title, &style);
}
