//! Errors and warnings, collected through all stages and then handed to the compiler at once.

use std::collections::{BTreeSet, HashSet};

use proc_macro2::{Ident, Span, TokenStream};
use pta_model::draft::{Diagnostic, DiagnosticKind, Lint, Site, suggestion};
use quote::{quote, quote_spanned};

use crate::syntax::Allowance;
use crate::tokens::Tokens;

/// The lint for all that the reader of an `.imi` file warns of.
pub const IMI_LINT: &str = "imi_warnings";

/// Lints of Rust's that allow all of ours.
pub const GROUPS: [&str; 4] = ["warnings", "unused", "dead_code", "deprecated"];

/// Lints of Rust's that a user may well try to allow, and that the generated code never raises.
const NEEDLESS: [&str; 6] = [
    "missing_docs",
    "non_camel_case_types",
    "non_snake_case",
    "non_upper_case_globals",
    "nonstandard_style",
    "unreachable_pub",
];

/// What is wrong or suspect in one model.
#[derive(Default)]
pub struct Faults {
    found: Vec<Diagnostic>,
    /// Where there is a diagnostic. The members of a family would repeat it.
    reported: HashSet<(Site, DiagnosticKind)>,
    /// The parts that are known to be at fault, about which the check has nothing to add.
    excused: BTreeSet<Site>,
}

impl Faults {
    /// Records an error of the macro's own. Its help follows on a second line.
    pub fn error(&mut self, site: Site, message: impl Into<String>) {
        self.diagnostic(Diagnostic::new(DiagnosticKind::Syntax, site, message));
    }

    pub fn diagnostic(&mut self, diagnostic: Diagnostic) {
        if self.reported.insert((diagnostic.site, diagnostic.kind)) {
            self.found.push(diagnostic);
        }
    }

    pub fn excuse(&mut self, site: Site) {
        self.excused.insert(site);
    }

    pub fn is_excused(&self, site: Site) -> bool {
        self.excused.contains(&site)
    }

    pub fn has_errors(&self) -> bool {
        self.found.iter().any(|found| lint(found).is_none())
    }

    /// Records what the check found, less what follows from faults that are recorded already.
    pub fn checked(&mut self, diagnostics: Vec<Diagnostic>) {
        for diagnostic in diagnostics {
            if !self.is_excused(diagnostic.site) {
                self.diagnostic(diagnostic);
            }
        }
    }

    /// Drops the warnings that are allowed.
    pub fn allow(&mut self, allowances: &[Allowance]) {
        let ours = Lint::NAMED.map(Lint::name);
        for Allowance { lint: allowed, scope } in allowances {
            let name = allowed.name.as_str();
            if !ours
                .iter()
                .chain(&GROUPS)
                .chain(&NEEDLESS)
                .chain(&[IMI_LINT])
                .any(|known| *known == name)
            {
                let help = suggestion(name, ours)
                    .unwrap_or_else(|| format!("the lints are `{}`", ours.join("`, `")));
                self.error(allowed.site, format!("unknown lint `{name}`\nhelp: {help}"));
            }
            let covers = |lint: Lint| lint.name() == name || GROUPS.contains(&name);
            self.found.retain(|found| {
                !((scope.start..scope.end).contains(&found.site.start)
                    && lint(found).is_some_and(covers))
            });
        }
    }

    /// Code that makes the compiler show the errors or, if there are none, the warnings.
    pub fn emit(mut self, tokens: &Tokens) -> TokenStream {
        if self.has_errors() {
            self.found.retain(|found| lint(found).is_none());
        }
        self.found.sort_by_key(|found| found.site.start);
        let emit = |found: &Diagnostic| match lint(found) {
            Some(lint) if lint.is_for_files() => TokenStream::new(),
            Some(lint) => {
                let (name, message) = (lint.name(), &found.message);
                let help = found.help.as_deref().unwrap_or("correct it");
                let note =
                    format!("{message}\nhelp: {help}; or write `#[allow({name})]` before it");
                warning(name, &note, tokens.span(found.site))
            }
            None => errors(found, tokens),
        };
        self.found.iter().map(emit).collect()
    }
}

fn lint(diagnostic: &Diagnostic) -> Option<Lint> {
    match diagnostic.kind {
        DiagnosticKind::Warning(lint) => Some(lint),
        _ => None,
    }
}

/// A macro's error has one span. The places that break a class each get an error of their own;
/// for the rest, a line number will do.
fn errors(diagnostic: &Diagnostic, tokens: &Tokens) -> TokenStream {
    let mut message = diagnostic.message.clone();
    let mut others = TokenStream::new();
    for (site, label) in &diagnostic.related {
        if diagnostic.kind == DiagnosticKind::Class {
            others.extend(error(tokens.spans(*site), label));
        } else {
            message += &format!("\nnote: line {}: {label}", tokens.span(*site).start().line);
        }
    }
    message.extend(diagnostic.help.iter().map(|help| format!("\nhelp: {help}")));
    let first = error(tokens.spans(diagnostic.site), &message);
    quote!(#first #others)
}

/// The compiler underlines from the first to the last token of the call.
fn error((first, last): (Span, Span), message: &str) -> TokenStream {
    let mut call = quote_spanned!(first=> compile_error!);
    call.extend(quote_spanned!(last=> { #message }));
    call
}

/// On stable Rust, the one warning whose text a macro can choose is that of a deprecation.
pub fn warning(name: &str, note: &str, span: Span) -> TokenStream {
    let (declared, used) = (Ident::new(name, Span::call_site()), Ident::new(name, span));
    quote! {
        #[allow(non_upper_case_globals)]
        const _: () = {
            #[deprecated(note = #note)]
            const #declared: () = ();
            #used
        };
    }
}
