//! A model written out: as IMITATOR 3 files, or as a `pta!` block.

mod arithmetic;
mod imitator;
mod names;
mod redraft;
mod reserved;
mod rust;
mod syntax;

pub use imitator::{can_ask, to_imi};
pub use names::type_name;
pub use rust::to_rust;

/// A model in another language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Converted {
    model: String,
    property: Option<String>,
    notes: Vec<String>,
}

impl Converted {
    /// The model alone.
    #[doc(hidden)]
    pub fn without_property(self) -> Converted {
        Converted { property: None, ..self }
    }

    /// The text of the model.
    pub fn model(&self) -> &str {
        &self.model
    }

    /// The text of the `.imiprop` file that goes with an IMITATOR model, if a question was given.
    pub fn property(&self) -> Option<&str> {
        self.property.as_deref()
    }

    /// What had to change on the way, such as a name that the other language reserves.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// `items` after `opening`, with commas between them, in lines of at most 100 columns.
fn wrapped<'a>(opening: &str, items: impl IntoIterator<Item = &'a str>, closing: &str) -> String {
    let indent = opening.len() - opening.trim_start().len() + 4;
    let (mut text, mut width) = (opening.to_owned(), opening.len());
    for (at, item) in items.into_iter().enumerate() {
        if at > 0 && width + item.len() + closing.len() > 97 {
            text += &format!(",\n{:indent$}", "");
            width = indent;
        } else if at > 0 {
            text += ", ";
            width += 2;
        }
        text += item;
        width += item.len();
    }
    text + closing + "\n"
}
