//! From a `.pta` file, or the `pta!` blocks of an `.rs` file, to a checked network.

use std::ops::Range;

use super::compile::compile;
use crate::draft::sources::{Input, Source, Sources};
use crate::draft::{Diagnostic, Faults, Message, ReadError, Severity, Site, allowance, suggestion};
use crate::formats::{Language, Loaded, Origin};
use crate::property::Property;
use crate::syntax::lex::{lex, site_of};
use crate::syntax::{Model, Parser, Token, TokenKind};

/// How to read a text.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    /// The name of the model that is wanted. Without one, there must be only one model.
    pub model: Option<&'a str>,
    /// How the user would name a model, for the error where there are several.
    pub naming: &'a str,
}

/// Reads a model in the language of `pta!`. A text that has no `pta!` block is what one holds,
/// unless it is an `.rs` file.
pub fn read(input: Input<'_>, options: Options<'_>) -> Result<Loaded, ReadError> {
    let mut sources = Sources::default();
    let source = input.load(&mut sources)?;
    let outcome = allowance::capped(|| {
        let (model, mut faults) = chosen(source, options)?;
        let compiled = compile(&model, &mut faults);
        match compiled.checked {
            Some((network, _)) => {
                Ok((model, compiled.expanded.draft, network, faults.into_diagnostics()))
            }
            None => Err(faults.into_diagnostics()),
        }
    });
    let (model, draft, mut network, mut warnings) =
        outcome.map_err(|errors| ReadError::new(errors, &sources))?;
    warnings.retain(|found| !found.lint().is_some_and(|lint| lint.is_for_files()));
    let warnings = Message::list(warnings, Severity::Warning, &sources);
    let language = Language::Pta([model.shared, vec![model.site]].concat());
    let origin = Origin::new(language, draft, sources, &mut network);
    Ok(Loaded {
        network,
        property: Property::default(),
        has_property_file: false,
        warnings,
        origin,
    })
}

/// The model that is wanted, with its syntax errors and those that belong to no model of its block.
fn chosen(source: &Source, options: Options<'_>) -> Result<(Model, Faults), Vec<Diagnostic>> {
    let tokens = lex(&source.text, source.base as usize).map_err(|error| vec![*error])?;
    let start = site_of(source.base as usize..source.base as usize);
    let end = tokens.last().map_or(start, |last| Site { start: last.site.end, ..last.site });
    let mut blocks = blocks(&tokens);
    let is_rust = source
        .path
        .as_ref()
        .and_then(|path| path.extension())
        .is_some_and(|extension| extension.eq_ignore_ascii_case("rs"));
    if blocks.is_empty() && !is_rust && !tokens.is_empty() {
        blocks.push(0..tokens.len());
    }
    let host = |site| {
        let error =
            Diagnostic::error(site, "this is a value from Rust, which only the compiler can tell");
        Err(error.with_help("write the number here, or ask the question from Rust"))
    };

    let mut models = Vec::new();
    let mut stray = Vec::new();
    for block in blocks {
        let (found, unnamed): (Vec<_>, Vec<_>) = Parser::new(&tokens, block, end, &host)
            .models()
            .into_iter()
            .partition(|(model, _)| model.is_some());
        let unnamed: Vec<_> =
            unnamed.into_iter().flat_map(|(_, faults)| faults.into_diagnostics()).collect();
        for (model, mut faults) in found {
            unnamed.iter().for_each(|error| faults.add(error.clone()));
            models.extend(model.map(|model| (model, faults)));
        }
        stray.extend(unnamed);
    }

    let names: Vec<_> = models.iter().map(|(model, _)| model.header.ident.clone()).collect();
    let listed = Vec::from_iter(names.iter().map(|ident| format!("`{}`", ident.name))).join(", ");
    models
        .retain(|(model, _)| options.model.is_none_or(|wanted| model.header.ident.name == wanted));
    let error = match (&models[..], options.model) {
        ([_], _) => return Ok(models.remove(0)),
        ([], _) if !stray.is_empty() => return Err(stray),
        ([], Some(wanted)) if !names.is_empty() => {
            let near = suggestion(wanted, names.iter().map(|ident| ident.name.as_str()));
            Diagnostic::error(names[0].site, format!("there is no model `{wanted}` here"))
                .with_help(near.unwrap_or(format!("there is {listed}")))
        }
        ([], _) => Diagnostic::error(start, "there is no model here").with_help(if is_rust {
            "a model is written `pta! { model Name { … } }`"
        } else {
            "a model is written `model Name { … }`"
        }),
        ([(first, _), (second, _), ..], Some(wanted)) => Diagnostic::error(
            second.header.ident.site,
            format!("several models are called `{wanted}`"),
        )
        .with_related(first.header.ident.site, "the first one")
        .with_help("rename one of them"),
        ([_, (second, _), ..], None) => Diagnostic::error(
            second.header.ident.site,
            format!("there are several models: {listed}"),
        )
        .with_help(format!("pick one with {}", options.naming)),
    };
    Err(vec![error])
}

/// The positions of what stands in the brackets of each `pta!`.
fn blocks(tokens: &[Token]) -> Vec<Range<usize>> {
    let block = |(position, [name, bang, open]): (usize, &[Token; 3])| match (
        &name.kind, &bang.kind, &open.kind,
    ) {
        (TokenKind::Word(name), TokenKind::Mark(bang), TokenKind::Open(_, close))
            if name == "pta" && bang == "!" =>
        {
            Some(position + 3..*close)
        }
        _ => None,
    };
    tokens.array_windows().enumerate().filter_map(block).filter(|block| !block.is_empty()).collect()
}
