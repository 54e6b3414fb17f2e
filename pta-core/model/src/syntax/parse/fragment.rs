//! Parts of a model that stand alone as text: a target, or what a builder is given.
//!
//! Each text starts at byte `origin` of a longer one, and sites count the bytes of that.

use super::cursor::{Parsed, Parser};
use crate::draft::{Declaration, Diagnostic, Path, Statement, Term, Type};
use crate::syntax::lex::{lex, site_of};

/// The deepest that brackets and signs may nest in such a text.
pub const MAX_FRAGMENT_NESTING: usize = 100;

/// Reads a guard, a target or a number. Sites count the bytes of `text`.
pub fn parse_term(text: &str) -> Result<Term, Diagnostic> {
    parse_term_at(text, 0)
}

/// Reads a guard, a target or a number.
pub fn parse_term_at(text: &str, origin: usize) -> Result<Term, Diagnostic> {
    whole(text, origin, "an operator", |parser| parser.condition())
}

/// Reads one name, such as `x`, `x[0]` or `Node::x`.
pub fn parse_name(text: &str, origin: usize) -> Result<Path, Diagnostic> {
    whole(text, origin, "the end of the name", |parser| parser.qualified_path("a name"))
}

/// Reads statements such as `x = 0; n += 1`.
pub fn parse_updates_at(text: &str, origin: usize) -> Result<Vec<Statement>, Diagnostic> {
    whole(text, origin, "an operator or `;`", |parser| Ok(parser.block_inside()))
}

/// Reads a function such as `fn next(i: int) -> int { i + 1 }`.
pub fn parse_function_at(text: &str, origin: usize) -> Result<Declaration, Diagnostic> {
    whole(text, origin, "the end of the function", |parser| {
        parser.expect("fn")?;
        parser.function()
    })
}

/// Reads a range such as `0..N`, or the name of a type.
pub fn parse_type_at(text: &str, origin: usize) -> Result<Type, Diagnostic> {
    whole(text, origin, "the end of the type", |parser| parser.item_type())
}

/// What `read` makes of all of a text, or the first error. `continuation` is what may follow that.
fn whole<T>(
    text: &str,
    origin: usize,
    continuation: &str,
    read: impl FnOnce(&mut Parser<'_>) -> Parsed<T>,
) -> Result<T, Diagnostic> {
    let tokens = lex(text, origin).map_err(|error| *error)?;
    let end = origin + text.len();
    let host = |site| {
        let error = Diagnostic::error(site, "only a `pta!` block can take a value from Rust");
        Err(error.with_help("write the number into the text"))
    };
    let mut parser = Parser::new(&tokens, 0..tokens.len(), site_of(end..end), &host);
    parser.is_fragment = true;
    parser.max_nesting = MAX_FRAGMENT_NESTING;
    let value = read(&mut parser);
    if value.is_ok() && !parser.at_end() {
        parser.expected(continuation);
    }
    match (value, parser.faults.into_diagnostics().into_iter().next()) {
        (_, Some(error)) => Err(error),
        (value, None) => Ok(value.ok().expect("a failure is recorded")),
    }
}
