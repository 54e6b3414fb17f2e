//! What a writer gives.

/// A model in another language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Converted {
    pub(super) model: String,
    pub(super) property: Option<String>,
    pub(super) notes: Vec<String>,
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
