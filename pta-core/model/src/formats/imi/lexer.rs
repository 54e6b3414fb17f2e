//! Tokens, cut from the bytes one at a time.

use crate::draft::Site;
use crate::network::Comparison;
use crate::syntax::lex::is_blank;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name, or a word that only one dialect reserves; the parser tells those by their place.
    Name,
    Keyword(Keyword),
    Number,
    /// A word after `#`.
    Directive,
    Quoted,
    Compare(Comparison),
    /// `==` or `!=`, which IMITATOR lacks.
    RustCompare(Comparison),
    And,
    Or,
    Implies,
    Assign,
    Bang,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    Prime,
    Comma,
    Colon,
    DoubleColon,
    Semicolon,
    DotDot,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    /// A character that starts no token.
    Stray,
    OpenComment,
    OpenQuote,
    Eof,
}

macro_rules! keywords {
    ($($keyword:ident $text:literal)*) => {
        /// The words that both dialects reserve.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Keyword { $($keyword),* }

        impl Keyword {
            #[inline(always)]
            pub(super) fn find(word: &[u8]) -> Option<Keyword> {
                match word {
                    $($text => Some(Keyword::$keyword),)*
                    _ => None,
                }
            }
        }
    };
}

keywords! {
    Automaton b"automaton" Clock b"clock" Constant b"constant" Discrete b"discrete" Do b"do"
    End b"end" False b"False" Goto b"goto" If b"if" In b"in" Init b"init" Invariant b"invariant"
    Loc b"loc" Not b"not" Parameter b"parameter" Stop b"stop" Sync b"sync" Synclabs b"synclabs"
    Then b"then" True b"True" Urgent b"urgent" Var b"var" Wait b"wait" When b"when" While b"while"
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) site: Site,
}

/// What `--` means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dashes {
    Comment,
    Minus,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    base: u32,
    at: usize,
    dashes: Dashes,
    /// The first `--` outside comments.
    pub(super) first_dashes: Option<Site>,
    /// The first `/*` outside comments.
    pub(super) first_slash_comment: Option<Site>,
}

/// What the first byte of a token says of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Space,
    Letter,
    Digit,
    /// A mark that is a token whatever follows it.
    Single(Kind),
    Other,
}

const CLASSES: [Class; 256] = {
    let mut table = [Class::Other; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = match byte as u8 {
            b' ' | b'\t' | b'\n' => Class::Space,
            b'a'..=b'z' | b'A'..=b'Z' => Class::Letter,
            b'0'..=b'9' => Class::Digit,
            b'+' => Class::Single(Kind::Plus),
            b'*' => Class::Single(Kind::Star),
            b'%' => Class::Single(Kind::Percent),
            b'\'' => Class::Single(Kind::Prime),
            b',' => Class::Single(Kind::Comma),
            b';' => Class::Single(Kind::Semicolon),
            b')' => Class::Single(Kind::CloseParen),
            b'{' => Class::Single(Kind::OpenBrace),
            b'}' => Class::Single(Kind::CloseBrace),
            b'[' => Class::Single(Kind::OpenBracket),
            b']' => Class::Single(Kind::CloseBracket),
            _ => Class::Other,
        };
        byte += 1;
    }
    table
};

const IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, base: u32, dashes: Dashes) -> Self {
        Lexer { text, base, at: 0, dashes, first_dashes: None, first_slash_comment: None }
    }

    #[inline]
    pub(super) fn text(&self, site: Site) -> &'a str {
        &self.text[(site.start - self.base) as usize..(site.end - self.base) as usize]
    }

    /// Whether a byte follows the last token at once.
    #[inline]
    pub(super) fn is_just_before(&self, byte: u8) -> bool {
        self.text.as_bytes().get(self.at) == Some(&byte)
    }

    /// Goes back to just after a token.
    pub(super) fn resume_after(&mut self, token: Site) {
        self.at = (token.end - self.base) as usize;
    }

    pub(super) fn next(&mut self) -> Token {
        let bytes = self.text.as_bytes();
        let start = run(bytes, self.at, |byte| matches!(CLASSES[usize::from(byte)], Class::Space));
        let (kind, end) = match bytes.get(start).map(|first| CLASSES[usize::from(*first)]) {
            Some(Class::Letter) => word(bytes, start),
            Some(Class::Single(kind)) => (kind, start + 1),
            _ => return self.next_rare(start),
        };
        self.at = end;
        Token { kind, site: self.site(start, end) }
    }

    /// Apart from [`Lexer::next`], so that the way of a word stays short.
    #[inline(never)]
    fn next_rare(&mut self, mut start: usize) -> Token {
        let bytes = self.text.as_bytes();
        loop {
            let (kind, end) = match bytes.get(start).map(|first| CLASSES[usize::from(*first)]) {
                None => (Some(Kind::Eof), start),
                Some(Class::Space) => (None, start + 1),
                Some(Class::Letter) => {
                    let (kind, end) = word(bytes, start);
                    (Some(kind), end)
                }
                Some(Class::Digit) => (Some(Kind::Number), number_end(bytes, start)),
                Some(Class::Single(kind)) => (Some(kind), start + 1),
                Some(Class::Other) => self.mark(start),
            };
            if let Some(kind) = kind {
                self.at = end;
                return Token { kind, site: self.site(start, end) };
            }
            start = end;
        }
    }

    /// The token that starts with a mark, and its end. A comment or a rare space is no token.
    #[inline]
    fn mark(&mut self, start: usize) -> (Option<Kind>, usize) {
        use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
        let bytes = self.text.as_bytes();
        let (kind, length) = match (bytes[start], bytes.get(start + 1).copied().unwrap_or(0)) {
            (b'(', b'*') => return block_comment(bytes, start, *b"(*", *b"*)"),
            (b'/', b'*') => {
                self.first_slash_comment.get_or_insert(self.site(start, start + 2));
                return block_comment(bytes, start, *b"/*", *b"*/");
            }
            (b'-', b'-') => {
                self.first_dashes.get_or_insert(self.site(start, start + 2));
                match self.dashes {
                    Dashes::Comment => return (None, run(bytes, start, |byte| byte != b'\n')),
                    Dashes::Minus => (Kind::Minus, 1),
                }
            }
            (b'"', _) => {
                let close = run(bytes, start + 1, |byte| byte != b'"' && byte != b'\n');
                match bytes.get(close) {
                    Some(b'"') => (Kind::Quoted, close + 1 - start),
                    _ => (Kind::OpenQuote, 1),
                }
            }
            (b'#', b'a'..=b'z' | b'A'..=b'Z') => {
                (Kind::Directive, name_end(bytes, start + 1) - start)
            }
            (b'.', b'0'..=b'9') => (Kind::Number, number_end(bytes, start) - start),
            (b'.', b'.') => (Kind::DotDot, 2),
            (b'<', b'=') => (Kind::Compare(Le), 2),
            (b'<', b'>') => (Kind::Compare(Ne), 2),
            (b'<', _) => (Kind::Compare(Lt), 1),
            (b'>', b'=') => (Kind::Compare(Ge), 2),
            (b'>', _) => (Kind::Compare(Gt), 1),
            (b'=', b'=') => (Kind::RustCompare(Eq), 2),
            (b'=', b'>') => (Kind::Implies, 2),
            (b'=', _) => (Kind::Compare(Eq), 1),
            (b'!', b'=') => (Kind::RustCompare(Ne), 2),
            (b'!', _) => (Kind::Bang, 1),
            (b':', b'=') => (Kind::Assign, 2),
            (b':', b':') => (Kind::DoubleColon, 2),
            (b':', _) => (Kind::Colon, 1),
            (b'&', second) => (Kind::And, 1 + usize::from(second == b'&')),
            (b'|', second) => (Kind::Or, 1 + usize::from(second == b'|')),
            (b'-', _) => (Kind::Minus, 1),
            (b'/', _) => (Kind::Slash, 1),
            (b'(', _) => (Kind::OpenParen, 1),
            _ => {
                let other = self.text[start..].chars().next().unwrap_or_default();
                return ((!is_blank(other)).then_some(Kind::Stray), start + other.len_utf8());
            }
        };
        (Some(kind), start + length)
    }

    #[inline]
    fn site(&self, start: usize, end: usize) -> Site {
        Site { start: self.base + start as u32, end: self.base + end as u32 }
    }
}

/// The end of the run of wanted bytes that starts at `at`.
#[inline]
fn run(bytes: &[u8], mut at: usize, wanted: impl Fn(u8) -> bool) -> usize {
    while at < bytes.len() && wanted(bytes[at]) {
        at += 1;
    }
    at
}

#[inline(always)]
fn word(bytes: &[u8], start: usize) -> (Kind, usize) {
    let end = name_end(bytes, start + 1);
    (Keyword::find(&bytes[start..end]).map_or(Kind::Name, Kind::Keyword), end)
}

#[inline]
fn name_end(bytes: &[u8], at: usize) -> usize {
    run(bytes, at, |byte| IN_NAME[usize::from(byte)])
}

#[inline]
fn number_end(bytes: &[u8], start: usize) -> usize {
    let point = run(bytes, start, |byte| byte.is_ascii_digit());
    match bytes[point..] {
        [b'.', b'0'..=b'9', ..] => run(bytes, point + 1, |byte| byte.is_ascii_digit()),
        _ => point,
    }
}

fn block_comment(
    bytes: &[u8],
    start: usize,
    open: [u8; 2],
    close: [u8; 2],
) -> (Option<Kind>, usize) {
    let mut at = start + 2;
    let mut depth = 1_usize;
    while let Some(pair) = bytes.get(at..at + 2) {
        if pair == close {
            (at, depth) = (at + 2, depth - 1);
            if depth == 0 {
                return (None, at);
            }
        } else if pair == open {
            (at, depth) = (at + 2, depth + 1);
        } else {
            at += 1;
        }
    }
    (Some(Kind::OpenComment), start + 2)
}
