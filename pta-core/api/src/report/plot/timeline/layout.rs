//! Where the parts of a timeline go.
//!
//! Each state of the run is a column, as wide as its delay or as its labels need. So steps at one
//! instant stand side by side, and no label is lost. The columns are broken into rows like text.

use std::ops::Range;

use num_traits::ToPrimitive;

use crate::number::Number;
use crate::report::plot::svg::width_of;

/// The width of all delays together, and that after which a row ends.
const DELAYS: f64 = 340.0;
const ROW: f64 = 900.0;
const MIN_COLUMN: f64 = 16.0;
pub(super) const PADDING: f64 = 7.0;

/// For each column, the text that starts there, if any does. It holds until the next.
pub(super) struct Lane(pub Vec<Option<String>>);

/// Some columns side by side.
pub(super) struct Row {
    pub columns: Range<usize>,
    /// Where each starts, and where the last ends.
    edges: Vec<f64>,
}

impl Lane {
    /// The texts in some columns, each with those in which it holds.
    pub fn spans(&self, columns: &Range<usize>) -> Vec<(Range<usize>, &str)> {
        let mut spans: Vec<(Range<usize>, &str)> = Vec::new();
        let earlier = (0..columns.start).rev().find(|column| self.0[*column].is_some());
        for column in columns.clone() {
            let own = Some(column).filter(|_| self.0[column].is_some());
            match (own, spans.last_mut()) {
                (None, Some((span, ..))) => span.end += 1,
                _ => spans.extend(
                    own.or(earlier)
                        .and_then(|start| Some((column..column + 1, self.0[start].as_deref()?))),
                ),
            }
        }
        spans
    }
}

impl Row {
    fn new(columns: Range<usize>, delays: &[f64], lanes: &[&Lane]) -> Row {
        let mut widths: Vec<f64> =
            delays[columns.clone()].iter().map(|width| width.max(MIN_COLUMN)).collect();
        let mut spans: Vec<_> = lanes.iter().flat_map(|lane| lane.spans(&columns)).collect();
        spans.sort_by_key(|(span, ..)| span.len());
        for (span, text) in spans {
            let own = &mut widths[span.start - columns.start..span.end - columns.start];
            let lack = width_of(text) + 2.0 * PADDING - own.iter().sum::<f64>();
            let share = lack.max(0.0) / own.len() as f64;
            own.iter_mut().for_each(|width| *width += share);
        }
        let ends = widths.iter().scan(0.0, |end, width| {
            *end += width;
            Some(*end)
        });
        Row { edges: [0.0].into_iter().chain(ends).collect(), columns }
    }

    /// Where a column starts, counted from the start of the row. One of another row lies at an end.
    pub fn edge(&self, column: usize) -> f64 {
        self.edges[column.clamp(self.columns.start, self.columns.end) - self.columns.start]
    }

    pub fn width(&self) -> f64 {
        self.edge(self.columns.end)
    }
}

/// The rows for some `stretches` of the columns, which have these delays.
pub(super) fn rows(stretches: &[Range<usize>], delays: &[Number], lanes: &[&Lane]) -> Vec<Row> {
    let shown = || stretches.iter().flat_map(|stretch| &delays[stretch.clone()]);
    let whole = shown().fold(Number::ZERO, |sum, delay| sum + delay);
    let pixels = |delay: &Number| if whole.is_zero() { 0.0 } else { DELAYS * share(delay, &whole) };
    let delays: Vec<f64> = delays.iter().map(pixels).collect();
    let mut rows = Vec::new();
    for Range { mut start, end } in stretches.iter().cloned() {
        while start < end {
            let longer = (start + 2..=end).map(|stop| Row::new(start..stop, &delays, lanes));
            let longest = longer.take_while(|row| row.width() <= ROW).last();
            start = rows
                .push_mut(longest.unwrap_or_else(|| Row::new(start..start + 1, &delays, lanes)))
                .columns
                .end;
        }
    }
    rows
}

pub(super) fn share(part: &Number, whole: &Number) -> f64 {
    (part / whole).to_rational().to_f64().unwrap_or(0.0)
}
