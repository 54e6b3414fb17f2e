//! Which part of the plane a plot shows.

use super::axis::Axis;
use super::plane::{Corner, dims, landmarks};
use crate::geometry::{Infimum, Vector, Zone};
use crate::number::Number;

/// The far pieces of a partial answer only show where its search stopped, so the first few set
/// the range.
const FIRST_PIECES: usize = 12;
/// A corner so many times as far out as all before it would squeeze those into a few pixels.
const OUTLIER: i64 = 50;

/// What the user wants to see, on each of the two axes.
#[derive(Default)]
pub(super) struct View {
    pub ranges: [Option<[Number; 2]>; 2],
    pub setting: [Option<Number>; 2],
}

/// One axis, with the farthest corners that it leaves out below and above.
pub(super) struct Extent {
    pub axis: Axis,
    pub cut: [Option<Number>; 2],
}

impl View {
    /// The ranges around some pieces, of which the first matter most, and the `undecided` ones.
    pub fn extents(
        &self,
        pieces: &[&Zone],
        undecided: &[&Zone],
        pixels: [[f64; 2]; 2],
    ) -> [Extent; 2] {
        let all = [pieces, undecided].concat();
        let corners: Vec<Vec<Corner>> = all.iter().map(|piece| landmarks(piece)).collect();
        let is_cut_short = !undecided.is_empty() && pieces.len() > FIRST_PIECES;
        let mattering = &corners[..if is_cut_short { FIRST_PIECES } else { all.len() }];
        dims().map(|dim| {
            let (index, pixels) = (dim.index(), pixels[dim.index()]);
            let values = |corners: &[Vec<Corner>]| -> Vec<Number> {
                corners.iter().flatten().map(|corner| corner[index].clone()).collect()
            };
            let every = values(&corners);
            let ends = [every.iter().min(), every.iter().max()];
            let beyond = |low: &Number, high: &Number| {
                [
                    ends[0].filter(|end| *end < low).cloned(),
                    ends[1].filter(|end| *end > high).cloned(),
                ]
            };
            let axis = match self.ranges[index].clone() {
                Some([low, high]) => Axis { low, high, pixels },
                None => {
                    let mut kept = without_outliers(values(mattering));
                    kept.extend(self.setting[index].clone());
                    let span = kept.iter().min().zip(kept.iter().max());
                    let cut = span.map(|(low, high)| beyond(low, high)).unwrap_or_default();
                    let ways = [Vector::unit(dim), Vector::unit(dim).negated()];
                    let is_open = |side: usize| {
                        cut[side].is_some()
                            || all
                                .iter()
                                .any(|piece| piece.minimum(&ways[side]) == Infimum::Unbounded)
                    };
                    Axis::around(kept.iter(), [0, 1].map(is_open), pixels)
                }
            };
            Extent { cut: beyond(&axis.low, &axis.high), axis }
        })
    }
}

/// The values up to the first wide gap, as from the parameter's interesting values to a generous
/// bound.
fn without_outliers(mut values: Vec<Number>) -> Vec<Number> {
    values.sort();
    values.dedup();
    let start = values.first().map_or(Number::ZERO, |least| least.clone().min(Number::ZERO));
    let is_far =
        |at: &usize| &values[*at] - &start > (&values[at - 1] - &start) * Number::from(OUTLIER);
    // Those left out must be the few.
    let first_far = (2..values.len()).filter(|at| 2 * at > values.len()).find(is_far);
    values.truncate(first_far.unwrap_or(values.len()));
    values
}
