//! The names that a model gives to Rust.

use std::collections::{HashMap, HashSet};

use proc_macro2::TokenStream;
use pta_model::draft::{Dimension, Draft, Ident, Item};
use pta_model::formats::pta::rust_names::{FORBIDDEN, GENERATED, snake_case};
use pta_model::network::{Name, Namespace};
use pta_model::syntax::{Header, Model};

use crate::tokens::Tokens;

/// All that the generated items are made from. It exists for a faulty model too.
pub struct Interface {
    pub header: Header,
    pub module: String,
    pub automata: Vec<(Entry, Vec<Entry>)>,
    /// Each parameter, with the lengths of its family.
    pub params: Vec<(Entry, Vec<usize>)>,
    pub goals: Vec<Entry>,
    pub actions: Vec<Entry>,
    /// Whether it has parameters, and each has a setting.
    pub has_settings: bool,
    /// False if a file or a template could not be found or read, so that it may have any names.
    pub is_known: bool,
}

/// An enum, a variant or a field.
pub struct Entry {
    pub docs: TokenStream,
    /// The name in Rust, and where it is declared.
    pub ident: Ident,
    /// The name in the model. Only an included file can have one that Rust cannot.
    pub name: Name,
    /// How many indices name a member.
    pub arity: usize,
}

impl Interface {
    /// The interface of a model whose expanded draft is `expanded`. A name that Rust cannot have,
    /// or that is declared twice, is left out; that error has been reported.
    pub fn new(model: &Model, expanded: &Draft, tokens: &Tokens, has_errors: bool) -> Interface {
        let draft = &model.draft;
        let docs: HashMap<_, _> = model.docs.iter().map(|(name, docs)| (name, docs)).collect();
        let entries = |declared: Vec<(&Ident, &[Dimension])>| -> Vec<Entry> {
            let mut seen = HashSet::new();
            let distinct = declared.into_iter().filter(|(ident, _)| {
                !FORBIDDEN.contains(&ident.name.as_str()) && seen.insert(&ident.name)
            });
            let entry = |(ident, shape): (&Ident, &[Dimension])| Entry {
                docs: tokens.trees(docs.get(&ident.site).copied().into_iter().flatten()),
                ident: ident.clone(),
                name: ident.name.clone(),
                arity: shape.len(),
            };
            distinct.map(entry).collect()
        };
        let declared = |is_wanted: fn(&Item) -> bool| {
            let wanted =
                draft.declarations.iter().filter(|declaration| is_wanted(&declaration.item));
            entries(
                wanted.map(|declaration| (&declaration.ident, &declaration.shape[..])).collect(),
            )
        };

        let named = draft
            .automata
            .iter()
            .filter(|automaton| !GENERATED.contains(&automaton.ident.name.as_str()));
        let with_locations = |entry: Entry| {
            let automaton = draft.automata.iter().find(|automaton| automaton.ident == entry.ident);
            let locations =
                automaton.into_iter().flat_map(|automaton| &draft.body_of(automaton).locations);
            (
                entry,
                entries(locations.map(|location| (&location.ident, &location.shape[..])).collect()),
            )
        };
        let automata =
            entries(named.map(|automaton| (&automaton.ident, &automaton.shape[..])).collect());
        let params = declared(|item| matches!(item, Item::Param(..)));
        let lacks_a_setting = draft
            .declarations
            .iter()
            .any(|declaration| matches!(declaration.item, Item::Param(_, None)));
        Interface {
            automata: automata.into_iter().map(with_locations).collect(),
            has_settings: !lacks_a_setting && !params.is_empty(),
            params: params.into_iter().map(|param| with_lengths(param, expanded)).collect(),
            goals: entries(draft.goals.iter().map(|goal| (&goal.ident, &goal.shape[..])).collect()),
            actions: declared(Item::is_action),
            is_known: !has_errors
                || draft
                    .automata
                    .iter()
                    .all(|automaton| !draft.body_of(automaton).locations.is_empty()),
            ..Interface::empty(model.header.clone())
        }
    }

    /// The interface of a model that declares nothing. If Rust cannot have its name or that of its
    /// module, others stand in for them.
    pub fn empty(mut header: Header) -> Interface {
        let name = &mut header.ident.name;
        let mut module = snake_case(name);
        if FORBIDDEN.contains(&module.as_str()) || module == name.as_str() {
            module.push_str("_model");
        }
        if FORBIDDEN.contains(&name.as_str()) {
            *name = format!("{name}Model").into();
        }
        Interface {
            header,
            module,
            automata: Vec::new(),
            params: Vec::new(),
            goals: Vec::new(),
            actions: Vec::new(),
            has_settings: false,
            is_known: true,
        }
    }
}

/// Where the size of a family is at fault, a long array lets any index in the user's code compile.
fn with_lengths(param: Entry, expanded: &Draft) -> (Entry, Vec<usize>) {
    let family = expanded
        .families
        .iter()
        .find(|family| family.namespace == Namespace::Value && family.name == param.name);
    let lengths = match family.and_then(|family| family.ranges()) {
        Some(ranges) => ranges.into_iter().map(Iterator::count).collect(),
        None => (0..param.arity).map(|dimension| if dimension < 2 { 100 } else { 2 }).collect(),
    };
    (param, lengths)
}
