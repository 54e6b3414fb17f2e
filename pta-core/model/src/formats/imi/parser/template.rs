//! What stands for several things: templates, families and `forall`.

use super::{Parsed, Parser};
use crate::draft::{
    Automaton, Binder, Declaration, Diagnostic, Dimension, Instance, Item, Loop, Path, Quantifier,
    Range, Repeated, Site, Step, Template, Term, TermKind,
};
use crate::formats::imi::lexer::{Keyword, Kind};

/// What must be rewritten before the check.
#[derive(Default)]
pub(in crate::formats::imi) struct Generic {
    /// Whether there is anything, also within terms and statements.
    pub(in crate::formats::imi) is_rich: bool,
    /// The families of clocks and parameters. One of actions needs no declaration.
    pub(super) families: Vec<Declaration>,
    pub(super) single_instances: Repeated<Automaton>,
    /// The instances that have `forall` before them.
    pub(super) repeated_instances: Repeated<Automaton>,
    /// The statements of the form `n = 5`, whose meaning depends on the dialect.
    pub(in crate::formats::imi) equals: Vec<Site>,
}

impl Generic {
    pub(in crate::formats::imi) fn extend(&mut self, other: Generic) {
        self.is_rich |= other.is_rich;
        self.families.extend(other.families);
        self.single_instances.append(other.single_instances);
        self.repeated_instances.append(other.repeated_instances);
        self.equals.extend(other.equals);
    }
}

impl Parser<'_> {
    /// A name, perhaps with an index.
    #[inline]
    pub(super) fn reference(&mut self, expected: &str) -> Parsed<Path> {
        let mut path = Path::from(self.ident(expected)?);
        if self.at(Kind::OpenBracket) {
            path.steps.push(Step::Index(self.index()?));
            path.head.site = path.head.site.to(self.last);
        }
        Ok(path)
    }

    /// `[sum]`
    pub(super) fn index(&mut self) -> Parsed<Term> {
        self.note_rich();
        self.descend()?;
        self.advance();
        let index = self.sum()?;
        self.depth -= 1;
        self.expect(Kind::CloseBracket, "`]`").map(|()| index)
    }

    /// Adds to a list an entry that may have `forall` before it.
    pub(super) fn for_all<T>(
        &mut self,
        list: &mut Repeated<T>,
        entry: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<()> {
        if self.at_word("forall") && self.at_quantifier() {
            list.push_loop(self.quantifier()?, vec![entry(self)?].into());
        } else {
            list.push(entry(self)?);
        }
        Ok(())
    }

    pub(super) fn at_quantifier(&self) -> bool {
        let mut ahead = self.lexer.clone();
        matches!(self.text(), "forall" | "exists")
            && ahead.next().kind == Kind::Name
            && ahead.next().kind == Keyword::In.into()
    }

    /// `forall i in [0, 2]:`
    fn quantifier(&mut self) -> Parsed<Loop> {
        self.note_rich();
        self.advance();
        let ident = self.ident("a name")?;
        self.advance();
        let [first, last] = self.bounds()?;
        self.expect(Kind::Colon, "`:`")?;
        Ok(Binder { ident, range: Range::closed(first, last) }.into())
    }

    /// A quantifier and its test.
    pub(super) fn quantified(&mut self) -> Parsed<TermKind> {
        self.descend()?;
        let quantifier = if self.at_word("exists") { Quantifier::Any } else { Quantifier::All };
        let parts = (self.quantifier()?, self.comparison()?);
        self.depth -= 1;
        Ok(TermKind::Quantified(quantifier, parts.into()))
    }

    /// What follows the word `template`.
    pub(super) fn template(&mut self) -> Parsed<Template> {
        self.note_rich();
        let ident = self.new_ident("the template's name")?;
        // As in IMITATOR, the types of the arguments are not checked.
        let formals = self.formals(|parser| match parser.text() {
            "clock" | "parameter" | "action" if parser.peek() == Kind::Name => {
                parser.family_type().map(drop)
            }
            "clock" | "parameter" | "action" | "constant" => {
                parser.advance();
                Ok(())
            }
            _ => parser
                .ty("`clock`, `parameter`, `action`, `constant`, `int`, `rational` or `bool`")
                .map(drop),
        })?;
        let body = self.automaton_body(ident)?;
        Ok(Template { formals: formals.into_iter().map(|(formal, ())| formal).collect(), body })
    }

    /// `instantiate a := t(x, 1);`, perhaps with `forall` before it.
    pub(super) fn instance(&mut self) -> Parsed<()> {
        self.note_rich();
        let mut read = Repeated::default();
        self.for_all(&mut read, |parser| {
            parser.expect_word("instantiate")?;
            let name = parser.reference("the automaton's name")?;
            parser.expect_assign()?;
            let template = parser.ident("the name of a template")?;
            parser.expect(Kind::OpenParen, "`(`")?;
            let arguments = parser.arguments(Kind::CloseParen, "`,` or `)`")?;
            let shape = name.indices().cloned().map(Dimension::Member).collect();
            Ok(Automaton {
                ident: name.head,
                shape,
                instance: Some(Instance { template, arguments }),
                ..Automaton::default()
            })
        })?;
        let Generic { single_instances, repeated_instances, .. } = &mut self.generic;
        if read.loops.is_empty() { single_instances } else { repeated_instances }.append(read);
        self.semicolon()
    }

    /// What follows the word `synt_var`.
    pub(super) fn families(&mut self) -> Parsed<()> {
        self.note_rich();
        while self.at(Kind::Name) && self.names_a_declaration() {
            let names = self.list(|parser| parser.new_ident("a name"))?;
            self.expect(Kind::Colon, "`,` or `:`")?;
            let (item, size) = self.family_type()?;
            self.semicolon()?;
            let Some(item) = item else { continue };
            let shape = || [Dimension::Range(None, Range::below(size.clone()))].into();
            let family =
                |ident| Declaration { ident, shape: shape(), owner: None, item: item.clone() };
            self.generic.families.extend(names.into_iter().map(family));
        }
        Ok(())
    }

    /// `clock array(N)`
    fn family_type(&mut self) -> Parsed<(Option<Item>, Term)> {
        let item = match self.text() {
            "clock" => Some(Item::Clock(Some(Range::default()))),
            "parameter" => Some(Item::Param(Some(Range::default()), None)),
            "action" => None,
            _ => return Err(self.unexpected("`clock`, `parameter` or `action`")),
        };
        self.advance();
        self.expect_word("array")?;
        self.expect(Kind::OpenParen, "`(`")?;
        let size = self.sum()?;
        self.expect(Kind::CloseParen, "`)`").map(|()| (item, size))
    }

    /// The error for an array of clocks or parameters under `var`.
    pub(super) fn refuse_family(&self) -> Parsed<()> {
        if self.at_word("array") {
            Err(Diagnostic::error(
                self.token.site,
                "an array of clocks or parameters belongs under `synt_var`",
            )
            .into())
        } else {
            Ok(())
        }
    }
}
