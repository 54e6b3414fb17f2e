//! From a model's interface and its checked network to Rust.
//!
//! The module holds only type definitions. Every `impl` stands beside it, because inside a
//! function a module has no path to the model's struct.

mod names;
mod valuation;

use proc_macro2::{Literal, Span, TokenStream};
use pta_model::analysis::{Classes, Role};
use pta_model::draft::{Draft, Ident, Site};
use pta_model::network::{Name, Network};
use quote::{ToTokens, quote, quote_spanned};

use crate::interface::Interface;
use crate::tokens::Tokens;

/// What the generated code holds of a checked model.
pub struct Embedded {
    pub network: Network,
    pub is_lu: bool,
    pub is_one_clock: bool,
    pub lower: Vec<Name>,
    pub upper: Vec<Name>,
    /// If it has values from Rust: the draft to check again with them, and where they stand.
    pub open: Option<(Draft, Vec<Site>)>,
}

impl Embedded {
    pub fn new(network: Network, classes: &Classes) -> Embedded {
        let names =
            |role| classes.params(role).map(|param| network.params[param].clone()).collect();
        let (lower, upper) = (names(Role::Lower), names(Role::Upper));
        Embedded {
            network,
            is_lu: classes.is_lower_upper(),
            is_one_clock: classes.is_one_clock(),
            lower,
            upper,
            open: None,
        }
    }

    /// The stand-in for a faulty model. It is in every class, so that any use of it compiles.
    pub fn stub() -> Embedded {
        let (network, lower, upper) = Default::default();
        Embedded { network, is_lu: true, is_one_clock: true, lower, upper, open: None }
    }
}

/// Definitions for the model's module, and implementations for beside it.
#[derive(Default)]
struct Items {
    definitions: TokenStream,
    implementations: TokenStream,
}

struct Generator<'a> {
    interface: &'a Interface,
    tokens: &'a Tokens,
    /// The path of the `pta` crate.
    pta: &'a TokenStream,
    model: proc_macro2::Ident,
    module: proc_macro2::Ident,
    /// Makes an item in the module exactly as visible as the model.
    visibility: TokenStream,
}

/// The items of one model. `reports` raises its errors or warnings.
pub fn model(
    pta: &TokenStream,
    tokens: &Tokens,
    interface: &Interface,
    embedded: &Embedded,
    reports: &TokenStream,
) -> TokenStream {
    let header = &interface.header;
    let span = tokens.span(header.ident.site);
    let (outer, visibility) = visibilities(tokens.trees(&header.visibility));
    let model = proc_macro2::Ident::new_raw(&header.ident.name, span);
    let module = proc_macro2::Ident::new_raw(&interface.module, span);
    let generator = Generator { interface, tokens, pta, model, module, visibility };
    let Generator { model, module, .. } = &generator;

    let mut items = Items::default();
    generator.enums(&mut items);
    generator.param_names(&embedded.network, &mut items);
    generator.valuation(&mut items);
    let Items { definitions, implementations } = items;
    let methods = generator.methods(embedded);
    // The compiler misses no name in a module that holds an error.
    let (definitions, reports) =
        if interface.is_known { (&definitions, Some(reports)) } else { (reports, None) };

    let name = &header.ident.name;
    let docs = documented(&tokens.trees(&header.docs), || format!("The model `{name}`."));
    let module_docs = format!("The locations, parameters and goals of the model `{name}`.");
    let [cfgs, attributes] = [&header.cfgs, &header.attributes].map(|sites| tokens.trees(sites));
    let derives = derives();
    // The user's names keep their spans, so lints would blame the user for this code.
    let common = quote! {
        #cfgs
        #[allow(dead_code, nonstandard_style, unreachable_pub, unnameable_types)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
    };
    quote! {
        #docs #common #derives #attributes
        #[derive(::core::marker::Copy, ::core::default::Default)]
        #outer struct #model {}

        #[doc = #module_docs] #common
        #outer mod #module { #definitions }

        #common
        const _: () = { #reports #methods #implementations };
    }
}

impl Generator<'_> {
    fn methods(&self, embedded: &Embedded) -> TokenStream {
        let Generator { pta, model, module, .. } = self;
        let Embedded { network, is_lu, is_one_clock, lower, upper, open } = embedded;
        let bytes = Literal::byte_string(&network.pack());
        let [lower, upper] = [lower, upper].map(|names| self.param_values(network, names));
        let get =
            open.as_ref().map_or(quote!(get()), |(draft, given)| self.completion(draft, given));
        let settings = self.interface.has_settings.then(|| {
            quote! {
                /// The settings of the parameters.
                #[must_use]
                pub fn settings(&self) -> #module::Valuation {
                    <Self as #pta::Vocabulary>::valuation(#pta::Model::settings(self))
                }
            }
        });
        let lu = is_lu.then(|| quote!(impl #pta::LU for #model {}));
        let one_clock = is_one_clock.then(|| quote!(impl #pta::OneClock for #model {}));
        quote! {
            impl #model {
                /// The parameters that only ever bound clocks from below.
                pub const LOWER: &'static [#module::Param] = &[#(#lower),*];
                /// The parameters that only ever bound clocks from above.
                pub const UPPER: &'static [#module::Param] = &[#(#upper),*];
                /// Whether the model is in the class `LU`.
                pub const IS_LU: ::core::primitive::bool = #is_lu;
                /// Whether the model is in the class `OneClock`.
                pub const IS_ONE_CLOCK: ::core::primitive::bool = #is_one_clock;

                /// The model. It was checked at compile time, and making one costs nothing.
                #[must_use]
                pub const fn new() -> Self {
                    Self {}
                }

                #settings

            }

            impl ::core::ops::Deref for #model {
                type Target = #pta::Model<Self>;

                fn deref(&self) -> &#pta::Model<Self> {
                    static __MODEL: #pta::__private::Embedded<#model> =
                        #pta::__private::Embedded::new(#bytes);
                    __MODEL.#get
                }
            }

            impl #pta::TypedModel for #model {}
            #lu
            #one_clock
        }
    }

    /// The call that makes the model from its draft and the values from Rust.
    fn completion(&self, draft: &Draft, given: &[Site]) -> TokenStream {
        let pta = self.pta;
        let bytes = Literal::byte_string(&draft.pack());
        let value = |site: &Site| {
            let (expr, span) = (self.tokens.rust_value(*site).ok(), self.tokens.span(*site));
            let value = match draft.unit.map(|unit| unit.name()) {
                Some(unit) => quote_spanned!(span=> #pta::__private::Timed::timed(#expr, #unit)),
                None => quote_spanned!(span=> #pta::__private::Plain::plain(#expr)),
            };
            let Site { start, end } = site;
            quote!(([#start, #end], #value))
        };
        let values = given.iter().map(value);
        quote!(get_with(#bytes, || ::std::vec![#(#values),*]))
    }

    /// A name with the span of its declaration. Being raw, it may be any of Rust's keywords.
    fn ident(&self, ident: &Ident) -> proc_macro2::Ident {
        proc_macro2::Ident::new_raw(&ident.name, self.tokens.span(ident.site))
    }
}

/// The user's doc comments, or else a line of ours.
fn documented(docs: &TokenStream, fallback: impl FnOnce() -> String) -> TokenStream {
    if docs.is_empty() {
        let text = fallback();
        return quote!(#[doc = #text]);
    }
    docs.clone()
}

/// What every generated type derives.
fn derives() -> TokenStream {
    let others = derives_but_debug();
    quote!(#others #[derive(::core::fmt::Debug)])
}

fn derives_but_debug() -> TokenStream {
    quote! {
        #[derive(::core::clone::Clone, ::core::hash::Hash)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq)]
    }
}

/// A visibility as written beside the module, and the same reach from inside it.
fn visibilities(written: TokenStream) -> (TokenStream, TokenStream) {
    let path = match syn::parse2(written) {
        Ok(syn::Visibility::Inherited) => return (quote!(), quote!(pub(super))),
        Ok(syn::Visibility::Restricted(within)) => within.path.into_token_stream(),
        Ok(_) | Err(_) => return (quote!(pub), quote!(pub)),
    };
    let mut segments = path.clone().into_iter();
    let inner = match segments.next().map(|first| first.to_string()).as_deref() {
        Some("self") => quote!(super #(#segments)*),
        Some("super") => quote!(super::#path),
        _ => path.clone(),
    };
    (quote!(pub(in #path)), quote!(pub(in #inner)))
}

/// A local name that nothing of the user's can capture or hide.
fn local(name: &str) -> proc_macro2::Ident {
    proc_macro2::Ident::new(&format!("__{name}"), Span::mixed_site())
}
