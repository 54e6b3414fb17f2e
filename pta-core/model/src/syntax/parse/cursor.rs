//! A position in the tokens, and the steps that all of the grammar shares.

use std::ops::Range;

use crate::draft::{Allowance, Diagnostic, DiagnosticKind, Faults, Ident, Site, readable};
use crate::network::Name;
use crate::syntax::Bracket::{self, Curly};
use crate::syntax::{MAX_NESTING, Token, TokenKind};

/// Proof that a syntax error has been recorded.
pub struct Reported;

/// What was read, unless there is a syntax error.
pub type Parsed<T> = Result<T, Reported>;

/// Tells why the braces at a site do not hold a value from Rust, if they do not.
pub(super) type Host<'a> = &'a dyn Fn(Site) -> Result<(), Diagnostic>;

/// The parser of the language. It records an error and goes on.
pub struct Parser<'a> {
    tokens: &'a [Token],
    pub(super) position: usize,
    /// The position of the bracket that closes the current group.
    end: usize,
    /// The site of what follows the last token.
    end_site: Site,
    /// How many signs and brackets enclose the current expression.
    pub(super) depth: usize,
    /// How many brackets enclose the current token.
    groups: usize,
    pub(super) max_nesting: usize,
    /// Whether the text is one term or block that stands alone, and so has no clauses around it.
    pub(super) is_fragment: bool,
    pub(super) host: Host<'a>,
    /// What is wrong so far.
    pub faults: Faults,
    /// The lints that are allowed so far.
    pub allowances: Vec<Allowance>,
    pub(super) skipped: Vec<Name>,
    /// The doc comments of the item in hand.
    pub(super) docs: Vec<Site>,
    /// The names declared so far that have doc comments, with those.
    pub(super) documented: Vec<(Site, Vec<Site>)>,
}

impl<'a> Parser<'a> {
    /// A parser of the `tokens` at some positions. `end_site` is where an error at their end is
    /// shown. `host` tells why some braces do not hold a value from Rust, if they do not.
    pub fn new(
        tokens: &'a [Token],
        positions: Range<usize>,
        end_site: Site,
        host: Host<'a>,
    ) -> Self {
        Parser {
            tokens,
            position: positions.start,
            end: positions.end,
            end_site,
            depth: 0,
            groups: 0,
            max_nesting: MAX_NESTING,
            is_fragment: false,
            host,
            faults: Faults::default(),
            allowances: Vec::new(),
            skipped: Vec::new(),
            docs: Vec::new(),
            documented: Vec::new(),
        }
    }

    /// Whether the current group has no more tokens.
    pub fn at_end(&self) -> bool {
        self.position >= self.end
    }

    /// The token `offset` places ahead, within the current group.
    pub(super) fn ahead(&self, offset: usize) -> Option<&'a Token> {
        self.tokens[..self.end].get(self.position + offset)
    }

    /// The kind of the token `offset` places ahead.
    pub fn kind(&self, offset: usize) -> Option<&'a TokenKind> {
        self.ahead(offset).map(|token| &token.kind)
    }

    /// The text of the keyword or mark `offset` places ahead, or else nothing.
    pub fn text(&self, offset: usize) -> &'a str {
        match self.kind(offset) {
            Some(TokenKind::Word(text) | TokenKind::Mark(text)) => text,
            _ => "",
        }
    }

    /// Whether the token `offset` places ahead is a word.
    pub fn is_name(&self, offset: usize) -> bool {
        matches!(self.kind(offset), Some(TokenKind::Word(_) | TokenKind::Raw(_)))
    }

    pub(super) fn opens(&self, offset: usize, bracket: Bracket) -> bool {
        matches!(self.kind(offset), Some(TokenKind::Open(found, _)) if *found == bracket)
    }

    /// The offset of what follows the token or the whole group at `offset`.
    pub(super) fn after(&self, offset: usize) -> usize {
        match self.kind(offset) {
            Some(TokenKind::Open(_, close)) => close + 1 - self.position,
            _ => offset + 1,
        }
    }

    /// Steps over one token or one whole group.
    pub fn bump(&mut self) {
        self.position += self.after(0);
    }

    /// Where the next token stands.
    pub fn here(&self) -> Site {
        self.tokens.get(self.position).map_or(self.end_site, |token| token.site)
    }

    /// Where the last token read stands.
    fn last(&self) -> Site {
        self.tokens[..self.position.min(self.tokens.len())]
            .last()
            .map_or(self.end_site, |token| token.site)
    }

    /// From `start` to the last token read.
    pub(super) fn since(&self, start: Site) -> Site {
        Site { start: start.start, end: self.last().end.max(start.end) }
    }

    /// Steps over a keyword or a mark if it is next.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.text(0) == text;
        self.position += usize::from(found);
        found
    }

    /// Steps over a keyword or a mark, which must be next.
    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// What `parse` reads, if `text` is there to introduce it.
    pub(super) fn introduced<T>(
        &mut self,
        text: &str,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.eat(text).then(|| parse(self)).transpose()
    }

    /// One or more of something, with commas between.
    pub(super) fn list<T>(
        &mut self,
        mut parse: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut entries = vec![parse(self)?];
        while self.eat(",") && !self.at_end() && !matches!(self.text(0), ";" | ">") {
            entries.push(parse(self)?);
        }
        Ok(entries)
    }

    /// A list with commas up to the end of the group, which may be empty.
    pub(super) fn any_number<T>(
        &mut self,
        parse: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.at_end() { Ok(Vec::new()) } else { self.list(parse) }
    }

    pub(super) fn ident(&mut self, what: &str) -> Parsed<Ident> {
        let Some(TokenKind::Word(name) | TokenKind::Raw(name)) = self.kind(0) else {
            return Err(self.expected(what));
        };
        let ident = Ident { name: name.clone(), site: self.here() };
        self.bump();
        Ok(ident)
    }

    /// Reads all that stands in the next brackets, and leaves them behind even after an error.
    pub(super) fn within<T>(
        &mut self,
        bracket: Bracket,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if !self.opens(0, bracket) {
            return Err(self.expected(&format!("`{}`", bracket.opening())));
        }
        if self.groups >= self.max_nesting {
            let reported = self.too_deep();
            self.bump();
            return Err(reported);
        }
        let close = self.position + self.after(0) - 1;
        let outer = std::mem::replace(&mut self.end, close);
        self.position += 1;
        self.groups += 1;
        let mut result = parse(self);
        if result.is_ok() && !self.at_end() {
            result = Err(self.expected(&format!("`{}`", bracket.closing())));
        }
        self.groups -= 1;
        self.position = close + 1;
        self.end = outer;
        result
    }

    /// Reads statements to the end of the group. After an error it goes on with the next one.
    pub(super) fn statements(&mut self, mut statement: impl FnMut(&mut Self) -> Parsed<()>) {
        while !self.at_end() {
            let start = self.position;
            if !self.eat(";") && statement(self).is_err() {
                self.skip_statement(start);
            }
        }
    }

    fn skip_statement(&mut self, start: usize) {
        let ends = |token: &Token| match &token.kind {
            TokenKind::Mark(mark) => mark == ";",
            kind => *kind == TokenKind::Close(Curly),
        };
        while !self.at_end() && (self.position == start || !ends(&self.tokens[self.position - 1])) {
            self.bump();
        }
        for token in &self.tokens[start..self.position] {
            if let TokenKind::Word(name) | TokenKind::Raw(name) = &token.kind {
                self.skipped.push(name.clone());
            }
        }
    }

    /// Reads the `;` after a statement. If it is merely forgotten, the next statement is kept.
    pub(super) fn semicolon(
        &mut self,
        expected: &str,
        next_starts: fn(&Self) -> bool,
    ) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        if !self.at_end() && !next_starts(self) {
            return Err(self.expected(expected));
        }
        self.error(self.last(), "expected `;` after this");
        Ok(())
    }

    pub(super) fn error(&mut self, site: Site, message: impl Into<String>) -> Reported {
        self.faults.error(site, message);
        Reported
    }

    pub(super) fn error_with_help(
        &mut self,
        site: Site,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.faults.error_with_help(site, message, help);
        Reported
    }

    pub(super) fn too_deep(&mut self) -> Reported {
        let message = format!("brackets and signs may nest at most {} deep", self.max_nesting);
        self.faults.add(Diagnostic::new(DiagnosticKind::Limit, self.here(), message));
        Reported
    }

    /// Records that the next token is not `what` the grammar wants.
    pub fn expected(&mut self, what: &str) -> Reported {
        let found = match self.tokens.get(self.position).map(|token| &token.kind) {
            None if self.is_fragment => "the end of the text".to_owned(),
            None => "the end of the input".to_owned(),
            Some(TokenKind::Word(text) | TokenKind::Mark(text)) => format!("`{}`", readable(text)),
            Some(TokenKind::Raw(name)) => format!("`r#{}`", readable(name)),
            Some(TokenKind::Literal(_)) => "a literal".to_owned(),
            Some(TokenKind::Open(bracket, _)) => format!("`{}`", bracket.opening()),
            Some(TokenKind::Close(bracket)) => format!("`{}`", bracket.closing()),
            Some(TokenKind::TooDeep) => return self.too_deep(),
        };
        let error = Diagnostic::error(self.here(), format!("expected {what}, found {found}"));
        self.faults.add(Diagnostic { help: self.hint(what).map(String::from), ..error });
        Reported
    }

    /// What to write in place of a token from another language.
    fn hint(&self, wanted: &str) -> Option<&'static str> {
        let follows_a_term = wanted.starts_with("an operator");
        let before =
            self.tokens[..self.position.min(self.tokens.len())].last().map(|token| &token.kind);
        Some(match self.text(0) {
            ":=" if !wanted.contains("`=`") => "assign with `=`",
            ">" if before == Some(&TokenKind::Mark("<".into())) => "write `!=`",
            "and" | "∧" => "write `&&`",
            "or" | "∨" => "write `||`",
            "≤" => "write `<=`",
            "≥" => "write `>=`",
            "≠" => "write `!=`",
            "−" | "–" | "—" => "write `-`",
            "→" => "write `->`",
            "=>" if follows_a_term => "write `>=` to compare, or `!a || b` for an implication",
            ":" if follows_a_term => "a location is written `Automaton::Location`",
            _ if follows_a_term && self.is_name(0) => "a product needs its `*`, as in `2*p`",
            _ => return None,
        })
    }
}
