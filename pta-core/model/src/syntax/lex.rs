//! Text as tokens, cut as Rust cuts them, so that models can be found in any file of Rust.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::token::{Bracket, OPERATORS, Token, TokenKind};
use crate::draft::{Diagnostic, Site, allowance};

/// The memory of the tokens is accounted for in batches of so many.
const BATCH: usize = 1 << 12;

/// The tokens of a text, without its comments. Sites count bytes, from `origin` at its start.
pub(crate) fn lex(text: &str, origin: usize) -> Result<Vec<Token>, Box<Diagnostic>> {
    let mut lexer =
        Lexer { rest: text, end: origin + text.len(), tokens: Vec::new(), open: Vec::new() };
    while lexer.skip_blanks()? {
        lexer.token()?;
    }
    match lexer.open.pop() {
        Some((bracket, opening)) => {
            Err(lexer.unclosed(bracket, opening, lexer.site(0), "the end of the text"))
        }
        None => Ok(lexer.tokens),
    }
}

/// The site of some bytes.
pub(crate) fn site_of(bytes: std::ops::Range<usize>) -> Site {
    let [start, end] =
        [bytes.start, bytes.end].map(|offset| u32::try_from(offset).unwrap_or(u32::MAX));
    Site { start, end }
}

struct Lexer<'a> {
    rest: &'a str,
    /// The site just after the text.
    end: usize,
    tokens: Vec<Token>,
    /// The brackets that are open, with their positions among the tokens.
    open: Vec<(Bracket, usize)>,
}

impl Lexer<'_> {
    /// The site of the next `length` bytes.
    fn site(&self, length: usize) -> Site {
        let start = self.end - self.rest.len();
        site_of(start..start + length)
    }

    /// Steps over spaces and comments, and tells whether anything follows.
    fn skip_blanks(&mut self) -> Result<bool, Box<Diagnostic>> {
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            let length = if self.rest.starts_with("//") {
                self.rest.find('\n').unwrap_or(self.rest.len())
            } else if self.rest.starts_with("/*") {
                block_comment(self.rest).ok_or_else(|| {
                    Diagnostic::error(self.site(2), "this comment is never closed")
                })?
            } else {
                return Ok(!self.rest.is_empty());
            };
            self.rest = &self.rest[length..];
        }
    }

    fn token(&mut self) -> Result<(), Box<Diagnostic>> {
        let rest = self.rest;
        let literal = |length| (TokenKind::Literal(rest[..length].into()), length);
        let (kind, length) = if let Some(length) = self.quoted()? {
            literal(length)
        } else if let Some(length) = word(rest) {
            (TokenKind::word(&rest[..length]), length)
        } else if let Some(length) = number(rest) {
            literal(length)
        } else {
            self.mark()?
        };
        let site = self.site(length);
        self.tokens.push(Token { kind, site });
        self.rest = &rest[length..];
        if self.tokens.len().is_multiple_of(BATCH) {
            allowance::spend_on_parts(BATCH, site)?;
        }
        Ok(())
    }

    /// The length of the string or the character that starts here, if one does.
    fn quoted(&self) -> Result<Option<usize>, Box<Diagnostic>> {
        let rest = self.rest;
        let unprefixed = rest.strip_prefix(['b', 'c']).unwrap_or(rest);
        let after = if let Some(raw) = unprefixed.strip_prefix('r') {
            let (hashes, quoted) = raw.split_at(raw.len() - raw.trim_start_matches('#').len());
            let Some(inside) = quoted.strip_prefix('"') else { return Ok(None) };
            inside.split_once(&format!("\"{hashes}")).map(|(_, after)| after)
        } else if let Some(inside) = unprefixed.strip_prefix('"') {
            after_quote(inside, '"')
        } else if let Some(inside) = unprefixed.strip_prefix('\'')
            // Anything else after such a mark is a lifetime or a label.
            && (inside.starts_with('\\') || inside.chars().nth(1) == Some('\''))
        {
            after_quote(inside, '\'')
        } else {
            return Ok(None);
        };
        let unclosed = || Diagnostic::error(self.site(1), "this quotation mark is never closed");
        Ok(Some(rest.len() - after.ok_or_else(unclosed)?.len()))
    }

    /// An operator, a bracket or any other character, with its length.
    fn mark(&mut self) -> Result<(TokenKind, usize), Box<Diagnostic>> {
        let first = self.rest.chars().next().unwrap_or_default();
        if first.is_control() {
            let message = format!("unexpected control character U+{:04X}", u32::from(first));
            let error = Diagnostic::error(self.site(first.len_utf8()), message);
            return Err(error
                .with_help("save the file as plain text, without colour codes")
                .into());
        }
        for bracket in [Bracket::Round, Bracket::Square, Bracket::Curly] {
            if first == bracket.opening() {
                self.open.push((bracket, self.tokens.len()));
                // The position of its partner is put in when that comes.
                return Ok((TokenKind::Open(bracket, 0), 1));
            }
            if first == bracket.closing() {
                return self.close(bracket).map(|kind| (kind, 1));
            }
        }
        let operators = OPERATORS.into_iter().filter(|operator| self.rest.starts_with(operator));
        let length = operators.map(str::len).max().unwrap_or(first.len_utf8());
        Ok((TokenKind::Mark(self.rest[..length].into()), length))
    }

    fn close(&mut self, bracket: Bracket) -> Result<TokenKind, Box<Diagnostic>> {
        let found = format!("`{}`", bracket.closing());
        match self.open.pop() {
            None => {
                Err(Diagnostic::error(self.site(1), format!("this {found} closes no bracket"))
                    .into())
            }
            Some((other, opening)) if other != bracket => {
                Err(self.unclosed(other, opening, self.site(1), &found))
            }
            Some((_, opening)) => {
                self.tokens[opening].kind = TokenKind::Open(bracket, self.tokens.len());
                Ok(TokenKind::Close(bracket))
            }
        }
    }

    fn unclosed(
        &self,
        bracket: Bracket,
        opening: usize,
        site: Site,
        found: &str,
    ) -> Box<Diagnostic> {
        let error =
            Diagnostic::error(site, format!("expected `{}`, found {found}", bracket.closing()));
        error.with_related(self.tokens[opening].site, "the bracket opens here").into()
    }
}

/// Spaces of any width, stray byte-order marks, and the end-of-file mark of DOS.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}' | '\u{1A}')
}

/// The length of the comment that starts a text. Comments nest.
fn block_comment(text: &str) -> Option<usize> {
    let mut length = 0;
    let mut depth = 0_usize;
    loop {
        match text.as_bytes().get(length..length + 2)? {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                length += 1;
                continue;
            }
        }
        length += 2;
        if depth == 0 {
            return Some(length);
        }
    }
}

/// What follows the first `quote` that no backslash escapes.
fn after_quote(inside: &str, quote: char) -> Option<&str> {
    let mut characters = inside.chars();
    loop {
        match characters.next()? {
            '\\' => _ = characters.next(),
            found if found == quote => return Some(characters.as_str()),
            _ => {}
        }
    }
}

fn starts_word(text: &str) -> bool {
    text.starts_with(|first| first == '_' || is_xid_start(first))
}

/// The length of the word that starts a text.
fn word(text: &str) -> Option<usize> {
    let name = text.strip_prefix("r#").filter(|name| starts_word(name)).unwrap_or(text);
    starts_word(name).then(|| text.len() - name.trim_start_matches(is_xid_continue).len())
}

/// The length of the number that starts a text, with its suffix. It may start with its point.
fn number(text: &str) -> Option<usize> {
    if !text.strip_prefix('.').unwrap_or(text).starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let mut rest = text.trim_start_matches(is_xid_continue);
    while let Some(fraction) =
        rest.strip_prefix('.').filter(|next| !next.starts_with('.') && !starts_word(next))
    {
        rest = fraction.trim_start_matches(is_xid_continue);
    }
    Some(text.len() - rest.len())
}
