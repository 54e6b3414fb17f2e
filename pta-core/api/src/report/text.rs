//! Lists as text.

use std::fmt;

/// Writes `items` with `separator` between them, or `empty` if there are none.
pub(super) fn write_joined(
    f: &mut fmt::Formatter<'_>,
    mut items: impl Iterator<Item: fmt::Display>,
    separator: &str,
    empty: &str,
) -> fmt::Result {
    let Some(first) = items.next() else { return f.write_str(empty) };
    write!(f, "{first}")?;
    items.try_for_each(|item| write!(f, "{separator}{item}"))
}

/// Short texts with `separator` between them, as many to a line as fit into `width` characters.
pub(super) fn filled(
    items: impl IntoIterator<Item: AsRef<str>>,
    separator: &str,
    width: usize,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        let more = [separator, item.as_ref()].concat();
        match lines.last_mut().filter(|line| line.chars().chain(more.chars()).count() <= width) {
            Some(line) => *line += &more,
            None => lines.push(item.as_ref().into()),
        }
    }
    lines
}
