//! From tokens to drafts.
//!
//! The parser records an error and goes on, and keeps every name that it has seen declared, so
//! that one slip costs one message.

mod automaton;
mod cursor;
mod declaration;
mod fragment;
mod header;
mod statement;
mod template;
mod term;

use std::mem::take;

pub use self::cursor::{Parsed, Parser, Reported};
pub use self::fragment::{
    MAX_FRAGMENT_NESTING, parse_function_at, parse_name, parse_term, parse_term_at, parse_type_at,
    parse_updates_at,
};
pub use self::header::Header;
use super::Bracket::Curly;
use crate::draft::{Allowance, Draft, Faults, Goal, Site, TermKind};
use crate::network::Unit;

/// The words that start an item of a model.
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

/// `model Name<Claims> { … }`
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// What stands before its body.
    pub header: Header,
    /// Its body.
    pub draft: Draft,
    /// Where all of it stands.
    pub site: Site,
    /// The templates beside it that it can use.
    pub shared: Vec<Site>,
    /// The lints that it allows.
    pub allowances: Vec<Allowance>,
    /// The declared names that have doc comments, with those.
    pub docs: Vec<(Site, Vec<Site>)>,
}

impl Parser<'_> {
    /// What a `pta!` block holds: one model or several, each with its own faults. Faults that
    /// belong to no model come without one.
    pub fn models(mut self) -> Vec<(Option<Model>, Faults)> {
        let mut models = Vec::new();
        let mut shared = Model::default();
        loop {
            let model = if self.starts_template() {
                self.shared_template(&mut shared);
                None
            } else {
                self.model()
            };
            models.push((model, take(&mut self.faults)));
            while self.eat(";") {}
            if self.at_end() {
                break;
            }
        }
        models.iter_mut().flat_map(|(model, _)| model).for_each(|model| model.share(&shared));
        models
    }

    fn model(&mut self) -> Option<Model> {
        let start = self.here();
        let mut model = Model { header: self.preamble(), ..Model::default() };
        if self.title(&mut model.header).is_ok() && !self.opens(0, Curly) {
            self.expected("`{`");
        }
        while !self.at_end() && !self.opens(0, Curly) {
            self.bump();
        }
        let body = |parser: &mut Self| {
            parser.statements(|parser| parser.attributed(|parser| parser.item(&mut model.draft)));
            Ok(())
        };
        let has_body = !self.at_end() && self.within(Curly, body).is_ok();
        model.site = self.since(start);
        model.draft.name = model.header.ident.clone();
        self.hand_over(&mut model);
        (has_body && !model.header.ident.name.is_empty()).then_some(model)
    }

    /// Moves into a model what the parser has noted while it read that.
    fn hand_over(&mut self, model: &mut Model) {
        model.allowances.append(&mut self.allowances);
        model.draft.skipped.append(&mut self.skipped);
        model.docs.append(&mut self.documented);
    }

    fn item(&mut self, draft: &mut Draft) -> Parsed<()> {
        let keyword = self.text(0);
        if !ITEMS.contains(&keyword) {
            return Err(self.expected("a declaration such as `const`, `clock`, `param`, `var`, `action`, `automaton` or `goal`"));
        }
        self.bump();
        match keyword {
            "automaton" => return self.automaton(&mut draft.automata),
            "template" => return self.template(&mut draft.templates),
            "enum" => return self.enumeration().map(|new| draft.declarations.push(new)),
            "fn" => return self.function().map(|new| draft.declarations.push(new)),
            "unit" => {
                let unit = Unit::named(self.text(0)).ok_or_else(|| self.expected(Unit::NAMES))?;
                if draft.unit.replace(unit).is_some() {
                    self.error_with_help(
                        self.here(),
                        "the model has a unit already",
                        "remove one of the two",
                    );
                }
                self.bump();
            }
            "assume" => draft.assumptions.push(self.condition()?),
            "goal" => {
                let (ident, shape) = self.declared("the goal's name")?;
                let condition = self.node(ident.site, TermKind::Faulty);
                let goal = draft.goals.push_mut(Goal { ident, shape, condition });
                self.expect("=")?;
                goal.condition = self.condition()?;
            }
            _ => self.declarations(keyword, &mut draft.declarations)?,
        }
        self.semicolon("`;`", |parser| parser.text(0) == "#" || ITEMS.contains(&parser.text(0)))
    }
}
