//! Automata, one for each member of a family and each instance of a template.

use rustc_hash::FxHashSet;

use super::Expander;
use super::names::Alias;
use crate::draft::{
    Automaton, Declaration, Draft, Edge, Ident, Instance, Location, Path, Shape, Template, Term,
    TermKind, suggestion,
};
use crate::network::Namespace;

/// For how many parts a copy of an automaton counts, beyond those in it.
const PARTS_OF_AN_AUTOMATON: usize = 20;

impl Expander<'_> {
    pub(super) fn refuse_repeated_templates(&mut self, draft: &Draft) {
        let mut seen = FxHashSet::default();
        for Ident { name, site } in draft.templates.iter().map(|template| &template.body.ident) {
            if !seen.insert(name) {
                let message = format!("the template `{name}` is declared twice");
                self.faults.error_with_help(*site, message, "rename or remove one of the two");
            }
        }
    }

    /// Declares the automata, and the locations, clocks and variables of each.
    pub(super) fn outline_automata(&mut self, draft: &Draft, declarations: &mut Vec<Declaration>) {
        self.repeat(&draft.automata, &mut |this, automaton| {
            this.declare(&Namespace::Automaton, &automaton.ident, &automaton.shape);
        });
        self.each_automaton(draft, &mut |this, owner, body| {
            this.table.entry(&Namespace::Automaton, &owner.name).is_plain = true;
            let namespace = Namespace::Location(owner.name.clone());
            for location in &body.locations {
                this.declare(&namespace, &location.ident, &location.shape);
            }
            declarations.extend(this.declarations(&body.declarations, Some(&owner.name)));
        });
    }

    pub(super) fn automata(&mut self, draft: &Draft) -> Vec<Automaton> {
        let mut automata = Vec::new();
        self.each_automaton(draft, &mut |this, ident, body| {
            automata.push(this.automaton(ident, body))
        });
        automata
    }

    /// Visits each automaton with its name and its body, while the names are those that it sees.
    pub(super) fn each_automaton(
        &mut self,
        draft: &Draft,
        visit: &mut dyn FnMut(&mut Self, Ident, &Automaton),
    ) {
        self.repeat(&draft.automata, &mut |this, automaton| {
            let Automaton { ident, shape, instance, .. } = automaton;
            let ranges = this.ranges_of_declared(&Namespace::Automaton, ident, shape);
            let template = instance.as_ref().and_then(|instance| this.template(draft, instance));
            this.members(ident, shape, ranges.as_deref(), |this, ident, _| {
                let aliases = template.map(|(instance, template)| this.aliases(instance, template));
                this.owner = Some(ident.name.clone());
                match aliases.zip(template) {
                    Some((aliases, (_, template))) => {
                        // A template sees its arguments, and not the indices around its instance.
                        let hidden = std::mem::take(&mut this.indices);
                        this.aliases = aliases;
                        this.copying(|this| visit(this, ident, &template.body));
                        this.aliases.clear();
                        this.indices = hidden;
                    }
                    None => visit(this, ident, automaton),
                }
                this.owner = None;
            });
        });
    }

    fn template<'d>(
        &mut self,
        draft: &'d Draft,
        instance: &'d Instance,
    ) -> Option<(&'d Instance, &'d Template)> {
        let Ident { name, site } = &instance.template;
        if self.faults.is_excused(*site) {
            return None;
        }
        let Some(template) = draft.template_of(instance) else {
            let known = draft.templates.iter().map(|template| template.body.ident.name.as_str());
            let help = suggestion(name, known).unwrap_or("declare it with `template`".into());
            self.faults.error_with_help(*site, format!("unknown template `{name}`"), help);
            self.faults.excuse(*site);
            return None;
        };
        let (wanted, found) = (template.formals.len(), instance.arguments.len());
        if wanted != found {
            let message = format!("`{name}` takes {wanted} argument(s), but has {found}");
            self.faults.error_with_help(*site, message, "give one for each that it declares");
        }
        Some((instance, template))
    }

    fn aliases(
        &mut self,
        instance: &Instance,
        template: &Template,
    ) -> Vec<(crate::network::Name, Alias)> {
        let missing = Alias::Value(Term { kind: TermKind::Faulty, site: instance.template.site });
        let given: Vec<_> =
            instance.arguments.iter().map(|argument| self.argument(argument)).collect();
        let meanings = given.into_iter().chain(std::iter::repeat(None));
        (template.formals.iter().zip(meanings))
            .map(|(formal, meaning)| {
                (formal.name.clone(), meaning.unwrap_or_else(|| missing.clone()))
            })
            .collect()
    }

    fn automaton(&mut self, ident: Ident, body: &Automaton) -> Automaton {
        self.spend(PARTS_OF_AN_AUTOMATON, ident.site);
        let namespace = Namespace::Location(ident.name.clone());
        let alphabet = body.alphabet.as_ref().map(|actions| {
            self.repeat(actions, &mut |this, action| this.name(&Namespace::Action, action)).into()
        });

        let mut is_incomplete = body.is_incomplete || body.instance.is_some();
        let mut locations = Vec::with_capacity(body.locations.len());
        for location in &body.locations {
            let ranges = self.ranges_of_declared(&namespace, &location.ident, &location.shape);
            is_incomplete |= ranges.is_none();
            self.members(&location.ident, &location.shape, ranges.as_deref(), |this, ident, _| {
                locations.push(this.location(ident, location));
            });
        }
        if is_incomplete {
            self.faults.excuse(ident.site);
        }
        let initial =
            body.initial.iter().filter_map(|path| self.initial(&namespace, path)).collect();
        let edges = self.repeat(&body.edges, &mut |this, edge| Edge {
            from: this.name(&namespace, &edge.from),
            to: this.name(&namespace, &edge.to),
            side: edge.side,
            action: edge.action.as_ref().map(|action| this.name(&Namespace::Action, action)),
            guard: this.optional(edge.guard.as_ref()),
            updates: this.block(&edge.updates),
        });
        Automaton {
            ident,
            alphabet,
            initial,
            locations,
            edges: edges.into(),
            ..Automaton::default()
        }
    }

    fn location(&mut self, ident: Ident, location: &Location) -> Location {
        let invariant = self.optional(location.invariant.as_ref());
        let rates = self.repeat(&location.rates, &mut |this, (clock, rate)| {
            (this.name(&Namespace::Value, clock), this.term(rate))
        });
        Location { ident, shape: Shape::new(), invariant, rates: rates.into(), ..*location }
    }

    /// An initial location, unless its declaration is at fault.
    fn initial(&mut self, namespace: &Namespace, path: &Path) -> Option<Path> {
        let Ident { name, site } = &path.head;
        match self.table.get(namespace, name) {
            Some(declared) if declared.is_faulty => None,
            Some(declared) if declared.has_ranges && path.steps.is_empty() => {
                let name = self.language.member_names.of(name, declared.members.first()?);
                Some(Ident { name, site: *site }.into())
            }
            _ => Some(self.name(namespace, path)),
        }
    }
}
