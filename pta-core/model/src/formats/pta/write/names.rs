//! The names that Rust cannot have, replaced throughout a draft.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::draft::visit::{blocks, bottom_up, statements, terms};
use crate::draft::{Callee, Draft, Item, Path, Statement, TermKind, Type};
use crate::formats::names::{respell, unicode};
use crate::formats::pta::rust_names::{FORBIDDEN, GENERATED};
use crate::network::Name;

/// The names of one namespace that had to change.
#[derive(Default)]
struct Changed(FxHashMap<Name, Name>);

impl Changed {
    fn new(names: &[&Name], also_reserved: &[&str], notes: &mut Vec<String>) -> Changed {
        let is_reserved = |name: &str| {
            FORBIDDEN
                .iter()
                .chain(&["true", "false"])
                .chain(also_reserved)
                .any(|word| *word == name)
        };
        let new = respell(names, unicode, is_reserved, notes);
        Changed(names.iter().copied().cloned().zip(new).filter(|(old, new)| old != new).collect())
    }

    fn apply(&self, name: &mut Name) {
        if let Some(new) = self.0.get(name) {
            name.clone_from(new);
        }
    }
}

#[derive(Default)]
pub(super) struct Renames {
    values: Changed,
    actions: Changed,
    automata: Changed,
    /// By the old names of the automata.
    locations: FxHashMap<Name, Changed>,
}

impl Renames {
    /// Renames what has to be in a draft that has neither templates nor loops around its edges.
    pub fn apply(draft: &mut Draft, notes: &mut Vec<String>) -> Renames {
        let renames = Renames::new(draft, notes);
        terms(draft, &mut |term| bottom_up(term, &mut |part| renames.in_term(&mut part.kind)));
        blocks(draft)
            .for_each(|block| statements(block, &mut |statement| renames.in_statement(statement)));
        renames.in_declarations(draft);
        renames.in_automata(draft);
        renames
    }

    pub fn value<'a>(&'a self, name: &'a Name) -> &'a str {
        self.values.0.get(name).unwrap_or(name)
    }

    fn new(draft: &mut Draft, notes: &mut Vec<String>) -> Renames {
        let mut locals = BTreeSet::new();
        let mut note = |statement: &mut Statement| match statement {
            Statement::Let(binding, _) => _ = locals.insert(binding.ident.name.clone()),
            Statement::For(head, _) => {
                locals.extend(head.binders.iter().map(|binder| binder.ident.name.clone()))
            }
            _ => {}
        };
        blocks(draft).for_each(|block| statements(block, &mut note));
        for declaration in &draft.declarations {
            if let Item::Function(function) = &declaration.item {
                locals.extend(function.params.iter().map(|(ident, _)| ident.name.clone()));
            }
        }
        let declared = |actions: bool| {
            let wanted = draft
                .declarations
                .iter()
                .filter(move |declaration| declaration.item.is_action() == actions);
            wanted.map(|declaration| &declaration.ident.name)
        };
        let globals = declared(false).chain(draft.goals.iter().map(|goal| &goal.ident.name));
        // A local that hides another name is spelt as that is.
        globals.clone().for_each(|global| _ = locals.remove(global));

        let values = Changed::new(&Vec::from_iter(globals.chain(&locals)), &["accepting"], notes);
        let actions = Changed::new(&Vec::from_iter(declared(true)), &[], notes);
        let automata = Changed::new(
            &Vec::from_iter(draft.automata.iter().map(|automaton| &automaton.ident.name)),
            &GENERATED,
            notes,
        );
        let locations = draft.automata.iter().map(|automaton| {
            let names: Vec<_> =
                automaton.locations.iter().map(|location| &location.ident.name).collect();
            (automaton.ident.name.clone(), Changed::new(&names, &[], notes))
        });
        Renames { values, actions, automata, locations: locations.collect() }
    }

    fn in_term(&self, kind: &mut TermKind) {
        match kind {
            TermKind::Path(path) => self.values.apply(&mut path.head.name),
            TermKind::At(paths) => {
                let [automaton, location] = &mut **paths;
                self.locations[&automaton.head.name].apply(&mut location.head.name);
                self.automata.apply(&mut automaton.head.name);
            }
            TermKind::Call(call) => match &mut call.callee {
                Callee::Function(name) => self.values.apply(name),
                Callee::Method(queue, _) => self.values.apply(&mut queue.head.name),
                Callee::Operator(_) => {}
            },
            _ => {}
        }
    }

    fn in_statement(&self, statement: &mut Statement) {
        match statement {
            Statement::Assign(target, _) => self.values.apply(&mut target.head.name),
            Statement::Let(binding, _) => self.values.apply(&mut binding.ident.name),
            Statement::For(head, _) => {
                head.binders.iter_mut().for_each(|binder| self.values.apply(&mut binder.ident.name))
            }
            Statement::If(..) | Statement::While(..) | Statement::Do(_) | Statement::Result(_) => {}
        }
    }

    fn in_declarations(&self, draft: &mut Draft) {
        let in_type = |ty: &mut Type| {
            if let Type::Named(ident) = ty {
                self.values.apply(&mut ident.name);
            }
        };
        for declaration in &mut draft.declarations {
            let namespace = if declaration.item.is_action() { &self.actions } else { &self.values };
            namespace.apply(&mut declaration.ident.name);
            match &mut declaration.item {
                Item::Const(Some(ty), _) | Item::Var(ty, _) | Item::Queue(ty, _) => in_type(ty),
                Item::Function(function) => {
                    function.result.iter_mut().for_each(in_type);
                    for (param, ty) in &mut function.params {
                        self.values.apply(&mut param.name);
                        in_type(ty);
                    }
                }
                Item::Const(None, _)
                | Item::Clock(_)
                | Item::Param(..)
                | Item::Action(_)
                | Item::Enum(_) => {}
            }
        }
        draft.goals.iter_mut().for_each(|goal| self.values.apply(&mut goal.ident.name));
    }

    fn in_automata(&self, draft: &mut Draft) {
        for automaton in &mut draft.automata {
            let locations = &self.locations[&automaton.ident.name];
            let of_action = |action: &mut Path| self.actions.apply(&mut action.head.name);
            self.automata.apply(&mut automaton.ident.name);
            automaton.alphabet.iter_mut().flatten().for_each(of_action);
            automaton
                .initial
                .iter_mut()
                .for_each(|initial| locations.apply(&mut initial.head.name));
            for location in &mut automaton.locations {
                locations.apply(&mut location.ident.name);
                location
                    .rates
                    .iter_mut()
                    .for_each(|(clock, _)| self.values.apply(&mut clock.head.name));
            }
            for edge in &mut automaton.edges {
                locations.apply(&mut edge.from.head.name);
                locations.apply(&mut edge.to.head.name);
                edge.action.iter_mut().for_each(of_action);
            }
        }
    }
}
