//! The known name that a misspelt one most likely means.

/// Longer names get no suggestion, since comparing two costs the product of their lengths.
const MAX_LENGTH: usize = 100;

/// The name among `known` that is closest to `name`, if one is close enough to be meant.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_LENGTH {
        return None;
    }
    let wanted: Vec<char> = name.to_lowercase().chars().collect();
    let tolerance = wanted.len().div_ceil(3);
    let mut letters = Vec::new();
    let mut rows = Default::default();
    let close = known.into_iter().filter_map(|candidate| {
        letters.clear();
        letters.extend(candidate.chars().take(2 * MAX_LENGTH).flat_map(char::to_lowercase));
        if letters.len().abs_diff(wanted.len()) > tolerance {
            return None;
        }
        let distance = distance(&wanted, &letters, &mut rows);
        (distance <= tolerance).then_some((distance, candidate))
    });
    close.min().map(|(_, candidate)| candidate)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours from `a` to `b`.
fn distance(a: &[char], b: &[char], [older, old, row]: &mut [Vec<usize>; 3]) -> usize {
    row.clear();
    row.extend(0..=b.len());
    for i in 0..a.len() {
        std::mem::swap(older, old);
        std::mem::swap(old, row);
        row.clear();
        row.push(i + 1);
        for j in 0..b.len() {
            let mut best = (old[j] + usize::from(a[i] != b[j])).min(old[j + 1].min(row[j]) + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(older[j - 1] + 1);
            }
            row.push(best);
        }
    }
    row[b.len()]
}
