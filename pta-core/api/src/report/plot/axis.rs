//! A range of exact numbers laid along a stretch of pixels, with round ticks.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::svg::{shortened, width_of};
use crate::number::{Int, Number};

/// Longer labels are written with an exponent, or from an offset.
const MAX_LABEL: usize = 8;

/// Numbers stay exact until they are a share of the range, so their size does not matter.
pub(super) struct Axis {
    pub low: Number,
    pub high: Number,
    pub pixels: [f64; 2],
}

/// The marks along an axis, and its title, which tells of any offset.
pub(super) struct Ticks {
    pub marks: Vec<(f64, String)>,
    pub title: String,
}

impl Ticks {
    /// The width of the longest label.
    pub fn width(&self) -> f64 {
        self.marks.iter().map(|(_, label)| width_of(label)).fold(0.0, f64::max)
    }
}

impl Axis {
    /// A range with room around `values`, and more on each side, low and high, that is `open`.
    pub fn around<'a>(
        values: impl Iterator<Item = &'a Number> + Clone,
        open: [bool; 2],
        pixels: [f64; 2],
    ) -> Axis {
        let mut low = values.clone().min().cloned().unwrap_or(Number::ZERO);
        let mut high = values.max().cloned().unwrap_or(Number::ONE);
        if low == high {
            let reach = if low.is_zero() { Number::ONE } else { low.abs() };
            let is_negative = low.sign().is_lt();
            if !low.is_zero() || open[0] {
                low = &low - &reach;
            }
            if !is_negative || !high.is_zero() {
                high = &high + &reach;
            }
        }
        if low.sign().is_gt() && &low + &low <= high {
            low = Number::ZERO;
        }
        let span = &high - &low;
        let margin = |open| &span / &Number::from(if open { 3 } else { 16 });
        Axis { low: low - margin(open[0]), high: high + margin(open[1]), pixels }
    }

    /// How far along the range a value lies: 0 at its low end, 1 at its high one.
    pub fn share(&self, value: &Number) -> f64 {
        let share = (value - &self.low) / (&self.high - &self.low);
        share.to_rational().to_f64().unwrap_or(0.0)
    }

    pub fn pixel(&self, value: &Number) -> f64 {
        self.pixels[0] + self.share(value) * (self.pixels[1] - self.pixels[0])
    }

    /// At most `most` + 1 marks, at multiples of 1, 2 or 5 times a power of ten.
    pub fn ticks(&self, name: &str, most: i64) -> Ticks {
        let least_step = (&self.high - &self.low) / Number::from(most);
        let digits = |whole: &Int| whole.to_string().len() as i64;
        let rough = digits(least_step.numer()) - digits(least_step.denom()) - 1;
        let steps = (rough..).flat_map(|exponent| [1, 2, 5].map(|lead| (lead, exponent)));
        let size = |&(lead, exponent): &(i64, i64)| Number::from(lead) * power_of_ten(exponent);
        let mut steps = steps.filter(|step| size(step) >= least_step);
        let (lead, exponent) = steps.next().expect("powers of ten grow without bound");
        let unit = power_of_ten(exponent);
        let step = size(&(lead, exponent));

        let first = -(-&self.low / &step).floor() * Int::from(lead);
        let units = std::iter::successors(Some(first.clone()), |at| Some(at + &lead.into()));
        let value = |units: &Int| Number::from(units.clone()) * &unit;
        let units: Vec<Int> = units.take_while(|at| value(at) <= self.high).collect();
        let name = shortened(name, 30);
        let (offset, title) = if units.iter().all(|at| decimal(at, exponent).len() <= MAX_LABEL) {
            (Int::ZERO, name)
        } else {
            let sign = if first.sign().is_lt() { '+' } else { '−' };
            let title =
                format!("{name} {sign} {}", shortened(&decimal(&first.abs(), exponent), 32));
            (first, title)
        };
        let mark = |at: &Int| (self.pixel(&value(at)), decimal(&(at - &offset), exponent));
        Ticks { marks: units.iter().map(mark).collect(), title }
    }
}

fn power_of_ten(exponent: i64) -> Number {
    let power = Number::from(Int::from(BigInt::from(10).pow(exponent.unsigned_abs() as u32)));
    if exponent < 0 { Number::ONE / power } else { power }
}

/// `units` times a power of ten, exactly.
fn decimal(units: &Int, exponent: i64) -> String {
    if units.is_zero() {
        return "0".into();
    }
    let sign = if units.sign().is_lt() { "-" } else { "" };
    let all = units.abs().to_string();
    let digits = all.trim_end_matches('0');
    // How many of the digits stand before the point.
    let whole = all.len() as i64 + exponent;
    let with_point = |at: usize| match digits.split_at(at) {
        (before, "") => before.to_owned(),
        (before, after) => format!("{before}.{after}"),
    };
    let magnitude = match whole {
        -3..=0 => format!("0.{}{digits}", "0".repeat(-whole as usize)),
        1.. if whole as usize <= digits.len() => with_point(whole as usize),
        1..=7 => format!("{digits:0<width$}", width = whole as usize),
        _ => format!("{}e{}", with_point(1), whole - 1),
    };
    format!("{sign}{magnitude}")
}
