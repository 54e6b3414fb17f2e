//! What stands for several things: templates, families and `forall`.

use rustc_hash::FxHashMap;

use super::{Parsed, Parser};
use crate::draft::message::Remark;
use crate::draft::{Automaton, Ident, Item, Range, Site, Term, TermKind};
use crate::formats::imi::lexer::{Keyword, Kind};

/// In a term, these are calls of the name, its two ends and the body. No function can be called so.
pub(in crate::formats::imi) const QUANTIFIERS: [&str; 2] = ["forall …", "exists …"];

/// What must be expanded before the check.
#[derive(Default)]
pub(in crate::formats::imi) struct Generic {
    /// Whether there is anything, also within terms and statements.
    pub(in crate::formats::imi) is_rich: bool,
    pub(in crate::formats::imi) templates: Vec<Template>,
    pub(in crate::formats::imi) instances: Vec<Instance>,
    pub(in crate::formats::imi) families: Vec<Family>,
    /// For the names outside terms that have one, by their sites.
    pub(in crate::formats::imi) subscripts: FxHashMap<Site, Subscript>,
    /// The statements of the form `n = 5`, whose meaning depends on the dialect.
    pub(in crate::formats::imi) equals: Vec<Site>,
}

pub(in crate::formats::imi) struct Template {
    pub(in crate::formats::imi) formals: Vec<Ident>,
    pub(in crate::formats::imi) body: Automaton,
}

pub(in crate::formats::imi) struct Instance {
    pub(in crate::formats::imi) ident: Ident,
    pub(in crate::formats::imi) template: Ident,
    pub(in crate::formats::imi) arguments: Vec<Term>,
}

/// A `synt_var` of clocks or parameters, or else of actions.
pub(in crate::formats::imi) struct Family {
    pub(in crate::formats::imi) ident: Ident,
    pub(in crate::formats::imi) item: Option<Item>,
    pub(in crate::formats::imi) size: Term,
}

/// What follows a name, and what stands before it: `forall i in [0, 2]: go[i]`.
#[derive(Clone, Default)]
pub(in crate::formats::imi) struct Subscript {
    pub(in crate::formats::imi) index: Option<Term>,
    pub(in crate::formats::imi) quantifier: Option<Quantifier>,
}

/// A name and its two ends.
pub(in crate::formats::imi) type Quantifier = [Term; 3];

impl Generic {
    pub(in crate::formats::imi) fn extend(&mut self, other: Generic) {
        self.is_rich |= other.is_rich;
        self.templates.extend(other.templates);
        self.instances.extend(other.instances);
        self.families.extend(other.families);
        self.subscripts.extend(other.subscripts);
        self.equals.extend(other.equals);
    }
}

impl Parser<'_> {
    /// A name, perhaps with an index.
    #[inline]
    pub(super) fn reference(&mut self, expected: &str) -> Parsed<Ident> {
        let ident = self.ident(expected)?;
        if self.at(Kind::OpenBracket) {
            let index = self.index()?;
            self.generic.subscripts.entry(ident.site).or_default().index = Some(index);
        }
        Ok(ident)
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

    /// An item, perhaps with `forall` before it. `name` gives the name in it that is repeated.
    pub(super) fn for_all<T>(
        &mut self,
        item: impl FnOnce(&mut Self) -> Parsed<T>,
        name: impl Fn(&T) -> Site,
    ) -> Parsed<T> {
        let quantifier = (self.at_word("forall") && self.at_quantifier())
            .then(|| self.quantifier())
            .transpose()?;
        let item = item(self)?;
        if quantifier.is_some() {
            self.generic.subscripts.entry(name(&item)).or_default().quantifier = quantifier;
        }
        Ok(item)
    }

    pub(super) fn at_quantifier(&self) -> bool {
        let mut ahead = self.lexer.clone();
        matches!(self.text(), "forall" | "exists")
            && ahead.next().kind == Kind::Name
            && ahead.next().kind == Keyword::In.into()
    }

    /// `forall i in [0, 2]:`
    fn quantifier(&mut self) -> Parsed<Quantifier> {
        self.note_rich();
        self.advance();
        let Ident { name, site } = self.ident("a name")?;
        self.advance();
        let [first, last] = self.bounds()?;
        self.expect(Kind::Colon, "`:`")?;
        Ok([Term { kind: TermKind::Name(name), site }, first, last])
    }

    /// A quantifier and its test.
    pub(super) fn quantified(&mut self) -> Parsed<TermKind> {
        self.descend()?;
        let name = QUANTIFIERS[usize::from(self.at_word("exists"))];
        let parts = self.quantifier()?.into_iter().chain([self.comparison()?]).collect();
        self.depth -= 1;
        Ok(TermKind::call(name, parts))
    }

    /// What follows the word `template`.
    pub(super) fn template(&mut self) -> Parsed<()> {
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
        self.generic
            .templates
            .push(Template { formals: formals.into_iter().map(|it| it.0).collect(), body });
        Ok(())
    }

    /// `instantiate a := t(x, 1);`, perhaps with `forall` before it.
    pub(super) fn instance(&mut self) -> Parsed<()> {
        self.note_rich();
        let named = |parser: &mut Self| {
            parser.expect_word("instantiate")?;
            parser.reference("the automaton's name")
        };
        let ident = self.for_all(named, |ident| ident.site)?;
        self.expect_assign()?;
        let template = self.ident("the name of a template")?;
        self.expect(Kind::OpenParen, "`(`")?;
        let arguments = self.arguments(Kind::CloseParen, "`,` or `)`")?;
        self.generic.instances.push(Instance { ident, template, arguments });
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
            self.generic.families.extend(names.into_iter().map(|ident| Family {
                ident,
                item: item.clone(),
                size: size.clone(),
            }));
        }
        Ok(())
    }

    /// `clock array(N)`
    fn family_type(&mut self) -> Parsed<(Option<Item>, Term)> {
        let item = match self.text() {
            "clock" => Some(Item::Clock(Some(Range::default()))),
            "parameter" => Some(Item::Param(Some(Range::default()))),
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
        match self.at_word("array") {
            true => Err(Remark::error(
                self.token.site,
                "an array of clocks or parameters belongs under `synt_var`",
            )
            .into()),
            false => Ok(()),
        }
    }
}
