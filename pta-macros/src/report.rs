//! Errors and warnings, handed to the compiler.

use proc_macro2::{Ident, Span, TokenStream};
use pta_model::draft::{Diagnostic, DiagnosticKind, Faults};
use quote::{quote, quote_spanned};

use crate::tokens::Tokens;

/// Code that makes the compiler show the errors or, if there are none, the warnings.
pub fn report(faults: Faults, tokens: &Tokens) -> TokenStream {
    let shown = |found: &Diagnostic| match found.lint() {
        Some(lint) if lint.is_for_files() => TokenStream::new(),
        Some(lint) => {
            let name = lint.name();
            let help = found.help.as_deref().unwrap_or("correct it");
            let note =
                format!("{}\nhelp: {help}; or write `#[allow({name})]` before it", found.message);
            warning(name, &note, tokens.span(found.site))
        }
        None => errors(found, tokens),
    };
    faults.into_diagnostics().iter().map(shown).collect()
}

/// A macro's error has one span. The places that break a class each get an error of their own;
/// for the rest, a line number will do.
fn errors(diagnostic: &Diagnostic, tokens: &Tokens) -> TokenStream {
    let mut message = diagnostic.message.clone();
    let mut others = TokenStream::new();
    for (site, label) in &diagnostic.related {
        if diagnostic.kind == DiagnosticKind::Class {
            others.extend(error(tokens.spans(*site), label));
        } else {
            message += &format!("\nnote: line {}: {label}", tokens.span(*site).start().line);
        }
    }
    message.extend(diagnostic.help.iter().map(|help| format!("\nhelp: {help}")));
    let first = error(tokens.spans(diagnostic.site), &message);
    quote!(#first #others)
}

/// The compiler underlines from the first to the last token of the call.
fn error((first, last): (Span, Span), message: &str) -> TokenStream {
    let mut call = quote_spanned!(first=> compile_error!);
    call.extend(quote_spanned!(last=> { #message }));
    call
}

/// On stable Rust, the one warning whose text a macro can choose is that of a deprecation.
pub fn warning(name: &str, note: &str, span: Span) -> TokenStream {
    let (declared, used) = (Ident::new(name, Span::call_site()), Ident::new(name, span));
    quote! {
        #[allow(non_upper_case_globals)]
        const _: () = {
            #[deprecated(note = #note)]
            const #declared: () = ();
            #used
        };
    }
}
