//! `include_imi!`: the typed model of an `.imi` file.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use pta_model::analysis;
use pta_model::draft::{Allowance, Diagnostic, Faults, Ident, Lint, Message, ReadError, Site};
use pta_model::formats::imi::{self, Dialect};
use pta_model::formats::pta::rust_names::{FORBIDDEN, GENERATED, refuse_model_name};
use pta_model::formats::{Loaded, type_name};
use pta_model::network::{Goal, Name, Network};
use pta_model::syntax::{Header, Parsed, Parser, TokenKind};
use quote::quote;

use crate::generate::{self, Embedded};
use crate::interface::{Entry, Interface};
use crate::report::{report, warning};
use crate::tokens::Tokens;

/// `include_imi!(model Name = "model.imi", "property.imiprop")`
#[derive(Default)]
struct Include {
    header: Header,
    model: (String, Site),
    property: Option<(String, Site)>,
    dialect: Option<Dialect>,
    allowances: Vec<Allowance>,
}

impl Include {
    /// Reads as much as it can.
    fn read(&mut self, parser: &mut Parser<'_>, tokens: &Tokens) -> Parsed<()> {
        self.header = parser.preamble();
        if parser.is_name(0) {
            parser.title(&mut self.header)?;
            parser.expect("=")?;
        }
        self.model = file(parser, tokens)?;
        while parser.eat(",") && !parser.at_end() {
            if self.property.is_none() && !parser.is_name(0) {
                self.property = Some(file(parser, tokens)?);
            } else {
                self.dialect = Some(dialect(parser)?);
            }
        }
        parser.eat(";");
        if !parser.at_end() {
            return Err(parser.expected("the end of the input"));
        }
        self.allowances = std::mem::take(&mut parser.allowances);
        Ok(())
    }
}

fn file(parser: &mut Parser<'_>, tokens: &Tokens) -> Parsed<(String, Site)> {
    let site = parser.here();
    let path: syn::LitStr =
        syn::parse2(tokens.trees([&site])).map_err(|_| parser.expected("a path in quotes"))?;
    parser.bump();
    Ok((path.value(), site))
}

/// `dialect = 2.10`
fn dialect(parser: &mut Parser<'_>) -> Parsed<Dialect> {
    parser.expect("dialect")?;
    parser.expect("=")?;
    let dialect = match parser.kind(0) {
        Some(TokenKind::Literal(version)) if version == "2.10" => Dialect::V2,
        Some(TokenKind::Literal(version)) if version == "3" => Dialect::V3,
        _ => return Err(parser.expected("`2.10` or `3`")),
    };
    parser.bump();
    Ok(dialect)
}

pub fn model(input: TokenStream) -> TokenStream {
    let (pta, tokens) = Tokens::after_crate(input);
    let mut include = Include::default();
    let mut faults = tokens.parse(|mut parser| {
        _ = include.read(&mut parser, &tokens);
        parser.faults
    });
    let loaded = if faults.has_errors() { None } else { load(&include, &tokens, &mut faults) };
    let site = include.model.1;
    if include.header.ident.name.is_empty() {
        let stem = Path::new(&include.model.0).file_stem().unwrap_or_default();
        include.header.ident = Ident { name: type_name(&stem.to_string_lossy()).into(), site };
    }
    refuse_model_name(&include.header.ident, &mut faults);
    let mut interface = Interface::empty(include.header.clone());
    let mut reports = TokenStream::new();
    let mut embedded = Embedded::stub();
    interface.is_known = loaded.is_some();
    if let Some(Loaded { mut network, property, warnings, origin, .. }) = loaded {
        network.name = include.header.ident.name.clone();
        let goal = property
            .targets
            .into_iter()
            .next()
            .map(|predicate| Goal { name: goal_name(&network), predicate });
        network.goals.extend(goal);
        describe(&network, site, &mut interface);

        let classes = analysis::classes(&network);
        let refutations = classes.refutations(&include.header.claims, &origin.draft, &network);
        let refutations = refutations
            .into_iter()
            .map(|error| origin.message(Diagnostic { help: None, ..error }).unheaded());
        match refutations.collect::<Vec<_>>().join("\n") {
            none if none.is_empty() => embedded = Embedded::new(network, &classes),
            refutations => faults.error(site, refutations),
        }
        // The compiler rebuilds the crate when a file changes that it has included itself.
        let files = origin.files().filter_map(Path::to_str);
        reports.extend(
            quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*),
        );
        if !include.allowances.iter().any(|allowance| allowance.covers(Lint::ImiWarnings)) {
            let lint = Lint::ImiWarnings.name();
            let notes = warnings.iter().map(|message| {
                format!(
                    "{}\nhelp: `#[allow({lint})]` before the path allows it",
                    message.unheaded()
                )
            });
            reports.extend(notes.map(|note| warning(lint, &note, tokens.span(site))));
        }
    }
    faults.allow(&include.allowances);
    reports.extend(report(faults, &tokens));
    generate::model(&pta, &tokens, &interface, &embedded, &reports)
}

fn load(include: &Include, tokens: &Tokens, faults: &mut Faults) -> Option<Loaded> {
    let model = locate(&include.model, tokens, faults);
    let property = match &include.property {
        Some(path) => Some(locate(path, tokens, faults)?),
        None => None,
    };
    let options = imi::Options { dialect: include.dialect, skips_contradictions: false };
    let report = |error: ReadError| {
        let messages: Vec<_> = error.messages().iter().map(Message::unheaded).collect();
        faults.error(include.model.1, messages.join("\n"));
    };
    imi::read_files(&model?, property.as_deref(), options).map_err(report).ok()
}

/// Looks beside the calling file, as `include_str!` does, and then beside the crate's manifest.
fn locate((path, site): &(String, Site), tokens: &Tokens, faults: &mut Faults) -> Option<PathBuf> {
    let caller = tokens.span(*site).local_file();
    let folders = [
        caller.as_deref().and_then(Path::parent).map(Path::to_owned),
        std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from),
    ];
    let mut candidates = folders.into_iter().flatten().map(|folder| folder.join(path));
    let found =
        candidates.find(|path| path.is_file()).and_then(|path| std::path::absolute(path).ok());
    if found.is_none() {
        let help = "give its path from this source file or from the crate's Cargo.toml";
        faults.error_with_help(*site, format!("cannot find the file `{path}`"), help);
    }
    found
}

/// The goal for the property's target. Goals share their namespace with the file's own names.
fn goal_name(network: &Network) -> Name {
    let vars = network.vars.iter().map(|var| &var.name);
    let constants = network.constants.iter().map(|constant| &constant.name);
    let names = network.clocks.iter().chain(&network.params).chain(vars).chain(constants);
    unused("Property", &names.map(Name::as_str).collect())
}

fn describe(network: &Network, site: Site, interface: &mut Interface) {
    let automata =
        entries(network.automata.iter().map(|automaton| &automaton.name), &GENERATED, site);
    let locations = network.automata.iter().map(|automaton| {
        entries(automaton.locations.iter().map(|location| &location.name), &[], site)
    });
    interface.automata = automata.into_iter().zip(locations).collect();
    let params = entries(network.params.iter(), &[], site);
    interface.params = params.into_iter().map(|param| (param, Vec::new())).collect();
    interface.actions = entries(network.actions.iter(), &[], site);
    interface.goals = entries(network.goals.iter().map(|goal| &goal.name), &[], site);
}

/// A file cannot be asked to rename what Rust cannot have, so such a name gains underscores.
fn entries<'a>(
    names: impl Iterator<Item = &'a Name> + Clone,
    reserved: &[&'a str],
    site: Site,
) -> Vec<Entry> {
    let reserved = || reserved.iter().copied().chain(FORBIDDEN);
    let taken = names.clone().map(Name::as_str).chain(reserved()).collect();
    let entry = |name: &Name| {
        let is_reserved = reserved().any(|word| word == name);
        let ident =
            Ident { name: if is_reserved { unused(name, &taken) } else { name.clone() }, site };
        Entry { docs: TokenStream::new(), ident, name: name.clone(), arity: 0 }
    };
    names.map(entry).collect()
}

fn unused(name: &str, taken: &HashSet<&str>) -> Name {
    let mut name = name.to_owned();
    while taken.contains(name.as_str()) {
        name.push('_');
    }
    name.into()
}
