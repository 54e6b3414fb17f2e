//! The names that a model gives to Rust, and the clashes among them. A file is held to the same
//! rules, so that a model that has been tried there compiles.

use crate::draft::{Draft, Faults, Ident, Item};

/// The types that every model's module holds.
pub const GENERATED: [&str; 3] = ["Param", "Goal", "Valuation"];

/// The words that Rust allows as no name, not even with `r#`.
pub const FORBIDDEN: [&str; 5] = ["_", "crate", "self", "Self", "super"];

pub(super) fn refuse_clashes(draft: &Draft, faults: &mut Faults) {
    refuse_model_name(&draft.name, faults);
    let params =
        draft.declarations.iter().filter(|declared| matches!(declared.item, Item::Param(..)));
    let mut items: Vec<_> = params
        .map(|param| &param.ident)
        .chain(draft.goals.iter().map(|goal| &goal.ident))
        .collect();
    for automaton in &draft.automata {
        let Ident { name, site } = &automaton.ident;
        if GENERATED.contains(&name.as_str()) {
            let message =
                format!("the automaton `{name}` clashes with the generated type `{name}`");
            faults.error_with_help(
                *site,
                message,
                "rename it; `Param`, `Goal` and `Valuation` are taken",
            );
        }
        items.push(&automaton.ident);
        items.extend(draft.body_of(automaton).locations.iter().map(|location| &location.ident));
    }
    for Ident { name, site } in
        items.into_iter().filter(|ident| FORBIDDEN.contains(&ident.name.as_str()))
    {
        faults.error_with_help(*site, format!("Rust allows no item called `{name}`"), "rename it");
    }
}

/// Reports a model whose module Rust cannot have.
pub fn refuse_model_name(Ident { name, site }: &Ident, faults: &mut Faults) {
    let module = snake_case(name);
    if FORBIDDEN.contains(&module.as_str()) {
        faults.error_with_help(
            *site,
            format!("Rust allows no module called `{module}`"),
            "rename the model",
        );
    } else if module == name.as_str() {
        let message = format!("the model `{name}` clashes with its generated module `{module}`");
        faults.error_with_help(*site, message, "start its name with a capital letter");
    }
}

/// The name of a model's module: `LevelCrossing` gives `level_crossing`, `CSMAModel` gives
/// `csma_model`.
pub fn snake_case(name: &str) -> String {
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
