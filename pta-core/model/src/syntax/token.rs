//! Tokens, in one flat list. The macros make them from the compiler's, and the lexer from text.

use crate::draft::Site;
use crate::network::Name;

/// How deep the brackets and signs of a model may nest.
pub const MAX_NESTING: usize = 64;

/// Operators of several characters. `&=` and its like are here so as to be refused whole. Without
/// its last character, each is another of these or a single mark.
pub const OPERATORS: [&str; 18] = [
    "->", "=>", "::", ":=", "..", "..=", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=",
    "/=", "%=", "&=",
];

/// One word, literal, operator or bracket.
#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it stands.
    pub site: Site,
}

/// What a token is.
#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind {
    /// A name or a keyword.
    Word(Name),
    /// A name written with `r#`, which is never a keyword.
    Raw(Name),
    /// A literal, as written.
    Literal(Name),
    /// An operator or a punctuation mark.
    Mark(Name),
    /// An opening bracket, with the position of its partner in the list.
    Open(Bracket, usize),
    /// A closing bracket.
    Close(Bracket),
    /// Brackets nested past [`MAX_NESTING`], with all that they hold.
    TooDeep,
}

impl TokenKind {
    /// The token of a word, which may start with `r#`.
    pub fn word(text: &str) -> TokenKind {
        text.strip_prefix("r#")
            .map_or_else(|| TokenKind::Word(text.into()), |name| TokenKind::Raw(name.into()))
    }
}

/// A kind of bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `( )`
    Round,
    /// `[ ]`
    Square,
    /// `{ }`
    Curly,
}

impl Bracket {
    pub(super) fn opening(self) -> char {
        match self {
            Bracket::Round => '(',
            Bracket::Square => '[',
            Bracket::Curly => '{',
        }
    }

    pub(super) fn closing(self) -> char {
        match self {
            Bracket::Round => ')',
            Bracket::Square => ']',
            Bracket::Curly => '}',
        }
    }
}
