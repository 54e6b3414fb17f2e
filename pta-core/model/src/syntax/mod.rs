//! The language of `pta!`, read and written: in the macro, in files, and in targets and the
//! builder's texts.

mod checked;
mod interval;
pub(crate) mod lex;
mod literal;
mod parse;
pub(crate) mod print;
mod quantity;
mod sum;
mod token;

pub use checked::Printer;
pub use interval::interval;
pub use parse::{
    Header, MAX_FRAGMENT_NESTING, Model, Parsed, Parser, Reported, parse_function_at, parse_name,
    parse_term, parse_term_at, parse_type_at, parse_updates_at,
};
pub use quantity::Quantity;
pub use sum::Sum;
pub use token::{Bracket, MAX_NESTING, OPERATORS, Token, TokenKind};

use crate::network::{Arithmetic, Comparison};

impl Comparison {
    /// How the language writes it.
    pub fn symbol(self) -> &'static str {
        match self {
            Comparison::Lt => "<",
            Comparison::Le => "<=",
            Comparison::Eq => "==",
            Comparison::Ne => "!=",
            Comparison::Ge => ">=",
            Comparison::Gt => ">",
        }
    }
}

impl Arithmetic {
    /// How the language writes it.
    pub fn symbol(self) -> &'static str {
        match self {
            Arithmetic::Add => "+",
            Arithmetic::Sub => "-",
            Arithmetic::Mul => "*",
            Arithmetic::Div | Arithmetic::Quotient => "/",
            Arithmetic::Remainder => "%",
        }
    }
}

#[cfg(test)]
mod tests;
