//! The way from files to a checked network and its property.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::assemble::assemble;
use super::dialect::{Dialect, Reading, Verdict, not_a_comment};
use super::expand::{expand_file, expand_property, make_rates_exact};
use super::include::Includer;
use super::lexer::Dashes;
use super::parser::{Parser, WrittenProperty};
use super::property::resolve;
use super::{GLOBAL_TIME, equals, lenience, simultaneous};
use crate::draft::sources::{Input, Source, Sources};
use crate::draft::{
    Diagnostic, DiagnosticKind, Draft, Lint, Message, ReadError, Severity, Site, Term, allowance,
    hoist,
};
use crate::formats::{Language, Loaded, Origin};
use crate::property::Property;
use crate::{analysis, check};

/// How to read a model.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The model's dialect; `None` tells it from the file.
    pub dialect: Option<Dialect>,
    /// Whether to leave out the warnings that take longer than the reading: those of
    /// [`analysis::contradictions`].
    pub skips_contradictions: bool,
}

/// Reads a model file, and perhaps a property file.
pub fn read_files(
    model: &Path,
    property: Option<&Path>,
    options: Options,
) -> Result<Loaded, ReadError> {
    allowance::capped(|| read(Input::File(model), property.map(Input::File), options))
}

/// Reads the text of a model, and perhaps that of a property. It cannot include files.
pub fn read_str(
    model: &str,
    property: Option<&str>,
    options: Options,
) -> Result<Loaded, ReadError> {
    let property = property.map(|text| Input::Text { name: "<property>", text });
    allowance::capped(|| read(Input::Text { name: "<model>", text: model }, property, options))
}

/// Reads a predicate or a term, as in `loc[a] = l & n > 1`. Sites count the bytes of `text`.
pub(in crate::formats) fn parse_target(text: &str) -> Result<Term, Diagnostic> {
    let source = Source { name: String::new(), path: None, text: text.into(), base: 0 };
    Parser::new(&source, Dashes::Minus).target().map_err(|fault| *fault)
}

/// Why the reading cannot go on.
enum Stop {
    Unreadable(ReadError),
    Faults(Vec<Diagnostic>),
}

impl From<Box<Diagnostic>> for Stop {
    fn from(fault: Box<Diagnostic>) -> Stop {
        Stop::Faults(vec![*fault])
    }
}

impl From<Diagnostic> for Stop {
    fn from(fault: Diagnostic) -> Stop {
        Stop::Faults(vec![fault])
    }
}

fn read(
    model: Input<'_>,
    property: Option<Input<'_>>,
    options: Options,
) -> Result<Loaded, ReadError> {
    let mut reader = Reader::default();
    let parsed = reader.model(model, options).and_then(|model| {
        let written = property.map(|property| reader.property(property, &model.0)).transpose()?;
        Ok((model, written))
    });
    let ((mut draft, mut tail, dialect), mut written) = match parsed {
        Ok(parsed) => parsed,
        Err(Stop::Unreadable(error)) => return Err(error),
        Err(Stop::Faults(faults)) => {
            reader.diagnostics.extend(faults);
            return Err(reader.into_error());
        }
    };
    // First, so that a value which is dropped keeps its side effects.
    if reader.is_rich {
        hoist::hoist_changes(&mut draft);
    }
    let asked: Vec<_> =
        tail.iter_mut().chain(&mut written).flat_map(WrittenProperty::terms).collect();
    // The search for such variables is too slow for every large file, so a plain one waits for an
    // error.
    let mut plain = (!reader.is_rich).then(|| check::check(&draft));
    if plain.as_ref().is_none_or(|checked| checked.network.is_none() && dialect == Dialect::V3)
        && lenience::drop_unread_misfits(&mut draft, &asked, &mut reader.diagnostics)
    {
        plain = None;
    }
    let mut checked = plain.unwrap_or_else(|| check::check(&draft));
    if let Some(network) = checked.network.as_ref().filter(|_| !options.skips_contradictions) {
        checked.diagnostics.extend(analysis::contradictions(&draft, network));
    }
    reader.adopt(checked.diagnostics, &draft);
    let Some(mut network) = checked.network else { return Err(reader.into_error()) };

    let [own, given] = [tail, written].map(|property| {
        property.map(|written| resolve(written, &network, &mut reader.diagnostics))
    });
    if reader.diagnostics.iter().any(|found| found.severity() == Severity::Error) {
        return Err(reader.into_error());
    }
    let (own, has_property_file) = (own.unwrap_or_default(), given.is_some());
    let property = match given {
        Some(given) => Property { param: given.param.or(own.param), ..given },
        None => own,
    };
    let Reader { sources, diagnostics, .. } = reader;
    let warnings = Message::list(diagnostics, Severity::Warning, &sources);
    let origin = Origin::new(Language::Imitator(dialect), draft, sources, &mut network);
    Ok(Loaded { network, property, has_property_file, warnings, origin })
}

#[derive(Default)]
struct Reader {
    sources: Sources,
    diagnostics: Vec<Diagnostic>,
    minus_signs: Option<Site>,
    /// Whether the model has more than plain automata and assignments.
    is_rich: bool,
}

impl Reader {
    fn model(
        &mut self,
        input: Input<'_>,
        options: Options,
    ) -> Result<(Draft, Option<WrittenProperty>, Dialect), Stop> {
        let source = input.load(&mut self.sources).map_err(Stop::Unreadable)?;
        let stem = source.path.as_deref().and_then(Path::file_stem);
        let name = stem.map_or("model".into(), |stem| stem.to_string_lossy().into());
        let (reading, verdict) = Reading::detect(source, options.dialect);
        let mut file = reading.file?;
        (self.diagnostics, self.minus_signs) = (reading.warnings, reading.minus_signs);
        Includer::new(&mut self.sources, &mut self.diagnostics, verdict.dialect, reading.usage)
            .expand(&mut file)?;
        self.is_rich = file.generic.is_rich;
        if self.is_rich && verdict.dialect == Dialect::V2 {
            let text = "this file is read as IMITATOR 2.10, but has forms that only 3 has, such as calls or `if`";
            return Err(Diagnostic::error(Site::default(), text)
                .with_help("choose `--dialect 3`")
                .into());
        }
        let with_equals = std::mem::take(&mut file.generic.equals);
        if self.is_rich {
            file.add_generic_parts();
            expand_file(&mut file).map_err(Stop::Faults)?;
        }
        let Some(first) = file.draft.automata.first() else {
            return Err(Diagnostic::error(Site::default(), "this file holds no automaton").into());
        };
        if file.draft.declarations.is_empty() && file.init.locations.is_empty() {
            let text = "this file has neither declarations nor `init`, so it is not a whole model";
            let help = "if it is meant for `#include`, read the model that includes it";
            return Err(Diagnostic::error(first.ident.site, text).with_help(help).into());
        }
        let mut tail = file.tail.take();
        if let Some(tail) = tail.as_mut().filter(|_| self.is_rich) {
            expand_property(tail, &file.draft).map_err(Stop::Faults)?;
        }
        file.draft.name.name = name;
        let mut draft = assemble(file, &self.sources, &mut self.diagnostics);
        make_rates_exact(&mut draft);
        equals::settle(&mut draft, &with_equals, verdict, &mut self.diagnostics);
        self.settle_updates(&mut draft, verdict);
        Ok((draft, tail, verdict.dialect))
    }

    fn settle_updates(&mut self, draft: &mut Draft, verdict: Verdict) {
        if !verdict.is_sure
            && let Some(site) = simultaneous::first_difference(draft)
        {
            let difference =
                "this value differs: updates are simultaneous in 2.10, sequential in 3";
            self.diagnostics.insert(0, verdict.doubt(site, difference));
        }
        if verdict.dialect == Dialect::V2 {
            simultaneous::sequentialise(draft, &self.sources, &mut self.diagnostics);
        }
    }

    fn property(&mut self, input: Input<'_>, draft: &Draft) -> Result<WrittenProperty, Stop> {
        let mut parser =
            Parser::new(input.load(&mut self.sources).map_err(Stop::Unreadable)?, Dashes::Minus);
        let mut written = parser.property_file()?;
        self.diagnostics.append(&mut parser.warnings);
        if parser.generic.is_rich {
            expand_property(&mut written, draft).map_err(Stop::Faults)?;
        }
        Ok(written)
    }

    /// Takes over what the check found, in IMITATOR's terms.
    fn adopt(&mut self, mut diagnostics: Vec<Diagnostic>, draft: &Draft) {
        use DiagnosticKind::{InitialLocation, UnknownName, Warning};
        let told: FxHashSet<_> = self.diagnostics.iter().map(|found| found.site).collect();
        let mut declared = draft.declarations.iter().map(|declaration| &declaration.ident);
        // IMITATOR asks for this clock, whether or not the model reads it.
        let time = declared.find(|ident| ident.name == GLOBAL_TIME).map(|ident| ident.site);
        diagnostics.retain(|found| match found.kind {
            Warning(Lint::UnboundedStart) => !told.contains(&found.site),
            Warning(Lint::UnusedClock) => Some(found.site) != time,
            _ => true,
        });
        if let Some(dashes) = self.minus_signs
            && let Some(found) = diagnostics
                .iter_mut()
                .find(|diagnostic| diagnostic.kind == UnknownName && diagnostic.site > dashes)
        {
            found.related.push(not_a_comment(dashes));
        }
        // A generated model may have thousands of these, which must not crowd out the others.
        diagnostics.sort_by_key(|found| found.kind == Warning(Lint::UnreachableLocation));
        self.diagnostics.extend(diagnostics.into_iter().map(|found| {
            let help = match found.kind {
                InitialLocation => "`init` must give each automaton exactly one location",
                DiagnosticKind::Recursion => "a function may not lead back to itself; use a loop",
                _ => return found,
            };
            found.with_help(help)
        }));
    }

    fn into_error(self) -> ReadError {
        ReadError::new(self.diagnostics, &self.sources)
    }
}
