//! One grammar for both dialects, by recursive descent. It stops at the first fault.

mod automaton;
mod block;
mod file;
mod guard;
mod init;
mod pattern;
mod property;
mod template;
mod temporal;
mod term;
mod types;
mod written;

pub(super) use file::File;
pub(super) use init::Init;
pub(super) use property::is_question;
use template::Generic;
pub(super) use term::compared;
pub(super) use written::WrittenProperty;

use super::lexer::{Dashes, Keyword, Kind, Lexer, Token};
use super::limits::{MAX_DECLARED, MAX_PARTS, Usage};
use super::signs::Signs;
use crate::draft::Diagnostic;
use crate::draft::sources::Source;
use crate::draft::{Ident, Site};
use crate::network::{Comparison, Name};

/// The longest name that [`Name::new_inline`] takes.
const INLINE_NAME: usize = 23;

type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Where an expression stands, which decides the forms that it may take.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Model,
    /// The `init` section, which also tests locations.
    Init,
    /// The property at the end of a 2.10 model.
    Tail,
    Property,
    /// A target on the command line, which may also be in the syntax of `pta!`.
    Target,
}

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    /// The site of the token before the current one.
    last: Site,
    context: Context,
    depth: usize,
    /// The words that end a term here, and so multiply no number before them.
    closers: &'static [&'static str],
    /// Whether `and` or `or` is declared as a name.
    names_a_connective: bool,
    pub(super) generic: Generic,
    pub(super) usage: Usage,
    signs: Signs,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a Source, dashes: Dashes) -> Self {
        let mut lexer = Lexer::new(&source.text, source.base, dashes);
        let token = lexer.next();
        Parser {
            lexer,
            token,
            last: Site { start: source.base, end: source.base },
            context: Context::Model,
            depth: 0,
            closers: &[],
            names_a_connective: false,
            generic: Generic::default(),
            usage: Usage::default(),
            signs: Signs::default(),
            warnings: Vec::new(),
        }
    }

    /// What the text read so far says of its dialect.
    pub(super) fn signs(&self) -> Signs {
        Signs {
            old_form: self.signs.old_form || self.lexer.first_slash_comment.is_some(),
            dashes: self.lexer.first_dashes,
            ..self.signs
        }
    }

    /// Moves on, and gives the site of the token passed.
    #[inline]
    fn advance(&mut self) -> Site {
        self.last = self.token.site;
        self.token = self.lexer.next();
        self.last
    }

    /// The kind of the token after the current one.
    fn peek(&self) -> Kind {
        self.lexer.clone().next().kind
    }

    fn text(&self) -> &'a str {
        self.lexer.text(self.token.site)
    }

    #[inline]
    fn name(&self) -> Name {
        let text = self.text();
        if text.len() <= INLINE_NAME { Name::new_inline(text) } else { Name::new(text) }
    }

    #[inline]
    fn at(&self, kind: impl Into<Kind>) -> bool {
        self.token.kind == kind.into()
    }

    #[inline]
    fn at_word(&self, word: &str) -> bool {
        self.at(Kind::Name) && self.text() == word
    }

    #[inline]
    fn eat(&mut self, kind: impl Into<Kind>) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    #[inline]
    fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Kind::Name)
    }

    #[inline]
    fn expect(&mut self, kind: impl Into<Kind>, expected: &str) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    fn expect_word(&mut self, word: &str) -> Parsed<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    /// `:=` or `<-`. In a condition the latter is `<` and a minus sign, so it is no token.
    #[inline]
    fn eat_assign(&mut self) -> bool {
        if self.at(Kind::Compare(Comparison::Lt)) && self.lexer.is_just_before(b'-') {
            self.signs.surely_new = true;
            self.advance();
            return self.eat(Kind::Minus);
        }
        self.eat(Kind::Assign)
    }

    fn expect_assign(&mut self) -> Parsed<()> {
        if self.eat_assign() { Ok(()) } else { Err(self.unexpected("`:=`")) }
    }

    /// Reads a part in which some more words end a term.
    fn closed_by<T>(
        &mut self,
        closers: &'static [&'static str],
        inner: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.closers, closers);
        let part = inner(self);
        self.closers = outer;
        part
    }

    /// Reads what `inner` reads if it finds that, and else nothing.
    fn attempt<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Parsed<Option<T>>,
    ) -> Parsed<Option<T>> {
        let (token, last, depth) = (self.token, self.last, self.depth);
        let found = inner(self)?;
        if found.is_none() {
            self.lexer.resume_after(token.site);
            (self.token, self.last, self.depth) = (token, last, depth);
        }
        Ok(found)
    }

    /// Notes a form of IMITATOR 3 that must be rewritten before the check.
    fn note_rich(&mut self) {
        (self.signs.surely_new, self.generic.is_rich) = (true, true);
    }

    /// A missing `;` is marked where it belongs, not on the line after.
    #[inline]
    fn semicolon(&mut self) -> Parsed<()> {
        self.expect(Kind::Semicolon, "`;`").map_err(|mut fault| {
            let gap = Site { start: self.last.end, end: self.token.site.start };
            let is_token = !matches!(self.token.kind, Kind::Stray | Kind::OpenComment);
            if is_token && self.lexer.text(gap).contains('\n') {
                fault.site = Site { end: gap.start, ..gap };
            }
            fault
        })
    }

    #[inline]
    fn ident(&mut self, expected: &str) -> Parsed<Ident> {
        if !self.at(Kind::Name) {
            return Err(self.not_a_name(expected));
        }
        self.count_part()?;
        Ok(Ident { name: self.name(), site: self.advance() })
    }

    /// A name that the model declares here.
    fn new_ident(&mut self, expected: &str) -> Parsed<Ident> {
        self.count_declared()?;
        self.ident(expected)
    }

    fn count_declared(&mut self) -> Parsed<()> {
        self.usage.declared += 1;
        if self.usage.declared > MAX_DECLARED {
            return Err(self.past_limit("the model declares more", MAX_DECLARED, "names"));
        }
        Ok(())
    }

    #[inline]
    fn count_part(&mut self) -> Parsed<()> {
        self.usage.parts += 1;
        if self.usage.parts > MAX_PARTS {
            return Err(self.past_limit("the model is longer", MAX_PARTS, "names and numbers"));
        }
        Ok(())
    }

    #[cold]
    fn past_limit(&self, subject: &str, limit: usize, unit: &str) -> Box<Diagnostic> {
        Diagnostic::error(self.token.site, format!("{subject} than the limit of {limit} {unit}"))
            .into()
    }

    /// Items that start with a name, with commas between them and perhaps after the last.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while matches!(self.token.kind, Kind::Name | Kind::Keyword(_)) {
            items.push(item(self)?);
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        Ok(items)
    }

    #[cold]
    fn not_a_name(&self, expected: &str) -> Box<Diagnostic> {
        let mut fault = self.unexpected(expected);
        if let Kind::Keyword(_) = self.token.kind {
            fault.help =
                Some(format!("`{}` is a reserved word, and cannot be a name", self.text()));
        }
        fault
    }

    /// The fault of finding the current token where `expected` should stand. A misspelt word is
    /// matched against the words that `expected` quotes.
    #[cold]
    fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        let site = self.token.site;
        let text = self.text();
        let found =
            |found: &str| Diagnostic::error(site, format!("expected {expected}, found {found}"));
        Box::new(match self.token.kind {
            Kind::OpenComment => Diagnostic::error(site, "this comment is never closed").with_help(
                "comments nest: each opening mark inside needs a closing mark of its own",
            ),
            Kind::OpenQuote => Diagnostic::error(site, "this quotation mark is never closed"),
            Kind::Stray => stray(site, text),
            Kind::Eof if self.context == Context::Target => {
                Diagnostic { site: self.last, ..found("nothing more") }
            }
            Kind::Eof => Diagnostic { site: self.last, ..found("the end of the file") },
            Kind::RustCompare(_) | Kind::Bang if self.context != Context::Target => {
                found(&format!("`{text}`")).with_help("IMITATOR writes `=`, `<>` and `not(…)`")
            }
            _ if self.context == Context::Model && matches!(text, "and" | "or") => {
                found(&format!("`{text}`")).with_help("a model writes `&` and `|`")
            }
            _ => {
                let words = expected.split('`').skip(1).step_by(2).filter(|word| word.len() > 1);
                let help = crate::draft::suggestion(text, words);
                Diagnostic { help, ..found(&format!("`{text}`")) }
            }
        })
    }

    /// The refusal of a construct that starts at the current token.
    #[cold]
    fn unsupported(&self, construct: &str) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.token.site, format!("{construct} is not supported")))
    }
}

fn stray(site: Site, text: &str) -> Diagnostic {
    let character = text.chars().next().unwrap_or_default();
    let code = u32::from(character);
    let fault = Diagnostic::error(site, format!("unexpected character `{text}` (U+{code:04X})"));
    let plain = match character {
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "<>",
        '−' | '–' | '—' => "-",
        '×' | '·' => "*",
        '∧' => "&",
        '‘' | '’' | '′' => "'",
        '“' | '”' => "\"",
        '.' => return fault.with_help("a decimal point needs a digit after it"),
        '\0' => return fault.with_help("this does not look like a text file"),
        _ if character == '_' || character.is_alphabetic() => {
            return fault.with_help("a name is an ASCII letter followed by letters, digits or `_`");
        }
        _ => return fault,
    };
    fault.with_help(format!("write `{plain}`"))
}

impl From<Keyword> for Kind {
    #[inline]
    fn from(keyword: Keyword) -> Kind {
        Kind::Keyword(keyword)
    }
}
