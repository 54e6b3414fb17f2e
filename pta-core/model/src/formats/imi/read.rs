//! The way from files to a checked network and its property.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::assemble::assemble;
use super::dialect::{Dialect, Reading, Verdict, not_a_comment};
use super::expand::Expander;
use super::include::Includer;
use super::lexer::Dashes;
use super::parser::{Parser, WrittenProperty};
use super::property::resolve;
use super::{GLOBAL_TIME, equals, hoist, lenience, simultaneous, statics};
use crate::draft::message::{Message, ReadError, Remark};
use crate::draft::sources::{Source, Sources, cannot_read};
use crate::draft::{
    Declaration, Diagnostic, DiagnosticKind, Draft, Ident, Lint, Severity, Site, Term, allowance,
};
use crate::network::Network;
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

/// A model that was read and checked.
#[derive(Debug)]
pub struct Loaded {
    /// The model.
    pub network: Network,
    /// What is asked of it.
    pub property: Property,
    /// Whether a property file names the question. A model of 2.10 has only a target.
    pub has_property_file: bool,
    /// What is legal but suspect.
    pub warnings: Vec<Message>,
    /// The dialect in which it was read.
    pub dialect: Dialect,
    /// Where its parts stand in the files.
    pub origin: Origin,
}

/// The texts of a model, and the draft that points into them.
#[derive(Debug)]
pub struct Origin {
    /// The model before it was checked.
    pub draft: Draft,
    sources: Sources,
}

impl Origin {
    /// The files read: the model, those that it includes, and the property.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.sources.paths()
    }

    /// An error that marks sites of the draft.
    pub fn message(&self, text: String, site: Site, related: Vec<(Site, String)>) -> Message {
        Message::new(Remark { related, ..Remark::error(site, text) }, &self.sources)
    }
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

/// Reads a predicate or a term, in IMITATOR's syntax (`loc[a] = l & n > 1`) or in that of `pta!`
/// (`a::l && n > 1`), and gives it to `check`. It may name the families of a `network`.
/// Messages call the text `name`.
pub fn read_text<T>(
    network: &Network,
    name: &str,
    text: &str,
    check: impl FnOnce(&Term) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, ReadError> {
    let mut reader = Reader::default();
    let source = Input::Text { name, text }.load(&mut reader.sources);
    let target = source.and_then(|source| {
        allowance::capped(|| {
            let mut parser = Parser::new(source, Dashes::Minus);
            let mut target = parser.target()?;
            Expander::within(network, parser.generic.subscripts).term(&mut target)?;
            Ok(check(&target))
        })
    });
    match target {
        Ok(Ok(target)) => return Ok(target),
        Ok(Err(faults)) => reader.remarks.extend(faults.into_iter().map(Remark::from)),
        Err(fault) => reader.remarks.push(*fault),
    }
    Err(reader.into_error())
}

#[derive(Clone, Copy)]
enum Input<'a> {
    File(&'a Path),
    Text { name: &'a str, text: &'a str },
}

impl Input<'_> {
    fn load(self, sources: &mut Sources) -> Result<&Source, Box<Remark>> {
        let (path, source) = match self {
            Input::File(path) => (path, sources.open(path)),
            Input::Text { name, text } => (Path::new(name), sources.add(name, text)),
        };
        source.map_err(|error| Remark::unplaced(Severity::Error, cannot_read(path, &error)).into())
    }
}

fn read(
    model: Input<'_>,
    property: Option<Input<'_>>,
    options: Options,
) -> Result<Loaded, ReadError> {
    let mut reader = Reader::default();
    let parsed = reader.model(model, options).and_then(|model| {
        let written = property
            .map(|property| reader.property(property, &model.0.declarations))
            .transpose()?;
        Ok((model, written))
    });
    let ((mut draft, mut tail, dialect), mut written) = match parsed {
        Ok(parsed) => parsed,
        Err(fault) => {
            reader.remarks.push(*fault);
            return Err(reader.into_error());
        }
    };
    // First, so that a value which is dropped keeps its side effects.
    if reader.is_rich {
        hoist::hoist_changes(&mut draft);
    }
    let asked: Vec<_> =
        tail.iter_mut().chain(&mut written).flat_map(WrittenProperty::terms).collect();
    // The search for such variables is too slow for every large file, so a plain one waits for an error.
    let mut plain = (!reader.is_rich).then(|| check::check(&draft));
    if plain.as_ref().is_none_or(|checked| checked.network.is_none() && dialect == Dialect::V3)
        && lenience::drop_unread_misfits(&mut draft, &asked, &mut reader.remarks)
    {
        plain = None;
    }
    let mut checked = plain.unwrap_or_else(|| check::check(&draft));
    if let Some(network) = checked.network.as_ref().filter(|_| !options.skips_contradictions) {
        checked.diagnostics.extend(analysis::contradictions(&draft, network));
    }
    reader.adopt(checked.diagnostics, &draft);
    let Some(network) = checked.network else { return Err(reader.into_error()) };

    let [own, given] =
        [tail, written].map(|it| it.map(|written| resolve(written, &network, &mut reader.remarks)));
    if reader.remarks.iter().any(|remark| remark.severity == Severity::Error) {
        return Err(reader.into_error());
    }
    let (own, has_property_file) = (own.unwrap_or_default(), given.is_some());
    let property = match given {
        Some(given) => Property { param: given.param.or(own.param), ..given },
        None => own,
    };
    let Reader { sources, remarks, .. } = reader;
    let warnings = Message::list(remarks, Severity::Warning, &sources);
    Ok(Loaded {
        network,
        property,
        has_property_file,
        warnings,
        dialect,
        origin: Origin { draft, sources },
    })
}

#[derive(Default)]
struct Reader {
    sources: Sources,
    remarks: Vec<Remark>,
    minus_signs: Option<Site>,
    expander: Expander,
    /// Whether the model has more than plain automata and assignments.
    is_rich: bool,
}

impl Reader {
    fn model(
        &mut self,
        input: Input<'_>,
        options: Options,
    ) -> Result<(Draft, Option<WrittenProperty>, Dialect), Box<Remark>> {
        let source = input.load(&mut self.sources)?;
        let stem = source.path.as_deref().and_then(Path::file_stem);
        let name = stem.map_or("model".into(), |stem| stem.to_string_lossy().into());
        let (reading, verdict) = Reading::detect(source, options.dialect);
        let mut file = reading.file?;
        (self.remarks, self.minus_signs) = (reading.warnings, reading.minus_signs);
        Includer::new(&mut self.sources, &mut self.remarks, verdict.dialect, reading.usage)
            .expand(&mut file)?;
        self.is_rich = file.generic.is_rich;
        if self.is_rich && verdict.dialect == Dialect::V2 {
            let text = "this file is read as IMITATOR 2.10, but has forms that only 3 has, such as calls or `if`";
            return Err(Remark::error(Site::default(), text).help("choose `--dialect 3`").into());
        }
        let with_equals = std::mem::take(&mut file.generic.equals);
        if self.is_rich {
            self.expander.file(&mut file)?;
        }
        let Some(first) = file.automata.first() else {
            return Err(Remark::error(Site::default(), "this file holds no automaton").into());
        };
        if file.declarations.is_empty() && file.init.locations.is_empty() {
            let text = "this file has neither declarations nor `init`, so it is not a whole model";
            let help = "if it is meant for `#include`, read the model that includes it";
            return Err(Remark::error(first.ident.site, text).help(help).into());
        }
        let tail = file.tail.take();
        let name = Ident { name, site: Site::default() };
        let mut draft = assemble(name, file, &self.sources, &mut self.remarks);
        statics::make_rates_exact(&mut draft);
        equals::settle(&mut draft, &with_equals, verdict, &mut self.remarks);
        self.settle_updates(&mut draft, verdict);
        Ok((draft, tail, verdict.dialect))
    }

    fn settle_updates(&mut self, draft: &mut Draft, verdict: Verdict) {
        if !verdict.is_sure
            && let Some(site) = simultaneous::first_difference(draft)
        {
            let difference =
                "this value differs: updates are simultaneous in 2.10, sequential in 3";
            self.remarks.insert(0, verdict.doubt(site, difference));
        }
        if verdict.dialect == Dialect::V2 {
            simultaneous::sequentialise(draft, &self.sources, &mut self.remarks);
        }
    }

    fn property(
        &mut self,
        input: Input<'_>,
        declarations: &[Declaration],
    ) -> Result<WrittenProperty, Box<Remark>> {
        let mut parser = Parser::new(input.load(&mut self.sources)?, Dashes::Minus);
        let mut written = parser.property_file()?;
        self.remarks.append(&mut parser.warnings);
        if parser.generic.is_rich {
            self.expander.know(declarations, parser.generic.subscripts);
            written.terms().try_for_each(|term| self.expander.term(term))?;
            written.names().try_for_each(|name| self.expander.reference(name))?;
        }
        Ok(written)
    }

    /// Takes over what the check found, in IMITATOR's terms.
    fn adopt(&mut self, mut diagnostics: Vec<Diagnostic>, draft: &Draft) {
        use DiagnosticKind::{InitialLocation, UnknownName, Warning};
        let told: FxHashSet<_> = self.remarks.iter().filter_map(|remark| remark.site).collect();
        let mut declared = draft.declarations.iter().map(|declaration| &declaration.ident);
        // IMITATOR asks for this clock, whether or not the model reads it.
        let time = declared.find(|ident| ident.name == GLOBAL_TIME).map(|ident| ident.site);
        diagnostics.retain(|found| match found.kind {
            Warning(Lint::UnboundedStart) => !told.contains(&found.site),
            Warning(Lint::UnusedClock) => Some(found.site) != time,
            _ => true,
        });
        if let Some(dashes) = self.minus_signs
            && let Some(found) =
                diagnostics.iter_mut().find(|it| it.kind == UnknownName && it.site > dashes)
        {
            found.related.push(not_a_comment(dashes));
        }
        // A generated model may have thousands of these, which must not crowd out the others.
        diagnostics.sort_by_key(|found| found.kind == Warning(Lint::UnreachableLocation));
        self.remarks.extend(diagnostics.into_iter().map(|found| {
            let help = match found.kind {
                InitialLocation => "`init` must give each automaton exactly one location",
                DiagnosticKind::Recursion => "a function may not lead back to itself; use a loop",
                _ => return found.into(),
            };
            Remark::from(found).help(help)
        }));
    }

    fn into_error(self) -> ReadError {
        ReadError(Message::list(self.remarks, Severity::Error, &self.sources))
    }
}
