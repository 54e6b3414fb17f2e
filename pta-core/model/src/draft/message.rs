//! Errors and warnings, shown with the line that they are about.

use std::fmt;

use super::sources::{Source, Sources};
use super::{Annotated, Diagnostic, Excerpt, Severity, Site, readable};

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

    pub(crate) fn new(diagnostic: Diagnostic, sources: &Sources) -> Message {
        let place = |site: Site| {
            let Source { name, text, base, .. } = sources.holding(site);
            Excerpt::new(
                name,
                text,
                (site.start - base) as usize..site.end.saturating_sub(*base) as usize,
            )
        };
        let severity = diagnostic.severity();
        let Diagnostic { message, site, related, help, .. } = diagnostic;
        let related = related.into_iter().map(|(site, note)| (place(site), note)).collect();
        let body = Annotated { text: readable(&message), place: Some(place(site)), related, help };
        Message { severity, body }
    }

    fn unplaced(severity: Severity, text: &str) -> Message {
        let body = Annotated { text: readable(text), place: None, related: Vec::new(), help: None };
        Message { severity, body }
    }

    /// The diagnostics of one severity, cut short where there are too many to read.
    pub(crate) fn list(
        diagnostics: Vec<Diagnostic>,
        severity: Severity,
        sources: &Sources,
    ) -> Vec<Message> {
        let mut wanted = diagnostics.into_iter().filter(|found| found.severity() == severity);
        let mut first: Vec<_> = wanted.by_ref().take(Self::MAX_SHOWN).collect();
        first.sort_by_key(|found| found.site);
        let mut shown: Vec<_> =
            first.into_iter().map(|found| Message::new(found, sources)).collect();
        if let more @ 1.. = wanted.count() {
            shown.push(Message::unplaced(severity, &format!("at least {more} more not shown")));
        }
        shown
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
pub struct ReadError(Vec<Message>);

impl ReadError {
    /// The errors among some diagnostics.
    pub(crate) fn new(diagnostics: Vec<Diagnostic>, sources: &Sources) -> ReadError {
        ReadError(Message::list(diagnostics, Severity::Error, sources))
    }

    /// The errors in one text that messages call `name`.
    pub fn in_text(name: &str, text: &str, diagnostics: Vec<Diagnostic>) -> ReadError {
        let source = Source { name: name.into(), path: None, text: text.into(), base: 0 };
        ReadError::new(diagnostics, &source.into())
    }

    pub(crate) fn unplaced(text: &str) -> ReadError {
        ReadError(vec![Message::unplaced(Severity::Error, text)])
    }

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
