//! A sheet of SVG. All text passes through [`Sheet::text`], which escapes it.

use std::fmt::{self, Write};

/// A place on the sheet, in pixels from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spot {
    pub x: f64,
    pub y: f64,
}

impl Spot {
    pub fn new(x: f64, y: f64) -> Spot {
        Spot { x, y }
    }

    pub fn moved(self, right: f64, down: f64) -> Spot {
        Spot::new(self.x + right, self.y + down)
    }

    pub fn distance(self, other: Spot) -> f64 {
        ((self.x - other.x).powi(2) + (self.y - other.y).powi(2)).sqrt()
    }

    pub fn centre(spots: &[Spot]) -> Spot {
        let mean = |of: fn(&Spot) -> f64| spots.iter().map(of).sum::<f64>() / spots.len() as f64;
        Spot::new(mean(|spot| spot.x), mean(|spot| spot.y))
    }
}

impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// Which part of a text stands at its spot.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

pub(super) const INK: &str = "#22272e";
/// A generous width for one character, since the viewer chooses the font.
pub(super) const CHAR_WIDTH: f64 = 7.6;

#[derive(Default)]
pub(super) struct Sheet(String);

impl Sheet {
    /// Adds markup that holds nothing of the user's.
    pub fn markup(&mut self, markup: fmt::Arguments<'_>) {
        writeln!(self.0, "{markup}").expect("a string takes any text");
    }

    pub fn line(&mut self, from: Spot, to: Spot, style: &str) {
        self.markup(format_args!(r#"<path d="M{from} {to}" {style}/>"#));
    }

    pub fn polygon(&mut self, corners: &[Spot], style: &str) {
        let corners: Vec<_> = corners.iter().map(Spot::to_string).collect();
        self.markup(format_args!(r#"<path d="M{}Z" {style}/>"#, corners.join(" ")));
    }

    pub fn rectangle(&mut self, corner: Spot, width: f64, height: f64, style: &str) {
        let corners = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)];
        self.polygon(&corners.map(|(right, down)| corner.moved(right, down)), style);
    }

    pub fn circle(&mut self, Spot { x, y }: Spot, radius: f64, style: &str) {
        self.markup(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" {style}/>"#));
    }

    /// An arrowhead at `tip`, pointing away from `from`.
    pub fn arrowhead(&mut self, from: Spot, tip: Spot, colour: &str) {
        let length = from.distance(tip).max(f64::MIN_POSITIVE);
        let (dx, dy) = ((tip.x - from.x) / length, (tip.y - from.y) / length);
        let corner =
            |ahead: f64, aside: f64| tip.moved(dx * ahead - dy * aside, dy * ahead + dx * aside);
        let corners = [corner(9.0, 0.0), corner(-1.0, 5.0), corner(-1.0, -5.0)];
        self.polygon(&corners, &format!(r#"fill="{colour}""#));
    }

    /// One line of text, centred on the height of its spot.
    pub fn text(&mut self, at: Spot, anchor: Anchor, text: &str, style: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let (Spot { x, y }, text) = (at.moved(0.0, 4.0), escaped(text));
        self.markup(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" {style}>{text}</text>"#
        ));
    }

    pub fn title(&mut self, at: Spot, text: &str, width: f64) {
        let text = shortened(text, (width / (CHAR_WIDTH * 1.15)) as usize);
        self.text(at, Anchor::Start, &text, r#"font-size="14" font-weight="bold""#);
    }

    pub fn finish(self, width: f64, height: f64) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"sans-serif\" font-size=\"12\" \
             fill=\"{INK}\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
            self.0
        )
    }
}

pub(super) fn width_of(text: &str) -> f64 {
    text.chars().count() as f64 * CHAR_WIDTH
}

/// The text in at most `limit` characters, with its middle left out if need be.
pub(super) fn shortened(text: &str, limit: usize) -> String {
    let chars: Vec<char> = text.chars().collect();
    if chars.len() <= limit {
        return text.into();
    }
    let head = limit / 2;
    let tail = limit.saturating_sub(1) / 2;
    chars[..head].iter().chain(&['…']).chain(&chars[chars.len() - tail..]).collect()
}

/// XML has no way at all to write control characters.
fn escaped(text: &str) -> String {
    let forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(forbidden, " ")
}
