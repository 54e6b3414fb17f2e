//! `pta!`: the typed models of a block.

use proc_macro2::TokenStream;
use pta_model::draft::Faults;
use pta_model::formats::pta::compile;
use pta_model::syntax::Model;

use crate::generate::{self, Embedded};
use crate::interface::Interface;
use crate::report::report;
use crate::tokens::Tokens;

pub fn models(input: TokenStream) -> TokenStream {
    let (pta, tokens) = Tokens::after_crate(input);
    let items = |(model, mut faults): (Option<Model>, Faults)| {
        let Some(model) = model else { return report(faults, &tokens) };
        let compiled = compile(&model, &mut faults);
        let interface =
            Interface::new(&model, &compiled.expanded.draft, &tokens, faults.has_errors());
        let embedded = compiled.checked.map_or_else(Embedded::stub, |(network, classes)| {
            let given = compiled.expanded.given;
            Embedded {
                open: (!given.is_empty()).then_some((compiled.expanded.draft, given)),
                ..Embedded::new(network, &classes)
            }
        });
        generate::model(&pta, &tokens, &interface, &embedded, &report(faults, &tokens))
    };
    tokens.parse(|parser| parser.models()).into_iter().map(items).collect()
}
