//! The way of a `pta!` block through the stages.

use proc_macro2::TokenStream;
use pta_model::analysis::Role;
use pta_model::draft::{Diagnostic, Draft};
use pta_model::network::Network;
use pta_model::{analysis, check};

use crate::faults::Faults;
use crate::generate::{self, Compiled};
use crate::interface::Interface;
use crate::syntax::{Class, Model};
use crate::tokens::Tokens;
use crate::{expand, parse};

/// The most reasons that are shown against one claim. Finding the site of each costs a check.
const MAX_REFUTATIONS: usize = 20;

/// Splits a macro's input into the path of the `pta` crate and the user's tokens.
pub fn split(input: TokenStream) -> (TokenStream, Tokens) {
    let mut trees = input.into_iter();
    (trees.next().into_iter().collect(), Tokens::new(trees))
}

pub fn models(input: TokenStream) -> TokenStream {
    let (pta, tokens) = split(input);
    let compile = |(model, mut faults): (Option<Model>, Faults)| {
        let Some(model) = model else { return faults.emit(&tokens) };
        let (interface, compiled) = check(&model, &mut faults);
        generate::model(&pta, &tokens, &interface, &compiled, &faults.emit(&tokens))
    };
    parse::models(&tokens).into_iter().map(compile).collect()
}

pub fn check(model: &Model, faults: &mut Faults) -> (Interface, Compiled) {
    let expand::Expanded { draft, shapes, given } = expand::model(model, faults);
    let interface = Interface::new(model, &shapes, faults);
    let compiled = draft.and_then(|draft| {
        let checked = check::check(&draft);
        faults.checked(checked.diagnostics);
        let network = checked.network.filter(|_| !faults.has_errors())?;
        // What stands in for the values from Rust proves nothing.
        if given.is_empty() {
            faults.checked(analysis::contradictions(&draft, &network));
        }
        let (mut compiled, refuted) = classify(network, &draft, &model.header.claims);
        compiled.open = (!given.is_empty()).then_some((draft, given));
        refuted.into_iter().for_each(|diagnostic| faults.diagnostic(diagnostic));
        Some(compiled)
    });
    faults.allow(&model.allowances);
    if compiled.is_none() && !faults.has_errors() {
        faults.error(model.header.ident.site, "this model has a fault that could not be located");
    }
    (interface, compiled.filter(|_| !faults.has_errors()).unwrap_or_else(Compiled::stub))
}

/// Finds a network's classes, and the errors for the claims that are false.
pub fn classify(network: Network, draft: &Draft, claims: &[Class]) -> (Compiled, Vec<Diagnostic>) {
    let classes = analysis::classes(&network);
    let mut refutations = Vec::new();
    for (class, name, violations) in [
        (Class::Lu, "LU", &classes.not_lower_upper),
        (Class::OneClock, "OneClock", &classes.not_one_clock),
    ] {
        let violations = violations.iter().filter(|_| claims.contains(&class));
        refutations.extend(violations.take(MAX_REFUTATIONS).map(|violation| {
            let mut error = violation.diagnostic(draft, &network);
            let claim = format!("`{}` is not `{name}`", network.name);
            for (_, label) in &mut error.related {
                *label = format!("{claim}: {label}");
            }
            error.message = format!("{claim}: {}", error.message);
            error.with_help(format!("{}; or drop the claim `{name}`", violation.help))
        }));
    }
    let names = |role| classes.params(role).map(|param| network.params[param].clone()).collect();
    let (lower, upper) = (names(Role::Lower), names(Role::Upper));
    let (is_lu, is_one_clock) = (classes.is_lower_upper(), classes.is_one_clock());
    (Compiled { network, is_lu, is_one_clock, lower, upper, open: None }, refutations)
}
