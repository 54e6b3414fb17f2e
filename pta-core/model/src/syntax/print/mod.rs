//! The parts of a draft as text that reads back as the same.

mod model;
mod statement;
mod term;

use crate::network::Network;

/// The widest that a line of names grows before it is wrapped.
const LINE_WIDTH: usize = 100;

/// How a draft is written.
#[derive(Clone, Copy)]
pub(crate) enum Style<'a> {
    /// As in a program, with spaces around every operator.
    Source,
    /// As in a message about this network: `1/2*p`, with a weight close to its clock or parameter.
    Compact(&'a Network),
}

/// `items` after `opening`, with commas between them, in lines of at most 100 columns.
pub(crate) fn wrapped<'a>(
    opening: &str,
    items: impl IntoIterator<Item = &'a str>,
    closing: &str,
) -> String {
    let indent = opening.len() - opening.trim_start().len() + 4;
    let mut text = opening.to_owned();
    let mut width = opening.len();
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 && width + ", ".len() + item.len() + closing.len() >= LINE_WIDTH {
            text += &format!(",\n{:indent$}", "");
            width = indent;
        } else if position > 0 {
            text += ", ";
            width += 2;
        }
        text += item;
        width += item.len();
    }
    text + closing + "\n"
}

/// A name that is not read as a truth value.
pub(super) fn escaped(name: &str) -> String {
    if matches!(name, "true" | "false") { format!("r#{name}") } else { name.into() }
}

fn joined(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(parts).join(separator)
}
