//! What a reader gives.

use std::path::Path;
use std::sync::Arc;

use super::imi::Dialect;
use crate::draft::sources::Sources;
use crate::draft::{Diagnostic, Draft, Message, Site};
use crate::network::{Label, Network};
use crate::property::Property;

/// A model that was read and checked.
#[derive(Debug)]
pub struct Loaded {
    /// The model.
    pub network: Network,
    /// What is asked of it.
    pub property: Property,
    /// Whether a property file names the question. A model of IMITATOR 2.10 has only a target.
    pub has_property_file: bool,
    /// What is legal but suspect.
    pub warnings: Vec<Message>,
    /// Where its parts stand in the files.
    pub origin: Origin,
}

/// The language of a model's file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Language {
    /// The language of `pta!`. The sites are those of the templates beside the model, and last that
    /// of the model.
    Pta(Vec<Site>),
    /// IMITATOR's.
    Imitator(Dialect),
}

/// The texts of a model, and the draft that points into them.
#[derive(Debug)]
pub struct Origin {
    /// The language of the texts.
    pub language: Language,
    /// The expanded draft that was checked.
    pub draft: Draft,
    sources: Arc<Sources>,
}

impl Origin {
    /// The origin of a network, which from now on can tell the lines of its parts.
    pub(super) fn new(
        language: Language,
        draft: Draft,
        sources: Sources,
        network: &mut Network,
    ) -> Origin {
        let sources = Arc::new(sources);
        network.sources = Label(Some(sources.clone()));
        Origin { language, draft, sources }
    }

    /// The files read: the model, those that it includes, and the property.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources.paths()
    }

    /// A diagnostic about the draft, drawn in its file.
    pub fn message(&self, diagnostic: Diagnostic) -> Message {
        Message::new(diagnostic, &self.sources)
    }

    pub(super) fn sources(&self) -> &Sources {
        &self.sources
    }
}
