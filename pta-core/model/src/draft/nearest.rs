//! The known name that a misspelt one most likely means.

/// Longer names get no suggestion, since comparing two costs the product of their lengths.
const MAX_LENGTH: usize = 100;

/// The name among `known` that is closest to `name`, if one is close enough to be meant.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_LENGTH {
        return None;
    }
    let wanted = name.to_lowercase();
    let length = wanted.chars().count();
    let tolerance = length.div_ceil(3);
    let close = known.into_iter().filter_map(|candidate| {
        if candidate.chars().take(2 * MAX_LENGTH).count().abs_diff(length) > tolerance {
            return None;
        }
        let distance = strsim::osa_distance(&wanted, &candidate.to_lowercase());
        (distance <= tolerance).then_some((distance, candidate))
    });
    close.min().map(|(_, candidate)| candidate)
}

/// The help that names it.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(name, known).map(|meant| format!("did you mean `{meant}`?"))
}
