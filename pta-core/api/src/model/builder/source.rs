//! Every text that a builder was given, end to end, so that a site leads back to its text.

use std::fmt::{Display, Write};

use super::name::NewName;
use crate::draft::{
    Declaration, Diagnostic, DiagnosticKind, Excerpt, Ident, Lint, Path, Range, Severity, Site,
    Statement, Term, TermKind, Type,
};
use crate::network::Unit;
use crate::syntax::{
    parse_function_at, parse_name, parse_term_at, parse_type_at, parse_updates_at,
};

#[derive(Clone, Debug, Default)]
pub(super) struct Source {
    /// The texts, each followed by one byte so that its end is not the start of the next.
    pub(super) texts: String,
    /// Where each text starts, and the item that it belongs to.
    pieces: Vec<(usize, String)>,
    errors: Vec<Diagnostic>,
}

impl Source {
    /// Keeps a text, and gives the bytes that it takes.
    fn keep(&mut self, item: impl Display, text: impl Display) -> std::ops::Range<usize> {
        let start = self.texts.len();
        self.pieces.push((start, item.to_string()));
        // A `Display` that fails leaves a text that is too short, which is reported as such.
        let _ = write!(self.texts, "{text}");
        self.texts.push('\n');
        start..self.texts.len() - 1
    }

    fn parse<T>(
        &mut self,
        bytes: &std::ops::Range<usize>,
        parser: fn(&str, usize) -> Result<T, Diagnostic>,
    ) -> Option<T> {
        parser(&self.texts[bytes.clone()], bytes.start)
            .map_err(|error| self.errors.push(error))
            .ok()
    }

    fn term_in(&mut self, bytes: std::ops::Range<usize>) -> Term {
        self.parse(&bytes, parse_term_at)
            .unwrap_or(Term { kind: TermKind::Faulty, site: site(&bytes) })
    }

    pub fn term(&mut self, item: impl Display, text: impl Display) -> Term {
        let bytes = self.keep(item, text);
        self.term_in(bytes)
    }

    pub fn updates(&mut self, item: impl Display, text: &str) -> Vec<Statement> {
        let bytes = self.keep(item, text);
        self.parse(&bytes, parse_updates_at).unwrap_or_default()
    }

    pub fn function(&mut self, item: impl Display, text: &str) -> Option<Declaration> {
        let bytes = self.keep(item, text);
        self.parse(&bytes, parse_function_at)
    }

    pub fn ty(&mut self, item: impl Display, text: &str) -> Type {
        let bytes = self.keep(item, text);
        self.parse(&bytes, parse_type_at).unwrap_or(Type::Int)
    }

    pub fn unit(&mut self, name: &str) -> Option<Unit> {
        let bytes = self.keep("the unit", name);
        let unit = Unit::named(name);
        let error = || {
            Diagnostic::new(
                DiagnosticKind::Syntax,
                site(&bytes),
                format!("expected {}", Unit::NAMES),
            )
        };
        if unit.is_none() {
            self.errors.push(error());
        }
        unit
    }

    pub fn range(
        &mut self,
        item: impl Display,
        ends: [Option<String>; 2],
        inclusive: bool,
    ) -> Range {
        let [first, last] = ends.each_ref().map(|end| end.as_deref().unwrap_or_default());
        let bytes =
            self.keep(item, format_args!("{first}..{}{last}", if inclusive { "=" } else { "" }));
        let start = ends[0].as_ref().map(|_| self.term_in(bytes.start..bytes.start + first.len()));
        let end = ends[1].as_ref().map(|_| self.term_in(bytes.end - last.len()..bytes.end));
        Range { start, end, inclusive, site: site(&bytes) }
    }

    /// A new name. It must be one that conditions and constraints can spell.
    pub fn declared(&mut self, item: impl Display, name: &str) -> NewName {
        let bytes = self.keep(item, name);
        parse_name(name, bytes.start).ok().and_then(|path| NewName::of(&path)).unwrap_or_else(
            || {
                let message = format!("`{}` is not a valid name", name.escape_debug());
                let help =
                    "write a name as in Rust, with an index if you like: `x`, `task_2`, `x[0]`";
                self.errors.push(
                    Diagnostic::new(DiagnosticKind::Syntax, site(&bytes), message).with_help(help),
                );
                NewName::invalid(Ident { name: name.into(), site: site(&bytes) })
            },
        )
    }

    /// A reference to a name. The check reports it if nothing has that name.
    pub fn used(&mut self, item: impl Display, name: &str) -> Path {
        let bytes = self.keep(item, name);
        parse_name(name, bytes.start)
            .unwrap_or_else(|_| Ident { name: name.into(), site: site(&bytes) }.into())
    }

    pub fn second_action(&mut self, first: &Path, second: &Path) {
        let message = format!("this edge has the action `{}` already", spelt(first));
        let error = Diagnostic::new(DiagnosticKind::Duplicate, second.site(), message);
        self.errors.push(error.with_help("add one edge for each action"));
    }

    pub fn is_clean(&self) -> bool {
        self.errors.is_empty()
    }

    /// The errors of all stages or, if there are none, the warnings.
    pub fn messages(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<String> {
        diagnostics.retain(|found| self.is_clean() || found.severity() == Severity::Error);
        diagnostics.retain(|found| found.kind != DiagnosticKind::Warning(Lint::RoundedDivision));
        diagnostics.extend(self.errors.iter().cloned());
        diagnostics.sort_by_key(|found| found.site.start);
        diagnostics.iter().map(|found| self.message(found)).collect()
    }

    fn message(&self, diagnostic: &Diagnostic) -> String {
        let mut lines =
            vec![diagnostic.message.clone(), format!("  in {}", self.marked(diagnostic.site))];
        let related = diagnostic.related.iter();
        lines.extend(related.map(|(site, label)| format!("  {label}, in {}", self.marked(*site))));
        lines.extend(diagnostic.help.iter().map(|help| format!("  help: {help}")));
        lines.join("\n")
    }

    /// The item of a site, and its text with the site marked.
    fn marked(&self, site: Site) -> String {
        let next = self.pieces.partition_point(|(start, _)| *start <= site.start as usize);
        let (start, item) = &self.pieces[next - 1];
        let end = self.pieces.get(next).map_or(self.texts.len(), |(start, _)| *start) - 1;
        let marked = site.start as usize - start..(site.end as usize).saturating_sub(*start);
        format!("{item}:\n{}", Excerpt::new(item, &self.texts[*start..end], marked).bare())
    }
}

/// What a message calls a name that was given.
pub(super) fn spelt(path: &Path) -> crate::network::Name {
    path.spelling().unwrap_or_else(|| path.head.name.clone())
}

fn site(bytes: &std::ops::Range<usize>) -> Site {
    let [start, end] = [bytes.start, bytes.end].map(|at| u32::try_from(at).unwrap_or(u32::MAX));
    Site { start, end }
}
