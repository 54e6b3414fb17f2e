//! The names that a model gives to Rust, and the clashes among them.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use pta_model::draft::Ident;
use pta_model::network::Name;

use crate::expand::Shape;
use crate::faults::Faults;
use crate::syntax::{Declared, Header, Item, Model};

/// The types that every model's module holds.
pub const GENERATED: [&str; 3] = ["Param", "Goal", "Valuation"];

/// The words that Rust allows as no name, not even with `r#`.
pub const FORBIDDEN: [&str; 5] = ["_", "crate", "self", "Self", "super"];

/// All that the generated items are made from. It exists for a faulty model too.
pub struct Interface {
    pub header: Header,
    pub module: String,
    pub automata: Vec<(Entry, Vec<Entry>)>,
    pub params: Vec<(Entry, Shape)>,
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
    pub fn new(model: &Model, shapes: &[Option<Shape>], faults: &mut Faults) -> Interface {
        let mut interface = Interface::empty(model.header.clone(), faults);
        let mut seen = HashSet::new();
        for automaton in &model.automata {
            let Ident { name, site } = &automaton.declared.ident;
            if GENERATED.contains(&name.as_str()) {
                let message = format!(
                    "the automaton `{name}` clashes with the generated type `{name}`\n\
                     help: rename it; `Param`, `Goal` and `Valuation` are taken"
                );
                faults.error(*site, message);
            } else if let Some(entry) = entry(&automaton.declared, &mut seen, faults) {
                let mut seen = HashSet::new();
                let locations = automaton.locations.iter();
                let locations =
                    locations.filter_map(|at| self::entry(&at.declared, &mut seen, faults));
                interface.automata.push((entry, locations.collect()));
            }
        }
        seen.clear();
        for (declaration, shape) in model.declarations.iter().zip(shapes) {
            if let Item::Param(..) = declaration.item
                && let Some(entry) = entry(&declaration.declared, &mut seen, faults)
            {
                // Without a size, the longest array lets any index in the user's code compile.
                let shape = shape.clone().unwrap_or_else(|| stub_shape(entry.arity));
                interface.params.push((entry, shape));
            }
        }
        seen.clear();
        let goals = model.goals.iter().filter_map(|(goal, _)| entry(goal, &mut seen, faults));
        interface.goals = goals.collect();
        seen.clear();
        let actions = model
            .declarations
            .iter()
            .filter(|it| matches!(it.item, Item::Action(_)))
            .map(|it| &it.declared);
        // An action may have a name that Rust forbids, and is then no variant.
        let actions = actions.filter(|it| !FORBIDDEN.contains(&it.ident.name.as_str()));
        interface.actions = actions.filter_map(|action| entry(action, &mut seen, faults)).collect();
        let lacks_one = model.declarations.iter().any(|it| matches!(it.item, Item::Param(_, None)));
        interface.is_known =
            !faults.has_errors() || model.automata.iter().all(|it| !it.locations.is_empty());
        interface.has_settings = !lacks_one && !interface.params.is_empty();
        interface
    }

    /// The interface of a model that declares nothing.
    pub fn empty(mut header: Header, faults: &mut Faults) -> Interface {
        let Ident { name, site } = &mut header.ident;
        let mut module = snake_case(name);
        if FORBIDDEN.contains(&module.as_str()) {
            faults.error(
                *site,
                format!("Rust allows no module called `{module}`\nhelp: rename the model"),
            );
            module.push_str("_model");
            if FORBIDDEN.contains(&name.as_str()) {
                *name = format!("{name}Model").into();
            }
        } else if module == name.as_str() {
            let message = format!(
                "the model `{name}` clashes with its generated module `{module}`\n\
                 help: start its name with a capital letter"
            );
            faults.error(*site, message);
            module.push_str("_model");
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

fn stub_shape(arity: usize) -> Shape {
    (0..arity).map(|dimension| 0..if dimension < 2 { 100 } else { 2 }).collect()
}

/// The entry for a declaration, unless it repeats one, which the check reports.
fn entry(declared: &Declared, seen: &mut HashSet<Name>, faults: &mut Faults) -> Option<Entry> {
    let Declared { docs, ident, dimensions } = declared;
    let name = ident.name.clone();
    if FORBIDDEN.contains(&name.as_str()) {
        faults.error(ident.site, format!("Rust allows no item called `{name}`\nhelp: rename it"));
        return None;
    }
    let entry = Entry { docs: docs.clone(), ident: ident.clone(), name, arity: dimensions.len() };
    seen.insert(entry.name.clone()).then_some(entry)
}

/// `LevelCrossing` gives `level_crossing`, `CSMAModel` gives `csma_model`.
fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (position, letter) in letters.iter().enumerate() {
        if letter.is_uppercase() && position > 0 {
            let before = letters[position - 1];
            let opens_word = letters.get(position + 1).is_some_and(|next| next.is_lowercase());
            if before != '_' && (!before.is_uppercase() || opens_word) {
                snake.push('_');
            }
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

#[cfg(test)]
mod tests {
    #[test]
    fn modules_are_named_in_snake_case() {
        let names = ["Crossing", "JobShop", "CSMAModel", "BRP", "Fischer2", "Two2Go", "My_Model"];
        assert_eq!(
            names.map(super::snake_case),
            ["crossing", "job_shop", "csma_model", "brp", "fischer2", "two2_go", "my_model"]
        );
    }
}
