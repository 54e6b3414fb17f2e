//! Errors and warnings, shown with the line that they are about.

use std::fmt;

use super::sources::{Source, Sources};
use super::{Annotated, Diagnostic, Excerpt, Severity, Site, allowance, readable};

/// An error or a warning whose places are still sites.
#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub(crate) severity: Severity,
    pub(crate) text: String,
    pub(crate) site: Option<Site>,
    pub(crate) related: Vec<(Site, String)>,
    pub(crate) help: Option<String>,
}

impl Remark {
    pub(crate) fn unplaced(severity: Severity, text: String) -> Remark {
        Remark { severity, text, site: None, related: Vec::new(), help: None }
    }

    pub(crate) fn error(site: Site, text: impl Into<String>) -> Remark {
        Remark::unplaced(Severity::Error, text.into()).at(site)
    }

    pub(crate) fn warning(site: Site, text: impl Into<String>) -> Remark {
        Remark::unplaced(Severity::Warning, text.into()).at(site)
    }

    pub(crate) fn at(self, site: Site) -> Remark {
        Remark { site: Some(site), ..self }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Remark {
        Remark { help: Some(help.into()), ..self }
    }

    pub(crate) fn related(mut self, site: Site, note: impl Into<String>) -> Remark {
        self.related.push((site, note.into()));
        self
    }
}

/// Accounts for the memory of so many `parts`, which the text at `site` stands for.
pub(crate) fn spend_memory(parts: usize, site: Site) -> Result<(), Box<Remark>> {
    allowance::spend(parts, allowance::PART)
        .map_err(|exceeded| Remark::error(site, exceeded.to_string()).help(exceeded.help()).into())
}

impl From<Diagnostic> for Remark {
    fn from(diagnostic: Diagnostic) -> Remark {
        let severity = diagnostic.severity();
        let Diagnostic { message, site, related, help, .. } = diagnostic;
        Remark { severity, text: message, site: Some(site), related, help }
    }
}

/// An error or a warning about a file. It displays as a compiler's does: with the file, the line
/// and the column, and the place marked in its source line.
#[derive(Clone, Debug)]
pub struct Message {
    severity: Severity,
    body: Annotated,
}

impl Message {
    /// The most errors, and the most warnings, that are shown of one reading.
    const MAX_SHOWN: usize = 30;

    pub(crate) fn new(remark: Remark, sources: &Sources) -> Message {
        let place = |site: Site| {
            let Source { name, text, base, .. } = sources.holding(site);
            Excerpt::new(
                name,
                text,
                (site.start - base) as usize..site.end.saturating_sub(*base) as usize,
            )
        };
        let Remark { severity, text, site, related, help } = remark;
        let related = related.into_iter().map(|(site, note)| (place(site), note)).collect();
        let body = Annotated { text: readable(&text), place: site.map(place), related, help };
        Message { severity, body }
    }

    /// The remarks of one severity, cut short where there are too many to read.
    pub(crate) fn list(
        remarks: Vec<Remark>,
        severity: Severity,
        sources: &Sources,
    ) -> Vec<Message> {
        let mut remarks = remarks.into_iter().filter(|remark| remark.severity == severity);
        let mut shown: Vec<_> = remarks.by_ref().take(Self::MAX_SHOWN).collect();
        shown.sort_by_key(|remark| remark.site);
        if let more @ 1.. = remarks.count() {
            shown.push(Remark::unplaced(severity, format!("at least {more} more not shown")));
        }
        shown.into_iter().map(|remark| Message::new(remark, sources)).collect()
    }

    /// What is wrong, without the place.
    pub fn text(&self) -> &str {
        &self.body.text
    }

    /// The message without `error` or `warning` in front.
    pub fn unheaded(&self) -> String {
        self.body.drawn(None)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = if self.severity == Severity::Error { "error" } else { "warning" };
        f.write_str(&self.body.drawn(Some(heading)))
    }
}

/// Why a model, a property or a target could not be read.
#[derive(Clone, Debug)]
pub struct ReadError(pub(crate) Vec<Message>);

impl ReadError {
    /// The errors, in the order of their places.
    pub fn messages(&self) -> &[Message] {
        &self.0
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut messages = self.0.iter().enumerate();
        messages.try_for_each(|(at, message)| {
            write!(f, "{}{message}", if at > 0 { "\n\n" } else { "" })
        })
    }
}

impl std::error::Error for ReadError {}
