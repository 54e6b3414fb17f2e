//! Errors and warnings, shown with the line that they are about.

use std::fmt;

use super::sources::Sources;
use crate::model::draft::Site;
use crate::model::{Diagnostic, Severity};

/// An error or a warning whose places are still sites.
#[derive(Clone, Debug)]
pub(super) struct Remark {
    pub(super) severity: Severity,
    pub(super) text: String,
    pub(super) site: Option<Site>,
    pub(super) related: Vec<(Site, String)>,
    pub(super) help: Option<String>,
}

impl Remark {
    pub(super) fn unplaced(severity: Severity, text: String) -> Remark {
        Remark { severity, text, site: None, related: Vec::new(), help: None }
    }

    pub(super) fn error(site: Site, text: impl Into<String>) -> Remark {
        Remark::unplaced(Severity::Error, text.into()).at(site)
    }

    pub(super) fn warning(site: Site, text: impl Into<String>) -> Remark {
        Remark::unplaced(Severity::Warning, text.into()).at(site)
    }

    pub(super) fn at(self, site: Site) -> Remark {
        Remark { site: Some(site), ..self }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Remark {
        Remark { help: Some(help.into()), ..self }
    }

    pub(super) fn related(mut self, site: Site, note: impl Into<String>) -> Remark {
        self.related.push((site, note.into()));
        self
    }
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
    text: String,
    place: Option<Place>,
    related: Vec<(Place, String)>,
    help: Option<String>,
}

impl Message {
    /// The most errors, and the most warnings, that are shown of one reading.
    const MAX_SHOWN: usize = 30;

    pub(super) fn new(remark: Remark, sources: &Sources) -> Message {
        let place = |site| Place::new(site, sources);
        Message {
            severity: remark.severity,
            text: abridged(remark.text),
            place: remark.site.map(place),
            related: remark
                .related
                .into_iter()
                .map(|(site, note)| (place(site), abridged(note)))
                .collect(),
            help: remark.help.map(abridged),
        }
    }

    /// The remarks of one severity, cut short where there are too many to read.
    pub(super) fn list(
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
        &self.text
    }

    /// The message under another heading than `error` or `warning`.
    pub fn headed(&self, heading: &'static str) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(f, "{heading}: {}", printable(&self.text))?;
            let places = self.place.iter().chain(self.related.iter().map(|(place, _)| place));
            let gutter = places.map(|place| place.line.to_string().len()).max().unwrap_or(1);
            if let Some(place) = &self.place {
                place.show(f, gutter, "-->", "^")?;
            }
            for (place, note) in &self.related {
                place.show(f, gutter, ":::", "-")?;
                write!(f, " {}", printable(note))?;
            }
            self.help
                .iter()
                .try_for_each(|help| write!(f, "\n{:gutter$} = help: {}", "", printable(help)))
        })
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.headed(if self.severity == Severity::Error { "error" } else { "warning" }).fmt(f)
    }
}

/// Why a model, a property or a target could not be read.
#[derive(Clone, Debug)]
pub struct ReadError(pub(super) Vec<Message>);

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

/// A site, as a person finds it.
#[derive(Clone, Debug)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    /// The line before, in and after the site.
    excerpt: [String; 3],
}

impl Place {
    /// The most characters in each part of an excerpt: a generated model may be one long line.
    const WIDTH: usize = 100;

    fn new(site: Site, sources: &Sources) -> Place {
        let source = sources.holding(site);
        let (above, below) = source.text.split_at((site.start - source.base) as usize);
        let before = &above[above.rfind('\n').map_or(0, |feed| feed + 1)..];
        let rest = &below[..below.find('\n').unwrap_or(below.len())];
        let (marked, after) =
            rest.split_at(rest.len().min(site.end.saturating_sub(site.start) as usize));
        let lead = match before.char_indices().nth_back(Self::WIDTH) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let [marked, after] = [marked, after].map(|part| shortened(part, Self::WIDTH));
        Place {
            file: printable(&source.name),
            line: count_line_feeds(above) + 1,
            column: before.chars().count() + 1,
            excerpt: [lead, marked, after].map(|part| printable(&part)),
        }
    }

    fn show(
        &self,
        f: &mut fmt::Formatter<'_>,
        gutter: usize,
        arrow: &str,
        mark: &str,
    ) -> fmt::Result {
        let Place { file, line, column, excerpt } = self;
        let [indent, width, _] = excerpt.each_ref().map(|part| part.chars().count());
        write!(f, "\n{:gutter$}{arrow} {file}:{line}:{column}\n{0:gutter$} |", "")?;
        write!(f, "\n{line:gutter$} | {}", excerpt.concat().trim_end())?;
        write!(f, "\n{:gutter$} | {0:indent$}{}", "", mark.repeat(width.max(1)))
    }
}

/// Counts in runs short enough for a byte, which the compiler turns into vector code.
fn count_line_feeds(text: &str) -> usize {
    let count = |run: &[u8]| run.iter().map(|byte| u8::from(*byte == b'\n')).sum::<u8>();
    text.as_bytes().chunks(192).map(|run| usize::from(count(run))).sum()
}

/// A text with its overlong words cut: a name may be as long as the file.
fn abridged(text: String) -> String {
    let word = |word: &str| shortened(word, 3 * Place::WIDTH);
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

fn shortened(text: &str, width: usize) -> String {
    match text.char_indices().nth(width) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// A user's text, with nothing that a terminal would obey.
fn printable(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let hidden = |c: char| c.is_control() || reorders(c);
    text.replace('\t', "    ").replace(hidden, "\u{FFFD}")
}
