//! The macros of the `pta` crate. Depend on that crate, not on this one.
//!
//! A model passes through `tokens`, `parse` (giving `syntax`), `expand`, the check of `pta-core`
//! and `generate`; `compile` joins them. Each stage adds to `faults` and carries on.

mod compile;
mod expand;
mod faults;
mod generate;
mod include;
mod interface;
mod parse;
mod syntax;
mod tokens;

#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// The work of `pta::pta!`, which passes the path of its crate as the first token.
#[proc_macro]
pub fn models(input: TokenStream) -> TokenStream {
    compile::models(input.into()).into()
}

/// The work of `pta::include_imi!`, which passes the path of its crate as the first token.
#[proc_macro]
pub fn included(input: TokenStream) -> TokenStream {
    include::model(input.into()).into()
}
