//! Errors and warnings, collected through all stages.

use rustc_hash::FxHashSet;

use super::{Diagnostic, DiagnosticKind, Ident, Lint, Site, suggestion};

/// Lints of Rust's that allow all of ours.
const GROUPS: [&str; 4] = ["warnings", "unused", "dead_code", "deprecated"];

/// Lints of Rust's that a user may well try to allow, and that the generated code never raises.
const NEEDLESS: [&str; 6] = [
    "missing_docs",
    "non_camel_case_types",
    "non_snake_case",
    "non_upper_case_globals",
    "nonstandard_style",
    "unreachable_pub",
];

/// `#[allow(lint)]`, with the item that it stands on.
#[derive(Clone, Debug)]
pub struct Allowance {
    /// The name of the lint.
    pub lint: Ident,
    /// Where it is allowed.
    pub scope: Site,
}

impl Allowance {
    /// Whether it names a lint, or a group that has it.
    pub fn covers(&self, lint: Lint) -> bool {
        lint.name() == self.lint.name || GROUPS.contains(&self.lint.name.as_str())
    }
}

/// What is wrong or suspect in one model. Each stage adds to it and carries on.
#[derive(Clone, Debug, Default)]
pub struct Faults {
    found: Vec<Diagnostic>,
    /// Where there is a diagnostic. The members of a family would repeat it.
    reported: FxHashSet<(Site, DiagnosticKind)>,
    /// The parts that are known to be at fault, about which the check has nothing to add.
    excused: FxHashSet<Site>,
}

impl Faults {
    /// Records an error of a front end.
    pub fn error(&mut self, site: Site, message: impl Into<String>) {
        self.add(Diagnostic::error(site, message));
    }

    /// Records an error of a front end, and what to do about it.
    pub fn error_with_help(
        &mut self,
        site: Site,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.add(Diagnostic::error(site, message).with_help(help));
    }

    /// Records a diagnostic, unless its place has one of its kind.
    pub fn add(&mut self, diagnostic: Diagnostic) {
        if self.reported.insert((diagnostic.site, diagnostic.kind)) {
            self.found.push(diagnostic);
        }
    }

    /// Records what the check found, less what follows from faults that are recorded already.
    pub fn add_checked(&mut self, diagnostics: Vec<Diagnostic>) {
        for diagnostic in diagnostics {
            if !self.is_excused(diagnostic.site) {
                self.add(diagnostic);
            }
        }
    }

    pub(crate) fn excuse(&mut self, site: Site) {
        self.excused.insert(site);
    }

    pub(crate) fn is_excused(&self, site: Site) -> bool {
        self.excused.contains(&site)
    }

    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        self.found.iter().any(|found| found.lint().is_none())
    }

    /// Drops the warnings that are allowed.
    pub fn allow(&mut self, allowances: &[Allowance]) {
        let offered: Vec<_> =
            Lint::ALL.into_iter().filter(|lint| lint.is_offered()).map(Lint::name).collect();
        for allowance @ Allowance { lint: Ident { name, site }, scope } in allowances {
            if !Lint::ALL.into_iter().any(|lint| allowance.covers(lint))
                && !NEEDLESS.contains(&name.as_str())
            {
                let help = suggestion(name, offered.iter().copied())
                    .unwrap_or_else(|| format!("the lints are `{}`", offered.join("`, `")));
                self.error_with_help(*site, format!("unknown lint `{name}`"), help);
            }
            self.found.retain(|found| {
                let is_within = (scope.start..scope.end).contains(&found.site.start);
                !(is_within && found.lint().is_some_and(|lint| allowance.covers(lint)))
            });
        }
    }

    /// The errors or, if there are none, the warnings; in the order of their sites.
    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        if self.has_errors() {
            self.found.retain(|found| found.lint().is_none());
        }
        self.found.sort_by_key(|found| found.site.start);
        self.found
    }

    /// `value` if there is no error, and else the errors.
    pub fn into_result<T>(self, value: T) -> Result<T, Vec<Diagnostic>> {
        if self.has_errors() { Err(self.into_diagnostics()) } else { Ok(value) }
    }
}
