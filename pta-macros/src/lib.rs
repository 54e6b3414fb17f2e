//! The macros of the `pta` crate. Depend on that crate, not on this one.
//!
//! `tokens` hands a macro's input to the parser of `pta-model`, which also expands and checks it.
//! Then `generate` writes the model's items, and `report` its errors and warnings.

mod generate;
mod include;
mod interface;
mod manual;
mod models;
mod report;
mod tokens;

#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// The work of `pta::pta!`, which passes the path of its crate as the first token.
#[proc_macro]
pub fn models(input: TokenStream) -> TokenStream {
    models::models(input.into()).into()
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
