//! The struct with a field for each parameter.

use proc_macro2::{Ident, Span};
use quote::quote;

use super::{Generator, Items, derives, documented, local};

impl Generator<'_> {
    pub(super) fn valuation(&self, items: &mut Items) {
        let Generator { interface, pta, model, module, visibility, .. } = self;
        let valuation = Ident::new("Valuation", Span::call_site().located_at(model.span()));
        let names: Vec<_> = interface.params.iter().map(|(it, _)| self.ident(&it.ident)).collect();
        let fields = interface.params.iter().zip(&names).map(|((entry, shape), name)| {
            let docs = documented(&entry.docs, || format!("The value of `{}`.", entry.name));
            let lengths = shape.iter().rev().map(ExactSizeIterator::len);
            let ty =
                lengths.fold(quote!(#pta::Rational), |inner, length| quote!([#inner; #length]));
            quote!(#docs pub #name: #ty)
        });
        let derives = derives();
        items.definitions.extend(quote! {
            /// A value for each of the model's parameters.
            #derives
            #visibility struct #valuation { #(#fields),* }
        });

        let [instance, values, point, formatter] =
            ["model", "values", "point", "formatter"].map(local);
        let (valuation, private) = (quote!(#module::#valuation), quote!(#pta::__private));
        items.implementations.extend(quote! {
            impl #pta::Vocabulary for #model {
                type Valuation = #valuation;

                fn valuation(#point: #pta::Valuation) -> #valuation {
                    let #instance = #model::new();
                    let #values = &mut #private::values(&#instance, &#point);
                    #valuation { #(#names: #private::Field::take(#values)),* }
                }
            }

            impl ::core::default::Default for #valuation {
                fn default() -> Self {
                    Self { #(#names: #private::Field::take(&mut ::core::iter::empty())),* }
                }
            }

            impl ::core::convert::From<&#valuation> for #pta::Valuation {
                fn from(#point: &#valuation) -> Self {
                    #private::valuation(&#model::new(), &[#(&#point.#names),*])
                }
            }

            impl ::core::convert::From<#valuation> for #pta::Valuation {
                fn from(#point: #valuation) -> Self {
                    ::core::convert::From::from(&#point)
                }
            }

            impl ::core::fmt::Display for #valuation {
                fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    let #point: #pta::Valuation = ::core::convert::From::from(self);
                    ::core::fmt::Display::fmt(&#point, #formatter)
                }
            }
        });
    }
}
