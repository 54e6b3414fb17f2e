//! Templates, and the automata that are instances of them.

use proc_macro2::Delimiter::{Bracket, Parenthesis};
use pta_model::draft::suggestion;

use super::cursor::{Parsed, Parser};
use crate::faults::Faults;
use crate::syntax::{Automaton, Declared, Instance, Model, Template};

impl Parser<'_> {
    pub fn starts_template(&self) -> bool {
        let mut offset = 0;
        while self.text(offset) == "#" && self.opens(offset + 1, Bracket) {
            offset = self.after(offset + 1);
        }
        self.text(offset) == "template"
    }

    /// A template beside the models. It goes into `shared` with what the models must know of it.
    pub fn shared_template(&mut self, shared: &mut Model) -> Option<Model> {
        let template = |parser: &mut Self, _| {
            parser.bump();
            parser.template(&mut shared.templates)
        };
        if self.attributed(template).is_err() {
            while !self.at_end() && !matches!(self.text(0), "#" | "pub" | "model" | "template") {
                self.bump();
            }
        }
        shared.allowances.append(&mut self.allowances);
        shared.skipped.append(&mut self.skipped);
        None
    }

    /// `Node(me) { … }`
    pub fn template(&mut self, templates: &mut Vec<Template>) -> Parsed<()> {
        let declared =
            Declared { ident: self.ident("the template's name")?, ..Declared::default() };
        let formals = self.within(Parenthesis, |parser| {
            parser.any_number(|it| it.ident("the name of an argument"))
        })?;
        for (at, formal) in formals.iter().enumerate() {
            if formals[..at].iter().any(|earlier| earlier.name == formal.name) {
                let message = format!(
                    "the argument `{}` is declared twice\nhelp: rename one of the two",
                    formal.name
                );
                self.error(formal.site, message);
            }
        }
        let body = Automaton { declared, incomplete: true, ..Automaton::default() };
        self.body(&mut templates.push_mut(Template { formals, body }).body)
    }

    /// `Node(i);`
    pub fn instance(&mut self) -> Parsed<Instance> {
        let template = self.ident("the name of a template")?;
        let arguments = self.within(Parenthesis, |parser| parser.any_number(Self::expr))?;
        self.expect(";")?;
        Ok(Instance { template, arguments, formals: Vec::new() })
    }
}

/// Gives each instance the parts of its template. A model's own templates hide the shared ones.
pub fn instantiate(model: &mut Model, shared: &Model, faults: &mut Faults) {
    model.allowances.extend(shared.allowances.iter().cloned());
    model.skipped.extend(shared.skipped.iter().cloned());
    let name = |template: &Template| template.body.declared.ident.name.clone();
    for templates in [&model.templates, &shared.templates] {
        for (at, template) in templates.iter().enumerate() {
            if templates[..at].iter().any(|earlier| name(earlier) == name(template)) {
                let message = format!(
                    "the template `{}` is declared twice\nhelp: rename or remove one of the two",
                    name(template)
                );
                faults.error(template.body.declared.ident.site, message);
            }
        }
    }
    let known: Vec<_> = model.templates.iter().chain(&shared.templates).collect();
    for automaton in &mut model.automata {
        let Some(Instance { template: used, arguments, .. }) = automaton.instance.take() else {
            continue;
        };
        let Some(Template { formals, body }) = known.iter().find(|it| name(it) == used.name) else {
            let names = known.iter().map(|it| it.body.declared.ident.name.as_str());
            let help = suggestion(&used.name, names).unwrap_or("declare it with `template`".into());
            faults.error(used.site, format!("unknown template `{}`\nhelp: {help}", used.name));
            continue;
        };
        if formals.len() != arguments.len() {
            let (wanted, found) = (formals.len(), arguments.len());
            faults.error(used.site, format!("`{}` takes {wanted} argument(s), but has {found}\nhelp: give one for each that it declares", used.name));
        }
        let instance = Some(Instance { template: used, arguments, formals: formals.clone() });
        *automaton = Automaton {
            declared: std::mem::take(&mut automaton.declared),
            instance,
            ..body.clone()
        };
    }
}
