//! The macros of the `pta` crate. Depend on that crate, not on this one.
//!
//! A model passes through `tokens`, `parse` (giving `syntax`), `expand`, the check of `pta-model`
//! and `generate`; `compile` joins them. Each stage adds to `faults` and carries on.

mod compile;
mod expand;
mod faults;
mod generate;
mod include;
mod interface;
mod manual;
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

/// The text of a page of `pta`'s manual, for rustdoc.
#[proc_macro]
pub fn page(name: TokenStream) -> TokenStream {
    let root = std::path::PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let name = name.to_string();
    match manual::page(&root.join("docs"), &name) {
        Ok(page) => quote::quote!(#page).into(),
        Err(error) => {
            let message = format!("cannot read the page `{name}`: {error}");
            quote::quote!(::core::compile_error!(#message)).into()
        }
    }
}
