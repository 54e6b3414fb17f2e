//! Templates, and the automata that are instances of them.

use super::Model;
use super::cursor::{Parsed, Parser};
use crate::draft::{Automaton, Instance, Template};
use crate::syntax::Bracket::{Round, Square};

impl Parser<'_> {
    pub(super) fn starts_template(&self) -> bool {
        let mut offset = 0;
        while self.text(offset) == "#" && self.opens(offset + 1, Square) {
            offset = self.after(offset + 1);
        }
        self.text(offset) == "template"
    }

    /// A template beside the models. It goes into `shared` with what the models must know of it.
    pub(super) fn shared_template(&mut self, shared: &mut Model) {
        let start = self.here();
        let template = |parser: &mut Self| {
            parser.bump();
            parser.template(&mut shared.draft.templates)
        };
        if self.attributed(template).is_err() {
            while !self.at_end() && !matches!(self.text(0), "#" | "pub" | "model" | "template") {
                self.bump();
            }
        }
        shared.shared.push(self.since(start));
        self.hand_over(shared);
    }

    /// `Node(me) { … }`
    pub(super) fn template(&mut self, templates: &mut Vec<Template>) -> Parsed<()> {
        let ident = self.ident("the template's name")?;
        let formals = self.within(Round, |parser| {
            parser.any_number(|parser| parser.ident("the name of an argument"))
        })?;
        for (at, formal) in formals.iter().enumerate() {
            if formals[..at].iter().any(|earlier| earlier.name == formal.name) {
                let message = format!("the argument `{}` is declared twice", formal.name);
                self.error_with_help(formal.site, message, "rename one of the two");
            }
        }
        let body = Automaton { ident, is_incomplete: true, ..Automaton::default() };
        self.body(&mut templates.push_mut(Template { formals, body }).body)
    }

    /// `Node(i);`
    pub(super) fn instance(&mut self) -> Parsed<Instance> {
        let template = self.ident("the name of a template")?;
        let arguments = self.within(Round, |parser| parser.any_number(Self::term))?;
        self.expect(";")?;
        Ok(Instance { template, arguments })
    }
}

impl Model {
    /// Takes over the templates that stand beside the models. Its own hide those.
    pub(super) fn share(&mut self, shared: &Model) {
        self.shared.clone_from(&shared.shared);
        self.allowances.extend_from_slice(&shared.allowances);
        self.docs.extend_from_slice(&shared.docs);
        self.draft.skipped.extend_from_slice(&shared.draft.skipped);
        let own: Vec<_> =
            self.draft.templates.iter().map(|own| own.body.ident.name.clone()).collect();
        let visible = shared
            .draft
            .templates
            .iter()
            .filter(|template| !own.contains(&template.body.ident.name));
        self.draft.templates.extend(visible.cloned());
    }
}
