//! A position in the tokens, and the steps that all of the grammar shares.

use proc_macro2::Delimiter;
use pta_model::draft::{Ident, Site};
use pta_model::network::Name;

use crate::faults::Faults;
use crate::syntax::Allowance;
use crate::tokens::{Kind, MAX_NESTING, Token, Tokens};

/// Proof that a syntax error has been recorded.
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

pub struct Parser<'a> {
    tokens: &'a [Token],
    pub position: usize,
    /// The position of the bracket that closes the current group.
    end: usize,
    /// How many signs and brackets enclose the current expression.
    pub depth: usize,
    pub faults: &'a mut Faults,
    pub allowances: Vec<Allowance>,
    pub skipped: Vec<Name>,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a Tokens, faults: &'a mut Faults) -> Self {
        let tokens = tokens.all();
        let (allowances, skipped) = Default::default();
        Parser { tokens, position: 0, end: tokens.len(), depth: 0, faults, allowances, skipped }
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.end
    }

    /// The token `offset` places ahead, within the current group.
    pub fn ahead(&self, offset: usize) -> Option<&'a Token> {
        self.tokens[..self.end].get(self.position + offset)
    }

    pub fn kind(&self, offset: usize) -> Option<&'a Kind> {
        self.ahead(offset).map(|token| &token.kind)
    }

    /// The text of the keyword or mark `offset` places ahead, or else nothing.
    pub fn text(&self, offset: usize) -> &'a str {
        match self.kind(offset) {
            Some(Kind::Word(text) | Kind::Mark(text)) => text,
            _ => "",
        }
    }

    pub fn is_name(&self, offset: usize) -> bool {
        matches!(self.kind(offset), Some(Kind::Word(_) | Kind::Raw(_)))
    }

    pub fn opens(&self, offset: usize, bracket: Delimiter) -> bool {
        matches!(self.kind(offset), Some(Kind::Open(found, _)) if *found == bracket)
    }

    /// The offset of what follows the token or the whole group at `offset`.
    pub fn after(&self, offset: usize) -> usize {
        match self.kind(offset) {
            Some(Kind::Open(_, close)) => close + 1 - self.position,
            _ => offset + 1,
        }
    }

    /// Steps over one token or one whole group.
    pub fn bump(&mut self) {
        self.position += self.after(0);
    }

    pub fn here(&self) -> Site {
        Site { start: self.position as u32, end: self.position as u32 + 1 }
    }

    /// From `start` to the last token read.
    pub fn since(&self, start: Site) -> Site {
        Site { start: start.start, end: (self.position as u32).max(start.end) }
    }

    /// Steps over a keyword or a mark if it is next.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.text(0) == text;
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// What `parse` reads, if `text` is there to introduce it.
    pub fn introduced<T>(
        &mut self,
        text: &str,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.eat(text).then(|| parse(self)).transpose()
    }

    /// One or more of something, with commas between.
    pub fn list<T>(&mut self, mut parse: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut entries = vec![parse(self)?];
        while self.eat(",") && !self.at_end() && !matches!(self.text(0), ";" | ">") {
            entries.push(parse(self)?);
        }
        Ok(entries)
    }

    /// The same up to the end of the group, or nothing.
    pub fn any_number<T>(&mut self, parse: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if self.at_end() { Ok(Vec::new()) } else { self.list(parse) }
    }

    pub fn ident(&mut self, what: &str) -> Parsed<Ident> {
        let Some(Kind::Word(name) | Kind::Raw(name)) = self.kind(0) else {
            return Err(self.expected(what));
        };
        let ident = Ident { name: name.clone(), site: self.here() };
        self.bump();
        Ok(ident)
    }

    /// Reads all that stands in the next brackets, and leaves them behind even after an error.
    pub fn within<T>(
        &mut self,
        bracket: Delimiter,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let [opening, closing] = brackets(bracket);
        if !self.opens(0, bracket) {
            return Err(self.expected(opening));
        }
        let close = self.position + self.after(0) - 1;
        let outer = std::mem::replace(&mut self.end, close);
        self.position += 1;
        let result = parse(self)
            .and_then(|value| if self.at_end() { Ok(value) } else { Err(self.expected(closing)) });
        (self.position, self.end) = (close + 1, outer);
        result
    }

    /// Reads statements to the end of the group. After an error it goes on with the next one.
    pub fn statements(&mut self, mut statement: impl FnMut(&mut Self) -> Parsed<()>) {
        while !self.at_end() {
            let start = self.position;
            if !self.eat(";") && statement(self).is_err() {
                self.skip_statement(start);
            }
        }
    }

    fn skip_statement(&mut self, start: usize) {
        let ends = |token: &Token| match &token.kind {
            Kind::Mark(mark) => mark == ";",
            kind => *kind == Kind::Close(Delimiter::Brace),
        };
        while !self.at_end() && (self.position == start || !ends(&self.tokens[self.position - 1])) {
            self.bump();
        }
        for token in &self.tokens[start..self.position] {
            if let Kind::Word(name) | Kind::Raw(name) = &token.kind {
                self.skipped.push(name.clone());
            }
        }
    }

    /// Reads the `;` after a statement. If it is merely forgotten, the next statement is kept.
    pub fn semicolon(&mut self, expected: &str, next_starts: fn(&Self) -> bool) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        if !self.at_end() && !next_starts(self) {
            return Err(self.expected(expected));
        }
        let last = self.position as u32;
        self.error(Site { start: last - 1, end: last }, "expected `;` after this");
        Ok(())
    }

    pub fn error(&mut self, site: Site, message: impl Into<String>) -> Reported {
        self.faults.error(site, message);
        Reported
    }

    pub fn too_deep(&mut self) -> Reported {
        let message = format!("brackets and signs may nest at most {MAX_NESTING} deep");
        self.error(self.here(), message)
    }

    pub fn expected(&mut self, what: &str) -> Reported {
        let found = match self.tokens.get(self.position).map(|token| &token.kind) {
            None => "the end of the input".to_owned(),
            Some(Kind::Word(text) | Kind::Mark(text)) => format!("`{text}`"),
            Some(Kind::Raw(name)) => format!("`r#{name}`"),
            Some(Kind::Literal(_)) => "a literal".to_owned(),
            Some(Kind::Open(bracket, _)) => brackets(*bracket)[0].to_owned(),
            Some(Kind::Close(bracket)) => brackets(*bracket)[1].to_owned(),
            Some(Kind::TooDeep) => return self.too_deep(),
        };
        self.error(self.here(), format!("expected {what}, found {found}"))
    }
}

fn brackets(delimiter: Delimiter) -> [&'static str; 2] {
    match delimiter {
        Delimiter::Brace => ["`{`", "`}`"],
        Delimiter::Bracket => ["`[`", "`]`"],
        Delimiter::Parenthesis | Delimiter::None => ["`(`", "`)`"],
    }
}
