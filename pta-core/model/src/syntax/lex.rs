//! Text as tokens.

use unicode_ident::{is_xid_continue, is_xid_start};

use crate::draft::Site;

/// The symbols of two characters, with some from other languages that deserve a hint.
const SYMBOLS: [&str; 17] = [
    "&&", "||", "::", ":=", "<=", ">=", "==", "!=", "<>", "+=", "-=", "*=", "/=", "%=", "=>", "->",
    "..",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    /// An operator, a bracket, or any other character.
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub site: Site,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    rest: &'a str,
    /// The site just after the text.
    end: usize,
}

impl<'a> Lexer<'a> {
    /// Sites count bytes, from `origin` at the start of `text`.
    pub fn new(text: &'a str, origin: usize) -> Self {
        Lexer { rest: text, end: origin + text.len() }
    }

    pub fn next(&mut self) -> Token<'a> {
        let rest = self.rest.trim_start();
        let run = |from: usize, belongs: fn(char) -> bool| {
            rest[from..].find(|c| !belongs(c)).map_or(rest.len(), |length| from + length)
        };
        let starts_word = |text: &str| text.starts_with(|c| c == '_' || is_xid_start(c));
        let starts_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        let (kind, length) = if rest.strip_prefix("r#").is_some_and(starts_word) {
            (Kind::Word, run(2, is_xid_continue))
        } else if starts_word(rest) {
            (Kind::Word, run(0, is_xid_continue))
        } else if starts_number(rest.strip_prefix('.').unwrap_or(rest)) {
            let length = run(0, |c| c.is_ascii_digit() || c == '.' || c == '_');
            (Kind::Number, rest[..length].find("..").unwrap_or(length))
        } else if let Some(first) = rest.chars().next() {
            let pair = rest.get(..2).filter(|pair| SYMBOLS.contains(pair));
            (Kind::Symbol, pair.map_or(first.len_utf8(), str::len))
        } else {
            (Kind::End, 0)
        };
        let start = self.end - rest.len();
        self.rest = &rest[length..];
        let [start, end] = [start, start + length].map(|at| u32::try_from(at).unwrap_or(u32::MAX));
        Token { kind, text: &rest[..length], site: Site { start, end } }
    }
}
