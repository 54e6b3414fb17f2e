//! Attributes, visibility and claims: what stands before an item or a model's body.

use super::cursor::{Parsed, Parser};
use crate::analysis::Class;
use crate::draft::{Allowance, Ident, Site};
use crate::syntax::Bracket::{Round, Square};

/// All of a model that stands before its body. What only Rust can read is kept as its site.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// The doc comments.
    pub docs: Vec<Site>,
    /// The `#[cfg]` attributes, which govern every generated item.
    pub cfgs: Vec<Site>,
    /// The other attributes, which go on the model's struct.
    pub attributes: Vec<Site>,
    /// `pub`, with what follows it in brackets.
    pub visibility: Option<Site>,
    /// The model's name.
    pub ident: Ident,
    /// The classes that it claims to be in.
    pub claims: Vec<Class>,
}

#[derive(Default)]
struct Attributes {
    docs: Vec<Site>,
    lints: Vec<Ident>,
    cfgs: Vec<Site>,
    others: Vec<Site>,
}

impl Parser<'_> {
    fn attributes(&mut self) -> Attributes {
        let mut attributes = Attributes::default();
        while self.text(0) == "#" && self.opens(1, Square) {
            let start = self.here();
            let name = if self.text(3) == "::" { "" } else { self.text(2) };
            self.bump();
            if name == "allow" {
                attributes.lints.extend(self.within(Square, Self::lints).unwrap_or_default());
                continue;
            }
            self.bump();
            let list = match name {
                "doc" => &mut attributes.docs,
                "cfg" => &mut attributes.cfgs,
                _ => &mut attributes.others,
            };
            list.push(self.since(start));
        }
        attributes
    }

    /// The lints of `allow(…)`. Those of tools are dropped: the generated code raises none.
    fn lints(&mut self) -> Parsed<Vec<Ident>> {
        self.bump();
        let lint = |parser: &mut Self| {
            let ident = parser.ident("the name of a lint")?;
            let is_ours = !(parser.eat("::") || parser.eat("="));
            if !is_ours && !parser.at_end() {
                parser.bump();
            }
            Ok(is_ours.then_some(ident))
        };
        Ok(self.within(Round, |parser| parser.list(lint))?.into_iter().flatten().collect())
    }

    /// Reads an item of a model with its attributes.
    pub(super) fn attributed(&mut self, item: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let start = self.here();
        let Attributes { docs, lints, cfgs, others } = self.attributes();
        for site in cfgs.into_iter().chain(others) {
            self.error(site, "inside a model, only doc comments and `#[allow(…)]` are attributes");
        }
        self.docs = docs;
        let result = item(self);
        let scope = self.since(start);
        self.allowances.extend(lints.into_iter().map(|lint| Allowance { lint, scope }));
        result
    }

    /// The attributes and the visibility of a model.
    pub fn preamble(&mut self) -> Header {
        let Attributes { docs, lints, cfgs, others } = self.attributes();
        let scope = Site { start: 0, end: u32::MAX };
        self.allowances.extend(lints.into_iter().map(|lint| Allowance { lint, scope }));
        Header {
            docs,
            cfgs,
            attributes: others,
            visibility: self.visibility(),
            ..Header::default()
        }
    }

    fn visibility(&mut self) -> Option<Site> {
        let start = self.here();
        if !self.eat("pub") {
            return None;
        }
        if self.opens(0, Round) {
            let is_one_word =
                self.after(0) == 3 && matches!(self.text(1), "crate" | "super" | "self");
            let is_valid = is_one_word || self.text(1) == "in";
            self.bump();
            if !is_valid {
                let message = "expected `pub(crate)`, `pub(super)`, `pub(self)` or `pub(in path)`";
                self.error(self.since(start), message);
            }
        }
        Some(self.since(start))
    }

    /// `model Name<LU, OneClock>`
    pub fn title(&mut self, header: &mut Header) -> Parsed<()> {
        self.expect("model")?;
        header.ident = self.ident("the model's name")?;
        if self.eat("<") && !self.eat(">") {
            header.claims = self.list(Self::claim)?.into_iter().flatten().collect();
            self.expect(">")?;
        }
        Ok(())
    }

    fn claim(&mut self) -> Parsed<Option<Class>> {
        let Ident { name, site } = self.ident("`LU` or `OneClock`")?;
        let class = Class::ALL.into_iter().find(|class| class.name() == name);
        if class.is_none() {
            self.error_with_help(
                site,
                format!("unknown class `{name}`"),
                "the classes are `LU` and `OneClock`",
            );
        }
        Ok(class)
    }
}
