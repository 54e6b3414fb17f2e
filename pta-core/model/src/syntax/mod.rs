//! The syntax of guards and updates as plain text, read and written.

mod interval;
mod lex;
mod parse;
mod print;
mod statements;

pub use interval::interval;
pub use parse::{MAX_BRACKETS, parse_name, parse_term, parse_term_at};
pub(crate) use print::Precedence;
pub use print::{Printer, Sum};
pub use statements::{parse_function_at, parse_type_at, parse_updates_at};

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
