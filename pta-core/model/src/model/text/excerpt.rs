//! A text with a place marked under it.

use std::ops::Range;

/// How many characters are shown before the mark, within it and after it.
const CONTEXT: usize = 40;

/// Two indented lines: the part of `text` around the bytes `marked`, and carets under those.
pub fn excerpt(text: &str, marked: Range<usize>) -> String {
    let start = text.floor_char_boundary(marked.start);
    let end = text.floor_char_boundary(marked.end).max(start);
    let from = text[..start].char_indices().rev().nth(CONTEXT - 1).map_or(0, |(at, _)| at);
    let to = text[start..].char_indices().nth(2 * CONTEXT).map_or(text.len(), |(at, _)| start + at);
    let [before, after] = [from > 0, to < text.len()].map(|cut| if cut { "…" } else { "" });
    let shown = text[from..to].replace(char::is_control, " ");
    let gap = " ".repeat(before.chars().count() + text[from..start].chars().count());
    let carets = "^".repeat(text[start..end.min(to)].chars().count().max(1));
    format!("    {before}{shown}{after}\n    {gap}{carets}")
}
