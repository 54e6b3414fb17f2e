//! The structs with a field for each parameter.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::{Generator, Items, derives, documented, local};

impl Generator<'_> {
    pub(super) fn valuation(&self, items: &mut Items) {
        let Generator { pta, model, module, visibility, .. } = self;
        // The point stays out of the module, where an automaton may have any name.
        let [valuation, point] = ["Valuation", "__Point"]
            .map(|name| Ident::new(name, Span::call_site().located_at(model.span())));
        let [rationals, values] =
            [quote!(#pta::Rational), quote!(#pta::Value)].map(|number| self.fields(&number));
        let derives = derives();
        items.definitions.extend(quote! {
            /// A value for each of the model's parameters.
            #derives
            #visibility struct #valuation { #rationals }
        });

        let (valuation, point) = (quote!(#module::#valuation), quote!(#point));
        let conversions = [&valuation, &point].map(|ty| self.conversions(ty));
        let names = self.field_names();
        let private = quote!(#pta::__private);
        let [instance, rest, by_name] = ["model", "values", "by_name"].map(local);
        let filled = |ty| {
            quote! {
                let #instance = #model::new();
                let #rest = &mut #private::values(&#instance, &#by_name);
                #ty { #(#names: #private::Field::take(#rest)),* }
            }
        };
        let [filled_valuation, filled_point] = [&valuation, &point].map(filled);
        items.implementations.extend(quote! {
            /// A value for each of the model's parameters, to compare with numbers.
            #derives
            pub struct #point { #values }

            impl #pta::Vocabulary for #model {
                type Valuation = #valuation;
                type Point = #point;

                fn valuation(#by_name: #pta::Valuation) -> #valuation {
                    #filled_valuation
                }

                fn point(#by_name: #pta::Valuation) -> #point {
                    #filled_point
                }
            }

            impl ::core::default::Default for #valuation {
                fn default() -> Self {
                    Self { #(#names: #private::Field::take(&mut ::core::iter::empty())),* }
                }
            }

            #(#conversions)*
        });
    }

    fn field_names(&self) -> Vec<Ident> {
        self.interface.params.iter().map(|(param, _)| self.ident(&param.ident)).collect()
    }

    /// A `number` for each parameter, and an array of them for a family.
    fn fields(&self, number: &TokenStream) -> TokenStream {
        let params = self.interface.params.iter().zip(self.field_names());
        let fields = params.map(|((entry, lengths), name)| {
            let docs = documented(&entry.docs, || format!("The value of `{}`.", entry.name));
            let ty = lengths
                .iter()
                .rev()
                .fold(number.clone(), |inner, length| quote!([#inner; #length]));
            quote!(#docs pub #name: #ty)
        });
        quote!(#(#fields),*)
    }

    /// From one of the structs to a `pta::Valuation`, and to text.
    fn conversions(&self, ty: &TokenStream) -> TokenStream {
        let (Generator { pta, model, .. }, names) = (self, self.field_names());
        let [point, formatter] = ["point", "formatter"].map(local);
        quote! {
            impl ::core::convert::From<&#ty> for #pta::Valuation {
                fn from(#point: &#ty) -> Self {
                    #pta::__private::valuation(&#model::new(), &[#(&#point.#names),*])
                }
            }

            impl ::core::convert::From<#ty> for #pta::Valuation {
                fn from(#point: #ty) -> Self {
                    ::core::convert::From::from(&#point)
                }
            }

            impl ::core::fmt::Display for #ty {
                fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    let #point: #pta::Valuation = ::core::convert::From::from(self);
                    ::core::fmt::Display::fmt(&#point, #formatter)
                }
            }
        }
    }
}
