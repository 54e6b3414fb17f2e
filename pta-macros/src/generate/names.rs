//! The enums of locations, parameters, goals and actions.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use pta_model::network::{Name, Namespace, Network};
use quote::quote;

use super::{Generator, Items, derives, derives_but_debug, documented, local};
use crate::interface::Entry;

/// An enum whose variants name things of the model.
struct Names<'a> {
    ident: Ident,
    docs: TokenStream,
    /// The automaton whose locations these are. Its indices come first in each variant.
    owner: Option<&'a Entry>,
    variants: Vec<&'a Entry>,
    noun: &'static str,
}

impl Generator<'_> {
    pub(super) fn enums(&self, items: &mut Items) {
        let Generator { interface, model, module, pta, .. } = self;
        for (automaton, locations) in &interface.automata {
            let fallback = || format!("The locations of the automaton `{}`.", automaton.name);
            let names = Names {
                ident: self.ident(&automaton.ident),
                docs: documented(&automaton.docs, fallback),
                owner: Some(automaton),
                variants: locations.iter().collect(),
                noun: "location",
            };
            self.define(&names, items);
            self.target(&names, items);
        }
        let global = |name: &str, noun, variants| Names {
            ident: Ident::new(name, Span::call_site().located_at(model.span())),
            docs: documented(&TokenStream::new(), || format!("The model's {noun}s.")),
            owner: None,
            variants,
            noun,
        };
        let goals = global("Goal", "goal", interface.goals.iter().collect());
        self.define(&goals, items);
        self.target(&goals, items);
        let params = interface.params.iter().map(|(param, _)| param);
        self.define(&global("Param", "parameter", params.collect()), items);
        // An automaton may have this name, and keeps it.
        if !interface.actions.is_empty()
            && interface.automata.iter().all(|(automaton, _)| automaton.ident.name != "Action")
        {
            self.define(&global("Action", "action", interface.actions.iter().collect()), items);
            items
                .implementations
                .extend(quote!(impl #pta::IntoAction<#model> for #module::Action {}));
        }
    }

    /// Makes `Param` usable wherever a parameter is named.
    pub(super) fn param_names(&self, network: &Network, items: &mut Items) {
        let Generator { pta, model, module, .. } = self;
        let values = self.param_values(network, &network.params);
        let names = network.params.iter().map(Name::as_str);
        items.implementations.extend(quote! {
            impl #pta::IntoParam<#model> for #module::Param {}

            impl #pta::IntoTerm<#model> for #module::Param {
                fn into_term(self) -> #pta::__private::Amount {
                    #pta::__private::Amount::Text(::std::string::ToString::to_string(&self))
                }
            }


            /// The parameter's name. Like an array, this panics at an index that is out of range.
            impl ::core::convert::AsRef<::core::primitive::str> for #module::Param {
                fn as_ref(&self) -> &::core::primitive::str {
                    match *self {
                        #(#values => #names,)*
                        _ => ::core::panic!("the model has no parameter `{}`", self),
                    }
                }
            }
        });
    }

    /// The enum, which displays as the model's own syntax names it.
    fn define(&self, names: &Names, items: &mut Items) {
        let Generator { module, visibility, .. } = self;
        let Names { ident, docs, owner, noun, .. } = names;
        let leading = owner.map_or(0, |owner| owner.arity);
        let prefix = owner.map_or(String::new(), |owner| format!("{}::", template(owner)));
        let (formatter, table_name) = (local("formatter"), local("texts"));
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        for entry in &names.variants {
            let variant = self.ident(&entry.ident);
            let docs = documented(&entry.docs, || format!("The {noun} `{}`.", entry.name));
            let text = prefix.clone() + &template(entry);
            let indices: Vec<_> =
                (0..leading + entry.arity).map(|at| local(&format!("index{at}"))).collect();
            if indices.is_empty() {
                variants.push(quote!(#docs #variant));
                arms.push(quote!(Self::#variant => #formatter.write_str(#text)));
            } else {
                let types = indices.iter().map(|_| quote!(::core::primitive::usize));
                variants.push(quote!(#docs #variant(#(#types),*)));
                arms.push(quote! {
                    Self::#variant(#(#indices),*) => ::core::write!(#formatter, #text, #(#indices),*)
                });
            }
        }
        // The compiler's memory grows with the square of a `match`, and a model may have tens of
        // thousands of locations. So plain variants find their text in a table.
        let entries = names.variants.iter();
        let is_plain =
            leading == 0 && entries.len() > 0 && entries.clone().all(|entry| entry.arity == 0);
        let table = |texts: Vec<String>| {
            quote! {
                let #table_name: &[&::core::primitive::str] = const { &[#(#texts),*] };
                #formatter.write_str(#table_name[*self as ::core::primitive::usize])
            }
        };
        let display = if is_plain {
            table(entries.clone().map(|entry| prefix.clone() + &entry.name).collect())
        } else {
            quote!(match *self { #(#arms),* })
        };
        let debug =
            is_plain.then(|| table(entries.map(|entry| entry.ident.name.to_string()).collect()));
        let derives = if is_plain { derives_but_debug() } else { derives() };
        items.definitions.extend(quote! {
            #docs #derives
            #[derive(::core::marker::Copy, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
            #visibility enum #ident { #(#variants),* }
        });
        let formats = [(quote!(Display), Some(display)), (quote!(Debug), debug)];
        items.implementations.extend(formats.into_iter().filter_map(|(format, body)| {
            let body = body?;
            Some(quote! {
                impl ::core::fmt::#format for #module::#ident {
                    fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        #body
                    }
                }
            })
        }));
    }

    /// Makes an enum usable as a target, alone and with `&`, `|` and `!`.
    fn target(&self, Names { ident, .. }: &Names, items: &mut Items) {
        let Generator { pta, model, module, .. } = self;
        let target = quote!(#pta::Target<#model>);
        let other = local("other");
        let binary = |operator: TokenStream, method: TokenStream| {
            quote! {
                impl<__T: #pta::IntoTarget<#model>> ::core::ops::#operator<__T> for #module::#ident {
                    type Output = #target;

                    fn #method(self, #other: __T) -> #target {
                        ::core::ops::#operator::#method(#pta::Target::new(self), #other)
                    }
                }
            }
        };
        let and = binary(quote!(BitAnd), quote!(bitand));
        let or = binary(quote!(BitOr), quote!(bitor));
        items.implementations.extend(quote! {
            impl #pta::IntoTarget<#model> for #module::#ident {
                fn into_target(self) -> #target {
                    #pta::__private::named(&self)
                }
            }

            #and
            #or

            impl ::core::ops::Not for #module::#ident {
                type Output = #target;

                fn not(self) -> #target {
                    !#pta::Target::new(self)
                }
            }
        });
    }

    /// The values of `Param` for the names of a network's parameters.
    pub(super) fn param_values(&self, network: &Network, names: &[Name]) -> Vec<TokenStream> {
        let module = &self.module;
        let entries: HashMap<&str, &Entry> =
            self.interface.params.iter().map(|(entry, _)| (entry.name.as_str(), entry)).collect();
        let families =
            network.families.iter().filter(|family| family.namespace == Namespace::Value);
        let members: HashMap<_, _> = families
            .filter(|family| entries.contains_key(family.name.as_str()))
            .flat_map(|family| {
                family.members.iter().map(move |indices| {
                    (network.language.member_names.of(&family.name, indices), (family, indices))
                })
            })
            .collect();
        let value = |name: &Name| {
            if let Some(entry) = entries.get(name.as_str()) {
                let variant = self.ident(&entry.ident);
                return Some(quote!(#module::Param::#variant));
            }
            let (family, indices) = members.get(name)?;
            let variant = self.ident(&entries[family.name.as_str()].ident);
            let indices = indices.iter().copied().map(Literal::i64_unsuffixed);
            Some(quote!(#module::Param::#variant(#(#indices),*)))
        };
        names.iter().filter_map(value).collect()
    }
}

/// The format string for a name and its indices.
fn template(entry: &Entry) -> String {
    format!("{}{}", entry.name, "[{}]".repeat(entry.arity))
}
