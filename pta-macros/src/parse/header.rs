//! Attributes, visibility and claims: what stands before an item or a model's body.

use proc_macro2::Delimiter::{Bracket, Parenthesis};
use proc_macro2::TokenStream;
use pta_model::draft::{Ident, Site};
use quote::ToTokens;
use syn::parse::Parser as _;

use super::cursor::{Parsed, Parser};
use crate::syntax::{Allowance, Class, Header, Visibility};

#[derive(Default)]
pub struct Attributes {
    pub docs: TokenStream,
    pub lints: Vec<Ident>,
    cfgs: TokenStream,
    others: TokenStream,
    /// The attributes that only a whole model can carry.
    for_models: Vec<Site>,
}

impl Parser<'_> {
    fn attributes(&mut self) -> Attributes {
        let mut attributes = Attributes::default();
        while self.text(0) == "#" && self.opens(1, Bracket) {
            let start = self.here();
            let trees = [0, 1].map(|offset| self.ahead(offset).map(|token| token.tree.clone()));
            let trees: TokenStream = trees.into_iter().flatten().collect();
            let read = syn::Attribute::parse_outer.parse2(trees.clone()).unwrap_or_default();
            let name = read.first().and_then(|it| it.path().get_ident()).map(ToString::to_string);
            let name = name.as_deref().unwrap_or_default();
            self.bump();

            if name == "allow" {
                attributes.lints.extend(self.within(Bracket, Self::lints).unwrap_or_default());
                continue;
            }
            self.bump();
            match name {
                "doc" => attributes.docs.extend(trees),
                "cfg" => attributes.cfgs.extend(trees),
                _ => attributes.others.extend(trees),
            }
            if name != "doc" {
                attributes.for_models.push(self.since(start));
            }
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
        Ok(self.within(Parenthesis, |parser| parser.list(lint))?.into_iter().flatten().collect())
    }

    /// Reads an item of a model with its attributes. `item` receives the doc comments.
    pub fn attributed(
        &mut self,
        item: impl FnOnce(&mut Self, TokenStream) -> Parsed<()>,
    ) -> Parsed<()> {
        let start = self.here();
        let Attributes { docs, lints, for_models, .. } = self.attributes();
        for site in for_models {
            self.error(site, "inside a model, only doc comments and `#[allow(…)]` are attributes");
        }
        let result = item(self, docs);
        let scope = self.since(start);
        self.allowances.extend(lints.into_iter().map(|lint| Allowance { lint, scope }));
        result
    }

    /// The attributes and the visibility of a model.
    pub fn preamble(&mut self) -> Header {
        let Attributes { docs, lints, cfgs, others, .. } = self.attributes();
        let scope = Site { start: 0, end: u32::MAX };
        self.allowances.extend(lints.into_iter().map(|lint| Allowance { lint, scope }));
        let visibility = self.visibility();
        Header { docs, cfgs, attributes: others, visibility, ..Header::default() }
    }

    fn visibility(&mut self) -> Visibility {
        if self.text(0) != "pub" {
            return Visibility::Private;
        }
        let (start, count) = (self.here(), 1 + usize::from(self.opens(1, Parenthesis)));
        let trees =
            (0..count).filter_map(|offset| Some(self.ahead(offset)?.tree.clone())).collect();
        (0..count).for_each(|_| self.bump());
        match syn::parse2(trees) {
            Ok(syn::Visibility::Restricted(within)) => {
                Visibility::Within(within.path.into_token_stream())
            }
            Ok(_) => Visibility::Public,
            Err(_) => {
                self.error(
                    self.since(start),
                    "expected `pub(crate)`, `pub(super)`, `pub(self)` or `pub(in path)`",
                );
                Visibility::Public
            }
        }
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
        Ok(match name.as_str() {
            "LU" => Some(Class::Lu),
            "OneClock" => Some(Class::OneClock),
            _ => {
                let help = "help: the classes are `LU` and `OneClock`";
                self.error(site, format!("unknown class `{name}`\n{help}"));
                None
            }
        })
    }
}
