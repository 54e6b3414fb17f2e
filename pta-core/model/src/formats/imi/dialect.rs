//! Which version of IMITATOR a file was written for.

use std::fmt;

use super::lexer::Dashes;
use super::limits::Usage;
use super::parser::{File, Parser};
use super::signs::Signs;
use crate::draft::Diagnostic;
use crate::draft::Site;
use crate::draft::sources::Source;
use crate::formats::imi::warning;

/// A version of IMITATOR's language. They differ in what updates and `--` mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// IMITATOR 2.10: the updates of a step are simultaneous, and `--` starts a comment.
    V2,
    /// IMITATOR 3: updates run in the order written.
    V3,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Dialect::V2 => "2.10",
            Dialect::V3 => "3",
        })
    }
}

/// The dialect in which a file is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Verdict {
    pub(super) dialect: Dialect,
    pub(super) is_sure: bool,
}

impl Verdict {
    fn sure(dialect: Dialect) -> Verdict {
        Verdict { dialect, is_sure: true }
    }

    /// The warning for a place whose meaning rests on a guessed dialect.
    pub(super) fn doubt(self, site: Site, difference: &str) -> Diagnostic {
        let text = format!(
            "the file does not show its dialect, and {difference}; it is read as IMITATOR {}",
            self.dialect
        );
        warning(site, text).with_help("choose with `--dialect 2.10` or `--dialect 3`")
    }
}

impl Signs {
    fn verdict(self) -> Verdict {
        let (dialect, is_sure) = match self {
            Signs { surely_new: true, old_form, .. } => (Dialect::V3, !old_form),
            Signs { surely_old: true, .. } => (Dialect::V2, true),
            Signs { old_form: true, new_form, .. } => (Dialect::V2, !new_form),
            Signs { new_form, .. } => (Dialect::V3, new_form),
        };
        Verdict { dialect, is_sure }
    }
}

/// One attempt at a model file.
pub(super) struct Reading {
    pub(super) file: Result<File, Box<Diagnostic>>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) usage: Usage,
    /// The first `--` that was not taken for a comment.
    pub(super) minus_signs: Option<Site>,
    signs: Signs,
}

impl Reading {
    /// Reads a file, after others that have used `usage`.
    pub(super) fn new(source: &Source, dialect: Dialect, usage: Usage) -> Reading {
        let dashes = if dialect == Dialect::V2 { Dashes::Comment } else { Dashes::Minus };
        let mut parser = Parser::new(source, dashes);
        parser.usage = usage;
        let mut file = parser.file();
        let signs = parser.signs();
        let minus_signs = signs.dashes.filter(|_| dashes == Dashes::Minus);
        if let Err(fault) = &mut file {
            fault.related.extend(minus_signs.map(not_a_comment));
        }
        Reading { file, warnings: parser.warnings, usage: parser.usage, minus_signs, signs }
    }

    /// Reads a file in the dialect given, else in the one that it shows.
    ///
    /// Only `--` makes the two dialects parse differently, so most files are read once.
    pub(super) fn detect(source: &Source, given: Option<Dialect>) -> (Reading, Verdict) {
        let old = Reading::new(source, given.unwrap_or(Dialect::V2), Usage::default());
        let shown = given.map_or(old.signs.verdict(), Verdict::sure);
        let Some(dashes) = old.signs.dashes.filter(|_| given.is_none()) else {
            return (old, shown);
        };
        if old.file.is_ok() && shown == Verdict::sure(Dialect::V2) {
            return (old, shown);
        }
        let mut new = Reading::new(source, Dialect::V3, Usage::default());
        let progress = |reading: &Reading| match &reading.file {
            Ok(_) => u32::MAX,
            Err(fault) => fault.site.start,
        };
        if progress(&old) > progress(&new) && !old.signs.surely_new {
            let is_sure = old.signs.surely_old || !old.signs.new_form;
            return (old, Verdict { dialect: Dialect::V2, is_sure });
        }
        let verdict = new.signs.verdict();
        if verdict.dialect == Dialect::V2 {
            let mut old = old;
            if !verdict.is_sure {
                old.warnings.push(verdict.doubt(dashes, DASHES));
            }
            return (old, verdict);
        }
        if old.file.is_ok() && !verdict.is_sure {
            new.warnings.push(verdict.doubt(dashes, DASHES));
        }
        (new, verdict)
    }
}

/// The note for an error that may come from a `--` meant as a comment.
pub(super) fn not_a_comment(dashes: Site) -> (Site, String) {
    (dashes, "in IMITATOR 3 these are two minus signs; a comment is `(* … *)`".into())
}

const DASHES: &str = "`--` starts a comment in 2.10 but is two minus signs in 3";
