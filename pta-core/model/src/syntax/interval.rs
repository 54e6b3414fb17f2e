//! The range of one quantity, as text.

use std::fmt::Display;
use std::ops::Bound;

/// `1 <= p < 5`, or `any p`.
pub fn interval<T: Display>(name: &str, (low, high): &(Bound<T>, Bound<T>)) -> String {
    let [low, high] = [low, high].map(|end| match end {
        Bound::Included(value) => Some((value, "<=")),
        Bound::Excluded(value) => Some((value, "<")),
        Bound::Unbounded => None,
    });
    let low = low.map(|(end, sign)| format!("{end} {sign} ")).unwrap_or_default();
    let high = high.map(|(end, sign)| format!(" {sign} {end}")).unwrap_or_default();
    let any = if low.is_empty() && high.is_empty() { "any " } else { "" };
    format!("{any}{low}{name}{high}")
}
