//! IMITATOR's files, in the dialects 2.10 and 3.
//!
//! Reading decodes the bytes, parses them, merges the included files, expands templates, deals
//! `init` out to a draft, puts updates in the order in which they take effect, and hands the draft
//! to [`crate::check`].

mod assemble;
mod dialect;
mod equals;
mod expand;
mod include;
mod lenience;
mod lexer;
pub mod limits;
mod parser;
mod property;
mod read;
mod signs;
mod simultaneous;
mod write;

pub use dialect::Dialect;
pub(super) use read::parse_target;
pub use read::{Options, read_files, read_str};
pub use write::{can_ask, to_imi};

use crate::draft::{Diagnostic, DiagnosticKind, Lint, Site};
use crate::network::{LanguageOptions, MemberNames, Wording};

#[cfg(test)]
mod tests;

/// The clock from which IMITATOR reads the time.
const GLOBAL_TIME: &str = "global_time";

const LANGUAGE: LanguageOptions = LanguageOptions {
    member_names: MemberNames::Underscored,
    allows_empty_families: true,
    has_static_indices: true,
    allows_hiding_indices: true,
    allows_varying_arguments: true,
    unrolls_statements: false,
    max_copies: limits::MAX_PARTS,
    max_members: limits::MAX_DECLARED,
    has_library: true,
    chains_comparisons: true,
    folds_calls: false,
    infers_ranges: true,
    wording: Wording::Imitator,
};

/// A warning of the reader.
fn warning(site: Site, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Warning(Lint::ImiWarnings), site, message)
}
