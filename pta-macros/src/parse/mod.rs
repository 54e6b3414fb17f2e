//! From tokens to the syntax tree.
//!
//! The parser records an error and goes on, and keeps every name that it has seen declared, so
//! that one slip costs one message.

mod automaton;
mod cursor;
mod declaration;
mod expr;
mod header;
mod statement;
mod template;

use cursor::{Parsed, Parser};
use proc_macro2::Delimiter::Brace;
use proc_macro2::{TokenStream, TokenTree};
use pta_model::draft::Site;
use pta_model::formats::imi::Dialect;
use pta_model::network::Unit;

use crate::faults::Faults;
use crate::syntax::{ExprKind, Include, Model};
use crate::tokens::{Kind, Tokens};

const ITEMS: [&str; 14] = [
    "unit",
    "const",
    "enum",
    "clock",
    "param",
    "var",
    "action",
    "broadcast",
    "channel",
    "fn",
    "assume",
    "template",
    "automaton",
    "goal",
];

/// The input of `pta!`: one model or several. Each comes with its own faults.
pub fn models(tokens: &Tokens) -> Vec<(Option<Model>, Faults)> {
    let mut faults = Faults::default();
    let mut parser = Parser::new(tokens, &mut faults);
    let (mut models, mut shared) = (Vec::new(), Model::default());
    loop {
        let model = if parser.starts_template() {
            parser.shared_template(&mut shared)
        } else {
            parser.model()
        };
        models.push((model, std::mem::take(parser.faults)));
        while parser.eat(";") {}
        if parser.at_end() {
            break;
        }
    }
    for (model, faults) in &mut models {
        model.iter_mut().for_each(|model| template::instantiate(model, &shared, faults));
    }
    models
}

/// The input of `include_imi!`, as far as it can be read.
pub fn include(tokens: &Tokens, faults: &mut Faults) -> Include {
    let mut include = Include::default();
    _ = Parser::new(tokens, faults).include(&mut include);
    include
}

impl Parser<'_> {
    fn model(&mut self) -> Option<Model> {
        let mut model = Model { header: self.preamble(), ..Model::default() };
        if self.title(&mut model.header).is_ok() && !self.opens(0, Brace) {
            self.expected("`{`");
        }
        while !self.at_end() && !self.opens(0, Brace) {
            self.bump();
        }
        let body = |parser: &mut Self| {
            parser.statements(|parser| {
                parser.attributed(|parser, docs| parser.item(docs, &mut model))
            });
            Ok(())
        };
        let has_body = !self.at_end() && self.within(Brace, body).is_ok();
        model.allowances = std::mem::take(&mut self.allowances);
        model.skipped = std::mem::take(&mut self.skipped);
        (has_body && !model.header.ident.name.is_empty()).then_some(model)
    }

    fn item(&mut self, docs: TokenStream, model: &mut Model) -> Parsed<()> {
        let keyword = self.text(0);
        if !ITEMS.contains(&keyword) {
            return Err(self.expected("a declaration such as `const`, `clock`, `param`, `var`, `action`, `automaton` or `goal`"));
        }
        self.bump();
        match keyword {
            "automaton" => return self.automaton(docs, &mut model.automata),
            "template" => return self.template(&mut model.templates),
            "enum" => return self.enumeration(docs, &mut model.declarations),
            "fn" => return self.function(docs, &mut model.declarations),
            "unit" => {
                let unit = Unit::named(self.text(0)).ok_or_else(|| self.expected(Unit::NAMES))?;
                if model.unit.replace(unit).is_some() {
                    self.error(
                        self.here(),
                        "the model has a unit already\nhelp: remove one of the two",
                    );
                }
                self.bump();
            }
            "assume" => model.assumptions.push(self.condition()?),
            "goal" => {
                let declared = self.declared(docs, "the goal's name")?;
                let faulty = self.node(declared.ident.site, ExprKind::Faulty);
                let goal = model.goals.push_mut((declared, faulty));
                self.expect("=")?;
                goal.1 = self.condition()?;
            }
            _ => self.declarations(keyword, &docs, &mut model.declarations)?,
        }
        self.semicolon("`;`", |parser| parser.text(0) == "#" || ITEMS.contains(&parser.text(0)))
    }

    fn include(&mut self, include: &mut Include) -> Parsed<()> {
        let Include { header, model, property, dialect, allowances } = include;
        *header = self.preamble();
        if self.is_name(0) {
            self.title(header)?;
            self.expect("=")?;
        }
        *model = self.file()?;
        while self.eat(",") && !self.at_end() {
            if property.is_none() && !self.is_name(0) {
                *property = Some(self.file()?);
            } else {
                *dialect = Some(self.dialect()?);
            }
        }
        self.eat(";");
        if !self.at_end() {
            return Err(self.expected("the end of the input"));
        }
        *allowances = std::mem::take(&mut self.allowances);
        Ok(())
    }

    fn file(&mut self) -> Parsed<(String, Site)> {
        let path = match self.ahead(0).map(|token| &token.tree) {
            Some(tree @ TokenTree::Literal(_)) => {
                syn::parse2::<syn::LitStr>(tree.clone().into()).ok()
            }
            _ => None,
        };
        let (path, site) = (path.ok_or_else(|| self.expected("a path in quotes"))?, self.here());
        self.bump();
        Ok((path.value(), site))
    }

    /// `dialect = 2.10`
    fn dialect(&mut self) -> Parsed<Dialect> {
        self.expect("dialect")?;
        self.expect("=")?;
        let dialect = match self.kind(0) {
            Some(Kind::Literal(version)) if version == "2.10" => Dialect::V2,
            Some(Kind::Literal(version)) if version == "3" => Dialect::V3,
            _ => return Err(self.expected("`2.10` or `3`")),
        };
        self.bump();
        Ok(dialect)
    }
}
